"""The verbs that a Universal Dependencies tree implies, each with its auxiliaries and flags."""

from __future__ import annotations

from dataclasses import dataclass, field

from vaux.formats.conllu import Sentence, TreeWord
from vaux.groups import Span
from vaux.learning.tenses import TenseRules
from vaux.lexicon.annotations import parse_features
from vaux.lexicon.lexicon import Lexicon

# A verb in one of these relations is a modifier or a function word.
_NOT_PREDICATES = ("amod", "case", "compound", "fixed", "flat", "goeswith", "mark", "reparandum")


@dataclass
class Predicate:
    span: Span
    lemma: str | None
    auxiliaries: set[Span] = field(default_factory=set)
    flags: set[str] = field(default_factory=set)
    governor: Span | None = None
    clause: TreeWord | None = None  # the word that heads its clause in the tree
    particles: dict[Span, str] = field(default_factory=dict)  # each with its role
    open_flags: set[str] = field(default_factory=set)  # the tree says neither yes nor no
    tenses: list[str] = field(default_factory=list)  # each fits it, as "past perfect" may
    labels: tuple[str, ...] = ()  # of a prediction: its basis, and its chunk's label


def relation(word: TreeWord) -> str:
    return word.relation.partition(":")[0]


def is_verb(word: TreeWord) -> bool:
    return word.upos in ("VERB", "AUX")


class GoldReader:
    def __init__(self, lexicon: Lexicon) -> None:
        def words(setting: str) -> set[str]:
            return set(lexicon.settings[f"treebank-{setting}"].split())

        self._negations, self._open_negations = words("negations"), words("open-negations")
        self._reflexives, self._open_reflexives = words("reflexives"), words("open-reflexives")
        self._not_only = words("not-only")
        self._tenses = TenseRules(lexicon.sections.get("tenses"))

    def predicates(self, sentence: Sentence) -> dict[Span, Predicate]:
        by_clause = {word: found for word in sentence.words if (found := self._of_clause(word))}
        for word, found in by_clause.items():
            for predicate in found:
                predicate.open_flags = self._open_flags(word, sentence)
            above = word.head
            if word.relation == "xcomp" and above in by_clause and above.span < found[-1].span:
                objects = [child for child in above.children if relation(child) in ("obj", "iobj")]
                if all(child.form.lower() in self._reflexives for child in objects):
                    found[-1].governor = by_clause[above][-1].span
        return {predicate.span: predicate for found in by_clause.values() for predicate in found}

    def _of_clause(self, head: TreeWord) -> list[Predicate]:
        """A copula and a causative are verbs of their own; a dependent goes to the next verb."""
        if relation(head) in ("aux", "cop"):
            return []
        verbs = [child for child in head.children if child.relation in ("cop", "aux:caus")]
        auxiliaries = [c for c in head.children if relation(c) == "aux" and c not in verbs]
        is_passive = any(child.relation == "aux:pass" for child in auxiliaries)
        if is_passive or (is_verb(head) and (auxiliaries or _stands_alone(head))):
            verbs.append(head)
        found = []
        verbs.sort(key=lambda verb: verb.span)
        for verb in verbs:
            lemma = verb.lemma.lower() if is_verb(verb) else parse_features(verb.misc).get("LDeriv")
            found.append(Predicate(verb.span, lemma, clause=head))
            if verb.features.get("Polarity") == "Neg":
                found[-1].flags.add("negated")
        for child in head.children if found else ():
            owner = next((later for later in found if later.span > child.span), found[-1])
            if child in auxiliaries:
                owner.auxiliaries.add(child.span)
            flags = self._flags(child, child in auxiliaries)
            owner.flags |= flags
            if flags and child not in auxiliaries:
                owner.particles[child.span] = "reflexive" if "reflexive" in flags else "negation"
        for verb, predicate in zip(verbs, found, strict=True):
            verb_auxiliaries = [word for word in auxiliaries if word.span in predicate.auxiliaries]
            predicate.tenses = self._tenses.labels(head, verb, verb_auxiliaries)
        return found

    def _open_flags(self, head: TreeWord, sentence: Sentence) -> set[str]:
        """A tree does not show how far a negation reaches, nor whether "nous" is reflexive."""
        negations = {c.index for c in head.children if c.lemma.lower() in self._negations}
        if negations:
            following = (word for word in sentence.words if word.index - 1 in negations)
            is_open = any(word.form.lower() in self._not_only for word in following)
        else:
            has_subject = any(relation(child) == "nsubj" for child in head.children)
            partner = head.head if head.relation == "conj" and not has_subject else None
            is_open = _has(head, self._open_negations) or _has(partner, self._negations)
        objects = (c for c in head.children if relation(c) in ("obj", "iobj", "expl"))
        holding = {
            "negated": is_open,
            "reflexive": any(word.form.lower() in self._open_reflexives for word in objects),
        }
        return {flag for flag, holds in holding.items() if holds}

    def _flags(self, child: TreeWord, is_auxiliary: bool) -> set[str]:
        holding = {
            "passive": child.relation == "aux:pass",
            "negated": child.features.get("Polarity") == "Neg"
            if is_auxiliary
            else child.relation == "advmod" and child.lemma.lower() in self._negations,
            "reflexive": child.relation == "expl:pv"
            or (child.upos == "PRON" and child.form.lower() in self._reflexives),
        }
        return {flag for flag, holds in holding.items() if holds}


def _has(head: TreeWord | None, lemmas: set[str]) -> bool:
    return head is not None and any(child.lemma.lower() in lemmas for child in head.children)


def _stands_alone(verb: TreeWord) -> bool:
    """Treebanks disagree on whether a bare past participle is a verb, so it counts neither way."""
    form, tense, voice = map(verb.features.get, ("VerbForm", "Tense", "Voice"))
    is_participle = (form, tense) == ("Part", "Past") and voice != "Act"
    return not is_participle and relation(verb) not in _NOT_PREDICATES
