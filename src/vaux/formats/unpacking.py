"""A file's bytes, with gzip, bzip2 or xz undone, and the limit on what an archive may unpack to."""

from __future__ import annotations

import bz2
import gzip
import io
import itertools
import lzma
import re
import sys
import zipfile
import zlib
from collections.abc import Callable, Generator, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from functools import cached_property
from typing import IO, Any

from vaux.errors import VauxError
from vaux.formats.temporary import temporary_copy

STANDARD_INPUT = "-"
BLOCK = 1 << 16
# An archive may unpack to either of these. Real text shrinks to a thirtieth at best.
MOST_BYTES = 50_000_000
MOST_RATIO = 100
ZIP_START = b"PK\x03\x04", b"PK\x05\x06"

_PACKINGS: dict[str, tuple[bytes, Callable[[Any], Any]]] = {
    "gzip": (rb"\x1f\x8b", gzip.open),
    "bzip2": (rb"BZh[1-9](?:1AY&SY|\x17rE8P)", bz2.open),
    "xz": (rb"\xfd7zXZ\0", lzma.open),
}
# What zipfile raises for a damaged archive, or for one that it does not support.
_DAMAGE = (
    EOFError,
    zlib.error,
    lzma.LZMAError,
    zipfile.BadZipFile,
    NotImplementedError,
    ValueError,
)

Opener = Callable[[], AbstractContextManager[IO[bytes]]]


def label(path: str) -> str:
    return "standard input" if path == STANDARD_INPUT else path


def opener_of(path: str) -> Opener:
    return lambda: nullcontext(sys.stdin.buffer) if path == STANDARD_INPUT else open(path, "rb")


class Content:
    """Can be read once, though `head` looks ahead."""

    def __init__(
        self,
        name: str,
        opener: Opener,
        on_read: Callable[[int], object] | None = None,
        most_bytes: int | None = None,
    ) -> None:
        self.name = name
        self._on_read = on_read
        self._most_bytes = MOST_BYTES if most_bytes is None else most_bytes
        self._plain: IO[bytes] | None = None  # the file itself, if it can be read in any order
        self._blocks = self._read(opener)

    @cached_property
    def head(self) -> bytes:
        return next(self._blocks, b"")

    def blocks(self) -> Iterator[bytes]:
        return itertools.chain([self.head], self._blocks)

    @contextmanager
    def seekable(self) -> Iterator[IO[bytes]]:
        """The file itself, or else a temporary copy."""
        if self.head and self._plain:
            self._plain.seek(0)
            yield self._plain
            if self._on_read:
                self._on_read(self._plain.seek(0, io.SEEK_END) - len(self.head))
            return
        with temporary_copy(self.blocks()) as copy:
            yield copy

    def close(self) -> None:
        self._blocks.close()

    def _read(self, opener: Opener) -> Generator[bytes, None, None]:
        packing = "zip"
        try:
            with opener() as raw:
                start = raw.read(10)
                counted = _Counted(start, raw, self._on_read)
                for name, (mark, unpack) in _PACKINGS.items():
                    if re.match(mark, start):
                        packing, counted.step = name, io.DEFAULT_BUFFER_SIZE
                        yield from self._limited(unpack(counted), counted)
                        return
                if isinstance(raw, io.BufferedReader) and raw.seekable():
                    self._plain = raw
                yield from iter(lambda: counted.read(BLOCK), b"")
        except (*_DAMAGE, OSError) as error:
            damaged = f"this {packing} file is damaged or cut short"
            raise VauxError(f"{self.name}: {getattr(error, 'strerror', '') or damaged}") from None

    def _limited(self, unpacked: IO[bytes], packed: _Counted) -> Iterator[bytes]:
        """Blocks that grew too much are held back, so that little work precedes a refusal."""
        held, size = [], 0
        while block := unpacked.read(BLOCK):
            held.append(block)
            size += len(block)
            if size <= MOST_RATIO * packed.size:
                yield from held
                held = []
            elif size > self._most_bytes:
                raise too_large(self.name)
        yield from held


def too_large(name: str) -> VauxError:
    return VauxError(
        f"{name}: this archive unpacks past the limit of {MOST_BYTES // 10**6} MB and"
        f" {MOST_RATIO} times its size; if you trust it, unpack it yourself"
    )


def open_zip(file: str | IO[bytes], name: str) -> zipfile.ZipFile:
    """zipfile gives no more of a member than its stated size, so the statement can be trusted."""
    try:
        archive = zipfile.ZipFile(file)
    except (*_DAMAGE, OSError) as error:
        cause = getattr(error, "strerror", "") or "this is no zip archive, or a damaged one"
        raise VauxError(f"{name}: {cause}") from None
    members = archive.infolist()
    last = max((member.header_offset for member in members), default=0)
    packed = min(sum(m.compress_size for m in members), max(last, archive.start_dir))
    if sum(member.file_size for member in members) > max(MOST_BYTES, MOST_RATIO * packed):
        archive.close()
        raise too_large(name)
    return archive


def member_of(archive: zipfile.ZipFile, member: str, name: str) -> Content:
    """Members that are packed once more share the archive's limit."""
    if member not in archive.NameToInfo:
        raise VauxError(f"{name}: its part {member} is missing")
    if archive.getinfo(member).flag_bits & 1:
        raise VauxError(f"{name}: this is encrypted; unpack it with its password")
    return Content(name, lambda: archive.open(member), None, MOST_BYTES // len(archive.filelist))


class _Counted(io.RawIOBase):
    """A stream with its first bytes put back, which reports how far it has been read."""

    def __init__(self, head: bytes, rest: IO[bytes], on_read: Callable[[int], object] | None):
        self._head = head
        self._rest = rest
        self._on_read = on_read
        self.size = 0
        self.step = BLOCK  # the most to give at a time

    def read(self, size: int = -1) -> bytes:
        size = min(size, self.step)
        head, self._head = self._head[:size], self._head[size:]
        data = head + self._rest.read(size - len(head))
        self.size += len(data)
        if self._on_read:
            self._on_read(len(data))
        return data
