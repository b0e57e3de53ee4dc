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
    "entry": "entry",
    "clitic": "reflexive",
}
_ANCHORING_ROLES = ("verb", "auxiliary", "negation", "reflexive")


def details(
    lattice: Lattice, start: int, plan: Plan, shape: Shape, origin: int, shared: tuple[int, ...]
) -> Details:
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
        tuple([(text[starts[n] : ends[n]], starts[n] - origin, ends[n] - origin) for n in shared]),
    )


def negation(lattice: Lattice, start: int, link: Link) -> list[int]:
    """The offsets of a verb's negative words, and of its forms that are inflected as negative."""
    features = lattice.lexicon.tagset.features
    forms = (
        u
        for u in link.having("inflection")
        if features(lattice.reading(start, u).tag).get("negated")
    )
    return sorted({offset for offset, _ in (*link.having("negation"), *forms)})


def _description(lattice: Lattice, start: int, plan: Plan, shape: Shape) -> Description:
    lexicon, index = lattice.lexicon, plan.token_numbers
    basis = _basis(lattice, start, plan)
    verbs, chunks, negations = [], [], []
    for link, features in zip(plan.chain, shape.verbs, strict=True):
        use = link.uses["verb"][0]
        lemma, tag = lattice.reading(start, use)
        words = _words(lattice, start, link) | {"modal": shape.features.modal or "", "basis": basis}
        # The group's voice and reflexive are its last verb's. An earlier verb has its own.
        own = shape.features._replace(voice=features.voice, reflexive=features.reflexive)
        predicate = lexicon.names["predicate"].name(own, words) or lemma
        auxiliaries = tuple([index[offset] for offset, _ in link.having("auxiliary")])
        aspect = next(iter(lexicon.aspect.classes(lemma) if tag.codes else ()), None)
        is_plain = tag.codes and not words["particle"] and not words["entry"]  # not "give up"
        valency = lexicon.aspect.valency(lemma, aspect) if is_plain else None
        verbs.append((index[use[0]], lemma, auxiliaries, (*features, aspect, valency, predicate)))
        label = _label(lattice, start, plan, basis, link)
        chunks.append((index[link.chunk[0]], index[link.chunk[-1]], label))
        negators = negation(lattice, start, link) if features.negated else ()
        negations.append(tuple([index[offset] for offset in negators]))
    return Description(
        predicate,
        lexicon.names["conjugation"].name(shape.features, words),
        lexicon.names["tag"].name(shape.features, words),
        basis,
        tuple(verbs),
        tuple(chunks),
        plan.graphs,
        tuple(negations),
    )


def _words(lattice: Lattice, start: int, link: Link) -> dict[str, str]:
    """What the rules for names may say of one verb."""
    lexicon = lattice.lexicon
    lemma, tag = lattice.reading(start, link.uses["verb"][0])
    words = {"lemma": lemma, "codes": tag.codes, "traits": " ".join(tag.traits), "adjective": ""}
    words["lists"] = lexicon.lists_of(lemma)
    for name, role in _WORD_ROLES.items():
        words[name] = " ".join([lattice.word(start + at).form for at, _ in link.having(role)])
    if link.features.get("role") == "adjectival" and len(link.having("complement")) == 1:
        base, tag = lattice.reading(start, link.uses["complement"][0])
        words["adjective"] = "" if tag.category in lexicon.verb_categories else base
    return words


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
