import gzip

import pytest

from vaux.passages import cutting

TEXT = "The café wasn’t restored.\nZoë has begun\nto sauté “it”.\n"
CONLLU = """\
# text = It hasn't left.
1\tIt\tit\tPRON\t_\t_\t4\tnsubj\t_\t_
2-3\thasn't\t_\t_\t_\t_\t_\t_\t_\t_
2\thas\thave\tAUX\t_\tTense=Pres|VerbForm=Fin\t4\taux\t_\t_
3\tn't\tnot\tPART\t_\t_\t4\tadvmod\t_\t_
4\tleft\tleave\tVERB\t_\tTense=Past|VerbForm=Part\t0\troot\t_\tSpaceAfter=No
4.1\tgone\tgo\tVERB\t_\t_\t_\t_\t4:conj\t_
5\t.\t.\tPUNCT\t_\t_\t4\tpunct\t_\t_

"""


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252", "mac-roman"]
)
def test_text_as_people_save_it(groups, write, encoding, ending):
    path = write("a.txt", TEXT.replace("\n", ending).encode(encoding))
    assert groups(path, keys=("text", "start")) == [
        ("wasn’t restored", 9),
        ("has begun\nto sauté", 30),
    ]


def test_gzip_standard_input_and_text_agree(groups, write):
    expected = groups("--text", TEXT)
    assert len(expected) == 2
    assert groups(write("a.txt.gz", gzip.compress(TEXT.encode()))) == expected
    assert groups(input=gzip.compress(TEXT.encode())) == groups("-", input=TEXT) == expected


def test_a_foreign_code_page_needs_the_flag(cli, groups, write):
    path = write("a.txt", "It has left.\nПривет всем".encode("cp1251"))
    assert "a.txt:2: byte 0xCF is neither UTF-8" in cli("lemmatize", path).stderr
    assert groups(path, "--encoding", "cp1251") == ["has left"]
    assert "unknown encoding 'klingon'" in cli("lemmatize", path, "--encoding", "klingon").stderr


def test_an_ambiguous_code_page_is_not_guessed(cli, write):
    stderr = cli("lemmatize", write("a.txt", b"It has \xa6 and \xa8")).stderr
    assert "could be" in stderr and "--encoding" in stderr


@pytest.mark.parametrize(
    ("name", "content", "line"),
    [
        ("a.csv", 'id,text\n1,"Well, it has left."\n2,\n', 2),
        ("a.csv", "Survey, 2020;\n\nid; Text \n;\n1;Well, it has left.\n", 5),
        ("a.csv", 'sep=;\ntext;id\n"Well,\nit has left.";1\n', 3),
        ("a.csv", "text\nWell, it has left.\n", 2),
        ("a.tsv", 'id\ttext\n1\t"Well," it has left.\n', 2),
        ("a.jsonl", '\n{"text": "It has left."}\n{"text": null}\n', 2),
    ],
)
def test_records(groups, write, name, content, line):
    assert groups(write(name, content), keys=("text", "line")) == [("has left", line)]


def test_fields_by_name_and_number(groups, write):
    assert groups(write("a.csv", "text,body\nis red,has left\n"), "--field", "body") == ["has left"]
    assert groups(write("b.csv", "1;has left\n"), "--field", "2") == ["has left"]
    arguments = ("--input-format", "jsonl", "--field", "body")
    assert groups(*arguments, input='{"body": "has left"}') == ["has left"]


@pytest.mark.parametrize(
    ("name", "content", "expected"),
    [
        ("a.html", "<p>It was <em>not</em>\n\nrestored", ["was not  restored"]),
        (
            "a.html",
            "<p>It has</p><p>arrived</p><ul><li>was<li>eaten",
            ["has", "arrived", "was", "eaten"],
        ),
        (
            "a.html",
            "<p title='is red'>It has<br>left&nbsp;us<script>was = run</script>",
            ["has left"],
        ),
        ("a.html", "<head><title>It is</title><style>p{}</style></head><!-- was --><p>Oh", []),
        (
            "a.xml",
            "<TEI><teiHeader>is</teiHeader><p>It <w>has</w> le<lb break='no'/>ft</p></TEI>",
            ["has left"],
        ),
        ("a.xml", "<r><x>It was <odd>not</odd> fed</x><y>It has</y></r>", ["was not fed", "has"]),
        ("a.xml", '<!DOCTYPE r [<!ENTITY h "has">]><r>It &h; <![CDATA[left]]></r>', ["has left"]),
        (
            "a.xml",
            '<?xml version="1.0" encoding="ISO-8859-1"?><r>It was sautéed</r>'.encode("latin-1"),
            ["was sautéed"],
        ),
    ],
)
def test_markup(groups, write, name, content, expected):
    assert groups(write(name, content)) == expected


