"""Work is counted in tokens looked at, so that these tests need no clock."""

import cProfile
import gc
import pstats
from unittest import mock

import pytest

import vaux
from vaux.engine.plans import Plan


class CountedTokens(list):
    reads = 0

    def __getitem__(self, index):
        self.reads += 1
        return super().__getitem__(index)


def work(lemmatizer, text):
    with lemmatizer._pipeline.runner() as runner:
        symbols = runner.read(text).symbols
        passed = CountedTokens(runner.alphabet.passed(symbols))
        with mock.patch.object(runner.alphabet, "passed", lambda _: passed):
            runner.matcher.matches(symbols)
    return passed.reads


@pytest.mark.parametrize(
    "unit",
    ["has been ", "wants to try to ", "is very very ", "did the dog of ", "and be ", "( is "],
)
def test_english_on_endless_sentences(english, unit):
    assert work(english, unit * 4000) < 11 * work(english, unit * 400)


@pytest.mark.parametrize(
    ("grammar", "text"),
    [
        ("has+ left/verb | has/verb", lambda n: "has " * n),
        ("has <TOKEN>*/gap left/verb", lambda n: "has " * n + "left " * n),
        ("has/verb [before <TOKEN>* dog]", lambda n: "has " * n),
    ],
)
def test_grammars_that_invite_rescanning(toy, grammar, text):
    lemmatizer = toy(f"graph Main = {grammar}")
    assert work(lemmatizer, text(4000)) < 12 * work(lemmatizer, text(400))


@pytest.mark.parametrize(
    "pattern", ["<VG>+ dog | <VG>/:a", "(<=Pair>/:a {:a})+ | <VG> <TOKEN>* dog"]
)
def test_a_cascade_on_an_endless_sentence(toy, pattern):
    lemmatizer = toy("graph Main = has left/verb\ngraph Pair = <VG>/:b <VG>")

    def calls(count):
        with cProfile.Profile() as profile:
            assert lemmatizer.locate(pattern, "has left " * count)
        return pstats.Stats(profile).total_calls

    calls(2)
    assert calls(4000) < 12 * calls(400)


def test_a_chain_has_no_length_limit():
    [group] = vaux.lemmatize("She wants" + " to try" * 3000 + " to leave.")
    assert (len(group.verbs), group.lemma) == (3002, "leave")


def test_no_cache_keeps_a_long_match(english):
    def plans():
        gc.collect()
        return sum(isinstance(item, Plan) and item.length > 100 for item in gc.get_objects())

    before = plans()
    assert english.lemmatize("She must want" + " to try" * 100)[0].predicate == "try"
    assert plans() == before
