import pytest

FLOORS = {
    "en": {"compound": 96.2, "verbs": 95.2, "passive": 93.0, "negated": 96.0, "chains": 88.0},
    "fr": {"compound": 97.5, "verbs": 97.0, "passive": 96.0, "negated": 97.0, "chains": 96.0},
    "cs": {"compound": 98.0, "verbs": 98.5, "negated": 99.0, "reflexive": 96.5, "chains": 97.0},
}


@pytest.mark.parametrize("lang", FLOORS)
def test_f1_on_the_development_treebanks(cli, corpora, lang):
    table = cli("evaluate", "--lang", lang, *corpora.glob(f"dev/{lang}-*")).stdout.split("\n\n")[0]
    scores = {measure: float(f1) for measure, _, _, f1, _ in map(str.split, table.splitlines()[1:])}
    assert all(scores[measure] >= floor for measure, floor in FLOORS[lang].items()), scores