def test_external_entities_are_never_loaded(cli, write):
    secret = write("other.txt", "has leaked")
    path = write("a.xml", f'<!DOCTYPE r [<!ENTITY e SYSTEM "file://{secret}">]><r>It &e;</r>')
    result = cli("lemmatize", path, "-f", "xml")
    assert result.exit_code == 1 and "never loaded" in result.stderr
    assert "leaked" not in result.output


def test_conllu_with_fused_tokens_and_empty_nodes(groups, write):
    assert groups(write("a.conllu", CONLLU), keys=("text", "negated")) == [("hasn't left", True)]


def test_conllu_comes_back_whole(cli, write):
    once = cli("lemmatize", write("a.conllu", CONLLU), "-f", "conllu").stdout
    assert [line.split("\t")[:9] for line in once.split("\n")] == [
        line.split("\t")[:9] for line in CONLLU.split("\n")
    ]
    assert "SpaceAfter=No|Vg=1|VgRole=main|VgLemma=leave" in once
    assert cli("lemmatize", write("b.conllu", once), "-f", "conllu").stdout == once


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.txt", b"\x89PNG\r\n\x00\x00", "binary file"),
        ("a.txt.gz", gzip.compress(b"It has left.", mtime=0)[:-6], "damaged or cut short"),
        ("a.txt", "é\n".encode() + b"caf\xe9", ":2: byte 0xE9 is not UTF-8"),
        ("a.jsonl", "{oops}", ":1: expected one JSON object"),
        ("a.jsonl", '{"body": "x"}', ":1: no field 'text' among 'body'; name it with --field"),
        ("a.csv", "id,body\n1,x\n", "no column 'text' among 'id', 'body'"),
        ("a.csv", "id,text\n1,Well, no\n", ":2: 3 cells under 2 headings"),
        ("a.csv", 'id,text\n1,"open\n2,x\n', ":2: a quoted cell is not closed"),
        ("a.xml", "<r>\n<p></r>", ":2: not well-formed XML"),
        ("a.conllu", "1\tIt\tit\n", ":1: expected ten tab-separated columns"),
        ("a.txt", "x" * 1_200_000, "characters without white space"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_bad_file_gets_one_line_and_the_others_are_done(cli, write, name, content, message):
    bad, good = write(name, content), write("good.txt", "It has sunk.")
    result = cli("lemmatize", bad, "missing.txt", good)
    first, second = result.stderr.splitlines()
    assert first.startswith(f"vaux: {bad}") and message in first
    assert second == "vaux: missing.txt: No such file or directory"
    assert result.exit_code == 1 and "has sunk" in result.stdout


def test_folders_are_searched_for_known_formats(groups, write, tmp_path):
    write("books/b/two.html", "<p>It has sunk")
    write("books/a.txt", "It has left.")
    write("books/cover.png", b"\x89PNG")
    skipped = "skipped 1 file of no known format: cover.png"
    assert groups(tmp_path / "books", warning=skipped) == ["has left", "has sunk"]


@pytest.mark.parametrize("name", ["a.txt", "a.xml"])
@pytest.mark.parametrize(
    "unit", ["Mr. Oak has not left. It was fed.\n", "the old red door of the barn has sunk "]
)
def test_streaming_changes_no_result(english, groups, write, monkeypatch, name, unit):
    monkeypatch.setattr(cutting, "PASSAGE", 500)
    monkeypatch.setattr(cutting, "LONGEST_SENTENCE", 3000)
    text = unit * 300
    path = write(name, f"<p>{text}</p>" if name == "a.xml" else text)
    assert groups(path, keys=("start", "end")) == [
        (g.start, g.end) for g in english.lemmatize(text)
    ]


def test_a_column_number_is_never_taken_for_a_heading(cli, write):
    table = write("a.csv", "1,It has left.\n2,It has sunk.\n")
    assert cli("lemmatize", table, "--field", 2, "-f", "lemmas").stdout == "It leave.\nIt sink.\n"
