"""The intermediate lexicon written out: in PATR-II, as JSON and as XML."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Iterator
from typing import Any

from vaux.formats.writers.marking import escaped, quoted
from vaux.tables.entries import Entry, constructions, headings_with
from vaux.tables.headings import NOT_UNDERSTOOD
from vaux.tables.structures import Value, paths

FORMAT_VERSION = 1


def write_patr(entries: Iterable[Entry]) -> Iterator[str]:
    """A lexical entry for each construction. Braces hold alternatives, separated by /."""
    yield f"; vaux intermediate lexicon, format {FORMAT_VERSION}\n"
    for entry in entries:
        lines = ["", f"; {entry.table} {entry.identifier}: {entry.example}"]
        lines += (f"; unknown: {text}" for text in headings_with(entry, None))
        lines += (
            f"; not understood: {text}" for text in headings_with(entry, True, NOT_UNDERSTOOD)
        )
        for construction in constructions(entry):
            names = {
                "table": entry.table,
                "entry": entry.identifier,
                "construction": construction.heading,
            }
            if construction.reference:
                names["reference"] = construction.reference
            equations = (
                f"    <{' '.join(map(_atom, path))}> = {_value(value)}"
                for path, value in paths({"cat": "V", **names, **construction.parts()})
            )
            lines += f"Word {_atom(entry.verb)}:", "\n".join(equations) + "."
        yield "\n".join(lines) + "\n"


def _value(value: Value) -> str:
    if isinstance(value, str):
        return _atom(value)
    if isinstance(value, frozenset):
        return "{" + " / ".join(map(_atom, sorted(value))) + "}"
    if isinstance(value, list):
        return _value(value[0]) if len(value) == 1 else "{" + " / ".join(map(_value, value)) + "}"
    return "[" + " ".join(f"{_atom(name)}: {_value(inner)}" for name, inner in value.items()) + "]"


def _atom(text: str) -> str:
    return text if re.fullmatch(r"\w+|\+", text) else json.dumps(text, ensure_ascii=False)


def write_json(entries: Iterable[Entry]) -> Iterator[str]:
    yield f'{{"version": {FORMAT_VERSION}, "entries": ['
    for number, entry in enumerate(entries):
        yield "," * bool(number) + "\n" + json.dumps(entry.to_dict(), ensure_ascii=False)
    yield "\n]}\n"


def write_xml(entries: Iterable[Entry]) -> Iterator[str]:
    """Feature structures are in the elements of ISO 24610 and the TEI: fs, f, symbol and vAlt."""
    yield f'<?xml version="1.0" encoding="UTF-8"?>\n<lexicon version="{FORMAT_VERSION}">\n'
    for entry in entries:
        data = entry.to_dict()
        lines = [f"<entry{_attributes(data)}>"]
        for construction in data["constructions"]:
            parts = {name: part for name, part in construction.items() if isinstance(part, dict)}
            lines.append(
                f"<construction{_attributes(construction)}>{_element(parts)}</construction>"
            )
        for name in ("excluded", "unknown", "not_understood"):
            lines += (f"<{name}>{escaped(text)}</{name}>" for text in data[name])
        yield "\n".join([*lines, "</entry>\n"])
    yield "</lexicon>\n"


def _attributes(data: dict[str, Any]) -> str:
    return "".join(f" {name}={quoted(v)}" for name, v in data.items() if v and isinstance(v, str))


def _element(value: Any) -> str:
    if isinstance(value, str):
        return f"<symbol value={quoted(value)}/>"
    if isinstance(value, list):
        return (
            _element(value[0])
            if len(value) == 1
            else f"<vAlt>{''.join(map(_element, value))}</vAlt>"
        )
    features = (f"<f name={quoted(name)}>{_element(inner)}</f>" for name, inner in value.items())
    return f"<fs>{''.join(features)}</fs>"
