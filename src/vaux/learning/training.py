"""Training the tagger: large teachers learn the treebank, and a small pupil learns from them."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterable, Iterator

import numpy as np

from vaux.learning.corpus import AS_WRITTEN, IN_LOWER_CASE, IN_UPPER_CASE, UNLISTED, Corpus
from vaux.learning.model import Model, Size
from vaux.tagging.network import Floats, Network, Numbers

PUPIL = Size(48, 96, ((-1, 0, 1), (-2, 0, 2), (-4, -1, 0, 1, 3)), 0.02, 0.05)
UNTAUGHT = PUPIL._replace(dropout=0.15, input_dropout=0.15)  # with less to learn, it overfits
TEACHER = Size(
    96, 192, ((-1, 0, 1), (-1, 0, 1), (-2, 0, 2), (-4, 0, 4), (-2, -1, 0, 1, 2)), 0.3, 0.25
)
BATCH_TOKENS = 800
RATE = 0.004
SWAP_RATE = 0.2
COMMON = 100  # a word seen more often keeps its place

Progress = Callable[[Iterable[int], str], Iterable[int]]


def train(corpus: Corpus, *, seed: int, epochs: int, teachers: int, progress: Progress) -> Network:
    random = np.random.default_rng(seed)
    faculty = []
    for number in range(teachers):
        faculty.append(Model(corpus, TEACHER, random))
        _fit(
            faculty[-1],
            corpus,
            None,
            epochs,
            random,
            progress(range(epochs), f"teacher {number + 1}"),
        )
    taught = _lessons(faculty, corpus) if faculty else None
    pupil = Model(corpus, PUPIL if faculty else UNTAUGHT, random)
    _fit(pupil, corpus, taught, epochs, random, progress(range(epochs), "tagger"))
    return pupil.export()


def _fit(
    model: Model,
    corpus: Corpus,
    taught: Floats | None,
    epochs: int,
    random: np.random.Generator,
    counter: Iterable[int],
) -> None:
    starts = corpus.is_boundary().nonzero()[0]
    if taught is None:
        starts = starts[starts <= corpus.labelled]
    sentences = [np.arange(start, end) for start, end in itertools.pairwise(starts)]
    understudies = _Understudies(corpus)
    for epoch in counter:
        batches = list(_batches([sentences[i] for i in random.permutation(len(sentences))]))
        for number, tokens in enumerate(batches):
            done = (epoch + (number + 1) / len(batches)) / epochs
            disguise = _disguise(corpus, tokens, random)
            shown = tokens if taught is not None else understudies.cast(tokens, random)
            model.learn(
                corpus.words[disguise, shown],
                corpus.right[disguise, shown],
                corpus.side[tokens],
                None if taught is None else taught[disguise, tokens],
                RATE * min(done / 0.02, 1.0, 1.5 * (1 - done)),
            )


class _Understudies:
    """Words give their place to ambiguous words with the same tag, so that context must decide."""

    def __init__(self, corpus: Corpus) -> None:
        words, right = corpus.words[AS_WRITTEN], corpus.right[AS_WRITTEN]
        first_right = np.log2(np.maximum(right & -right, 1)).astype(np.int64)
        is_open = (right > 0) & (
            np.bincount(words[: corpus.labelled + 1], minlength=words.max() + 1)[words] <= COMMON
        )
        self._tags = np.where(is_open, corpus.word_tags[words, first_right], -1)
        pool = (is_open & (corpus.word_tags[words, 1] >= 0)).nonzero()[0]
        self._pool = pool[self._tags[pool].argsort(kind="stable")]
        self._pool_tags = self._tags[self._pool]

    def cast(self, tokens: Numbers, random: np.random.Generator) -> Numbers:
        tags = self._tags[tokens]
        first, last = (self._pool_tags.searchsorted(tags, side) for side in ("left", "right"))
        swapped = ((last > first) & (random.random(len(tokens)) < SWAP_RATE)).nonzero()[0]
        shown = tokens.copy()
        shown[swapped] = self._pool[random.integers(first[swapped], last[swapped])]
        return shown


def _batches(sentences: list[Numbers]) -> Iterator[Numbers]:
    """Runs of sentences, each after its boundary, and a last boundary."""
    batch: list[Numbers] = []
    size = 0
    for number, sentence in enumerate(sentences, 1):
        batch.append(sentence)
        size += len(sentence)
        if size >= BATCH_TOKENS or number == len(sentences):
            yield np.concatenate([*batch, [0]])
            batch, size = [], 0


def _disguise(corpus: Corpus, tokens: Numbers, random: np.random.Generator) -> Numbers:
    """Some sentences lose their case, and some rare words their place in the dictionary."""
    sentence = (corpus.words[AS_WRITTEN, tokens] == 0).cumsum()
    cases = [AS_WRITTEN, IN_LOWER_CASE, IN_UPPER_CASE]
    disguise: Numbers = random.choice(cases, sentence[-1] + 1, p=[0.93, 0.05, 0.02])[sentence]
    disguise[(disguise == AS_WRITTEN) & (random.random(len(tokens)) < 0.1)] = UNLISTED
    return disguise


def _lessons(faculty: list[Model], corpus: Corpus) -> Floats:
    """The teachers' mean probabilities, for each disguise of each token."""
    taught = np.zeros((*corpus.words.shape, corpus.word_tags.shape[1]), np.float32)
    starts = corpus.is_boundary().nonzero()[0]
    for tokens in _batches([np.arange(start, end) for start, end in itertools.pairwise(starts)]):
        for disguise, words in enumerate(corpus.words):
            taught[disguise, tokens] = np.mean([m.predict(words[tokens]) for m in faculty], axis=0)
    return taught
