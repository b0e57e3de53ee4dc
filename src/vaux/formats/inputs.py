"""From paths to passages, in each of the input formats."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from vaux.errors import VauxError, WrongTypeError, WrongValueError
from vaux.formats.conllu import read_conllu
from vaux.formats.files import STANDARD_INPUT, GivenText, TextFile, check_encoding
from vaux.formats.readers.records import json_texts, table_texts
from vaux.lexicon.lexicon import Lexicon
from vaux.passages.cutting import cut_text
from vaux.passages.passage import Passage
from vaux.tagging.tagged import TaggedWord

SUFFIXES = {
    "text": (".txt", ".text", ".md", ".rst"),
    "jsonl": (".jsonl", ".ndjson", ".json"),
    "csv": (".csv",),
    "tsv": (".tsv", ".tab"),
    "xml": (".xml", ".tei"),
    "html": (".html", ".htm", ".xhtml"),
    "conllu": (".conllu",),
}


@dataclass(frozen=True)
class ReadOptions:
    format: str | None = None
    field: str | None = None
    encoding: str | None = None

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            if not isinstance(value, str | None):
                raise WrongTypeError(f"expected the {name} as a str, not {type(value).__name__}")
        if self.format is not None and self.format not in SUFFIXES:
            known = ", ".join(SUFFIXES)
            raise WrongValueError(f"unknown input format {self.format!r}; expected one of {known}")
        check_encoding(self.encoding)

    def format_of(self, path: str) -> str:
        return self.format or named_format(path) or "text"


class Input(NamedTuple):
    path: str
    relative: str  # its place under an output folder
    error: str | None = None
    folder: str = ""  # where a relative path starts, if not in this process's own folder
    text: str | None = None  # the content, where there is no file


def find_inputs(
    paths: Iterable[str | Input], options: ReadOptions, output_dir: Path | None = None
) -> list[Input]:
    """A folder stands for its files of known formats, or for all of them if the format is given.

    An output folder inside it is left out.
    """
    inputs = []
    for path in paths:
        if isinstance(path, Input):
            inputs.append(path)
            continue
        if path == STANDARD_INPUT or not os.path.isdir(path):
            inputs.append(Input(path, "stdin" if path == STANDARD_INPUT else Path(path).name))
            continue
        is_inside = output_dir and output_dir.resolve().is_relative_to(Path(path).resolve())
        avoided = output_dir if is_inside else None
        found = [
            Input(str(file), str(file.relative_to(path)))
            for file in sorted(Path(path).rglob("*"))
            if not any(part.startswith(".") for part in file.relative_to(path).parts)
            and not file.is_dir()
            and (options.format or named_format(file.name))
            and not (avoided and file.resolve().is_relative_to(avoided.resolve()))
        ]
        cause = f"{path}: this folder has no file of a known format; name it with --input-format"
        inputs += found or [Input(path, "", cause)]
    return inputs


def read_passages(
    source: Input,
    options: ReadOptions,
    lexicon: Lexicon,
    on_read: Callable[[int], object] | None = None,
) -> Iterator[Passage]:
    if source.error:
        raise VauxError(source.error)
    file = TextFile(source.path, lexicon, options.encoding, on_read, source.folder)
    if source.text is not None:
        file = GivenText(source.text, lexicon)
    kind = options.format_of(source.path)
    if kind == "text":
        for origin, text in cut_text(file.blocks(), lexicon, file.name):
            yield Passage(text, file.name, origin=origin)
    elif kind in ("xml", "html"):
        from vaux.formats.readers.markup import markup_passages  # lxml is loaded only for these

        yield from markup_passages(file, lexicon, kind == "html")
    elif kind == "conllu":
        for sentence in read_conllu(file.lines(), file.name):
            tagged = [TaggedWord(w.form, w.start, w.end, w.annotation()) for w in sentence.words]
            yield Passage(sentence.text, file.name, sentence.line, 0, tagged, sentence.lines)
    else:
        delimiter = "\t" if kind == "tsv" else ","
        is_json = kind == "jsonl"
        field = options.field
        for line, whole in (
            json_texts(file, field) if is_json else table_texts(file, field, delimiter)
        ):
            for origin, text in cut_text([whole], lexicon, f"{file.name}:{line}"):
                yield Passage(text, file.name, line, origin)


def named_format(path: str) -> str | None:
    name = path.lower().removesuffix(".gz")
    return next((kind for kind, suffixes in SUFFIXES.items() if name.endswith(suffixes)), None)
