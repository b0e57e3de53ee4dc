"""What each verb of a chain says of itself: its predicate, its negation and its valency."""

import pickle

import pytest

import vaux


def verbs(text, lang="en"):
    return [verb for group in vaux.lemmatize(text, lang) for verb in group.verbs]


@pytest.mark.parametrize(
    ("lang", "text", "predicates"),
    [
        ("en", "We were ready to go on looking it up.", ["be ready", "go on", "look up"]),
        ("en", "She has an urgent need to rest.", ["have a need", "rest"]),
        ("en", "They did their best to win.", ["do one's best", "win"]),
        ("en", "He brought himself to speak.", ["bring oneself", "speak"]),
        ("en", "I was told to be fed.", ["be told", "be fed"]),
        ("fr", "Elle est prête à se mettre à rire.", ["être prêt", "se mettre", "rire"]),
        ("fr", "Il a le droit d'être entendu.", ["avoir le droit", "être entendu"]),
        ("fr", "Fait-il semblant de dormir ?", ["faire semblant", "dormir"]),
        ("cs", "Chtěla se naučit plavat.", ["chtít", "naučit se", "plavat"]),
        ("cs", "Je schopna odejít.", ["být schopný", "odejít"]),
    ],
)
def test_predicates(lang, text, predicates):
    assert [verb.predicate for verb in verbs(text, lang)] == predicates
    assert vaux.lemmatize(text, lang)[-1].predicate == predicates[-1]


@pytest.mark.parametrize(
    ("lang", "text", "negations"),
    [
        ("en", "He never tried not to fall.", ["never", "not"]),
        ("en", "She didn't want to stay.", ["n't", ""]),
        ("en", "It does not read, write or count.", ["not", "not", "not"]),
        ("fr", "Elle ne l'a jamais vu.", ["ne jamais"]),
        ("fr", "Il promet de ne plus crier.", ["", "ne plus"]),
        ("cs", "Nebyl jsem pozván.", ["Nebyl"]),
        ("cs", "Slíbil nekouřit.", ["", "nekouřit"]),
    ],
)
def test_negations(lang, text, negations):
    found = verbs(text, lang)
    assert [" ".join(token.text for token in verb.negation) for verb in found] == negations
    assert all(verb.negated == bool(verb.negation) for verb in found)
    assert all(text[t.start : t.end] == t.text for verb in found for t in verb.negation)


def test_a_shared_negation_survives_pickling():
    groups = vaux.lemmatize("Then it did not bark or bite.")
    assert pickle.loads(pickle.dumps(groups))[1].verbs[0].negation == (vaux.Token("not", 12, 15),)


@pytest.mark.parametrize(
    ("text", "valency"),
    [
        ("It vanished.", ("SV",)),
        ("It resembles tin.", ("SVO",)),
        ("She gave up.", None),  # "give up" is not "give"
        ("She put it there.", ("SVOA",)),
        ("It seems easy.", ("SVC",)),
        ("It has glorped.", None),
    ],
)
def test_valency_is_the_verbs_own(text, valency):
    assert verbs(text)[-1].valency == valency


def test_a_lexicon_corrects_valency(write):
    lemmatizer = vaux.Lemmatizer(lexicons=write("my.lexicon", "[valency]\nvanish SV SVO\n"))
    assert lemmatizer.analyze("vanished")[0].valency == ("SV", "SVO")
    by_class = write("old.lexicon", "[tags valency]\nmanner -> <+SVX>\n")
    assert vaux.Lemmatizer(lexicons=by_class).analyze("swept")[0].valency == ("SVX",)


def test_a_verb_lists_its_newer_fields():
    [verb] = verbs("It has not rained.")
    assert {"lemma", "factuality", "nonstandard"} <= set(dir(verb))
