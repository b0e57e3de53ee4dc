"""Kinds of sentence that are easily misread, from raw text."""

import pytest

import vaux

KINDS = {
    "conjuncts": [
        ("They hoped to sell the farm and buy a boat.", "hope>sell past; buy infinitive"),
        ("He will try to call or write.", "try>call future; write infinitive"),
        ("She enjoys reading novels and writing letters.", "enjoy>read present; write gerund"),
        ("It needs to be washed and ironed.", "need>wash present passive; iron infinitive passive"),
        ("He was fined and banned from driving.", "fine past passive; ban>drive past"),
        ("Peel the pears and cut them in half.", "peel imperative; cut imperative"),
        ("Do not fold it or bend it.", "fold imperative negated; bend imperative negated"),
    ],
    "commands": [
        ("Log errors to a file", "log imperative"),
        ("Note: store the key in a dry place.", "store imperative"),
        ("docs: describe the new flags", "describe imperative"),
    ],
    "subjunctives": [
        ("If she were older, she could vote.", "be subjunctive; vote None"),
        ("I wish you were here.", "wish present; be subjunctive"),
        ("Were it cheaper, we would buy it.", "be subjunctive; buy conditional"),
        ("If they were there, nobody saw them.", "be past; see past"),
        ("The judge ordered that she remain at home.", "order past; remain subjunctive"),
        ("We ask that he not smoke.", "ask present; smoke subjunctive negated"),
    ],
    "the only finite verb": [
        ("The effort to save the bridge collapsed.", "save infinitive; collapse past"),
        ("The maps, drawn by hand, show two islands.", "draw participle passive; show present"),
        ("The villages that lie along the river depend on it.", "lie present; depend present"),
    ],
    "rival lemmas": [
        ("The dog lay by the door all night.", "lie past"),
        ("Ducks lay their eggs in spring.", "lay present"),
        ("They plan to found a school.", "plan>found present"),
        ("The children are singing and bathing.", "sing present; bathe present"),
    ],
    "speech": [
        ("We're bakin' bread.", "bake present"),
        ("He's tryin' to help.", "try>help present"),
        ("Where'd you park the van?", "park past"),
        ("What's he want?", "want present"),
        ("He was like staring at me.", "stare past"),
        ("They were, um, waiting outside.", "wait past"),
    ],
    "old forms": [
        ("The wind bloweth from the north.", "blow present"),
        ("Thou hadst no right.", "have past"),
        ("Thou knowest the way.", "know present"),
    ],
    "names and nouns like modals": [
        ("Will painted the fence.", "paint past"),
        ("The oil can leaked.", "leak past"),
    ],
    "used": [
        ("She is used to the heat.", "be present"),
        ("They got used to the smell.", "get past"),
        ("This is the knife we use to peel pears.", "be present; use present; peel infinitive"),
    ],
    "be": [
        ("The plan is to be revised in May.", "be>revise present passive"),
        ("The boiler is energy efficient.", "be present"),
        ("Is the kettle whistling?", "whistle present"),
        ("The yard is ideal for keeping hens.", "be present; keep gerund"),
    ],
    "markup": [
        ("The law was re-\npealed in May.", "repeal past passive"),
        ("The flag has been [dropped](https://a.org/why).", "drop present passive"),
        ("The `make install` step failed.", "fail past"),
        ("The file lib/start/run.sh is empty.", "be present"),
    ],
}


def described(group):
    form = group.tense if group.mood == "indicative" else group.mood or group.verb_form
    flags = ["passive"] * (group.voice == "passive") + ["negated"] * group.negated
    return " ".join([">".join(verb.lemma for verb in group.verbs), str(form), *flags])


@pytest.mark.parametrize(("text", "expected"), [case for kind in KINDS.values() for case in kind])
def test_groups(text, expected):
    assert "; ".join(map(described, vaux.lemmatize(text))) == expected


@pytest.mark.parametrize(
    ("text", "predicate"),
    [
        ("She climbed down the cliff.", "climb"),
        ("We walked up the lane.", "walk"),
        ("He ran up a large bill.", "run up"),
        ("They phased in the new rules.", "phase in"),
        ("The tank was filled in the evening.", "be filled"),
    ],
)
def test_a_particle_is_told_from_a_preposition(text, predicate):
    assert [group.predicate for group in vaux.lemmatize(text)] == [predicate]
