"""A user's copy of the tables, and what can be done with it."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import TextIO

from vaux.errors import VauxError, WrongTypeError, WrongValueError, suggestion
from vaux.formats.options import ReadOptions
from vaux.formats.saving import keep_inputs, path_or_stream, written_whole
from vaux.language import Language
from vaux.sources import PathLike, as_paths, with_shipped
from vaux.tables.auxiliaries import write_lexicon
from vaux.tables.corpus import FRENCH, read_occurrences
from vaux.tables.coverage import Coverage, measure
from vaux.tables.description import describe
from vaux.tables.entries import Entry
from vaux.tables.fcfg import write_fcfg
from vaux.tables.headings import Heading, parse_headings
from vaux.tables.hpsg import write_hpsg
from vaux.tables.intermediate import write_json, write_patr, write_xml
from vaux.tables.reading import read_tables, table_files
from vaux.tables.tag import write_tag
from vaux.text.tokenizer import normalize

TARGETS: dict[str, Callable[[Iterable[Entry]], Iterator[str]]] = {
    "patr": write_patr,
    "json": write_json,
    "xml": write_xml,
    "hpsg": write_hpsg,
    "tag": write_tag,
    "lexicon": write_lexicon,
    "nltk": write_fcfg,
}


class Tables:
    """Reads files and folders of tables. The table of classes must be among or beside them.

    `entries` has every entry, and `headings` each table's properties, its base construction first.
    """

    def __init__(
        self, paths: PathLike | Iterable[PathLike], *, encoding: str | None = None
    ) -> None:
        files = as_paths(paths, "paths")
        if not files:
            raise WrongValueError("expected at least one file or folder of tables")
        self._files = table_files(files)
        lexicon = Language(with_shipped(FRENCH)).lexicon
        self.entries: list[Entry] = []
        self.headings: dict[str, list[Heading]] = {}
        for table in read_tables(files, lexicon, encoding):
            headings = self.headings[table.name] = parse_headings(table)
            if headings[0]._formula is None:
                raise VauxError(
                    f"table {table.name}: the base {headings[0].text!r} is not understood"
                )
            self.entries += (Entry._of(table.name, headings, line) for line in table.lines)

    def convert(self, to: str, output: PathLike | TextIO) -> None:
        """Write the entries as patr, json, xml, hpsg, tag, lexicon or nltk."""
        if not isinstance(to, str) or to not in TARGETS:
            raise WrongValueError(f"unknown target {to!r}; expected one of {', '.join(TARGETS)}")
        target = path_or_stream(output)
        if not isinstance(target, Path):
            target.writelines(TARGETS[to](self.entries))
            return
        keep_inputs([target], self._files)
        with written_whole(target) as stream:
            stream.writelines(TARGETS[to](self.entries))

    def show(self, verb: str) -> str:
        """A verb's entries, constructions and examples, for a reader."""
        if not isinstance(verb, str):
            raise WrongTypeError(f"expected the verb as a str, not {type(verb).__name__}")
        wanted = normalize(verb).removeprefix("se ").removeprefix("s'")
        found = [entry for entry in self.entries if wanted in (entry.verb, entry.verb.split()[0])]
        if not found:
            hint = suggestion(wanted, {entry.verb for entry in self.entries})
            raise WrongValueError(f"the tables have no verb {verb!r}{hint}")
        return "\n\n".join("\n".join(describe(entry)) for entry in found)

    def coverage(
        self,
        paths: PathLike | Iterable[PathLike],
        *,
        input_format: str | None = None,
        field: str | None = None,
        encoding: str | None = None,
    ) -> Coverage:
        """How many of a French corpus's verbs the tables describe. CoNLL-U is read as trees."""
        options = ReadOptions(input_format, field, encoding)
        found = read_occurrences(map(str, as_paths(paths, "paths")), options, warnings.warn)
        return measure(self.entries, found)

    def __repr__(self) -> str:
        return f"<Tables: {len(self.headings)} tables, {len(self.entries)} entries>"
