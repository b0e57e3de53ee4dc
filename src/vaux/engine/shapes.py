"""A group's features: from its tokens' inflection, the path's outputs and an earlier conjunct."""

from __future__ import annotations

from functools import lru_cache
from typing import Any, NamedTuple

from vaux.engine.plans import Frame, Plan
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


@lru_cache(maxsize=4096)
def shape_of(frame: Frame, tags: tuple[Tag, ...], tagset: Tagset) -> Shape:
    """Outputs overrule inflection, and an earlier token's inflection overrules a later one's.

    Of two persons the lower holds, so that a form can be a third person unless an auxiliary says.
    """
    shared: dict[str, Any] = {}
    own: list[dict[str, Any]] = [{} for _ in frame.verbs]
    for number, tag in zip(frame.inflected, tags, strict=True):
        for name, value in tagset.features(tag).items():
            (own[number] if name in OF_VERB else shared).setdefault(name, value)
            if name == "person":
                shared[name] = min(shared[name], str(value))
    for inflection, said in zip(own, frame.verbs, strict=True):
        inflection.update(said)
    verbs = [VerbFeatures(**features) for features in own]
    verbs[-1] = verbs[-1]._replace(role="main")
    shared.update(frame.features, perfect=verbs[0].perfect, progressive=verbs[0].progressive)
    shared.pop("basis", None)
    return _completed(Features(**shared), verbs)


@lru_cache(maxsize=1024)
def with_modal(shape: Shape, modal: str) -> Shape:
    return shape._replace(features=shape.features._replace(modal=modal))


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
    governed = Features(verb_form=str(form), perfect=first.perfect, progressive=first.progressive)
    is_governed = partner and plan.inherits == "verb"
    return _completed(governed if is_governed else earlier.features, [first, *own.verbs[1:]])


def _completed(features: Features, verbs: list[VerbFeatures]) -> Shape:
    negated = any(verb.negated for verb in verbs)
    last = verbs[-1]
    whole = features._replace(voice=last.voice, reflexive=last.reflexive, negated=negated)
    return Shape(whole, tuple(verbs))
