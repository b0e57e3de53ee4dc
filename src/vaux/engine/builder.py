"""From matches to verb groups."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial

from vaux.engine.plans import Link, Plan, Use
from vaux.engine.shapes import Shape, inherited, shape_of
from vaux.engine.symbols import Alphabet, is_boundary
from vaux.groups import Details, Token, Verb, VerbGroup
from vaux.lexicon.lexicon import Lexicon
from vaux.lexicon.tags import Reading
from vaux.tagging.words import Word

# How far back a conjunct looks for the verb that it is joined to.
CONJUNCT_GROUPS = 3
CONJUNCT_TOKENS = 60

Match = tuple[int, Plan]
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
        return readings[self.alphabet.reading(self.symbols[position], use[1])]


def build_groups(lattice: Lattice, matches: list[Match], origin: int = 0) -> list[VerbGroup]:
    """The groups of one text, which starts at the character `origin` of the lattice's text."""
    groups = []
    found: list[tuple[int, Plan, Shape]] = []
    reading, starts, ends = lattice.reading, lattice.starts, lattice.ends
    for start, plan in matches:
        if not plan.chain:
            continue
        tags = [reading(start, use).tag for _, use in plan.inflected]
        modal = reading(start, plan.modal).lemma if plan.modal else None
        shape = plan.shapes.get((modal, *tags))
        if shape is None:
            shape = plan.shapes[(modal, *tags)] = shape_of(
                plan, tags, modal, lattice.lexicon.tagset
            )
        if plan.inherits:
            shape = _as_conjunct(lattice, start, plan, shape, found[-CONJUNCT_GROUPS:])
        found.append((start, plan, shape))
        groups.append(
            VerbGroup(
                starts[start + plan.own[0]] - origin,
                ends[start + plan.own[-1]] - origin,
                reading(start, plan.chain[-1].uses["verb"][0]).lemma,
                shape.features,
                partial(_details, lattice, start, plan, shape, origin),
            )
        )
    if any(plan.own[0] for _, plan, _ in found):  # a match may start before its group does
        groups.sort(key=lambda group: group.start)
    return groups


def _as_conjunct(
    lattice: Lattice, start: int, plan: Plan, shape: Shape, earlier: list[tuple[int, Plan, Shape]]
) -> Shape:
    """The partner is the nearest word of an earlier group in the same form as our first verb."""

    def form(at: int, link: Link) -> list[str]:
        uses = sorted(link.having("auxiliary") + link.having("verb"))
        return [lattice.reading(at, use).tag.codes[:1] for use in uses]

    wanted = form(start, plan.chain[0])[0]
    for at, other, other_shape in reversed(earlier):
        if start - at > CONJUNCT_TOKENS or any(map(is_boundary, lattice.symbols[at:start])):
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
