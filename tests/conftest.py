import os
import subprocess
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner
from hypothesis import settings

import vaux
from vaux.cli import main

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, max_examples=100
)
settings.load_profile("seeded")

TOY_LEXICON = """\
[categories]
V
N
ADV
PUNCT
[traits]
aux
[codes]
P finite present
K participle
s singular
p plural
[forms]
has have.V+aux:Ps
have V+aux:Pp
left leave.V:K N:s
cut V:K V:Pp N:s
sleeps sleep.V:Ps
sleep V:Pp N:s
dog N:s
dogs dog.N:p
not ADV
just ADV
, PUNCT
. PUNCT
[list Motion]
leave : from, to
sleep over : at
"""


@pytest.fixture(scope="session", autouse=True)
def private_cache(tmp_path_factory):
    os.environ["VAUX_CACHE"] = str(tmp_path_factory.mktemp("cache"))


@pytest.fixture(scope="session")
def english():
    return vaux.Lemmatizer("en")


@pytest.fixture(scope="session")
def corpora():
    """A folder with dev/, text/ and unitex/; see docs/accuracy.md."""
    folder = os.environ.get("VAUX_CORPORA")
    if not folder:
        pytest.skip("VAUX_CORPORA is not set")
    return Path(folder)


@pytest.fixture
def write(tmp_path):
    def write(name, content):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return str(path)

    return write


@pytest.fixture
def toy(write):
    """A lemmatizer for a tiny language with no tagger, from the text of its grammar."""

    def toy(grammar, lexicon=""):
        lexicons = [write("toy.lexicon", TOY_LEXICON), write("more.lexicon", lexicon)]
        return vaux.Lemmatizer("toy", grammars=write("toy.grammar", grammar), lexicons=lexicons)

    return toy


@pytest.fixture
def cli():
    def cli(*arguments, input=None):
        return CliRunner().invoke(main, list(map(str, arguments)), input, catch_exceptions=False)

    return cli


@pytest.fixture
def python():
    """Runs code in a new interpreter and gives what it prints."""

    def python(code, **environment):
        command = [sys.executable, "-c", code]
        done = subprocess.run(command, capture_output=True, text=True, env=os.environ | environment)
        assert done.returncode == 0, done.stderr
        return done.stdout + done.stderr

    return python
