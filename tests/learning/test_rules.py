import random
from pathlib import Path

import pytest

import vaux
from vaux.learning.induction import induce

LEXICON = """\
[settings]
main = Learned
treebank-reflexives = se
[categories]
V
N
PREP
REFL
PUNCT
[codes]
P finite present
L finite past person=3
1 person=1
2 person=2
s singular
p plural
[forms]
am be.V:P1s
are be.V:P1p be.V:P2p
ran run.V:Ls
ranu run.V:Lp
sang sing.V:Ls
sangu sing.V:Lp
home N bark.V:Ls
dog N
friend N
se REFL PREP
, PUNCT
[treebank]
upos=VERB|AUX -> V
upos=NOUN -> N
upos=ADP -> PREP
upos=PRON -> REFL
upos=PUNCT -> PUNCT
then
Person=1 -> :1
Person=2 -> :2
"""
WORDS = {
    "am": ("be", "AUX", "Person=1", "aux"),
    "are": ("be", "AUX", "Person=1", "aux"),
    "are2": ("be", "AUX", "Person=2", "aux"),
    "se": ("se", "PRON", "_", "expl:pv"),
    "se2": ("se", "ADP", "_", "case"),
    **{noun: (noun, "NOUN", "_", "obl") for noun in ("home", "dog", "friend")},
    **dict.fromkeys(("ran", "ranu"), ("run", "VERB", "_", "root")),
}


def tree(sentence):
    keys = sentence.split()
    root = next(n for n, key in enumerate(keys, 1) if WORDS[key][3] == "root")
    lines = [f"# text = {sentence.replace('2', '')}"]
    for number, key in enumerate(keys, 1):
        lemma, upos, features, relation = WORDS[key]
        head = 0 if number == root else number + 1 if relation == "case" else root
        cells = number, key.strip("2"), lemma, upos, "_", features, head, relation, "_", "_"
        lines.append("\t".join(map(str, cells)))
    return "\n".join(lines) + "\n\n"


@pytest.fixture
def learned(cli, write, tmp_path):
    sentences = ["am home ran", "are dog dog ranu", "ran se", "ran se2 friend"] * 9 + ["are2 ran"]
    lexicon = write("toy.lexicon", LEXICON)
    treebank = write("toy.conllu", "".join(map(tree, sentences)))
    folder = tmp_path / "out"
    result = cli("learn", "-l", "toy", "--lexicon", lexicon, treebank, "--output-dir", folder)
    assert result.exit_code == 0, result.output
    return folder, vaux.Lemmatizer("toy", grammars=folder, lexicons=[lexicon, folder])


def test_rules_generalize_lemmas_and_gaps(learned):
    [group] = learned[1].lemmatize("am friend dog friend sang")
    assert (group.lemma, group.tense, group.person) == ("sing", "past", "1")
    assert "# 19\n" in (learned[0] / "learned-rules.grammar").read_text()


def test_agreement_is_learned_with_its_polite_exception(learned):
    def found(text):
        return [(group.text, group.polite) for group in learned[1].lemmatize(text)]

    assert found("are sangu") == [("are sangu", False)]
    assert found("am sangu") == [("sangu", False)]
    assert found("are sang") == [("are sang", True)]


def test_a_homograph_gets_a_context_rule(learned):
    assert [g.reflexive for g in learned[1].lemmatize("sang se")] == [True]
    assert [g.reflexive for g in learned[1].lemmatize("sang se friend")] == [False]


def test_a_rare_reading_is_pruned(learned):
    assert "home bark.V" in (learned[0] / "learned-rare.lexicon").read_text()
    assert learned[1].lemmatize("home") == []


def test_induction_finds_a_conjunction_and_a_negation():
    examples = [
        frozenset(c for c, bit in zip("abcd", (1, 2, 4, 8), strict=True) if n & bit)
        for n in range(16)
    ] * 5
    random.Random(0).shuffle(examples)
    is_positive = {e: "a" in e and "b" not in e for e in examples}
    sides = ([e for e in examples if is_positive[e] == side] for side in (True, False))
    [rule] = induce(*sides, precision=0.9)
    assert (set(rule.literals), rule.right, rule.wrong) == ({("a", True), ("b", False)}, 20, 0)


def test_the_shipped_czech_rules_are_what_the_command_writes(cli, corpora, tmp_path):
    treebanks = sorted(corpora.glob("train/cs-*"))
    cli("learn", "-l", "cs", *treebanks, "--min-count", 2, "--rebuild", "--output-dir", tmp_path)
    root = Path(__file__).parents[2]
    assert len(list(tmp_path.iterdir())) == 3
    for path in tmp_path.iterdir():
        [shipped] = [
            *root.glob(f"grammars/cs/{path.name}"),
            *root.glob(f"lexicons/cs/*/{path.name}"),
        ]
        assert path.read_text("utf-8") == shipped.read_text("utf-8")


def test_rules_can_be_learned_for_french(cli, corpora, tmp_path, write):
    cli("learn", "-l", "fr", corpora / "train/fr-fqb.conllu.gz", "--output-dir", tmp_path)
    main = write("main.lexicon", "[settings]\nmain = Learned\n")
    [group] = vaux.Lemmatizer("fr", grammars=tmp_path, lexicons=main).lemmatize("Qui a-t-il vu ?")
    assert (group.text, group.lemma, group.perfect) == ("a-t-il vu", "voir", True)


@pytest.mark.parametrize("flags", [[], ["--rebuild"]])
def test_only_a_rebuild_defines_the_shipped_graphs_anew(cli, write, tmp_path, flags):
    treebank = write("a.conllu", "1\tSpal\tspát\tVERB\t_\t_\t0\troot\t_\t_\n")
    cli("learn", "-l", "cs", treebank, *flags, "--output-dir", tmp_path)
    rules = (tmp_path / "learned-rules.grammar").read_text("utf-8")
    assert ("\ngraph Learned" if flags else "\nreplace graph Learned") in rules


def test_a_verb_without_codes_keeps_its_lemma(cli, write, tmp_path):
    rows = "1\tWe\twe\tPRON\t_\t_\t2\tnsubj\t_\t_\n2\tmust\tmust\tAUX\tMD\t_\t0\troot\t_\t_\n"
    cli("learn", write("a.conllu", rows), "--output-dir", tmp_path / "out")
    main = write("main.lexicon", "[settings]\nmain = Learned\n")
    learned = vaux.Lemmatizer(grammars=tmp_path / "out", lexicons=[tmp_path / "out", main])
    assert [group.lemma for group in learned.lemmatize("They must. They sang.")] == ["must"]


def test_rules_can_be_learned_for_english(cli, corpora, tmp_path, write):
    cli("learn", corpora / "train/en-ewt.conllu.gz", "--output-dir", tmp_path)
    main = write("main.lexicon", "[settings]\nmain = Learned\n")
    [group] = vaux.Lemmatizer(grammars=tmp_path, lexicons=main).lemmatize("It has not sunk.")
    assert (group.text, group.lemma, group.negated) == ("has not sunk", "sink", True)


@pytest.mark.parametrize(
    ("setting", "message"),
    [("Nope:tense", ":2:13: unknown list Nope"), ("VMod:bad", ":2:18: unknown role bad")],
)
def test_unknown_governors_are_refused(cli, write, tmp_path, setting, message):
    lexicon = write("my.lexicon", f"[settings]\ngovernors = {setting}\n")
    treebank = write("a.conllu", "1\tGo\tgo\tVERB\t_\t_\t0\troot\t_\t_\n")
    assert message in cli("learn", treebank, "--lexicon", lexicon, "--output-dir", tmp_path).stderr
