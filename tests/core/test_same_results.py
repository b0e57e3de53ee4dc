"""The core gives just what the reference engine gives."""

import functools
import io
import re

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import vaux
from vaux.errors import SourceError
from vaux.grammar.parser import parse_grammar
from vaux.language import Language
from vaux.passages.passage import Passage
from vaux.sources import Additions, Source, Sources, with_shipped
from vaux.workbench.locate import Locator

LANGUAGES = ["en", "fr", "cs"]


@pytest.fixture(scope="module")
def both(on):
    return functools.cache(lambda lang: (on("core", lang), on("python", lang)))


def outcome(lemmatizer, text, pattern):
    """The tokens, the sentences, the groups and a pattern's matches."""
    pipeline = lemmatizer._pipeline
    [found] = pipeline.batch(
        [Passage(text)], Locator(pipeline, pattern).search if pattern else None
    )
    return found.sentences, list(found.groups), [match.to_dict() for match in found.matches]


@functools.cache
def examples(lang):
    graphs = parse_grammar(with_shipped(Additions(lang)).grammars).graphs.values()
    return [re.sub(r"[\[\]]", "", own.text) for graph in graphs for own in graph.examples]


@pytest.mark.parametrize("lang", LANGUAGES)
def test_on_the_grammars_examples_in_every_format(on, both, write, lang):
    path = write("a.txt", "\n\n".join(examples(lang)))

    def written(lemmatizer, format):
        lemmatizer.lemmatize_files(path, output := io.StringIO(), format=format)
        return output.getvalue().splitlines()

    core, reference = both(lang)
    for format in ("jsonl", "csv"):
        assert written(core, format) == written(reference, format)
    assert len(written(core, "csv")) > 100


SIGNS = [*"     \n\n\r\t\f.,.,;:!?…\"“”«»()[]-–—_*/@`'’'’·&#=<1290", "--", "...", "-\n", "\u00a0"]
SIGNS += [*"\u00ad\u200b\u2028\u2029\u0301\x85\x1cİßΣſǅ²😀\ud800", "www", "com", "Mr", "J", "](x)"]
SIGNS += ["&#39;", "&eacute;", "&nbsp;", "<b>", "</i>", "<br>", "<p>", "\n> ", "\ufffe", "¬"]
ENDINGS = ["s", "ed", "ing", "eth", "n't", "'s", "ent", "ais", "-t-il", "·es", "li", "la", "ovat"]


@pytest.mark.parametrize("lang", LANGUAGES)
@settings(max_examples=250)
@given(data=st.data())
def test_on_texts_typed_in_any_way(both, lang, data):
    words = st.sampled_from(examples(lang)).map(str.split).flatmap(st.sampled_from)
    changed = st.sampled_from([str.upper, str.title, "ne{}".format, "re{}".format, "qu'{}".format])
    unaccented = st.sampled_from(examples(lang)).map(
        lambda text: text.translate(str.maketrans("áéèêíýčěřšž", "aeeeiycersz"))
    )
    piece = st.one_of(
        words.map(" {}".format),
        st.builds(lambda change, word: " " + change(word), changed, words),
        st.sampled_from(SIGNS + ENDINGS),
        st.text("aeilnorstuzčé", max_size=6),
        unaccented,
    )
    text = "".join(data.draw(st.lists(piece, max_size=25)))
    core, reference = both(lang)
    assert outcome(core, text, "") == outcome(reference, text, "")
    assert core.lemmatize(text).render("csv") == reference.lemmatize(text).render("csv")


@given(
    st.lists(
        st.tuples(
            st.sampled_from(
                ["has", "not", "left", "lay", "zorbed", "and", "Time", ".", "_", "n't"]
            ),
            st.sampled_from(["VBZ", "VBN", "VBD", "NN", "VERB", "AUX", "RB", "CC", None]),
            st.sampled_from([None, None, "lie", "zorb"]),
        ),
        max_size=10,
    )
)
def test_on_tagged_words(both, words):
    core, reference = both("en")
    assert core.lemmatize_tagged(words) == reference.lemmatize_tagged(words)


LEXICON = """\
[categories]
V
N
[traits]
aux
[codes]
P finite present person=3
F finite future person=1
K participle
X negated
[forms]
a V:P N
b V:K a.V:F
c N
d V+aux:PX V:K
, N
[names predicate]
passive lemma=a|b -> be {lemma} {particle}
adjective -> {adjective}
otherwise -> {clitic} {form} {entry} {complement}
spell \\b(\\w) \\1 -> \\1+
[names conjugation]
modal -> {modal}
!negated traits=aux -> {codes}
structural -> sure
[names chunk]
participle -> K
finite -> F
"""
STEPS = [
    "a",
    "<V>",
    "<N>",
    "<V:K>",
    "<!N>",
    "<d>",
    "<TOKEN>",
    "<GROUP>",
    "<V> [not also <N>]",
    "<E>",
]
STEPS += ["{past}", "{next}", "{inherit}", "{inherit=verb}", "{passive cost=1}", "{priority=1}"]
STEPS += ["{negated=no role=adjectival}", '{"x" structural}', "{modal=none perfect gerund}"]
ROLES = "verb verb verb/inflection verb.2 auxiliary/inflection modal negation reflexive.9 particle"
ROLES += " complement entry modifier insert gap gap context :part"
FORMS = [
    "({})*",
    "({})+",
    "({})?",
    "[after {}]",
    "[not after {}]",
    "[before {}]",
    "[not before {}]",
]
FORMS += ["[after <BOUNDARY> {}]", *(f"({{}})/{role}" for role in ROLES.split())]


