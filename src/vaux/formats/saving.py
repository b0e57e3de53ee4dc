"""Output files that appear whole or not at all, and never in the place of an input."""

from __future__ import annotations

import bz2
import gzip
import io
import lzma
import os
import stat
import uuid
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any, TextIO, cast

from vaux.errors import VauxError, WrongTypeError, WrongValueError
from vaux.sources import PathLike


def path_or_stream(output: object) -> Path | TextIO:
    if isinstance(output, str | os.PathLike):
        return Path(output)
    if isinstance(output, io.RawIOBase | io.BufferedIOBase) or not hasattr(output, "writelines"):
        kind = type(output).__name__
        raise WrongTypeError(f"expected the output as a path or a text stream, not {kind}")
    return cast(TextIO, output)


def keep_inputs(outputs: Iterable[PathLike], inputs: Iterable[PathLike]) -> None:
    read = set(map(os.path.realpath, inputs))
    for output in outputs:
        if os.path.realpath(output) in read:
            raise WrongValueError(f"{output}: the output would replace an input")


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A name to write under, which becomes `path` if all goes well."""
    target = Path(os.path.realpath(path))
    partial = target.with_name(f".{target.name[:100]}.{uuid.uuid4().hex[:8]}.partial")
    try:
        if path.exists() and not path.is_file():  # a device or a pipe cannot be replaced
            yield path
            return
        try:
            yield partial
            if target.exists():
                partial.chmod(stat.S_IMODE(target.stat().st_mode))
            partial.replace(target)
        finally:
            partial.unlink(missing_ok=True)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise VauxError(f"{path}: cannot be written: {error.strerror}") from None


@contextmanager
def written_whole(path: Path, encoding: str = "utf-8") -> Iterator[TextIO]:
    """A file whose name ends in .gz, .bz2 or .xz is packed."""
    with replacing(path) as partial, ExitStack() as stack:
        raw: Any = stack.enter_context(partial.open("wb"))
        if path.suffix.lower() == ".gz":
            raw = stack.enter_context(gzip.GzipFile("", "wb", fileobj=raw, mtime=0))
        elif packing := {".bz2": bz2, ".xz": lzma}.get(path.suffix.lower()):
            raw = stack.enter_context(packing.open(raw, "wb"))
        yield stack.enter_context(io.TextIOWrapper(raw, encoding, "replace", newline=""))
