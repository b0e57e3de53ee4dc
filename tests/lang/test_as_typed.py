"""French and Czech as people type them: without accents, with both genders, with ordinals."""

import pytest

import vaux
from vaux.record.display import chain


@pytest.mark.parametrize(
    ("lang", "text", "groups"),
    [
        ("cs", "Vcera jsem nemohl rict nic.", ["jsem nemohl rict: moci>říci"]),
        ("cs", "Zitra to musim udelat.", ["musim udelat: muset>udělat"]),
        ("cs", "Dum byl prodan.", ["byl prodan: prodat"]),
        ("cs", "Ten byt je prázdný.", ["je: být"]),  # the accents show that "byt" is meant
        ("cs", "Bude 23. 1. propuštěn.", ["Bude 23. 1. propuštěn: propustit"]),
        ("cs", "Bylo nás 12. Potom odešel.", ["Bylo: být", "odešel: odejít"]),
        ("cs", "Řeč byla pronešena.", ["byla pronešena: pronést"]),
        ("fr", "Le colis a ete expedie.", ["a ete expedie: expédier"]),
        ("fr", "DOIT ETRE CONSERVE AU FRAIS", ["DOIT ETRE CONSERVE: devoir>conserver"]),
        ("fr", "Les élu·es sont arrivé·e·s.", ["sont arrivé·e·s: arriver"]),
        ("fr", "Vous serez prévenu(e) demain.", ["serez prévenu(e): prévenir"]),
        ("fr", "Ils ont été surpris.e.s hier.", ["ont été surpris.e.s: surprendre"]),
        ("fr", "Elle a manœuvré.", ["a manœuvré: manœuvrer"]),
        ("fr", "A t-il compris ?", ["A t-il compris: comprendre"]),
    ],
)
def test_groups(lang, text, groups):
    assert [f"{g.text}: {chain(g, '>')}" for g in vaux.lemmatize(text, lang)] == groups


def test_one_sentence_without_accents_does_not_change_the_next():
    alone = vaux.lemmatize("Koupil byt.", "cs")
    together = vaux.lemmatize("Koupil byt. Nemuzu prijit. Koupil byt.", "cs")
    assert [g.lemma for g in together] == [*(g.lemma for g in alone), "přijít", "koupit"]


@pytest.mark.parametrize(
    ("section", "message"),
    [
        ("[settings]\noptional-accents = maybe", ":2:20: expected yes or no"),
        ("[derivations]\nen$ -> il", ":2:8: expected a spelling, its tag"),
        ("[derivations]\nen$ -> il V:K Q", ":2:14: unknown code Q"),
        ("[valency]\nsleep over SV", ":2:7: expected a lemma and its frames"),
        ("[endings]\n(e -> s", ":2:1: bad regular expression"),
        ("[fusions]\nde le -> du", ":2:1: expected two words, a tag and a word"),
    ],
)
def test_mistakes_in_the_lexicon_are_placed(toy, section, message):
    with pytest.raises(vaux.VauxError, match=message):
        toy("graph Main = <V>/verb", section + "\n")
