"""The verbs of a corpus, each with the clitics and phrases that may be its complements."""

from __future__ import annotations

import bisect
import itertools
from collections.abc import Iterator
from typing import NamedTuple

from vaux.formats.conllu import Sentence, TreeWord
from vaux.graph import Graph
from vaux.groups import Chunk, Match, Verb, VerbGroup
from vaux.learning.gold import is_verb, relation
from vaux.pipeline import Pipeline
from vaux.tables.formulas import NO_PREPOSITION
from vaux.text.tokenizer import normalize
from vaux.workbench.locate import Locator

INFINITIVE, PRESENT_PARTICIPLE, PAST_PARTICIPLE, FINITE = FORMS = (
    "infinitive", "present participle", "past participle", "finite"
)  # fmt: skip
SHALLOW_GRAPH = "Constituent"  # of grammars/fr/phrases.grammar

Shape = tuple[str, str]  # a preposition, and the category of what follows it: "*" for any

_OBJECT, _DATIVE = (NO_PREPOSITION, "*"), ("à", "*")
_CLITICS: dict[str, tuple[Shape, ...]] = {
    **dict.fromkeys(("le", "la", "les", "l'"), (_OBJECT,)),
    **dict.fromkeys(("lui", "leur"), (_DATIVE,)),
    **dict.fromkeys(("me", "m'", "moi", "te", "t'", "toi", "nous", "vous"), (_OBJECT, _DATIVE)),
    "y": (_DATIVE, ("dans", "np"), ("sur", "np")),
    "en": (("de", "*"), (NO_PREPOSITION, "np")),
}
_FUSED = {"au": "à", "aux": "à", "du": "de", "des": "de", "d'": "de"}


class Argument(NamedTuple):
    shapes: tuple[Shape, ...]
    is_object_clitic: bool = False  # a construction must have a place for it


REFLEXIVE = Argument((_OBJECT, _DATIVE), True)


class Occurrence(NamedTuple):
    lemma: str
    form: str
    is_passive: bool
    is_reflexive: bool
    arguments: tuple[Argument, ...]


def _clitic(form: str) -> list[Argument]:
    form = normalize(form).lstrip("-")
    return [Argument(_CLITICS[form], form not in ("y", "en"))] if form in _CLITICS else []


class ShallowParser:
    """Section 5.3: a verb's complements are sought between it and the end of its clause."""

    def __init__(self, pipeline: Pipeline) -> None:
        self._pipeline = pipeline
        self._locate = Locator(pipeline, Graph(SHALLOW_GRAPH))

    def occurrences(self, text: str) -> Iterator[Occurrence]:
        groups, phrases = self._pipeline.groups(text), self._locate(text)
        starts = [phrase.start for phrase in phrases]
        for group, following in itertools.zip_longest(groups, groups[1:]):
            limit = following.start if following and following.start >= group.end else len(text)
            after = phrases[
                bisect.bisect_left(starts, group.end) : bisect.bisect_left(starts, limit)
            ]
            last = list(_segment(text, group.end, after, following))
            chunks = group.chunks
            for number, (verb, chunk) in enumerate(zip(group.verbs, chunks, strict=True)):
                governed = [_infinitive(chunks[number + 1])] if chunks[number + 1 :] else last
                form = INFINITIVE if number else _form(group)
                arguments = (*_clitics(group, verb, chunk), *governed)
                yield Occurrence(
                    verb.lemma, form, verb.voice == "passive", verb.reflexive, arguments
                )


def _form(group: VerbGroup) -> str:
    if group.verb_form in (INFINITIVE, FINITE):
        return str(group.verb_form)
    is_bare = group.verb_form == "participle" and not group.tense and not group.verbs[0].auxiliaries
    return PAST_PARTICIPLE if is_bare else PRESENT_PARTICIPLE


def _clitics(group: VerbGroup, verb: Verb, chunk: Chunk) -> Iterator[Argument]:
    words = [t.text for t in group.tokens if chunk.start <= t.start < chunk.end]
    lowered = [word.lower() for word in words]
    if group.verb_form == "gerund" and chunk.start == group.start and "en" in lowered:
        words = words[lowered.index("en") + 1 :]  # a conjunct has none of its own
    if group.mood != "imperative":  # a hyphen then marks the subject
        words = [word for word in words if word[0] != "-"]
    found = [argument for word in words for argument in _clitic(word)]
    if verb.reflexive and REFLEXIVE in found:
        found.remove(REFLEXIVE)
    return iter(found)


