"""The units of a language's shipped files, stored so that a user's edit compiles only itself."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any

from vaux import store
from vaux.engine.program import OUTPUT, TOKEN
from vaux.errors import Place
from vaux.grammar.automata import Automaton
from vaux.grammar.conditions import Condition, Proviso
from vaux.grammar.expansion import Callee, Label, Leaf, cut_words
from vaux.grammar.outputs import Output
from vaux.grammar.parser import parse_grammar
from vaux.grammar.syntax import Grammar
from vaux.grammar.units import Unit
from vaux.lexicon.lexicon import Lexicon
from vaux.lexicon.sections import Sections
from vaux.lexicon.tags import TagPattern
from vaux.sources import Sources, is_shipped

NOWHERE = Place("", 0)  # of a stored unit's leaves


def stored_units(units: list[Unit], cuts: dict[str, list[str]]) -> store.Compiled:
    """A list or a context is known by its number, in place of its expression."""
    conditions: dict[Condition, int] = {}

    def value(leaf: Leaf, callee: int | None) -> Any:
        content = leaf.label.value
        if isinstance(content, Condition):
            return conditions.setdefault(content, len(conditions))
        return content if isinstance(content, Output) else callee

    rows = [
        (
            unit.callee[:3] if unit.callee.name else ("", [number], unit.callee.backward),
            [
                leaf.label._replace(value=value(leaf, callee))
                for leaf, callee in zip(unit.leaves, unit.callees, strict=True)
            ],
            unit.automaton,
            sorted(unit.uses),
        )
        for number, unit in enumerate(units)
    ]
    return store.Compiled([list(conditions), rows, cuts])


def unchanged_units(
    shipped: Sources,
    compile_shipped: Callable[[], store.Compiled],
    grammar: Grammar,
    sections: Sections,
    lexicon: Lexicon,
) -> dict[Callee, Unit]:
    """Those whose graphs, lists, values and words are in this grammar as they are shipped."""
    stored = store.fetch("units", shipped.grammars + shipped.lexicons, compile_shipped)
    conditions, rows, cuts = stored.data
    changed = set(_changed(parse_grammar(shipped.grammars), grammar))
    added = sections.only(lambda part: not is_shipped(part.file)).parts
    changed |= {f"list {name}" for kind, name in added if kind == "list"}
    if added and any(cut_words(lexicon.tokenizer, text) != cuts[text] for text in cuts):
        return {}
    tests = list(map(_condition, conditions))
    callees = [Callee(name, tuple(arguments), backward) for (name, arguments, backward), *_ in rows]

    def leaf(kind: int, value: Any, roles: str, negated: bool) -> Leaf:
        if kind == OUTPUT:
            value = Output(tuple(map(tuple, value[0])), *value[1:])
        else:
            value = (tests if kind == TOKEN else callees)[value]
        return Leaf(NOWHERE, Label(kind, value, roles, negated))

    return {
        callee: Unit(
            callee,
            NOWHERE,
            [leaf(*label) for label in labels],
            [],
            Automaton(*arcs),
            frozenset(uses),
        )
        for callee, (_, labels, arcs, uses) in zip(callees, rows, strict=True)
        if changed.isdisjoint(uses)
    }


def _changed(old: Grammar, new: Grammar) -> Iterator[str]:
    for name, graph in old.graphs.items():
        if graph.parameters != new.graphs[name].parameters:
            yield f"call {name}"
        if (graph.parameters, graph.body) != (new.graphs[name].parameters, new.graphs[name].body):
            yield f"graph {name}"
    yield from (f"values {n}" for n, values in new.values.items() if values != old.values.get(n))


def _condition(fields: list[Any]) -> Condition:
    forms, lemmas, excluded, tag, *plain, provisos = fields
    return Condition._make(
        (
            None if forms is None else tuple(forms),
            None if lemmas is None else tuple(lemmas),
            tuple(excluded),
            TagPattern(*map(tuple, tag)),
            *plain,
            tuple(Proviso(tuple(map(_condition, tests)), negated) for tests, negated in provisos),
        )
    )
