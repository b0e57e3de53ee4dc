"""A file's format: the one that the user names, or that its name or else its content shows."""

from __future__ import annotations

import re

from vaux.errors import VauxError
from vaux.formats.kinds import named_format, refuse_foreign, refuse_markup
from vaux.formats.options import InputFile
from vaux.formats.readers import conll, tagged, vertical
from vaux.formats.unpacking import ZIP_START
from vaux.text.decoding import marked_encoding

_BINARY = ("parquet", "docx", "epub")
_PROLOG = r"\s*(?:<\?xml\s[^>]*>\s*)?(?:<!--.*?-->\s*){0,5}"
_STARTS = {
    "html": _PROLOG + r"(?i:<!doctype html|<html[\s>])",
    "xml": r"\s*<(?:\?xml\s|!DOCTYPE\s|TEI[\s>.]|teiCorpus[\s>]|(?:rss|feed|svg|tt)\s+\w+[:=])",
    "subtitles": r"\s*(?:WEBVTT(?:\s|\Z)|\d+ *\n *[\d:]+[,.]\d+ *--> *[\d:]+[,.]\d"
    r"|(?i:\[Script Info\])|\d+:\d\d:\d\d\.\d+,\d+:\d\d:\d\d\.\d+ *\n"
    r"|\[[\d:]+\.\d+ --> [\d:]+\.\d+\])",
    "notebook": r"""\s*\{\s*(?:"cells"\s*:\s*\[\s*\{.{0,2000}?"cell_type"|"nbformat"\s*:\s*\d)""",
    "json": r"""\s*(?:\[\s*)?\{\s*"[^"\n]{1,80}"\s*:\s*["\d\[{tfn-]""",
}
_HEADERS = re.compile(rb"(?:From \S.*\n)?(?:[!-9;-~]+:.*\n(?:[ \t].*\n)*)+(?=\n|.*\Z)")
# A memo has From and Subject too, but none of the headers that only programs write.
_MAIL_SIGNS = (
    rb"(?im)^from:",
    rb"(?im)^(?:message-id|mime-version|received|return-path|content-t[\w-]+):|\AFrom .* \d\d:\d\d",
)
_RST_SIGNS = (
    r"(?m)^\S.*\n([=~^*#-])\1{3,}$",
    r"(?m)^\.\. (?:[a-z][\w:-]*::(?: |$)|_[\w -]+:(?: |$))|(?<!\S):[a-z]+:`[^`\n]+`",
)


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
        if _is_mail(file):  # before the text is decoded: its parts have charsets of their own
            return "mail"
        starts = (kind for kind, start in _STARTS.items() if re.match(start, file.head, re.S))
        started = next(starts, None)
        if file.name and not started:
            refuse_markup(file.name, file.head)
        if not started and all(re.search(sign, file.head) for sign in _RST_SIGNS):
            return "rst"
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


def _is_mail(file: InputFile) -> bool:
    head = file.content.head if file.name else b""
    head = head.decode(marked_encoding(head) or "latin-1", "replace").encode(errors="replace")
    headers = _HEADERS.match(re.sub(rb"\r\n?", b"\n", head).lstrip())
    return bool(headers and all(re.search(sign, headers[0]) for sign in _MAIL_SIGNS))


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
