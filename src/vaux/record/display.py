"""A group in a few words, for people."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from vaux.record.kinds import CHOICE, FLAG, SPAN

if TYPE_CHECKING:
    from vaux.groups import VerbGroup


def chain(group: VerbGroup, arrow: str = " → ") -> str:
    return arrow.join([verb.lemma for verb in group._more().verbs])


def along_chain(group: VerbGroup, arrow: str) -> dict[str, str]:
    """Each verb's predicate and negation, in the order of the chain, and the last one's valency."""
    details = group._more()
    negations = [[details.tokens[place][0] for place in verb.negation] for verb in details.verbs]
    negations[0][:0] = (text for text, _, _ in details.shared_negation)
    return {
        "predicates": arrow.join([verb.predicate for verb in details.verbs]),
        "negation": arrow.join([" ".join(words) or "∅" for words in negations]) * any(negations),
        "valency": " ".join(details.verbs[-1].valency or ()),
    }


def summary(group: VerbGroup) -> str:
    """The conjugation, and the features that its name leaves out."""
    said = [group.conjugation or plain_conjugation(group._features)]
    said += [group.voice] * (group.voice != "active")
    said += (
        flag for flag in ("reflexive", "negated", "question", "polite") if getattr(group, flag)
    )
    for field in group._features.record.of_lexicon:
        if field.kind != SPAN and (value := getattr(group, field.name, None)):
            wordings = {FLAG: field.name, CHOICE: value}
            said.append(wordings.get(field.kind, f"{field.name}={value}"))
    return ", ".join(said)


def plain_conjugation(features: Mapping[str, Any]) -> str:
    """For features that [names conjugation] has no name for."""
    tense, mood, form = features["tense"], features["mood"], features["verb_form"]
    aspects = (name for name in ("perfect", "progressive") if features[name])
    words = [tense, *aspects, mood, form]
    said = [word for word in words if word not in (None, "indicative", "finite")]
    return " ".join(said) or form or "verb"
