"""Training the tagger: teachers learn the treebank, and a small pupil learns from them."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Iterator

import numpy as np

from vaux.learning.corpus import (
    AS_WRITTEN,
    IN_LOWER_CASE,
    IN_UPPER_CASE,
    UNACCENTED,
    UNLISTED,
    Corpus,
)
from vaux.learning.lessons import Lessons
from vaux.learning.model import Model, Size
from vaux.learning.progress import Progress
from vaux.tagging.network import Network, Numbers

NEAR, WIDE = (-1, 0, 1), (-2, 0, 2)
PUPIL = Size(64, 48, 64, ((NEAR, 0), (WIDE, 32), (NEAR, 32), ((0,), 32)), 0.0, 0.03, 0.1, 0.3)
UNTAUGHT = PUPIL._replace(dropout=0.15, input_dropout=0.15)  # with less to learn, it overfits
TEACHER = Size(
    96,
    96,
    192,
    ((NEAR, 0), (NEAR, 0), (WIDE, 32), ((-4, 0, 4), 0), ((-2, -1, 0, 1, 2), 32)),
    0.3,
    0.25,
    0.3,
)
BATCH_TOKENS = 800
RATE = 0.004
SWAP_RATE = 0.2
TAUGHT_SWAP_RATE = 0.05
COMMON = 1 / 2000  # a word with a larger share of the tokens keeps its place
SURE = 0.9


def own_lessons(
    corpus: Corpus, teachers: int, epochs: int, random: np.random.Generator, progress: Progress
) -> Lessons:
    """The mean probabilities of some large networks that learn the treebank from nothing."""
    shares = np.zeros((*corpus.words.shape, corpus.word_columns.shape[1]), np.float16)
    for number in range(1, teachers + 1):
        teacher = Model(corpus, TEACHER, random)
        _fit(
            teacher,
            corpus,
            None,
            epochs,
            random,
            progress(range(epochs), f"teacher {number}", "epoch"),
        )
        for tokens in _batches(_sentences(corpus, corpus.words.shape[1])):
            for disguise, words in enumerate(corpus.words):
                shares[disguise, tokens[:-1]] += teacher.predict(words[tokens])[:-1] / teachers
    return Lessons(shares, corpus.relations)


def train(
    corpus: Corpus,
    lessons: Lessons | None,
    epochs: int,
    random: np.random.Generator,
    progress: Progress,
) -> Network:
    pupil = Model(corpus, PUPIL if lessons else UNTAUGHT, random)
    _fit(pupil, corpus, lessons, epochs, random, progress(range(epochs), "tagger", "epoch"))
    return pupil.export()


def _fit(
    model: Model,
    corpus: Corpus,
    lessons: Lessons | None,
    epochs: int,
    random: np.random.Generator,
    counter: Iterable[int],
) -> None:
    sentences = _sentences(corpus, corpus.words.shape[1] if lessons else corpus.labelled)
    understudies = _Understudies(corpus, lessons)
    relations = lessons.relations if lessons else corpus.relations
    untaught = np.zeros(1, np.float32)
    for epoch in counter:
        batches = list(_batches([sentences[i] for i in random.permutation(len(sentences))]))
        for number, tokens in enumerate(batches):
            done = (epoch + (number + 1) / len(batches)) / epochs
            disguise = _disguise(corpus, tokens, random)
            shown = understudies.cast(tokens, random)
            model.learn(
                corpus.words[disguise, shown],
                corpus.right[disguise, shown],
                relations[tokens],
                lessons.shares[disguise, shown].astype(np.float32) if lessons else untaught,
                RATE * min(done / 0.02, 1.0, 1.5 * (1 - done)),
            )


class _Understudies:
    """Words give their place to ambiguous words with the same tag, so that context must decide."""

    def __init__(self, corpus: Corpus, lessons: Lessons | None) -> None:
        words, right = corpus.words[AS_WRITTEN], corpus.right[AS_WRITTEN]
        reading = np.log2(np.maximum(right & -right, 1)).astype(np.int64)
        is_known = right > 0
        if lessons:
            shares = lessons.shares[AS_WRITTEN]
            reading = np.where(is_known, reading, shares.argmax(axis=1))
            is_known |= shares[np.arange(len(words)), reading] > SURE
        counts = np.bincount(words, is_known)
        is_open = is_known & (counts[words] <= COMMON * counts.sum())
        self._rate = TAUGHT_SWAP_RATE if lessons else SWAP_RATE
        self._tags = np.where(is_open, corpus.word_columns[words, reading], -1)
        pool = (is_open & ((corpus.word_columns >= 0).sum(axis=1) > 1)[words]).nonzero()[0]
        self._pool = pool[self._tags[pool].argsort(kind="stable")]
        self._pool_tags = self._tags[self._pool]

    def cast(self, tokens: Numbers, random: np.random.Generator) -> Numbers:
        tags = self._tags[tokens]
        first, last = (self._pool_tags.searchsorted(tags, side) for side in ("left", "right"))
        swapped = ((last > first) & (random.random(len(tokens)) < self._rate)).nonzero()[0]
        shown = tokens.copy()
        shown[swapped] = self._pool[random.integers(first[swapped], last[swapped])]
        return shown


def _sentences(corpus: Corpus, end: int) -> list[Numbers]:
    """The tokens of each sentence before `end`, with the boundary that opens it."""
    starts = corpus.is_boundary()[: end + 1].nonzero()[0]
    return [np.arange(a, b) for a, b in itertools.pairwise(starts) if b > a + 1]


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
    """Some sentences lose their case or accents, and some rare words their dictionary entry."""
    sentence = (corpus.words[AS_WRITTEN, tokens] == 0).cumsum()
    plain = UNACCENTED if len(corpus.words) > UNACCENTED else AS_WRITTEN
    kinds, shares = [plain, AS_WRITTEN, IN_LOWER_CASE, IN_UPPER_CASE], [0.08, 0.85, 0.05, 0.02]
    disguise: Numbers = random.choice(kinds, sentence[-1] + 1, p=shares)[sentence]
    disguise[(disguise == AS_WRITTEN) & (random.random(len(tokens)) < 0.1)] = UNLISTED
    return disguise
