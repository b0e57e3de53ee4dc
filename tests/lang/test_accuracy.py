import pytest

FLOORS = {
    "en": {
        "compound": 96.7,
        "verbs": 96.8,
        "passive": 94.2,
        "negated": 96.5,
        "chains": 90.8,
        "tense": 98.2,
    },
    "fr": {
        "compound": 97.3,
        "verbs": 97.0,
        "passive": 94.2,
        "negated": 97.0,
        "chains": 95.6,
        "tense": 97.5,
    },
    "cs": {
        "compound": 95.7,
        "verbs": 97.5,
        "negated": 98.5,
        "reflexive": 97.3,
        "chains": 96.8,
        "tense": 99.7,
    },
}


@pytest.mark.parametrize("lang", FLOORS)
def test_f1_on_the_development_treebanks(cli, corpora, lang):
    table = cli("evaluate", "--lang", lang, *corpora.glob(f"dev/{lang}-*")).stdout.split("\n\n")[0]
    scores = {measure: float(f1) for measure, _, _, f1, _ in map(str.split, table.splitlines()[1:])}
    assert all(scores[measure] >= floor for measure, floor in FLOORS[lang].items()), scores
