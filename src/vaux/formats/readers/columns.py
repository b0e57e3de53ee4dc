"""What the formats of tagged words share: which column is which, and words as sentences."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from vaux.formats.options import InputFile
from vaux.lexicon.annotations import UPOS, parse_features
from vaux.lexicon.lexicon import Lexicon
from vaux.passages.passage import Anchor, Fields, Passage
from vaux.tagging.tagged import TaggedWord
from vaux.text.tokenizer import Piece, normalize

Row = Sequence[str]  # a word, and what is said of it

_HEAD_LINES = 600
_LONGEST_SENTENCE = 20_000  # words
_TRUSTED = 0.9  # another tagset shares some of a known one's tags, but not their meanings
# Capitals as in most tagsets, with lower case after them in some, or the attributes of Brno's.
_LIKE_TAG = re.compile(r"[A-Z]{2}\S{0,25}|[A-Z][\d$:+^=*,@-]\S{0,25}|[A-Z]|k[\dA-Z]\w{0,25}")
_LIKE_EAGLES = re.compile(r"[A-Z][a-z\d-]{1,9}")
_FEATURES = re.compile(r"[A-Z][\w\[\]]*=[\w,]+(?:\|.+)?")
_NO_LEMMA = re.compile(r"_|-+|<unknown>|@\w+@|.*\|.*")
_CLOSERS = frozenset(['"', "''", "'", "”", "’", "»", ")", "]", "-RRB-"])


def head_lines(file: InputFile) -> list[str]:
    lines = file.head.split("\n", _HEAD_LINES)
    is_cut = len(lines) > _HEAD_LINES or (len(file.head) > 10_000 and len(lines) > 1)
    return lines[: len(lines) - is_cut]


def is_stop(word: str) -> bool:
    return bool(word) and not word.strip(".!?") and word != "..."


class Columns:
    """Found from a file's first rows, since corpora order their columns as they like."""

    def __init__(self, rows: Sequence[Row], lexicon: Lexicon) -> None:
        self._lexicon = lexicon
        self._known = {*UPOS, *lexicon.annotations.own_tags}
        rows = [row for row in rows if any(map(str.isalnum, row[0]))]
        self._words = [row[0] for row in rows]
        self._columns = {
            index: [row[index] if index < len(row) else "" for row in rows]
            for index in range(1, min(20, max(map(len, rows), default=0)))
        }
        featured = (i for i, cells in self._columns.items() if any(map(_FEATURES.fullmatch, cells)))
        self._features = next(featured, None)
        self._tag = self._tag_column()
        self._is_universal = set(self._columns.get(self._tag or 0, ())) <= set(UPOS)
        lemmas = {
            i: self._lemma_share(cells) for i, cells in self._columns.items() if i != self._tag
        }
        best = max(lemmas, key=lemmas.__getitem__, default=None)
        self._lemma = best if best and lemmas[best] > 0.6 else None
        self._has_suffixes = bool(self._lemma) and self._share(self._lemma, r".+-[a-z]") == 1

    def _share(self, index: int | None, pattern: str | re.Pattern[str]) -> float:
        cells = self._columns[index or 0]
        return sum(re.fullmatch(pattern, cell) is not None for cell in cells) / len(cells)

    def _known_share(self, cells: list[str]) -> float:
        return sum(cell in self._known for cell in cells) / len(cells)

    def _tag_column(self) -> int | None:
        """Of several, UD's tags if their features come with them, and else the finer ones."""

        def merit(index: int) -> tuple[bool, int]:
            tags = set(self._columns[index])
            return (tags <= set(UPOS)) == bool(self._features), len(tags)

        trusted = [i for i, cells in self._columns.items() if self._known_share(cells) >= _TRUSTED]
        return max(trusted, key=merit, default=None)

    def _lemma_share(self, cells: list[str]) -> float:
        """A column of the words in lower case has no lemma that differs from its word."""
        right = differing = inflected = 0
        for word, cell in zip(map(normalize, self._words), cells, strict=True):
            lemmas = {reading.lemma for reading in self._lexicon.dictionary.listed(word)} or {word}
            is_right = not lemmas.isdisjoint({normalize(cell), re.sub("-[a-z]$", "", cell)})
            right += is_right
            inflected += word not in lemmas
            differing += is_right and word not in lemmas
        return right / len(cells) if 2 * differing >= inflected else 0

    def look_tagged(self) -> bool:
        """Whether some column has tags, of any tagset."""
        return self._tag is not None or self._foreign_tags() is not None

    def _foreign_tags(self) -> list[str] | None:
        if 2 * sum(word.isupper() for word in self._words) > len(self._words):
            return None  # in a text in capitals, any word looks like a tag
        for index, cells in self._columns.items():
            is_long, variety = len(cells) >= 3, len(set(cells))
            if cells == self._words or variety < min(2, len(cells)):
                continue
            if (
                (is_long and self._share(index, _LIKE_TAG) >= _TRUSTED)
                or (is_long and self._known_share([cell.upper() for cell in cells]) >= 0.5)
                or (self._lemma and self._share(index, _LIKE_EAGLES) >= _TRUSTED)
            ):
                return cells
        return None

    def warn_of_foreign_tags(self, file: InputFile) -> None:
        if self._tag is None and (cells := self._foreign_tags()):
            examples = [cell for cell in dict.fromkeys(cells) if cell and cell not in self._known]
            file.warn(
                f"vaux does not know this tagset ({', '.join(examples[:3])}), so it reads the words"
                " and ranks them itself"
            )

    def annotation(self, row: Row) -> dict[str, str]:
        def cell(index: int | None) -> str:
            return row[index] if index and index < len(row) else ""

        tag, lemma = cell(self._tag), cell(self._lemma)
        if tag not in self._known:
            return {}
        annotation = {"upos": tag, **parse_features(cell(self._features))}
        if tag in self._lexicon.annotations.own_tags and not self._is_universal:
            annotation = {"xpos": tag}
        if lemma and not _NO_LEMMA.fullmatch(lemma):
            annotation["lemma"] = lemma[:-2] if self._has_suffixes else lemma
        return annotation


