"""Telling the user of mojibake: text that was once read in the wrong encoding, and saved so.

Misread UTF-8 shows in sequences that no text has. A misread code page only swaps one letter for
another, so there the dictionary decides.
"""

from __future__ import annotations

import itertools
import re
from collections import Counter
from collections.abc import Iterator
from functools import cache
from string import ascii_lowercase
from typing import NamedTuple

import regex

from vaux.formats.language_check import is_listed
from vaux.formats.options import InputFile
from vaux.passages.passage import Passage
from vaux.text.residue import Cleaned, cleaned
from vaux.text.tokenizer import Parts

_WINDOWS = ("cp1252", "cp1250")
_USUAL = (*_WINDOWS, "iso8859-1", "iso8859-2", "mac-roman")
_RARE = ("cp437", "cp850", "cp852", "cp1251")
_BEYOND_CODE_PAGES = "\ufffd\u200b\u202f‐‑😀😊🙂👍"
_AGAIN = "convert the original to UTF-8 again"
_SAMPLE = 2000  # characters that tell which code page it was
_NEARBY = 100  # characters
_TELLING_LENGTH = 6  # a shorter word may be foreign, so it takes two
_MOST_REMEMBERED = 10_000
_MOST_GUESSES = 10_000  # at what a question mark stands for, in one file

# Clean text that is also valid UTF-8: IRMÃ”, «Â», PÄŤ, √π, ├┤.
_INNOCENT = regex.compile(
    r"""(?<!\p{Ll}|\d)\p{Lu}(?:[’‘”“»«›…–—®™©°²³¹†•·\xad](?![\p{L}\d])|\xa0(?![ \p{Ll}]))
    | (?<=\p{Lu})\p{Lu}[’–—\xa0\xad ] | (?<!\p{Ll})\p{Lu}(?:\p{Lu}(?!\p{Ll})|[ ](?![ ]))
    | (?<![A-Za-z])\P{L}(?:[πµΩ∑∏∫∂∞±]|.(?![A-Za-z]|[^\x00-\x7f]{1,2}[A-Za-z]))
    | ƒ[^\x00-\x7f](?<![A-Za-z]..)(?![A-Za-z])""",
    regex.VERBOSE,
)
_LOST = re.compile(r"\ufffd(?:(?<=[^\W\d_].)|(?=[^\W\d_]))")
_ESCAPED_BYTES = re.compile(r"&(?:[Aa](?:tilde|circ|ring|uml)|#(?:19[4-7]|226)|#x[cCeE][2-5]);&")
_QUESTION_MARK = re.compile(r"\?(?=[^\W\d_A-Z])")  # for what a code page lacks
_FALSE_APOSTROPHE = "[âí]"  # the start of â€™, or Windows' byte for it on a Mac
_DAMAGED_WORD = regex.compile(r"(?<![^\s\"“„«(])[\p{L}?]{2,30}\p{Ll}\??(?=[,;:.!\"”“»)]*(?:\s|\Z))")
_DAMAGED_START = regex.compile(r"(?r)[\p{L}?]{0,30}")
_WORD_START = regex.compile(r"(?r)\p{L}{0,30}")
_WORD_END = regex.compile(r"[\p{L}\x80-\x9f¹¾]{0,30}")


class _Swap(NamedTuple):
    written: str  # the code page
    read: str
    repairs: dict[int, str]


class _Signs(NamedTuple):
    """What wrong encodings make of a language's text."""

    sequences: dict[str, list[str]]  # of UTF-8, each with the code pages that give it
    swaps: list[_Swap]
    native: set[str]
    strange: set[str]  # what the swaps make of its letters
    lead: re.Pattern[str]  # a character with which any of it may start
    first: re.Pattern[str]  # the same, if what follows it fits


class _Text(NamedTuple):
    passage: Passage
    clean: Cleaned

    @property
    def prose(self) -> str:
        return self.clean.text

    def line(self, offset: int) -> int | None:
        start, _ = self.clean.source_span(offset, offset + 1)
        return self.passage.anchor(start).line or self.passage.line


