"""The docs' examples run: `text NAME` blocks are files, `console` and `pycon` blocks run."""

import doctest
import re
import shlex
import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
NEEDS = {"pipelines.md": ["spacy", "distributed"], "files.md": ["pandas", "pyarrow", "matplotlib"]}


def blocks(page):
    pattern = r"^```(text|console|pycon) ?(\S*)\n(.*?)^```"
    return re.findall(pattern, page.read_text("utf-8"), re.MULTILINE | re.DOTALL)


@pytest.mark.parametrize("page", list(filter(blocks, PAGES)), ids=lambda page: page.name)
def test_examples(page, cli, write, tmp_path, monkeypatch):
    for module in NEEDS.get(page.name, ()):
        pytest.importorskip(module)
    if "$ vaux grammar draw" in page.read_text("utf-8") and not shutil.which("dot"):
        pytest.skip("needs Graphviz")
    monkeypatch.chdir(tmp_path)
    names = {}
    for kind, name, body in blocks(page):
        if kind == "text":
            write(name, body)
        elif kind == "pycon":
            test = doctest.DocTestParser().get_doctest(body, names, page.name, None, 0)
            assert not doctest.DocTestRunner(optionflags=FLAGS).run(test, clear_globs=False).failed
            names = test.globs
        for command, expected in re.findall(
            r"^\$ vaux (.*)\n((?:[^$].*\n|\n)*)", body, re.MULTILINE
        ):
            printed = cli(*shlex.split(command)).output
            assert doctest.OutputChecker().check_output(expected, printed, FLAGS), printed


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target in re.findall(r"\]\((?!https?:)([\w./-]+)[)#]", page.read_text("utf-8")):
        assert (page.parent / target).exists(), target
