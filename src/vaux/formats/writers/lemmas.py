"""The text, with each group replaced by its lemma."""

from __future__ import annotations

import re
from collections.abc import Iterator

from vaux.formats.writers.writer import TextWriter, edited
from vaux.groups import VerbGroup
from vaux.passages.found import Found
from vaux.passages.passage import Passage

_WORD_END = re.compile(r"[^\W_]['’]?\Z")


class LemmasWriter(TextWriter):
    suffix = ".lemmas.txt"

    def prepare(self, found: Found) -> str:
        passage, groups = found.passage, found.groups
        text, origin = passage.text, passage.origin
        pieces: list[str] = []
        position = 0
        for start, end, lemma in sorted(
            edit for group in groups for edit in _edits(group, passage)
        ):
            before = text[position : start - origin]
            position = max(position, end - origin)
            if not lemma:  # a removed run takes one of the spaces around it
                if before.endswith(" "):
                    before = before[:-1]
                elif not before[-1:].isalnum() and text.startswith(" ", position):
                    position += 1
            elif _WORD_END.search(before[-2:]):  # she's, j'ai
                before += " "
            pieces += before, lemma
        return edited(passage, "".join(pieces) + text[position:])


def _edits(group: VerbGroup, passage: Passage) -> Iterator[tuple[int, int, str]]:
    """Each unbroken run of the group's words and inserts, with what takes its place.

    Words in a gap stay, and so do the particle and the adjective that the predicate names.
    """
    head, named = group.verbs[-1].token, group.predicate.split()
    kept = {t for t in group.tokens if t.start > head.start and t.text.lower() in named}
    words = sorted({*group.tokens, *group.inserts} - kept, key=lambda token: token.start)
    start = end = words[0].start
    for word in words:
        between = passage.prose[end - passage.origin : word.start - passage.origin]
        if between.strip(" \t\n\xa0,_*\u2060"):
            yield start, end, group.lemma if start <= head.start < end else ""
            start = word.start
        end = word.end
    yield start, end, group.lemma if start <= head.start < end else ""
