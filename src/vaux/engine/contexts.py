"""A step of the automaton, with the contexts that it depends on.

A context is searched for by the same automaton, away from the point where it stands.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache

from vaux.engine.automaton import Automaton, Edge, State, bits, union
from vaux.engine.program import GAP, Program
from vaux.engine.symbols import Symbol
from vaux.tagging.words import BOUNDARY

CONTEXT_REACH = 64  # the most tokens that a context looks at


class Stepper:
    def __init__(self, program: Program, rivals: int) -> None:
        self.automaton = Automaton(program, rivals)
        self._contexts = program.contexts
        self._firsts = [program.first(program.start(unit)) for unit, _, _ in program.contexts]
        self._first_tests = union(self._firsts)
        self._left = sum(left << n for n, (_, left, _) in enumerate(program.contexts))
        self._negated = sum(negated << n for n, (_, _, negated) in enumerate(program.contexts))
        self._start = cache(lambda context: self.automaton.start(self._contexts[context][0], GAP))
        self._starting = cache(self._contexts_starting)
        self._starting_by = cache(self._contexts_starting_by)

    def step(self, state: State, symbols: Sequence[Symbol], place: int, point: int) -> Edge:
        """The edge over the token at `place`. Its contexts stand before the token at `point`."""
        fork = self.automaton.fork(state, symbols[place].passed)
        if fork.contexts:  # most cannot even start on the token beside the point
            left, right = self._starting(symbols[point - 1]), self._starting(symbols[point])
            unmet = fork.contexts & ~(left & self._left | right & ~self._left)
            fork = self.automaton.narrowed(fork, unmet, unmet & ~self._negated)
        while not fork.edge:  # the others are searched for while any move still needs them
            context = fork.contexts.bit_length() - 1
            fails = self._is_met(context, symbols, point) == self._contexts[context][2]
            fork = self.automaton.narrowed(fork, 1 << context, fails << context)
        return fork.edge

    def _contexts_starting(self, symbol: Symbol) -> int:
        """Those that this token may begin to meet."""
        return union(map(self._starting_by, bits(symbol.passed & self._first_tests)))

    def _contexts_starting_by(self, test: int) -> int:
        return sum(1 << number for number, first in enumerate(self._firsts) if first >> test & 1)

    def _is_met(self, context: int, symbols: Sequence[Symbol], point: int) -> bool:
        state, is_left = self._start(context), self._contexts[context][1]
        for count in range(CONTEXT_REACH):
            place = point - 1 - count if is_left else point + count
            edge = self.step(state, symbols, place, place + is_left)
            if edge.ends or (edge.target and edge.target.is_final):
                return True
            if not edge.target or symbols[place].word is BOUNDARY:
                break
            state = edge.target
        return False
