import json

import pytest
from hypothesis import given
from hypothesis import strategies as st
from lxml import etree

import vaux


def lemmatize(text):
    return vaux.lemmatize(text, lang="cs")


@pytest.mark.parametrize(
    ("text", "lemma", "auxiliaries"),
    [
        ("Přišels pozdě.", "přijít", ["s"]),
        ("Tys to neviděl.", "vidět", ["s"]),
        ("Koupila sis šaty?", "koupit", ["s"]),
        ("Kdybyste přišli!", "přijít", ["Kdybyste"]),
        ("Nevygooglila jsi nic.", "vygooglit", ["jsi"]),
        ("Zazipovali jsme to.", "zazipovat", ["jsme"]),
        ("To budem dělat.", "dělat", ["budem"]),
        ("Včera jsem " + "velmi " * 200 + "spěchal.", "spěchat", ["jsem"]),
    ],
)
def test_auxiliaries(text, lemma, auxiliaries):
    [group] = lemmatize(text)
    assert (group.lemma, [a.text for a in group.verbs[0].auxiliaries]) == (lemma, auxiliaries)


@pytest.mark.parametrize(
    ("text", "owners"),
    [
        ("Musel se vrátit.", ["vrátit"]),
        ("Snažil se odejít.", ["snažit"]),
        ("Chtěl se naučit plavat.", ["naučit"]),
        ("Včera jsem se chtěl pokusit odejít.", ["pokusit"]),
        ("Setkal se se sestrou.", ["setkat"]),
        ("Mluvil se sousedem.", []),
    ],
)
def test_the_clitic_goes_to_its_own_verb(text, owners):
    assert [v.lemma for group in lemmatize(text) for v in group.verbs if v.reflexive] == owners


def test_xml_has_the_tag_and_the_full_verb():
    root = etree.fromstring(lemmatize("Ráno jste se jí zeptala.").render("xml").encode())
    [group] = root.iter("vg")
    assert (group.get("tag"), group.get("fmverb")) == ("eApFnStMmIaPr1v1", "zeptat")
    assert [part.text for part in group] == ["jste", "se", "zeptala"]


@pytest.mark.parametrize("encoding", ["cp1250", "iso8859-2"])
def test_legacy_code_pages(cli, write, encoding):
    path = write("text.txt", "Šťastná žena přišla a ještě šťouchla do něj.".encode(encoding))
    lines = cli("lemmatize", "-l", "cs", "-f", "jsonl", path).stdout.splitlines()
    assert [json.loads(line)["text"] for line in lines] == ["přišla", "šťouchla"]


def test_a_rare_reading_is_analysed_but_not_found():
    assert "přít" in {analysis.lemma for analysis in vaux.analyze("při", lang="cs")}
    assert lemmatize("Při!") == []


@pytest.mark.parametrize(
    ("lemma", "features", "form"),
    [
        ("být", {"negated": True}, "není"),
        ("být", {"tense": "future", "person": 1, "number": "plural"}, "budeme"),
        ("jít", {"tense": "future", "person": 1, "negated": True}, "nepůjdu"),
        ("napsat", {"tense": "future"}, "napíše"),
        ("vrátit", {"mood": "imperative", "reflexive": True}, "vrať se"),
        ("jít", {"tense": "past", "person": 2, "polite": True}, "šel jste"),
        ("koupit", {"tense": "past", "voice": "passive", "gender": "neuter"}, "bylo koupeno"),
    ],
)
def test_conjugation(lemma, features, form):
    assert vaux.conjugate(lemma, lang="cs", **features) == form


def test_a_perfective_verb_has_no_present():
    with pytest.raises(vaux.VauxError, match="has no present"):
        vaux.conjugate("napsat", lang="cs")


@given(
    lemma=st.sampled_from(["dělat", "kupovat", "napsat", "prosit", "přinést", "zavolat"]),
    cell=st.sampled_from(
        [
            ("indicative", "past"),
            ("indicative", "future"),
            ("conditional", None),
            ("conditional", "past"),
        ]
    ),
    person=st.sampled_from("123"),
    number=st.sampled_from(["singular", "plural"]),
    negated=st.booleans(),
    reflexive=st.booleans(),
)
def test_a_conjugated_form_is_read_back(lemma, cell, **features):
    features |= dict(zip(("mood", "tense"), cell, strict=True))
    [group] = lemmatize(vaux.conjugate(lemma, lang="cs", **features).capitalize() + ".")
    assert group.lemma == lemma
    assert {name: getattr(group, name) for name in features} == features


def test_conjugation_gives_the_standard_form():
    assert vaux.conjugate("říci", "cs", tense="past") == "řekl"
    assert vaux.conjugate("smát se", "cs", tense="future") == "bude se smát"
