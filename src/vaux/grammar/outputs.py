"""Roles such as `/auxiliary` and outputs such as `{past perfect}`."""

from __future__ import annotations

import re
from typing import NamedTuple

from vaux.engine.program import AFTER, LEMMA, PRIORITY, QUOTE, TEXT, WEAK_ROLES
from vaux.errors import Place, SourceError, suggestion
from vaux.record.features import parse_feature
from vaux.record.fields import ARGUMENTS
from vaux.record.kinds import Value
from vaux.record.record import PLAIN_RECORD, Record

# These describe one word, and do not pass to the further words of a list's entry.
HEAD_ROLES = ("verb", "auxiliary", "modal", "inflection")
ROLES = (
    *HEAD_ROLES,
    "negation",
    "reflexive",
    "particle",
    "complement",
    *WEAK_ROLES,
    "insert",
    "context",
    "gap",
)
_ALONE = ("insert", "context", "gap")
_QUOTE = re.compile(rf":(?P<name>\w+)(?:(?P<lemma>\.lemma)|\.(?:{'|'.join(ARGUMENTS)}))?")


class Output(NamedTuple):
    items: tuple[tuple[str, Value], ...]
    cost: int
    priority: int = 0

    @property
    def weight(self) -> int:
        """Of two equally long paths, the one whose weights add up to less wins."""
        return self.cost - PRIORITY * self.priority


def check_roles(roles: tuple[str, ...], place: Place) -> str:
    for role in roles:
        name, _, number = role.partition(".")
        if name not in ROLES:
            raise SourceError(f"unknown role {name}{suggestion(name, ROLES)}", place)
        if name in _ALONE and (number or len(roles) > 1):
            raise SourceError(f"/{name} takes no number and no other role", place)
        if number == "0":
            raise SourceError("the verbs of a chain are numbered from 1", place)
    return "/".join(roles)


def parse_output(text: str, place: Place, record: Record = PLAIN_RECORD) -> Output:
    items: list[tuple[str, Value]] = []
    cost = priority = 0
    for match in re.finditer(r'"((?:[^"\\]|\\.)*)"|[^\s,"]+|"', text):
        item, at = match[0], place.shifted(1 + match.start())
        if match[1] is not None:
            items.append((TEXT, re.sub(r"\\(.)", r"\1", match[1])))
        elif item[0] == ":":
            if not (quote := _QUOTE.fullmatch(item)):
                raise SourceError("expected a capture, as in :who, :who.lemma or :verb.subject", at)
            items.append((LEMMA, quote["name"]) if quote["lemma"] else (QUOTE, item[1:]))
        elif item.partition("=")[0] in record.fields or record.having(item):
            items.append(parse_feature(item, at, record))
        elif item.startswith("priority"):
            if not re.fullmatch("priority=[0-9]{1,6}", item):
                raise SourceError("expected priority= and a number, as in priority=1", at)
            priority += int(item.partition("=")[2])
        elif item in ("next", "inherit", AFTER):
            items.append((item, True))
        elif item == "inherit=verb":
            items.append(("inherit", "verb"))
        elif item.startswith("cost"):
            if not re.fullmatch("cost=[0-9]", item):
                raise SourceError("expected cost= and one digit", at)
            cost += int(item[-1])
        else:
            items.append(parse_feature(item, at, record))
    if not text.strip():
        raise SourceError("expected a feature, as in {perfect} or {tense=past}", place)
    if (AFTER, True) in items and not any(kind in (TEXT, QUOTE, LEMMA) for kind, _ in items):
        raise SourceError('expected something to write, as in {after "]"}', place)
    return Output(tuple(sorted(items, key=lambda item: item[0] == AFTER)), cost, priority)
