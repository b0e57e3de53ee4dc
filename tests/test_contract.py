"""What a release promises: its names, signatures and flags, and that its files stay readable.

samples/N holds a file of each format in its version N. Add to surface.txt and to samples/; never
change or remove what is there.
"""

import ast
import dataclasses
import inspect
import io
from pathlib import Path

import click
import pytest

import vaux
import vaux.tables
from vaux.cli import main
from vaux.corpus.jobs import Report
from vaux.lemmatizer import Groups
from vaux.tables import Tables
from vaux.workbench.drawing import Drawing

SAMPLES = Path(__file__).parent / "samples" / "1"
TEXT = "Ada has not just left. They move to walk. Ada walks. long walks"

# A module may import only from those before it.
LAYERS = (
    "errors", "features", "groups", "parallel", "text", "sources", "store", "lexicon", "tagging",
    "engine", "morphology", "grammar", "graph", "formats", "language", "pipeline", "learning",
    "unitex", "workbench", "corpus", "tables", "lemmatizer", "integrations", "__init__", "cli",
    "__main__",
)  # fmt: skip


def signature(function):
    bare = (p.replace(annotation=p.empty) for p in inspect.signature(function).parameters.values())
    return str(inspect.Signature(list(bare)))


def members(name, value):
    if not inspect.isclass(value):
        yield name + signature(value)
        return
    is_made_by_users = value in (vaux.Lemmatizer, vaux.Graph, Tables)
    yield name + (signature(value) if is_made_by_users else "")
    fields = (
        [field.name for field in dataclasses.fields(value)]
        if dataclasses.is_dataclass(value)
        else []
    )
    for member in sorted({*vars(value), *fields}):
        if not member.startswith("_"):
            own = getattr(value, member, None)
            yield f"{name}.{member}" + (signature(own) if inspect.isfunction(own) else "")


def flags(name, command):
    if isinstance(command, click.Group):
        for inner in command.list_commands(None):
            yield from flags(f"{name} {inner}", command.get_command(None, inner))
        return
    yield name + "".join(
        f" {p.name.upper()}" for p in command.params if isinstance(p, click.Argument)
    )
    for option in (p for p in command.params if isinstance(p, click.Option)):
        for choice in getattr(option.type, "choices", [""]):
            yield f"{name} {'/'.join(option.opts)} {choice}".rstrip()


def surface():
    for module in (vaux, vaux.tables):
        for name in module.__all__:
            yield from members(f"{module.__name__}.{name}", getattr(module, name))
    for result in (Groups, Report, Drawing):
        yield from members(f"result {result.__name__}", result)
    yield from (
        f"vaux.tables.Tables.{name}" for name in vars(Tables(SAMPLES / "tables")) if name[0] != "_"
    )
    yield from flags("vaux", main)


def test_the_public_surface():
    assert sorted(surface()) == Path(__file__).with_name("surface.txt").read_text().splitlines()


@pytest.fixture(scope="module")
def stored():
    lexicons = [SAMPLES / "toy.lexicon", SAMPLES / "toy.tagger"]
    return vaux.Lemmatizer("toy", grammars=SAMPLES / "toy.grammar", lexicons=lexicons)


def test_a_stored_grammar_lexicon_and_tagger(stored):
    found = [group.text for group in stored.lemmatize(TEXT)]
    assert found == ["has not just left", "move to walk", "walks"]


@pytest.mark.parametrize("name", ["jsonl", "csv", "conllu", "xml", "lemmas", "chunks"])
def test_output_is_written_as_it_was(stored, name):
    written = stored.lemmatize(TEXT).render(name)
    assert written.strip() == (SAMPLES / f"groups.{name}").read_text("utf-8").strip()


@pytest.mark.parametrize("name", ["conllu", "xml"])
def test_stored_output_is_read_again(stored, name):
    output = io.StringIO()
    report = stored.lemmatize_files(SAMPLES / f"groups.{name}", output, format="csv")
    assert not report.failed
    assert "has not just left" in output.getvalue()


@pytest.mark.parametrize("name", ["patr", "json", "xml", "hpsg", "tag"])
def test_tables_are_converted_as_they_were(name):
    output = io.StringIO()
    Tables(SAMPLES / "tables").convert(name, output)
    assert output.getvalue() == (SAMPLES / f"tables.{name}").read_text("utf-8")


def test_a_stored_spacy_component():
    nlp = pytest.importorskip("spacy").blank("xx")
    nlp.add_pipe("vaux").from_disk(SAMPLES / "component.spacy")
    doc = nlp("Ada has left.")
    assert [span.label_ for span in doc.spans["vaux"]] == ["leave"]


def test_imports_flow_one_way():
    package = Path(vaux.__file__).parent
    for path in package.rglob("*.py"):
        own = path.relative_to(package).parts[0].removesuffix(".py")
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.module.partition(".")[0] == "vaux":
                for name in node.module.split(".")[1:2] or [alias.name for alias in node.names]:
                    layer = name if name in LAYERS else "__init__"
                    assert LAYERS.index(layer) <= LAYERS.index(own), f"{path} imports {name}"
