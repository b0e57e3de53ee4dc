"""Building: from matches to verb groups."""

from __future__ import annotations

from collections.abc import Sequence

from vaux.engine.details import Built, basis, details, negation
from vaux.engine.interface import Columns
from vaux.engine.lattice import Lattice
from vaux.engine.matcher import Match
from vaux.engine.plans import Link
from vaux.engine.shapes import inherited, shape_of
from vaux.groups import Details, Span
from vaux.lexicon.tags import Tag
from vaux.tagging.words import BOUNDARY

# How far back a conjunct looks for the verb that it is joined to.
CONJUNCT_GROUPS = 3
CONJUNCT_TOKENS = 60


class BuiltGroups(Columns):
    def __init__(
        self,
        lattice: Lattice,
        matches: Sequence[Match],
        text: str,
        origin: int = 0,
        structural_only: bool = False,
    ) -> None:
        self._lattice, self._text, self._origin = lattice, text, origin
        built: list[Built] = []
        for start, plan in (match for match in matches if match[1].chain):
            own = Built(start, plan, shape_of(lattice, start, plan))
            built.append(
                _as_conjunct(lattice, own, built[-CONJUNCT_GROUPS:]) if plan.inherits else own
            )
        kept = (own for own in built if not structural_only or basis(lattice, own) == "structural")
        self._built = sorted(kept, key=lambda own: own.extent)  # a match may start before its group
        self.starts = [origin + lattice.starts[start] for start, _ in self.extents()]
        self.ends = [origin + lattice.ends[end - 1] for _, end in self.extents()]
        self.lemmas = [
            lattice.reading(at, plan.chain[-1].verb).lemma for at, plan, _, _ in self._built
        ]
        self.features = [own.shape.features for own in self._built]

    def details(self, index: int) -> Details:
        return details(self._lattice, self._built[index], self._text, self._origin)

    def extents(self) -> list[Span]:
        return [own.extent for own in self._built]


def _as_conjunct(lattice: Lattice, group: Built, earlier: list[Built]) -> Built:
    """The partner is the nearest word of an earlier group in the same form as our first verb."""

    def tags(at: int, link: Link) -> list[Tag]:
        return [lattice.reading(at, use).tag for use in link.having("auxiliary", "verb")]

    start, plan, shape, _ = group
    wanted = tags(start, plan.chain[0])[0].codes[:1]
    for at, other, model, shared in reversed(earlier):
        if start - at > CONJUNCT_TOKENS or any(
            lattice.word(n) is BOUNDARY for n in range(at, start)
        ):
            break
        for index in reversed(range(len(other.chain))):
            own = tags(at, other.chain[index])
            forms = [tag.codes[:1] for tag in own]
            if wanted not in forms:
                continue
            if forms[-1] != wanted:  # "will be caught and go to jail" is not passive twice
                verbs = list(model.verbs)
                verbs[index] = verbs[index]._replace(voice="active")
                model = model._replace(verbs=tuple(verbs))
            form = lattice.lexicon.tagset.features(own[0]).get("verb_form", "finite")
            shape = inherited(shape, model, index, form, plan)
            if not shape.verbs[0].negated or negation(lattice, start, plan.chain[0]):
                return Built(start, plan, shape)
            for link in other.chain[: index + 1]:
                shared = [at + offset for offset in negation(lattice, at, link)] or shared
            return Built(start, plan, shape, shared)
    return group
