"""The input formats by their names, and the kinds of file that must be converted first."""

from __future__ import annotations

import re
from typing import NamedTuple

from vaux.errors import VauxError

# Each has a module of the same name in `readers`.
SUFFIXES = {
    "text": (".txt", ".text"),
    "lines": (),
    "markdown": (".md", ".markdown", ".mdown", ".mkd", ".rmd", ".rmarkdown", ".qmd", ".mdoc"),
    "mdx": (".mdx",),
    "rst": (".rst", ".rest"),
    "notebook": (".ipynb",),
    "mail": (".eml", ".mbox"),
    "subtitles": (".srt", ".vtt", ".ass", ".ssa", ".sbv"),
    "jsonl": (".jsonl", ".ndjson"),
    "json": (".json",),
    "csv": (".csv",),
    "tsv": (".tsv", ".tab"),
    "parquet": (".parquet",),
    "xml": (".xml", ".tei", ".rss", ".atom", ".ttml", ".dfxp"),
    "html": (".html", ".htm", ".xhtml"),
    "docx": (".docx",),
    "epub": (".epub",),
    "conllu": (".conllu",),
    "conll": (".conll", ".conllx"),
    "vertical": (".vrt", ".vert", ".tt"),
    "tagged": (".pos", ".tagged"),
}
_PACKED = re.compile(r"\.(?:gz|bz2|xz)\Z", re.I)
_PUBLISHED = re.compile(r"(\.(?:rst|md|rmd|ipynb))\.txt\Z")  # as Sphinx serves a page's source


class _Foreign(NamedTuple):
    what: str
    suffixes: str
    start: bytes  # a pattern
    remedy: str


_TO_DOCX = "convert it with `soffice --headless --convert-to docx FILE`"
_TO_CSV = "save it as CSV, or use `soffice --headless --convert-to csv FILE`"
_TO_MAIL = "save it as .eml, or use `msgconvert FILE`"
_OFFICE = b"\xd0\xcf\x11\xe0"
_UNPACK = "unpack it and give its folder"
_OPEN_DOCUMENT = rb"PK\x03\x04.{26}mimetypeapplication/vnd\.oasis\.opendocument\."
_FOREIGN = (
    _Foreign("a PDF file", ".pdf", rb"\s{0,9}%PDF-\d", "convert it with `pdftotext FILE`"),
    _Foreign("an RTF file", ".rtf", rb"(?:\xef\xbb\xbf)?\s{0,9}\{\\rtf", _TO_DOCX),
    _Foreign("an Excel .xlsx workbook", ".xlsx .xlsm", rb"PK\x03\x04.*xl/work", _TO_CSV),
    _Foreign("an Excel .xls workbook", ".xls", b"(?!)", _TO_CSV),
    _Foreign("a Word .doc file", ".doc", b"(?!)", _TO_DOCX),
    _Foreign("mail in Outlook's format", ".pst .ost", rb"!BDN", "convert it with `readpst FILE`"),
    _Foreign("a Word .doc or other binary Office file", "", _OFFICE, _TO_DOCX),
    _Foreign("an OpenDocument text", ".odt", _OPEN_DOCUMENT + b"text", _TO_DOCX),
    _Foreign("an OpenDocument spreadsheet", ".ods", _OPEN_DOCUMENT + b"spread", _TO_CSV),
    _Foreign("a presentation", ".pptx .ppt .odp", b"(?!)", "export its text"),
    _Foreign("a tar archive", ".tar .tgz", rb".{257}ustar[ \0]{1,2}[0\0]", _UNPACK),
    _Foreign("a 7-Zip or RAR archive", ".7z .rar", rb"7z\xbc\xaf|Rar!\x1a", _UNPACK),
    _Foreign("a Zstandard file", ".zst", rb"\x28\xb5\x2f\xfd", "use `zstdcat FILE | vaux …`"),
)


def _pandoc(reader: str) -> str:
    return f"convert it with `pandoc -f {reader} -t gfm -o FILE.md FILE`"


