"""What both engines offer: text or tagged words in, columns out."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple, Protocol

from vaux.engine.columns import Columns
from vaux.engine.program import StoredProgram
from vaux.tagging.tagged import TaggedWord

# What is scanned, or else the tagged words.
Input = str | Sequence[TaggedWord]


class Path(NamedTuple):
    """A match of a graph that ran alone."""

    start: int
    tests: Sequence[int]  # that took each token
    lemmas: Sequence[str]  # of the best reading by which each passed
    # The offset of the next token, and the output, with its bits inverted if it stands in a gap.
    outputs: Sequence[tuple[int, int]]


class RankedText(Protocol):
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
    """It has caches, so it and its texts serve one thread at a time."""

    def read(self, inputs: Sequence[Input]) -> Sequence[RankedText]: ...

    @property
    def is_full(self) -> bool:
        """Its caches only grow. It is then to be replaced."""
