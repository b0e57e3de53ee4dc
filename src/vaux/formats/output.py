"""The output formats by name, and files that appear whole or not at all."""

from __future__ import annotations

import os
import stat
import uuid
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TextIO

from vaux.errors import VauxError, WrongValueError
from vaux.formats.chunks import ChunksWriter
from vaux.formats.conllu_writer import ConlluWriter
from vaux.formats.html import HtmlWriter
from vaux.formats.lemmas import LemmasWriter
from vaux.formats.passages import Passage
from vaux.formats.rows import CsvWriter, JsonLinesWriter, TableWriter
from vaux.formats.writer import Layout, Writer
from vaux.formats.xml import XmlWriter
from vaux.groups import VerbGroup

WRITERS: dict[str, type[Writer]] = {
    "table": TableWriter,
    "jsonl": JsonLinesWriter,
    "csv": CsvWriter,
    "lemmas": LemmasWriter,
    "chunks": ChunksWriter,
    "conllu": ConlluWriter,
    "xml": XmlWriter,
    "html": HtmlWriter,
}


def writer_named(name: str) -> type[Writer]:
    if name not in WRITERS:
        raise WrongValueError(f"unknown format {name!r}; expected one of {', '.join(WRITERS)}")
    return WRITERS[name]


def render_text(name: str, passage: Passage, groups: Sequence[VerbGroup], layout: Layout) -> str:
    writer = writer_named(name)(layout)
    head = writer.head() + writer.file_head("")
    part = writer.part(passage, groups)
    writer.keep(part.rows)
    return "".join([head, part.text, writer.file_tail(), *writer.tail()])


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A name to write under, which becomes `path` if all goes well."""
    target = Path(os.path.realpath(path))
    partial = target.with_name(f".{target.name[:100]}.{uuid.uuid4().hex[:8]}.partial")
    try:
        if path.exists() and not path.is_file():  # a device or a pipe cannot be replaced
            yield path
            return
        try:
            yield partial
            if target.exists():
                partial.chmod(stat.S_IMODE(target.stat().st_mode))
            partial.replace(target)
        finally:
            partial.unlink(missing_ok=True)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise VauxError(f"{path}: cannot be written: {error.strerror}") from None


@contextmanager
def written_whole(path: Path) -> Iterator[TextIO]:
    # Excel takes CSV for UTF-8 only after a byte-order mark.
    encoding = "utf-8-sig" if path.suffix == CsvWriter.suffix else "utf-8"
    with (
        replacing(path) as partial,
        partial.open("w", encoding=encoding, errors="replace", newline="") as stream,
    ):
        yield stream
