"""Context rules for homographs and for clause boundaries (Žáčková et al., sections 5.2 and 8).

A condition is written as the context that tests it. It looks at what the dictionary says of the
neighbours, not at their ranks, so the rules serve with or without a tagger.
"""

from __future__ import annotations

import itertools
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from vaux.formats.conllu import TreeWord
from vaux.learning.annotated import Annotated, Item
from vaux.learning.induction import LEAST_COVERED, Example, Rule, induce
from vaux.lexicon.lexicon import Lexicon

SEPARATORS = ("PUNCT", "CCONJ", "SCONJ")
HOMOGRAPH_PRECISION = 0.9
SEPARATOR_PRECISION = 0.85
LEAST_SEPARATORS = 10
LEAST_HOMOGRAPHS = 8  # a rule that hides a verb needs more examples than a few slips of annotation
REACH = 2

Judge = Callable[[Annotated, int], bool | None]  # None for a token that is no example


class WordRule(NamedTuple):
    form: str
    rule: Rule

    def __str__(self) -> str:
        sides: dict[str, list[str]] = {"after": [], "before": []}
        for text, holds in self.rule.literals:
            sides[text.partition(" ")[0]].append(f"[{'not ' * (not holds)}{text}]")
        return " ".join([*sides["after"], word(self.form), *sides["before"]])


def word(form: str) -> str:
    """A form in the grammar notation."""
    return form if form.isalpha() and form.islower() else '"' + form.replace('"', '\\"') + '"'


def homograph_rules(
    lexicon: Lexicon, corpus: Sequence[Annotated], members: frozenset[str]
) -> list[WordRule]:
    """Where a form that can belong to a group, by one of these categories, does not."""

    def is_other(sentence: Annotated, position: int) -> bool | None:
        item = sentence.items[position]
        is_member = {r.tag.category in members for r in lexicon.dictionary.listed(item.form)}
        if len(is_member) < 2 or not item.right:
            return None
        return item.right[0].tag.category not in members

    return [
        WordRule(form, rule)
        for form, (positives, negatives) in _examples(lexicon, corpus, is_other)
        if len(negatives) >= LEAST_COVERED
        for rule in induce(positives, negatives, HOMOGRAPH_PRECISION)
        if rule.literals and rule.right >= LEAST_HOMOGRAPHS
    ]


def separator_rules(lexicon: Lexicon, corpus: Sequence[Annotated]) -> list[WordRule]:
    """Where a comma, a conjunction or the like stands inside a clause, and so does not end it."""

    def is_inside(sentence: Annotated, position: int) -> bool | None:
        words = [item.word for item in sentence.items]
        if not _is_separator(words[position]):
            return None
        sides = (
            next((w for w in side if w and not _is_separator(w)), None)
            for side in (reversed(words[:position]), words[position + 1 :])
        )
        heads = {predicate.clause for predicate in sentence.predicates}
        left, right = (_clause(side, heads) for side in sides)
        return left is right if left and right else None

    rules = []
    for form, (inside, between) in _examples(lexicon, corpus, is_inside):
        if len(inside) + len(between) < LEAST_SEPARATORS:
            continue
        if len(inside) >= SEPARATOR_PRECISION * (len(inside) + len(between)):
            rules.append(WordRule(form, Rule((), len(inside), len(between))))
        else:
            rules += (WordRule(form, rule) for rule in induce(inside, between, SEPARATOR_PRECISION))
    return rules


def _is_separator(word: TreeWord | None) -> bool:
    return word is not None and word.upos in SEPARATORS


def _clause(word: TreeWord | None, heads: set[TreeWord | None]) -> TreeWord | None:
    """An infinitive that a verb governs is in that verb's clause."""
    seen = set()
    while word and word not in seen and (word not in heads or word.relation == "xcomp"):
        seen.add(word)  # a faulty tree may have a cycle
        word = word.head
    return word


def _examples(
    lexicon: Lexicon, corpus: Sequence[Annotated], judge: Judge
) -> list[tuple[str, tuple[list[Example], list[Example]]]]:
    """For each form, its positive and its negative examples."""
    found: dict[str, tuple[list[Example], list[Example]]] = defaultdict(lambda: ([], []))
    for sentence in corpus:
        for position, item in enumerate(sentence.items):
            if (verdict := judge(sentence, position)) is not None:
                example = frozenset(_conditions(lexicon, sentence.items, position))
                found[item.form][not verdict].append(example)
    return sorted(found.items())


def _conditions(lexicon: Lexicon, items: list[Item], position: int) -> Iterator[str]:
    """As the paper's first(N) and somewhere: a near word is such, or one before the next comma."""
    left, right = items[:position][::-1], items[position + 1 :]
    for distance in range(REACH):
        skipped = " <TOKEN>" * distance
        for mask in _masks(left[distance : distance + 1], len(left) == distance, False):
            yield f"after {mask}{skipped}"
        for mask in _masks(right[distance : distance + 1], len(right) == distance, not distance):
            yield f"before{skipped} {mask}"
    for side, text in ((left, "after {}VerbBehind"), (right, "before {}VerbFollows")):
        for item in itertools.takewhile(lambda item: item.form != ",", side):
            is_verb = {r.tag.category in lexicon.verb_categories for r in item.readings}
            if True in is_verb:
                yield text.format("")
            if False not in is_verb:
                yield text.format("Sure")


def somewhere_graphs(lexicon: Lexicon) -> list[str]:
    """The graphs that those conditions call."""
    verb = "|".join(sorted(lexicon.verb_categories))
    words = '<!"," any>*'
    return [
        line
        for name, mask in (
            ("", f"<{verb} any>"),
            ("Sure", f"<{verb} any> [not also <!{verb} any>]"),
        )
        for line in (
            f"graph {name}VerbBehind = {mask} {words}",
            f"graph {name}VerbFollows = {words} {mask}",
        )
    ]


def _masks(items: list[Item], is_edge: bool, with_initial: bool) -> Iterator[str]:
    if is_edge:
        yield "<BOUNDARY>"
    for form, readings, _, _ in items:
        if "\\" not in form:
            yield word(form)
        if with_initial and form[0].isalpha():
            yield f'<"{form[0]}*">'
        for tag in (reading.tag for reading in readings):
            yield f"<{tag.category} any>"
            yield from (f"<+{trait} any>" for trait in tag.traits)
            yield from (f"<{tag.category}:{code} any>" for code in tag.codes[:1])
