"""An automaton whose arcs are the contents of boxes, laid out as a `.grf` file."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence

from vaux.unitex.grf import END, START

_HEADER = """\
#Unigraph
SIZE {width} {height}
FONT Times New Roman:  12
OFONT Arial Unicode MS:B 12
BCOLOR 16777215
FCOLOR 0
ACOLOR 13487565
SCOLOR 16711680
CCOLOR 255
DBOXES y
DFRAME y
DDATE n
DFILE y
DDIR n
DRIG n
DRST n
FITS 100
PORIENT L
#
"""
_COLUMN, _LINE = 260, 18

Row = tuple[str, ...]  # boxes in a sequence
Arc = tuple[str, int]  # a box, or none, and the state after it


class Diagram:
    """The states START and END stand for the boxes of those numbers."""

    def __init__(self) -> None:
        self._arcs: list[dict[Arc, None]] = [{}, {}]
        self._before: dict[Arc, int] = {}

    def __len__(self) -> int:
        return len(self._arcs)

    def state(self) -> int:
        self._arcs.append({})
        return len(self._arcs) - 1

    def add(self, source: int, row: Sequence[str], target: int) -> None:
        """Rows that end alike share their last boxes."""
        for box in reversed(row[1:]):
            if (box, target) not in self._before:
                self._before[box, target] = state = self.state()
                self._arcs[state][box, target] = None
            target = self._before[box, target]
        self._arcs[source][row[0] if row else "", target] = None

    def has_path(self) -> bool:
        return START in self._useful()

    def boxes(self, after: str | None = None) -> list[Arc]:
        """Those on a path from the start to the end, or only those that can follow this box."""
        useful = self._useful()
        every = [arc for arcs in self._arcs for arc in arcs]
        sources = [START] if after is None else [state for box, state in every if box == after]
        found = dict.fromkeys(arc for state in sources for arc in self._next(state, useful))
        waiting = list(found)
        for _, state in waiting:
            new = [arc for arc in self._next(state, useful) if arc not in found]
            found.update(dict.fromkeys(new))
            waiting += new
        return [arc for arc in found if arc[0]]

    def text(self) -> str:
        useful = self._useful()
        boxes = [("<E>", START), ("", END), *self.boxes()]
        numbers = {arc: number for number, arc in enumerate(boxes) if number != START}
        targets = [[numbers[arc] for arc in self._next(state, useful)] for _, state in boxes]
        targets[END] = []
        columns = {START: 0}
        for number, following in enumerate(targets):  # the boxes come breadth first
            for target in following:
                columns.setdefault(target, columns[number] + 1)
        columns[END] = max(columns.values()) + 1
        heights: Counter[int] = Counter()
        lines = [str(len(boxes))]
        for number, ((content, _), after) in enumerate(zip(boxes, targets, strict=True)):
            column, size = columns[number], _LINE * (content.count("+") + 3)
            position = f"{50 + _COLUMN * column} {50 + heights[column] + size // 2}"
            heights[column] += size
            lines.append(f'"{content}" {position} {len(after)} {"".join(f"{n} " for n in after)}')
        width, height = _COLUMN * (columns[END] + 1), max(heights.values()) + 100
        return _HEADER.format(width=width, height=height) + "\n".join(lines) + "\n"

    def _next(self, state: int, useful: set[int]) -> Iterable[Arc]:
        return dict.fromkeys(self._closure(state, useful))

    def _closure(self, first: int, useful: set[int]) -> Iterator[Arc]:
        waiting, seen = [first], {first}
        for state in waiting:
            if state == END:
                yield "", END
            for box, target in self._arcs[state]:
                if box and target in useful:
                    yield box, target
                elif not box and target not in seen:
                    seen.add(target)
                    waiting.append(target)

    def _useful(self) -> set[int]:
        sources = defaultdict(list)
        for source, arcs in enumerate(self._arcs):
            for _, target in arcs:
                sources[target].append(source)
        useful, waiting = {END}, [END]
        for state in waiting:
            new = set(sources[state]) - useful
            useful |= new
            waiting += new
        return useful
