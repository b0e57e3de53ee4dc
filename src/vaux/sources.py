"""Where a language's grammar and lexicon files are, and how their lines are read."""

from __future__ import annotations

import itertools
import os
import re
import warnings
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Any, NamedTuple, cast

from vaux.errors import Place, SourceError, VauxError, VauxWarning, WrongTypeError, WrongValueError
from vaux.text.decoding import decode

NOTATION_VERSION = 1
GRAMMAR, LEXICON, TAGGER = ".grammar", ".lexicon", ".tagger"

_PACKAGE = Path(__file__).parent
# A wheel carries the data inside the package; a checkout has it beside src/.
DATA = _PACKAGE / "data" if (_PACKAGE / "data").is_dir() else _PACKAGE.parent.parent
_SHIPPED = tuple(f"{DATA / folder}{os.sep}" for folder in ("grammars", "lexicons"))

PathLike = str | os.PathLike[str]

_BEFORE_COMMENT = re.compile(r'(?:"[^"]*"|\S|\s(?!#))*')


class Source(NamedTuple):
    """The content of one grammar, lexicon or tagger file."""

    name: str
    content: bytes

    @property
    def text(self) -> str:
        text = decode(self.content, self.name, hint="save the file as UTF-8")
        return text.replace("\r\n", "\n").replace("\r", "\n")

    def lines(self) -> Iterator[tuple[str, Place]]:
        return after_version(said_lines(self.name, self.text))


def said_lines(file: str, text: str, first: int = 1) -> Iterator[tuple[str, Place]]:
    """The lines that say something, without comments, each with the place of its first word."""
    for number, raw in enumerate(text.split("\n"), first):
        line = raw.strip()
        if not line or line[0] == "#":
            continue
        if "#" in line and (code := _BEFORE_COMMENT.match(line)):
            line = code.group().rstrip()
        yield line, Place(file, number, len(raw) - len(raw.lstrip()) + 1, raw)


def after_version(lines: Iterator[tuple[str, Place]]) -> Iterator[tuple[str, Place]]:
    """A file's lines without the first, if that states its format."""
    for line, place in itertools.islice(lines, 1):
        version = re.fullmatch(r"format\s+(\S+)", line)
        if not version:
            yield line, place
        elif version[1] != str(NOTATION_VERSION):
            raise SourceError(f"this vaux reads format {NOTATION_VERSION}, not {version[1]}", place)
    yield from lines


def is_shipped(file: str) -> bool:
    return file.startswith(_SHIPPED)


class Sources(NamedTuple):
    """All the files of one language: the shipped ones, then the user's."""

    lang: str
    grammars: tuple[Source, ...]
    lexicons: tuple[Source, ...]
    tagger: Source | None


def shipped_languages() -> list[str]:
    return sorted(folder.name for folder in (DATA / "grammars").iterdir() if folder.is_dir())


class Additions(NamedTuple):
    """A language's name and the user's own files: all that another process needs to be told."""

    lang: str
    grammars: tuple[Source, ...] = ()
    lexicons: tuple[Source, ...] = ()  # and taggers


def read_additions(
    lang: object, grammars: object = (), lexicons: object = (), load: object = ()
) -> Additions:
    """The folders of `load` have grammars and lexicons, which come before the others."""
    folders, given = as_paths(load, "load"), as_paths(lexicons, "lexicons")
    loaded = [file for folder in folders for file in _language_files(folder)]
    words = _read([file for file in loaded if file.suffix != GRAMMAR] + given, LEXICON, TAGGER)
    if not isinstance(lang, str) or (
        lang not in shipped_languages() and not _declare_language(words)
    ):
        raise unknown_language(lang)
    is_one = isinstance(grammars, Source | str) or not isinstance(grammars, Iterable)
    graphs = dict.fromkeys(_read([file for file in loaded if file.suffix == GRAMMAR]))
    for item in [grammars] if is_one else cast(Iterable[object], grammars):
        paths = [] if isinstance(item, Source) else as_paths([item], "grammars")
        graphs |= dict.fromkeys([item] if isinstance(item, Source) else _read(paths, GRAMMAR))
        given += paths
    _warn_of_unread(folders + given, [*graphs, *words])
    return Additions(lang, tuple(graphs), words)


def _language_files(folder: Path) -> list[Path]:
    if not folder.is_dir():
        raise VauxError(f"{folder}: expected a folder of {GRAMMAR} and {LEXICON} files")
    files = [file for file in _visible(folder) if file.suffix in (GRAMMAR, LEXICON, TAGGER)]
    if not files:
        raise VauxError(f"{folder}: this folder has no {GRAMMAR} or {LEXICON} file")
    return files


