"""What a path's roles and outputs say, by token offsets, so that it serves for any words."""

from __future__ import annotations

from functools import cache, cached_property
from typing import Any, NamedTuple

from vaux.engine.points import Move, Step, unrolled
from vaux.engine.program import CALL, CLOSE, GAP, MARKS, OPEN, OUTPUT, TEXT, Program
from vaux.features import OF_VERB, Value

SHORT = 12  # no cache keeps a longer match: it would seldom recur, and may be of any size

Use = tuple[int, int]  # a token's offset in the match, and the bit of the test that took it
Items = tuple[tuple[str, Value], ...]


class Link:
    """One verb of a chain."""

    __slots__ = ("chunk", "features", "uses")

    def __init__(self) -> None:
        self.uses: dict[str, tuple[Use, ...]] = {}  # by role
        self.features: dict[str, Value] = {}
        self.chunk: tuple[int, ...] = ()  # the offsets of its words, but complements

    def having(self, role: str) -> tuple[Use, ...]:
        return self.uses.get(role, ())


class Frame(NamedTuple):
    """All that a plan says of a group's features. Many plans have the same."""

    features: Items
    verbs: tuple[Items, ...]
    inflected: tuple[int, ...]  # for each token whose reading adds to them, which verb it is of


class Plan:
    def __init__(self, program: Program, entry: int, path: tuple[Move, ...]) -> None:
        self._program, self._entry, self._path = program, entry, path
        self.length = len(path) - 1
        self.is_short = len(path) <= SHORT
        self.features: dict[str, Value] = {}
        self.inherits: Value = False  # True from a group, or "verb" from one of its verbs
        self.marks: list[tuple[int, str, Any]] = []  # for patterns, each before a token
        own, inserts, gaps = [], [], []
        links: dict[int, Link] = {}
        current = 1
        for offset, move in enumerate(path):
            for name, value in _outputs(program, move):
                if name == "next":
                    current += 1
                elif name == "inherit":
                    self.inherits = value
                elif name in MARKS:
                    self.marks.append((offset, name, value))
                elif name in OF_VERB:
                    links.setdefault(current, Link()).features[name] = value
                else:
                    self.features[name] = value
            if move.roles == GAP:
                gaps.append(offset)
            elif move.roles == "insert":
                inserts.append(offset)
            elif move.roles != "context" and move.target:
                own.append(offset)
                current = _take(links, current, move.roles, (offset, move.bit))
        self.own, self.inserts, self.gaps = tuple(own), tuple(inserts), tuple(gaps)
        self.chain = _chain(links)
        self.outlines: dict[Any, Any] = {}  # what the builder has worked out, by the symbols read
        self.shapes: dict[Any, Any] = {}  # and by the tags that inflect
        self.head = self.chain[-1].uses["verb"][0] if self.chain else (0, 0)
        self.inflected = self.having("inflection")
        # Unless it is the head alone, the offsets whose readings give the lemma and the features.
        is_head_alone = self.inflected in ((), (self.head,))
        self.read = () if is_head_alone else tuple([use[0] for use in (self.head, *self.inflected)])

    @property
    def texts(self) -> list[tuple[int, str]]:
        """The free outputs."""
        return [(offset, value) for offset, kind, value in self.marks if kind == TEXT]

    @property
    def bits(self) -> list[int]:
        """Of the test that took each token."""
        return [move.bit for move in self._path[:-1]]

    @cached_property
    def taken(self) -> tuple[int, ...]:
        return tuple([at for at, move in enumerate(self._path[:-1]) if move.roles != GAP])

    @cached_property
    def token_numbers(self) -> dict[int, int]:
        return {offset: number for number, offset in enumerate(self.own)}

    @cached_property
    def steps(self) -> list[Step]:
        return [step for move in self._path for step in unrolled(self._program, move)]

    @cached_property
    def graphs(self) -> tuple[str, ...]:
        steps = (step for move in self._path for step in unrolled(self._program, move))
        called = (value for kind, value, roles, _ in steps if kind == CALL and roles != GAP)
        names = (self._program.units[unit][0] for unit in (self._entry, *called))
        return tuple(filter(None, dict.fromkeys(names)))

    def having(self, role: str) -> tuple[Use, ...]:
        return tuple([use for link in self.chain for use in link.uses.get(role, ())])

    def frame(self) -> Frame:
        verbs, inflected = [], []
        for number, link in enumerate(self.chain):
            marked = [(name, True) for role, name in _MARKING_ROLES if role in link.uses]
            verbs.append((*marked, *link.features.items()))
            inflected += [number] * len(link.having("inflection"))
        return Frame(tuple(self.features.items()), tuple(verbs), tuple(inflected))


_MARKING_ROLES = (("negation", "negated"), ("reflexive", "reflexive"))


def _outputs(program: Program, move: Move) -> list[tuple[str, Any]]:
    if move.outputs is None:
        move.outputs = []
        for kind, value, roles, _ in unrolled(program, move):
            for item in program.outputs[value][0] if kind == OUTPUT else ():
                if roles != GAP or item[0] in (OPEN, CLOSE):
                    move.outputs.append(item)
    return move.outputs


@cache
def _parsed(joined: str) -> tuple[list[str], int | None]:
    """The names in `verb/inflection` or `auxiliary.1`, and the number of their verb."""
    roles = [role.partition(".") for role in joined.split("/")]
    return [name for name, _, _ in roles], next((int(n) for _, _, n in roles if n), None)


def _take(links: dict[int, Link], current: int, joined: str, use: Use) -> int:
    """Give a token to its verb. Returns the number of the verb that is current after it."""
    roles, number = _parsed(joined)
    if number is None:
        if "verb" in roles and current in links and "verb" in links[current].uses:
            current += 1
        number = current
    elif "verb" in joined.split("/"):
        current = number
    link = links.get(number) or links.setdefault(number, Link())
    if "complement" not in roles:
        link.chunk += use[:1]
    for role in roles:
        link.uses[role] = (*link.uses.get(role, ()), use)
    return current


def _chain(links: dict[int, Link]) -> list[Link]:
    """Words whose number no verb has go to the nearest: /reflexive.9 is the last verb's."""
    verbs = {number: links[number] for number in sorted(links) if "verb" in links[number].uses}
    for number in links.keys() - verbs.keys() if 0 < len(verbs) < len(links) else ():
        stray, link = links[number], verbs[min(verbs, key=lambda n: abs(n - number))]
        link.chunk = tuple(sorted(link.chunk + stray.chunk))
        for role, uses in stray.uses.items():
            link.uses[role] = tuple(sorted(link.having(role) + uses))
    return list(verbs.values())
