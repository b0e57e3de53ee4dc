"""The text, with each chunk in brackets and its label after them, as in Bès et al. (2004)."""

from __future__ import annotations

from vaux.formats.writers.writer import TextWriter, edited
from vaux.passages.found import Found


class ChunksWriter(TextWriter):
    suffix = ".chunks.txt"

    def prepare(self, found: Found) -> str:
        passage, groups = found.passage, found.groups
        chunks = [chunk for group in groups for chunk in group.chunks]
        marks = [(chunk.end, 0, f"]{chunk.label or ''}") for chunk in chunks]
        marks += [(chunk.start, 1, "[") for chunk in chunks]
        pieces: list[str] = []
        position = 0
        for offset, _, mark in sorted(marks):
            pieces += passage.text[position : offset - passage.origin], mark
            position = offset - passage.origin
        return edited(passage, "".join(pieces) + passage.text[position:])
