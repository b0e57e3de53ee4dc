"""What a field is, and how one is read from an annotation."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Annotated, Any, Literal, NamedTuple, get_args, get_origin

Value = str | bool | None

# A graph's outputs set the first three kinds, which are the features. A capture sets a span.
FLAG, CHOICE, TEXT, SPAN = DECLARED_KINDS = "flag", "choice", "text", "span"
NUMBER, LIST = "number", "list"  # only of what the engines work out

# Whose field it is. Of one that each verb has, the group shows the first verb's value, the last
# verb's, the first that is set, or none.
OF_GROUP, OF_FIRST_VERB, OF_LAST_VERB = "of group", "of first verb", "of last verb"
OF_ANY_VERB, OF_VERB_ALONE = "of any verb", "of verb alone"
HOLDERS = OF_GROUP, OF_FIRST_VERB, OF_LAST_VERB, OF_ANY_VERB, OF_VERB_ALONE

# A conjunct takes such a field from its partner: unless it has set it itself, or always.
INHERITED, IMPOSED = "inherited", "imposed"


class Field(NamedTuple):
    name: str
    kind: str
    holder: str = OF_GROUP
    values: tuple[str, ...] = ()  # of a choice
    default: Value = None
    is_inherited: bool = False
    is_imposed: bool = False
    meaning: str = ""


def declared_by(declaration: type, holder: str) -> Iterator[Field]:
    """A field for each annotation of a class. A choice that cannot be None starts as its first."""
    for name, annotation in declaration.__annotations__.items():
        origin: object = get_origin(annotation)
        type_, *notes = get_args(annotation) if origin is Annotated else [annotation]
        kind, values, default = _kind_of(type_)
        yield Field(
            name,
            kind,
            next((note for note in notes if note in HOLDERS), holder),
            values,
            default,
            INHERITED in notes or IMPOSED in notes,
            IMPOSED in notes,
            " ".join(note for note in notes if note not in (*HOLDERS, INHERITED, IMPOSED)),
        )


def _kind_of(type_: Any) -> tuple[str, tuple[str, ...], Value]:
    if type_ is bool:
        return FLAG, (), False
    if get_origin(type_) is Literal:
        return CHOICE, get_args(type_), get_args(type_)[0]
    for alternative in get_args(type_):  # beside None
        if get_origin(alternative) is Literal:
            return CHOICE, get_args(alternative), None
    return (TEXT if str in get_args(type_) else SPAN), (), None
