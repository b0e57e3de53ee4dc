"""The network in training: its gradients, its batches, and the trees that it learns from."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from vaux.learning import batches, training
from vaux.learning.corpus import AS_WRITTEN, build_corpus
from vaux.learning.model import Model, Taught
from vaux.learning.syntax import TAUGHT_POINTERS
from vaux.learning.treebanks import read_treebanks
from vaux.learning.trees import best_tree

SENTENCES = (
    "The/the/DET/2/det/PronType=Art dogs/dog/NOUN/3/nsubj cut/cut/VERB/0/root "
    "the/the/DET/5/det/PronType=Art ropes/rope/NOUN/3/obj ././PUNCT/3/punct",
    "Plans/plan/NOUN/2/nsubj change/change/VERB/0/root",
)
SMALL = training.PUPIL._replace(width=8, inner=6, hidden=6, recurrent=(4, 3), pointer=3)


@pytest.fixture
def corpus(english, write, conllu):
    lexicon = english._pipeline.language.lexicon
    read = read_treebanks([write("a.conllu", conllu(*SENTENCES) * 3)], lexicon)
    return build_corpus(lexicon, [sentence for _, sentence in read], [], [])


@pytest.fixture
def taught(corpus):
    random = np.random.default_rng(0)
    sentences = batches.sentences_before(corpus, corpus.labelled)
    tokens, disguises, chosen = batches.varied(corpus, sentences, random)
    classes = (
        known[tokens].astype(int) for known in (corpus.syntax.relations, corpus.syntax.cases)
    )
    words, right = corpus.words[disguises, tokens], corpus.right[disguises, tokens]
    return Taught(words, right, np.zeros((*tokens.shape, 1)), *classes, chosen)


def test_every_array_has_the_gradient_that_differences_show(corpus, taught):
    random = np.random.default_rng(0)
    model = Model(corpus, SMALL, random)
    arrays = list(model.parameters())
    for array in arrays:
        array.values = array.values + random.normal(0, 0.05, array.values.shape)
    assert len(arrays) > 25
    for array in arrays:
        model.gradients(taught, noisy=False)
        rows = slice(None) if getattr(array, "rows", None) is None else array.rows
        direction = random.normal(0, 1, array.gradient.shape)
        expected, losses = (array.gradient * direction).sum(), []
        for step in (1e-6, -2e-6):
            array.values[rows] += step * direction
            losses.append(model.gradients(taught, noisy=False))
        assert expected and (losses[0] - losses[1]) / 2e-6 == pytest.approx(expected, rel=0.01)


def test_only_a_step_changes_the_weights(corpus, taught):
    model = Model(corpus, SMALL, np.random.default_rng(0))

    def weights():
        return [array.values.tolist() for array in model.parameters()]

    before, loss = weights(), model.gradients(taught, noisy=False)
    assert weights() == before
    model.step(0.001)
    assert weights() != before and model.gradients(taught, noisy=False) < loss


def test_links_follow_their_words_when_others_are_left_out(corpus, monkeypatch):
    headline = batches.Variation(1, AS_WRITTEN, (batches.ARTICLE, batches.PUNCTUATION))
    monkeypatch.setattr(batches, "VARIATIONS", [headline])
    first = batches.sentences_before(corpus, corpus.labelled)[:1]
    [tokens], _, chosen = batches.varied(corpus, first, np.random.default_rng(0))
    forms = [corpus.vocabulary[word].form for word in corpus.words[AS_WRITTEN, tokens]]
    assert forms == ["", "dogs", "cut", "ropes", "", "", ""]
    choices = dict(zip(TAUGHT_POINTERS, chosen[:, 0].tolist(), strict=True))
    assert [choices[name][2] for name in ("subject", "object", "agent")] == [1, 3, 2]
    assert (choices["left"][3], choices["right"][3]) == (3, 3)


@given(st.integers(0, 10_000), st.integers(1, 20))
def test_the_teachers_heads_make_a_tree(seed, length):
    scores = np.random.default_rng(seed).normal(size=(length, length))
    tops = heads = best_tree(scores)
    for _ in range(length):
        tops = heads[tops]
    assert (heads[tops] == tops).all()
    scores[np.arange(length), heads] += 100
    assert (best_tree(scores) == heads).all()
