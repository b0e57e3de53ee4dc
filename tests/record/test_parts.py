"""Captures, sentences, composed lemmas and enclitics, on both engines."""

import pickle

import pytest

import vaux

pytestmark = pytest.mark.usefixtures("engine")


def test_a_main_graph_captures(toy):
    grammar = "graph Main = <N>/context/:who? Verb\ngraph Verb = (<ADV>/gap/:how* <V>/verb)/:what"
    first, second = toy(grammar).lemmatize("dogs not just sleep. sleeps")
    assert {name: [part.text for part in parts] for name, parts in first.captures.items()} == {
        "who": ["dogs"],
        "what": ["not just sleep"],
        "how": ["not", "just"],
    }
    assert first.captures["who"] == [vaux.Capture("dogs", 0, 4, ("dog",))]
    assert second.captures["who"] == [] and second.captures["what"][0].start == 21
    assert pickle.loads(pickle.dumps(first)).captures == first.captures


def test_a_group_knows_its_sentence():
    text = "Oh. It sank,\nand we left!\n\n  “Has it&nbsp;gone?”" + " We wait." * 40_000
    groups = vaux.Lemmatizer().lemmatize(text)
    sentences = [text[slice(*group.sentence_span)] for group in (*groups[:3], groups[-1])]
    assert sentences == [*["It sank,\nand we left!"] * 2, "“Has it&nbsp;gone?”", "We wait."]
    assert groups[-1].sentence_span[1] == len(text)


def test_the_sentence_is_no_part_of_a_groups_value():
    assert vaux.lemmatize("It sank") == vaux.lemmatize("It sank at noon.")
    assert isinstance(vaux.lemmatize("It sank"), vaux.Groups)


def test_a_capture_gives_its_verb_group():
    lemmatizer, text = vaux.Lemmatizer(), "Oh. " * 60_000 + "The dogs had not left."
    [match] = lemmatizer.locate("<N>/:who <VG>/:did", text)
    assert [match.captures["did"][0].group] == lemmatizer.lemmatize(text)
    assert match.captures["who"][0].group is None


GERMAN = """\
[forms]
steht stehen.V:P
auf ADV
[prefixes]
auf
[names lemma]
particle -> {particle}{lemma}
[names predicate]
otherwise -> to {lemma}
"""


def test_a_lemma_is_composed(toy):
    lemmatizer = toy("graph Main = <V>/verb (<N>/gap auf/particle)?", GERMAN)
    groups = lemmatizer.lemmatize("steht dog auf. aufsteht. steht")
    assert [group.lemma for group in groups] == ["aufstehen", "aufstehen", "stehen"]
    assert (groups[0].verbs[0].lemma, groups[0].predicate) == ("aufstehen", "to aufstehen")
    assert groups[1].to_dict("lemma,chain") == {"lemma": "aufstehen", "chain": "aufstehen"}
    assert len(lemmatizer.locate("<aufstehen.VG>", "steht dog auf. steht")) == 1


SPANISH = """\
[codes]
G gerund
W infinitive
[forms]
dando dar.V:G
dar V:W
da dar.V:P
cara N
vela N
ve ver.V:W
[respellings]
ándo$ -> ando
[enclitics]
<V:G:W> me lo la los
"""


@pytest.mark.parametrize(
    ("word", "pieces"),
    [
        ("dándomelo", ["dándo", "me", "lo"]),
        ("Darlos", ["Dar", "los"]),
        ("¡darme!", ["¡", "dar", "me", "!"]),
        ("Pablo", ["Pablo"]),
        ("caramelo", ["caramelo"]),
        ("dalo", ["dalo"]),
        ("vela", ["vela"]),
        ("dar" + "me" * 25, ["dar" + "me" * 25]),
    ],
)
def test_an_enclitic_asks_for_its_host(toy, word, pieces):
    lemmatizer = toy("graph Main = <V>/verb", SPANISH)
    assert [match.text for match in lemmatizer.locate("<TOKEN>", word)] == pieces


def test_a_graph_names_such_an_enclitic(toy):
    [group] = toy("graph Main = <V>/verb me/reflexive lo", SPANISH).lemmatize("dándomelo")
    assert (group.text, group.lemma, group.reflexive) == ("dándomelo", "dar", True)
