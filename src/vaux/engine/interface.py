"""What both engines offer: text or tagged words in, columns out."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any, NamedTuple, Protocol

from vaux.engine.program import StoredProgram
from vaux.groups import Details, Features, Span, VerbGroup
from vaux.tagging.tagged import TaggedWord

# What is scanned, or else the tagged words.
Input = str | Sequence[TaggedWord]


class Columns(Sequence[VerbGroup]):
    """The groups of one text, in order of start. A `VerbGroup` is a view of one row."""

    starts: Sequence[int]
    ends: Sequence[int]
    lemmas: Sequence[str]
    features: Sequence[Features]

    def details(self, index: int) -> Details:
        raise NotImplementedError

    def extents(self) -> Sequence[Span]:
        """The positions of each group's first token, and after its last."""
        raise NotImplementedError

    def objects(self) -> Sequence[bytes] | None:
        """The JSON of each `to_dict()` without its closing brace, if the engine writes that."""
        return None

    def flat(self) -> Sequence[tuple[Any, ...]] | None:
        """Each group's text, predicate, conjugation, tag and basis, and then its chain, predicates,
        negation and valency as CSV has them, if the engine writes those."""
        return None

    def __iter__(self) -> Iterator[VerbGroup]:
        rows = self.starts, self.ends, self.lemmas, self.features
        return map(VerbGroup, *rows, itertools.repeat(self.details), itertools.count())

    def __len__(self) -> int:
        return len(self.starts)

    def __getitem__(self, index: Any) -> Any:
        return self._views[index]

    @cached_property
    def _views(self) -> list[VerbGroup]:
        return list(self)


class Path(NamedTuple):
    """A match of a graph that ran alone."""

    start: int
    tests: Sequence[int]  # that took each token
    lemmas: Sequence[str]  # of the best reading by which each passed
    # The offset of the next token, and the output, with its bits inverted if it stands in a gap.
    outputs: Sequence[tuple[int, int]]


class Analysis(Protocol):
    """A text that has been scanned, looked up and ranked. A position is a place in its tokens."""

    @property
    def starts(self) -> Sequence[int]: ...

    @property
    def ends(self) -> Sequence[int]: ...

    @property
    def forms(self) -> Sequence[str]:
        """The spellings under which the tokens were looked up."""

    @property
    def boundaries(self) -> Sequence[int]:
        """The positions before, between and after the sentences."""

    def groups(self, text: str, origin: int = 0, structural_only: bool = False) -> Columns:
        """Matches and builds. `origin` is added to the offsets in the text."""

    def paths(
        self, entry: int, marks: list[tuple[int, int]], pattern: StoredProgram | None = None
    ) -> Sequence[Path]:
        """Matches one unit, of the language's program or else of a pattern's.

        Each mark is a position, and a further test that its token passes.
        """


class Engine(Protocol):
    """It has caches, so it and its analyses serve one thread at a time."""

    def read(self, inputs: Sequence[Input]) -> Sequence[Analysis]: ...

    @property
    def is_full(self) -> bool:
        """Its caches only grow. It is then to be replaced."""
