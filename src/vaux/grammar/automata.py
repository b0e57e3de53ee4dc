"""From a regular expression over labels to its automaton."""

from __future__ import annotations

from functools import lru_cache
from typing import Any, NamedTuple

from vaux.errors import Place, SourceError
from vaux.grammar.expansion import Leaf, merge_words
from vaux.grammar.syntax import Choice, Node, Repeat, Sequence

MOST_POSITIONS = 200_000
MOST_LINKS = 1_000_000
MOST_STATES = 4000


class Automaton(NamedTuple):
    """State 0 is the start. An arc is (label number, target); lower numbers win ties."""

    finals: tuple[int, ...]
    arcs: tuple[tuple[tuple[int, int], ...], ...]


class TooManyStatesError(Exception):
    pass


class Positions:
    """Glushkov's automaton: a start state, and one state for each leaf of the expression."""

    def __init__(self, expression: Node, place: Place, classes: bool = True) -> None:
        self.leaves: list[Leaf] = []  # leaf i is state i + 1
        self.follow: list[list[int]] = [[]]
        self._place = place
        self._classes = classes
        self._work = 0
        self.finals = self._attach(expression, [0])

    def numbered(self) -> tuple[list[Leaf], Automaton]:
        """The distinct leaves in the order written, and the automaton over their numbers."""
        numbers: dict[Leaf, int] = {}
        labels = [numbers.setdefault(leaf, len(numbers)) for leaf in self.leaves]
        arcs = tuple(
            tuple(sorted((labels[state - 1], state) for state in set(targets)))
            for targets in self.follow
        )
        return list(numbers), Automaton(tuple(sorted(self.finals)), arcs)

    def _attach(self, node: Node, ends: list[int]) -> list[int]:
        """Let the node follow these states, and give the states in which it can end."""
        self._work += 1 + len(ends)
        if len(self.leaves) > MOST_POSITIONS or self._work > MOST_LINKS:
            limits = f"{MOST_POSITIONS:,} words and masks or {MOST_LINKS:,} links between them"
            raise SourceError(f"this graph expands to more than {limits}", self._place)
        if isinstance(node, Leaf):
            self.leaves.append(node)
            self.follow.append([])
            for state in ends:
                self.follow[state].append(len(self.leaves))
            return [len(self.leaves)]
        if isinstance(node, Sequence):
            for item in node.items:
                ends = self._attach(item, ends)
            return ends
        if isinstance(node, Choice):
            options = merge_words(node.options) if self._classes else node.options
            return list(dict.fromkeys(end for o in options for end in self._attach(o, ends)))
        assert isinstance(node, Repeat)
        return self._repeat(node, ends)

    def _repeat(self, node: Repeat, ends: list[int]) -> list[int]:
        found = [] if node.least else list(ends)
        for count in range(1, (max(node.least, 1) if node.most is None else node.most) + 1):
            entry, known = ends[:1], [len(self.follow[state]) for state in ends[:1]]
            ends = self._attach(node.item, ends)
            if count >= node.least:
                found += ends
            if node.most is None and count >= node.least and entry:
                firsts = self.follow[entry[0]][known[0] :]
                self._work += len(firsts) * len(ends)
                for state in ends:
                    self.follow[state] = list(dict.fromkeys(self.follow[state] + firsts))
        return list(dict.fromkeys(found))


def determinize(automaton: Automaton) -> Automaton:
    """The subset construction. Importing pyformlang would cost more than compiling an edit."""
    finals, subsets = set(automaton.finals), [frozenset([0])]
    numbers, arcs = {subsets[0]: 0}, []
    for subset in subsets:  # the list grows as we go
        targets: dict[int, set[int]] = {}
        for label, target in sorted(arc for state in subset for arc in automaton.arcs[state]):
            targets.setdefault(label, set()).add(target)
        leaving = [(label, frozenset(states)) for label, states in targets.items()]
        for _, successor in leaving:
            if numbers.setdefault(successor, len(subsets)) == len(subsets):
                subsets.append(successor)
        if len(subsets) > MOST_STATES:
            raise TooManyStatesError
        arcs.append(tuple((label, numbers[successor]) for label, successor in leaving))
    return Automaton(tuple(n for n, states in enumerate(subsets) if states & finals), tuple(arcs))


@lru_cache(maxsize=4096)  # the instances of a template mostly have one shape
def minimize(automaton: Automaton) -> Automaton:
    from pyformlang.finite_automaton import DeterministicFiniteAutomaton

    return _renumbered(_filled(DeterministicFiniteAutomaton(), determinize(automaton)).minimize())


def _filled(acceptor: Any, automaton: Automaton) -> Any:
    acceptor.add_start_state(0)
    for state in automaton.finals:
        acceptor.add_final_state(state)
    for source, arcs in enumerate(automaton.arcs):
        acceptor.add_transitions([(source, label, target) for label, target in arcs])
    return acceptor


def _renumbered(acceptor: Any) -> Automaton:
    """States in the order a walk meets them, so that equal languages give equal results."""
    transitions = acceptor.to_dict()
    order = list(acceptor.start_states)
    numbers = {order[0]: 0}
    arcs = []
    for state in order:
        leaving = sorted(transitions.get(state, {}).items(), key=lambda arc: arc[0].value)
        for _, target in leaving:
            if numbers.setdefault(target, len(order)) == len(order):
                order.append(target)
        arcs.append(tuple((symbol.value, numbers[target]) for symbol, target in leaving))
    finals = (numbers[state] for state in acceptor.final_states if state in numbers)
    return Automaton(tuple(sorted(finals)), tuple(arcs))
