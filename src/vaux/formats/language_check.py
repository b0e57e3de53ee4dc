"""Telling the user when a file is plainly not in the language that was asked for."""

from __future__ import annotations

import re
from functools import cache

from vaux.formats.options import InputFile
from vaux.lexicon.lexicon import Lexicon, load_lexicon
from vaux.sources import Additions, shipped_languages, with_shipped
from vaux.text.tokenizer import Piece, normalize

# Of 40 running words, each shipped dictionary lists at least 60% in its own language, and most
# often under 25% in another.
_LEAST_KNOWN = 0.45
_OWN_SHARE = 0.7
_FEWEST_WORDS = 12
_ENOUGH_WORDS = 300
_SMALL_DICTIONARY = 5_000  # of a language under construction, which misses most words of its own
_WORD = re.compile(r"(?<![^\s\"“„«(])[^\W\d_]{2,40}(?=[,;:.!?\"”“»)]*(?:\s|\Z))")


class LanguageCheck:
    def __init__(self, file: InputFile) -> None:
        self._file = file
        self._words: list[str] = []
        self._is_done = False

    def see(self, text: str) -> None:
        """The sample is spread over a passage, whose start may be a publisher's notice."""
        if self._is_done:
            return
        words = _WORD.findall(text, 0, 100_000)
        words = [word for word in words if not word.istitle() and not word.isupper()]  # no names
        self._words += words[:: 1 + len(words) // (2 * _ENOUGH_WORDS)]
        if len(self._words) >= _ENOUGH_WORDS:
            self.finish()

    def finish(self) -> None:
        was_done, self._is_done = self._is_done, True
        if was_done or len(set(self._words)) < _FEWEST_WORDS:
            return
        lexicon = self._file.lexicon
        share = self._share(lexicon)
        if share >= _LEAST_KNOWN or lexicon.dictionary.size < _SMALL_DICTIONARY:
            return
        shares = {lang: self._share(_shipped(lang)) for lang in shipped_languages()}
        best = max(shares, key=shares.__getitem__)
        advice = f"try --lang {best}" if shares[best] >= _OWN_SHARE else "check --lang"
        self._file.warn(
            f"this seems to be in another language: the dictionary has {share:.0%} of its words;"
            f" {advice}"
        )

    def _share(self, lexicon: Lexicon) -> float:
        dictionary, words = lexicon.dictionary, map(normalize, self._words)
        known = sum(word in dictionary or bool(dictionary.accented(word)) for word in words)
        return known / len(self._words)


def is_listed(word: str, lexicon: Lexicon) -> bool:
    """Whether the dictionary has a word, or each part of a contraction."""
    pieces = (piece for piece in lexicon.tokenizer.cut(word) if isinstance(piece, Piece))
    return all(piece.form in lexicon.dictionary for piece in pieces)


@cache
def _shipped(lang: str) -> Lexicon:
    return load_lexicon(with_shipped(Additions(lang)).lexicons)
