"""Captures, cascades and priorities, and the formats in which matches are written."""

import csv
import io
import json
import shutil

import pytest
from lxml import etree, html

import vaux

CASCADE = """\
graph Someone = <DET>? <A best>/:adjective* <N best>
graph Said = <say|tell.VG passive negated>/:did by <=Someone>/:who
"""
TEXT = "It was never told by the kind old men.\nIt was told by a judge. It was not sold by a judge."


def parts(match):
    return {name: [part.text for part in captured] for name, captured in match.captures.items()}


@pytest.fixture
def locate(toy):
    def locate(pattern, text, grammar=""):
        return toy(f"graph Main = <V>/verb\ngraph It = {pattern}\n{grammar}").locate("It", text)

    return locate


@pytest.mark.parametrize(
    ("pattern", "text", "expected"),
    [
        ("(just <N>)/:a <V>/:b", "just dogs sleep", {"a": ["just dogs"], "b": ["sleep"]}),
        ("just/:a+ dog+/:b", "just just dog dog", {"a": ["just", "just"], "b": ["dog dog"]}),
        ("(just/:a dog)/:b/:c", "just dog", {"a": ["just"], "b": ["just dog"], "c": ["just dog"]}),
        ("just?/:a dog | cut/:b", "dog", {"a": [], "b": []}),
        ("dog/:a (<TOKEN>/:b)/gap dog", "dog not dog", {"a": ["dog"], "b": ["not"]}),
        ("<V>/:a [not also <N>]", "cut sleeps", {"a": ["sleeps"]}),
        ("Named(x) Named(y)", "dog dogs", {"x": ["dog"], "y": ["dogs"]}),
        ("[after Named(x)] cut/:a", "dog cut", {"a": ["cut"]}),
    ],
)
def test_captures(locate, pattern, text, expected):
    [match] = locate(pattern, text, "graph Named(name) = <dog>/:$name")
    assert parts(match) == expected


def test_a_part_has_its_place_and_the_lemmas_that_its_masks_took(locate):
    [match] = locate("(<N> <V>)/:a <N>/:b", ", dogs left left")
    assert match.to_dict()["captures"] == {
        "a": [{"text": "dogs left", "start": 2, "end": 11, "lemmas": ["dog", "leave"]}],
        "b": [{"text": "left", "start": 12, "end": 16, "lemmas": ["left"]}],
    }


@pytest.mark.parametrize(
    ("pattern", "merged", "replaced"),
    [
        ('{"<"} dogs {">"} left', "<dogs >left", "<>"),
        ('{"<"} dogs {after ">"} {"*"} left', "<dogs> *left", "<>*"),
        ('({"<"} dogs {">"})/:a left', "<dogs> left", "<>"),
        ('<N>/:a <V>/:b {:b.lemma "(" :a ")"}', "dogs leftleave(dogs)", "leave(dogs)"),
        ("{:b.lemma} <N> <V>/:b", "leavedogs left", "leave"),
        ("(<TOKEN>/:a {after :a})+ just?/:b {:b}", "dogsdogs leftleft", "dogsleft"),
    ],
)
def test_outputs(locate, pattern, merged, replaced):
    [match] = locate(pattern, "dogs left")
    assert (match.merged, match.replaced) == (merged, replaced)


@pytest.mark.parametrize(
    ("pattern", "expected"),
    [
        ("<VG>", ["has dog sleeps not left", "cut"]),
        ("<VG negated>", ["has dog sleeps not left"]),
        ("<cut|sleep.VG negated=no>", ["sleeps", "cut"]),
        ("<@Motion[to].VG>", ["has dog sleeps not left"]),
        ("<@Motion[at].VG>", []),
        ("dog <VG> not", ["dog sleeps not"]),
        ("[after <VG negated>] <TOKEN>", [","]),
        ("<TOKEN> [before <cut.VG>]", [","]),
        ("<VG> <PUNCT> <V:K>", ["has dog sleeps not left, cut"]),
    ],
)
def test_a_verb_group_is_one_symbol(toy, pattern, expected):
    main = "graph Main = has <N>/gap <V>/gap not/negation <V>/verb | <V>/verb"
    assert [m.text for m in toy(main).locate(pattern, "has dog sleeps not left, cut")] == expected


