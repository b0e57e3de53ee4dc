"""A user's copy of the tables, and what can be done with it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from typing import TextIO

from vaux.errors import VauxError, WrongValueError, suggestion
from vaux.formats.conllu import read_conllu
from vaux.formats.files import TextFile
from vaux.formats.output import written_whole
from vaux.formats.readers import Input, ReadOptions, find_inputs, read_passages
from vaux.language import Language
from vaux.pipeline import shared_pipeline
from vaux.sources import Additions, PathLike, as_paths, with_shipped
from vaux.tables.auxiliaries import write_lexicon
from vaux.tables.coverage import Coverage, measure
from vaux.tables.description import describe
from vaux.tables.entries import Entry
from vaux.tables.headings import Heading, parse_headings
from vaux.tables.hpsg import write_hpsg
from vaux.tables.intermediate import write_json, write_patr, write_xml
from vaux.tables.occurrences import Occurrence, ShallowParser, tree_occurrences
from vaux.tables.reading import read_tables
from vaux.tables.tag import write_tag
from vaux.text.tokenizer import normalize

FRENCH = Additions("fr")
TARGETS: dict[str, Callable[[Iterable[Entry]], Iterator[str]]] = {
    "patr": write_patr,
    "json": write_json,
    "xml": write_xml,
    "hpsg": write_hpsg,
    "tag": write_tag,
    "lexicon": write_lexicon,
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
        self._lexicon = Language(with_shipped(FRENCH)).lexicon
        self.entries: list[Entry] = []
        self.headings: dict[str, list[Heading]] = {}
        for table in read_tables(files, self._lexicon, encoding):
            headings = self.headings[table.name] = parse_headings(table)
            if headings[0]._formula is None:
                raise VauxError(
                    f"table {table.name}: the base {headings[0].text!r} is not understood"
                )
            self.entries += (Entry._of(table.name, headings, line) for line in table.lines)

    def convert(self, to: str, output: PathLike | TextIO) -> None:
        """Write the entries as patr, json, xml, hpsg, tag or lexicon."""
        if to not in TARGETS:
            raise WrongValueError(f"unknown target {to!r}; expected one of {', '.join(TARGETS)}")
        if hasattr(output, "writelines"):
            output.writelines(TARGETS[to](self.entries))
            return
        with written_whole(as_paths([output], "output")[0]) as stream:
            stream.writelines(TARGETS[to](self.entries))

    def show(self, verb: str) -> str:
        """A verb's entries, constructions and examples, for a reader."""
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
        inputs = find_inputs(map(str, as_paths(paths, "paths")), options, None)
        found = (each for source in inputs for each in self._occurrences(source, options))
        return measure(self.entries, found)

    def _occurrences(self, source: Input, options: ReadOptions) -> Iterator[Occurrence]:
        parser = ShallowParser(shared_pipeline(FRENCH))
        if options.format_of(source.path) != "conllu" or source.error:
            for passage in read_passages(source, options, self._lexicon):
                yield from parser.occurrences(passage.text)
            return
        file = TextFile(source.path, self._lexicon, options.encoding)
        for sentence in read_conllu(file.lines(), file.name):
            has_tree = any(word.head for word in sentence.words)
            yield from tree_occurrences(sentence) if has_tree else parser.occurrences(sentence.text)

    def __repr__(self) -> str:
        return f"<Tables: {len(self.headings)} tables, {len(self.entries)} entries>"
