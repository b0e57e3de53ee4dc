"""Markdown, subtitles, Word, EPUB, records and archives."""

import bz2
import gzip
import lzma
import random

import pytest
from documents import docx, epub, parquet, run, zipped

from vaux.formats import unpacking

MENDED = "mend present perfect passive negated"


@pytest.mark.parametrize(
    "source",
    [
        "It has **not** been _mended_.",
        "It has [not been](http://x.example/was/sold 'it was sold') mended.",
        "It has [not][was sold] been mended.\n\n[was sold]: <http://x.example> 'It is.'",
        "> It has not\n> been mended.",
        "1. It has not\n   been mended.",
        "```\nit was sold\n```\n\n    it was sold\n\nThe `was sold` flag has not been mended.",
        "---\ntitle: It was sold\n---\nIt has not[^1] been mended.",
        "| a | b |\n|---|---|\n| It has not been mended | x \\| y |",
        "<!-- it was sold -->\nIt has <b>not</b> been mend&#101;d. ![](was/sold.png)",
        "<div>It has <em>not</em> been mended</div>",
        "It has not been mended\n===",
    ],
)
def test_markdown(chains, write, source):
    assert chains(write("a.md", source)) == [MENDED]


def test_markdown_keeps_the_files_offsets_and_its_blocks_apart(groups, write):
    source = "# What it has\n- Mended nets\n\nIt *has* sunk."
    found = groups(write("a.md", source), keys=("start", "end", "line"))
    assert [(source[start:end], line) for start, end, line in (found[0], found[-1])] == [
        ("has", 1),
        ("has* sunk", 4),
    ]


SRT = """\
1
00:00:01,000 --> 00:00:02,000
<i>The net has</i>
not been...

2
00:00:02,100 --> 00:00:03,000
{\\an8}...mended.

3
00:00:04,000 --> 00:00:05,000
- So it has
- Sold out!
"""
VTT = """\
WEBVTT - it was sold

NOTE it was sold
and it was lent

STYLE
::cue { color: red }

was sold
00:01.000 --> 00:02.000 align:start
<v Ann>The net has <00:01.500>not been

00:02.000 --> 00:03.000
<v Ann>mended &amp; so</v>
"""


def test_subtitles(chains, groups, write):
    assert groups(write("a.srt", SRT), "--keep", "time", keys=("text", "line", "time"))[:2] == [
        ("has not been mended", 3, "00:00:01,000"),
        ("has", 12, "00:00:04,000"),
    ]
    assert chains(write("a.vtt", VTT)) == chains(input=VTT) == [MENDED]
    assert groups(write("a.vtt", VTT), "--keep", "speaker", keys=["speaker"]) == ["Ann"]


def test_one_sentence_on_each_line(cli, groups, write):
    arguments = (
        write("a.txt", "so it has\nsold. Yes, it sank\n\nit left"),
        "--input-format",
        "lines",
    )
    found = groups(*arguments, keys=("text", "line", "sentence"))
    assert [found[0], *found[-2:]] == [("has", 1, 1), ("sank", 2, 2), ("left", 4, 3)]
    assert cli("lemmatize", *arguments, "-f", "lemmas").stdout.count("\n") == 4


@pytest.mark.parametrize("sign", "\u00ad\u200b\u200c\u200d\u2060\ufeff")
def test_invisible_characters_in_a_word(english, sign):
    [group] = english.lemmatize(f"It h{sign}as been men{sign}ded.")
    assert (group.lemma, group.perfect, group.end) == ("mend", True, 20)


RAISED = '<w:vertAlign w:val="superscript"/>'
WORD_BODY = (
    f"<w:p>{run('So it has')}</w:p><w:p/><w:p>{run('It has n')}{run('ot ', '<w:b/>')}"
    "<w:del><w:r><w:delText>being sold </w:delText></w:r></w:del>"
    f"<w:ins>{run('been')}</w:ins>{run('3', RAISED)}"
    f"<w:r><w:instrText>PAGE was</w:instrText><w:tab/></w:r>{run('sold ', '<w:vanish/>')}"
    f"<w:hyperlink>{run('mended.')}</w:hyperlink></w:p>"
)


def test_word(groups, write):
    path = write(
        "a.docx", docx(WORD_BODY, f"<w:footnote><w:p>{run('It sank.')}</w:p></w:footnote>")
    )
    assert groups(path, keys=("text", "line")) == [
        ("has", 1),
        ("has not been mended", 2),
        ("sank", 3),
    ]


def test_epub(groups, write):
    book = epub("<p>So it has</p>", "<p>It was<a id='x'/> <i>not</i>&#160;sold.</p><p>It sank.</p>")
    assert groups(write("a.epub", book), keys=("lemma", "line")) == [
        ("have", 1),
        ("sell", 2),
        ("sink", 3),
    ]
    assert groups(input=book, keys=["lemma"]) == ["have", "sell", "sink"]


ROWS = [{"id": 7, "text": "It sank.", "user": {"age": 30}}, {"id": 8, "text": "It has left."}]


@pytest.mark.parametrize(
    ("content", "lines"),
    [
        ('[{"id": 7, "text": "It sank."},\n\n {"id": 8, "text": "It has left."}]', [1, 3]),
        ('{"id": 7, "text": "It sank."}\n{"id": 8, "text": "It has left."}\n', [1, 2]),
        ('{"data": [{"id": 7, "text": "It sank."}, {"id": 8, "text": "It has left."}]}', [1, 1]),
    ],
)
def test_json(groups, write, content, lines):
    found = groups(write("a.json", content), "--keep", "id", keys=("lemma", "id", "line"))
    assert found == list(zip(["sink", "leave"], [7, 8], lines, strict=True))


