"""An HPSG lexicon in TDL, with an entry for each construction that holds (section 4.2)."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from vaux.tables.entries import Construction, Entry, constructions, realizations
from vaux.tables.intermediate import FORMAT_VERSION
from vaux.tables.structures import Structure, atoms, paths, without

# As in the paper there is no general disjunction: a function lists its possible realizations.
TYPES = f"""\
; vaux HPSG lexicon, format {FORMAT_VERSION}

:begin :type.
string := *top*.
list := *top*.
cons := list & [ FIRST *top*, REST list ].
null := list.
index := *top*.
property := *top* & [ NAME string, VALUES list ].
described := *top* & [ PROPERTIES list ].
realization := described &
  [ SORT string, NUMBER string, COMP string, MOOD string, FORM string, CONTROL string ].
np := realization.
cp := realization.
vp := realization.
ap := realization.
adv := realization.
pro := realization.
function := described & [ INDEX index, PREP list, COHEAD list, ROLE list, CLITIC string ].
verb := described & [ VOICE string, AUX list ].
category := *top* & [ HEAD verb, SUBJ list, COMPS list ].
content := *top* & [ RELN string, ARG0 index, ARG1 index, ARG2 index, ARG3 index, ARG4 index ].
synsem := *top* & [ CAT category, CONTENT content ].
verb-lex := *top* & [ STEM list, ENTRY string, CONSTRUCTION string, SYNSEM synsem ].
:end :type.

:begin :instance :status lex-entry.
"""


class _Declared(NamedTuple):
    """The features that TYPES gives one type. A realization has a FORM, and a verb has none."""

    strings: tuple[str, ...]
    lists: tuple[str, ...] = ()


_VERB = _Declared(("voice",), ("aux",))
_FUNCTION = _Declared(("clitic",), ("role",))
_REALIZATION = _Declared(("sort", "number", "comp", "mood", "form", "control"))


def write_hpsg(entries: Iterable[Entry]) -> Iterator[str]:
    yield TYPES
    for entry in entries:
        yield "".join(
            _instance(entry, n, construction) for n, construction in enumerate(constructions(entry))
        )
    yield "\n:end :instance.\n"


def _instance(entry: Entry, number: int, construction: Construction) -> str:
    key = f"{entry.table}_{entry.identifier}"
    name = re.sub(r"\W", "_", f"{entry.verb}_{key}_{number}")
    heading, parts = construction.heading, (construction.subject, *construction.complements)
    indexes = sorted({index for part in parts if (index := _index(part))})
    arguments = "".join(f", ARG{index} #n{index}" for index in indexes)
    complements = ",\n                     ".join(map(_function, construction.complements))
    return f"""
{name} := verb-lex &
  [ STEM {_strings(entry.verb.split())}, ENTRY {_string(key)}, CONSTRUCTION {_string(heading)},
    SYNSEM [ CAT [ HEAD [ {_properties(without(construction.verb, "lemma"), _VERB)} ],
                   SUBJ < {_function(construction.subject)} >,
                   COMPS < {complements} > ],
             CONTENT [ RELN {_string(f"{entry.verb}_{key}")}{arguments} ] ] ].
"""


def _index(part: Structure) -> str | None:
    """The semantic argument that a function stands for, wherever a transformation has put it."""
    index = part.get("index")
    return index if isinstance(index, str) and index in "01234" else None


def _function(part: Structure) -> str:
    heads = (
        f"{head['cat']} & [ {_properties(without(head, 'cat'), _REALIZATION)} ]"
        for head in realizations(part)
    )
    index = _index(part)
    rest = without(part, "prep", "head", *["index"] * bool(index))
    features = [f"PREP {_strings(atoms(part['prep']))}", f"COHEAD < {', '.join(heads)} >"]
    features.append(_properties(rest, _FUNCTION))
    return f"[ {', '.join([f'INDEX #n{index}'] * bool(index) + features)} ]"


def _properties(structure: Structure, schema: _Declared) -> str:
    """The features that the type declares, then the rarer ones as a list of names and values."""
    strings = {n: v for n, v in structure.items() if n in schema.strings and isinstance(v, str)}
    lists = {n: atoms(v) for n, v in structure.items() if n in schema.lists}
    declared = [f"{name.upper()} {_string(text)}" for name, text in strings.items()]
    declared += [f"{name.upper()} {_strings(texts)}" for name, texts in lists.items()]
    structure = without(structure, *strings, *lists)
    items = (
        f"[ NAME {_string('.'.join(path))}, VALUES {_strings(atoms(value))} ]"
        for path, value in paths(structure)
    )
    return ", ".join([*declared, f"PROPERTIES < {', '.join(items)} >"])


def _strings(texts: list[str]) -> str:
    return f"< {', '.join(map(_string, texts))} >"


def _string(text: str) -> str:
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'
