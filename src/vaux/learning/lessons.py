"""From a pretrained teacher's annotations to a probability for each of a token's readings."""

from __future__ import annotations

import itertools
from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from vaux.learning.arguments import ArgumentReader
from vaux.learning.corpus import Corpus
from vaux.learning.labels import Choices, Inventory, Labels
from vaux.lexicon.forms import edit
from vaux.lexicon.lexicon import Lexicon
from vaux.tagging.cues import rival_lemmas
from vaux.tagging.dense import Floats, Numbers
from vaux.tagging.words import Word

FREQUENCY_SHARE = 0.05  # how much a lemma's frequency counts beside the teacher's choice
_NEGLIGIBLE = 1e-4


# Disguise × token × reading. A token's shares add up to less than 1 where the dictionary lacks what
# the teacher sees.
Lessons = NDArray[np.float16]


def teacher_lessons(
    corpus: Corpus,
    lexicon: Lexicon,
    inventory: Inventory,
    labelled: Iterable[tuple[str, Labels]],
) -> Lessons:
    """From the corpus's plain texts in their order. Their trees go into the corpus's syntax."""
    width, reader = corpus.word_columns.shape[1], ArgumentReader(lexicon)
    interpreter = Interpreter(lexicon, inventory, corpus.vocabulary, corpus.lemma_counts, width)
    lessons = np.zeros((*corpus.words.shape, width), np.float16)
    stretches = itertools.pairwise(corpus.text_starts)
    for (start, end), (text, taught) in zip(stretches, labelled, strict=True):
        trees = inventory.sentences(text, taught)
        corpus.syntax.learn_trees(reader, trees, start, corpus.spans[start:end, 1])
        rows, annotations, edits = taught.at(corpus.spans[start:end])
        rows += start
        for disguise, words in enumerate(corpus.words):
            lessons[disguise, rows] = interpreter.shares(words[rows], annotations, edits)
    return lessons


class Interpreter:
    """Reads annotations by the lexicon's [treebank] rules, for many tokens at once."""

    def __init__(
        self,
        lexicon: Lexicon,
        inventory: Inventory,
        words: list[Word],
        lemma_counts: dict[str, int],
        width: int,
    ) -> None:
        self._rules, self._edits = lexicon.annotations, inventory.edits
        self._words, self._lemma_counts, self._width = words, lemma_counts, width
        # The rules tell apart only a few kinds of word and of annotation.
        forms = self._rules.values("form")
        self._kind_of, self._models = _kinds(
            [(word.tags, word.form in forms and word.form) for word in words]
        )
        annotations = [dict(items) for items in inventory.annotations]
        self._sort_of, firsts = _kinds(
            [
                repr(
                    [self._rules.patterns(facts | {"form": form}) for form in ("", *sorted(forms))]
                )
                for facts in annotations
            ]
        )
        self._sorts = [annotations[first] for first in firsts]
        self._fits = np.full((len(self._models), len(self._sorts), width), np.nan, np.float32)
        self._has_rivals = np.array([any(rival_lemmas(w, lexicon.verb_categories)) for w in words])

    def shares(self, words: Numbers, annotations: Choices, edits: Choices) -> Floats:
        """Token × reading."""
        tokens, ranks = (annotations.shares > _NEGLIGIBLE).nonzero()
        kinds, sorts = (
            self._kind_of[words[tokens]],
            self._sort_of[annotations.numbers[tokens, ranks]],
        )
        is_new = np.isnan(self._fits[kinds, sorts, 0])
        for kind, sort in set(zip(kinds[is_new].tolist(), sorts[is_new].tolist(), strict=True)):
            self._fits[kind, sort] = self._fit(self._words[self._models[kind]], self._sorts[sort])
        shares = np.zeros((len(words), self._width), np.float32)
        parts = self._fits[kinds, sorts] * self._lemma_weights(words, edits)[tokens]
        parts *= annotations.shares[tokens, ranks, None] / (parts.sum(1, keepdims=True) + 1e-20)
        firsts = np.flatnonzero(np.diff(tokens, prepend=-1))
        shares[tokens[firsts]] = np.add.reduceat(parts, firsts)
        return shares

    def _fit(self, word: Word, annotation: dict[str, str]) -> list[float]:
        """Which of a word's readings an annotation stands for."""
        right = self._rules.narrow(word.readings, annotation | {"form": word.form})
        fits = [float(reading in right) for reading in word.readings]
        return fits + [0.0] * (self._width - len(fits))

    def _lemma_weights(self, words: Numbers, edits: Choices) -> Floats:
        """Readings that fit one annotation share it evenly, unless they are of rival verbs."""
        weights = np.ones((len(words), self._width), np.float32)
        for number in np.unique(words[self._has_rivals[words]]):
            word, tokens = self._words[number], (words == number).nonzero()[0]
            counts = {lemma: self._lemma_counts.get(lemma, 0) + 0.5 for lemma in word.lemmas}
            for place, (lemma, _) in enumerate(word.readings):
                number = self._edits.get(edit(word.form, lemma), -1)
                said = (edits.shares[tokens] * (edits.numbers[tokens] == number)).sum(axis=1)
                prior = counts[lemma] / sum(counts.values())
                weights[tokens, place] = said.astype(np.float32) + FREQUENCY_SHARE * prior
        return weights


def _kinds(keys: list[object]) -> tuple[Numbers, list[int]]:
    """A number for each key, the same for equal ones, and where each number first stands."""
    firsts: dict[object, int] = {}
    places = [firsts.setdefault(key, place) for place, key in enumerate(keys)]
    return np.searchsorted(list(firsts.values()), places), list(firsts.values())
