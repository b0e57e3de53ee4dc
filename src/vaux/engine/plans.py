"""What a path's roles and outputs say, by token offsets, so that it serves for any words."""

from __future__ import annotations

import bisect
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from vaux.engine.points import Move, Passed, unrolled
from vaux.engine.program import CALL, CLOSE, GAP, MARKS, OPEN, OUTPUT, Program, parsed_roles
from vaux.record.kinds import Value


class Use(NamedTuple):
    """One of a group's own words."""

    offset: int  # in the match
    test: int  # that took it
    roles: frozenset[str]


@dataclass
class Link:
    """One verb of a chain."""

    uses: list[Use] = field(default_factory=list)  # in the text's order
    features: dict[str, Value] = field(default_factory=dict)  # said while it was being built

    def having(self, *roles: str) -> list[Use]:
        return [use for use in self.uses if not use.roles.isdisjoint(roles)]

    @cached_property
    def verb(self) -> Use:
        return self.having("verb")[0]


class Plan:
    def __init__(self, program: Program, entry: int, path: tuple[Move, ...]) -> None:
        self._program, self._entry, self.path = program, entry, path
        self.length = len(path) - 1
        self.features: dict[str, Value] = {}  # all that were said, for whichever verb
        self.inherits: Value = False  # True from a group, or "verb" from one of its verbs
        self.outputs: list[tuple[int, int]] = []  # as a `Path` has them
        self._links: dict[int, Link] = {}  # by number
        self._current = 1
        self._opened: list[int] = []  # the offsets of the captures that are not closed yet
        self._closed: list[tuple[str, int, int, int]] = []  # with the numbers of their verbs
        for offset, move in enumerate(path):
            for kind, value, roles, _ in unrolled(program, move):
                if kind == OUTPUT:
                    self.outputs.append((offset, ~value if roles == GAP else value))
                    self._capture(offset, program.outputs[value][0])
                    self._hear([] if roles == GAP else program.outputs[value][0])
            if move.target and move.roles not in (GAP, "insert", "context"):
                self._take(offset, move)
        roles_at = list(enumerate(move.roles for move in path[:-1]))
        self.gaps = [offset for offset, roles in roles_at if roles == GAP]
        self.taken = [offset for offset, roles in roles_at if roles != GAP]
        self.inserts = [offset for offset, roles in roles_at if roles == "insert"]
        self._numbers = [n for n, link in sorted(self._links.items()) if link.having("verb")]
        self.chain = self._chain()
        self.members = sorted(use.offset for link in self.chain for use in link.uses)
        # Each with its name, its first offset and its end, and its verb's place in the chain.
        self.captures = [(*part[:3], self._nearest(part[3])) for part in self._closed if self.chain]

    @property
    def steps(self) -> list[Passed]:
        return [step for move in self.path for step in unrolled(self._program, move)]

    @property
    def marks(self) -> list[tuple[int, Any]]:
        """What it captures and writes, each with the offset of the next token."""
        said = ((at, self._program.outputs[max(n, ~n)][0]) for at, n in self.outputs)
        return [(at, item) for at, items in said for item in items if item[0] in MARKS]

    @cached_property
    def graphs(self) -> tuple[str, ...]:
        called = (value for kind, value, roles, _ in self.steps if kind == CALL and roles != GAP)
        names = (self._program.units[unit][0] for unit in (self._entry, *called))
        return tuple(filter(None, dict.fromkeys(names)))

    def _link(self, number: int) -> Link:
        return self._links.setdefault(number, Link())

    def _hear(self, items: list[tuple[str, Any]]) -> None:
        for name, value in items:
            if name == "next":
                self._current += 1
            elif name == "inherit":
                self.inherits = value
            elif name not in MARKS:
                self.features[name] = self._link(self._current).features[name] = value

    def _capture(self, offset: int, items: list[tuple[str, Any]]) -> None:
        for kind, name in items:
            if kind == OPEN:
                self._opened.append(offset)
            elif kind == CLOSE and (first := self._opened.pop()) < offset:
                self._closed.append((name, first, offset, self._current))

    def _take(self, offset: int, move: Move) -> None:
        """Gives a token to its verb. A /verb without a number makes its own the current one."""
        roles, number = parsed_roles(move.roles)
        if number is None:
            self._current += "verb" in roles and bool(self._link(self._current).having("verb"))
        elif "verb" in move.roles.split("/"):
            self._current = number
        self._link(number or self._current).uses.append(Use(offset, move.test, roles))

    def _chain(self) -> list[Link]:
        """Words whose number no verb has go to the nearest: /reflexive.9 is the last verb's."""
        chain = [self._links[number] for number in self._numbers]
        for number, link in self._links.items() if chain else ():
            if not link.having("verb"):
                nearest = chain[self._nearest(number)]
                nearest.uses = sorted(nearest.uses + link.uses)
        return chain

    def _nearest(self, number: int) -> int:
        """The place in the chain of the verb whose number is nearest; of two, the earlier."""
        after = bisect.bisect_left(self._numbers, number)
        places = range(max(0, after - 1), min(after + 1, len(self._numbers)))
        return min(places, key=lambda place: abs(self._numbers[place] - number))
