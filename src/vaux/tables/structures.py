"""Feature structures with disjunction, and their unification."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Union

# An atom; one of several atoms; a structure; or a list of structures, of which one holds.
Value = Union[str, frozenset[str], "Structure", list["Structure"]]
Structure = Mapping[str, Value]


class Clash(Exception):
    """Two values have no unifier."""


def unify(first: Structure, second: Structure) -> Structure:
    """The most general structure that both subsume. Neither is changed."""
    unified = dict(first)
    for name, value in second.items():
        unified[name] = _unify(first[name], value) if name in first else value
    return unified


def _unify(first: Value, second: Value) -> Value:
    if isinstance(first, str | frozenset) and isinstance(second, str | frozenset):
        if shared := set(atoms(first)) & set(atoms(second)):
            return one_of(shared)
    elif isinstance(first, Mapping) and isinstance(second, Mapping):
        return unify(first, second)
    elif isinstance(first, list) and isinstance(second, list):
        choices: list[Structure] = []
        for ours, theirs in ((a, b) for a in first for b in second):
            try:
                choice = unify(ours, theirs)
            except Clash:
                continue
            if choice not in choices:
                choices.append(choice)
        if choices:
            return choices
    raise Clash


def one_of(values: set[str]) -> str | frozenset[str]:
    return next(iter(values)) if len(values) == 1 else frozenset(values)


def atoms(value: Value | None) -> list[str]:
    return (
        [value] if isinstance(value, str) else sorted(value) if isinstance(value, frozenset) else []
    )


def without(structure: Structure, *names: str) -> Structure:
    return {name: value for name, value in structure.items() if name not in names}


def paths(
    structure: Structure, above: tuple[str, ...] = ()
) -> Iterator[tuple[tuple[str, ...], Value]]:
    """Each path that ends in an atom or a disjunction."""
    for name, value in structure.items():
        if isinstance(value, Mapping):
            yield from paths(value, (*above, name))
        else:
            yield (*above, name), value


def plain(value: Value) -> object:
    """As data that JSON can hold: a disjunction is a list."""
    if isinstance(value, Mapping):
        return {name: plain(inner) for name, inner in value.items()}
    if isinstance(value, list):
        return list(map(plain, value))
    return value if isinstance(value, str) else sorted(value)
