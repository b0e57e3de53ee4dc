"""The compiled core behind the engines' interface."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import nullcontext
from functools import cached_property, partial

from vaux import _core
from vaux.engine.columns import Columns
from vaux.engine.interface import Input, Path
from vaux.engine.native_columns import CoreColumns, CoreRecord
from vaux.engine.program import StoredProgram
from vaux.engine.searches import Searches
from vaux.lexicon.lexicon import Lexicon
from vaux.tagging.tagged import TaggedScanner
from vaux.tagging.words import Word, case_of
from vaux.text.layout import has_markup, laid_out
from vaux.text.residue import cleaned
from vaux.text.tokenizer import Mark, Tokenizer

# In bytes, for each thread that is at work. The automaton is dropped as soon as it is over its
# budget, and the words with it once a passage has taken them over theirs.
AUTOMATON_BUDGET = 96 << 20
WORD_BUDGET = 96 << 20
PATTERN_BUDGET = 64 << 20  # for all the patterns that have programs of their own


class CoreEngine:
    def __init__(
        self,
        image: _core.Image,
        pattern_image: Callable[[StoredProgram], bytes],
        lexicon: Lexicon,
        is_ranked: bool,
        uses_vectors: bool,
    ) -> None:
        cut = partial(_cut, lexicon.tokenizer)
        features = lexicon.record.of_group.in_order
        self.session = _core.Session(image, cut, features, AUTOMATON_BUDGET, uses_vectors)
        self._record = CoreRecord(image, lexicon.record)
        self._tagged = TaggedScanner(lexicon, partial(_add_word, self.session), is_ranked)
        make = partial(_pattern_search, self.session, pattern_image)
        self._searches = Searches(make, _core.PatternSearch.bytes, PATTERN_BUDGET)

    @property
    def is_full(self) -> bool:
        return self.session.word_bytes() > WORD_BUDGET or self._tagged.is_full

    def read(self, inputs: Sequence[Input]) -> list[CoreText]:
        return [
            CoreText(self.session, self._searches, self._record, self._read(given))
            for given in inputs
        ]

    def _read(self, given: Input) -> _core.Text:
        if not isinstance(given, str):
            return self.session.read_words(self._tagged.scan(given))
        text, steps = cleaned(given)
        read = self.session.read(laid_out(text) if has_markup(text) else text)
        for replacements in steps:
            read.undo(replacements)
        return read


def _pattern_search(
    session: _core.Session, image: Callable[[StoredProgram], bytes], pattern: StoredProgram
) -> _core.PatternSearch:
    return _core.pattern_search(session, image(pattern), AUTOMATON_BUDGET)


def _add_word(session: _core.Session, word: Word) -> int:
    return session.add_word(word.form, word.case, word.readings, word.listed, word.spare)


def _cut(tokenizer: Tokenizer, chunk: str) -> list[tuple[int, int, str, int]]:
    """For the core, which cuts only plain chunks itself. A break has no form."""
    return [
        (piece.position, piece.position, "", int(piece.kind))
        if isinstance(piece, Mark)
        else (*piece, case_of(chunk[piece.start : piece.end]))
        for piece in tokenizer.cut(chunk)
    ]


class CoreText:
    def __init__(
        self,
        session: _core.Session,
        searches: Searches[_core.PatternSearch],
        record: CoreRecord,
        read: _core.Text,
    ) -> None:
        self._session = session  # it owns the words that the tokens point to
        self._searches = searches
        self._record = record
        self._read = read

    @cached_property
    def starts(self) -> Sequence[int]:
        return memoryview(self._read.starts()).cast("i")

    @cached_property
    def ends(self) -> Sequence[int]:
        return memoryview(self._read.ends()).cast("i")

    @property
    def forms(self) -> Sequence[str]:
        return self._read.forms()

    @cached_property
    def boundaries(self) -> Sequence[int]:
        return self._read.boundaries()

    def groups(self, text: str, origin: int = 0, structural_only: bool = False) -> Columns:
        built = self._session.groups(self._read, text, origin, structural_only)
        return CoreColumns(built, self._record)

    def paths(
        self, entry: int, marks: list[tuple[int, int]], pattern: StoredProgram | None = None
    ) -> list[Path]:
        with self._searches.borrowed(pattern) if pattern else nullcontext() as search:
            return list(map(Path._make, self._session.paths(self._read, entry, marks, search)))
