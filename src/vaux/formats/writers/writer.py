"""What every output format provides."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from typing import Any, Generic, NamedTuple, TypeVar

from vaux.errors import WrongValueError
from vaux.formats.terminal import harmless
from vaux.passages.found import Found
from vaux.passages.passage import Passage
from vaux.record.record import PLAIN_RECORD, Record

FORMAT_VERSION = 1

P = TypeVar("P")
R = TypeVar("R")

_INVISIBLE = re.compile("[\u00ad\u200b\u200e\u200f\u202a-\u202e\u2060-\u2069\ufeff]")
_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


class Layout(NamedTuple):
    """What a writer knows before it starts."""

    lang: str
    shows_places: bool = False  # the input is more than a text that was typed
    is_one_file: bool = True
    shows_sentences: bool = False
    keep: tuple[str, ...] = ()
    columns: tuple[str, ...] = ()  # as the user asked for them, with their signs
    record: Record = PLAIN_RECORD

    @property
    def needs_sentences(self) -> bool:
        return self.shows_sentences or any(
            name.lstrip("+") == "sentence_text" for name in self.columns
        )


class Writer(Generic[P]):
    """`prepare` may run in another process, on another instance. The others run in order."""

    suffix = ".txt"
    encoding = "utf-8"  # of a file
    is_binary = False
    ends_lines = True  # each input's output is ended by a line end, if it has none
    has_rows = False  # it can show the sentence and the kept fields of each group
    has_columns = False  # the user can choose what it says of each group
    # Half of a file's output would spoil the rest. `head` and `file_head` are then asked for only
    # once the file has been written to its end.
    whole_files_only = False
    is_whole_in_pipes = False  # `for_screen` would lose data, so only a terminal gets that

    def __init__(self, layout: Layout) -> None:
        self.layout = layout

    def prepare(self, found: Found) -> P:
        """As much of the work on a passage as needs nothing from earlier ones."""
        raise NotImplementedError

    def head(self) -> str:
        return ""

    def file_head(self, name: str) -> str:
        return ""

    def write(self, prepared: P, before: int) -> Iterator[str | bytes]:
        """`before` is the number of sentences in the file's earlier passages.

        Rows come few at a time, since each may repeat a long sentence. Bytes are text, as
        `to_bytes` gives it, and spare a large output from being decoded. Do not mix the two.
        """
        raise NotImplementedError

    def file_tail(self) -> str:
        return ""

    def settle(self, keep: bool) -> None:
        """A file has ended: keep what was gathered from it, or forget that because it failed."""

    def tail(self) -> Iterator[str | bytes]:
        yield ""

    def for_screen(self, output: str | bytes) -> str | bytes:
        """A part of the output, without the control characters that a terminal would obey."""
        return harmless(to_text(output))

    def close(self) -> None:
        pass


class TextWriter(Writer[str]):
    """For a format in which each passage stands by itself."""

    def write(self, prepared: str, before: int) -> Iterator[str]:
        yield prepared


def check_layout(writer: Writer[Any]) -> None:
    layout = writer.layout
    if (layout.shows_sentences or layout.keep) and not writer.has_rows:
        raise WrongValueError(
            "--sentences and --keep add columns, which this format does not have;"
            " choose csv, jsonl, json, parquet or table"
        )
    if layout.columns and not writer.has_columns:
        raise WrongValueError("this format writes the text again, and has no columns to choose")


def once_each(convert: Callable[[Any], R]) -> Callable[[Any], R]:
    """Rows that share a sentence or a field then share what is made of it, also in a pickle."""
    made: dict[int, tuple[object, R]] = {}  # with the value, so that no other gets its id

    def converted(value: object) -> R:
        if id(value) not in made:
            made[id(value)] = value, convert(value)
        return made[id(value)][1]

    return converted


def to_bytes(text: str | bytes) -> bytes:
    return text if isinstance(text, bytes) else text.encode(errors="surrogatepass")


def to_text(text: str | bytes) -> str:
    return text if isinstance(text, str) else text.decode(errors="surrogatepass")


def edited(passage: Passage, text: str) -> str:
    """The output of a format that rewrites the text itself. A record becomes one line."""
    return text if passage.line is None else " ".join(text.split()) + "\n"


def place(file: str, line: int | None) -> str:
    return file if line is None or not file else f"{file}:{line}"


def one_line(text: str) -> str:
    """Text for a terminal or a table's cell: no line breaks and no control characters."""
    text = " ".join(text.split())
    return text if text.isprintable() else _CONTROL.sub("\ufffd", _INVISIBLE.sub("", text))


def shown_value(value: object) -> str:
    return "" if value is None else one_line(str(value))
