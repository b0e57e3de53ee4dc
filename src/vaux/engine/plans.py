"""What a path's roles and outputs say, by token offsets, so that it serves for any words."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from vaux.engine.points import Step
from vaux.engine.program import CALL, GAP, OUTPUT, TOKEN, Program
from vaux.features import OF_VERB, Value

Use = tuple[int, int]  # a token's offset in the match, and the bit of the test that took it


@dataclass
class Link:
    """One verb of a chain."""

    uses: dict[str, list[Use]] = field(default_factory=dict)  # by role
    features: dict[str, Value] = field(default_factory=dict)
    chunk: list[int] = field(default_factory=list)  # the offsets of its words, but complements

    def having(self, role: str) -> list[Use]:
        return self.uses.get(role, [])


class Plan:
    def __init__(self, program: Program, entry: int, steps: list[Step]) -> None:
        self.steps = steps
        self.length = 0
        self.own: list[int] = []
        self.inserts: list[int] = []
        self.gaps: list[int] = []
        self.texts: list[tuple[int, str]] = []  # free outputs, each before the token at an offset
        self.features: dict[str, Value] = {}
        self.inherits = False
        self._links: dict[int, Link] = {}
        self._current = 1
        self._program, self._entry = program, entry
        for kind, value, roles, _ in steps:
            if kind == TOKEN:
                self._take(roles, 1 << value)
            elif kind == OUTPUT and roles != GAP:
                self._emit(program.outputs[value][0])
        self.chain = self._chain()
        # The tokens whose readings add to the features, with the verb that each belongs to.
        self.inflected = [(link, use) for link in self.chain for use in link.having("inflection")]
        self.modal = next((use for link in self.chain for use in link.having("modal")), None)
        self.taken = sorted(set(range(self.length)) - set(self.gaps))
        # The head, then those tokens. By their readings the builder keeps what it has worked out.
        self.read = [link.uses["verb"][0] for link in self.chain[-1:]]
        if [use for _, use in self.inflected] != self.read:
            self.read += [use for _, use in self.inflected]
        self.outlines: dict[Any, Any] = {}
        self.shapes: dict[Any, Any] = {}

    @cached_property
    def graphs(self) -> tuple[str, ...]:
        called = (value for kind, value, roles, _ in self.steps if kind == CALL and roles != GAP)
        names = (self._program.units[unit][0] for unit in (self._entry, *called))
        return tuple(filter(None, dict.fromkeys(names)))

    def _chain(self) -> list[Link]:
        """Words whose number no verb has go to the nearest: /reflexive.9 is the last verb's."""
        verbs = {n: link for n, link in sorted(self._links.items()) if link.having("verb")}
        for number in self._links.keys() - verbs.keys() if verbs else ():
            stray, link = self._links[number], verbs[min(verbs, key=lambda n: abs(n - number))]
            link.chunk = sorted(link.chunk + stray.chunk)
            for role, uses in stray.uses.items():
                link.uses[role] = sorted(link.having(role) + uses)
        return list(verbs.values())

    def _link(self, number: int) -> Link:
        if number not in self._links:
            self._links[number] = Link()
        return self._links[number]

    def _take(self, joined: str, test: int) -> None:
        offset = self.length
        self.length += 1
        if joined == GAP:
            self.gaps.append(offset)
        elif joined == "insert":
            self.inserts.append(offset)
        elif joined != "context":
            roles = joined.split("/")
            self.own.append(offset)
            if "verb" in roles and self._link(self._current).having("verb"):
                self._current += 1
            numbers = [int(role[-1]) for role in roles if "." in role]
            link = self._link(numbers[0] if numbers else self._current)
            if "complement" not in roles:
                link.chunk.append(offset)
            if "verb" in roles and numbers:
                self._current = numbers[0]
            for role in roles:
                link.uses.setdefault(role.partition(".")[0], []).append((offset, test))

    def _emit(self, items: list[tuple[str, Any]]) -> None:
        for name, value in items:
            if name == "next":
                self._current += 1
            elif name == "inherit":
                self.inherits = True
            elif name == "text":
                self.texts.append((self.length, value))
            elif name in OF_VERB:
                self._link(self._current).features[name] = value
            else:
                self.features[name] = value
