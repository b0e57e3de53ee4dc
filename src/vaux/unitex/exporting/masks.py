"""Our conditions on a token as rows of Unitex's boxes."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from enum import Enum, auto
from functools import cache

from vaux.engine.program import RANKS, is_initial
from vaux.grammar.conditions import Condition
from vaux.lexicon.tags import Reading, TagPattern
from vaux.tagging.words import LOWER
from vaux.text.tokenizer import normalize
from vaux.unitex.alphabet import Alphabet
from vaux.unitex.exporting.diagram import Row
from vaux.unitex.exporting.words import RANK_CODES, SIGNS, Words, spellings

_PROPERTIES = {
    "WORD": "<WORD>",
    "CAPITALIZED": "<FIRST>",
    "UPPER": "<UPPER><<..>>",
    "DIGITS": "<NB>",
    "UNKNOWN": "<!DIC>",
    "BOUNDARY": "{S}",
}
_NO_CODE = "~none"  # Unitex wants a grammatical code before an inflectional one
_tokens = Alphabet().tokens
_FEW = 2
_STOPS = (".", "!", "?")
_ANY_TOKEN = ("$![", ".+!+?+{S}", "$]", "<TOKEN>")
EDGE_BEFORE, EDGE_AFTER = "{^}+{S}+.+!+?", "{$}+{S}"


class Stance(Enum):
    WORD = auto()
    EXTRA = auto()  # a word that a group could do without
    CONTEXT = auto()
    STRICT = auto()  # in a negative context, which should refuse only what is certain

    @property
    def opposite(self) -> Stance:
        return Stance.CONTEXT if self is Stance.STRICT else Stance.STRICT


# For each of our ranks, how many of the dictionary's rank codes a mask lets pass. The longest match
# wins, so a doubtful word that lengthens a group costs the right group.
_SEEN = {
    Stance.WORD: (3, 3, 4, 4),
    Stance.EXTRA: (0, 2, 3, 4),
    Stance.CONTEXT: (3, 3, 4, 4),
    Stance.STRICT: (0, 0, 3, 4),
}


class Masks:
    def __init__(self, words: Words, lose: Callable[[str], None]) -> None:
        self._words = words
        self._lose = lose
        self._readings = cache(words.readings)
        self._unlisted = cache(self._unlisted_rows)
        self._categories = sorted(words.lexicon.tagset.categories)

    def rows(self, test: Condition, stance: Stance) -> list[Row]:
        """Alternatives, in each of which the last box takes the word."""
        if test.provisos:
            *earlier, (others, negated) = test.provisos
            rest = self.rows(test._replace(provisos=tuple(earlier)), stance)
            other_rows = _joined(
                r for o in others for r in self.rows(o, stance.opposite if negated else stance)
            )
            if negated:
                return [(*_none_of(other_rows), *row) for row in rest]
            return [("$[", *other, "$]", *row) for other in other_rows for row in rest]
        if test.property == "GROUP":
            self._lose("<GROUP> is taken to hold of no word")
            return self.rows(Condition(), stance) if test.negated else []
        if test.rank < RANKS["any"] and (test.lemmas or test.tag != TagPattern()):
            self._lose("Unitex does not rank readings in context; masks use a word's usual ranks")
        if test.negated:
            return self._negated(test, stance)
        if test == Condition(rank=test.rank):
            return [_ANY_TOKEN]
        return _joined([*self._listed(test, stance), *self._unlisted(test, stance)])

    def stops(self, test: Condition) -> list[Row]:
        """The ends of sentences that the test takes, and that its other rows refuse."""
        is_open = test.negated or test.forms is None
        stops = [stop for stop in _STOPS if is_open and self.passes(test, stop)]
        return [("+".join(stops),)] if stops else []

    def passes(self, test: Condition, form: str, case: int = LOWER) -> bool:
        """Whether some reading of this word would pass, whatever its rank."""
        for others, negated in test.provisos:
            if any(self.passes(other, form, case) for other in others) == negated:
                return False
        return any(
            _fits(test, form, reading) != test.negated for reading in self._readings(form, case)
        )

    def _negated(self, test: Condition, stance: Stance) -> list[Row]:
        """Some reading must fail the mask. Unitex can say that only of a plain category."""
        positive = test._replace(negated=False)
        others = tuple(name for name in self._categories if name not in test.tag.categories)
        if positive == Condition(tag=TagPattern(test.tag.categories), rank=test.rank):
            if not test.tag.categories:
                return []
            opposite = Condition(tag=TagPattern(others), rank=test.rank)
            rows = (
                [*self._listed(opposite, stance), *self._signs(opposite, stance)] if others else []
            )
            return _joined([*rows, ("<!DIC>+<NB>",)])
        if test.lemmas or test.excluded or test.tag != TagPattern():
            self._lose("a negated mask refuses a word if any of its usual readings fits")
        if test.tag.categories:
            positive = positive._replace(rank=RANKS["best"])
        return [(*_none_of(self.rows(positive, stance.opposite)), *_ANY_TOKEN)]

    def _listed(self, test: Condition, stance: Stance) -> list[Row]:
        """What the dictionary and the spelling can tell."""
        guards: Row = ()
        if test.excluded:
            guards = "$![", "+".join(f"<{_escaped(lemma)}.>" for lemma in test.excluded), "$]"
        boxes = []
        if test.property:
            boxes.append(_PROPERTIES[test.property])
        if test.lemmas is not None or test.tag != TagPattern():
            boxes.append("+".join(self._masks(test, stance)))
        if test.forms is not None:
            boxes.append("+".join(line for form in test.forms for line in _lines(form)))
        if not all(boxes):
            return []
        *earlier, last = boxes or ["<TOKEN>"]
        return [(*guards, *(mark for box in earlier for mark in ("$[", box, "$]")), last)]

    def _masks(self, test: Condition, stance: Stance) -> Iterable[str]:
        categories, required, forbidden, groups = test.tag
        seen = _SEEN[stance][test.rank]
        if required and stance in (Stance.WORD, Stance.CONTEXT) and test.rank == RANKS["best"]:
            seen = 0  # it asks for a use of the word that only its context shows
        if len(categories) > _FEW:  # one mask, for Unitex follows each that fits as a path
            forbidden += tuple(name for name in self._categories if name not in categories)
            categories = ()
        codes = "".join(f"+{trait}" for trait in required)
        codes += "".join(f"~{trait}" for trait in (*forbidden, *RANK_CODES[seen:]))
        inflections = "".join(f":{group}" for group in groups)
        for lemma in [""] if test.lemmas is None else test.lemmas:
            for category in categories or [""]:
                tag = (category + codes).lstrip("+") or _NO_CODE * bool(inflections or not lemma)
                yield f"<{_escaped(lemma)}.{tag}{inflections}>"

    def _signs(self, test: Condition, stance: Stance) -> list[Row]:
        forms = [sign for sign in dict.fromkeys(map(normalize, SIGNS)) if sign not in _STOPS]
        passing = [form for form in forms if self.passes(test, form)]
        if stance is Stance.STRICT and test.rank < RANKS["any"]:  # ' is not surely a genitive
            passing = [
                sign for sign in passing if not self.passes(test._replace(negated=True), sign)
            ]
        if len(passing) > len(forms) // 2:
            others = [(words_box(sign for sign in forms if sign not in passing),)]
            return [(*_none_of(others * (passing != forms)), "<!WORD><<[^0-9.!?]>>")]
        return [(words_box(passing),)] if passing else []

    def _unlisted_rows(self, test: Condition, stance: Stance) -> list[Row]:
        return list(self._beyond_the_dictionary(test, stance))

    def _beyond_the_dictionary(self, test: Condition, stance: Stance) -> Iterable[Row]:
        """The pieces of contractions, and the signs, names and numbers that no dictionary has."""
        following: dict[str, list[str]] = {}
        for written, form, before in self._words.respellings:
            if self.passes(test, form) and (test.forms or test.lemmas or test.tag.categories):
                following.setdefault(before, []).append(written)
        for before, pieces in following.items():
            if not before:
                yield (words_box(pieces),)
            else:
                yield "$[", words_box(piece + before for piece in pieces), "$]", words_box(pieces)
        if test.forms is None and test.lemmas is None and test.tag.categories:
            yield from self._signs(test, stance)
            if self.passes(test, "12"):
                yield ("<NB>",)
            names = self._words.lexicon.dictionary.converted("", [], True)
            if any(test.tag.matches(tag) for _, tag in names):
                is_wide = len(test.tag.categories) > _FEW  # it has taken most listed words
                yield (
                    "<!DIC><<^[A-Z]>>" if is_wide or stance is Stance.STRICT else "<FIRST><<..>>",
                )


def words_box(forms: Iterable[str]) -> str:
    return "+".join(dict.fromkeys(line for form in forms for line in _lines(form)))


def _none_of(rows: Iterable[Row]) -> Row:
    return tuple(box for row in rows for box in ("$![", *row, "$]"))


def _joined(rows: Iterable[Row]) -> list[Row]:
    """Rows that differ only in their last box become one."""
    lasts: dict[Row, list[str]] = {}
    for *guards, last in rows:
        lasts.setdefault(tuple(guards), []).append(last)
    return [(*guards, "+".join(dict.fromkeys(boxes))) for guards, boxes in lasts.items()]


def _fits(test: Condition, form: str, reading: Reading) -> bool:
    return (
        (test.forms is None or form in test.forms or f"{form[0]}*" in test.forms)
        and (test.lemmas is None or reading.lemma in test.lemmas)
        and reading.lemma not in test.excluded
        and test.tag.matches(reading.tag)
        and (not test.property or (test.property == "WORD" and form[0].isalpha()))
    )


def _lines(form: str) -> list[str]:
    if is_initial(form):
        return [f"<TOKEN><<^[{form[0]}{form[0].upper()}]>>"]
    return ["#".join(map(_escaped, _tokens(spelling))) for spelling in spellings(form)]


def _escaped(word: str) -> str:
    """A quotation mark is escaped once for the box, and then both again for the file."""
    if word.isalpha():
        return word
    return re.sub(r"[\\+:/<>#{$.,]", r"\\\g<0>", word).replace('"', r"\\\"")
