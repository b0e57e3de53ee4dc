"""Makes pytest collect the examples of `.grammar` files, with the other files of their folder.

pytest loads this in every project where vaux is installed. So it leaves other tools' `.grammar`
files alone, never stops a run, and works with pytest 6 too.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pytest

from vaux.errors import VauxError

if TYPE_CHECKING:
    from vaux.grammar.syntax import Example, Graph
    from vaux.workbench.bench import Bench

_STATEMENT = re.compile(
    r"^(?:(?:extend|replace|remove|retire)\s+)?graph\s+[A-Z]\w*(?:\([\w\s,]*\))?\s*(?:=|$|for\b)"
    r"|^values\s+[a-z]\w*\s*=",
    re.M,
)
_EXAMPLE = re.compile(r"^[ \t]+(?:accepts|rejects)\s", re.M)


def pytest_addoption(parser: Any) -> None:
    parser.addini(
        "vaux_lang", "the language of the .grammar files (default: en, or their folder's name)"
    )


def _collect(file: Path, parent: Any, **place: Any) -> Any:
    if file.suffix == ".grammar" and _is_ours(file) and _EXAMPLE.search(_text(file)):
        return GrammarFile.from_parent(parent, **place)
    return None


def _collect_since_7(file_path: Path, parent: Any) -> Any:
    return _collect(file_path, parent, path=file_path)


def _collect_before_7(path: Any, parent: Any) -> Any:
    return _collect(Path(path), parent, fspath=path)


pytest_collect_file = _collect_since_7 if hasattr(pytest, "version_tuple") else _collect_before_7


def _text(file: Path) -> str:
    from vaux.text.decoding import marked_encoding

    try:
        content = file.read_bytes()
    except OSError:
        return ""
    return content.decode(marked_encoding(content) or "utf-8", "replace").replace("\r", "\n")


def _is_ours(file: Path) -> bool:
    """Whether a file has any line of our notation, however many mistakes it may have."""
    if file.suffix == ".grammar":
        return bool(_STATEMENT.search(_text(file)))
    if file.suffix == ".lexicon":
        return bool(re.search(r"^\s*\[[a-z]+\b[^\]\n]*\]", _text(file), re.M))
    return file.suffix == ".tagger"


@cache
def _bench(folder: Path, lang: str | None) -> Bench:
    from vaux.sources import folder_additions
    from vaux.workbench.bench import Bench

    return Bench(folder_additions(folder, lang, _is_ours))


def _path(node: Any) -> Path:
    return Path(getattr(node, "path", None) or node.fspath)


class GrammarFile(pytest.File):
    def collect(self) -> Iterator[pytest.Item]:
        from vaux.workbench.examples import all_examples

        try:
            bench = _bench(_path(self).parent, self.config.getini("vaux_lang") or None)
        except VauxError as error:  # an error in collecting would stop all the project's tests
            yield MistakeItem.from_parent(self, name="compiles", message=str(error))
            return
        content = _path(self).read_bytes()
        names = {
            source.name for source in bench.language.sources.grammars if source.content == content
        }
        for graph, example in all_examples(bench):
            if example.place.file in names:
                name = f"{graph.name}:{example.place.line}"
                yield ExampleItem.from_parent(
                    self, name=name, bench=bench, graph=graph, example=example
                )


class _Item(pytest.Item):
    _line = 1

    def repr_failure(self, excinfo: Any, style: Any = None) -> Any:
        is_ours = excinfo.errisinstance(VauxError)
        return str(excinfo.value) if is_ours else super().repr_failure(excinfo)

    def reportinfo(self) -> tuple[str, int, str]:
        return str(_path(self)), self._line - 1, self.name


class MistakeItem(_Item):
    def __init__(self, *, message: str, **others: Any) -> None:
        super().__init__(**others)
        self._message = message

    def runtest(self) -> None:
        raise VauxError(self._message)


class ExampleItem(_Item):
    def __init__(self, *, bench: Bench, graph: Graph, example: Example, **others: Any) -> None:
        super().__init__(**others)
        self._arguments = bench, graph, example
        self._line = example.place.line

    def runtest(self) -> None:
        from vaux.workbench.examples import run_example

        if failure := run_example(*self._arguments).failure:
            raise VauxError(failure)