def test_an_entrys_further_words_must_be_in_the_group(english):
    found = english.locate("<give_up.VG passive>", "It was given. It was given up. We gave up.")
    assert [match.text for match in found] == ["was given up"]


def test_a_stage_gives_only_its_longest_matches(locate):
    pack = 'graph Pack = {"<"} dog/:one+ {after ">"}'
    assert [m.text for m in locate("Pack dog", "dog dog", pack)] == ["dog dog"]
    assert locate("<=Pack> dog", "dog dog", pack) == []
    [match] = locate("<=Pack>/:all <V>", "dog dog left", pack)
    assert (parts(match), match.merged) == (
        {"all": ["dog dog"], "one": ["dog"] * 2},
        "<dog dog> left",
    )


@pytest.mark.parametrize(
    ("pattern", "winner"),
    [
        ('dog {"a"} | dog {"b"}', "a"),
        ('dog {"a"} | dog {"b" priority=1}', "b"),
        ('dog {"a" priority=1} | {priority=2 cost=9} <N> {"b"}', "b"),
        ('dog {"a" priority=9} | dog just {"b"}', "b"),
        ('({priority=1})* dog {"a"}', "a"),
        ('dog Same {"a"}\ngraph Same = {"a"}', "aa"),
    ],
)
def test_priority_decides_among_equally_long_paths(locate, pattern, winner):
    assert [match.replaced for match in locate(pattern, "dog just")] == [winner]


@pytest.mark.parametrize(
    ("paths", "line"),
    [
        (
            "<N>/:a | <N>/:b {priority=1}",
            "by /:a at my.grammar:1, because its priority is 0, not 1",
        ),
        ('dog ({"a"} | {"b"})', 'by {"b"} at my.grammar:1, because it is written later'),
        ('dog ({"a"} | {"b" cost=2})', "because it costs 2, not 0"),
    ],
)
def test_explain_says_why_an_equal_path_lost(cli, write, paths, line):
    grammar = write("my.grammar", f"graph It = {paths}")
    assert line in cli("explain", "The dog.", "--graph", "It", "--grammar", grammar).stdout


@pytest.mark.parametrize(
    ("grammar", "message"),
    [
        ("graph It = dog/:who {:whom}", "1:21: no graph captures /:whom; did you mean who"),
        ('graph It = dog/:who {"$who"}', "a capture is quoted outside the marks, as {:who}"),
        ("graph It = [before dog/:a] dog", "1:23: a context takes no word"),
        ("graph It = <=Ti>", "unknown graph Ti"),
        (
            "graph It = <=B>\ngraph B = dog | C\ngraph C = <=It>",
            "needs its own matches: B → It → B",
        ),
        ("graph It = <=B>\ngraph B = <BOUNDARY>", "2:11: a match cannot take a boundary"),
        ("graph It = dog\nextend graph VAUX = <VG> dog", "2:21: this mask is for patterns"),
        ("graph It = <VG pasive>", "did you mean passive"),
        ("graph It = <VG:K>", "expected a space before each feature"),
        ("graph It = <!VG>", "write [not before <VG>]"),
        ("graph It = dog {priority=high}", "expected priority= and a number"),
        (
            "".join(f"graph G{n} = <=G{n + 1}>\n" for n in range(40)) + "graph G40 = dog",
            "a cascade may have 30 stages",
        ),
    ],
    ids=lambda value: value[:30],
)
def test_mistakes(write, grammar, message):
    with pytest.raises(vaux.VauxError) as raised:
        vaux.Lemmatizer(grammars=write("a.grammar", grammar))
    assert message in str(raised.value)


def test_examples_test_captures(cli, write):
    examples = """\
    accepts  [the old dog]  -> :adjective old; "the old dog"
    accepts  big old dogs   -> :adjective big, old
    accepts  [older dogs]   -> :adjective.lemma older
"""
    grammar = write("a.grammar", CASCADE.splitlines(True)[0] + examples)
    printed = cli("grammar", "test", "--grammar", grammar).stdout
    assert ":adjective.lemma is 'old', not 'older'" in printed and "2 passed, 1 failed" in printed


