"""Paradigms and spelling rules: from a lemma and its inflection class to its forms."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from vaux.errors import Place, SourceError, suggestion
from vaux.lexicon.rewriting import rewrite_rule
from vaux.lexicon.sections import Entry, Sections
from vaux.lexicon.tags import Reading, Tag, Tagset

_TEMPLATE = re.compile(r"([^{}]*)\{([1-9])\}([^{}]*)")


class Cell(NamedTuple):
    """A form is `before`, then one of the entry's stems, then `after`."""

    before: str
    stem: int
    after: str
    tags: tuple[Tag, ...]


class Paradigm(NamedTuple):
    ending: str
    cells: tuple[Cell, ...]


class Morphology:
    def __init__(self, sections: Sections, tagset: Tagset) -> None:
        self._tagset = tagset
        self._written = sections.named("paradigm")
        self._spelling = [rewrite_rule(entry) for entry in sections.get("spelling")]
        self._paradigms: dict[str, Paradigm] = {}
        for name in self._written:
            self.paradigm(name, sections.headings["paradigm", name])

    def paradigm(self, name: str, place: Place, callers: tuple[str, ...] = ()) -> Paradigm:
        if name not in self._written:
            raise SourceError(f"unknown paradigm {name}{suggestion(name, self._written)}", place)
        if name in callers:
            raise SourceError(f"the paradigm {name} includes itself", place)
        if name not in self._paradigms:
            self._paradigms[name] = self._read_paradigm(name, callers)
        return self._paradigms[name]

    def inflect(self, paradigm: Paradigm, entries: list[Entry]) -> Iterator[tuple[str, Reading]]:
        """Every form of the entries, which are lines of `lemma stem2 stem3 +trait`."""
        joined, readings = [], []
        for entry in entries:
            lemma, stems, traits = self._read_word(paradigm, entry)
            for before, stem, after, tags in paradigm.cells:
                cell = [Reading(lemma, tag.with_traits(traits) if traits else tag) for tag in tags]
                for variant in stems[stem]:
                    joined.append(before + variant + after)
                    readings.append(cell)
        for form, cell in zip(self.spell(joined), readings, strict=True):
            for reading in cell:
                yield form, reading

    def spell(self, forms: list[str]) -> list[str]:
        """Apply the spelling rules in order, to all the forms at once, and close up the joints."""
        lines = "\n".join(forms)
        for pattern, replacement in self._spelling:
            rewritten = pattern.sub(replacement, lines)
            if rewritten.count("\n") != len(forms) - 1:  # the rule matched across two forms
                rewritten = "\n".join(pattern.sub(replacement, form) for form in lines.split("\n"))
            lines = rewritten
        return lines.replace("+", "").split("\n") if forms else []

    def _read_paradigm(self, name: str, callers: tuple[str, ...]) -> Paradigm:
        ending, cells = "", []
        for entry in self._written[name]:
            (first, place), *rest = entry.fields()
            if not rest:
                raise SourceError("expected a form and its tags, as in: +s V:P3s", place)
            if first == "ending":
                ending = rest[0][0]
            elif first == "include":
                cells += self._included(rest, (*callers, name))
            else:
                tags = tuple(self._tagset.tag(*field) for field in rest)
                cells.append(Cell(*_template(first, place), tags))
        return Paradigm(ending, tuple(cells))

    def _included(self, fields: list[tuple[str, Place]], callers: tuple[str, ...]) -> list[Cell]:
        """`include NAME {2}+iss` takes that paradigm's cells, with this in place of its stem."""
        cells = self.paradigm(*fields[0], callers).cells
        if len(fields) == 1:
            return list(cells)
        before, stem, after = _template(*fields[1])
        return [
            Cell(cell.before + before, stem, after + cell.after, cell.tags)
            if not cell.stem
            else cell
            for cell in cells
        ]

    def _read_word(
        self, paradigm: Paradigm, entry: Entry
    ) -> tuple[str, list[list[str]], tuple[str, ...]]:
        lemma, *rest = entry.text.lower().split()
        if not lemma.endswith(paradigm.ending):
            raise SourceError(f"expected a lemma that ends in -{paradigm.ending}", entry.place)
        stems = [[lemma.removesuffix(paradigm.ending)]]
        traits = tuple(field[1:] for field in rest if field[0] == "+")
        stems += [[] if field == "-" else field.split("/") for field in rest if field[0] != "+"]
        needed = max((cell.stem for cell in paradigm.cells), default=0)
        if len(stems) - 1 != needed:
            message = f"expected a lemma and {needed} more stems, found {len(stems) - 1}"
            raise SourceError(message, entry.place)
        for trait in traits:
            self._tagset.pattern(f"+{trait}", entry.place)
        return lemma, stems, traits


def _template(text: str, place: Place) -> tuple[str, int, str]:
    match = _TEMPLATE.fullmatch(text if "{" in text or text[0] != "+" else "{1}" + text)
    if not match:
        raise SourceError(f"expected a form such as +ed or {{2}}+ing, found {text!r}", place)
    return match[1], int(match[2]) - 1, match[3]
