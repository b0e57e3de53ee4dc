"""The text with <vg> around each group and <vgp> around its words (Žáčková et al., section 6)."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from vaux.formats.writers.marking import marked, quoted
from vaux.formats.writers.writer import FORMAT_VERSION, OF_VERBS, Part, Writer, flat
from vaux.groups import VerbGroup
from vaux.passages.passage import TEXT, Markup, Passage


class XmlWriter(Writer):
    suffix = ".xml"
    whole_files_only = True

    def head(self) -> str:
        root = f'<corpus version="{FORMAT_VERSION}" lang={quoted(self.layout.lang)}>\n'
        return '<?xml version="1.0" encoding="UTF-8"?>\n' + self._wrapping(root)

    def file_head(self, name: str) -> str:
        return self._wrapping(f"<document file={quoted(name)}>" if name else "<document>")

    def part(self, passage: Passage, groups: Sequence[VerbGroup]) -> Part:
        markup = [Markup(0, TEXT, passage.text)] if passage.markup is None else passage.markup
        text = marked(markup, groups, passage.origin, _tags, "vgp")
        is_record = passage.line is not None
        return Part(f'\n<record line="{passage.line}">{text}</record>' if is_record else text)

    def file_tail(self) -> str:
        return self._wrapping("</document>") + "\n"

    def tail(self) -> Iterator[str]:
        yield self._wrapping("</corpus>\n")

    def _wrapping(self, markup: str) -> str:
        """A single XML document keeps its own root."""
        return "" if self.layout.is_one_xml_file else markup


def _tags(group: VerbGroup, part: str) -> tuple[str, str]:
    values = flat(group)
    values = {"tag": values.pop("tag"), "fmverb": values.pop("lemma"), **values}
    if part:
        values |= {"n": str(group.start), "part": part}
    values |= {name: values.pop(name) for name in OF_VERBS}  # they come last
    attributes = (
        f" {name}={quoted(value if isinstance(value, str) else 'true')}"
        for name, value in values.items()
        if value
    )
    return f"<vg{''.join(attributes)}>", "</vg>"
