"""Treebanks and plain texts as arrays for training, cut into tokens as vaux itself cuts them."""

from __future__ import annotations

import bisect
import itertools
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from vaux.formats.conllu import Sentence, TreeWord
from vaux.lexicon.lexicon import Lexicon
from vaux.tagging.cues import ambiguity_cues, tag_parts, word_cues
from vaux.tagging.network import Floats, Numbers
from vaux.tagging.vocabulary import BREAKS, Vocabulary
from vaux.tagging.words import CAPITALIZED, LOWER, UPPER, Word

# Besides the readings, the network learns to predict these, which teaches it some syntax.
SIDE_TASKS = ("upos", "relation", "head")
RARE = 3  # a word seen at most this often stands in for the words that the dictionary lacks

# Each token comes in these disguises, and training picks one.
AS_WRITTEN, IN_LOWER_CASE, IN_UPPER_CASE, UNLISTED = range(4)


@dataclass
class Corpus:
    words: Numbers  # disguise × token
    right: Numbers  # disguise × token: a bit for each reading that agrees with the treebank
    side: Numbers  # token × task: the label's number, or -1
    labelled: int  # the tokens after this many come from plain text

    word_cues: Numbers  # word × cue, padded with 0
    word_tags: Numbers  # word × reading, padded with -1
    cues: list[str]
    keep_rates: Floats  # for each cue, how often training leaves it in
    parts: list[str]
    tag_parts: Floats  # tag × part
    lemma_counts: dict[str, int]

    def is_boundary(self) -> NDArray[np.bool_]:
        return np.asarray(self.words[AS_WRITTEN] < BREAKS)


def build_corpus(lexicon: Lexicon, sentences: Iterable[Sentence], texts: Iterable[str]) -> Corpus:
    vocabulary = Vocabulary(lexicon)
    numbers: list[int] = []
    gold: list[TreeWord | None] = []
    for sentence in sentences:
        scanned = vocabulary.scan(sentence.text)
        ends = [word.end for word in sentence.words]
        for number, start, end in zip(*(array.tolist()[:-1] for array in scanned), strict=True):
            if number >= BREAKS or not numbers or numbers[-1] >= BREAKS:
                numbers.append(number)
                following = sentence.words[bisect.bisect_right(ends, start) :]
                gold.append(aligned(following, end) if number >= BREAKS else None)
    labelled = len(numbers)
    for text in texts:
        numbers += vocabulary.scan(text).numbers.tolist()[:-1]
    numbers.append(0)
    gold += [None] * (len(numbers) - labelled)

    counts = Counter(numbers)
    disguises = _disguises(vocabulary, counts)
    words = vocabulary.words
    right = [
        _right_readings(lexicon, [words[other] for other in disguises[number]], word)
        for number, word in zip(numbers, gold, strict=True)
    ]
    cues, keep_rates, cue_rows = _cues(words, lexicon, counts, disguises)
    tags = sorted({reading.tag for word in words for reading in word.readings})
    parts = sorted({part for tag in tags for part in tag_parts(tag)})
    columns = {tag: column for column, tag in enumerate(tags)}
    verbs = Counter(word.lemma.lower() for word in gold if word and word.upos in ("VERB", "AUX"))
    return Corpus(
        np.array([disguises[number] for number in numbers]).T,
        np.array(right).T,
        _side_labels(gold),
        labelled,
        cue_rows,
        _padded([[columns[reading.tag] for reading in word.readings] for word in words], -1),
        cues,
        keep_rates,
        parts,
        np.array([[part in own for part in parts] for own in map(tag_parts, tags)], np.float32),
        dict(sorted(verbs.items())),
    )


def aligned(following: list[TreeWord], end: int) -> TreeWord | None:
    """The treebank word that a token stands for: of several, the auxiliary or else the head."""
    covered = list(itertools.takewhile(lambda word: word.start < end, following))
    return min(covered, key=lambda word: (word.upos != "AUX", word.head in covered), default=None)


def _disguises(vocabulary: Vocabulary, counts: Counter[int]) -> dict[int, list[int]]:
    found = {}
    for number, count in counts.items():
        form, case, _, _, listed, _ = vocabulary.words[number]
        found[number] = [number] * 4
        if number >= BREAKS and form[0].isalpha():
            found[number][IN_LOWER_CASE] = vocabulary.number(form, LOWER)
            found[number][IN_UPPER_CASE] = vocabulary.number(
                form, UPPER if form[1:] else CAPITALIZED
            )
            if listed and count <= RARE:
                found[number][UNLISTED] = vocabulary.add(vocabulary.maker.unlisted(form, case))
    return found


def _right_readings(lexicon: Lexicon, disguises: list[Word], gold: TreeWord | None) -> list[int]:
    if gold is None:
        return [0] * len(disguises)
    annotation = gold.annotation()
    bits = {}
    for readings in {word.readings for word in disguises}:
        right = lexicon.annotations.narrow(readings, annotation)
        bits[readings] = sum(1 << index for index, r in enumerate(readings) if r in right)
    return [bits[word.readings] for word in disguises]


def _side_labels(gold: list[TreeWord | None]) -> Numbers:
    labels: list[dict[object, int]] = [{} for _ in SIDE_TASKS]
    rows = np.full((len(gold), len(SIDE_TASKS)), -1)
    for row, word in zip(rows, gold, strict=True):
        if word:
            head = word.head and (word.head.upos, max(-3, min(3, word.head.index - word.index)))
            values = (word.upos, word.relation, head)
            row[:] = [seen.setdefault(v, len(seen)) for seen, v in zip(labels, values, strict=True)]
    return rows


def _cues(
    words: list[Word], lexicon: Lexicon, counts: Counter[int], disguises: dict[int, list[int]]
) -> tuple[list[str], Floats, Numbers]:
    """The cues seen often enough to be learned. Training often hides which rare word it is."""
    by_word = [
        ambiguity_cues(word.ambiguity.tags) + word_cues(word, lexicon.classes) for word in words
    ]
    seen: Counter[str] = Counter()
    for number, count in counts.items():
        for cue in sorted({cue for other in disguises[number] for cue in by_word[other]}):
            seen[cue] += count
    cues = ["", *sorted(cue for cue, count in seen.items() if count >= (3 if cue[0] == "=" else 8))]
    rates = [0.0] + [0.9 * seen[c] / (seen[c] + 12) if c[0] == "=" else 0.9 for c in cues[1:]]
    rows = {cue: row for row, cue in enumerate(cues)}
    cue_rows = _padded([[rows[cue] for cue in own if cue in rows] for own in by_word], 0)
    return cues, np.array(rates, np.float32), cue_rows


def _padded(rows: list[list[int]], filler: int) -> Numbers:
    width = max(map(len, rows))
    return np.array([row + [filler] * (width - len(row)) for row in rows])
