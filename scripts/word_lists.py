"""What the importers share: a language's written lexicon files, and the writing of generated/."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property
from pathlib import Path

from vaux.errors import Place
from vaux.lexicon.lexicon import read_tagset
from vaux.lexicon.morphology import Morphology
from vaux.lexicon.sections import Entry, read_sections
from vaux.sources import read_source

NOWHERE = Place("an imported word", 0)


class WrittenLexicon:
    def __init__(self, lang: str) -> None:
        self._folder = Path(__file__).parent.parent / "lexicons" / lang
        imported = set(self._folder.glob("generated/*")) - set(self._folder.glob("*/learned-*"))
        paths = sorted(set(self._folder.rglob("*.lexicon")) - imported)
        sections = read_sections(map(read_source, paths))
        self._morphology = Morphology(sections, read_tagset(sections))
        self.paradigms = {
            name: self._morphology.paradigm(name, NOWHERE) for name in sections.named("paradigm")
        }
        self.forms_listed = {entry.text.split()[0] for entry in sections.get("forms")}
        self.words = {
            name: {entry.text.split()[0] for entry in entries}
            for name, entries in sections.named("words").items()
        }
        self.lemmas = set().union(*self.words.values())
        self._sections = sections

    @cached_property
    def inflected(self) -> set[str]:
        """Every form of the written words."""
        sections = self._sections.named("words").items()
        return set().union(*(self.forms(name, e.text) for name, rows in sections for e in rows))

    def cells(self, paradigm: str, entry: str) -> set[tuple[str, str]]:
        """Each form of an entry, with its codes."""
        inflected = self._morphology.inflect(self.paradigms[paradigm], [Entry(entry, NOWHERE)])
        return {(form, reading.tag.codes) for form, reading in inflected}

    def forms(self, paradigm: str, entry: str) -> set[str]:
        return {form for form, _ in self.cells(paradigm, entry)}

    def write(self, name: str, header: str, entries: Iterable[tuple[str, str]]) -> None:
        """`entries` are pairs of a paradigm and a line under it."""
        found = defaultdict(set)
        for paradigm, entry in entries:
            if entry not in self.words.get(paradigm, ()):
                found[paradigm].add(entry)
        sections = (
            f"\n[words {paradigm}]\n" + "".join(f"{entry}\n" for entry in sorted(found[paradigm]))
            for paradigm in sorted(found, reverse=True)  # English: traveled, then travelled
        )
        path = self._folder / "generated" / f"{name}.lexicon"
        path.write_text(header + "".join(sections), "utf-8")
