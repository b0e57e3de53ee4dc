"""A file's format: the one that the user names, or that its name or else its content shows."""

from __future__ import annotations

import re

from vaux.errors import VauxError
from vaux.formats.kinds import named_format, refuse_foreign
from vaux.formats.options import InputFile
from vaux.formats.readers import conll, tagged, vertical
from vaux.formats.unpacking import ZIP_START

_BINARY = ("parquet", "docx", "epub")
_PROLOG = r"\s*(?:<\?xml\s[^>]*>\s*)?(?:<!--.*?-->\s*){0,5}"
_STARTS = {
    "html": _PROLOG + r"(?i:<!doctype html|<html[\s>])",
    "xml": r"\s*<(?:\?xml\s|!DOCTYPE\s|TEI[\s>.]|teiCorpus[\s>])",
    "subtitles": r"\s*(?:WEBVTT(?:\s|\Z)|\d+ *\n *[\d:]+[,.]\d+ *--> *[\d:]+[,.]\d)",
    "json": r"""\s*(?:\[\s*)?\{\s*"[^"\n]{1,80}"\s*:\s*["\d\[{tfn-]""",
}


def format_of(file: InputFile) -> str:
    asked, named = file.options.format, named_format(file.name)
    if file.name:  # a text that was given in place of a file has no bytes
        head = file.content.head
        refuse_foreign(file.name, head, trusts_name=not asked)
        if shown := _binary_format(head):
            return shown
        if head.startswith(ZIP_START) and (asked or named) not in _BINARY:
            raise VauxError(f"{file.name}: this is a zip archive; give it as a file named *.zip")
    if asked or named in _BINARY:
        return str(asked or named)
    if named in (None, "text"):
        starts = (kind for kind, start in _STARTS.items() if re.match(start, file.head, re.S))
        started = next(starts, None)
        return (started in (None, "xml") and _tagged_format(file)) or started or "text"
    # These names are given to tagged corpora too.
    if named == "xml" or (named in ("csv", "tsv") and not _asks_for_column(file)):
        return _tagged_format(file) or named
    return str(named)


def _binary_format(head: bytes) -> str | None:
    if head.startswith(b"PAR1\x15"):
        return "parquet"
    if head.startswith(ZIP_START) and b"mimetypeapplication/epub+zip" in head[:100]:
        return "epub"
    return "docx" if head.startswith(ZIP_START) and b"word/document" in head else None


def _asks_for_column(file: InputFile) -> bool:
    headings = file.head.partition("\n")[0].casefold()
    return file.options.field is not None or (
        "text" in re.findall(r"\w+", headings) and len(file.head.split("\n")) > 1
    )


def _tagged_format(file: InputFile) -> str | None:
    for name, reader in (("conll", conll), ("vertical", vertical), ("tagged", tagged)):
        if reader.recognizes(file):
            return name
    return None
