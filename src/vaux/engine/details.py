"""The rarer attributes of a group, worked out when one of them is first asked for."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from vaux.engine.lattice import Lattice
from vaux.engine.plans import Link, Plan
from vaux.engine.shapes import Shape
from vaux.groups import Description, Details, Features, Span
from vaux.lexicon.names import WORDS

_WORD_ROLES = {
    "form": "verb",
    "particle": "particle",
    "complement": "complement",
    "entry": "entry",
    "clitic": "reflexive",
}
_ANCHORING_ROLES = ("verb", "auxiliary", "negation", "reflexive")


class Built(NamedTuple):
    start: int
    plan: Plan
    shape: Shape
    shared_negation: Sequence[int] = ()  # the positions of a conjunct's, in an earlier group

    @property
    def extent(self) -> Span:
        """The positions of its first token, and after its last."""
        return self.start + self.plan.own[0], self.start + self.plan.own[-1] + 1


def details(lattice: Lattice, built: Built, text: str, origin: int) -> Details:
    def tokens(positions: Iterable[int]) -> tuple[tuple[str, int, int], ...]:
        spans = ((lattice.starts[at], lattice.ends[at]) for at in positions)
        return tuple((text[first:last], origin + first, origin + last) for first, last in spans)

    start, plan, _, shared = built
    inserts = (start + offset for offset in plan.inserts)
    first, end = built.extent
    return Details(
        text[lattice.starts[first] : lattice.ends[end - 1]],
        tokens(start + offset for offset in plan.own),
        tokens(at for at in inserts if lattice.word(at).form[0].isalnum()),
        (
            origin + lattice.starts[start + plan.taken[0]],
            origin + lattice.ends[start + plan.taken[-1]],
        ),
        _description(lattice, built),
        tokens(shared),
    )


def negation(lattice: Lattice, start: int, link: Link) -> list[int]:
    """The offsets of a verb's negative words, and of its forms that are inflected as negative."""
    features = lattice.lexicon.tagset.features
    return [
        use.offset
        for use in link.having("negation", "inflection")
        if "negation" in use.roles or features(lattice.reading(start, use).tag).get("negated")
    ]


def basis(lattice: Lattice, built: Built) -> str:
    """Structural: one lemma fits each verb, and a word or a context proves that this is a group."""
    start, plan, _, _ = built
    for offset, test, _ in (link.verb for link in plan.chain):
        symbol = lattice.symbols[start + offset]
        pairs = zip(symbol.word.readings, symbol.fitting, strict=True)
        if (
            not symbol.word.listed
            or len({own.lemma for own, tests in pairs if tests >> test & 1}) > 1
        ):
            return "heuristic"
    anchors = (use.offset for link in plan.chain for use in link.having(*_ANCHORING_ROLES))
    words = (lattice.word(start + offset) for offset in anchors)
    is_proved = any(len({tag.category for tag in word.tags}) == 1 for word in words)
    return str(plan.features.get("basis", "structural" if is_proved else "heuristic"))


def _description(lattice: Lattice, built: Built) -> Description:
    start, plan, shape, _ = built
    lexicon, index = lattice.lexicon, {offset: number for number, offset in enumerate(plan.own)}
    of_group = {"modal": shape.features.modal or "", "basis": basis(lattice, built)}
    verbs, chunks, negations = [], [], []
    for link, features in zip(plan.chain, shape.verbs, strict=True):
        lemma, tag = lattice.reading(start, link.verb)
        words = _words(lattice, start, link) | of_group
        # The group's voice and reflexive are its last verb's. An earlier verb has its own.
        own = shape.features._replace(voice=features.voice, reflexive=features.reflexive)
        predicate = lexicon.names["predicate"].name(own, words) or lemma
        auxiliaries = tuple(index[use.offset] for use in link.having("auxiliary"))
        aspect = next(iter(lexicon.aspect.classes(lemma) if tag.codes else ()), None)
        is_plain = tag.codes and not words["particle"] and not words["entry"]  # not "give up"
        valency = lexicon.aspect.valency(lemma, aspect) if is_plain else None
        rest = *features, aspect, valency, predicate
        verbs.append((index[link.verb.offset], lemma, auxiliaries, rest))
        chunk = [
            index[u.offset] for u in link.uses if "complement" not in u.roles or u == link.verb
        ]
        chunks.append((chunk[0], chunk[-1], _label(lattice, built, link, of_group["basis"])))
        negators = negation(lattice, start, link) if features.negated else ()
        negations.append(tuple(index[offset] for offset in negators))
    return Description(
        predicate,
        lexicon.names["conjugation"].name(shape.features, words),
        lexicon.names["tag"].name(shape.features, words),
        of_group["basis"],
        tuple(verbs),
        tuple(chunks),
        plan.graphs,
        tuple(negations),
    )


def _words(lattice: Lattice, start: int, link: Link) -> dict[str, str]:
    """What the rules for names may say of one verb."""
    lexicon = lattice.lexicon
    lemma, tag = lattice.reading(start, link.verb)
    words = {"lemma": lemma, "codes": tag.codes, "traits": " ".join(tag.traits), "adjective": ""}
    words["lists"] = lexicon.lists_of(lemma)
    for name, role in _WORD_ROLES.items():
        words[name] = " ".join(lattice.word(start + use.offset).form for use in link.having(role))
    if link.features.get("role") == "adjectival" and len(link.having("complement")) == 1:
        base, tag = lattice.reading(start, link.having("complement")[0])
        words["adjective"] = "" if tag.category in lexicon.verb_categories else base
    return words


def _label(lattice: Lattice, built: Built, link: Link, basis: str) -> str | None:
    """A chunk is named by its own first verb form, and by whether the chain is structural."""
    first = lattice.reading(built.start, link.having("auxiliary", "verb")[0])
    form: Any = lattice.lexicon.tagset.features(first.tag).get("verb_form")
    if link is built.plan.chain[0]:
        form = built.plan.features.get("verb_form", form)
    facts = dict.fromkeys(WORDS, "") | {"basis": basis}
    return lattice.lexicon.names["chunk"].name(Features(verb_form=form), facts)