def test_a_long_array_is_read_across_blocks(groups, write):
    record = '{"text": "It sank.", "pad": "' + "é" * 997 + '"}'
    assert groups(write("a.json", f"[{','.join([record] * 200)}]")) == ["sank"] * 200


def test_parquet(groups, write):
    pytest.importorskip("pyarrow")
    path, keys = write("a.parquet", parquet(ROWS)), ("lemma", "line", "id", "user.age")
    assert groups(path, "--keep", "id,user.age", keys=keys) == [
        ("sink", 1, 7, 30),
        ("leave", 2, 8, None),
    ]


@pytest.mark.parametrize(("suffix", "packing"), [("gz", gzip), ("bz2", bz2), ("xz", lzma)])
def test_packed_files(cli, groups, write, tmp_path, suffix, packing):
    path = write(f"a.csv.{suffix}", packing.compress(b"id,text\n1,It sank."))
    assert groups(path, keys=("text", "line")) == [("sank", 2)]
    cli("lemmatize", path, "-o", tmp_path / f"out.csv.{suffix}")
    assert b",sank," in packing.decompress((tmp_path / f"out.csv.{suffix}").read_bytes())


def test_a_zip_archive_is_a_folder(cli, groups, write, tmp_path):
    members = {
        "../up/a.txt": "It sank.",
        "b.docx": docx(WORD_BODY),
        "c.png": "",
        "__MACOSX/a.txt": "",
    }
    path = write("in/books.zip", zipped(members))
    found = groups(path, keys=("file", "lemma"), warning="skipped 1 file of no known format: c.png")
    assert found[:2] == [(f"{path}/../up/a.txt", "sink"), (f"{path}/b.docx", "have")]
    cli("lemmatize", path, "-f", "csv", "--output-dir", tmp_path / "out")
    assert sorted(p.relative_to(tmp_path).as_posix() for p in tmp_path.rglob("*.csv")) == [
        "out/books.zip/b.docx.csv",
        "out/books.zip/up/a.txt.csv",
    ]


@pytest.mark.parametrize(
    ("name", "pack"),
    [
        ("a.txt.gz", gzip.compress),
        ("a.txt.bz2", bz2.compress),
        ("a.txt.xz", lzma.compress),
        ("a.zip", lambda content: zipped({"a.txt": content})),
        ("a.docx", lambda content: docx(content.decode())),
    ],
)
def test_an_archive_past_the_limit_is_refused_early(cli, write, monkeypatch, name, pack):
    monkeypatch.setattr(unpacking, "MOST_BYTES", 1_000_000)
    result = cli("lemmatize", write(name, pack(b"It sank.".ljust(99) * 10**5)), "-f", "csv")
    assert result.exit_code == 1 and result.stdout.count("\n") < 20_000
    assert "unpacks past the limit of 1 MB" in result.stderr


def test_a_large_archive_of_real_text_is_read(groups, write, monkeypatch):
    monkeypatch.setattr(unpacking, "MOST_BYTES", 1000)
    numbers = random.Random(0).sample(range(10**6), 2000)
    path = write("a.gz", gzip.compress(" ".join(f"Boat {n} sank." for n in numbers).encode()))
    assert len(groups(path)) == 2000


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.pdf", b"%PDF-1.7\nIt sank.", "a PDF file, which vaux does not read; convert it with"),
        ("a.txt", rb"{\rtf1\ansi It sank.}", "an RTF file"),
        ("a.doc", b"\xd0\xcf\x11\xe0\xa1\xb1", "a Word .doc file"),
        ("a.xlsx", zipped({"xl/workbook.xml": ""}), "save it as CSV"),
        ("a.docx", b"It sank.", "no zip archive"),
        ("a.epub", zipped({"a.txt": ""}), "META-INF/container.xml is missing"),
        (
            "a.epub",
            epub(
                "", more={"META-INF/encryption.xml": '<CipherReference URI="book/page 1.xhtml"/>'}
            ),
            "encrypted",
        ),
        ("a.srt", "It sank.", "found no cue"),
        ("a.json", '[{"text": "Oh"},\n{"text": ', "a.json:2"),
        ("a.csv", "1,text,4.5\n2,image,3.0\n", "in line 1, 'text' seems to be a value"),
        ("a.csv", "It sank.,text\nIt has left.,text\n", "seems to be a value"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_refusal_names_its_cause(cli, write, name, content, message):
    result = cli("lemmatize", write(name, content))
    assert result.exit_code == 1 and message in result.stderr and result.stderr.count("\n") == 1


def test_an_open_quote_swallows_no_row(groups, write):
    path = write("a.tsv", 'id\ttext\n1\t"It sank.\n2\tIt has left.\n3\tIt was sold."\n')
    assert groups(path, keys=["line"], warning="a.tsv:2: an open quote") == [2, 3, 4]


def test_a_record_without_the_field_costs_only_itself(groups, write):
    path = write("a.jsonl", '{"id": 1}\n{"text": "It sank."}\n{"text": 5}\n{"text": "It left."}')
    assert groups(path, warning="a.jsonl:1: no field 'text' among 'id'; skipped") == [
        "sank",
        "left",
    ]


def test_another_language_is_noticed(groups, write):
    text = (
        "Le vieux bac ne traverse plus la rivière depuis que les gens du village ont construit"
        " leur pont, mais nous allons souvent le regarder quand il fait beau."
    )
    groups(write("a.txt", text), warning="try --lang fr")
    assert "ont construit" in groups(write("a.txt", text), "--lang", "fr")


def test_a_field_that_cannot_be_kept(groups, write):
    path = write("a.csv", "Start,text\nnoon,It sank.\n")
    keys, warning = ("start", "input_start", "year"), "found no field 'year' to keep"
    assert groups(path, "--keep", "start,year", keys=keys, warning=warning) == [(3, "noon", None)]
