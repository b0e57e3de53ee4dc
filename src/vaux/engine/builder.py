"""From matches to verb groups."""

from __future__ import annotations

from operator import attrgetter
from typing import Any

from vaux.engine.details import details, negation
from vaux.engine.lattice import Lattice
from vaux.engine.matcher import Match
from vaux.engine.plans import Link, Plan, Use
from vaux.engine.shapes import Shape, inherited, shape_of, with_modal
from vaux.engine.symbols import SIGNATURE
from vaux.groups import VerbGroup
from vaux.lexicon.tags import Tag

# How far back a conjunct looks for the verb that it is joined to.
CONJUNCT_GROUPS = 3
CONJUNCT_TOKENS = 60

_START = attrgetter("_start")


# What the symbols of a match settle: the offsets of the group's first and last words, which lemma
# the head has, the shape, and the modal whose lemma adds to it.
_Outline = tuple[int, int, int, Shape, Use | None]
_Built = tuple[Any, Lattice, int, Plan, Shape, int, tuple[int, ...]]  # `details` and its arguments


def build_groups(lattice: Lattice, matches: list[Match], origin: int = 0) -> list[VerbGroup]:
    """The groups of one text, which starts at the character `origin` of the lattice's text."""
    groups = []
    earlier: list[_Built] = []
    starts, ends, numbers, words = lattice.starts, lattice.ends, lattice.numbers, lattice.words
    symbols = lattice.symbols
    for start, plan in matches:
        if not plan.chain:
            continue
        head = start + plan.head[0]
        key = tuple([symbols[start + at] for at in plan.read]) if plan.read else symbols[head]
        outline = plan.outlines.get(key)
        if outline is None:
            outline = plan.outlines[key] = _outline(lattice, start, plan)
        first, last, lemma, shape, modal = outline
        if modal:
            add_modal = with_modal if plan.is_short else with_modal.__wrapped__
            shape = add_modal(shape, lattice.reading(start, modal).lemma)
        shared: tuple[int, ...] = ()
        if plan.inherits:
            shape, shared = _as_conjunct(lattice, start, plan, shape, earlier[-CONJUNCT_GROUPS:])
        built = details, lattice, start, plan, shape, origin, shared
        earlier.append(built)
        groups.append(
            VerbGroup(
                starts[start + first] - origin,
                ends[start + last] - origin,
                words[numbers[head]].lemmas[lemma],
                shape.features,
                built,
            )
        )
    groups.sort(key=_START)  # a match may start before its group does
    return groups


def _outline(lattice: Lattice, start: int, plan: Plan) -> _Outline:
    """The shape depends only on the tags that were taken, so many runs of symbols share it."""
    word, place = lattice.place(start, plan.head)
    if plan.read:
        taken = [lattice.place(start, use) for use in plan.inflected]
        tags = tuple([word.ambiguity.tags[place] for word, place in taken])
    else:
        tags = (word.ambiguity.tags[place],) if plan.inflected else ()
    if tags not in plan.shapes:
        modal = None if "modal" in plan.features else next(iter(plan.having("modal")), None)
        make = shape_of if plan.is_short else shape_of.__wrapped__
        plan.shapes[tags] = make(plan.frame(), tags, lattice.lexicon.tagset), modal
    shape, modal = plan.shapes[tags]
    return plan.own[0], plan.own[-1], word.ambiguity.lemma_of[place], shape, modal


def _as_conjunct(
    lattice: Lattice, start: int, plan: Plan, shape: Shape, earlier: list[_Built]
) -> tuple[Shape, tuple[int, ...]]:
    """The shape, and the tokens of any negation that comes with it.

    The partner is the nearest word of an earlier group in the same form as our first verb.
    """

    def tags(at: int, link: Link) -> list[Tag]:
        uses = sorted(link.having("auxiliary") + link.having("verb"))
        return [lattice.reading(at, use).tag for use in uses]

    wanted = tags(start, plan.chain[0])[0].codes[:1]
    for _, _, at, other, other_shape, _, shared in reversed(earlier):
        if start - at > CONJUNCT_TOKENS or not all(
            s & SIGNATURE for s in lattice.symbols[at:start]
        ):
            break
        for index in reversed(range(len(other.chain))):
            own = tags(at, other.chain[index])
            forms = [tag.codes[:1] for tag in own]
            if wanted in forms:
                if forms[-1] != wanted:  # "will be caught and go to jail" is not passive twice
                    verbs = list(other_shape.verbs)
                    verbs[index] = verbs[index]._replace(voice="active")
                    other_shape = other_shape._replace(verbs=tuple(verbs))
                form = lattice.lexicon.tagset.features(own[0]).get("verb_form", "finite")
                shape = inherited(shape, other_shape, index, form, plan)
                if not shape.verbs[0].negated or negation(lattice, start, plan.chain[0]):
                    return shape, ()
                for link in other.chain[: index + 1]:
                    shared = tuple([at + n for n in negation(lattice, at, link)]) or shared
                return shape, shared
    return shape, ()