class EncodingCheck:
    def __init__(self, file: InputFile) -> None:
        self._file = file
        self._is_done = False
        self._damaged: dict[str, int | None] = {}  # words with stand-ins, and their lines
        self._guesses = 0
        self._tried: set[str] = set()
        self._swapped: dict[tuple[str, str], tuple[str, str, int | None]] = {}

    def see(self, passage: Passage) -> None:
        if self._is_done:
            return
        is_escaped = _ESCAPED_BYTES.search(passage.prose)
        text = _Text(passage, cleaned(passage.prose) if is_escaped else Cleaned(passage.prose, []))
        if beyond := _beyond_ascii(text.prose):
            self._see_signs(text, beyond)
            clitics = _false_clitics(self._file.lexicon.tokenizer.rules.enclitics)
            if clitics and re.search(_FALSE_APOSTROPHE, beyond):
                self._see_stand_ins(text, clitics)
        self._see_stand_ins(text, _QUESTION_MARK)

    def _see_stand_ins(self, text: _Text, pattern: re.Pattern[str]) -> None:
        for sign in pattern.finditer(text.prose):
            if self._is_done or self._guesses > _MOST_GUESSES:
                return
            before = _DAMAGED_START.match(text.prose, 0, sign.start())
            word = before and _DAMAGED_WORD.match(text.prose, before.start())
            self._guesses += 1
            if word and self._is_damaged(word[0]):
                self._damaged.setdefault(word[0], text.line(sign.start()))
            if len(self._damaged) > 1:
                shown, line = next(iter(self._damaged.items()))
                self._report(f"{shown!r} has lost a character to a wrong encoding", _AGAIN, line)

    def _is_damaged(self, word: str) -> bool:
        """Whether it is a word only with other characters for its stand-ins."""
        lexicon = self._file.lexicon
        if "?" not in word:
            repaired = re.sub(_FALSE_APOSTROPHE, "’", word)
            return word.islower() and not is_listed(word, lexicon) and is_listed(repaired, lexicon)
        if word.count("?") > 2:
            return False
        signs = lexicon.settings["letters"] + "’"
        for guess in itertools.product(signs, repeat=word.count("?")):
            self._guesses += 1
            repaired = word.replace("?", "{}").format(*guess)
            if repaired == repaired.strip("’") and is_listed(repaired, lexicon):
                return True
        return False

    def _see_signs(self, text: _Text, beyond: str) -> None:
        settings = self._file.lexicon.settings
        signs = _signs(settings["letters"], settings["code-pages"])
        if not signs.lead.search(beyond):
            return
        for sign in signs.first.finditer(text.prose):
            start = sign.start()
            if sign[0] == "\ufffd":
                self._see_lost(text, start)
            elif _is_misread_utf8(text.prose, start, signs):
                self._report_utf8(text, start, signs)
            elif sign[0] in signs.strange:
                self._see_word(text, start, signs)
            if self._is_done:
                return

    def _see_lost(self, text: _Text, start: int) -> None:
        if _LOST.match(text.prose, start):
            cause = "letters were lost to a wrong encoding, and U+FFFD stands for them"
            self._report(cause, _AGAIN, text.line(start))

    def _report_utf8(self, text: _Text, start: int, signs: _Signs) -> None:
        sample = text.prose[start : start + _SAMPLE]
        votes = Counter(
            page for index in range(len(sample)) for page in _pages(sample, index, signs)
        )
        page = max(_pages(sample, 0, signs), key=votes.__getitem__)
        repaired = _bytes_of(sample[:20], page).decode(errors="ignore")
        is_twice = bool(_pages(repaired, 0, signs))
        shown = _word_at(text.prose, start, 3 if sample[:3] in signs.sequences else 2)
        cause = f"{shown!r} looks like UTF-8 that was read in the encoding {page}"
        remedy = f"repair it with `ftfy FILE`, or save it as {page} and read that as UTF-8"
        if is_twice:
            cause, remedy = f"{cause}, twice", "repair it with `ftfy FILE`"
        elif self._is_users_choice():
            remedy = "try --encoding utf-8"
        self._report(cause, remedy, text.line(start))

    def _see_word(self, text: _Text, start: int, signs: _Signs) -> None:
        word = _word_at(text.prose, start, 1)
        if word in self._tried:
            return
        if len(self._tried) > _MOST_REMEMBERED:
            self._tried.clear()
        self._tried.add(word)
        for swap, repaired in self._repairs(word, signs):
            if not _could_be_read_in(swap.read, text.prose, start):
                continue
            pages, line = (swap.written, swap.read), text.line(start)
            shown, meant, line = self._swapped.setdefault(pages, (word, repaired, line))
            if shown != word or (len(word) >= _TELLING_LENGTH and not word.istitle()):
                cause = (
                    f"{shown!r} looks like {meant!r} in {swap.written}"
                    f" that was read in the encoding {swap.read}"
                )
                remedy = f"save it as {swap.read}, and read that with --encoding {swap.written}"
                if self._is_users_choice():
                    remedy = f"try --encoding {swap.written}"
                self._report(cause, remedy, line)
                return

    def _repairs(self, word: str, signs: _Signs) -> Iterator[tuple[_Swap, str]]:
        lexicon = self._file.lexicon
        if len(word) < 3 or word.isupper() or is_listed(word, lexicon):
            return
        for swap in signs.swaps:
            repaired = word.translate(swap.repairs)
            is_name = word.istitle() and "’" in repaired  # País is not Pa’s
            is_word = repaired != word and repaired == repaired.strip("’")
            is_native = set(repaired.lower()) <= signs.native  # which is quicker than a look-up
            if is_native and is_word and not is_name and is_listed(repaired, lexicon):
                yield swap, repaired

    def _is_users_choice(self) -> bool:
        return not (self._file.options.encoding or "utf").lower().startswith("utf")

    def _report(self, cause: str, remedy: str, line: int | None) -> None:
        self._is_done = True
        self._file.warn_once(f"{cause}, so verbs may be missed; {remedy}", line)


