"""A group's value in any column: as data that JSON can hold, or as one cell of a row."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import lru_cache
from operator import attrgetter
from typing import TYPE_CHECKING, Any

from vaux.record.columns import OURS, UNKNOWN_TO_A_GROUP, Chosen
from vaux.record.display import along_chain, chain
from vaux.record.fields import ARGUMENTS
from vaux.record.kinds import OF_VERB_ALONE
from vaux.record.record import Record

if TYPE_CHECKING:
    from vaux.groups import VerbGroup

ARROW = ">"  # between the verbs of a chain
_PLAIN = (str, int, type(None))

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


@lru_cache(maxsize=1024)
def _getter(name: str, record: Record) -> Callable[[VerbGroup], Any]:
    name = name.removeprefix(OURS)
    span, _, edge = name.rpartition("_")
    if name in _WORKED_OUT:
        return _WORKED_OUT[name]
    if span in record.spans and edge in ("start", "end"):
        return lambda group: getattr(getattr(group, span), edge, None)
    if span in ARGUMENTS and edge == "head":
        return lambda group: (phrase := getattr(group, span)) and phrase.head.text
    if name in record.fields and record.fields[name].holder == OF_VERB_ALONE:
        return lambda group: ARROW.join(_wording(getattr(verb, name)) for verb in group.verbs)
    return attrgetter(name)


def _wording(value: Any) -> str:
    return {None: "∅", False: "false", True: "true"}.get(value) or str(
        getattr(value, "text", value)
    )


def cell_of(group: VerbGroup, name: str) -> str | int | bool | None:
    value = _getter(name, group._features.record)(group)
    if isinstance(value, _PLAIN):
        return value
    return _LISTS_AS_CELLS[name](value) if name in _LISTS_AS_CELLS else str(value.text)


def is_set(cell: object) -> bool:
    """XML and CoNLL-U leave out the others."""
    return cell is not None and cell is not False and cell != ""


def group_as_dict(group: VerbGroup, chosen: Chosen) -> dict[str, Any]:
    features, values = group._features, dict[str, Any]()
    for name in chosen.of_group:
        if name in features:
            values[name] = features[name]
        elif name == "verbs":
            values[name] = [as_dict(verb, chosen.of_verb) for verb in group.verbs]
        else:
            values[name] = _plain(_getter(name, features.record)(group))
    return values


def as_dict(part: object, names: Iterable[str]) -> dict[str, Any]:
    return {
        name: value if isinstance(value := getattr(part, name), _PLAIN) else _plain(value)
        for name in names
    }


def _plain(value: Any) -> Any:
    if isinstance(value, _PLAIN):
        return value
    if isinstance(value, (tuple, list)):
        return list(map(_plain, value))
    return {k: _plain(v) for k, v in value.items()} if isinstance(value, dict) else value.to_dict()