class Sentences:
    """Gathers words into passages of one sentence each."""

    def __init__(self, file: InputFile, columns: Columns, ends_at_stops: bool) -> None:
        columns.warn_of_foreign_tags(file)
        self._file = file
        self._columns = columns
        self._ends_at_stops = ends_at_stops
        self._start()

    def _start(self) -> None:
        self._parts: list[str] = []
        self._words: list[TaggedWord] = []
        self._anchors: list[Anchor] = []
        self._length = self._quotes = 0
        self._is_glued = self._has_stopped = False

    def glue(self) -> None:
        """No space stands before the next word."""
        self._is_glued = True

    def add(self, row: Row, line: int, fields: Fields) -> Iterator[Passage]:
        form = row[0]
        closes = form in _CLOSERS and (form != '"' or self._quotes % 2 == 1)
        goes_on = closes or is_stop(form) or form[:1].islower()
        if (self._has_stopped and not goes_on) or len(self._words) >= _LONGEST_SENTENCE:
            yield from self.end()
        self._has_stopped = self._ends_at_stops and (
            is_stop(form) or (closes and self._has_stopped)
        )
        self._quotes += form == '"'
        space = "" if self._is_glued or not self._words else " "
        start = self._length + len(space)
        self._parts += space, form
        self._length, self._is_glued = start + len(form), False
        self._anchors.append(Anchor(start, line, fields))
        self._words += self._tokens(form, start, self._columns.annotation(row))

    def _tokens(self, form: str, start: int, annotation: dict[str, str]) -> list[TaggedWord]:
        """A contraction that the corpus leaves whole is cut, and its one tag given up."""
        tokenizer = self._file.lexicon.tokenizer
        if not (annotation and (" " in form or form.isalpha())):
            runs = [(run[0], start + run.start()) for run in re.finditer(r"\S+", form)]
            pieces = [
                TaggedWord(run[piece.start : piece.end], at + piece.start, at + piece.end, {})
                for run, at in runs
                for piece in tokenizer.cut(run)
                if isinstance(piece, Piece)
            ]
            is_word = sum(any(map(str.isalpha, piece.form)) for piece in pieces) > 1
            if is_word and (not annotation or any(sign in form for sign in "'’")):
                return pieces
        return [TaggedWord(form, start, start + len(form), annotation)]

    def end(self) -> Iterator[Passage]:
        if self._words:
            text, name, line = "".join(self._parts), self._file.name, self._anchors[0].line
            words, anchors = self._words, self._anchors
            yield Passage(text, name, line, tagged=words, anchors=anchors, is_sentence=True)
        self._start()
