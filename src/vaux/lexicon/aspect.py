"""Aspectual classes, and the schemes by which their tags are rewritten (Bontcheva, section 5)."""

from __future__ import annotations

import re
from collections.abc import Mapping

from vaux.errors import SourceError, WrongValueError, suggestion
from vaux.lexicon.lists import list_entry
from vaux.lexicon.sections import Sections

PLAIN, VALENCY = "class", "valency"


def class_members(sections: Sections) -> dict[str, str]:
    """For each lemma, its classes in the order of [aspect], separated by spaces."""
    lists = sections.named("list")
    members: dict[str, dict[str, None]] = {}
    for entry in sections.get("aspect"):
        name, tag = entry.sides("->", "Manner -> manner")
        if name.text not in lists:
            raise SourceError(f"unknown list {name.text}{suggestion(name.text, lists)}", name.place)
        for row in lists[name.text]:
            members.setdefault(list_entry(row).head, {})[tag.text] = None
    return {lemma: " ".join(classes) for lemma, classes in members.items()}


class Aspect:
    def __init__(self, sections: Sections, members: Mapping[str, str]) -> None:
        self._members = members
        rows = [entry.sides("->", "Manner -> manner") for entry in sections.get("aspect")]
        self.lists = [name.text for name, _ in rows]
        self.names = list(dict.fromkeys(tag.text for _, tag in rows))
        self.schemes = {PLAIN: {name: f"<{name}>" for name in self.names}}
        for scheme, entries in sections.named("tags").items():
            self.schemes[scheme] = dict(self.schemes[PLAIN])
            for entry in entries:
                name, text = entry.sides("->", "manner -> <+SV><+SVO>")
                if name.text not in self.names:
                    message = f"unknown class {name.text}{suggestion(name.text, self.names)}"
                    raise SourceError(message, name.place)
                self.schemes[scheme][name.text] = text.text
        patterns = self.schemes.get(VALENCY, {})
        self._valency = {
            name: tuple(re.findall(r"<\+([^>]+)>", patterns[name])) for name in patterns
        }

    def classes(self, lemma: str) -> list[str]:
        return self._members.get(lemma, "").split()

    def valency(self, name: str | None) -> tuple[str, ...] | None:
        return self._valency.get(name or "") or None

    def scheme(self, name: str) -> dict[str, str]:
        if not isinstance(name, str) or name not in self.schemes:
            raise WrongValueError(
                f"unknown tags {name!r}; expected one of {', '.join(self.schemes)}"
            )
        return self.schemes[name]

    def members(self, name: str) -> set[str]:
        if name not in self.names:
            raise WrongValueError(f"unknown aspectual class {name!r}{suggestion(name, self.names)}")
        return {lemma for lemma in self._members if name in self.classes(lemma)}
