"""The user's choice of columns: `lemma,tense,file`, or `+name` and `-name` for the usual ones."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

from vaux.errors import WrongTypeError, WrongValueError, suggestion
from vaux.record import usual
from vaux.record.kinds import OF_GROUP
from vaux.record.record import Record

Asked = str | Iterable[str] | None

OURS = "vaux_"  # before one of our newer names, where a kept field of the input has it too
UNKNOWN_TO_A_GROUP = ("file", "line", "sent_id")  # its `to_dict` gives None for these


class Chosen(NamedTuple):
    """The keys of a group's dictionary, and of those of its verbs."""

    of_group: tuple[str, ...]
    of_verb: tuple[str, ...]


def asked_columns(asked: object) -> tuple[str, ...]:
    """The names with their signs. Without any, the usual columns are written."""
    if asked is None:
        return ()
    texts = list(asked) if isinstance(asked, Iterable) and not isinstance(asked, str) else [asked]
    for text in texts:
        if not isinstance(text, str):
            raise WrongTypeError(f"expected columns by their names, not {type(text).__name__}")
    names = tuple(filter(None, (name.strip() for text in texts for name in str(text).split(","))))
    if not names:
        raise WrongValueError("expected at least one column, as in lemma,tense or +captures")
    return names


def is_relative(asked: Sequence[str]) -> bool:
    return not asked or asked[0][0] in "+-"


def choose(
    asked: Sequence[str],
    usual_names: Sequence[str],
    known: Collection[str],
    kept: Sequence[str] = (),
) -> tuple[str, ...]:
    """`kept` are the columns that other options ask for. They follow the usual or chosen ones."""
    names = dict.fromkeys([*usual_names, *kept] if is_relative(asked) else ())
    shared = {OURS + name for name in kept if name in known and name not in usual.TAKEN}
    for text in asked:
        name = text[text[0] in "+-" :]
        name = (
            OURS + name if is_relative(asked) and text[0] != "-" and OURS + name in shared else name
        )
        if name not in (*known, *kept, *shared):
            hint = suggestion(name, [*known, *kept]).partition("; expected")[0]
            hint = hint or f"; expected one of {', '.join(dict.fromkeys([*known, *kept]))}"
            raise WrongValueError(f"there is no column {name!r} here{hint}")
        if text[0] == "-":
            names.pop(name, None)
        else:
            names[name] = None
    names |= dict.fromkeys(name for name in kept if f"-{name}" not in asked)
    if not names:
        raise WrongValueError("no column is left to write")
    return tuple(names)


def with_verbs(names: Sequence[str], record: Record) -> Chosen:
    """A newer field that each verb has is written for the verbs too."""
    wanted = {name.removeprefix(OURS) for name in names}
    newer = (f.name for f in record.newer if f.holder != OF_GROUP and f.name in wanted)
    return Chosen(tuple(names), (*usual.IN_VERB_DICT, *newer))


@lru_cache(maxsize=256)
def dict_keys(asked: tuple[str, ...], record: Record) -> Chosen:
    return with_verbs(choose(asked, usual.IN_DICT, [*record.columns, *UNKNOWN_TO_A_GROUP]), record)
