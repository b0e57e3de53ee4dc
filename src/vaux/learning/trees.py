"""Dependency trees over vaux's own tokens: from a treebank's words, and from a teacher's scores."""

from __future__ import annotations

import bisect
from collections.abc import Sequence

import numpy as np

from vaux.formats.conllu import TreeWord
from vaux.tagging.dense import Floats, Numbers


def token_heads(words: Sequence[TreeWord | None], ends: Sequence[int]) -> list[int]:
    """For each token, the place of its head: its own for a root, and -1 where it is not known.

    `words` has the word that each token stands for, and `ends` where each token ends.
    """

    def token_of(word: TreeWord) -> int:
        return places.get(word, min(bisect.bisect_right(ends, word.start), len(ends) - 1))

    places = {word: place for place, word in reversed(list(enumerate(words))) if word}
    heads = []
    for place, word in enumerate(words):
        above, passed = word, 0
        while above and token_of(above) == place and passed <= len(words):  # a tree may be damaged
            above, passed = above.head, passed + 1
        heads.append(-1 if not word else token_of(above) if above else place)
    return heads


def best_tree(scores: Floats) -> Numbers:
    """Each token takes its best head, and a cycle is opened where that costs least.

    `scores` is token × head, with a root's on the diagonal.
    """
    heads: Numbers = scores.argmax(axis=1)
    places = np.arange(len(heads))
    while True:
        tops = heads
        for _ in range(len(heads).bit_length()):
            tops = tops[tops]
        is_rooted = heads[tops] == tops
        if is_rooted.all():
            return heads
        cycles = np.unique(tops[~is_rooted])
        is_allowed = is_rooted | ((cycles[:, None] == places) & ~is_rooted.any())
        gains = scores[cycles] - scores[cycles, heads[cycles]][:, None]
        row, head = divmod(int(np.where(is_allowed, gains, -np.inf).argmax()), len(heads))
        heads[cycles[row]] = head
