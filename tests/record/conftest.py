import importlib.util

import pytest

import vaux

ENGINES = ["python", "core"] if importlib.util.find_spec("vaux._core") else ["python"]

LEXICON = """\
[fields]
aspect     choice of verb : perfective imperfective
tense      : aorist
number     : dual
hearsay    flag of any verb
register   text inherited
actor      span inherited
goal       span of verb
[categories]
V
N
[codes]
A finite aorist
P finite present
W infinitive
d dual
f perfective
i imperfective
[forms]
piše   pisati.V:Pi
pisa   pisati.V:Ai
napisa napisati.V:Af
čitava čitati.V:Pdi
poče   početi.V:Af
pisati V:Wi
ana    N
pismo  N
"""
GRAMMAR = """\
graph Main = (<N>/context/:actor)? (kao/insert {hearsay register=very_plain})?
    <V:A:P>/verb/inflection (<N>/gap/:goal? {next} <V:W>/verb/inflection)? <N>/context/:goal?
    | i/context <V:A:P>/verb/inflection {inherit}
"""


@pytest.fixture(params=ENGINES)
def engine(request, monkeypatch):
    monkeypatch.setenv("VAUX_ENGINE", request.param)
    return request.param


@pytest.fixture
def folder(write, tmp_path):
    """A language whose fields are declared by its data files alone."""
    write("slavic/a.lexicon", LEXICON)
    write("slavic/a.grammar", GRAMMAR)
    return tmp_path / "slavic"


@pytest.fixture
def slavic(engine, folder):
    lemmatizer = vaux.Lemmatizer("slavic", load=folder)
    is_core = type(lemmatizer._pipeline._idle[0]).__name__ == "CoreEngine"
    assert is_core == (engine == "core")
    return lemmatizer
