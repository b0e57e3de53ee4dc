"""What .docx and EPUB files share: each is a zip archive of XML parts."""

from __future__ import annotations

import posixpath
import zipfile
from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager
from urllib.parse import unquote

from lxml import etree

from vaux.formats.options import InputFile
from vaux.formats.readers.xml import check, not_well_formed, safe_parser
from vaux.formats.unpacking import Content, member_of, open_zip


class Package:
    def __init__(self, archive: zipfile.ZipFile, name: str) -> None:
        self._archive = archive
        self._name = name

    def __contains__(self, part: str) -> bool:
        return part in self._archive.NameToInfo

    def content(self, part: str) -> closing[Content]:
        return closing(member_of(self._archive, part, self._name))

    def parse(self, part: str, target: object) -> Iterator[None]:
        """Sends the part's events to an lxml target, and pauses after each block."""
        parser = safe_parser(target)
        with self.content(part) as content:
            try:
                for block in content.blocks():
                    parser.feed(block)
                    check(parser)
                    yield
                parser.close()
            except etree.XMLSyntaxError as error:
                raise not_well_formed(f"{self._name}: {part}:{error.lineno}", error) from None

    def elements(self, part: str, *names: str) -> list[tuple[str, Mapping[str, str]]]:
        """The local name and the attributes of each element that has one of these names."""
        target = _Listing(names)
        for _ in self.parse(part, target):
            pass
        return target.found


@contextmanager
def open_package(file: InputFile) -> Iterator[Package]:
    with file.content.seekable() as stream, open_zip(stream, file.name) as archive:
        yield Package(archive, file.name)


def resolved(reference: str, part: str = "") -> str:
    """The part that a reference in another part names."""
    path = posixpath.join("/", posixpath.dirname(part), unquote(reference.partition("#")[0]))
    return posixpath.normpath(path).lstrip("/")


def local_name(name: str) -> str:
    return name.rpartition("}")[2]


class _Listing:
    def __init__(self, names: tuple[str, ...]) -> None:
        self._names = names
        self.found: list[tuple[str, Mapping[str, str]]] = []

    def start(self, tag: str, attributes: Mapping[str, str]) -> None:
        if local_name(tag) in self._names:
            self.found.append((local_name(tag), dict(attributes)))

    def close(self) -> None:
        pass
