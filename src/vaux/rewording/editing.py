"""Words put into a text, taken out and moved, and the spaces, capitals and elisions that follow."""

from __future__ import annotations

import bisect
import itertools
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from vaux.groups import Span

JOINED = "‿"  # before a word in the place of one that was joined to the word before it
_GONE, _CAPITAL = "\ufdd0", "\ufdd1"  # noncharacters, which are not for texts
_GAP = re.compile(rf"(?P<before>\s*){_GONE}(?:\s*{_GONE})*(?P<after>\s*)")
_CAPITALIZED = re.compile(rf"{_CAPITAL}+([^\w`]*)(\w?)")
_NEIGHBOUR_BEFORE = re.compile(r"\S*\s*\Z")
_NEIGHBOUR_AFTER = re.compile(r"\S*\s*\S*")
_REACH = 60  # characters, of a neighbouring word

Spelling = Sequence[tuple[re.Pattern[str], str]]


@dataclass(frozen=True, slots=True)
class Edit:
    """`replacement` takes the place of `source[start:end]`."""

    start: int
    end: int
    replacement: str


class _Change(NamedTuple):
    start: int
    side: int  # at one offset, what belongs to the word before comes first
    end: int
    parts: tuple[str | Span, ...]  # a span is a phrase of the source, with the changes inside it


_AFTER_WORD, _OPENING, _BEFORE_WORD, _WORD = range(4)


class Draft:
    """The changes of one group, which are made all together or not at all."""

    def __init__(self) -> None:
        self.changes: list[_Change] = []
        self.lowered: list[int] = []

    def replace(self, span: Span, *parts: str | Span) -> None:
        self.changes.append(_Change(span[0], _WORD, span[1], parts))

    def delete(self, span: Span) -> None:
        self.replace(span, _GONE)

    def put_before(self, start: int, *parts: str | Span) -> None:
        self.changes.append(_Change(start, _BEFORE_WORD, start, (*parts, " ")))

    def put_after(self, end: int, *parts: str | Span) -> None:
        self.changes.append(_Change(end, _AFTER_WORD, end, (" ", *parts)))

    def open_with_capital(self, start: int, lowers: bool) -> None:
        """Whatever comes to stand here has a capital, and the word that stood here loses its."""
        self.changes.append(_Change(start, _OPENING, start, (_CAPITAL,)))
        self.lowered += [start] * lowers


class Editor:
    def __init__(self, source: str, drafts: Iterable[Draft], spelling: Spelling) -> None:
        self._source, self._spelling = source, spelling
        changes, lowered = list[_Change](), set[int]()
        for draft in drafts:
            changes += draft.changes
            lowered.update(draft.lowered)
        self._changes = sorted(changes, key=lambda change: (*change[:2], -change.end))
        self._starts = [change.start for change in self._changes]
        self._lowered = sorted(lowered)
        self._apostrophe = "’" if source.count("’") > source.count("'") else "'"

    def edits(self) -> Iterator[Edit]:
        """Each takes in the words beside it only as far as they change."""
        for run in self._runs():
            start, end = run[0][0], run[-1][1]
            edits = self._edit(start, end)
            if len(run) > 1:  # the word between two stretches may be respelled by both
                apart = [edit for stretch in run for edit in self._edit(*stretch)]
                if self._result(apart, start, end) == self._result(edits, start, end):
                    edits = apart
            yield from edits

    def _runs(self) -> list[list[Span]]:
        """Stretches of changes with a word on each side. Those of a run share such a word."""
        runs: list[list[Span]] = []
        for first, _, last, _ in self._changes:
            before = self._source[max(0, first - _REACH) : first]
            start = first - len(before) + next(_NEIGHBOUR_BEFORE.finditer(before)).start()
            end = next(_NEIGHBOUR_AFTER.finditer(self._source, last, last + _REACH)).end()
            if not runs or start >= runs[-1][-1][1]:
                runs.append([])
            elif first <= runs[-1][-1][1]:
                start, end = runs[-1][-1][0], max(end, runs[-1].pop()[1])
            runs[-1].append((start, end))
        return runs

    def _edit(self, start: int, end: int) -> list[Edit]:
        """One, or none if the stretch stays as it is."""
        old, new = self._source[start:end], self._spelled(start, end)
        if old == new:
            return []
        same = alike(old, new)
        ending = alike(old[same:][::-1], new[same:][::-1])
        same -= _word_length(old[:same][::-1])
        ending -= _word_length(old[len(old) - ending :])
        return [Edit(start + same, end - ending, new[same : len(new) - ending])]

    def _result(self, edits: list[Edit], start: int, end: int) -> str | None:
        """None if they overlap."""
        if any(one.end > other.start for one, other in itertools.pairwise(edits)):
            return None
        moved = (Edit(edit.start - start, edit.end - start, edit.replacement) for edit in edits)
        return applied(self._source[start:end], moved)

    def _spelled(self, start: int, end: int) -> str:
        """Moved phrases keep their spelling: only their first and last words are seen."""
        text = _GAP.sub(_one_space, self._written(start, end, is_moved=False))
        apostrophe = next((sign for sign in text if sign in "'’"), self._apostrophe)
        for pattern, replacement in self._spelling:
            text = pattern.sub(replacement.replace("'", apostrophe), text)
        text = text.replace(JOINED, " ")
        return _CAPITALIZED.sub(lambda found: found[1] + found[2].upper(), text)

    def _written(self, start: int, end: int, is_moved: bool) -> str:
        pieces, done = [], start
        first, last = bisect.bisect_left(self._starts, start), bisect.bisect(self._starts, end)
        for change in self._changes[first:last]:
            is_outside = (
                (change.start, change.end) == (start, end)
                or (change.start == start and change.side in (_AFTER_WORD, _OPENING))
                or (change.start == end and change.side != _AFTER_WORD)
            )
            if change.start < done or change.end > end or (is_moved and is_outside):
                continue
            pieces.append(self._copied(done, change.start))
            pieces += (p if isinstance(p, str) else self._written(*p, True) for p in change.parts)
            done = change.end
        return "".join(pieces) + self._copied(done, end)

    def _copied(self, start: int, end: int) -> str:
        text = self._source[start:end]
        first, last = (bisect.bisect_left(self._lowered, edge) for edge in (start, end))
        for at in (offset - start for offset in self._lowered[first:last]):
            text = text[:at] + text[at].lower()[0] + text[at + 1 :]
        return text


def applied(text: str, edits: Iterable[Edit]) -> str:
    pieces, done = list[str](), 0
    for edit in edits:
        pieces += text[done : edit.start], edit.replacement
        done = edit.end
    return "".join(pieces) + text[done:]


def alike(one: Sequence[str], other: Sequence[str]) -> int:
    """How many letters or words the two start with that are the same."""
    differing = (place for place, (a, b) in enumerate(zip(one, other, strict=False)) if a != b)
    return next(differing, min(len(one), len(other)))


def _word_length(text: str) -> int:
    return next((place for place, sign in enumerate(text) if not sign.isalnum()), len(text))


def _one_space(gap: re.Match[str]) -> str:
    """Where words are gone, one of the spaces around them stays, and a line break first."""
    before, after = gap["before"], gap["after"]
    if before and after:
        return after if "\n" in after and "\n" not in before else before
    last, following = gap.string[: gap.start()][-1:], gap.string[gap.end() :][:1]
    if before:
        return before * (following not in ".,;:!?)]")
    return after * (last.isalnum() or last in (",", ";"))
