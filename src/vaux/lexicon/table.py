"""A read-only table from strings to strings that is ready as soon as its bytes are in memory."""

from __future__ import annotations

import struct
import unicodedata
import zlib
from collections.abc import Iterator, Mapping

_ROWS_PER_BUCKET = 8
_BOUNDS = struct.Struct("<II")
_LATIN = range(0xC0, 0x250)
UNACCENTED = {code: unicodedata.normalize("NFD", chr(code))[0] for code in _LATIN}


def unaccented(text: str) -> str:
    return text if text.isascii() else text.translate(UNACCENTED)


def _hash(key: str) -> int:
    """Keys that differ only in their accents share a bucket, so one look finds them all."""
    return zlib.crc32(unaccented(key).encode(errors="surrogatepass"))


def build_table(rows: Mapping[str, str]) -> bytes:
    """The number of buckets, the offset of each, then their rows as `\\nkey\\tvalue`."""
    buckets: list[list[bytes]] = [[] for _ in range(len(rows) // _ROWS_PER_BUCKET + 1)]
    for key, value in rows.items():
        buckets[_hash(key) % len(buckets)].append(f"\n{key}\t{value}".encode())
    joined = [b"".join(bucket) for bucket in buckets]
    offsets = [4 * (len(buckets) + 2)]
    for bucket in joined:
        offsets.append(offsets[-1] + len(bucket))
    head = struct.pack(f"<{len(offsets) + 1}I", len(buckets), *offsets)
    return head + b"".join(joined) + b"\n"


class Table:
    def __init__(self, block: bytes, under: Table | None = None) -> None:
        """The table `under` answers for the keys that this one lacks."""
        self._block = block
        self._under = under
        self.blocks: list[bytes] = [block, *(under.blocks if under else ())]
        self._buckets, self._first_row = _BOUNDS.unpack_from(block)
        self.size: int = self._buckets * _ROWS_PER_BUCKET + (under.size if under else 0)  # about

    def get(self, key: str) -> str | None:
        encoded, block = key.encode(errors="surrogatepass"), self._block
        start, end = self._bounds(key)
        row = block.find(b"\n%b\t" % encoded, start, end)
        if row < 0:
            return self._under.get(key) if self._under else None
        value = row + len(encoded) + 2
        return block[value : block.index(b"\n", value)].decode()

    def spellings(self, plain: str) -> list[str]:
        """The keys that are this text once their accents are taken off."""
        start, end = self._bounds(plain)
        keys = (row.partition("\t")[0] for row in self._block[start:end].decode().split("\n")[1:])
        found = [key for key in keys if len(key) == len(plain) and unaccented(key) == plain]
        return list(dict.fromkeys(self._under.spellings(plain) + found)) if self._under else found

    def _bounds(self, key: str) -> tuple[int, ...]:
        return _BOUNDS.unpack_from(self._block, 4 + 4 * (_hash(key) % self._buckets))

    def items(self) -> Iterator[tuple[str, str]]:
        rows = dict(self._under.items()) if self._under else {}
        for row in self._block[self._first_row :].decode().split("\n")[1:-1]:
            key, _, rows[key] = row.partition("\t")
        return iter(rows.items())
