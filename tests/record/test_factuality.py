"""Whether it happened. The sentences are model-labelled."""

import json
import pickle

import pytest

import vaux
from vaux.errors import SourceError
from vaux.lexicon.lists import list_entry

# After the text, the first letter of each verb's factuality, with a space between the groups.
CASES = {
    "en": """
        The kettle boiled. a
        The kettle never boiled. d
        The kettle is going to boil. oo
        The kettle could not boil. o
        Has the kettle boiled? o
        Who boiled it? o
        We insist that it be boiled. a o
        Unless the ferry sails, we are stuck here. o a
        Had she known, she would have stayed. o o
        Perhaps he overslept. o
        The crew dared to cross. aa
        The crew did not bother to cross. dd
        The crew neglected to cross. ad
        The crew never neglected to cross. da
        The crew declined to cross. ad
        The crew tried to cross. ao
        The crew did not attempt to cross. dd
        The crew did not hesitate to cross. da
        The crew pretended to cross. ad
        The crew did not regret crossing. da
        The crew forgot to cross. ad
        The crew forgot crossing it. aa
        The crew came close to sinking. ad
        The crew kept rowing. aa
        The crew kept from laughing. ad
        The crew was prevented from crossing. ad
        The crew was able to cross. aa
        The crew is able to cross. ao
        The crew had the courage to cross. aa
        The crew had no time to eat. dd
        The crew had no trouble crossing. da
        She could not bring herself to look. oo
        She forced herself to look. aa
        He was too proud to ask. ad
        He was lucky enough to win. aa
        They decided not to bother to vote. aoo
        They failed to stop coughing. ada
        They forgot to lock and bolt the door. ad d
        They did not manage to eat or sleep. dd d
        The hay was cut but not stacked. a d
        None of the guests complained. d
        Nobody failed to notice it. da
        No one was hurt or arrested. d d
        Nobody will complain. o
        If nobody complains, it stays. o a
        No doubt she complained. a
        The audit revealed nothing. d
        She said nothing was missing. a d
        The bridge has almost collapsed. d
        It has almost always worked. a
        He almost didn't come. a
        She won without losing a set. a d
        She walked instead of driving. a d
        She left after eating the soup. a a
        She bought a knife for peeling the pears. a o
        She came here to rest. a o
    """,
    "fr": """
        Le four a chauffé. a
        Le four ne chauffe plus. d
        Le four ne chauffe que le soir. a
        Le four chauffera. o
        Le four chauffe ? o
        Si le four chauffe, on mange. o a
        Paul a osé protester. aa
        Paul n'a pas pu protester. dd
        Paul peut protester. ao
        Paul a refusé de signer. ad
        Paul n'a pas manqué de signer. da
        Paul s'est abstenu de voter. ad
        Paul a eu le courage de voter. aa
        Paul vient de voter. aa
        Personne n'a voté. d
        Il est parti sans payer. a d
        Il est parti après avoir payé. a a
        Il a oublié de dater et de signer. ad d
    """,
    "cs": """
        Vlak přijel. a
        Vlak nepřijel. d
        Nikdo nepřijel. d
        Přijel vlak? o
        Vlak by přijel. o
        Pokud vlak přijel, máme štěstí. o a
        Málem jsem usnul. d
        Odešel, aniž pozdravil. a d
        Dokázal vyhrát. aa
        Nepodařilo se jim vyhrát. dd
        Odmítla zpívat. ad
        Nepřestala zpívat. da
        Nestihl jíst ani pít. dd d
    """,
}


def letters(groups):
    return " ".join("".join(verb.factuality[0] for verb in group.verbs) for group in groups)


@pytest.mark.parametrize("lang", CASES)
def test_each_verb_has_its_factuality(engine, lang):
    lemmatizer, wrong = vaux.Lemmatizer(lang), []
    for line in CASES[lang].strip().split("\n"):
        end = max(line.rfind("."), line.rfind("?")) + 1
        groups = lemmatizer.lemmatize(line[:end])
        assert all(group.factuality == group.verbs[-1].factuality for group in groups)
        if letters(groups) != line[end:].strip():
            wrong.append(f"{line.strip()}, not {letters(groups)}")
    assert not wrong


def test_it_is_a_column_a_filter_and_a_mask(engine):
    english, text = vaux.Lemmatizer(), "We declined to bid, and they hope to win."
    groups = english.lemmatize(text)
    assert "factuality" not in groups.render("jsonl")
    first = json.loads(groups.render("jsonl", columns="+factuality").splitlines()[0])
    assert [part["factuality"] for part in (first, *first["verbs"])] == [
        "denied",
        "affirmed",
        "denied",
    ]
    assert [match.text for match in english.locate("<VG open>", text)] == ["hope to win"]
    assert letters(pickle.loads(pickle.dumps(groups))) == "ad ao"
    with pytest.raises(vaux.VauxError, match="factuality"):
        vaux.conjugate("bid", factuality="denied")


def test_a_lexicon_overrules_a_signature_and_a_graph_overrules_all(engine, write):
    lexicon = write("my.lexicon", "[implies affirmed-open]\nrefuse : active\nhope : past")
    grammar = write("my.grammar", "extend graph VAUX = supposedly/insert VTREC {factuality=open}")
    lemmatizer = vaux.Lemmatizer(lexicons=lexicon, grammars=grammar)
    text = "He refused to go. He hoped to go. He hopes to go. He supposedly left."
    assert letters(lemmatizer.lemmatize(text)) == "aa aa ao o"


def test_a_signature_follows_a_change_to_the_list_that_it_names(write):
    def found(verb):
        lexicon = f"[list Doers]\n{verb}\n[implies affirmed-open]\n@Doers : past"
        lemmatizer = vaux.Lemmatizer(lexicons=write("my.lexicon", lexicon))
        return letters(lemmatizer.lemmatize("He hoped to go. He wanted to go."))

    assert (found("hope"), found("want")) == ("aa ao", "ao aa")


@pytest.mark.parametrize(
    ("lexicon", "message"),
    [
        ("[implies yes-no]\ndare", r":1:1: expected two of open, affirmed, denied"),
        ("[implies open-denied]\ndare : pasive", r":2:8: unknown feature pasive"),
        ("[implies open-denied]\ndare @Selves", r":2:6: unknown list Selves"),
        ("[fields]\nscope : wide", r":2:1: scope takes no more values"),
        ("[implies open-denied]\n@VMod @VAsp", r":2:1: an entry may name only one list"),
    ],
)
def test_a_mistake_in_a_signature_is_placed(write, lexicon, message):
    with pytest.raises(SourceError, match=message):
        vaux.Lemmatizer(lexicons=write("my.lexicon", lexicon)).lemmatize("He dares to.")


@pytest.mark.parametrize("lang", CASES)
def test_every_signature_is_that_of_a_listed_governor(lang):
    lexicon = vaux.Lemmatizer(lang)._pipeline.language.lexicon
    entries = [entry for part in lexicon.sections.named("list").values() for entry in part]
    heads = {list_entry(entry).head for entry in entries}
    assert lexicon.signatures.keys() - heads - {"become", "use", "být", "avoir", "être"} == set()
