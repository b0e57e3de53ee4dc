"""From matches to verb groups."""

from __future__ import annotations

from collections import deque
from dataclasses import dataclass
from operator import attrgetter
from typing import NamedTuple

from vaux.engine.matcher import Match
from vaux.engine.plans import Link, Plan, Use
from vaux.engine.shapes import Shape, inherited, shape_of
from vaux.engine.symbols import AFTER_BOUNDARIES, TAKEN, Alphabet
from vaux.groups import Details, Token, Verb, VerbGroup
from vaux.lexicon.lexicon import Lexicon
from vaux.lexicon.tags import Reading
from vaux.tagging.words import Word

# How far back a conjunct looks for the verb that it is joined to.
CONJUNCT_GROUPS = 3
CONJUNCT_TOKENS = 60

_START = attrgetter("_start")
_ANCHORING_ROLES = ("verb", "auxiliary", "negation", "reflexive")


@dataclass
class Lattice:
    """A text's tokens with their ranked readings, as parallel lists."""

    text: str
    starts: list[int]
    ends: list[int]
    numbers: list[int]
    symbols: list[int]
    words: list[Word]  # by number
    alphabet: Alphabet
    lexicon: Lexicon

    def word(self, position: int) -> Word:
        return self.words[self.numbers[position]]

    def reading(self, start: int, use: Use) -> Reading:
        position = start + use[0]
        readings = self.words[self.numbers[position]].readings
        return readings[self.alphabet.reading(self.symbols[position] & ~TAKEN, use[1]).place]


class _Outline(NamedTuple):
    """What the symbols of a match settle."""

    first: int
    last: int
    head: int
    reading: int  # of the head
    shape: Shape | None  # None where the words matter too


def build_groups(lattice: Lattice, matches: list[Match], origin: int = 0) -> list[VerbGroup]:
    """The groups of one text, which starts at the character `origin` of the lattice's text."""
    groups = []
    earlier: deque[tuple[int, Plan, Shape]] = deque(maxlen=CONJUNCT_GROUPS)
    starts, ends, numbers, words = lattice.starts, lattice.ends, lattice.numbers, lattice.words
    for start, found in matches:
        plan = found.plan
        if not plan.chain:
            continue
        if found.outline is None:
            found.outline = _outline(lattice, start, plan)
        first, last, head, reading, shape = found.outline
        if shape is None:
            shape = _shape(lattice, start, plan)
            if plan.inherits:
                shape = _as_conjunct(lattice, start, plan, shape, earlier)
        earlier.append((start, plan, shape))
        groups.append(
            VerbGroup(
                starts[start + first] - origin,
                ends[start + last] - origin,
                words[numbers[start + head]].readings[reading].lemma,
                shape.features,
                (_details, lattice, start, plan, shape, origin),
            )
        )
    groups.sort(key=_START)  # a match may start before its group does
    return groups


def _outline(lattice: Lattice, start: int, plan: Plan) -> _Outline:
    head, test = plan.chain[-1].uses["verb"][0]
    reading = lattice.alphabet.reading(lattice.symbols[start + head] & ~TAKEN, test).place
    shape = None if plan.modal or plan.inherits else _shape(lattice, start, plan)
    return _Outline(plan.own[0], plan.own[-1], head, reading, shape)


def _shape(lattice: Lattice, start: int, plan: Plan) -> Shape:
    tags = [lattice.reading(start, use).tag for _, use in plan.inflected]
    modal = lattice.reading(start, plan.modal).lemma if plan.modal else None
    shape: Shape | None = plan.shapes.get((modal, *tags))
    if shape is None:
        shape = plan.shapes[(modal, *tags)] = shape_of(plan, tags, modal, lattice.lexicon.tagset)
    return shape


def _as_conjunct(
    lattice: Lattice, start: int, plan: Plan, shape: Shape, earlier: deque[tuple[int, Plan, Shape]]
) -> Shape:
    """The partner is the nearest word of an earlier group in the same form as our first verb."""

    def form(at: int, link: Link) -> list[str]:
        uses = sorted(link.having("auxiliary") + link.having("verb"))
        return [lattice.reading(at, use).tag.codes[:1] for use in uses]

    wanted = form(start, plan.chain[0])[0]
    for at, other, other_shape in reversed(earlier):
        if start - at > CONJUNCT_TOKENS or min(lattice.symbols[at:start]) < AFTER_BOUNDARIES:
            break
        for index in reversed(range(len(other.chain))):
            forms = form(at, other.chain[index])
            if wanted in forms:
                if forms[-1] != wanted:  # "will be caught and go to jail" is not passive twice
                    verbs = list(other_shape.verbs)
                    verbs[index] = verbs[index]._replace(voice="active")
                    other_shape = other_shape._replace(verbs=tuple(verbs))
                return inherited(shape, other_shape, index, plan)
    return shape


def _details(lattice: Lattice, start: int, plan: Plan, shape: Shape, origin: int) -> Details:
    text, starts, ends, lexicon = lattice.text, lattice.starts, lattice.ends, lattice.lexicon

    def token(offset: int) -> Token:
        first, last = starts[start + offset], ends[start + offset]
        return Token(text[first:last], first - origin, last - origin)

    def forms(role: str) -> str:
        return " ".join([lattice.word(start + offset).form for offset, _ in last.having(role)])

    own = {offset: token(offset) for offset in plan.own}
    verbs = []
    for link, features in zip(plan.chain, shape.verbs, strict=True):
        use = link.uses["verb"][0]
        reading = lattice.reading(start, use)
        auxiliaries = tuple([own[offset] for offset, _ in link.having("auxiliary")])
        verbs.append(Verb(own[use[0]], reading.lemma, auxiliaries, *features, None, None))
    last = plan.chain[-1]
    facts = {
        **shape.features._asdict(),
        "lemma": reading.lemma,
        "form": forms("verb"),
        "codes": reading.tag.codes,
        "traits": " ".join(reading.tag.traits),
        "particle": forms("particle"),
        "complement": forms("complement"),
        "clitic": forms("reflexive"),
    }
    inserts = (offset for offset in plan.inserts if lattice.word(start + offset).form[0].isalnum())
    return Details(
        text[starts[start + plan.own[0]] : ends[start + plan.own[-1]]],
        lexicon.names["predicate"].name(facts) or reading.lemma,
        lexicon.names["conjugation"].name(facts),
        lexicon.names["tag"].name(facts),
        _basis(lattice, start, plan),
        tuple(verbs),
        tuple(own.values()),
        tuple(map(token, inserts)),
        plan.graphs,
        (starts[start + plan.taken[0]] - origin, ends[start + plan.taken[-1]] - origin),
    )


def _basis(lattice: Lattice, start: int, plan: Plan) -> str:
    """Structural: one lemma fits each verb, and a word or a context proves that this is a group."""
    proved = plan.features.get("basis") == "structural"
    for link in plan.chain:
        offset, test = link.uses["verb"][0]
        word = lattice.word(start + offset)
        fitting = lattice.alphabet.fitting(lattice.symbols[start + offset], test)
        if not word.listed or len({word.readings[index].lemma for index in fitting}) > 1:
            return "heuristic"
        for offset, _ in (use for role in _ANCHORING_ROLES for use in link.having(role)):
            categories = {tag.category for _, tag in lattice.word(start + offset).readings}
            proved = proved or len(categories) == 1
    return str(plan.features.get("basis", "structural" if proved else "heuristic"))
