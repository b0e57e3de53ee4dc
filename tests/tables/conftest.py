import copy

import pytest

from vaux.tables import Tables

CLASSES = """\
;Propriété;;;
LGLex;table;V_1;V_4;V_36DT
C;N0 V Prép V0-inf W;++;-;-
C;N0 V N1;-;++;-
C;N0 V N1 Prép N2;-;-;++
T;[passif par];-;o;+
D0;N0 =: Nhum;+;o;+
D0;N0 =: Qu P;-;+;-
D2;N2 =: Nhum;?;?;+
"""
TABLES = {
    "V_1": """\
<ID>;<ENT>Ppv;<ENT>V;Prép1;N0 V;<OPT>
1;<E>;lanterner;à+pour;+;Zoé lanterne à signer
2;se;grouiller;de;~;Zoé se grouille de signer
""",
    "V_4": """\
<ID>;<ENT>V;N0 =: Nhum;N0 =: V1-inf W;N0 V;[passif par];N1 se V de ce Qu P;zone grise;<OPT>
1;navrer;+;+;-;+;?;+;Que <Zoé> & "Luc" partent navre Ida
2;soucier;-;-;-;-;+;-;Cela soucie Ida
""",
    "V_36DT": """\
<ID>;<ENT>V;N1 =: N-hum;N1 =: Nhum;Prép2 =: à;N2 =: N-hum;Prép N2hum = Ppv =: lui;N0 V N2 (E+de N1)
1;prêter;+;-;+;+;+;-
""",
}


@pytest.fixture
def folder(write, tmp_path):
    """Three invented tables in the LADL's layout."""
    write("lg/classes/tdt-verbes.csv", CLASSES)
    for name, text in TABLES.items():
        write(f"lg/verbs/{name}.lgt.csv", text + "\f")
    return tmp_path / "lg"


@pytest.fixture
def tables(folder):
    return Tables(folder)


@pytest.fixture(scope="session")
def ladl(corpora):
    return Tables(corpora / "lexicon-grammar")


@pytest.fixture(scope="session")
def ladl_sample(ladl):
    """The first entry of each table, and the first with a resulting state or a clause as subject.

    PyDelphin and NLTK take minutes to read all the entries.
    """
    first = {}
    for entry in ladl.entries:
        first.setdefault(entry.table, entry)
        for heading in ("N0 être Vpp", "N0 =: Qu P"):
            if entry.properties.get(heading):
                first.setdefault(heading, entry)
    sample = copy.copy(ladl)
    sample.entries = list(dict.fromkeys(first.values()))
    return sample
