"""Words that come with the caller's tags, which take the place of the ranking as far as they go."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple

from vaux.errors import WrongTypeError, WrongValueError, suggestion
from vaux.lexicon.annotations import UPOS, Annotation, parse_features
from vaux.lexicon.lexicon import Lexicon
from vaux.lexicon.tags import Reading
from vaux.tagging.words import Word, WordMaker, case_of
from vaux.text.tokenizer import normalize

_PENN_FORMS = {"-lrb-": "(", "-rrb-": ")", "-lsb-": "[", "-rsb-": "]", "''": '"'}
_MOST_WORDS = 100_000
_ACCEPTED = "(word, tag), (word, tag, lemma) or (word, tag, lemma, features)"


class TaggedWord(NamedTuple):
    form: str
    start: int
    end: int
    annotation: Annotation
    ends_sentence: bool = False


def read_tagged(tokens: object, lexicon: Lexicon) -> tuple[str, list[TaggedWord]]:
    """The caller's tuples as a text, with a space between the words, and its tagged words."""
    if isinstance(tokens, str | bytes) or not isinstance(tokens, Iterable):
        raise WrongTypeError(f"expected a list of {_ACCEPTED}, not {type(tokens).__name__}")
    words, start = [], 0
    for number, token in enumerate(tokens, 1):
        if isinstance(token, str) or not isinstance(token, Sequence) or not 2 <= len(token) <= 4:
            raise WrongTypeError(f"token {number}: expected {_ACCEPTED}, found {token!r:.60}")
        form, tag, lemma, features = (*token, None, None)[:4]
        if not isinstance(form, str) or not all(isinstance(x, str | None) for x in (tag, lemma)):
            raise WrongTypeError(f"token {number}: expected strings, found {token!r:.60}")
        if not isinstance(features, str | Mapping | None):
            raise WrongTypeError(f"token {number}: expected features such as 'Tense=Past'")
        annotation = parse_features(features) if isinstance(features, str) else dict(features or {})
        if tag and tag != "_":
            known = lexicon.annotations.own_tags
            if tag not in UPOS and tag not in known:
                hint = suggestion(tag.upper(), [*UPOS, *known])
                accepted = "Universal Dependencies" + " or Penn or TreeTagger" * bool(known)
                raise WrongValueError(f"token {number}: {tag!r} is not a {accepted} tag{hint}")
            annotation["upos" if tag in UPOS else "xpos"] = tag
        if lemma and lemma != "_":
            annotation["lemma"] = lemma
        is_stop = bool(form) and not form.strip(".!?") and form != "..."
        words.append(TaggedWord(form, start, start + len(form), annotation, is_stop))
        start += len(form) + 1
    return " ".join(word.form for word in words), words


class TaggedScanner:
    def __init__(self, lexicon: Lexicon, add: Callable[[Word], int], is_ranked: bool) -> None:
        """`add` gives a word its number in the engine."""
        self._lexicon, self._add, self._is_ranked = lexicon, add, is_ranked
        self._maker = WordMaker(lexicon.dictionary)
        self._numbers: dict[object, int] = {}

    @property
    def is_full(self) -> bool:
        return len(self._numbers) > _MOST_WORDS

    def scan(self, words: Sequence[TaggedWord]) -> list[tuple[int, int, int]]:
        """The number, start and end of each word, and of a boundary, 0, after each sentence."""
        rows = []
        for word, form in zip(words, self._forms(words), strict=True):
            if form.strip().strip("_*"):
                key = (form, case_of(word.form), *word.annotation.items())
                if key not in self._numbers:
                    self._numbers[key] = self._add(self._word(form, word))
                rows.append((self._numbers[key], word.start, word.end))
            if word.ends_sentence or word is words[-1]:
                rows.append((0, word.end, word.end))
        return rows

    def _forms(self, words: Sequence[TaggedWord]) -> list[str]:
        """The words as our own tokenizer would give them. One that it would not give is empty."""
        rules, fusions = self._lexicon.tokenizer.rules, self._lexicon.annotations.fusions
        clitics = dict(rules.proclitics + rules.enclitics)
        written = [normalize(word.form) for word in words]
        forms = [_PENN_FORMS.get(form) or clitics.get(form, form) for form in written]
        for index, size in itertools.product(range(len(words) - 1), (2, 3)):
            pieces = written[index : index + size]
            parts = rules.contractions.get("".join(pieces), ())
            if [spelling for spelling, _ in parts] == pieces:
                forms[index : index + size] = [form for _, form in parts]
        for index, (first, second) in enumerate(itertools.pairwise(written)):
            if first == "-" and first + second in clitics:  # "byl-li" as three words
                forms[index : index + 2] = "", clitics[first + second]
            elif whole := fusions.get((first, second, words[index + 1].annotation.get("upos", ""))):
                forms[index : index + 2] = whole, ""
        return forms

    def _word(self, form: str, tagged: TaggedWord) -> Word:
        plain, rules = self._maker.look_up(form, case_of(tagged.form)), self._lexicon.annotations
        annotation = {"form": form, **tagged.annotation}
        readings = rules.narrow(plain.readings, annotation)
        if not readings or not rules.fits(readings[0].tag, annotation):
            # The dictionary does not know the word in this use, so the tag supplies it. The word
            # keeps its own forms of that category, since treebanks differ in their features.
            guesses = readings or rules.narrow(
                self._lexicon.dictionary.guesser.guessed(form), annotation
            )
            lemma = guesses[0].lemma if guesses else form
            readings = [Reading(lemma, rules.nearest_tag(annotation, guesses)), *readings]
        spare = rules.spare(plain.readings, readings, annotation) if self._is_ranked else []
        readings += spare
        if given := self._verb_lemma(readings, annotation):
            is_verb = self._lexicon.verb_categories.__contains__
            readings = [Reading(given, r.tag) if is_verb(r.tag.category) else r for r in readings]
        word = Word.of(form, plain.case, readings, plain.listed)
        return word._replace(untagged=plain, spare=min(len(spare), len(word.readings) - 1))

    def _verb_lemma(self, readings: list[Reading], annotation: Annotation) -> str:
        """The caller's lemma, unless the graphs would no longer know the word by it.

        That is so for an auxiliary, for a participle filed as an adjective, and for a lemma that
        is only another spelling of ours.
        """
        given, upos = normalize(annotation.get("lemma", "")), annotation.get("upos")
        if upos not in ("VERB", "AUX", None):
            return ""
        if upos != "VERB" and any(reading.tag.traits for reading in readings):
            return ""
        spelled = {reading.lemma for reading in self._lexicon.dictionary.stored(given)}
        is_variant = given not in spelled and any(r.lemma in spelled for r in readings)
        return "" if is_variant else given
