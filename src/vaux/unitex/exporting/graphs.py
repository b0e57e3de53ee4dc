"""Our graphs as Unitex's.

A graph is written once for each use that differs in Unitex: under another role, in a context, or in
a negative one. Its paths are walked together with what they still owe, such as an output that waits
for its word. Where that has to cross a call, the called graph is copied into its caller.
"""

from __future__ import annotations

import re
from collections.abc import Iterator

from vaux.engine.program import CALL, GAP, inner_roles
from vaux.errors import SourceError
from vaux.grammar.compiler import Compilation
from vaux.grammar.conditions import Condition
from vaux.grammar.outputs import Output
from vaux.unitex.exporting.diagram import Diagram, Row
from vaux.unitex.exporting.marks import Marks, writing
from vaux.unitex.exporting.masks import EDGE_AFTER, EDGE_BEFORE, Masks, Stance
from vaux.unitex.exporting.points import Left, Move, Phase, Point, Use, is_copied
from vaux.unitex.exporting.survey import DONE, Step, Survey
from vaux.unitex.exporting.words import Words
from vaux.unitex.grf import END, START

MOST_STATES = 200_000
_EXTRAS = (GAP, "insert", "particle", "complement")
_DEAR = 3


class Graphs:
    def __init__(self, compilation: Compilation, words: Words, name: str) -> None:
        root = compilation.unit(name)
        self._survey = Survey(compilation, root, words.lexicon.settings["main"].split())
        self._masks = Masks(words, self._lose)
        self._is_pattern = self._survey.is_pattern
        self._marks = Marks(self._is_pattern, self._survey.most_priority, self._lose)
        self._root = Use(root)
        self._lost: dict[str, dict[str, None]] = {}  # with the graphs that each is in
        self._names: dict[Use, str] = {}
        self._taken: set[str] = set()
        self._diagrams: dict[Use, Diagram | None] = {}  # none while it is being drawn
        self._dead: set[Use] = set()
        self._open: list[Use] = []
        self._inside: dict[str, Use] = {}  # the contexts to draw in place of these boxes
        self._lefts: list[Left] = []
        self._draw(self._root)
        if self._root in self._dead:
            message = f"Unitex could match nothing with {name}: {'; '.join(self._lost)}"
            raise SourceError(message.rstrip(": "), self._survey.units[root].place)

    @property
    def files(self) -> dict[str, str]:
        """Those of the graphs that the first one still leads to."""
        diagrams = {
            f":{self._name(use)}": diagram for use, diagram in self._diagrams.items() if diagram
        }
        waiting = [f":{self._name(self._root)}"]
        for call in waiting:
            calls = dict.fromkeys(box for box, _ in diagrams[call].boxes() if box in diagrams)
            waiting += [callee for callee in calls if callee not in waiting]
        return {f"{call[1:]}.grf": diagrams[call].text() for call in waiting}

    @property
    def losses(self) -> list[str]:
        return [
            f"{loss} (in {', '.join(list(graphs)[:5])}{', …' * (len(graphs) > 5)})"
            for loss, graphs in self._lost.items()
        ]

    def _lose(self, loss: str) -> None:
        names = (self._survey.units[use.unit].callee.name for use in reversed(self._open))
        self._lost.setdefault(loss, {})[next(filter(None, names))] = None

    def _name(self, use: Use) -> str:
        if use not in self._names:
            name, arguments, _, _ = self._survey.units[use.unit].callee
            kind = "sure" if use.is_strict else "test" if use.is_quiet else use.roles
            name = re.sub(r"\W", "", "_".join(filter(None, (name or "Words", *arguments, kind))))
            while name.lower() in self._taken:  # some file systems ignore case
                name = f"{name}_{len(self._names)}"
            self._names[use] = name
            self._taken.add(name.lower())
        return self._names[use]

    def _draw(self, use: Use) -> bool:
        """Whether the graph can match anything."""
        if use not in self._diagrams:
            self._name(use)
            self._diagrams[use] = None
            self._open.append(use)
            diagram = Diagram()
            if use == self._root:
                self._draw_root(diagram)
            else:
                self._walk(diagram, Point(((use, 0),)), START, END, {})
            self._open.pop()
            self._diagrams[use] = diagram
            if not diagram.has_path():
                self._dead.add(use)
        return use not in self._dead

    def _draw_root(self, diagram: Diagram) -> None:
        """Unitex has one left context for a path, and reads it first."""
        first = Point(((self._root, 0),), Phase.FIRST)
        states: dict[Point, int] = {}
        self._walk(diagram, first, START, END, states)
        for left in self._lefts:
            unit, negated = left
            before, after = diagram.state(), diagram.state()
            inner = Use(unit, is_quiet=True, is_strict=negated)
            if negated:
                refused = diagram.state()
                self._enclose(diagram, inner, "$![", START, refused)
                diagram.add(refused, ("<TOKEN>",), before)
                diagram.add(START, ("{^}",), before)
            else:
                self._walk(diagram, Point(((inner, 0),)), START, before, {})
            diagram.add(before, ("$*",), after)
            self._walk(diagram, first._replace(left=left), after, END, states)
        self._marks.check_quotes(diagram)

    def _walk(
        self, diagram: Diagram, first: Point, start: int, end: int, states: dict[Point, int]
    ) -> None:
        """A left context is compiled backward, so its arcs are turned round."""
        unit = self._survey.units[first.frames[0][0].unit]
        step = -1 if unit.callee.backward else 1
        start, end = (start, end)[::step]

        def add(source: int, row: Row, target: int) -> None:
            source, target = (source, target)[::step]
            if row and row[-1] in self._inside:
                self._enclose(diagram, self._inside[row[-1]], row[0], source, target)
            else:
                diagram.add(source, row, target)

        states[first] = diagram.state()
        add(start, (), states[first])
        waiting = [first]
        for point in waiting:
            for row, after in self._moves(point):
                if after is not None and after not in states:
                    states[after] = diagram.state()
                    waiting.append(after)
                add(states[point], row, end if after is None else states[after])
            if len(diagram) > MOST_STATES or len(point.pending) > 1000:
                message = "this graph is too large for Unitex, or repeats an output without a word"
                raise SourceError(message, unit.place)

    def _enclose(self, diagram: Diagram, use: Use, opener: str, source: int, target: int) -> None:
        inside, closer = diagram.state(), diagram.state()
        diagram.add(source, (opener,), inside)
        self._walk(diagram, Point(((use, 0),)), inside, closer, {})
        diagram.add(closer, ("$]",), target)

    def _moves(self, point: Point) -> Iterator[Move]:
        *outer, (use, state) = point.frames
        if self._survey.is_final(use.unit, state):
            if outer:
                yield (), point._replace(frames=tuple(outer))
            elif point.phase == Phase.WITHIN and not point.left:
                weight = f"${{{point.priority}}}$" if point.priority else ""
                yield writing(point.pending + weight), None
        for step in self._survey.steps[use.unit][state]:
            after = point._replace(frames=(*outer, (use, step.target)))
            value, roles = step.label.value, inner_roles(use.roles, step.label.roles)
            if step.loss:
                self._lose(step.loss)
            if isinstance(value, Output) and self._is_last_resort(value, use, point):
                self._lose(f"paths that lengthen a group at a cost of {_DEAR} or more are left out")
            elif isinstance(value, Output):
                yield ((), after) if use.is_quiet else self._marks.output(value, roles, after)
            elif isinstance(value, Condition):
                yield from self._test(value, "" if use.is_quiet else roles, after)
            elif step.label.kind == CALL:
                yield from self._call(step, use, roles, after)
            elif step.looks_back:
                yield from self._left_context(step, use, after)
            else:
                yield from ((row, after) for row in self._right_context(step, use))

    def _is_last_resort(self, output: Output, use: Use, point: Point) -> bool:
        """Such a path relies on the tagger, and without it mostly swallows the next group."""
        is_inside = point.phase == Phase.WITHIN and not use.is_quiet
        return self._survey.builds_groups and is_inside and output.cost >= _DEAR

    def _test(self, test: Condition, roles: str, point: Point) -> Iterator[Move]:
        """Unitex may not know where a sentence ends, so a path ends where it takes a stop."""
        *outer, (use, state) = point.frames
        is_backward = self._survey.units[use.unit].callee.backward
        if test.property == "BOUNDARY" and not test.negated:
            yield (EDGE_BEFORE if is_backward else EDGE_AFTER,), point
            return
        stance = Stance.EXTRA if roles in _EXTRAS else Stance.WORD
        stance = Stance.STRICT if use.is_strict else Stance.CONTEXT if use.is_quiet else stance
        moves = list(self._word(self._masks.rows(test, stance), roles, point))
        yield from moves
        if "verb" in roles and not point.left:
            yield from self._foreseen(moves, self._survey.lookbacks(use.unit, state))
        if self._survey.is_final(use.unit, state):
            done = point._replace(frames=(*outer, (use, DONE)))
            yield from self._word(self._masks.stops(test), roles, done)

    def _foreseen(self, moves: list[tuple[Row, Point]], lookbacks: list[int]) -> Iterator[Move]:
        """A later word may look back to this verb. Here its left context is a right one."""
        for unit in lookbacks:
            inner = Use(unit, is_quiet=True)
            for (*guards, box), point in moves if self._draw(inner) else ():
                row = (*guards, "$[", f":{self._name(inner)}", "$]", box)
                yield row, point._replace(left=(unit, False))

    def _word(self, rows: list[Row], roles: str, point: Point) -> Iterator[tuple[Row, Point]]:
        if point.left and point.phase == Phase.FIRST:
            return
        cut, phase = self._entered(point.phase, roles)
        if phase == Phase.CONTEXT:
            yield from ((row, point._replace(phase=phase)) for row in rows)
            return
        output = point.pending + (self._marks.feature(f"[{roles}]") if roles else "")
        if roles == GAP:
            self._lose("gaps become part of the match, marked [gap]")
        for *guards, box in rows:
            row = (*cut, *guards, f"{box}/{output}" if output else box)
            yield row, point._replace(phase=phase, pending="")

    def _entered(self, phase: Phase, roles: str) -> tuple[Row, Phase]:
        """The words of /context before a group are Unitex's left context."""
        if roles == "context" and phase != Phase.WITHIN and not self._is_pattern:
            return (), Phase.CONTEXT
        return ("$*",) * (phase == Phase.CONTEXT), Phase.WITHIN

    def _call(self, step: Step, use: Use, roles: str, point: Point) -> Iterator[tuple[Row, Point]]:
        survey = self._survey
        callee = use._replace(unit=step.callee, roles="" if use.is_quiet else roles)
        if is_copied(survey, step, callee, point, self._root):
            is_last = not survey.steps[use.unit][step.target]
            is_last = is_last and survey.is_final(use.unit, step.target)
            yield (), point._replace(frames=(*point.frames[: -1 if is_last else None], (callee, 0)))
            return
        if point.left and point.phase == Phase.FIRST:
            return
        cut, phase = self._entered(point.phase, roles)
        row: Row = ()
        if phase == Phase.CONTEXT:
            callee, pending = Use(step.callee, is_quiet=True), point.pending
        else:  # Unitex ignores the output of a box that is a call
            pending, row = "", (*cut, *writing(point.pending))
        if self._draw(callee):
            yield (*row, f":{self._name(callee)}"), point._replace(phase=phase, pending=pending)

    def _left_context(self, step: Step, use: Use, point: Point) -> Iterator[Move]:
        left = _, negated = step.callee, step.label.negated
        is_group = self._survey.builds_groups
        can_be_read = not negated or (not is_group and self._survey.is_one_word(step.callee))
        if point.phase == Phase.FIRST and can_be_read:
            if left == point.left:
                yield (), point._replace(phase=Phase.LOOKED, left=None)
            elif left not in self._lefts:
                self._lefts.append(left)
        elif left == point.left:
            yield (), point._replace(left=None)
        elif use.is_strict:
            self._lose("a negative context does not refuse what depends on a left context")
        elif is_group and point.phase == Phase.WITHIN and not negated:
            self._lose("paths that look back from inside a group, but not to a verb, are left out")
        else:
            self._lose("left contexts are left out, but for the first at the start of a match")
            yield (), point

    def _right_context(self, step: Step, use: Use) -> Iterator[Row]:
        negated, survey = step.label.negated, self._survey
        inner = Use(step.callee, is_quiet=True, is_strict=use.is_strict != negated)
        opener = "$![" if negated else "$["
        if not self._draw(inner):
            yield from [()] * negated
        elif survey.is_slight(inner.unit) or inner.unit in survey.nullable:
            self._inside[placeholder := f"\n{self._name(inner)}"] = inner
            yield opener, placeholder
        else:
            yield opener, f":{self._name(inner)}", "$]"