@pytest.fixture
def written(cli, write):
    def written(*arguments, text=TEXT, name="a.txt"):
        files = write(name, text), "--grammar", write("a.grammar", CASCADE)
        result = cli("grammar", "locate", "Said", *files, *arguments)
        assert (result.exit_code, result.stderr) == (0, "")
        return result.stdout

    return written


def test_rows(written):
    [record] = json.loads(written("-f", "json", text=f"Oh.\n{TEXT}"))
    assert (record["line"], record["sentence"]) == (2, 2)
    assert record["captures"]["did"] == [
        {"text": "was never told", "start": 7, "end": 21, "lemmas": ["tell"]}
    ]
    table = f"id,text\n7,{TEXT.splitlines()[0]}\n"
    printed = written("-f", "csv", "--keep", "id", "-j", 2, text=table, name="a.csv")
    [row] = csv.DictReader(io.StringIO(printed))
    assert [row[name] for name in ("who_lemmas", "adjective", "id", "start")] == [
        "the kind old man",
        "kind; old",
        "7",
        "3",
    ]


def test_a_capture_gives_way_to_a_column_of_its_name(cli):
    printed = cli("grammar", "locate", "<N>/:text", "-t", "The dog.", "-f", "csv").stdout
    assert printed.startswith("file,line,start,end,text,capture_text,capture_text_lemmas,")


@pytest.mark.parametrize(
    ("name", "piece"),
    [
        ("table", "\t3\twas never told by the kind old men\tdid=was never told\twho=the kind"),
        ("concordance", "It [was never told by the kind old men]. It was"),
        ("lemmas", "It tell by the kind old man.\nIt was told"),
        ("chunks", "It [[did was never told] by [who the [adjective kind] [adjective old] men]]."),
        ("replaced", "It .\nIt was told"),
        ("conllu", "\told\t_\t_\t_\t_\t_\t_\t_\tMatch=1|MatchCapture=who,adjective\n"),
    ],
)
def test_formats(written, name, piece):
    assert piece in written("-f", name)


def test_marked_documents(written):
    source = "<p>It was never <hi>told by the</hi> old men.</p>"
    root = etree.fromstring(written("-f", "xml", text=source, name="a.xml").encode())
    assert root.xpath("string(match)") == "was never told by the old men"
    assert "".join(root.xpath("//capture[@name='did']//text()")) == "was never told"
    etree.strip_tags(root, "match", "capture")
    assert etree.tostring(root).decode() == source
    page = html.fromstring(written("-f", "html"))
    assert page.xpath("//span[@class='vg']//mark/@title") == ["did", "who", *["adjective"] * 2]


def test_locate_trusts_tags(cli):
    def found(tagged):
        return cli("grammar", "locate", "<V>", "--merge", input=tagged).stdout

    assert (found("Time/VB flies/NNS"), found("Time/NN flies/VBZ")) == ("Time\n", "flies\n")


@pytest.mark.skipif(not shutil.which("dot"), reason="needs Graphviz")
def test_drawing_calls_open(toy, tmp_path):
    lemmatizer = toy("graph Main = A(dog)/:it\ngraph A(w) = $w B\ngraph B = just | cut A(not)")

    def texts(depth):
        picture = etree.fromstring(lemmatizer.draw("Main", depth))
        return sorted(picture.xpath("//*[local-name()='text']/text()"))

    assert texts(0) == [":it", "A(dog)", "Main"]
    assert texts(1) == sorted([*texts(0), "dog", "B"])
    assert texts(2) == texts(9) == sorted([*texts(1), "just", "cut", "A(not)"])
    for name, start in {"a.png": b"\x89PNG", "a.PDF": b"%PDF", "a.svg": b"<svg"}.items():
        lemmatizer.draw("Main").save(tmp_path / name)
        assert (tmp_path / name).read_bytes().startswith(start)
