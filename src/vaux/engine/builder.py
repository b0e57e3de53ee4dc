"""From matches to verb groups."""

from __future__ import annotations

from collections import deque
from operator import attrgetter
from typing import Any

from vaux.engine.details import details
from vaux.engine.lattice import Lattice
from vaux.engine.matcher import Match
from vaux.engine.plans import Link, Plan
from vaux.engine.shapes import Shape, inherited, shape_of
from vaux.engine.symbols import AFTER_BOUNDARIES, TAKEN
from vaux.groups import VerbGroup

# How far back a conjunct looks for the verb that it is joined to.
CONJUNCT_GROUPS = 3
CONJUNCT_TOKENS = 60

_START = attrgetter("_start")


# What the symbols of a match settle: the offsets of the group's first, last and head words, which
# lemma the head has, the shape, and whether the words or the earlier groups add to it.
_Outline = tuple[int, int, int, int, Shape, bool]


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
        first, last, head, lemma, shape, varies = found.outline
        if varies:
            if plan.modal:
                shape = _with_modal(shape, plan, lattice.reading(start, plan.modal).lemma)
            if plan.inherits:
                shape = _as_conjunct(lattice, start, plan, shape, earlier)
        earlier.append((start, plan, shape))
        groups.append(
            VerbGroup(
                starts[start + first] - origin,
                ends[start + last] - origin,
                words[numbers[start + head]].lemmas[lemma],
                shape.features,
                (details, lattice, start, plan, shape, origin),
            )
        )
    groups.sort(key=_START)  # a match may start before its group does
    return groups


def _outline(lattice: Lattice, start: int, plan: Plan) -> _Outline:
    """The shape depends only on which readings were taken, so many runs of symbols share it."""
    words, numbers, symbols = lattice.words, lattice.numbers, lattice.symbols
    key = tuple([symbols[start + offset] for offset, _ in plan.read])
    outline: _Outline | None = plan.outlines.get(key)
    if outline is None:
        reading = lattice.alphabet.reading
        taken = [
            (words[numbers[start + offset]].ambiguity, reading(symbol & ~TAKEN, bit))
            for symbol, (offset, bit) in zip(key, plan.read, strict=True)
        ]
        tags = [
            ambiguity.tags[place] for ambiguity, place in taken[len(taken) - len(plan.inflected) :]
        ]
        shape = plan.shapes.get(tuple(tags))
        if shape is None:
            shape = plan.shapes[tuple(tags)] = shape_of(plan, tags, lattice.lexicon.tagset)
        ambiguity, place = taken[0]
        head = plan.read[0][0]
        outline = (
            plan.own[0],
            plan.own[-1],
            head,
            ambiguity.lemma_of[place],
            shape,
            bool(plan.modal or plan.inherits),
        )
        plan.outlines[key] = outline
    return outline


def _with_modal(shape: Shape, plan: Plan, modal: str) -> Shape:
    key = (id(shape), modal)
    if key not in plan.shapes:
        named: Any = plan.features.get("modal", modal)
        plan.shapes[key] = shape._replace(features=shape.features._replace(modal=named))
    completed: Shape = plan.shapes[key]
    return completed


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
