"""Damaged files give a VauxError or load; nothing else may come out."""

import contextlib
import random

import pytest

import vaux
from vaux.sources import DATA, Source
from vaux.unitex.delaf import as_lexicon, read_delaf
from vaux.unitex.importing import import_graph
from vaux.unitex.locate import UnitexLocator

GRAMMAR = """values n = s p
graph Main = [not after <N:$n best>] <have+aux:P$n>/auxiliary/inflection
    (not/negation | ",")* Rest(K)
    accepts has left -> leave
graph Rest(form) = <@Motion[to]:$form>/verb {past cost=1 "x"} @Motion/gap{0,2} Rest($form)?
"""
PATTERNS = """graph Main = has <TOKEN>?/gap <V>/verb | <V>/verb
graph Pack = ({"<" priority=1} <N>/:a+ {after :a.lemma})/:b | [after <VG>] <TOKEN>/gap/:a ","
graph It = <=Pack>/:c* <@Motion[to].VG negated=no>/:d {:c :d.lemma} | <cut|leave.VG> <=Pack>?
"""
GRF = """#Unigraph
#
7
"<E>" 0 0 1 2
"" 0 0 0
"<be.V~x:P>+\\"a b\\"+<!DIC><<a.>>/out" 0 0 2 3 6
"$![" 0 0 1 4
"#-+<NB>+{S}" 0 0 1 5
"$]" 0 0 1 6
":g+<E>" 0 0 1 1
"""
DELAF = "ate,eat.V+z1:I1s:I3s/note\nsea\\-lion,.N:s\n"
LEXICON = (
    "".join(
        (DATA / "lexicons" / "en" / f"{name}.lexicon").read_text("utf-8")
        for name in ("language", "paradigms", "guesses", "names", "treebank")
    ).replace("VAUX", "Main")
    + "[words irregular]\nsing sang sung/sang +aux\n[contractions]\nwo=will n't\n"
)
SIGNS = [*"()[]{}<>|?*+-/:@$\"'\\,.=!#~ \n\t0é\0", "->", "99999", "\n[", "\ud800"]


def mutants(text, count):
    generator = random.Random(0)
    lines = "".join(line for line in text.splitlines(keepends=True) if not line.startswith("# "))
    for _ in range(count):
        mutant = lines
        for _ in range(generator.randint(1, 3)):
            start = generator.randrange(len(mutant))
            end = start + generator.choice([0, 1, 1, 5])
            mutant = mutant[:start] + generator.choice([*SIGNS, "", "", "", ""]) + mutant[end:]
        yield mutant.encode(errors="surrogatepass")


def survivors(text, count, use):
    """The share of the mutants that load. The text itself must load, and give some result."""
    assert use(text.encode())
    loaded = 0
    for mutant in mutants(text, count):
        with contextlib.suppress(vaux.VauxError):
            use(mutant)
            loaded += 1
    return loaded / count


@pytest.fixture
def lexicon(english):
    return english._pipeline.language.lexicon


def test_patterns(toy):
    def use(grammar):
        text = "dog dogs has cut left , cut not , dog"
        return toy(grammar).rewrite("It", text) != text

    assert 0.04 < survivors(PATTERNS, 300, use) < 1


def test_grammars(toy):
    def use(grammar):
        return toy(grammar).lemmatize("dog has not left , left. has not left sleep over")

    assert 0.05 < survivors(GRAMMAR, 600, use) < 1


def test_lexicons(write):
    grammar = write("main.grammar", "graph Main = <V>/verb/inflection")

    def use(text):
        lemmatizer = vaux.Lemmatizer("toy", grammars=grammar, lexicons=write("a.lexicon", text))
        lemmatizer.lemmatize_tagged([("sang", "VERB"), ("zorp", "NOUN")])
        groups = lemmatizer.lemmatize("We won't sing, sang or re-sung glorping.")
        return [group.to_dict() for group in groups]

    assert 0.15 < survivors(LEXICON, 400, use) < 1


def test_unitex_graphs_that_are_run(write, tmp_path, lexicon):
    def use(text):
        write("g.grf", text)
        return UnitexLocator(tmp_path / "g.grf", lexicon, None)("It is a b - 12 {S} zap")

    assert 0.1 < survivors(GRF, 400, use) < 1


def test_unitex_graphs_that_are_imported(write, tmp_path, lexicon):
    def use(text):
        write("g.grf", text)
        return import_graph(tmp_path / "g.grf", lexicon)

    without_filter = GRF.replace("<<a.>>", "")  # which the notation has no counterpart for
    assert 0.1 < survivors(without_filter, 400, use) < 1


def test_delaf(lexicon):
    def use(text):
        return as_lexicon(read_delaf(Source("a.dic", text)), lexicon)

    assert 0.5 < survivors(DELAF, 1000, use) < 1
