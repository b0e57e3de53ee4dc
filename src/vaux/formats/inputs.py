"""From the paths that the user gives to the files that they stand for."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from vaux.errors import VauxError
from vaux.formats.kinds import named_format
from vaux.formats.options import ReadOptions, Warn
from vaux.formats.unpacking import STANDARD_INPUT, open_zip

_NOT_THE_USERS = (".", "~$", "__MACOSX")  # hidden files, Word's locks, the Finder's additions
_SHOWN = 5


class Input(NamedTuple):
    path: str  # for a member of an archive, the archive's path and the member's name
    relative: str  # its place under an output folder
    error: str | None = None
    folder: str = ""  # where a relative path starts, if not in this process's own folder
    text: str | None = None  # the content, where there is no file
    member: str | None = None

    @property
    def file(self) -> str:
        """What the disk has."""
        path = self.path if self.member is None else self.path[: -len(self.member) - 1]
        return os.path.join(self.folder, path)


def find_inputs(
    paths: Iterable[str | Input],
    options: ReadOptions,
    warn: Warn = lambda message: None,
    output_dir: Path | None = None,
) -> list[Input]:
    """A folder or a zip archive stands for its files of known formats.

    It stands for all its files if the format is given. An output folder inside it is left out.
    """
    inputs = []
    for path in paths:
        if isinstance(path, Input):
            inputs.append(path)
        elif path == STANDARD_INPUT:
            inputs.append(Input(path, "stdin"))
        elif os.path.isdir(path):
            for source in _chosen(path, "folder", _files(Path(path), output_dir), options, warn):
                inputs += _unzipped(source, options, warn)
        else:
            inputs += _unzipped(Input(path, Path(path).name), options, warn)
    return inputs


def _files(folder: Path, output_dir: Path | None) -> Iterator[Input]:
    avoided = output_dir and output_dir.resolve()
    is_inside = avoided and avoided.is_relative_to(folder.resolve())
    for file in sorted(folder.rglob("*")):
        relative = file.relative_to(folder)
        if any(part.startswith(_NOT_THE_USERS) for part in relative.parts):
            continue
        if avoided and is_inside and file.resolve().is_relative_to(avoided):
            continue
        if not file.is_dir():
            yield Input(str(file), str(relative))
        elif file.is_symlink():
            yield Input(str(file), str(relative), f"{file}: a link to a folder is not followed")
        elif not os.access(file, os.R_OK | os.X_OK):
            yield Input(str(file), str(relative), f"{file}: Permission denied")


def _is_zip(source: Input) -> bool:
    return source.path.lower().endswith(".zip") and not source.error and source.member is None


def _unzipped(source: Input, options: ReadOptions, warn: Warn) -> list[Input]:
    if not _is_zip(source) or options.format in ("docx", "epub"):
        return [source]
    try:
        with open_zip(source.path, source.path) as archive:
            names = sorted({name for name in archive.namelist() if not name.endswith("/")})
    except VauxError as error:
        return [source._replace(error=str(error))]
    members = []
    for name in names:
        # No member's name can lead its output out of the output folder.
        steps = PurePosixPath(name.replace("\\", "/").replace(":", "_")).parts
        parts = [step for step in steps if step.strip("/") not in ("", "..")]
        if parts and not any(part.startswith(_NOT_THE_USERS) for part in parts):
            relative = os.path.join(source.relative, *parts)
            members.append(Input(f"{source.path}/{name}", relative, member=name))
    return _chosen(source.path, "archive", members, options, warn)


def _chosen(
    path: str, what: str, files: Iterable[Input], options: ReadOptions, warn: Warn
) -> list[Input]:
    known, skipped = [], []
    for source in files:
        if not source.error and (options.format or named_format(source.path) or _is_zip(source)):
            known.append(source)
        else:
            skipped.append(source.member or source.relative)
    names = ", ".join(skipped[:_SHOWN]) + ", …" * (len(skipped) > _SHOWN)
    if not known:
        cause = f"this {what} has no file of a known format" + f", only {names}" * bool(names)
        return [Input(path, "", f"{path}: {cause}; name the format with --input-format")]
    if skipped:
        count = f"{len(skipped):,} file" + "s" * (len(skipped) > 1)
        warn(f"{path}: skipped {count} of no known format: {names}; see --input-format")
    return known
