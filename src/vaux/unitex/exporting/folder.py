"""The files of an export."""

from __future__ import annotations

from vaux.grammar.compiler import Compilation
from vaux.language import Language
from vaux.unitex.alphabet import FILE_NAME, write_alphabet
from vaux.unitex.exporting.graphs import Graphs
from vaux.unitex.exporting.words import Words
from vaux.unitex.files import in_unitex_encoding


def export_files(language: Language, name: str, lang: str) -> tuple[dict[str, bytes], list[str]]:
    """The content of each file, and what could not be carried over."""
    compilation = Compilation(language.sources, language.lexicon)
    examples = (
        example.text for graph in compilation.grammar.graphs.values() for example in graph.examples
    )
    words = Words(language, examples)
    graphs = Graphs(compilation, words, name)
    texts = graphs.files | {f"{lang}.dic": "".join(f"{line}\n" for line in words.delaf())}
    texts[FILE_NAME] = write_alphabet(set().union(*texts.values()))
    losses = [*graphs.losses, *words.losses]
    return {file: in_unitex_encoding(text) for file, text in texts.items()}, losses
