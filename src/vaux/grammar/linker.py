"""From the units' automata to one program, in which tail calls are jumps."""

from __future__ import annotations

from collections.abc import Hashable, Iterable

from vaux.engine.program import CALL, ENDS, TAIL, TOKEN, Arc, Context, Program
from vaux.grammar.conditions import Condition, index_conditions, number_conditions
from vaux.grammar.outputs import Output
from vaux.grammar.units import Unit


def link(units: list[Unit]) -> tuple[Program, list[list[int]]]:
    """A program with no entries yet, and for each leaf of each unit the value on its arcs."""
    labels = [leaf.label.value for unit in units for leaf in unit.leaves]
    tests = number_conditions(dict.fromkeys(v for v in labels if isinstance(v, Condition)))
    outputs: dict[Output, int] = {}
    contexts: dict[Context, int] = {}
    values: list[list[int]] = []
    starts: list[int] = []
    arcs: list[list[Arc]] = []
    finals: list[bool] = []
    for unit in units:
        values.append([])
        for leaf, callee in zip(unit.leaves, unit.callees, strict=True):
            kind, value, _, negated = leaf.label
            if isinstance(value, Condition):
                values[-1].append(tests[value])
            elif isinstance(value, Output):
                values[-1].append(outputs.setdefault(value, len(outputs)))
            elif callee is not None:
                key = callee, value.backward, negated
                values[-1].append(
                    callee if kind == CALL else contexts.setdefault(key, len(contexts))
                )
        starts.append(len(arcs))
        arcs += [[] for _ in unit.automaton.arcs]
        ends = set(unit.automaton.finals)
        finals += [state in ends for state in range(len(unit.automaton.arcs))]
        for source, label, target in unit.arcs():
            kind, _, roles, _ = unit.leaves[label].label
            after = TAIL if kind == CALL and unit.is_last(target) else starts[-1] + target
            arcs[starts[-1] + source].append((kind, values[-1][label], roles, after))
    merged = _merge_states(arcs, finals)
    kept = {new: old for old, new in enumerate(merged[:-1])}.values()
    arcs = [[(*arc[:3], merged[arc[3]]) for arc in arcs[old]] for old in kept]
    finals = [finals[old] for old in kept]
    starts = [merged[start] for start in starts]
    firsts = _firsts(arcs, finals, starts)
    sets = {first: position for position, first in enumerate(dict.fromkeys(firsts))}
    program = Program(
        index_conditions(tests, list(sets)),
        [(list(output.items), output.weight) for output in outputs],
        [(unit.callee.name, start) for unit, start in zip(units, starts, strict=True)],
        list(contexts),
        arcs,
        finals,
        [sets[first] for first in firsts],
        [],
        {},
    )
    return program, values


def _firsts(arcs: list[list[Arc]], finals: list[bool], starts: list[int]) -> list[int]:
    """For each state, the tests that the rest of its graph puts to the next token."""
    firsts = [ENDS if final else 0 for final in finals]
    growing = True
    while growing:
        growing = False
        for state in reversed(range(len(arcs))):
            first = firsts[state]
            for kind, value, _, target in arcs[state]:
                if kind == TOKEN:
                    first |= 1 << value
                elif kind == CALL:
                    inner = firsts[starts[value]]
                    first |= (
                        inner ^ ENDS | firsts[target] if inner & ENDS and target != TAIL else inner
                    )
                else:
                    first |= firsts[target]
            growing = growing or first != firsts[state]
            firsts[state] = first
    return firsts


def _merge_states(arcs: list[list[Arc]], finals: list[bool]) -> list[int]:
    """Moore's refinement across all the units: the class of each state, and last of all TAIL's.

    The instances of a template mostly differ in their first word only. Merged, they lead the engine
    to the same states, which it then builds once.
    """
    rows = [
        (final, *(arc[:3] for arc in leaving)) for leaving, final in zip(arcs, finals, strict=True)
    ]
    targets = [[arc[3] for arc in leaving] for leaving in arcs]
    sources: list[list[int]] = [[] for _ in range(len(arcs) + 1)]
    for state, successors in enumerate(targets):
        for target in successors:
            sources[target].append(state)
    classes = [TAIL] * (len(arcs) + 1)  # a class goes by the number of its first state
    blocks: dict[int, list[int]] = {}

    def split(states: Iterable[int], keys: Iterable[Hashable]) -> list[list[int]]:
        parts: dict[Hashable, list[int]] = {}
        for state, key in zip(states, keys, strict=True):
            parts.setdefault(key, []).append(state)
        return list(parts.values())

    parts = split(range(len(arcs)), rows)
    while parts:  # only a block that leads to a state with a new class may split again
        blocks |= {part[0]: part for part in parts}
        moved = {state: part[0] for part in parts if classes[part[0]] != part[0] for state in part}
        for state, first in moved.items():
            classes[state] = first
        touched = {classes[source] for state in moved for source in sources[state]}
        shared = [blocks[first] for first in touched if len(blocks[first]) > 1]
        future = classes.__getitem__
        keys = ([tuple(map(future, targets[state])) for state in block] for block in shared)
        parts = [part for pieces in map(split, shared, keys) if len(pieces) > 1 for part in pieces]
    numbers = {first: number for number, first in enumerate(dict.fromkeys(classes[:-1]))}
    return [*map(numbers.__getitem__, classes[:-1]), TAIL]
