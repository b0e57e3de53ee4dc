"""The user's files as streams of text: unzipped, decoded, and with one kind of line end."""

from __future__ import annotations

import codecs
import gzip
import io
import itertools
import os
import re
import sys
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from typing import cast

from vaux.errors import VauxError, WrongValueError
from vaux.formats.code_pages import CodePages
from vaux.lexicon.lexicon import Lexicon
from vaux.text.decoding import marked_encoding

STANDARD_INPUT = "-"
LONGEST_LINE = 20_000_000
_BLOCK = 1 << 16
_BINARY = re.compile(
    rb"\A(?:PK\x03\x04|%PDF-|\x89PNG|\xff\xd8\xff|\xd0\xcf\x11\xe0|BZh\d1AY|\xfd7zXZ)"
)
_CONTROLS = re.compile("[\x00-\x08\x0e-\x19\x1c-\x1f]")
_DECLARED = re.compile(
    rb"""<\?xml[^>]*?encoding=["']([\w.:-]+)|<meta[^>]*?charset=["']?([\w.:-]+)""", re.I
)


def label(path: str) -> str:
    return "standard input" if path == STANDARD_INPUT else path


class TextFile:
    def __init__(
        self,
        path: str,
        lexicon: Lexicon,
        encoding: str | None = None,
        on_read: Callable[[int], object] | None = None,
        folder: str = "",
    ) -> None:
        check_encoding(encoding)
        self.path = os.path.join(folder, path)
        self.name = label(path)
        self._lexicon = lexicon
        self._encoding = encoding
        self._on_read = on_read
        self._line = 1

    def blocks(self, declares_encoding: bool = False) -> Iterator[str]:
        newlines = io.IncrementalNewlineDecoder(None, translate=True)
        for number, decoded in enumerate(self._decoded(declares_encoding)):
            text = newlines.decode(decoded if number else decoded.lstrip("\ufeff"))
            if "\0" in text or len(_CONTROLS.findall(text, 0, 2000)) > 5 + len(text[:2000]) / 20:
                raise VauxError(f"{self.name}: this is a binary file, not text")
            self._line += text.count("\n")
            yield text
        yield newlines.decode("", final=True)

    def lines(self) -> Iterator[str]:
        """Each line with its line end."""
        pending: list[str] = []
        for block in self.blocks():
            *whole, rest = block.split("\n")
            for line in whole:
                yield "".join([*pending, line, "\n"])
                pending = []
            pending.append(rest)
            if len(pending) * _BLOCK > LONGEST_LINE < sum(map(len, pending)):
                raise VauxError(
                    f"{self.name}:{self._line}: a line of over {LONGEST_LINE:,} characters"
                )
        if last := "".join(pending):
            yield last

    def _bytes(self) -> Iterator[bytes]:
        try:
            with ExitStack() as stack:
                is_piped = self.path == STANDARD_INPUT
                raw = sys.stdin.buffer if is_piped else stack.enter_context(open(self.path, "rb"))
                head = raw.read(2)
                stream = _Counted(head, raw, self._on_read)
                unzipped = gzip.GzipFile(fileobj=stream) if head == b"\x1f\x8b" else stream
                while block := unzipped.read(_BLOCK):
                    yield block
        except (EOFError, zlib.error, gzip.BadGzipFile):
            raise VauxError(f"{self.name}: this gzip file is damaged or cut short") from None
        except OSError as error:
            raise VauxError(f"{self.name}: {error.strerror or error}") from None

    def _decoded(self, declares_encoding: bool) -> Iterator[str]:
        blocks = self._bytes()
        head = next(blocks, b"")
        chosen = self._encoding or marked_encoding(head)
        if _BINARY.match(head) or (not chosen and b"\0" in head):
            raise VauxError(f"{self.name}: this is a binary file, not text")
        if not chosen and declares_encoding:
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
        pages = CodePages(self._lexicon)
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


class GivenText(TextFile):
    def __init__(self, text: str, lexicon: Lexicon) -> None:
        super().__init__("", lexicon)
        self._text = text

    def _decoded(self, declares_encoding: bool) -> Iterator[str]:
        yield self._text


def check_encoding(name: str | None) -> None:
    try:
        b"a".decode(name or "utf-8", "ignore")
    except (LookupError, UnicodeError):
        raise WrongValueError(
            f"unknown encoding {name!r}; expected a name such as cp1252"
        ) from None


class _Counted(io.RawIOBase):
    """A stream with its first bytes put back, which reports how far it has been read."""

    def __init__(self, head: bytes, rest: object, on_read: Callable[[int], object] | None) -> None:
        self._head = head
        self._rest = cast(io.BufferedIOBase, rest)
        self._on_read = on_read

    def read(self, size: int = -1) -> bytes:
        head, self._head = self._head[:size], self._head[size:]
        data = head + self._rest.read(size - len(head))
        if self._on_read:
            self._on_read(len(data))
        return data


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