# These are text, so the user may have them read as they are.
_MARKUP = (
    _Foreign(
        "LaTeX",
        ".tex .ltx .latex .rnw",
        rb"(?:[ \t]*(?:%.*)?\n)*[ \t]*\\(?:document(?:class|style)|usepackage|RequirePackage"
        rb"|PassOptionsToPackage|NeedsTeXFormat|ProvidesPackage|begin|(?:re)?newcommand"
        rb"|part|chapter|(?:sub)*section|paragraph|title|label|input|include)"
        rb"\*? ?[\[{]",
        _pandoc("latex"),
    ),
    _Foreign(
        "AsciiDoc",
        ".adoc .asciidoc",
        rb"(?:(?://.*|\[.*\]|:[\w-]+:.*)?\n)*= \S.*[^=\s] *\n"
        rb"(?:.*\n)*?(?::[\w-]+!?:\s|==+ \S.*[^=\s] *\n|\[source[,\]]|----\n)"
        rb"|\s*(?:\[[\[#].*\]\n)+=+ \S.*[^=\s] *\n",
        "convert it with `asciidoctor FILE`, and give the HTML",
    ),
    _Foreign("Org", ".org", rb"(?i)(?:(?:# .*)?\n)*#\+(?:title|author|startup):", _pandoc("org")),
    _Foreign("Textile", ".textile", b"(?!)", _pandoc("textile")),
    _Foreign("MediaWiki markup", ".mediawiki .wiki .wikitext", b"(?!)", _pandoc("mediawiki")),
    _Foreign("Typst", ".typ", b"(?!)", _pandoc("typst")),
    _Foreign(
        "a manual page in roff",
        ".man .roff",
        rb"""(?:(?:[.']\\".*)?\n)*\.TH +\S+ +"?\d""",
        _pandoc("man"),
    ),
    _Foreign(
        "Texinfo",
        ".texi .texinfo",
        rb"\\input texinfo",
        "convert it with `makeinfo --html --no-split FILE`",
    ),
    _Foreign("R's Rd", ".rd", b"(?!)", "convert it with `R CMD Rdconv -t html FILE > FILE.html`"),
    _Foreign(
        "a gettext catalogue",
        ".po .pot",
        rb'(?:(?:#.*)?\n)*msgid "',
        "convert it with `po2csv FILE FILE.csv`, and give --field source or target",
    ),
    _Foreign(
        "a kind of captions",
        ".sub .smi .sami .lrc .scc",
        rb"\s*(?:\{\d+\}\{\d+\}|(?i:<sami>)|Scenarist_SCC)",
        "convert it with `ffmpeg -i FILE FILE.srt`",
    ),
    _Foreign("Perl's POD", ".pod", b"(?!)", "convert it with `pod2html FILE > FILE.html`"),
)


def unpacked_name(path: str) -> str:
    return _PACKED.sub("", path)


def named_format(path: str) -> str | None:
    name = _PUBLISHED.sub(r"\1", unpacked_name(path).lower())
    return next((kind for kind, suffixes in SUFFIXES.items() if name.endswith(suffixes)), None)


def refuse_foreign(name: str, head: bytes, trusts_name: bool) -> None:
    """Raises if the first bytes, or else the name, show a kind of file that is not read."""
    lower = unpacked_name(name).lower()
    if lower.endswith(".msg") and head.startswith(_OFFICE):  # other files of this name are text
        raise VauxError(f"{name}: this is an Outlook message, which vaux does not read; {_TO_MAIL}")
    shown = [kind for kind in _FOREIGN if re.match(kind.start, head, re.S)]
    named = [kind for kind in _FOREIGN if lower.endswith(tuple(kind.suffixes.split()))]
    for kind in [kind for kind in shown if kind.suffixes] + named * trusts_name + shown:
        raise VauxError(f"{name}: this is {kind.what}, which vaux does not read; {kind.remedy}")


def refuse_markup(name: str, head: str) -> None:
    """Raises if the name, or else the start of the text, shows a markup that is not read."""
    lower, start = unpacked_name(name).lower(), head.encode(errors="replace")
    named = [kind for kind in _MARKUP if lower.endswith(tuple(kind.suffixes.split()))]
    for kind in named or [kind for kind in _MARKUP if re.match(kind.start, start)]:
        raise VauxError(
            f"{name}: this is {kind.what}, which vaux does not read; {kind.remedy},"
            " or have its markup read as words with --input-format text"
        )
