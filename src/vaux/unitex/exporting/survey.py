"""What each graph of a grammar can do, as far as its export depends on it."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import NamedTuple

from vaux.engine.program import CALL, CONTEXT, LEMMA, MARKS, QUOTE, TEXT, TOKEN
from vaux.engine.spans import ONLY, span_test
from vaux.grammar.compiler import Compilation
from vaux.grammar.conditions import Condition
from vaux.grammar.expansion import Callee, Label
from vaux.grammar.outputs import Output

DONE = -1  # a last state that every graph is given
_SLIGHT = 16
_ROUNDS = 4  # how often a loop may add each priority


class Step(NamedTuple):
    label: Label
    callee: int  # of a call or a context
    target: int
    loss: str = ""  # of a call that stands for the mask of a cascade

    @property
    def looks_back(self) -> bool:
        value = self.label.value
        return self.label.kind == CONTEXT and isinstance(value, Callee) and value.backward


class Survey:
    """The graphs that one graph leads to, with calls in place of the masks of cascades."""

    def __init__(self, compilation: Compilation, root: int, main: list[str]) -> None:
        self.units = compilation.units
        self._compilation, self._main = compilation, main
        self.steps: dict[int, list[list[Step]]] = {}
        waiting = [root]
        for unit in waiting:
            states = range(len(self.units[unit].automaton.arcs))
            self.steps[unit] = [list(self._steps(unit, state)) for state in states]
            self.steps[unit].append([])
            callees = (step.callee for steps in self.steps[unit] for step in steps)
            waiting += [
                callee for callee in dict.fromkeys(callees) if callee >= 0 and callee not in waiting
            ]
        self._early: dict[int, set[int]] = {}
        self.nullable = self._least(lambda unit, known: self._ends(unit, self._is_silent(known)))
        self.marked = self._having(_is_marked)
        every = [step for by_state in self.steps.values() for steps in by_state for step in steps]
        # A pattern writes its own text, and a main graph the roles and features of its groups.
        self.is_pattern = root in self._having(_writes) or any(step.loss for step in every)
        self.builds_groups = any("verb" in step.label.roles for step in every)
        self.leading = self._least(self._leads_with_context)
        values = (step.label.value for step in every)
        self.most_priority = _ROUNDS * sum(v.priority for v in values if isinstance(v, Output))

    def is_final(self, unit: int, state: int) -> bool:
        return state == DONE or state in self.units[unit].automaton.finals

    def lookbacks(self, unit: int, state: int) -> list[int]:
        """The positive left contexts that may follow, here or early in a graph that is called."""
        later = (step for n in self._reached(unit, bool, state) for step in self.steps[unit][n])
        return sorted({left for step in later for left in self.early_lookbacks(step)})

    def early_lookbacks(self, step: Step) -> set[int]:
        """Those that this step is, or leads to before its second word."""
        if step.label.kind != CALL:
            return {step.callee} if step.looks_back and not step.label.negated else set()
        if step.callee not in self._early:
            steps, is_silent = self.steps[step.callee], self._is_silent(self.nullable)
            firsts = [arc for n in self._reached(step.callee, is_silent) for arc in steps[n]]
            seconds = [arc for s in firsts if s.label.kind == TOKEN for arc in steps[s.target]]
            near = [*firsts, *(arc for arc in seconds if arc.looks_back)]
            self._early[step.callee] = set().union(*map(self.early_lookbacks, near))
        return self._early[step.callee]

    def is_loop_in_loop(self, unit: int, call: Step) -> bool:
        """Unitex would try every way to share some words among such calls, and give up."""
        return call in self.steps[unit][call.target] and any(
            step.target == state
            for state, leaving in enumerate(self.steps[call.callee])
            for step in leaving
        )

    def is_one_word(self, unit: int) -> bool:
        """Whether the graph is a choice among single words."""
        return not self.is_final(unit, 0) and all(
            not self.steps[unit][step.target]
            and (self.is_one_word(step.callee) if step.label.kind == CALL else step.callee < 0)
            and not isinstance(step.label.value, Output)
            for step in self.steps[unit][0]
        )

    def is_slight(self, unit: int) -> bool:
        """Whether a list or context is too small to deserve a file."""
        values = [step.label.value for steps in self.steps[unit] for step in steps]
        words = sum(len(v.lemmas or v.forms or "x") for v in values if isinstance(v, Condition))
        return not self.units[unit].callee.name and len(values) + words <= _SLIGHT

    def _steps(self, number: int, state: int) -> Iterator[Step]:
        unit = self.units[number]
        for index, target in unit.automaton.arcs[state]:
            label, callee = unit.leaves[index].label, unit.callees[index]
            span = span_test(label.value.property) if isinstance(label.value, Condition) else None
            if span is None:
                yield Step(label, -1 if callee is None else callee, target)
            elif span.place == ONLY and not span.layer:
                mask = f"<={span.graph}>" if span.graph else "<VG>"
                loss = f"{mask} becomes a call, which also takes less than a longest match"
                if span.lemmas is not None or span.features:
                    loss += ", and whose lemmas and features are not tested"
                for name in [span.graph] if span.graph else self._main:
                    call = Label(CALL, Callee(name), label.roles)
                    yield Step(call, self._compilation.unit(name), target, loss)

    def _least(self, holds: Callable[[int, set[int]], bool]) -> set[int]:
        known: set[int] = set()
        size = -1
        while size < len(known):
            size = len(known)
            for unit in reversed(self.steps):
                if unit not in known and holds(unit, known):
                    known.add(unit)
        return known

    def _reached(self, unit: int, passes: Callable[[Step], bool], first: int = 0) -> set[int]:
        reached, waiting = {first}, [first]
        for state in waiting:
            new = {step.target for step in self.steps[unit][state] if passes(step)} - reached
            reached |= new
            waiting += new
        return reached

    def _ends(self, unit: int, passes: Callable[[Step], bool]) -> bool:
        return not self._reached(unit, passes).isdisjoint(self.units[unit].automaton.finals)

    @staticmethod
    def _is_silent(nullable: set[int]) -> Callable[[Step], bool]:
        return lambda s: s.callee in nullable if s.label.kind == CALL else s.label.kind != TOKEN

    def _having(self, fits: Callable[[Output], bool]) -> set[int]:
        """The graphs that have such an output, or call one that has."""

        def has(unit: int, known: set[int]) -> bool:
            return any(
                fits(value) if isinstance(value, Output) else kind == CALL and callee in known
                for steps in self.steps[unit]
                for (kind, value, _, _), callee, _, _ in steps
            )

        return self._least(has)

    def _leads_with_context(self, unit: int, known: set[int]) -> bool:
        """Whether a match can begin with a left context, a cost, or a word under /context."""
        return any(
            step.looks_back
            or (isinstance(step.label.value, Output) and step.label.value.cost)
            or step.label.roles == "context"
            or (step.label.kind == CALL and step.callee in known)
            for state in self._reached(unit, self._is_silent(self.nullable))
            for step in self.steps[unit][state]
        )


def _is_marked(output: Output) -> bool:
    return bool(output.priority) or any(kind in MARKS for kind, _ in output.items)


def _writes(output: Output) -> bool:
    return any(kind in (TEXT, QUOTE, LEMMA) for kind, _ in output.items)
