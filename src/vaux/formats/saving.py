"""Output files that appear whole or not at all, and never in the place of an input."""

from __future__ import annotations

import bz2
import gzip
import io
import lzma
import os
import stat
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any, TextIO, cast

from vaux.errors import VauxError, WrongTypeError, WrongValueError
from vaux.formats.devices import is_windows_device, real_path
from vaux.formats.partial_files import open_partial, partial_name
from vaux.sources import PathLike


def path_or_stream(output: object) -> Path | TextIO:
    if isinstance(output, str | os.PathLike):
        return Path(output)
    if isinstance(output, io.RawIOBase | io.BufferedIOBase) or not hasattr(output, "writelines"):
        kind = type(output).__name__
        raise WrongTypeError(f"expected the output as a path or a text stream, not {kind}")
    return cast(TextIO, output)


def keep_inputs(outputs: Iterable[PathLike], inputs: Iterable[PathLike]) -> None:
    read = set(map(real_path, inputs))
    for output in outputs:
        if real_path(output) in read:
            raise WrongValueError(f"{output}: the output would replace an input")


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A name to write under, which becomes `path` if all goes well."""
    try:
        if is_windows_device(path) or (path.exists() and not path.is_file()):
            yield path  # a device or a pipe cannot be replaced
            return
        target = real_path(path)
        partial = partial_name(target)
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
    with ExitStack() as claim, replacing(path) as partial, ExitStack() as stack:
        file = path.open("wb") if partial is path else open_partial(partial, claim)
        raw: Any = stack.enter_context(file)
        if path.suffix.lower() == ".gz":
            raw = stack.enter_context(gzip.GzipFile("", "wb", fileobj=raw, mtime=0))
        elif packing := {".bz2": bz2, ".xz": lzma}.get(path.suffix.lower()):
            raw = stack.enter_context(packing.open(raw, "wb"))
        yield stack.enter_context(io.TextIOWrapper(raw, encoding, "replace", newline=""))
