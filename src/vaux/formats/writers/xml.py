"""The text with <vg> around each group and <vgp> around its words (Žáčková et al., section 6)."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from vaux.formats.terminal import CONTROL
from vaux.formats.writers.columns import chosen_names, named_cells
from vaux.formats.writers.marking import marked, quoted
from vaux.formats.writers.writer import FORMAT_VERSION, Layout, Writer, to_text
from vaux.groups import VerbGroup
from vaux.passages.found import Found
from vaux.passages.passage import CLOSE, OPEN, TEXT, Markup
from vaux.record import usual

# A passage as XML, and how each piece of its own markup changes the depth; 0 for text.
Marked = tuple[str, list[int]]

_USUAL = tuple(dict.fromkeys(["tag", *usual.IN_MARKUP]))


class XmlWriter(Writer[Marked]):
    suffix = ".xml"
    whole_files_only = has_columns = True

    _depth = _roots = 0

    def __init__(self, layout: Layout) -> None:
        super().__init__(layout)
        self._names = chosen_names(layout, _USUAL, ())

    def prepare(self, found: Found) -> Marked:
        passage = found.passage
        markup = [Markup(0, TEXT, passage.text)] if passage.markup is None else passage.markup
        text = self.marked(markup, found)
        if passage.line is not None:
            text = f'\n<record line="{passage.line}">{text}</record>'
        if passage.markup is None:
            return text, [0]
        steps = {OPEN: 1, CLOSE: -1, TEXT: 0}
        return text, [steps[kind] for _, kind, piece in markup if kind in steps and piece.strip()]

    def marked(self, markup: Sequence[Markup], found: Found) -> str:
        groups = list(found.groups)
        values = dict(zip(map(id, groups), named_cells(found.groups, self._names), strict=True))

        def tags(group: VerbGroup, part: str) -> tuple[str, str]:
            return _opening_tag(values[id(group)], group.start, part), "</vg>"

        return marked(markup, groups, found.passage.origin, tags, "vgp")

    def write(self, prepared: Marked, before: int) -> Iterator[str]:
        text, steps = prepared
        for step in steps:
            if not self._depth:
                self._roots += 1 if step else 2  # text outside all elements needs a root too
            self._depth += step
        yield text

    def head(self) -> str:
        root = f'<corpus version="{FORMAT_VERSION}" lang={quoted(self.layout.lang)}>\n'
        return '<?xml version="1.0" encoding="UTF-8"?>\n' + self._wrapping(root)

    def file_head(self, name: str) -> str:
        return self._wrapping(f"<document file={quoted(name)}>" if name else "<document>")

    def file_tail(self) -> str:
        return self._wrapping("</document>\n")

    def tail(self) -> Iterator[str]:
        yield self._wrapping("</corpus>\n")

    def for_screen(self, output: str | bytes) -> str:
        return CONTROL.sub(lambda control: f"&#{ord(control[0])};", to_text(output))

    def _wrapping(self, markup: str) -> str:
        """A single XML document keeps its own root."""
        return "" if self.layout.is_one_file and self._roots == 1 else markup


def _opening_tag(values: dict[str, Any], start: int, part: str) -> str:
    pairs = [("fmverb" if name == "lemma" else name, value) for name, value in values.items()]
    if part:
        place = list(values).index("chain") + 1 if "chain" in values else len(pairs)
        pairs[place:place] = ("n", start), ("part", part)
    written = ((name, "true" if value is True else str(value)) for name, value in pairs)
    return f"<vg{''.join(f' {name}={quoted(text)}' for name, text in written)}>"
