"""The rarer attributes of a group, worked out when one of them is first asked for."""

from __future__ import annotations

from vaux.engine.lattice import Lattice
from vaux.engine.plans import Link, Plan
from vaux.engine.shapes import Shape
from vaux.groups import Description, Details, Features
from vaux.lexicon.names import WORDS

MOST_DESCRIPTIONS = 10_000

_WORD_ROLES = {
    "form": "verb",
    "particle": "particle",
    "complement": "complement",
    "clitic": "reflexive",
}
_ANCHORING_ROLES = ("verb", "auxiliary", "negation", "reflexive")


def details(lattice: Lattice, start: int, plan: Plan, shape: Shape, origin: int) -> Details:
    text, starts, ends = lattice.text, lattice.starts, lattice.ends
    tokens, inserts = [], []
    read: list[int] = []
    for offset in plan.own:
        at = start + offset
        tokens.append((text[starts[at] : ends[at]], starts[at] - origin, ends[at] - origin))
        read += lattice.numbers[at], lattice.symbols[at]
    for offset in plan.inserts:
        at = start + offset
        if lattice.word(at).form[0].isalnum():
            inserts.append((text[starts[at] : ends[at]], starts[at] - origin, ends[at] - origin))
    known, key = lattice.descriptions, (plan, shape, *read)
    description = known.get(key)
    if description is None:
        if len(known) >= MOST_DESCRIPTIONS:
            known.clear()
        description = _description(lattice, start, plan, shape)
        if plan.is_short:
            known[key] = description
    return Details(
        text[tokens[0][1] + origin : tokens[-1][2] + origin],
        tuple(tokens),
        tuple(inserts),
        (starts[start + plan.taken[0]] - origin, ends[start + plan.taken[-1]] - origin),
        description,
    )


def _description(lattice: Lattice, start: int, plan: Plan, shape: Shape) -> Description:
    lexicon, index = lattice.lexicon, plan.token_numbers
    basis = _basis(lattice, start, plan)
    verbs, chunks = [], []
    for link, features in zip(plan.chain, shape.verbs, strict=True):
        use = link.uses["verb"][0]
        lemma, tag = lattice.reading(start, use)
        auxiliaries = tuple([index[offset] for offset, _ in link.having("auxiliary")])
        aspect = next(iter(lexicon.aspect.classes(lemma) if tag.codes else ()), None)
        rest = *features, aspect, lexicon.aspect.valency(aspect)
        verbs.append((index[use[0]], lemma, auxiliaries, rest))
        label = _label(lattice, start, plan, basis, link)
        chunks.append((index[link.chunk[0]], index[link.chunk[-1]], label))
    words = {
        "lemma": lemma,
        "modal": shape.features.modal or "",
        "codes": tag.codes,
        "traits": " ".join(tag.traits),
        "basis": basis,
        "lists": lexicon.classes.get(lemma, "").replace(",", " "),
    }
    for name, role in _WORD_ROLES.items():
        uses = link.uses.get(role)
        words[name] = " ".join([lattice.word(start + at).form for at, _ in uses]) if uses else ""
    return Description(
        lexicon.names["predicate"].name(shape.features, words) or lemma,
        lexicon.names["conjugation"].name(shape.features, words),
        lexicon.names["tag"].name(shape.features, words),
        basis,
        tuple(verbs),
        tuple(chunks),
        plan.graphs,
    )


def _label(lattice: Lattice, start: int, plan: Plan, basis: str, link: Link) -> str | None:
    """A chunk is named by its own first verb form, and by whether the chain is structural."""
    names = lattice.lexicon.names["chunk"]
    if names.is_empty:
        return None
    first = min(link.having("auxiliary") + link.having("verb"))
    form = lattice.lexicon.tagset.features(lattice.reading(start, first).tag).get("verb_form")
    if link is plan.chain[0]:
        form = plan.features.get("verb_form", form)
    facts = dict.fromkeys(WORDS, "") | {"basis": basis}
    return names.name(Features(verb_form=str(form)), facts)


def _basis(lattice: Lattice, start: int, plan: Plan) -> str:
    """Structural: one lemma fits each verb, and a word or a context proves that this is a group."""
    proved = plan.features.get("basis") == "structural"
    for link in plan.chain:
        offset, test = link.uses["verb"][0]
        word = lattice.word(start + offset)
        fitting = lattice.alphabet.fitting(lattice.symbols[start + offset], test)
        if not word.listed or len({word.ambiguity.lemma_of[place] for place in fitting}) > 1:
            return "heuristic"
        for offset, _ in (use for role in _ANCHORING_ROLES for use in link.having(role)):
            categories = {tag.category for tag in lattice.word(start + offset).ambiguity.tags}
            proved = proved or len(categories) == 1
    return str(plan.features.get("basis", "structural" if proved else "heuristic"))
