"""Who did what in Czech. The sentences are model-labelled, and none is a training sentence."""

import pytest

import vaux

CASES = [
    ("Soused opravil starý plot.", [("Soused", "starý plot", None)]),
    ("Tuhle polévku vařila naše babička.", [("naše babička", "Tuhle polévku", None)]),
    ("Viděl jsem ho na nádraží.", [(None, "ho", None)]),
    ("Ředitel malé školy odešel.", [("Ředitel malé školy", None, None)]),
    ("Petr a Jana prodali chatu.", [("Petr a Jana", "chatu", None)]),
    ("Studenti musí odevzdat práci.", [("Studenti", "práci", None)]),
    ("Most byl postaven místní firmou.", [("Most", None, "místní firmou")]),
    ("Její bratr je lékař.", [("Její bratr", None, None)]),
    ("Dívka se usmála.", [("Dívka", None, None)]),
    ("Matka vstala a otevřela okno.", [("Matka", None, None), ("Matka", "okno", None)]),
    ("Zavři dveře!", [(None, "dveře", None)]),
]


@pytest.mark.parametrize(("text", "expected"), CASES)
def test_arguments(text, expected):
    groups = vaux.lemmatize(text, lang="cs")
    assert [tuple(p and p.text for p in (g.subject, g.object, g.agent)) for g in groups] == expected
