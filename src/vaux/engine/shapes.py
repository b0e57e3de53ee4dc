"""A group's features: from its tokens' inflection, the path's outputs and an earlier conjunct."""

from __future__ import annotations

from typing import Any, NamedTuple

from vaux.engine.plans import Plan
from vaux.features import OF_VERB, Value
from vaux.groups import Features
from vaux.lexicon.tags import Tag, Tagset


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


def shape_of(plan: Plan, tags: list[Tag], tagset: Tagset) -> Shape:
    """Outputs overrule inflection, and an earlier token's inflection overrules a later one's.

    Of two persons the lower holds, so that a form can be a third person unless an auxiliary says.
    """
    shared: dict[str, Any] = {}
    own: dict[int, dict[str, Any]] = {id(link): {} for link in plan.chain}
    for (link, _), tag in zip(plan.inflected, tags, strict=True):
        for name, value in tagset.features(tag).items():
            (own[id(link)] if name in OF_VERB else shared).setdefault(name, value)
            if name == "person":
                shared[name] = min(shared[name], str(value))
    verbs = []
    for link in plan.chain:
        marked: dict[str, Value] = {}
        if link.having("negation"):
            marked["negated"] = True
        if link.having("reflexive"):
            marked["reflexive"] = True
        verbs.append(VerbFeatures(**{**own[id(link)], **marked, **link.features}))
    verbs[-1] = verbs[-1]._replace(role="main")
    shared.update(plan.features, perfect=verbs[0].perfect, progressive=verbs[0].progressive)
    shared.pop("basis", None)
    return _completed(Features(**shared), verbs)


def inherited(own: Shape, earlier: Shape, partner: int, plan: Plan) -> Shape:
    """A conjunct's shape: that of the earlier group, where it stands in for the verb `partner`."""
    model, first = earlier.verbs[partner], own.verbs[0]
    negated = plan.chain[0].features.get("negated", model.negated or first.negated)
    first = first._replace(
        voice=first.voice if plan.chain[0].having("auxiliary") else model.voice,
        negated=bool(negated),
        perfect=model.perfect or first.perfect,
        progressive=model.progressive or first.progressive,
    )
    return _completed(earlier.features, [first, *own.verbs[1:]])


def _completed(features: Features, verbs: list[VerbFeatures]) -> Shape:
    negated = any(verb.negated for verb in verbs)
    last = verbs[-1]
    whole = features._replace(voice=last.voice, reflexive=last.reflexive, negated=negated)
    return Shape(whole, tuple(verbs))
