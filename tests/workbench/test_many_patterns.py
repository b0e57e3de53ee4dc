"""Expressions have small programs of their own, which give what the language's program would."""

import pickle

import pytest

import vaux
from vaux.engine.searches import Searches
from vaux.pipeline import shared_pipeline

TEXT = "The old pilot had not, of course, begun to read the maps. She said that they were lost."
EXPRESSIONS = [
    "<DET> <A>* <N>",
    "<=NounPhrase>/:who <VG past>/:did",
    "<have> Insert* <V:K>",
    '<PRO>/:who <say.VG> {"[" :who "]"}',
    "[after that] <PRO> | <V plausible> {cost=2}",
    "VAUX",
]


def found(lemmatizer, pattern):
    return [match.to_dict() for match in lemmatizer.locate(pattern, TEXT)]


def test_an_expression_finds_what_the_same_graph_does_by_name():
    graphs = [vaux.Graph(text).define(f"Mine{n}") for n, text in enumerate(EXPRESSIONS)]
    lemmatizer = vaux.Lemmatizer(grammars=graphs)
    for number, expression in enumerate(EXPRESSIONS):
        assert found(lemmatizer, f"({expression})") == found(lemmatizer, f"Mine{number}") != []


def test_many_patterns_share_one_pipeline_and_a_few_programs():
    lemmatizer = vaux.Lemmatizer()
    words = TEXT.replace(",", "").replace(".", "").lower().split()
    patterns = [f"{word} <TOKEN>{{0,{count}}}" for word in set(words) for count in (1, 2, 3)]
    pipelines = shared_pipeline.cache_info().misses
    alone = [found(lemmatizer, pattern) for pattern in patterns]
    assert all(alone) and [found(lemmatizer, pattern) for pattern in patterns] == alone
    programs = {id(lemmatizer._pipeline.patterns[pattern].patterns) for pattern in patterns}
    assert len(programs) < len(patterns) / 4
    assert shared_pipeline.cache_info().misses == pipelines
    assert found(pickle.loads(pickle.dumps(lemmatizer)), patterns[0]) == alone[0]


def test_a_called_graph_may_quote_what_only_its_usual_caller_captures(toy):
    lemmatizer = toy("graph Main = <N>/:who Inner\ngraph Inner = <V>/verb {:who}")
    assert lemmatizer.rewrite("just Inner", "dog just sleeps", replace=True) == "dog "
    with pytest.raises(vaux.VauxError, match="no graph captures /:whom"):
        lemmatizer.locate("<V> {:whom}", "dog")


def test_over_their_budget_the_largest_searches_go():
    class Pattern:
        def __init__(self, size):
            self.size = size

    made = []
    searches = Searches(lambda pattern: made.append(pattern.size) or [0] * pattern.size, len, 10)
    patterns = [Pattern(size) for size in (3, 6, 4)]
    for pattern in patterns * 3:
        with searches.borrowed(pattern):
            pass
    assert made == [3, 6, 4, 6, 6]
