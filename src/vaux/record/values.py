"""A group's value in any column: as data that JSON can hold, or as one cell of a row."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Any

from vaux.record.columns import OURS, UNKNOWN_TO_A_GROUP, Chosen
from vaux.record.display import along_chain, chain

if TYPE_CHECKING:
    from vaux.groups import VerbGroup

ARROW = ">"  # between the verbs of a chain

# The columns that are no attributes of a group.
_WORKED_OUT: dict[str, Callable[[VerbGroup], Any]] = {
    "chain": lambda group: chain(group, ARROW),
    "predicates": lambda group: along_chain(group, ARROW)["predicates"],
    "negation": lambda group: along_chain(group, ARROW)["negation"],
    "valency": lambda group: along_chain(group, ARROW)["valency"],
    "aspect_class": lambda group: group.verbs[-1].aspect_class,
    "sentence_start": lambda group: group.sentence_span[0],
    "sentence_end": lambda group: group.sentence_span[1],
    **dict.fromkeys(UNKNOWN_TO_A_GROUP, lambda _: None),
}

_LISTS_AS_CELLS: dict[str, Callable[[Any], str]] = {
    "verbs": lambda verbs: ARROW.join(verb.token.text for verb in verbs),
    "chunks": lambda chunks: ARROW.join(chunk.text for chunk in chunks),
    "tokens": lambda tokens: " ".join(token.text for token in tokens),
    "inserts": lambda tokens: " ".join(token.text for token in tokens),
    "graphs": " ".join,
    "captures": lambda captures: "; ".join(
        f"{name}={part.text}" for name, parts in captures.items() for part in parts
    ),
}


def value_of(group: VerbGroup, name: str) -> Any:
    name, features = name.removeprefix(OURS), group._features
    if name in features:
        return features[name]
    if name in _WORKED_OUT:
        return _WORKED_OUT[name](group)
    if hasattr(type(group), name) or name in features.record.spans:
        return getattr(group, name)
    if name in features.record.fields:  # only verbs have it
        return ARROW.join(str(getattr(verb, name)) for verb in group.verbs)
    span, _, edge = name.rpartition("_")
    return getattr(getattr(group, span), edge, None)


def cell_of(group: VerbGroup, name: str) -> str | int | bool | None:
    value = value_of(group, name)
    if value is None or isinstance(value, str | int):
        return value
    return _LISTS_AS_CELLS[name](value) if name in _LISTS_AS_CELLS else str(value.text)


def is_set(cell: object) -> bool:
    """XML and CoNLL-U leave out the others."""
    return cell is not None and cell is not False and cell != ""


def group_as_dict(group: VerbGroup, chosen: Chosen) -> dict[str, Any]:
    return {
        name: [as_dict(verb, chosen.of_verb) for verb in group.verbs]
        if name == "verbs"
        else _plain(value_of(group, name))
        for name in chosen.of_group
    }


def as_dict(part: object, names: Iterable[str]) -> dict[str, Any]:
    return {name: _plain(getattr(part, name)) for name in names}


def _plain(value: Any) -> Any:
    if value is None or isinstance(value, (str, int)):
        return value
    if isinstance(value, dict):
        return {name: _plain(item) for name, item in value.items()}
    return list(map(_plain, value)) if isinstance(value, tuple | list) else value.to_dict()
