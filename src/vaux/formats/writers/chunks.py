"""The text, with each chunk in brackets and its label after them, as in Bès et al. (2004)."""

from __future__ import annotations

from collections.abc import Sequence

from vaux.formats.writers.writer import Part, Writer, edited
from vaux.groups import VerbGroup
from vaux.passages.passage import Passage


class ChunksWriter(Writer):
    suffix = ".chunks.txt"

    def part(self, passage: Passage, groups: Sequence[VerbGroup]) -> Part:
        chunks = [chunk for group in groups for chunk in group.chunks]
        marks = [(chunk.end, 0, f"]{chunk.label or ''}") for chunk in chunks]
        marks += [(chunk.start, 1, "[") for chunk in chunks]
        pieces: list[str] = []
        position = 0
        for offset, _, mark in sorted(marks):
            pieces += passage.text[position : offset - passage.origin], mark
            position = offset - passage.origin
        return edited(passage, "".join(pieces) + passage.text[position:])
