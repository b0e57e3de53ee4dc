"""What a pretrained teacher learns and predicts: a treebank's annotations, and whole trees.

They say nothing of the dictionary, so a teacher's labels stay good when the lexicon changes.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from vaux.formats.conllu import Sentence, TreeWord
from vaux.lexicon.forms import edit
from vaux.tagging.dense import Floats, Numbers
from vaux.text.tokenizer import normalize

KEPT_ANNOTATIONS = 12  # for each token, the likeliest
KEPT_EDITS = 3
_OF_THE_TREE = ("relation", "auxiliary", "clause")

Items = tuple[tuple[str, str], ...]  # an annotation without its form and lemma
Edit = tuple[int, str]  # how many letters to cut from a form, and what to add, to make its lemma
NO_EDIT: Edit = (0, "")


class Example(NamedTuple):
    """A sentence as the teacher sees it."""

    text: str
    spans: Numbers  # token × (start, end)
    labels: Numbers  # token × (annotation, edit, head), or -1 where they are not known


class Choices(NamedTuple):
    """For each token, the numbers of the likeliest labels, and their probabilities."""

    numbers: NDArray[np.int32]
    shares: NDArray[np.float16]

    @staticmethod
    def empty(tokens: int, kept: int) -> Choices:
        return Choices(np.zeros((tokens, kept), np.int32), np.zeros((tokens, kept), np.float16))


class Labels(NamedTuple):
    """What the teacher holds of the tokens of a text."""

    spans: Numbers  # token × (start, end)
    annotations: Choices
    edits: Choices
    heads: Choices  # of each token, how far on its head stands, which is 0 for a root
    lengths: Numbers  # of the sentences, in tokens

    def at(self, spans: Numbers) -> tuple[Numbers, Choices, Choices]:
        """Which of these tokens have labels, and those. The text may since be cut otherwise."""
        wanted, known = (bounds[:, 0] << 32 | bounds[:, 1] for bounds in (spans, self.spans))
        _, rows, places = np.intersect1d(wanted, known, return_indices=True)
        annotations, edits = (Choices(c.numbers[places], c.shares[places]) for c in self[1:3])
        return rows, annotations, edits


class Inventory:
    """The annotations and the edits that a treebank has, numbered."""

    def __init__(self, words: Iterable[TreeWord]) -> None:
        seen = Counter((_items(word), _edit(word)) for word in words)
        counts: Counter[Items] = Counter()
        for (items, _), count in seen.items():
            counts[items] += count
        self.annotations = {items: number for number, items in enumerate(sorted(counts))}
        self.counts = [counts[items] for items in self.annotations]
        self.edits = {edit: n for n, edit in enumerate(sorted({edit for _, edit in seen}))}

    def label(self, word: TreeWord | None) -> tuple[int, int]:
        return (self.annotations[_items(word)], self.edits[_edit(word)]) if word else (-1, -1)

    def sentences(self, text: str, labels: Labels) -> Iterator[Sentence]:
        """What a teacher holds likeliest, as a treebank. Offsets are those of the whole text."""
        annotations, edits = list(map(dict, self.annotations)), list(self.edits)
        best = (choices.numbers[:, 0].tolist() for choices in labels[1:4])
        rows = zip(labels.spans.tolist(), *best, strict=True)
        for length in labels.lengths.tolist():
            words, steps = [], []
            for index, ((start, end), annotation, edit_, step) in enumerate(islice(rows, length)):
                word = _word(index + 1, text[start:end], annotations[annotation], edits[edit_])
                word.start, word.end = start, end
                words.append(word)
                steps.append(step)
            for index, (word, step) in enumerate(zip(words, steps, strict=True)):
                if step:
                    word.head = words[index + step]
                    word.head.children.append(word)
            yield Sentence([], text, words, 0)

    def tags(self) -> Numbers:
        """A number for each annotation, the same for those that differ only in the tree."""
        numbers: dict[Items, int] = {}
        return np.array(
            [numbers.setdefault(_tag(items), len(numbers)) for items in self.annotations]
        )

    def parts(self) -> Floats:
        """Annotation × part: its tag, each of its values, and its category with its relation."""
        columns: dict[object, int] = {}
        cells = []
        for row, items in enumerate(self.annotations):
            pair = tuple(map(dict(items).get, ("upos", "relation")))
            parts = (_tag(items), *items, pair)
            cells += [(row, columns.setdefault(part, len(columns))) for part in parts]
        matrix = np.zeros((len(self.annotations), len(columns)), np.float32)
        matrix[tuple(zip(*cells, strict=True))] = 1
        return matrix


def _word(index: int, form: str, annotation: dict[str, str], lemma_edit: Edit) -> TreeWord:
    (cut, ending), folded = lemma_edit, normalize(form)
    upos, xpos, relation = (annotation.get(name, "_") for name in ("upos", "xpos", "relation"))
    lemma = folded[: len(folded) - cut] + ending
    return TreeWord(0, index, form, lemma, upos, xpos, annotation, "", relation, "")


def _items(word: TreeWord) -> Items:
    return tuple(sorted(i for i in word.annotation().items() if i[0] not in ("form", "lemma")))


def _tag(items: Items) -> Items:
    return tuple(item for item in items if item[0] not in _OF_THE_TREE)


def _edit(word: TreeWord) -> Edit:
    """Only the lemmas of verbs matter."""
    if word.upos not in ("VERB", "AUX") or word.lemma == "_":
        return NO_EDIT
    return edit(normalize(word.form), normalize(word.lemma))
