FLOORS = {"compound": 96.2, "verbs": 95.2, "passive": 93.0, "negated": 96.0, "chains": 88.0}


def test_f1_on_the_development_treebanks(cli, corpora):
    rows = map(str.split, cli("evaluate", *corpora.glob("dev/en-*")).stdout.splitlines()[1:])
    scores = {measure: float(f1) for measure, _, _, f1, _ in rows}
    assert all(scores[measure] >= floor for measure, floor in FLOORS.items()), scores
