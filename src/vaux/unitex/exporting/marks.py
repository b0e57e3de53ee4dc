"""Outputs, captures and priorities as Unitex's outputs, variables and weights.

Our output stands before the next word, and that of an empty box before the space. So an output
waits for the box of the next word.
"""

from __future__ import annotations

import re
from collections.abc import Callable

from vaux.engine.program import AFTER, CLOSE, GAP, LEMMA, OPEN, QUOTE, TEXT
from vaux.grammar.outputs import Output
from vaux.unitex.exporting.diagram import Diagram, Row
from vaux.unitex.exporting.points import Point

_SPACE = r"\" \"+#"


class Marks:
    def __init__(self, is_pattern: bool, most_priority: int, lose: Callable[[str], None]) -> None:
        self._is_pattern, self._most_priority, self._lose = is_pattern, most_priority, lose

    def output(self, output: Output, roles: str, point: Point) -> tuple[Row, Point]:
        if output.cost:
            self._lose("costs are left out")
        row: Row = ()
        pending = point.pending
        for kind, value in output.items:
            if kind == TEXT:
                pending += re.sub(r'[\\"]', r"\\\g<0>", str(value)).replace("$", "$$")
            elif kind == QUOTE and "." in str(value):
                self._lose("an output that quotes a subject, an object or an agent is left out")
            elif kind in (QUOTE, LEMMA):
                pending += _quote(str(value))
                if kind == LEMMA:
                    self._lose("an output quotes a capture's words in place of its lemmas")
            elif kind == OPEN:
                if _quote(str(value)) in pending:  # it must be quoted before it starts anew
                    row, pending = (_SPACE, *writing(pending)), ""
                row += (f"${_variable(str(value))}(",)
            elif kind == CLOSE:
                row, pending = (f"${_variable(str(value))})", *writing(pending)), ""
            elif kind == AFTER:
                row, pending = writing(pending), ""
            elif roles != GAP:
                pending += self.feature(f"[{kind}={value}]".replace("=True", ""))
        return row, point._replace(pending=pending, priority=self._priority(point, output))

    def feature(self, text: str) -> str:
        if self._is_pattern:
            self._lose("a pattern does not write its roles and features")
        return "" if self._is_pattern else text

    def _priority(self, point: Point, output: Output) -> int:
        """A weight replaces the last one, so each path gets one: the sum of its priorities."""
        if not output.priority:
            return point.priority
        self._lose("a priority becomes a weight, which in Unitex also wins over a longer match")
        most = self._most_priority
        if point.priority + output.priority > most:
            self._lose(f"priorities add up to no more than {most}")
        return min(point.priority + output.priority, most)

    def check_quotes(self, diagram: Diagram) -> None:
        boxes = diagram.boxes()
        for closer in {box for box, _ in boxes if re.fullmatch(r"\$\w+\)", box)}:
            later = set(diagram.boxes(after=closer))
            if any(f"{closer[:-1]}$" in arc[0] for arc in boxes if arc not in later):
                self._lose(f"{closer[:-1]}$ is quoted before its capture ends, and will be empty")


def writing(output: str) -> Row:
    return (f"<E>/{output}",) if output else ()


def _variable(name: str) -> str:
    """Unitex allows only ASCII in a name."""
    return re.sub(r"[^A-Za-z0-9_]", lambda match: f"_{ord(match[0]):x}", name)


def _quote(name: str) -> str:
    return f"${_variable(name)}$"
