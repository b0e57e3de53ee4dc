"""Where a language's grammar and lexicon files are, and how their lines are read."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from vaux.errors import Place, SourceError, VauxError, WrongTypeError, WrongValueError
from vaux.text.decoding import decode

NOTATION_VERSION = 1
GRAMMAR, LEXICON, TAGGER = ".grammar", ".lexicon", ".tagger"

_PACKAGE = Path(__file__).parent
# A wheel carries the data inside the package; a checkout has it beside src/.
DATA = _PACKAGE / "data" if (_PACKAGE / "data").is_dir() else _PACKAGE.parent.parent

PathLike = str | os.PathLike[str]

_BEFORE_COMMENT = re.compile(r'(?:"[^"]*"|\S|\s(?!#))*')


class Source(NamedTuple):
    """The content of one grammar, lexicon or tagger file."""

    name: str
    content: bytes

    def lines(self) -> Iterator[tuple[str, Place]]:
        """The lines that say something, without comments, each with the place of its first word."""
        text = decode(self.content, self.name, hint="save the file as UTF-8")
        first = True
        for number, raw in enumerate(re.split(r"\r\n|\r|\n", text), 1):
            line = raw.strip()
            if not line or line[0] == "#":
                continue
            if "#" in line and (code := _BEFORE_COMMENT.match(line)):
                line = code.group().rstrip()
            place = Place(self.name, number, len(raw) - len(raw.lstrip()) + 1, raw)
            if first and (version := re.fullmatch(r"format\s+(\S+)", line)):
                if version[1] != str(NOTATION_VERSION):
                    message = f"this vaux reads format {NOTATION_VERSION}, not {version[1]}"
                    raise SourceError(message, place)
            else:
                yield line, place
            first = False


class Sources(NamedTuple):
    """All the files of one language: the shipped ones, then the user's."""

    lang: str
    grammars: tuple[Source, ...]
    lexicons: tuple[Source, ...]
    tagger: Source | None


def shipped_languages() -> list[str]:
    return sorted(folder.name for folder in (DATA / "grammars").iterdir() if folder.is_dir())


def find_sources(
    lang: str, grammars: Iterable[PathLike] = (), lexicons: Iterable[PathLike] = ()
) -> Sources:
    grammar_paths, lexicon_paths = list(map(Path, grammars)), list(map(Path, lexicons))
    if lang in shipped_languages():
        grammar_paths.insert(0, DATA / "grammars" / lang)
        lexicon_paths.insert(0, DATA / "lexicons" / lang)
    elif not lexicon_paths:
        raise unknown_language(lang)
    lexicon_files = _files(lexicon_paths, LEXICON, TAGGER)
    taggers = [file for file in lexicon_files if file.suffix == TAGGER]
    return Sources(
        lang,
        tuple(read_source(file) for file in _files(grammar_paths, GRAMMAR)),
        tuple(read_source(file) for file in lexicon_files if file.suffix != TAGGER),
        read_source(taggers[-1]) if taggers else None,
    )


def unknown_language(lang: object) -> VauxError:
    kind = WrongValueError if isinstance(lang, str) else WrongTypeError
    return kind(
        f"unknown language {lang!r}; expected one of {', '.join(map(repr, shipped_languages()))},"
        " or your own language's grammars and lexicons"
    )


def read_source(path: Path) -> Source:
    try:
        return Source(str(path), path.read_bytes())
    except OSError as error:
        raise VauxError(f"{path}: {error.strerror}") from None


def _files(paths: list[Path], *suffixes: str) -> list[Path]:
    files: list[Path] = []
    for path in paths:
        found = [path]
        if path.is_dir():
            visible = (file for file in path.rglob("*") if not file.name.startswith("."))
            found = sorted((file for file in visible if file.suffix in suffixes), key=Path.as_posix)
            if not found:
                raise VauxError(f"{path}: this folder has no {suffixes[0]} file")
        files += [file for file in found if file not in files]
    return files
