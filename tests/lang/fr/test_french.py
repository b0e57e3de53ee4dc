import json
import pickle

import pytest
from hypothesis import given
from hypothesis import strategies as st

import vaux


def lemmatize(text):
    return vaux.lemmatize(text, lang="fr")


@pytest.mark.parametrize(
    ("text", "tokens"),
    [
        ("Qu’a-t-elle répondu ?", ["a", "-t-elle", "répondu"]),
        ("Aujourd'hui, il l'a peut-être vue.", ["l'", "a", "vue"]),
        ("Rends-le-lui.", ["Rends", "-le", "-lui"]),
        ("Le rendez-vous n'a pas duré.", ["n'", "a", "pas", "duré"]),
        ("ETAIENT-ILS PARTIS ?", ["ETAIENT", "-ILS", "PARTIS"]),
    ],
)
def test_elision_and_hyphens(text, tokens):
    [group] = lemmatize(text)
    assert [token.text for token in group.tokens] == tokens


@pytest.mark.parametrize(
    ("text", "lemmas"),
    [
        ("Le pilote ferme la porte.", ["fermer"]),
        ("Le reste de la somme.", []),
        ("Nous portions des portions.", ["porter"]),
        ("L'été a été chaud à l'est.", ["être"]),
        ("Elle a fait réparer son vélo.", ["faire", "réparer"]),
        ("Le juge l'a, semble-t-il, oublié.", ["oublier", "sembler"]),
        ("Ils ont zorbifié le texte.", ["zorbifier"]),
        ("Il connait et entraine l'équipe.", ["connaître", "entraîner"]),
        ("Tout est prêt, y compris le dîner.", ["être"]),
    ],
)
def test_which_words_are_verbs(text, lemmas):
    assert [group.lemma for group in lemmatize(text)] == lemmas


@pytest.mark.parametrize(
    ("text", "predicate"),
    [
        ("Elles ont été prises.", "être pris"),
        ("Elles sont vendues par Zoé.", "être vendu"),
        ("Elle s'habille.", "s'habiller"),
        ("Elle se hâte.", "se hâter"),
    ],
)
def test_predicates(text, predicate):
    assert [group.predicate for group in lemmatize(text)] == [predicate]


def test_a_chain_has_a_chunk_for_each_verb():
    text = "Elle n'est pas en train de le lui dire."
    [group] = lemmatize(text)
    assert [(chunk.text, chunk.label) for chunk in group.chunks] == [
        ("n'est pas", "vnfl-I"),
        ("de le lui dire", "vninf-I"),
    ]
    assert all(text[chunk.start : chunk.end] == chunk.text for chunk in group.chunks)
    assert group.to_dict()["chunks"] == [chunk.to_dict() for chunk in group.chunks]


def test_the_high_precision_mode_goes_to_other_processes_and_the_command_line(cli):
    text = "Il la note. La marée monte vite."
    strict = pickle.loads(pickle.dumps(vaux.Lemmatizer("fr", structural_only=True)))
    assert [group.basis for group in lemmatize(text)] == ["structural", "heuristic"]
    assert [[group.lemma for group in groups] for groups in strict.pipe([text])] == [["noter"]]
    lines = cli("lemmatize", "-l", "fr", "--structural-only", "-f", "jsonl", "-t", text).stdout
    assert [json.loads(line)["lemma"] for line in lines.splitlines()] == ["noter"]


def test_tagged_input():
    tagged = [("Elle", "PRON"), ("l'", "PRON"), ("a", "AUX"), ("fermée", "VERB"), (".", "PUNCT")]
    [group] = vaux.Lemmatizer("fr").lemmatize_tagged(tagged)
    assert (group.lemma, group.conjugation) == ("fermer", "passé composé")


@pytest.mark.parametrize(
    ("analysis", "forms"),
    [
        ("manger+V+Pres+1P+Pl", ["mangeons"]),
        ("placer+V+Past+1P+Pl", ["plaçâmes"]),
        ("payer+V+Pres+1P+Sg", ["paie", "paye"]),
        ("céder+V+Fut+3P+Sg", ["cédera", "cèdera"]),
        ("jeter+V+Cond+3P+Pl", ["jetteraient"]),
        ("venir+V+SubjImpf+3P+Sg", ["vînt"]),
        ("recevoir+V+PaPart+Fem+Sg", ["reçue"]),
        ("prendre+V+PaPart+Masc+Pl", ["pris"]),
        ("dire+V+Pres+2P+Pl", ["dites"]),
        ("interdire+V+Pres+2P+Pl", ["interdisez"]),
        ("falloir+V+Pres+1P+Sg", []),
    ],
)
def test_forms(analysis, forms):
    assert vaux.generate(analysis, lang="fr") == forms
    assert all(analysis in map(str, vaux.analyze(form, lang="fr")) for form in forms)


TENSES = (
    "présent", "imparfait", "passé simple", "futur simple", "passé composé", "plus-que-parfait",
    "passé antérieur", "futur antérieur", "passé surcomposé", "conditionnel présent",
    "conditionnel passé",
)  # fmt: skip


@given(
    lemma=st.sampled_from(["appeler", "choisir", "craindre", "mettre", "recevoir", "venir"]),
    name=st.sampled_from(TENSES),
    subject=st.sampled_from([("Nous", 1), ("Vous", 2), ("Ils", 3)]),
    negated=st.booleans(),
)
def test_a_conjugated_form_is_read_back(lemma, name, subject, negated):
    pronoun, person = subject
    features = {"person": person, "number": "plural", "negated": negated}
    form = vaux.conjugate(lemma, lang="fr", conjugation=name, **features)
    [group] = lemmatize(f"{pronoun} {form}.")
    assert (group.lemma, group.conjugation, group.negated) == (lemma, name, negated)


@pytest.mark.parametrize(
    ("features", "message"),
    [
        ({"conjugation": "passé composée"}, "did you mean passé composé"),
        ({"conjugation": "imparfait", "tense": "future"}, "cannot have tense='future'"),
        ({"voice": "passive"}, "has no passive"),
        ({"progressive": True}, "no progressive"),
    ],
)
def test_impossible_forms(features, message):
    with pytest.raises(vaux.VauxError, match=message):
        vaux.conjugate("venir", lang="fr", **features)


def test_evaluation_by_basis(cli, write):
    def row(number, form, lemma, upos, head, relation):
        return f"{number}\t{form}\t{lemma}\t{upos}\t_\t_\t{head}\t{relation}\t_\t_\n"

    sleeps = row(1, "Il", "il", "PRON", 2, "nsubj") + row(2, "dort", "dormir", "VERB", 0, "root")
    # A tree that disagrees about the lemma: one wrong verb and one missed, but one expression.
    other = row(1, "Il", "il", "PRON", 2, "nsubj") + row(2, "dort", "dorer", "VERB", 0, "root")
    trees = "".join(f"# text = Il dort\n{rows}\n" for rows in (sleeps, sleeps, sleeps, other))
    printed = cli("evaluate", "-l", "fr", write("tiny.conllu", trees)).stdout
    assert ["vnfl-I", "3", "4", "75.0"] in map(str.split, printed.splitlines())
    assert "System Limits 75.0 (1 error expressions)" in printed


def test_a_lemma_with_its_clitic_is_conjugated_as_reflexive():
    assert vaux.conjugate("s'évanouir", "fr", tense="past", perfect=True, person=1).startswith(
        "me suis"
    )
    assert vaux.conjugate("aller", "fr", mood="imperative") == "va"
