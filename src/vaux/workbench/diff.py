"""Whether two versions of a graph are equivalent, as acceptors of words, masks and outputs."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from typing import NamedTuple

from vaux.engine.program import CALL, GAP
from vaux.errors import VauxError
from vaux.grammar.automata import Automaton, TooManyStatesError, minimize
from vaux.grammar.compiler import Compilation
from vaux.grammar.conditions import Condition
from vaux.grammar.expansion import Callee, Leaf
from vaux.grammar.outputs import Output
from vaux.grammar.parser import lexeme_at
from vaux.grammar.units import Unit
from vaux.groups import VerbGroup
from vaux.record.display import chain, summary
from vaux.workbench.flatten import Flat, flatten

_MOST_COPIED_STATES = 400


class Difference(NamedTuple):
    graph: str
    version: str  # old or new: the one that accepts the sequence
    sequence: list[str]


def differences(old: Compilation, new: Compilation, name: str) -> list[Difference]:
    """Small graphs are compared with their subgraphs copied in, and large ones call by call."""
    old.unit(name), new.unit(name)
    olds, news = ({unit.callee: n for n, unit in enumerate(side.units)} for side in (old, new))
    found, waiting = [], [Callee(name)]
    for callee in waiting:
        sides = (old.units, olds[callee]), (new.units, news[callee])
        flats = [flatten(*side, lambda unit: True, _MOST_COPIED_STATES) for side in sides]
        if None in flats:
            flats = [flatten(*side, _is_list, 1 << 30) for side in sides]
        first, second = filter(None, flats)
        if witness := _witness(first, second, callee.name or "a context"):
            found.append(Difference(callee.name or "a context", *witness))
        called = [leaf.label.value for arcs in first.arcs for leaf, _ in arcs if leaf]
        waiting += [
            c
            for c in dict.fromkeys(called)
            if isinstance(c, Callee) and c in news and c not in waiting
        ]
    return list({difference.graph: difference for difference in reversed(found)}.values())[::-1]


def _is_list(unit: Unit) -> bool:
    return not unit.callee.name


def _atoms(leaf: Leaf) -> list[list[tuple[Hashable, str]]]:
    """A label as alternatives of the smallest symbols, each with its spelling."""
    kind, value, roles, _ = leaf.label
    suffix = f"/{roles}" if roles else ""
    if isinstance(value, Output):
        items = [] if roles == GAP else sorted(value.items, key=lambda item: item[0])
        costs = [("cost", 1)] * value.cost + [("priority", value.priority)] * bool(value.priority)
        return [[(item, f"{{{item[0]}={item[1]}}}".replace("=True", "")) for item in items + costs]]
    if isinstance(value, Callee):
        spelling = value.name + suffix if kind == CALL else lexeme_at(leaf.place)
        return [[(leaf.label if kind == CALL else leaf.label._replace(roles=""), spelling)]]
    return [[((test, roles), spelling + suffix)] for test, spelling in _smallest(value, leaf)]


def _smallest(test: Condition, leaf: Leaf) -> Iterator[tuple[Condition, str]]:
    if test.negated or test.property or test.excluded or test.provisos:
        yield test, lexeme_at(leaf.place)
        return
    for form in test.forms or [""]:
        for lemma in [""] if test.lemmas is None else test.lemmas:
            for category in test.tag.categories or [""]:
                for codes in test.tag.codes or [""]:
                    tag = test.tag._replace(categories=(category,), codes=(codes,))
                    traits = [*(f"+{t}" for t in tag.required), *(f"-{t}" for t in tag.forbidden)]
                    mask = ".".join(filter(None, (lemma, category))) + "".join(traits)
                    mask += f":{codes}" if codes else ""
                    spelling = (
                        f"<{mask or 'TOKEN'}>"
                        if not form
                        else f'<"{form}".{mask}>'
                        if mask
                        else form
                    )
                    yield test._replace(forms=(form,), lemmas=(lemma,), tag=tag), spelling


def _witness(old: Flat, new: Flat, name: str) -> tuple[str, list[str]] | None:
    # Symbols that stand on just the same arcs behave alike, so one of them is kept for all.
    spellings: dict[Hashable, str] = {}
    homes: dict[Hashable, list[tuple[int, int, int]]] = {}
    flats = [
        Flat([[arc for arc in arcs if not arc[0]] for arcs in flat.arcs]) for flat in (old, new)
    ]
    for side, flat in enumerate((old, new)):
        for source, arcs in enumerate(flat.arcs):
            for leaf, target in arcs:
                for symbols in _atoms(leaf) if leaf else ():
                    state = source
                    for number, (symbol, spelling) in enumerate(symbols, 1):
                        after = target if number == len(symbols) else len(flats[side].arcs)
                        flats[side].arcs.extend([[]] if number < len(symbols) else [])
                        homes.setdefault(symbol, []).append((side, state, after))
                        spellings.setdefault(symbol, spelling)
                        state = after
                    if not symbols:
                        flats[side].arcs[source].append((None, target))
    classes = {tuple(arcs): spellings[symbol] for symbol, arcs in reversed(homes.items())}
    acceptors = [_acceptor(side, flat, list(classes)) for side, flat in enumerate(flats)]
    if acceptors[0] == acceptors[1]:
        return None
    try:
        first, second = map(minimize, acceptors)
    except TooManyStatesError:
        raise VauxError(f"{name} is too large to compare; compare its subgraphs") from None
    labels = _shortest_difference(first, second)
    return labels and (labels[0], [list(classes.values())[label] for label in labels[1]])


def _acceptor(side: int, flat: Flat, classes: list[tuple[tuple[int, int, int], ...]]) -> Automaton:
    leaving: list[list[tuple[int, int]]] = [[] for _ in flat.arcs]
    for label, arcs in enumerate(classes):
        for arc_side, source, target in arcs:
            if arc_side == side:
                leaving[source].append((label, target))
    closures = [flat.closure(state) for state in range(len(flat.arcs))]
    return Automaton(
        tuple(state for state, closure in enumerate(closures) if 1 in closure),
        tuple(tuple(sorted({arc for s in closure for arc in leaving[s]})) for closure in closures),
    )


def _shortest_difference(old: Automaton, new: Automaton) -> tuple[str, list[int]] | None:
    paths: dict[tuple[int, int], list[int]] = {(0, 0): []}
    waiting = list(paths)
    for first, second in waiting:  # -1 is the state of an automaton that has failed
        if (first in old.finals) != (second in new.finals):
            return "old" if first in old.finals else "new", paths[first, second]
        ours = dict(old.arcs[first]) if first >= 0 else {}
        theirs = dict(new.arcs[second]) if second >= 0 else {}
        for label in sorted(ours.keys() | theirs.keys()):
            pair = ours.get(label, -1), theirs.get(label, -1)
            if pair not in paths:
                paths[pair] = [*paths[first, second], label]
                waiting.append(pair)
    return None


def changed_groups(
    old: Sequence[VerbGroup], new: Sequence[VerbGroup]
) -> list[tuple[str, VerbGroup]]:
    """The groups that only one version gives, marked - or +. The names of graphs do not count."""

    def analyses(groups: Sequence[VerbGroup]) -> dict[str, VerbGroup]:
        return {repr(group.to_dict() | {"graphs": None}): group for group in groups}

    before, after = analyses(old), analyses(new)
    changes = [("-", group) for key, group in before.items() if key not in after]
    changes += [("+", group) for key, group in after.items() if key not in before]
    return sorted(changes, key=lambda change: change[1].start)


def described(group: VerbGroup) -> str:
    return f"{' '.join(group.text.split())}\t{chain(group)}, {summary(group)}"
