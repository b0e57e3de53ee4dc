"""The rarer attributes of a group, worked out when one of them is first asked for."""

from __future__ import annotations

from functools import partial

from vaux.engine.lattice import Lattice
from vaux.engine.plans import Link, Plan
from vaux.engine.shapes import Shape
from vaux.groups import Details, Features, Token, Verb
from vaux.lexicon.names import WORDS

_WORD_ROLES = {
    "form": "verb",
    "particle": "particle",
    "complement": "complement",
    "clitic": "reflexive",
}
_ANCHORING_ROLES = ("verb", "auxiliary", "negation", "reflexive")


def details(lattice: Lattice, start: int, plan: Plan, shape: Shape, origin: int) -> Details:
    text, starts, ends, lexicon = lattice.text, lattice.starts, lattice.ends, lattice.lexicon

    def token(offset: int) -> Token:
        first, last = starts[start + offset], ends[start + offset]
        return Token(text[first:last], first - origin, last - origin)

    own = {offset: token(offset) for offset in plan.own}
    verbs = []
    for link, features in zip(plan.chain, shape.verbs, strict=True):
        use = link.uses["verb"][0]
        lemma, tag = lattice.reading(start, use)
        auxiliaries = tuple([own[offset] for offset, _ in link.uses.get("auxiliary", ())])
        aspect = next(iter(lexicon.aspect.classes(lemma) if tag.codes else ()), None)
        verbs.append(
            Verb(own[use[0]], lemma, auxiliaries, *features, aspect, lexicon.aspect.valency(aspect))
        )
    basis = _basis(lattice, start, plan)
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
    inserts = [token(at) for at in plan.inserts if lattice.word(start + at).form[0].isalnum()]
    label = partial(_label, lattice, start, plan, basis)
    chunks = [
        (own[link.chunk[0]].start, own[link.chunk[-1]].end, label(link)) for link in plan.chain
    ]
    return Details(
        text[starts[start + plan.own[0]] : ends[start + plan.own[-1]]],
        lexicon.names["predicate"].name(shape.features, words) or lemma,
        lexicon.names["conjugation"].name(shape.features, words),
        lexicon.names["tag"].name(shape.features, words),
        basis,
        tuple(verbs),
        tuple(chunks),
        tuple(own.values()),
        tuple(inserts),
        plan.graphs,
        (starts[start + plan.taken[0]] - origin, ends[start + plan.taken[-1]] - origin),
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
