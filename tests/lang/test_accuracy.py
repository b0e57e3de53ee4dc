import pytest

FLOORS = {
    "en": {
        "compound": 96.8,
        "verbs": 96.9,
        "passive": 94.3,
        "negated": 96.6,
        "chains": 90.8,
        "tense": 98.2,
        "subject": 96.3,
        "object": 93.1,
        "agent": 90.0,
        "extent": 93.8,
    },
    "fr": {
        "compound": 98.0,
        "verbs": 98.0,
        "passive": 94.2,
        "negated": 97.0,
        "chains": 97.9,
        "tense": 97.6,
        "subject": 97.0,
        "object": 93.1,
        "agent": 80.0,
        "extent": 91.6,
    },
    "cs": {
        "compound": 97.2,
        "verbs": 98.2,
        "passive": 93.0,
        "negated": 99.3,
        "reflexive": 97.8,
        "chains": 97.9,
        "tense": 99.7,
        "subject": 88.2,
        "object": 89.6,
        "extent": 90.8,
    },
}


@pytest.mark.parametrize("lang", FLOORS)
def test_f1_on_the_development_treebanks(cli, corpora, lang):
    table = cli("evaluate", "--lang", lang, *corpora.glob(f"dev/{lang}-*")).stdout.split("\n\n")[0]
    scores = {measure: float(f1) for measure, _, _, f1, _ in map(str.split, table.splitlines()[1:])}
    assert all(scores[measure] >= floor for measure, floor in FLOORS[lang].items()), scores
