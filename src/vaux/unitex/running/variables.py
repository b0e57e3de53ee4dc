"""The variables of a path, and the outputs that set, quote and test them."""

from __future__ import annotations

from collections.abc import Container
from typing import Any

from vaux.unitex.delaf import Entry
from vaux.unitex.outputs import CASES, QUOTE, TEST, TEXT, Output, Piece

# A variable holds where a text starts and ends, or outputs and whether it still takes them, or
# a dictionary entry. Paths are compared by their memories, so a memory cannot be changed.
SPAN, WRITTEN, ENTRY = range(3)
Memory = tuple[tuple[tuple[int, str], Any], ...]


def stored(memory: Memory, kind: int, name: str, value: object) -> Memory:
    return tuple(sorted({**dict(memory), (kind, name): value}.items(), key=lambda item: item[0]))


def held(memory: Memory, kind: int, name: str, default: Any = None) -> Any:
    return dict(memory).get((kind, name), default)


def with_entry(memory: Memory, name: str, entry: Entry) -> Memory:
    value = entry.form, entry.lemma, tuple(entry.codes), tuple(entry.inflections)
    return stored(memory, ENTRY, name, value)


class Writer:
    def __init__(self, text: str, written: Container[str]) -> None:
        """`written` has the names of the variables that take outputs."""
        self._text, self._written = text, written

    def write(self, output: Output, memory: Memory, weight: int) -> tuple[str, Memory, int] | None:
        """What the output adds to the match, and the path's memory and weight; or a test fails."""
        text = ""
        for piece in output:
            if piece.kind == TEXT:
                text += piece.text
            elif piece.kind == QUOTE:
                text += self._quoted(piece, memory)
            elif piece.kind != TEST:
                weight = int(piece.text)
            elif not self._passes(piece, memory):
                return None
        takers = [
            (name, content[0]) for (kind, name), content in memory if kind == WRITTEN and content[1]
        ]
        for name, earlier in takers:
            memory = stored(memory, WRITTEN, name, (earlier + text, True))
        return "" if takers else text, memory, weight

    def _value(self, name: str, memory: Memory) -> str | None:
        start, end = held(memory, SPAN, name, (None, None))
        if start is not None and end is not None and start <= end:
            return self._text[start:end]
        if name in self._written:
            return str(held(memory, WRITTEN, name, ("",))[0])
        return None

    def _quoted(self, piece: Piece, memory: Memory) -> str:
        if piece.field in ("", *CASES):
            text = self._value(piece.text, memory) or ""
            cases = dict(zip(CASES, (text.lower(), text.upper(), text.capitalize()), strict=True))
            return cases.get(piece.field, text)
        form, lemma, codes, inflections = held(memory, ENTRY, piece.text, ("", "", (), ()))
        prefix = f"{piece.argument}="
        fields: dict[str, str] = {
            "INFLECTED": form,
            "LEMMA": lemma,
            "CODE": ":".join(("+".join(codes), *inflections)),
            "CODE.GRAM": "".join(codes[:1]),
            "CODE.SEM": "+".join(codes[1:]),
            "CODE.FLEX": ":".join(inflections),
            "CODE.ATTR": next(
                (code[len(prefix) :] for code in codes if code.startswith(prefix)), ""
            ),
        }
        return fields[piece.field]

    def _passes(self, piece: Piece, memory: Memory) -> bool:
        _, name, test, argument = piece
        if test == "EQ":
            entry = held(memory, ENTRY, name)
            return entry is None or argument in entry[2]
        content = self._compared(name, memory)
        if test in ("SET", "UNSET"):
            return bool(content) == (test == "SET")
        other = argument[1:] if argument[0] == "#" else self._compared(argument, memory)
        if content is None or other is None:
            return False
        if test.endswith("cC"):
            content, other = content.lower(), other.lower()
        holds = other in content if test.endswith("SUBSTR") else content == other
        return holds != test.startswith(("UN", "NOT"))

    def _compared(self, name: str, memory: Memory) -> str | None:
        value = self._value(name, memory)
        return held(memory, ENTRY, name, (None,))[0] if value is None else value