def language_of(folders: Iterable[PathLike]) -> str:
    """The name of the first folder that is a new language's, or else that of a shipped one."""
    for folder in map(Path, folders):
        name = folder.resolve().name
        lexicons = [file for file in _language_files(folder) if file.suffix == LEXICON]
        if name in shipped_languages() or _declare_language(_read(lexicons)):
            return name
    return "en"


def _warn_of_unread(paths: list[Path], sources: list[Source]) -> None:
    """A folder of grammars is searched for grammars alone, and one of lexicons for lexicons."""
    read = {os.path.realpath(source.name) for source in sources}
    for folder in dict.fromkeys(filter(Path.is_dir, paths)):
        unread = (file for file in _visible(folder) if os.path.realpath(file) not in read)
        remedies: dict[str, Path] = {}
        for file in unread:
            if file.suffix in (GRAMMAR, LEXICON, TAGGER):
                kind = "grammar" if file.suffix == GRAMMAR else "lexicon"
                remedies.setdefault(
                    f"give its folder to --{kind} ({kind}s=) too, or use --load", file
                )
            elif file.suffix == ".txt" and file.stem.endswith((GRAMMAR, LEXICON)):
                remedies.setdefault("take .txt off its name", file)
        for remedy, file in remedies.items():
            warnings.warn(f"{file} is not read; {remedy}", VauxWarning, stacklevel=4)


def _visible(folder: Path) -> list[Path]:
    return sorted((f for f in folder.rglob("*") if not f.name.startswith(".")), key=Path.as_posix)


def folder_additions(folder: Path, lang: str | None, is_ours: Callable[[Path], bool]) -> Additions:
    """A folder's grammars and lexicons. One that declares [categories] is a new language."""
    files = sorted(file for file in folder.iterdir() if file.name[0] != "." and is_ours(file))
    lexicons = [file for file in files if file.suffix in (LEXICON, TAGGER)]
    is_new = _declare_language(_read(lexicons))
    name = folder.resolve().name
    lang = lang or (name if is_new or name in shipped_languages() else "en")
    return read_additions(lang, [file for file in files if file.suffix == GRAMMAR], lexicons)


def _declare_language(lexicons: Iterable[Source]) -> bool:
    lines = (line for s in lexicons if not s.name.endswith(TAGGER) for line, _ in s.lines())
    return "[categories]" in lines


def with_shipped(additions: Additions) -> Sources:
    lang, grammars, lexicons = additions
    if lang in shipped_languages():
        grammars = _joined(_read([DATA / "grammars" / lang], GRAMMAR), grammars)
        lexicons = _joined(_read([DATA / "lexicons" / lang], LEXICON, TAGGER), lexicons)
    taggers = [source for source in lexicons if source.name.endswith(TAGGER)]
    lexicons = tuple(source for source in lexicons if source not in taggers)
    return Sources(lang, grammars, lexicons, taggers[-1] if taggers else None)


def as_paths(paths: object, name: str) -> list[Path]:
    listed = [paths] if isinstance(paths, str | os.PathLike) else paths
    found: list[Any] = list(listed) if isinstance(listed, Iterable) else [listed]
    for path in found:
        if not isinstance(path, str | os.PathLike):
            kind = type(path).__name__
            raise WrongTypeError(f"expected {name} as paths of files or folders, not {kind}")
    return [Path(path) for path in found]


def _joined(shipped: tuple[Source, ...], added: tuple[Source, ...]) -> tuple[Source, ...]:
    """A shipped file that the user names again is read once."""
    contents = {source.content for source in shipped}
    return shipped + tuple(source for source in added if source.content not in contents)


def unknown_language(lang: object) -> VauxError:
    kind = WrongValueError if isinstance(lang, str) else WrongTypeError
    return kind(
        f"unknown language {lang!r}; expected one of {', '.join(map(repr, shipped_languages()))},"
        " or your own language, with a lexicon that declares its [categories]"
    )


def read_source(path: Path) -> Source:
    try:
        return Source(str(path), path.read_bytes())
    except OSError as error:
        raise VauxError(f"{path}: {error.strerror}") from None


def _read(paths: list[Path], *suffixes: str) -> tuple[Source, ...]:
    files: list[Path] = []
    for path in paths:
        found = [path]
        if path.suffix in (".grf", ".dic"):
            raise VauxError(f"{path}: this is a Unitex file; convert it with `vaux grammar import`")
        if path.is_dir():
            found = [file for file in _visible(path) if file.suffix in suffixes]
            if not found:
                raise VauxError(f"{path}: this folder has no {suffixes[0]} file")
        files += [file for file in found if file not in files]
    return tuple(map(read_source, files))
