import io

import pytest
from nltk.grammar import FeatureGrammar
from nltk.parse import FeatureChartParser

from vaux.tables import Tables

CLASSES = """\
LGLex;table;V_1;V_4;V_5;V_35L;V_36DT
C;N0 V Prép V0-inf W;++;-;-;-;-
C;N0 V N1;-;++;-;-;-
C;N0 V Prép N1;-;-;++;-;-
C;N0 V Loc N1;-;-;-;++;-
C;N0 V N1 Prép N2;-;-;-;-;++
D0;N0 =: Nhum;+;+;+;+;+
"""
TABLES = {
    "V_1": "<ENT>Ppv;<ENT>V;Prép1\n<E>;hésiter;à\ns';efforcer;de\nn';arrêter pas;de\n",
    "V_4": """\
<ENT>V;N0 =: Qu P;N1 =: Nhum;N0 V;N0 être Vpp
navrer;+;+;-;+
zorgluber;-;+;+;-
""",
    "V_5": "<ENT>V;Prép1;N1 =: N-hum;N1 =: Qu Psubj\nveiller;à;+;+\n",
    "V_35L": "<ENT>V;N1 =: N-hum;Ppv =: y\nséjourner;+;+\n",
    "V_36DT": """\
<ENT>V;N1 =: N-hum;Prép2 =: à;N2 =: Nhum;Prép N2hum = Ppv =: lui;[passif par]
prêter;+;+;+;+;+
""",
}
WORDS = """
Name[gen=f] -> 'Zoé' | 'Ida'
N[+hum, num=sg, gen=m] -> 'voisin'
N[-hum, num=sg, gen=m] -> 'vélo' | 'village'
N[-hum, num=pl, gen=f] -> 'clés'
"""


def grammar_text(tables):
    output = io.StringIO()
    tables.convert("nltk", output)
    return output.getvalue()


@pytest.fixture(scope="module")
def text(tmp_path_factory):
    folder = tmp_path_factory.mktemp("tables")
    for name, content in {"tdt": CLASSES, **TABLES}.items():
        (folder / f"{name}.csv").write_text(content, "utf-8")
    return grammar_text(Tables(folder))


@pytest.fixture(scope="module")
def parser(text):
    return FeatureChartParser(FeatureGrammar.fromstring(text + WORDS))


def constructions(parser, sentence):
    """Those of the verbs, in each parse."""
    return [
        [node.label()["construction"] for node in tree.subtrees() if "entry" in node.label()]
        for tree in parser.parse(sentence.split())
    ]


@pytest.mark.parametrize(
    ("sentence", "expected"),
    [
        ("Zoé prête un vélo à Ida", ["N0 V N1 Prép N2"]),
        ("Zoé et Ida prêtent les clés au voisin", ["N0 V N1 Prép N2"]),
        ("elle lui prête un vélo", ["Prép N2hum = Ppv =: lui"]),
        ("les clés sont prêtées à Ida par le voisin", ["[passif par]"]),
        ("le vélo est prêté à Ida", ["[passif par]"]),
        ("Zoé hésite à lui prêter un vélo", ["N0 V Prép V0-inf W", "Prép N2hum = Ppv =: lui"]),
        ("il s' efforce de navrer Ida", ["N0 V Prép V0-inf W", "N0 V N1"]),
        ("il n' arrête pas de zorgluber", ["N0 V Prép V0-inf W", "N0 V"]),
        ("que Zoé y séjourne navre Ida", ["Ppv =: y", "N0 V N1"]),
        ("Zoé séjourne dans le village", ["N0 V Loc N1"]),
        ("Zoé veille à ce que le vélo soit prêté à Ida", ["N0 V Prép N1", "[passif par]"]),
    ],
)
def test_a_sentence_is_parsed(parser, sentence, expected):
    assert set(map(tuple, constructions(parser, sentence))) == {tuple(expected)}


@pytest.mark.parametrize(
    "sentence",
    [
        pytest.param("Zoé prête un vélo de Ida", id="preposition"),
        pytest.param("Zoé hésite de navrer Ida", id="preposition of an infinitive"),
        pytest.param("Zoé séjourne à ce que Ida navre Zoé", id="clause for a noun"),
        pytest.param("Zoé hésite à Ida", id="noun for an infinitive"),
        pytest.param("Zoé navre", id="missing complement"),
        pytest.param("Zoé lui prête un vélo à Ida", id="spare complement"),
        pytest.param("Zoé navre le vélo", id="sort of the object"),
        pytest.param("le vélo navre Ida", id="sort of the subject"),
        pytest.param("Zoé navre il", id="case"),
        pytest.param("Zoé prêtent un vélo à Ida", id="number"),
        pytest.param("les clés sont prêtés à Ida", id="gender"),
        pytest.param("Ida est navrée par Zoé", id="no passive"),
        pytest.param("il efforce de navrer Ida", id="missing pronoun"),
        pytest.param("Zoé lui navre Ida", id="spare pronoun"),
        pytest.param("Zoé veille à ce que le vélo est prêté à Ida", id="mood"),
        pytest.param("Zoé navrer Ida", id="no finite verb"),
    ],
)
def test_an_ill_formed_sentence_is_rejected(parser, sentence):
    assert constructions(parser, sentence) == []


def test_what_the_grammar_lacks_is_named(text):
    assert "# left out: 4_1 N0 être Vpp\n" in text
    assert "# not conjugated: zorgluber\n" in text


def test_nltk_reads_entries_of_the_ladl_tables(ladl_sample):
    rules = FeatureGrammar.fromstring(grammar_text(ladl_sample)).productions()
    read = {rule.lhs()["entry"] for rule in rules if "entry" in rule.lhs()}
    assert read == {f"{entry.table}_{entry.identifier}" for entry in ladl_sample.entries}
