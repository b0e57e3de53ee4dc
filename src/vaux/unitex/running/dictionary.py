"""The entries that masks consult: those of DELAF files, or else the language's own."""

from __future__ import annotations

from collections.abc import Iterable

from vaux.errors import Place
from vaux.lexicon.lexicon import Lexicon
from vaux.text.tokenizer import normalize
from vaux.unitex.alphabet import Alphabet
from vaux.unitex.delaf import Entry

_LONGEST_OWN_FORM = 30
_NOWHERE = Place("", 0)


class OwnDictionary:
    longest = _LONGEST_OWN_FORM

    def __init__(self, lexicon: Lexicon) -> None:
        self._dictionary = lexicon.dictionary
        self.codes = lexicon.tagset.categories | lexicon.tagset.traits

    def entries(self, text: str) -> list[Entry]:
        if " " in text:
            return []
        form = normalize(text)
        return [
            Entry(form, lemma, [tag.category, *tag.traits], [tag.codes] * bool(tag.codes), _NOWHERE)
            for lemma, tag in self._dictionary.converted(form, self._dictionary.listed(form), False)
        ]

    def goes_on(self, tokens: str) -> bool:
        """Whether a longer form may begin with these tokens."""
        return " " not in tokens and len(tokens) < self.longest


class Delaf:
    def __init__(self, entries: Iterable[Entry], alphabet: Alphabet) -> None:
        self._alphabet = alphabet
        self._entries: dict[str, list[Entry]] = {}
        self._beginnings: set[str] = set()
        self.codes: set[str] = set()
        for entry in entries:
            self._entries.setdefault(alphabet.folded(entry.form), []).append(entry)
            self.codes.update(entry.codes)
            if len(tokens := alphabet.tokens(entry.form)) > 1:
                beginnings = ("".join(tokens[:count]) for count in range(1, len(tokens)))
                self._beginnings.update(map(alphabet.folded, beginnings))
        self.longest = max(map(len, self._entries), default=0)

    def entries(self, text: str) -> list[Entry]:
        similar = self._entries.get(self._alphabet.folded(text), ())
        return [entry for entry in similar if self._alphabet.fits(entry.form, text)]

    def goes_on(self, tokens: str) -> bool:
        return self._alphabet.folded(tokens) in self._beginnings


Dictionary = OwnDictionary | Delaf
