import pytest

import vaux

LEXICON = "[treebank]\nupos=VERB -> V\nupos=NOUN -> N\nupos=ADV -> ADV\n"


def conllu(*sentences):
    """From words written form/lemma/UPOS/head/relation."""
    blocks = []
    for sentence in sentences:
        words = [word.split("/") for word in sentence.split()]
        rows = (
            "\t".join([str(n), form, lemma, upos, "_", "_", head, relation, "_", "_"])
            for n, (form, lemma, upos, head, relation) in enumerate(words, 1)
        )
        blocks.append("\n".join(rows) + "\n\n")
    return "".join(blocks)


def test_training_is_seeded_and_learns_from_context(cli, toy, write, tmp_path):
    toy("graph Main = <V best>/verb", LEXICON)
    verb = "dogs/dog/NOUN/2/nsubj sleep/sleep/VERB/0/root"
    noun = "cut/cut/VERB/0/root sleep/sleep/NOUN/1/obj"
    treebank = write("toy.conllu", conllu(verb, noun) * 400)
    language = [
        "-l",
        "toy",
        "--lexicon",
        tmp_path / "toy.lexicon",
        "--lexicon",
        tmp_path / "more.lexicon",
    ]
    for name, seed in (("a", 1), ("b", 1), ("c", 2)):
        options = [
            "--seed",
            seed,
            "--epochs",
            6,
            "--teachers",
            1,
            "--unlabelled",
            write("u.txt", "dogs sleep"),
        ]
        assert (
            cli("train", treebank, *language, *options, "-o", tmp_path / f"{name}.tagger").exit_code
            == 0
        )
    a, b, c = ((tmp_path / f"{name}.tagger").read_bytes() for name in "abc")
    assert a == b != c
    lexicons = [tmp_path / "toy.lexicon", tmp_path / "a.tagger"]
    trained = vaux.Lemmatizer("toy", grammars=tmp_path / "toy.grammar", lexicons=lexicons)
    assert [[g.text for g in gs] for gs in trained.pipe(["dogs sleep", "cut sleep"])] == [
        ["sleep"],
        ["cut"],
    ]


def test_a_damaged_tagger_is_named(write):
    with pytest.raises(vaux.VauxError, match=r"my\.tagger: not a tagger file"):
        vaux.Lemmatizer(lexicons=write("my.tagger", "rubbish"))


def test_evaluate_counts_and_lists_disagreements(cli, write):
    agreed = "It/it/PRON/4/nsubj was/be/AUX/4/aux:pass not/not/PART/4/advmod fed/feed/VERB/0/root"
    chain = "We/we/PRON/2/nsubj want/want/VERB/0/root to/to/PART/4/mark go/go/VERB/2/xcomp"
    other_lemma = "It/it/PRON/3/nsubj has/have/AUX/3/aux left/left/VERB/0/root"
    result = cli("evaluate", write("a.conllu", conllu(agreed, chain, other_lemma)), "--errors")
    lines = result.stdout.split("\n\n")[0].splitlines()
    assert lines[0].split("\t")[1:] == ["compound", "wrong", "has left -> leave", "It has left"]
    assert [line.split() for line in lines[-5:]] == [
        ["compound", "50.0", "50.0", "50.0", "2"],
        ["verbs", "75.0", "75.0", "75.0", "4"],
        ["passive", "100.0", "100.0", "100.0", "1"],
        ["negated", "100.0", "100.0", "100.0", "1"],
        ["chains", "100.0", "100.0", "100.0", "1"],
    ]


def test_a_folder_of_treebanks_in_another_language(cli, write, tmp_path):
    write("ud/a.conllu", "1\tspíme\tspát\tVERB\t_\t_\t0\troot\t_\t_\n")
    write("ud/README.md", "Not a treebank.")
    assert "is --lang en right?" in cli("evaluate", tmp_path / "ud").stderr
    result = cli("evaluate", "-l", "cs", tmp_path / "ud")
    assert result.stderr == "" and "100.0" in result.stdout
