"""A group's features: from its tokens' inflection, the path's outputs and an earlier conjunct."""

from __future__ import annotations

from typing import Any, NamedTuple

from vaux.engine.lattice import Lattice
from vaux.engine.plans import Plan
from vaux.features import OF_VERB, Value
from vaux.groups import Features

_MARKING_ROLES = {"negation": "negated", "reflexive": "reflexive"}


class VerbFeatures(NamedTuple):
    role: str = "modality"
    voice: str = "active"
    negated: bool = False
    reflexive: bool = False
    perfect: bool = False
    progressive: bool = False


class Shape(NamedTuple):
    features: Features
    verbs: tuple[VerbFeatures, ...]


def shape_of(lattice: Lattice, start: int, plan: Plan) -> Shape:
    """Outputs overrule inflection, and an earlier token's inflection overrules a later one's.

    Of two persons the lower holds, so that a form can be a third person unless an auxiliary says.
    """
    shared: dict[str, Any] = {}
    verbs, modals = [], []
    for link in plan.chain:
        own: dict[str, Any] = {}
        for use in link.having("inflection"):
            for name, value in lattice.lexicon.tagset.features(
                lattice.reading(start, use).tag
            ).items():
                (own if name in OF_VERB else shared).setdefault(name, value)
                if name == "person" and value:
                    shared[name] = min(shared[name] or value, value)
        own |= {name: True for role, name in _MARKING_ROLES.items() if link.having(role)}
        own |= link.features
        verbs.append(VerbFeatures(**own))
        modals += link.having("modal")
    verbs[-1] = verbs[-1]._replace(role="main")
    if modals:
        shared["modal"] = lattice.reading(start, modals[0]).lemma
    shared.update(plan.features, perfect=verbs[0].perfect, progressive=verbs[0].progressive)
    shared.pop("basis", None)
    return _completed(Features(**shared), verbs)


def inherited(own: Shape, earlier: Shape, partner: int, form: Value, plan: Plan) -> Shape:
    """A conjunct's shape: that of the earlier group, where it stands in for the verb `partner`.

    With {inherit=verb}, the conjunct of a chain's later verb has just its `form`, and no tense.
    """
    model, first = earlier.verbs[partner], own.verbs[0]
    negated = plan.chain[0].features.get("negated", model.negated or first.negated)
    first = first._replace(
        voice=first.voice if plan.chain[0].having("auxiliary") else model.voice,
        negated=bool(negated),
        perfect=model.perfect or first.perfect,
        progressive=model.progressive or first.progressive,
    )
    features = earlier.features
    if partner and plan.inherits == "verb":
        governed: Any = {"verb_form": form}
        features = Features(**governed, perfect=first.perfect, progressive=first.progressive)
    return _completed(features, [first, *own.verbs[1:]])


def _completed(features: Features, verbs: list[VerbFeatures]) -> Shape:
    negated = any(verb.negated for verb in verbs)
    last = verbs[-1]
    whole = features._replace(voice=last.voice, reflexive=last.reflexive, negated=negated)
    return Shape(whole, tuple(verbs))
