"""Masks such as `<be+aux:P:I best>` and `<@VAsp[to V]:K>`, read into tests."""

from __future__ import annotations

import re
from typing import NamedTuple

from vaux.engine.program import PROPERTIES, RANKS
from vaux.errors import Place, SourceError, suggestion
from vaux.grammar.conditions import Condition, Proviso
from vaux.lexicon.lists import ListEntry, list_entry
from vaux.lexicon.sections import Sections
from vaux.lexicon.tags import Tagset
from vaux.text.tokenizer import normalize

_LIST = r"@(\w+)(?:\[([^\[\]]*)\])?"
_MASK = re.compile(
    rf"""\s*(?P<negated>!)?
    (?: (?P<list>{_LIST})\.?
      | "(?P<forms>[^"]+)"\.?
      | (?P<lemmas>[^\sA-Z.+:@"!-][^\s.+:@"]*?)(?:\.|(?=[+:\s]|-@|$)) )?
    (?P<tag>.*?)(?:\s+(?P<rank>\w+))?\s*""",
    re.VERBOSE,
)


class Lists:
    def __init__(self, sections: Sections) -> None:
        self._sections = sections
        self.uses: set[str] = set()  # what the expression that is being expanded depends on
        self._entries: dict[str, list[ListEntry]] = {}

    def select(self, reference: str, place: Place) -> list[ListEntry]:
        """The entries of `@Name`, or of `@Name[government]`."""
        match = re.fullmatch(_LIST, reference)
        name, government = match.groups() if match else (reference, None)
        name = self._sections.list_name(name, place)
        if ("list", name) not in self._sections.parts:
            hint = suggestion(name, self._sections.names("list"))
            raise SourceError(f"unknown list {name}{hint}", place)
        self.uses.add(f"list {name}")
        if name not in self._entries:
            self._entries[name] = list(map(list_entry, self._sections.get("list", name)))
        if government is None:
            return self._entries[name]
        wanted = " ".join(government.split())
        return [entry for entry in self._entries[name] if wanted in entry.governments]


class Mask(NamedTuple):
    """A test, and the list whose entries' first words it applies to, if it names one."""

    test: Condition
    entries: list[ListEntry] | None


def parse_mask(text: str, place: Place, tagset: Tagset, lists: Lists) -> Mask:
    match = _MASK.fullmatch(text)
    if not match or not text.strip("! "):
        raise SourceError("expected a mask such as <V:K>, <eat> or <@VAsp>", place)
    rank = match["rank"] or "plausible"
    if rank not in RANKS:
        message = f"unknown rank {rank}{suggestion(rank, RANKS)}"
        raise SourceError(message, place.shifted(1 + match.start("rank")))
    test = Condition(negated=bool(match["negated"]), rank=RANKS[rank])
    if match["forms"]:
        test = test._replace(forms=_words(match["forms"]))
    if match["lemmas"]:
        test = test._replace(lemmas=_words(match["lemmas"]))
    tag, tag_place = match["tag"], place.shifted(1 + match.start("tag"))
    for reference in re.finditer(rf"([-+])({_LIST})", tag):
        heads = {entry.head for entry in lists.select(reference[2], place) if not entry.rest.text}
        if reference[1] == "-":
            test = test._replace(excluded=tuple(sorted(heads.union(test.excluded))))
        else:
            heads = heads if test.lemmas is None else heads.intersection(test.lemmas)
            test = test._replace(lemmas=tuple(sorted(heads)))
    tag = re.sub(rf"[-+]{_LIST}", "", tag)
    names_words = match["list"] or test.forms or test.lemmas is not None or test.excluded
    if tag == "GROUP" and names_words:  # the engines pass a test of GROUP for any word of a match
        if test.negated:
            message = "this mask cannot be negated; write a choice of <!GROUP> and the other words"
            raise SourceError(message, place)
        test = test._replace(provisos=(Proviso((Condition(property=tag),), False),))
    elif tag in PROPERTIES:
        test = test._replace(property=tag)
    elif tag != "TOKEN":
        test = test._replace(tag=tagset.pattern(tag, tag_place))
    if not match["list"]:
        return Mask(test, None)
    entries = lists.select(match["list"], place)
    if test.lemmas is not None:
        allowed = set(test.lemmas)
        entries = [entry for entry in entries if entry.head in allowed]
    if test.negated:
        heads = {entry.head for entry in entries if not entry.rest.text}
        return Mask(test._replace(lemmas=tuple(sorted(heads))), None)
    return Mask(test, entries)


def _words(alternatives: str) -> tuple[str, ...]:
    return tuple(sorted({normalize(word) for word in alternatives.split("|")}))
