"""The output formats, by their own names and by those of files."""

from __future__ import annotations

import os
from collections.abc import Sequence

from vaux.errors import WrongTypeError, WrongValueError
from vaux.formats.inputs import named_format
from vaux.formats.writers.chunks import ChunksWriter
from vaux.formats.writers.conllu import ConlluWriter
from vaux.formats.writers.html import HtmlWriter
from vaux.formats.writers.lemmas import LemmasWriter
from vaux.formats.writers.rows import CsvWriter, JsonLinesWriter, TableWriter
from vaux.formats.writers.writer import Layout, Writer
from vaux.formats.writers.xml import XmlWriter
from vaux.groups import VerbGroup
from vaux.passages.passage import Passage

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


_NOT_WRITTEN = (".tsv", ".tab", ".xlsx", ".xls", ".ods", ".pdf", ".docx")


def chosen_writer(name: str | None, output: object, default: str) -> type[Writer]:
    """The format that is named, or else the one that the output's name tells."""
    if name is not None or not isinstance(output, str | os.PathLike):
        return writer_named(default if name is None else name)
    file = str(output).lower().removesuffix(".gz")
    if file.endswith(_NOT_WRITTEN):
        raise WrongValueError(
            f"{output}: vaux does not write this kind of file; expected one of {', '.join(WRITERS)}"
        )
    own = (name for name, writer in WRITERS.items() if file.endswith(writer.suffix))
    told = max(own, key=lambda name: len(WRITERS[name].suffix), default=named_format(file))
    return WRITERS[told if told in WRITERS else default]


def writer_named(name: str) -> type[Writer]:
    if not isinstance(name, str):
        raise WrongTypeError(f"expected the format as a str, not {type(name).__name__}")
    if name not in WRITERS:
        raise WrongValueError(f"unknown format {name!r}; expected one of {', '.join(WRITERS)}")
    return WRITERS[name]


def render_text(name: str, passage: Passage, groups: Sequence[VerbGroup], layout: Layout) -> str:
    writer = writer_named(name)(layout)
    head = writer.head() + writer.file_head("")
    part = writer.part(passage, groups)
    writer.keep(part.rows)
    return "".join([head, part.text, writer.file_tail(), *writer.tail()])