def _beyond_ascii(text: str) -> str:
    """These few characters are quick to search, and mostly tell that nothing is wrong."""
    return text.encode(errors="ignore").translate(None, bytes(range(128))).decode()


def _word_at(text: str, start: int, length: int) -> str:
    before, after = _WORD_START.match(text, 0, start), _WORD_END.match(text, start + length)
    assert before and after
    return text[before.start() : after.end()]


def _could_be_read_in(page: str, text: str, start: int) -> bool:
    """Beside letters that a code page lacks, a word such as crème is only foreign."""
    before = text[max(0, start - _NEARBY) : start].rpartition("\n")[2]
    after = text[start : start + _NEARBY].partition("\n")[0]
    return all(sign in _characters(page) for sign in before + after if sign.isalpha())


def _pages(text: str, start: int, signs: _Signs) -> list[str]:
    """The code pages in which what starts here is one character of UTF-8."""
    pair, triple = text[start : start + 2], text[start : start + 3]
    return signs.sequences.get(triple) or signs.sequences.get(pair, [])


def _is_misread_utf8(text: str, start: int, signs: _Signs) -> bool:
    if text[start : start + 2] in signs.sequences:
        return not _INNOCENT.match(text, start)
    return text[start : start + 3] in signs.sequences


@cache
def _false_clitics(enclitics: Parts) -> re.Pattern[str] | None:
    """The end of a word such as *didnât*."""
    ends = {re.escape(written.partition("'")[2]) for written, _ in enclitics} - {""}
    return re.compile(rf"{_FALSE_APOSTROPHE}(?:{'|'.join(sorted(ends))})\b") if ends else None


@cache
def _characters(page: str) -> str:
    """Of each byte. Programs read a byte that a code page leaves out as a control character."""
    return "".join(bytes([byte]).decode(page, "ignore") or chr(byte) for byte in range(256))


def _bytes_of(text: str, page: str) -> bytes:
    return bytes(max(0, _characters(page).find(sign)) for sign in text)


def _misread(content: bytes, page: str) -> str:
    return content.decode("latin-1").translate(_characters(page))


@cache
def _signs(letters: str, code_pages: str) -> _Signs:
    sequences: dict[str, list[str]] = {}
    likely = {sign for page in _WINDOWS for sign in _characters(page)[128:] if sign >= "\xa0"}
    for page in (*_USUAL, *_RARE):
        for content in map(str.encode, likely.union(_BEYOND_CODE_PAGES)):
            # In the rare ones, other pairs of bytes are parts of drawings and of Cyrillic words.
            if page in _USUAL or len(content) > 2 or (content[0] == 0xC3 and page != "cp1251"):
                pages = sequences.setdefault(_misread(content[:3], page), [])
                pages += [page] * (page not in pages)
    sequences["Ã "] = ["cp1252"]  # à, whose second half has become a plain space
    sequences["Â "] = ["cp1252"]  # and a no-break space
    swaps = [
        _Swap(written, read, dict(zip(map(ord, _characters(read)), _characters(written))))  # noqa: B905
        for read in _USUAL
        for written in code_pages.split()
        if written != read
    ]
    swapped = {
        _misread(letter.encode(swap.written, "ignore"), swap.read)
        for swap in swaps
        for letter in f"{letters}{letters.upper()}’"
    }
    strange = {sign for sign in swapped if sign >= "\x80" and (sign < "\xa0" or sign.isalnum())}
    strange -= set(letters)
    # A sequence may start with a common letter, such as â, so its second character is asked for.
    leads, seconds = ("".join({sequence[n] for sequence in sequences}) for n in (0, 1))
    alone = "".join(strange) + "\ufffd"
    lead = re.compile(f"[{leads}{alone}]")
    first = re.compile(f"{lead.pattern}(?:(?<=[{alone}])|(?=[{seconds}]))")
    return _Signs(sequences, swaps, set(f"{ascii_lowercase}{letters}’"), strange, lead, first)
