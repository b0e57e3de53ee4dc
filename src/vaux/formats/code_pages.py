"""Telling which of a language's code pages a file that is not Unicode was saved in."""

from __future__ import annotations

import regex

from vaux.lexicon.lexicon import Lexicon

# What a wrong code page produces: controls, capitals or signs inside words, runs of accents.
_ODD = regex.compile(
    r"[\x80-\x9f\ufffd]|(?<=\p{Ll})(?=[^\x00-\x7f])\p{Lu}|(?<=[^\x00-\x7f]{3})(?=[^\x00-\x7f])\p{L}"
    r"|(?<=\p{L})[^\x00-\x7f\p{L}’´–—…\xa0\xad](?=\p{L})|(?<!\p{L})[’–—](?=\p{Ll}{3})(?<=\s.)"
)
_LETTER = regex.compile(r"(?=[^\x00-\x7f])\p{L}")
_RARE_SIGN = regex.compile(r"[^\x00-\x7f\p{L}‘’“”„«»–—…\xa0€£°§©¼½¾]")


class CodePages:
    """The candidates that the bytes so far leave open."""

    def __init__(self, lexicon: Lexicon) -> None:
        self.names = lexicon.settings["code-pages"].split()
        self._letters = set(lexicon.settings["letters"] + lexicon.settings["letters"].upper())
        self._doubts = dict.fromkeys(self.names, 0)

    def readings(self, block: bytes) -> dict[str, str]:
        """The best ways to read the next block, each with the name of its code page."""
        texts = {name: block.decode(name, "replace") for name in self._doubts}
        odd = {name: len(_ODD.findall(text)) for name, text in texts.items()}
        for name, text in texts.items():
            foreign = sum(letter not in self._letters for letter in _LETTER.findall(text))
            self._doubts[name] += 3 * odd[name] + 2 * foreign + len(_RARE_SIGN.findall(text))
        least = min(self._doubts.values(), default=0)
        marked = sum(byte > 127 for byte in block)
        best = [
            name
            for name, doubts in self._doubts.items()
            if doubts == least and "\ufffd" not in texts[name] and 4 * odd[name] <= marked
        ]
        # Where nothing at all looks wrong in the usual code page, it is the one.
        return {texts[name]: name for name in reversed(best if least else best[:1])}
