"""The user's files as streams of text: decoded, and with one kind of line end."""

from __future__ import annotations

import codecs
import io
import itertools
import re
from collections.abc import Iterator
from functools import cached_property

from vaux.errors import VauxError, WrongValueError
from vaux.formats.code_pages import CodePages
from vaux.formats.unpacking import BLOCK, Content, label, opener_of
from vaux.lexicon.lexicon import Lexicon
from vaux.text.decoding import marked_encoding

LONGEST_LINE = 20_000_000  # also of a record, and of a file that is read whole
_BINARY = re.compile(rb"PK\x03\x04|%PDF-|\x89PNG|\xff\xd8\xff|\xd0\xcf\x11\xe0")
_CONTROLS = re.compile("[\x00-\x08\x0e-\x19\x1c-\x1f]")
_DECLARED = re.compile(
    rb"""<\?xml[^>]*?encoding=["']([\w.:-]+)|<meta[^>]*?charset=["']?([\w.:-]+)""", re.I
)


class TextFile:
    """Can be read once, though `head` looks ahead. `text` stands in for a file's content."""

    def __init__(
        self,
        source: str | Content,
        lexicon: Lexicon,
        encoding: str | None = None,
        text: str | None = None,
    ) -> None:
        check_encoding(encoding)
        if isinstance(source, str):
            source = Content(label(source), opener_of(source))
        self.content = source
        self.name = self.content.name
        self.lexicon = lexicon
        self._encoding = encoding
        self._given = text
        self._line = 1
        self._blocks = self._checked()

    @cached_property
    def head(self) -> str:
        """The first block."""
        return next(self._blocks)

    def blocks(self) -> Iterator[str]:
        return itertools.chain([self.head], self._blocks)

    def whole(self) -> str:
        blocks, length = [], 0
        for block in self.blocks():
            blocks.append(block)
            if (length := length + len(block)) > LONGEST_LINE:
                raise VauxError(
                    f"{self.name}: a file of this format may have {LONGEST_LINE:,} characters;"
                    " split it"
                )
        return "".join(blocks)

    def lines(self) -> Iterator[str]:
        """Each line with its line end."""
        pending: list[str] = []
        for block in self.blocks():
            *whole, rest = block.split("\n")
            for line in whole:
                yield "".join([*pending, line, "\n"])
                pending = []
            pending.append(rest)
            if len(pending) * BLOCK > LONGEST_LINE < sum(map(len, pending)):
                raise VauxError(
                    f"{self.name}:{self._line}: a line of over {LONGEST_LINE:,} characters"
                )
        if last := "".join(pending):
            yield last

    def _checked(self) -> Iterator[str]:
        newlines = io.IncrementalNewlineDecoder(None, translate=True)
        for number, decoded in enumerate(self._decoded()):
            text = newlines.decode(decoded if number else decoded.lstrip("\ufeff"))
            if "\0" in text or len(_CONTROLS.findall(text, 0, 2000)) > 5 + len(text[:2000]) / 20:
                raise VauxError(f"{self.name}: this is a binary file, not text")
            self._line += text.count("\n")
            yield text
        yield newlines.decode("", final=True)

    def _decoded(self) -> Iterator[str]:
        if self._given is not None:
            yield self._given
            return
        blocks = self.content.blocks()
        head = next(blocks, b"")
        chosen = self._encoding or marked_encoding(head)
        if _BINARY.match(head) or (not chosen and b"\0" in head):
            raise VauxError(f"{self.name}: this is a binary file, not text")
        if not chosen and head.lstrip().startswith(b"<"):
            chosen = _declared(head)
        decoder = codecs.getincrementaldecoder(chosen or "utf-8")()
        proved = bool(chosen)
        for block in itertools.chain([head], blocks, [b""]):
            held = decoder.getstate()[0]
            try:
                text = decoder.decode(block, final=not block)
            except UnicodeError as error:
                start = getattr(error, "start", 0)
                if proved or not (held + block)[:start].isascii():
                    raise self._undecodable(
                        held + block, start, f"is not {chosen or 'UTF-8'}"
                    ) from None
                yield from self._in_code_page(itertools.chain([held + block], blocks))
                return
            proved = proved or not text.isascii()
            yield text

    def _in_code_page(self, blocks: Iterator[bytes]) -> Iterator[str]:
        pages = CodePages(self.lexicon)
        for block in blocks:
            readings = pages.readings(block)
            if len(readings) != 1:
                differing = (i for i, letters in enumerate(zip(*readings)) if len(set(letters)) > 1)  # noqa: B905
                marked = (i for i, byte in enumerate(block) if byte > 127)
                either = f"could be {' or '.join(readings.values())}"
                cause = either if readings else f"is neither UTF-8 nor {', '.join(pages.names)}"
                raise self._undecodable(block, next(differing if readings else marked, 0), cause)
            yield from readings

    def _undecodable(self, block: bytes, index: int, cause: str) -> VauxError:
        line = self._line + block.count(b"\n", 0, index)
        byte = block[index : index + 1].hex().upper()
        return VauxError(f"{self.name}:{line}: byte 0x{byte} {cause}; give the file's --encoding")


def check_encoding(name: str | None) -> None:
    try:
        b"a".decode(name or "utf-8", "ignore")
    except (LookupError, UnicodeError):
        raise WrongValueError(
            f"unknown encoding {name!r}; expected a name such as cp1252"
        ) from None


def _declared(head: bytes) -> str | None:
    """The encoding that XML or HTML declares. Re-saved files often keep a stale declaration."""
    match = _DECLARED.search(head, 0, 2048)
    if not match or (not head.isascii() and "\ufffd" not in head.decode(errors="replace")[:-1]):
        return None
    try:
        name = codecs.lookup((match[1] or match[2]).decode()).name
        b"a".decode(name, "ignore")
    except (LookupError, UnicodeError):
        return None
    return None if name.startswith(("utf", "ascii")) else {"iso8859-1": "cp1252"}.get(name, name)
