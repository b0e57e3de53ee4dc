import re

import pytest

import vaux


def grf(*boxes):
    """From (content, targets) for box 0 and for the boxes from 2 on."""
    rows = [boxes[0], ("", []), *boxes[1:]]
    lines = (f'"{text}" 0 0 {len(after)} {" ".join(map(str, after))} ' for text, after in rows)
    return "\r\n".join(["#Unigraph", "SIZE 1 1", "#", str(len(rows)), *lines, ""])


def row(*contents):
    return grf(
        ("<E>", [2]),
        *((text, [n + 3 if n < len(contents) - 1 else 1]) for n, text in enumerate(contents)),
    )


@pytest.mark.parametrize(
    ("boxes", "text", "expected"),
    [
        (["ann+Bob"], "ann ANN bob BOB", ["ann", "ANN", "BOB"]),
        ([r"\"ann\""], "ann Ann", ["ann"]),
        (["worn", "-", "out"], "worn-out worn - out", ["worn-out", "worn - out"]),
        (["a#-"], "a- a -", ["a-"]),
        ([r"a\" \"-"], "a- a\n-", ["a -"]),
        (["<NB>"], "x12 3", ["12", "3"]),
        (["<FIRST>", "<MIN>"], "Ann ran Off", ["Ann ran"]),
        (["<eat.V:K>+<N:p>"], "ate eaten dogs", ["eaten", "dogs"]),
        (["<have>", "<!V~aux>"], "has left has not", ["has not"]),
        (["<!DIC><<ly$>>"], "oddly zorply zorp", ["zorply"]),
        (["<E>/[", "red/A:", "fox", "<E>/]"], "red fox", ["[A:red fox]"]),
        (["red", "$![", "fox", "$]", "<MOT>"], "red fox red hen", ["red hen"]),
        (["red", "$*", "<MOT>/>"], "red fox", [">fox"]),
        (["a b+b c"], "a b c", ["a b", "b c"]),
        ([r"\\\"+\++\/"], 'a " + /', ['"', "+", "/"]),
    ],
)
def test_locate_follows_unitex(cli, write, boxes, text, expected):
    path = write("g.grf", row(*boxes).encode("utf-16"))
    assert cli("grammar", "locate", path, "--merge", "-t", text).output.splitlines() == expected


def test_subgraphs_loops_and_a_dictionary(cli, write):
    write("sub/Animal.grf", row("<N+Anl>"))
    path = write("g.grf", grf(("<E>", [2]), (":sub:Animal", [1, 3]), ("and", [2]), ("$<", [])))
    dictionary = write("a.dic", "/note\nfox,.N+Anl:s\nhens,hen.N+Anl:p/note\nsea lion,.N+Anl\n")
    result = cli("grammar", "locate", path, "--dictionary", dictionary, "-t", "Fox and hens and us")
    assert result.stdout == "0\tFox and hens\n" and "1 compound forms" in result.stderr


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (row("$<", "a", "$>"), r"7:1: Unitex's morphological mode"),
        (row("a", "$x(", "b", "$x)"), r"8:1: Unitex's variables"),
        (row(":Lost"), r"7:1: the subgraph Lost is not at"),
        (row("$[", "a"), r"7:1: this context is never closed"),
        (row("a", ":g", "b"), "centre embedding"),
        (row("a").replace("1 1 \r", "1 9 \r"), r"7:1: expected \"content\""),
        ("no graph", "expected a header"),
    ],
)
def test_refusals_name_the_cause(cli, write, content, message):
    assert re.search(message, cli("grammar", "locate", write("g.grf", content), "-t", "a").stderr)


def test_an_imported_graph_runs_as_our_own(cli, write):
    result = cli("grammar", "import", write("my-graph.grf", row("Has+had", "<ADV>+<E>", "<V:K>/*")))
    assert "words match in any case" in result.stderr
    lemmatizer = vaux.Lemmatizer(grammars=write("my.grammar", result.stdout))
    assert [m.merged for m in lemmatizer.locate("My_graph", "It has long gone.")] == [
        "has long *gone"
    ]


def test_an_imported_dictionary_names_what_it_leaves_out(cli, write):
    result = cli(
        "grammar", "import", write("a.dic", "yote,yeet.V+z1:I:K\nsea lion,.N:s\n".encode("utf-16"))
    )
    assert "a.dic:2:1: 'sea lion' is not one word" in result.stderr
    lemmatizer = vaux.Lemmatizer(lexicons=write("my.lexicon", result.stdout))
    assert lemmatizer.lemmatize("It was yote by us.")[0].lemma == "yeet"
    with pytest.raises(vaux.VauxError, match="vaux grammar import"):
        vaux.Lemmatizer(lexicons=write("b.dic", ""))


def test_the_exported_english_grammar_reads_back(cli, tmp_path):
    result = cli("grammar", "export", "VAUX", "--output-dir", tmp_path)
    assert (
        "left contexts are left out" in result.stderr and "does not rank readings" in result.stderr
    )
    assert "eaten,eat.V:K\r\n" in (tmp_path / "en.dic").read_bytes().decode("utf-16")
    options = ["--dictionary", tmp_path / "en.dic", "-t", "It has not yet begun to rain"]
    assert (
        cli("grammar", "locate", tmp_path / "VAUX.grf", *options).stdout
        == "3\thas not yet begun to rain\n"
    )


@pytest.mark.parametrize(
    ("proviso", "found"),
    [
        ("also <N any> | <A any>", "0\twalks\n11\tdry\n"),
        ("not also <N any> | <A any>", "6\teats\n"),
    ],
)
def test_a_proviso_is_exported_as_contexts(cli, write, tmp_path, proviso, found):
    grammar = write("my.grammar", f"graph Mine = <V any> [{proviso}]")
    cli("grammar", "export", "Mine", "--grammar", grammar, "--output-dir", tmp_path)
    words = write("a.dic", "walks,walk.V\nwalks,walk.N\neats,eat.V\ndry,.V\ndry,.A\n")
    options = ["--dictionary", words, "-t", "walks eats dry"]
    assert cli("grammar", "locate", tmp_path / "Mine.grf", *options).stdout == found


def test_dnum_finds_what_unitex_finds(cli, corpora):
    novel = corpora / "text" / "en-portrait-of-a-lady.txt"
    found = cli("grammar", "locate", corpora / "unitex" / "en-dela" / "Dnum.grf", novel, "--merge")
    expected = (
        (corpora / "unitex" / "expected" / "en-dela-Dnum.txt").read_text("utf-8").splitlines()
    )
    assert found.stdout.splitlines() == expected and len(expected) == 1445


def test_real_files_load_or_are_refused_by_name(cli, corpora):
    for path in sorted(corpora.glob("unitex/*/*.grf")):
        result = cli("grammar", "locate", path, "-t", "Two men. Vingt et un.")
        assert not result.exit_code or re.search(
            "Unitex's (morphological mode|variables)", result.stderr
        ), result.stderr
    for path in corpora.glob("unitex/*/*.dic"):
        assert cli("grammar", "import", path).exit_code == 0
