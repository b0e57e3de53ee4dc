"""Precision and recall of groups against the trees of a treebank."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from vaux.formats.conllu import Sentence
from vaux.groups import Span, Token, VerbGroup
from vaux.learning.gold import GoldReader, Predicate, is_verb, relation
from vaux.learning.tenses import group_label

MEASURES = ("compound", "verbs", "passive", "negated", "reflexive", "chains", "tense")
_CLAUSES = ("acl", "advcl", "ccomp", "conj", "csubj", "xcomp")


@dataclass
class Tally:
    right: int = 0
    wrong: int = 0
    found: int = 0
    missed: int = 0

    @property
    def precision(self) -> float:
        return 100 * self.right / (self.right + self.wrong or 1)

    @property
    def recall(self) -> float:
        return 100 * self.found / (self.found + self.missed or 1)

    @property
    def f1(self) -> float:
        return 2 * self.precision * self.recall / (self.precision + self.recall or 1)


class Mistake(NamedTuple):
    measure: str
    verdict: str  # wrong or missed
    words: str
    value: str | None  # the lemma, or the tense


class Evaluation:
    def __init__(self, gold: GoldReader) -> None:
        self._gold = gold
        self.tallies = {measure: Tally() for measure in MEASURES}
        self.by_basis: dict[str, Tally] = defaultdict(Tally)  # of the measure "verbs"
        self.error_expressions = 0

    @property
    def system_limits(self) -> float:
        """Bès et al., section 6: 100, less the error expressions for every 100 true verbs."""
        verbs = self.tallies["verbs"]
        return 100 - 100 * self.error_expressions / (verbs.found + verbs.missed or 1)

    def add(self, sentence: Sentence, groups: Sequence[VerbGroup]) -> list[Mistake]:
        return self.add_predicates(sentence, list(_predicates(sentence, groups)))

    def add_predicates(self, sentence: Sentence, predicted: list[Predicate]) -> list[Mistake]:
        gold = self._gold.predicates(sentence)
        unscored = {word.span for word in sentence.words if word.upos == "VERB"} - gold.keys()
        agreed: set[tuple[str, Span]] = set()
        mistakes = []
        faulty: list[set[Span]] = []

        def note(measure: str, verdict: str, predicate: Predicate) -> None:
            labels = predicate.labels if measure == "verbs" else ()
            for tally in (self.tallies[measure], *map(self.by_basis.__getitem__, labels)):
                setattr(tally, verdict, getattr(tally, verdict) + 1)
            if verdict in ("wrong", "missed"):
                spans = sorted([predicate.span, *predicate.auxiliaries])
                words = " ".join(sentence.text[start:end] for start, end in spans)
                value = " or ".join(predicate.tenses) if measure == "tense" else predicate.lemma
                mistakes.append(Mistake(measure, verdict, words, value))
                if measure == "verbs":  # errors that share a word are one error expression
                    joined = set(spans).union(*(old for old in faulty if old.intersection(spans)))
                    faulty[:] = [*(old for old in faulty if old.isdisjoint(spans)), joined]

        for guess in predicted:
            if guess.span in unscored and not guess.auxiliaries:
                continue
            truth = gold.get(guess.span)
            # Only a chain's first verb has a tense, and it is judged only if the verb is right.
            is_first = truth and truth.tenses and guess.tenses and not truth.governor
            if truth and is_first and _agree(guess, truth, "verbs"):
                fits = guess.tenses[0] in truth.tenses
                note("tense", "right" if fits else "wrong", guess)
                note("tense", "found" if fits else "missed", truth)
            for measure in _measures(guess, truth):
                if measure == "chains":
                    upper = gold.get(guess.governor or guess.span)
                    is_right = guess.governor in unscored or _governs(upper, truth)
                else:
                    is_right = truth is not None and _agree(guess, truth, measure)
                is_right = is_right and (measure, guess.span) not in agreed
                if is_right:
                    agreed.add((measure, guess.span))
                note(measure, "right" if is_right else "wrong", guess)
        for truth in gold.values():
            for measure in _measures(truth, truth):
                note(measure, "found" if (measure, truth.span) in agreed else "missed", truth)
        self.error_expressions += len(faulty)
        return mistakes


def word_at(sentence: Sentence, start: int, end: int) -> Span:
    """The treebank's word for a token that may be cut otherwise: a verb, if one overlaps."""
    overlaps = ((min(end, word.end) - max(start, word.start), word) for word in sentence.words)
    return max(overlaps, key=lambda pair: (pair[0] > 0 and is_verb(pair[1]), pair[0]))[1].span


def _predicates(sentence: Sentence, groups: Sequence[VerbGroup]) -> Iterator[Predicate]:
    def span(token: Token) -> Span:
        return word_at(sentence, token.start, token.end)

    for group in groups:
        governor = None
        for verb, chunk in zip(group.verbs, group.chunks, strict=True):
            flags = {name for name in ("negated", "reflexive") if getattr(verb, name)}
            if verb.voice == "passive" and verb.auxiliaries:
                flags.add("passive")
            auxiliaries = set(map(span, verb.auxiliaries))
            labels = (group.basis, chunk.label) if chunk.label else (group.basis,)
            tenses = [] if governor else [group_label(group)]
            yield Predicate(
                span(verb.token),
                verb.lemma,
                auxiliaries,
                flags,
                governor,
                tenses=tenses,
                labels=labels,
            )
            governor = span(verb.token)


def _measures(predicate: Predicate, truth: Predicate | None) -> list[str]:
    compound = ["compound"] if predicate.auxiliaries else []
    return [
        *compound,
        "verbs",
        *sorted(predicate.flags - (truth.open_flags if truth else set())),
        *(["chains"] if predicate.governor else []),
    ]


def _agree(guess: Predicate, truth: Predicate, measure: str) -> bool:
    if measure not in ("compound", "verbs"):
        return measure in truth.flags
    return guess.auxiliaries == truth.auxiliaries and truth.lemma in (None, guess.lemma)


def _governs(upper: Predicate | None, lower: Predicate | None) -> bool:
    """Any clause under the governor, or under its noun or adjective, will do."""
    clause = lower and lower.clause
    if not upper or not clause or not clause.head or relation(clause) not in _CLAUSES:
        return False
    return upper.clause in (clause.head, clause.head.head)