def _infinitive(chunk: Chunk) -> Argument:
    first = normalize(chunk.text).replace("'", "' ").split()[0]
    is_marked = first in ("à", "de", "d'", "par", "pour", "sans", "après")
    return Argument(((_FUSED.get(first, first) if is_marked else NO_PREPOSITION, "vp"),))


def _segment(
    text: str, end: int, phrases: list[Match], following: VerbGroup | None
) -> Iterator[Argument]:
    """The graph writes a phrase's categories before it, as in `np,pp:des pommes`."""
    for phrase in phrases:
        kinds = phrase.merged.partition(":")[0].split(",")
        if kinds == ["end"] or "\n\n" in text[end : phrase.start]:
            return
        first = normalize(phrase.text).replace("'", "' ").split()[0]
        shapes = (
            (_FUSED.get(first, first), "np") if k == "pp" else (NO_PREPOSITION, k) for k in kinds
        )
        if "cp" in kinds:
            yield Argument(tuple((word, "cp") for word in (NO_PREPOSITION, "à", "de")))
            return
        yield Argument(tuple(shapes))
    if following and following.verb_form == INFINITIVE and following.start >= end:
        yield _infinitive(following.chunks[0])


def tree_occurrences(sentence: Sentence) -> Iterator[Occurrence]:
    """In a tree, a verb's arguments are its dependents. A copula's is its predicate."""
    for word in sentence.words:
        if word.relation == "cop" and word.head:
            helpers = [c for c in word.head.children if c.relation.startswith("aux")]
            yield Occurrence(
                word.lemma, _tree_form(word, helpers), False, False, (_phrase(word.head),)
            )
        elif word.relation == "aux:caus":
            helpers = (
                [c for c in word.head.children if c.relation == "aux:tense"] if word.head else []
            )
            infinitive = Argument(((NO_PREPOSITION, "vp"),))
            yield Occurrence(word.lemma, _tree_form(word, helpers), False, False, (infinitive,))
        elif is_verb(word) and relation(word) not in ("aux", "fixed"):
            yield _tree_occurrence(word)


def _tree_occurrence(verb: TreeWord) -> Occurrence:
    helpers = [c for c in verb.children if relation(c) == "aux" and c.relation != "aux:caus"]
    is_caused = any(child.relation == "aux:caus" for child in verb.children)
    arguments, is_reflexive = [], False
    for child in verb.children:
        form = normalize(child.form)
        if child.upos == "PRON" and (form in ("se", "s'") or child.relation == "expl:pv"):
            is_reflexive = True
        elif (
            relation(child) in ("obj", "iobj", "obl", "xcomp", "ccomp", "advmod")
            or child.relation == "expl:comp"
        ):
            is_clitic = child.upos == "PRON" and not any(
                relation(c) == "case" for c in child.children
            )
            arguments += (is_clitic and _clitic(form)) or [_phrase(child)]
    is_passive = any(helper.relation == "aux:pass" for helper in helpers)
    form = _tree_form(verb, [] if is_caused else helpers)
    return Occurrence(verb.lemma.lower(), form, is_passive, is_reflexive, tuple(arguments))


def _tree_form(verb: TreeWord, helpers: list[TreeWord]) -> str:
    features = min([verb, *helpers], key=lambda word: word.index).features
    if features.get("VerbForm") == "Part":
        return PRESENT_PARTICIPLE if features.get("Tense") == "Pres" else PAST_PARTICIPLE
    return INFINITIVE if features.get("VerbForm") == "Inf" else FINITE


def _phrase(head: TreeWord) -> Argument:
    markers = [
        c.lemma for c in head.children if relation(c) in ("case", "mark") and c.upos == "ADP"
    ]
    preposition = markers[0].lower() if markers else NO_PREPOSITION
    if head.relation == "ccomp":
        return Argument(tuple((word, "cp") for word in (NO_PREPOSITION, "à", "de")))
    is_clause = head.relation == "xcomp" and (
        is_verb(head) or any(c.relation == "cop" for c in head.children)
    )
    category = "vp" if is_clause else {"ADJ": "ap", "ADV": "adv"}.get(head.upos, "np")
    shapes = [(preposition, category)]
    if head.lemma == "dont":
        shapes = [("de", "np")]
    return Argument(tuple(shapes))
