"""The classes of tokens that boxes take. Each has a bit, and a token is the sum of its classes."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator
from typing import NamedTuple

from vaux.errors import Place
from vaux.unitex.alphabet import Alphabet
from vaux.unitex.delaf import Entry
from vaux.unitex.grf import Item
from vaux.unitex.masks import Mask, parse_filter, parse_mask
from vaux.unitex.running.dictionary import Dictionary

SENTENCE, STOP = "{S}", "{STOP}"
# The first bits are no classes, and every place has them: a path may end there, or read anything.
ENDS, ANYTHING = 1, 2


class Test(NamedTuple):
    mask: Mask
    filter: Callable[[str], object] | None

    def admits(self, text: str) -> bool:
        return self.filter is None or bool(self.filter(text))


class Classes:
    def __init__(self, alphabet: Alphabet, dictionary: Dictionary) -> None:
        self.alphabet, self.dictionary = alphabet, dictionary
        self.losses: dict[str, Place] = {}
        self._bits: dict[tuple[Item, ...] | str, int] = {}
        self._holding: dict[Item, int] = defaultdict(int)  # the classes that have each item
        self._tests: dict[Item, Test] = {}
        self._by_form: dict[str, list[Item]] = defaultdict(list)
        self._by_lemma: dict[str, list[Item]] = defaultdict(list)
        self._general: list[Item] = []

    def test(self, item: Item, place: Place) -> Test:
        if item not in self._tests:
            mask = parse_mask(item.text, place, self.dictionary.codes)
            search = parse_filter(item.filter, place, self.alphabet) if item.filter else None
            self._tests[item] = Test(mask, search)
        return self._tests[item]

    def bit(self, items: tuple[Item, ...], place: Place) -> int:
        if items not in self._bits:
            bit = self._bits[items] = ANYTHING << 1 + len(self._bits)
            for item in items:
                if item not in self._holding:
                    self._index(item, place)
                self._holding[item] |= bit
        return self._bits[items]

    def initial_bit(self, word: str) -> int:
        """In the morphological mode, the class of the places where this word may start."""
        return self._bits.setdefault(self.alphabet.folded(word[0]), ANYTHING << 1 + len(self._bits))

    def of_initial(self, character: str) -> int:
        return self._bits.get(self.alphabet.folded(character), 0)

    def of_token(self, token: str, tag: Entry | None) -> int:
        """A tag is a token such as {is,be.V:P3s}, which brings its own entry."""
        form, entries = (tag.form, [tag]) if tag else (token, self.dictionary.entries(token))
        bits = self.of_initial(token[0])
        for spelling in {token, form}:
            for item in self._by_form.get(self.alphabet.folded(spelling), ()):
                if item.text == spelling or (
                    item.kind == "word" and self.alphabet.fits(item.text, spelling)
                ):
                    bits |= self._holding[item]
        for item in self._candidates(entries) if token != STOP else ():
            test = self._tests[item]
            if self._holds(test.mask, form, entries, bool(tag)) and test.admits(form):
                bits |= self._holding[item]
        return bits

    def of_spans(self, spans: list[tuple[str, list[Entry]]]) -> Iterator[int]:
        """For compound words or a number, the longest first. A mask takes only its longest."""
        taken: set[Item] = set()
        for text, entries in spans:
            bits = 0
            for item in self._candidates(entries):
                mask, _ = test = self._tests[item]
                if mask.meta == "NB":
                    holds = not entries
                else:
                    is_open = mask.meta in ("", "DIC", "CDIC") and not mask.negated
                    holds = is_open and any(map(mask.fits, entries))
                if holds and item not in taken:
                    taken.add(item)
                    bits |= self._holding[item] * test.admits(text)
            yield bits

    def _index(self, item: Item, place: Place) -> None:
        if item.kind != "mask":
            self._by_form[self.alphabet.folded(item.text)].append(item)
        elif lemma := self.test(item, place).mask.lemma:
            self._by_lemma[lemma].append(item)
            if item.text[1] == "!":
                self.losses.setdefault(f"Unitex's Locate ignores the ! of {item.text}", place)
        else:
            self._general.append(item)

    def _candidates(self, entries: list[Entry]) -> list[Item]:
        lemmas = {entry.lemma for entry in entries}
        return self._general + [item for lemma in lemmas for item in self._by_lemma.get(lemma, ())]

    def _holds(self, mask: Mask, form: str, entries: list[Entry], is_tag: bool) -> bool:
        alphabet = self.alphabet
        is_word = is_tag or alphabet.is_letter(form[0])
        match mask.meta:
            case "TOKEN":
                return True
            case "WORD":
                return is_word != mask.negated and form != SENTENCE
            case "NB" | "LETTER":
                return False
            case "TDIC":
                return is_tag
            case "SDIC" | "CDIC":
                return bool(entries) and (len(alphabet.tokens(form)) > 1) == (mask.meta == "CDIC")
            case "FIRST":
                holds = alphabet.is_upper(form[0])
            case "UPPER" | "LOWER":
                is_so = alphabet.is_upper if mask.meta == "UPPER" else alphabet.is_lower
                holds = is_word and all(map(is_so, filter(alphabet.is_letter, form)))
            case _:
                holds = any(map(mask.fits, entries))
        return is_word and not holds if mask.negated and not mask.lemma else holds
