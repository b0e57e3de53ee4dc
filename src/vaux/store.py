"""Compiled lexicons and grammars on disk, keyed by the content of their sources."""

from __future__ import annotations

import contextlib
import hashlib
import json
import os
import zlib
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cache, cached_property
from pathlib import Path
from typing import Any, NamedTuple

from vaux.sources import DATA, Source

FORMAT_VERSION = 2
KEPT_FILES = 24  # of each kind
SHIPPED = DATA / "compiled"
_LARGE = 2 << 20  # bytes, from which on the wheel's size matters more than an edit's time


class Compiled(NamedTuple):
    """Plain JSON data, and a block of bytes for what is too large to parse at every start."""

    data: Any
    block: bytes = b""


class StoredTable(Mapping[str, str]):
    """A JSON object, parsed on first use. The core reads the text itself."""

    def __init__(self, text: bytes) -> None:
        self.text = text

    @cached_property
    def _rows(self) -> dict[str, str]:
        return dict(json.loads(self.text))

    def __getitem__(self, key: str) -> str:
        return self._rows[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._rows)

    def __len__(self) -> int:
        return len(self._rows)


def file_name(kind: str, sources: Iterable[Source]) -> str:
    digest = hashlib.sha256(_compiler_digest())
    for source in sources:
        digest.update(b"%d:" % len(source.content) + source.content)
    return f"{kind}-{FORMAT_VERSION}-{digest.hexdigest()[:24]}.compiled"


def fetch(kind: str, sources: Iterable[Source], build: Callable[[], Compiled]) -> Compiled:
    """The stored result of `build`. A missing, stale or damaged file is built again."""
    name, folder = file_name(kind, sources), cache_folder()
    for candidate in (SHIPPED, folder):
        if candidate:
            with contextlib.suppress(OSError, ValueError, zlib.error):
                return unpack((candidate / name).read_bytes())
    packed = pack(build())
    if folder:
        with contextlib.suppress(OSError):  # without a writable cache we only start more slowly
            _save(folder / name, packed)
    return unpack(packed)


def cache_folder() -> Path | None:
    if chosen := os.environ.get("VAUX_CACHE"):
        return Path(chosen)
    base = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA")
    try:
        return (Path(base) if base else Path.home() / ".cache") / "vaux"
    except RuntimeError:
        return None


def pack(compiled: Compiled) -> bytes:
    """Two streams, so that a large block is unpacked without a copy."""
    level = 6 if len(compiled.block) > _LARGE else 3
    parts = compact_json(compiled.data), compiled.block
    return b"".join(zlib.compress(part, level) for part in parts)


def unpack(packed: bytes) -> Compiled:
    first = zlib.decompressobj()
    data = json.loads(first.decompress(packed))
    return Compiled(data, zlib.decompress(first.unused_data, bufsize=4 * len(packed)))


def compact_json(data: Any) -> bytes:
    text = json.dumps(data, ensure_ascii=False, check_circular=False, separators=(",", ":"))
    return text.encode(errors="surrogatepass")


def _save(path: Path, packed: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_suffix(f".{os.getpid()}.partial")
    partial.write_bytes(packed)
    partial.replace(path)
    by_age = sorted(
        path.parent.glob(f"{path.name.partition('-')[0]}-*.compiled"), key=os.path.getmtime
    )
    for old in by_age[:-KEPT_FILES]:
        old.unlink()


@cache
def _compiler_digest() -> bytes:
    """A changed compiler must not be served what the old one wrote."""
    package = Path(__file__).parent
    modules = sorted([*package.glob("lexicon/*.py"), *package.glob("grammar/*.py")])
    modules += sorted(package.glob("record/*.py"))
    modules += package / "engine" / "program.py", package / "engine" / "spans.py"
    return hashlib.sha256(b"".join(module.read_bytes() for module in modules)).digest()
