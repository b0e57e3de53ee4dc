"""Makes pytest collect the examples of `.grammar` files, with the other files of their folder."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pytest

from vaux.errors import VauxError

if TYPE_CHECKING:
    from vaux.grammar.syntax import Example, Graph
    from vaux.workbench.bench import Bench


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.addini(
        "vaux_lang", "the language of the .grammar files (default: en, or their folder's name)"
    )


def pytest_collect_file(file_path: Path, parent: pytest.Collector) -> pytest.Collector | None:
    if file_path.suffix != ".grammar":
        return None
    return GrammarFile.from_parent(parent, path=file_path)


@cache
def _bench(folder: Path, lang: str | None) -> Bench:
    from vaux.sources import folder_additions
    from vaux.workbench.bench import Bench

    return Bench(folder_additions(folder, lang))


class GrammarFile(pytest.File):
    def collect(self) -> Iterator[pytest.Item]:
        from vaux.workbench.examples import all_examples

        try:
            bench = _bench(self.path.parent, self.config.getini("vaux_lang") or None)
        except VauxError as error:
            raise self.CollectError(str(error)) from None
        content = self.path.read_bytes()
        names = {
            source.name for source in bench.language.sources.grammars if source.content == content
        }
        for graph, example in all_examples(bench):
            if example.place.file in names:
                name = f"{graph.name}:{example.place.line}"
                yield ExampleItem.from_parent(
                    self, name=name, bench=bench, graph=graph, example=example
                )


class ExampleItem(pytest.Item):
    def __init__(self, *, bench: Bench, graph: Graph, example: Example, **others: Any) -> None:
        super().__init__(**others)
        self._arguments = bench, graph, example

    def runtest(self) -> None:
        from vaux.workbench.examples import run_example

        if failure := run_example(*self._arguments).failure:
            raise VauxError(failure)

    def repr_failure(self, excinfo: Any, style: Any = None) -> Any:
        return (
            str(excinfo.value)
            if excinfo.errisinstance(VauxError)
            else super().repr_failure(excinfo)
        )

    def reportinfo(self) -> tuple[Path, int, str]:
        return self.path, self._arguments[2].place.line - 1, self.name