def expressions(*more):
    return st.recursive(
        st.sampled_from([*STEPS, *["<V>/verb/inflection"] * 5, *more]),
        lambda inner: (
            st.builds("{} {}".format, inner, inner)
            | st.builds("({} | {})".format, inner, inner)
            | st.builds(str.format, st.sampled_from(FORMS), inner)
        ),
        max_leaves=10,
    )


def engines(grammar, lexicon):
    files = (Source("g", grammar.encode()),), (Source("l", lexicon.encode()),)
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("VAUX_ENGINE", "core")
        language = Language(Sources("toy", *files, None))
    return language, language.engine(), language.reference()


@settings(max_examples=400)
@given(
    expressions("Sub", "Loop"),
    expressions("Sub"),
    expressions(),
    st.lists(st.sampled_from([*"aabbcdd,", "\n\n"]), min_size=5, max_size=40).map(" ".join),
)
def test_on_random_grammars(first, second, sub, text):
    grammar = f"graph Main = {first}\ngraph Rest = {second} | <V>/verb\ngraph Sub = {sub}\n"
    grammar += "graph Loop = <V>/verb Sub Loop | c\n"
    try:
        language, *own = engines(grammar, LEXICON + "[settings]\nmain = Main Rest\n")
    except SourceError:
        return  # a capture in a context, or contexts that are nested too deeply
    core, reference = (engine.read([text])[0] for engine in own)
    assert list(core.groups(text)) == list(reference.groups(text))
    entry = language.program.runnable["Main"]
    paths = (
        [list(map(list, path[1:])) for path in own.paths(entry, [])] for own in (core, reference)
    )
    assert next(paths) == next(paths)


def test_on_deeply_nested_calls():
    graphs = "".join(f"graph G{number} = G{number + 1} c?\n" for number in range(310))
    _, *own = engines(f"graph Main = G0\n{graphs}graph G310 = a/verb", LEXICON)
    assert [engine.read(["a c"])[0].groups("a c")[0].text for engine in own] == ["a c"] * 2


PIECES = [*"abé.", "[ab]", "[^a]", r"\w", r"\W", r"[\d_]", "^", "$", r"\b", r"\B"]
GROUPINGS = ["({})", "(?:{})?", "(?:{})*", "({})+?", "(?:{}){{1,2}}", "(?={})", "(?!{})"]
PATTERNS = st.recursive(
    st.sampled_from([*PIECES, "(?<=a)", "(?<![bé])", r"(.)\1"]),
    lambda inner: (
        st.builds("{}{}".format, inner, inner)
        | st.builds("(?:{}|{})".format, inner, inner)
        | st.builds(str.format, st.sampled_from(GROUPINGS), inner)
    ),
    max_leaves=6,
)


@settings(max_examples=300)
@example("(?:a(?:éb*)*)*", "aéb aé a ab")  # the last letter is read in a loop within loops
@example("a$|b", "ba ab é")
@given(PATTERNS, st.lists(st.text("abé1", min_size=1, max_size=6), min_size=5).map(" ".join))
def test_on_random_regular_expressions(pattern, text):
    pattern = f"(x)?{pattern}".replace(r"\1", r"\2")
    try:
        quoted = "".join(
            rf"\{number}" for number in range(1, min(9, re.compile(pattern).groups) + 1)
        )
    except re.error:
        return
    rules = f"[guesses]\n{pattern} -> z{quoted}.V\n.* -> V\n"
    rules += f"[names predicate]\notherwise -> {{form}}\nspell {pattern} -> <{quoted}>\n"
    _, *own = engines("graph Main = <V>/verb", f"[categories]\nV\n{rules}")
    core, reference = (list(engine.read([text])[0].groups(text)) for engine in own)
    assert core == reference


def test_what_the_core_cannot_run_is_left_to_the_reference(write, monkeypatch):
    monkeypatch.setenv("VAUX_ENGINE", "core")
    lemmatizer = vaux.Lemmatizer(lexicons=write("a.lexicon", "[respellings]\n(?i)ZZ$ -> s\n"))
    assert lemmatizer.lemmatize("It eatzz.")[0].lemma == "eat"


def test_an_automaton_over_its_budget_is_dropped_without_harm(on, monkeypatch):
    usual = on("core")
    monkeypatch.setattr("vaux.engine.native.AUTOMATON_BUDGET", 1 << 19)
    small, text = on("core"), " ".join(examples("en"))
    assert small.lemmatize(text) == usual.lemmatize(text)
    sizes = [own._pipeline._idle[0].session.automaton_bytes() for own in (small, usual)]
    assert sizes[0] < 2 << 20 < sizes[1]
