"""From inputs to passages, through the reader of each one's format."""

from __future__ import annotations

import codecs
import zipfile
from collections.abc import Callable, Iterator
from contextlib import closing
from importlib import import_module

from vaux.errors import VauxError
from vaux.formats.encoding_check import EncodingCheck
from vaux.formats.inputs import Input
from vaux.formats.language_check import LanguageCheck
from vaux.formats.options import LETTER, InputFile, ReadOptions, Warn
from vaux.formats.recognizing import format_of
from vaux.formats.unpacking import BLOCK, Content, label, member_of, open_zip, opener_of
from vaux.lexicon.lexicon import Lexicon
from vaux.passages.passage import Passage
from vaux.text.residue import cleaned
from vaux.text.tags import disarmed

Reader = Callable[[InputFile], Iterator[Passage]]

# Their readers leave out true comments and scripts. XML and records may hold HTML as text.
_PARSED = ("markdown", "mdx", "rst", "notebook", "html", "epub", "docx")


def reader_of(name: str) -> Reader:
    """A reader, and the library that it needs, are loaded only for a file of its format."""
    reader: Reader = import_module(f"vaux.formats.readers.{name}").read
    return reader


def _passages(file: InputFile) -> Iterator[Passage]:
    name = format_of(file)
    for passage in reader_of(name)(file):
        prose = disarmed(passage.prose) if name in _PARSED else passage.prose
        yield passage if prose == passage.prose else passage._replace(masked=prose)


def _why_no_text(file: InputFile) -> str:
    head = file.content.head.removeprefix(codecs.BOM_UTF8)
    if head.strip() or len(file.content.head) >= BLOCK:
        return f": {file.why_no_text}" if file.why_no_text else ""
    if b"\f" in head:
        return ": it has only empty pages; if it comes from a scanned PDF, run OCR on that"
    return ": it is empty"


class Reading:
    """Keeps an archive open from one of its members to the next. Close it after the last input."""

    def __init__(
        self,
        options: ReadOptions,
        lexicon: Lexicon,
        warn: Warn,
        on_read: Callable[[int], object] | None = None,
    ) -> None:
        self._options = options
        self._lexicon = lexicon
        self._warn = warn
        self._on_read = on_read
        self._archive: zipfile.ZipFile | None = None

    def passages(self, source: Input) -> Iterator[Passage]:
        if source.error:
            raise VauxError(source.error)
        with closing(self._content(source)) as content:
            file = InputFile(content, self._lexicon, self._options, self._warn, source.text)
            check, encoding, has_word = LanguageCheck(file), EncodingCheck(file), False
            for passage in _passages(file):
                check.see(passage.prose)
                encoding.see(passage)
                has_word = has_word or bool(LETTER.search(cleaned(passage.prose).text))
                yield passage
            check.finish()
            if not has_word and source.text is None:  # who typed a text can see what it has
                file.warn(f"no text was found{_why_no_text(file)}")
            file.finish()

    def _content(self, source: Input) -> Content:
        if source.member is None:
            return Content(label(source.path), opener_of(source.file), self._on_read)
        if not self._archive or self._archive.filename != source.file:
            self.close()
            self._archive = open_zip(source.file, source.path)
        content = member_of(self._archive, source.member, source.path)
        if self._on_read:
            self._on_read(self._archive.getinfo(source.member).compress_size)
        return content

    def close(self) -> None:
        if self._archive:
            self._archive.close()
            self._archive = None
