"""Cutting a run of non-space characters into tokens and sentence breaks."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from enum import IntEnum
from typing import NamedTuple

import regex

from vaux.text.composing import in_form
from vaux.text.layout import GLUE

_SAME_LENGTH = str.maketrans("’‘ʼ´`′‐‑", "''''''--")
_PLAIN = str.maketrans("“”„«»‹›‚–―", '""""""\'\'——', "\u00ad\u200b\u200c\u200d\u2060\ufeff")
_LETTERS = r"[\p{L}\p{N}][\p{L}\p{N}\p{M}\u00ad\u200c\u200d\u2060]*+"
_NAME = r"[\p{L}\p{N}][\w-]{0,62}+"  # of a host, a folder or a file
_STEP = r"[\w.~-]{1,64}+"
_EXTENSION = (
    "com|org|net|edu|gov|io|pdf|docx?|xlsx?|html?|txt|jpe?g|png|gif|svg|csv|tsv|json|xml|ya?ml"
    "|toml|ini|cfg|md|py|js|css|cpp|sh|exe|zip|gz"
)
_TOKEN = regex.compile(
    rf"""
      (?P<code>(?<![\w`])`[^`]{{1,120}}+`(?![\w`]))
    | (?P<address>
          (?:[a-zA-Z]{{2,10}}://|www\.)[^<>"“”]*[^<>"“”.,;:!?)\]'’*_]
        | [\w.+-]{{1,64}}@\w[\w-]*+(?:\.\w[\w-]*+)*+
        | (?:{_NAME}\.){{1,6}}(?:{_EXTENSION})\b(?:/[^<>"“”]*[^<>"“”.,;:!?)\]'’*_])?
        | (?:(?:{_STEP})?/){{1,12}}(?:{_NAME}\.){{1,3}}[a-z][a-z\d]{{0,4}}\b  # a file's path
        | (?<![\w/])(?:~|\.\.?)?(?:/\.?{_NAME}){{2,12}}+/?  # any from the root
        | (?:[A-Z]:|{_NAME})(?:\\{_NAME}){{2,12}}+(?:\.[a-z\d]{{1,5}}\b)?
      )
    | (?P<initials>(?:\p{{L}}\.){{2,8}}+(?!\p{{L}})|\p{{Lu}}\.(?!\S))
    | (?P<word>{_LETTERS}(?:(?:[-‐‑'’‘ʼ´`′_]|(?<=\d)[.,:/](?=\d)){_LETTERS})*+)
    | (?P<skipped>[_*\u00ad\u200b-\u200f\u2060\ufeff]++ | \x1b\[[\d;]{{0,30}}m)  # or a colour code
    | (?P<stop>[.!?…]++)
    | (?P<closer>["'”’“»)\]])
    | -++ | (?P<same>[=~<>\#+])(?P=same)*+ | \X
    """,
    regex.VERBOSE,
)
_PLAIN_WORD = re.compile(r"[A-Za-zÀ-įĹ-ľŁ-ňŊ-ž]+")  # letters that normalizing only lowers
_BROKEN = regex.compile(rf"(?<=(\p{{L}}{{1,40}}))([-‐\u00ad]){GLUE}+(?=(\p{{L}}{{1,40}}))")
# Between two emoji a joiner is part of the sign.
_INVISIBLE = regex.compile(r"[\u00ad\u200b\u200c\u200e\u200f\u2060\ufeff]++|(?<=\p{L})\u200d++")
_ZERO_WIDTH_SPACE = regex.compile(r"(?<=(\p{L}{1,40}))\u200b(?=(\p{L}{1,40}))")
_SMALL_NUMBER = re.compile(r"(?:^|[^\w,:])\d\d?$")
_LONGEST_SPLIT_WORD = 64
_LONGEST_ENDING = 12
_MOST_HOSTED = 4  # enclitics on one host


class Break(IntEnum):
    """How much evidence the next token must give before a stop ends its sentence."""

    CERTAIN = 0
    UNLESS_LOWER_CASE = 1  # "Why?" she asked
    BEFORE_OPENER = 2  # in the U.S. They


class Piece(NamedTuple):
    """A token inside a chunk. `form` is the spelling under which it is looked up."""

    start: int
    end: int
    form: str


class Mark(NamedTuple):
    """A possible end of sentence inside a chunk."""

    position: int
    kind: Break


Parts = tuple[tuple[str, str], ...]  # the pieces of a contraction: (as written, as looked up)


HostTest = Callable[[str], bool]


class HostedEnclitic(NamedTuple):
    """One that is cut only from a word of some kind, or from such a word with other enclitics."""

    written: str
    form: str
    is_host: HostTest


@dataclass(frozen=True)
class TokenRules:
    """What a language adds to the general rules."""

    abbreviations: frozenset[str] = frozenset()
    openers: frozenset[str] = frozenset()
    contractions: Mapping[str, Parts] = field(default_factory=dict)
    proclitics: Parts = ()
    enclitics: Parts = ()
    endings: tuple[tuple[re.Pattern[str], str], ...] = ()  # as written, and as looked up
    ordinal_stops: bool = False  # a full stop after a small number makes it an ordinal
    hosted: tuple[HostedEnclitic, ...] = ()


def normalize(text: str) -> str:
    """The spelling under which a token is looked up: lower case, composed, plain punctuation."""
    if text.isascii():
        return text.lower().replace("`", "'")
    if _PLAIN_WORD.fullmatch(text):
        return text.lower()
    composed = in_form("NFKC", text.translate(_SAME_LENGTH).translate(_PLAIN))
    return composed.lower().strip() or text


class Tokenizer:
    def __init__(
        self,
        rules: TokenRules,
        is_word: Callable[[str], bool],
        respelled: Callable[[str], object],
    ) -> None:
        self.rules = rules
        self._is_word = is_word
        self._respelled = respelled
        self._proclitics = tuple(written for written, _ in rules.proclitics)
        self._enclitics = tuple(written.replace("|", "") for written, _ in rules.enclitics)
        self._enclitics += tuple(enclitic.written for enclitic in rules.hosted)
        self.apostrophe_words = {w for w in (*self._enclitics, *rules.contractions) if w[0] == "'"}

    def cut(self, chunk: str) -> list[Piece | Mark]:
        """The tokens and sentence breaks of a string that has no white space."""
        if chunk.isprintable():
            return self._cut(chunk)
        dropped = {place for end in _BROKEN.finditer(chunk) for place in self._dropped(end)}
        dropped |= {place for run in _INVISIBLE.finditer(chunk) for place in range(*run.span())}
        dropped -= {
            gap.start() for gap in _ZERO_WIDTH_SPACE.finditer(chunk) if self._parts_words(gap)
        }
        places = [place for place in range(len(chunk) + 1) if place not in dropped]
        return [
            Piece(places[piece.start], places[piece.end - 1] + 1, piece.form)
            if isinstance(piece, Piece)
            else Mark(places[piece.position], piece.kind)
            for piece in self._cut("".join(chunk[place] for place in places[:-1]))
        ]

    def _parts_words(self, gap: regex.Match[str]) -> bool:
        """Whether a zero-width space stands between two words, rather than inside one."""
        first, second = normalize(gap[1]), normalize(gap[2])
        if self._is_word(first + second) or len(self._parts(first + second)) > 1:
            return False
        return self._is_word(first) and self._is_word(second)

    def _dropped(self, end: regex.Match[str]) -> range:
        """A line end inside a word goes, and so does its hyphen unless the word has its own."""
        first, hyphen, second = normalize(end[1]), end[2], normalize(end[3])
        if hyphen == "\u00ad" or self._is_word(first + second):
            stays = hyphen != "\u00ad" and self._is_word(f"{first}-{second}")
        else:
            stays = end[3].istitle() or (self._is_word(first) and self._is_word(second))
        return range(end.start() + stays, end.end())

    def _cut(self, chunk: str) -> list[Piece | Mark]:
        found: list[Piece | Mark] = []
        pending: Break | None = None
        position = 0
        while match := _TOKEN.match(chunk, position):
            kind, start, position = match.lastgroup, match.start(), match.end()
            if kind == "skipped":
                continue
            if pending is not None and kind != "closer":
                if kind == "word":
                    found.append(Mark(start, max(pending, Break.UNLESS_LOWER_CASE)))
                pending = None
            if kind == "initials" and match[0].lower() in self.rules.contractions:
                kind, position = "word", position - 1
            if kind == "word":
                start = self._with_apostrophe(chunk, start, position, found)
                if pieces := self._with_ending(chunk, start, position):
                    found += pieces
                    position = pieces[-1].end
                    continue
                if self._is_abbreviation(chunk, start, position):
                    kind, position = "initials", position + 1
                else:
                    position = self._with_elision(chunk, start, position)
                    found += self._word(chunk[start:position], start)
                    continue
            form = normalize(chunk[start:position])
            found.append(Piece(start, position, f"`{form[1:-1]}`" if kind == "code" else form))
            if kind == "initials" or (
                form == "."
                and self.rules.ordinal_stops
                and _SMALL_NUMBER.search(chunk[max(0, start - 3) : start])
            ):
                pending = Break.BEFORE_OPENER
            elif kind == "stop":
                pending = Break.CERTAIN if form == "." else Break.UNLESS_LOWER_CASE
        if pending is not None:
            found.append(Mark(len(chunk), pending))
        return found

    def _with_ending(self, chunk: str, start: int, end: int) -> list[Piece]:
        """The pieces of a listed word whose ending is set off by signs, as in *venu·es*."""
        if end - start > _LONGEST_SPLIT_WORD:
            return []
        text = chunk[start : end + _LONGEST_ENDING].lower()
        for pattern, spelling in self.rules.endings:
            match = pattern.search(text, 2)
            if match and start + match.start() <= end <= start + match.end():
                *pieces, last = self._word(chunk[start : start + match.start()], start)
                for form in filter(self._is_word, (last.form + match.expand(spelling), last.form)):
                    return [*pieces, Piece(last.start, start + match.end(), form)]
        return []

    def _is_abbreviation(self, chunk: str, start: int, end: int) -> bool:
        return (
            chunk.startswith(".", end)
            and not chunk.startswith("..", end)
            and normalize(chunk[start : end + 1]) in self.rules.abbreviations
        )

    def _with_apostrophe(self, chunk: str, start: int, end: int, found: list[Piece | Mark]) -> int:
        """Take back the apostrophe of 'tis, or of a clitic that stands apart from its host."""
        if found and normalize(chunk[start - 1 : end]) in self.apostrophe_words:
            found.pop()
            return start - 1
        return start

    def _with_elision(self, chunk: str, start: int, end: int) -> int:
        """Keep a last apostrophe that stands for letters: a proclitic's, or that of comin'."""
        form = normalize(chunk[start : end + 1])
        if end == len(chunk) or not form.endswith("'"):
            return end
        if form in self._proclitics or (not self._is_word(form[:-1]) and self._respelled(form)):
            return end + 1
        return end

    def _word(self, word: str, offset: int) -> Iterator[Piece]:
        folded = word.lower() if word.isascii() else word.translate(_SAME_LENGTH).lower()
        if len(folded) != len(word) or len(word) > _LONGEST_SPLIT_WORD:
            yield Piece(offset, offset + len(word), normalize(word))
            return
        for written, form in self._parts(folded.replace("`", "'")):
            yield Piece(offset, offset + len(written), form)
            offset += len(written)

    def _parts(self, word: str) -> Parts:
        if word in self.rules.contractions:
            return self.rules.contractions[word]
        has_clitic = word.startswith(self._proclitics) or word.endswith(self._enclitics)
        if has_clitic and not self._is_word(normalize(word)):
            for written, form in self.rules.proclitics:
                if word.startswith(written) and word != written:
                    return ((written, form), *self._parts(word[len(written) :]))
            for entry, form in self.rules.enclitics:
                ending, _, written = entry.rpartition("|")  # l|s: s, on a listed word in -l
                host = word.removesuffix(written)
                if host and word.endswith(ending + written) and (not ending or self._is_word(host)):
                    return (*self._parts(host), (written, form))
            if parts := self._hosted_parts(word, _MOST_HOSTED):
                return parts
        return ((word, normalize(word)),)

    def _hosted_parts(self, word: str, most: int) -> Parts:
        """None, unless a host is left once some of these enclitics are cut."""
        for written, form, is_host in self.rules.hosted if most else ():
            if word.endswith(written) and (host := word.removesuffix(written)):
                if is_host(normalize(host)):
                    return (host, normalize(host)), (written, form)
                if parts := self._hosted_parts(host, most - 1):
                    return (*parts, (written, form))
        return ()
