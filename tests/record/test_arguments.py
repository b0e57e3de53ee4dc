"""Subjects, objects and agents: how they are asked for, overruled and stored."""

import json
import pickle

import pytest

import vaux
from vaux.record.display import shortened

TEXT = "Nová vláda schválila rozpočet. Dopis, který jsem napsal, přišel včera."
OVERRULING = """\
graph Main = (<N> <N>)/:subject/gap <V:P>/verb/inflection <N>/:object/gap?
    | and/context <V:P>/verb/inflection {inherit}
    | just/context <N>/:subject/gap <V:P>/verb/inflection {subject=none}
"""


@pytest.fixture
def czech(engine):
    return vaux.Lemmatizer("cs")


def texts(group):
    return [phrase and phrase.text for phrase in (group.subject, group.object, group.agent)]


def test_a_phrase_has_its_place_its_head_and_its_antecedent(czech):
    approved, written, _ = czech.lemmatize(TEXT)
    assert approved.subject == vaux.Phrase("Nová vláda", 0, 10, vaux.Token("vláda", 5, 10))
    assert texts(written) == [None, "který", None]
    assert written.object.antecedent == vaux.Phrase("Dopis", 31, 36, vaux.Token("Dopis", 31, 36))


def test_they_survive_pickling(czech):
    groups = czech.lemmatize(TEXT)
    restored = pickle.loads(pickle.dumps(groups))
    assert [(g.subject, g.object) for g in restored] == [(g.subject, g.object) for g in groups]
    assert restored[0].object.text == "rozpočet"


def test_tagged_input_has_them(czech):
    [group] = czech.lemmatize_tagged([("Vláda", "NOUN"), ("schválila", "VERB"), ("plán", "NOUN")])
    assert texts(group) == ["Vláda", "plán", None]


def test_spacy_stores_them():
    spacy = pytest.importorskip("spacy")
    nlp = spacy.blank("cs")
    nlp.add_pipe("vaux", config={"columns": "+subject,object"})
    [doc] = spacy.tokens.DocBin(docs=[nlp(TEXT)]).get_docs(nlp.vocab)
    expected = [group.to_dict("+subject,object") for group in vaux.lemmatize(TEXT, lang="cs")]
    assert doc._.vaux == expected and expected[1]["object"]["antecedent"]["start"] == 31


def test_a_file_of_many_passages_has_the_right_offsets(czech, write, tmp_path):
    text = "Prší.\n\n" * 12_000 + TEXT
    czech.lemmatize_files(write("a.txt", text), tmp_path / "a.jsonl", columns="subject,object")
    found = json.loads((tmp_path / "a.jsonl").read_text("utf-8").splitlines()[-2])["object"]
    for phrase in (found, found["head"], found["antecedent"]):
        assert text[phrase["start"] : phrase["end"]] == phrase["text"]


@pytest.mark.parametrize(
    ("feature", "lemmas"),
    [
        ("subject=vláda", ["schválit"]),
        ("subject=nová_vláda", ["schválit"]),
        ("object=dopis", ["napsat"]),
        ("subject=none", ["napsat"]),
        ("object", ["schválit", "napsat"]),
    ],
)
def test_a_mask_tests_them(czech, feature, lemmas):
    assert [match.lemmas[0] for match in czech.locate(f"<VG {feature}>", TEXT)] == lemmas


def test_a_pattern_quotes_them(czech):
    matches = czech.locate('<VG object>/:act {:act.subject "|" :act.object}', TEXT)
    assert [match.replaced for match in matches] == ["Nová vláda|rozpočet", "|který"]
    with pytest.raises(vaux.VauxError, match="no graph captures /:akt"):
        czech.locate("<VG>/:act {:akt.subject}", TEXT)


def test_the_command_counts_and_filters_by_them(cli):
    options = ["--by", "subject_head", "--feature", "object=rozpočet", "--format", "csv"]
    rows = cli("count", "-l", "cs", "--text", TEXT, *options).output.splitlines()
    assert [row.split(",")[:2] for row in rows[1:]] == [["vláda", "1"]]


def test_captures_need_no_tagger(engine, toy):
    groups = toy(OVERRULING).lemmatize("dog dogs have dog and have , just dogs have")
    assert list(map(texts, groups)) == [
        ["dog dogs", "dog", None],
        ["dog dogs", None, None],
        [None, None, None],
    ]
    assert groups[0].subject.head.text == "dogs"


def test_a_graph_overrules_the_tagger_and_explain_says_which_chose(cli, write):
    graph = "extend graph {} = nová/:subject/gap vláda/gap <V>/verb/inflection {{object=none}}"
    main = vaux.Lemmatizer("cs")._pipeline.language.lexicon.settings["main"].split()[0]
    grammar = write("my.grammar", graph.format(main))
    assert texts(vaux.Lemmatizer("cs", grammars=grammar).lemmatize(TEXT)[0]) == ["Nová", None, None]
    said = cli("explain", "-l", "cs", "--grammar", grammar, TEXT).output
    assert "subject: Nová, because a graph says so" in said
    assert "object: none, because a graph says so" in said
    assert "object: který, by the costs of its head: který 0.0, " in said


def test_the_table_and_the_page_show_them(czech):
    groups = czech.lemmatize(TEXT)
    head, row, *_ = groups.render("table").splitlines()
    assert row[head.index("subject") :].split() == ["Nová", "vláda", "rozpočet"]
    page = groups.render("html")
    # Its analysis, its place, and each phrase's start and length.
    assert "data-a=0,0,0,10,21,8>" in page


def test_a_kept_field_keeps_its_name_in_the_table(cli, write):
    table = write("a.csv", "text,subject\nVláda schválila plán.,politika\n")
    shown = cli("lemmatize", "-l", "cs", table, "--keep", "subject", "--columns", "+subject").output
    head, row = (line.split()[-2:] for line in shown.splitlines())
    assert (head, row) == (["subject", "vaux_subject"], ["politika", "Vláda"])


@pytest.mark.parametrize(
    ("text", "head", "shown"),
    [
        ("a\nshort one", "one", "a short one"),
        ("the roof of the old barn", "roof", "the roof of…"),
        ("a very long and rusty nail in it", "nail", "…rusty nail…"),
        ("the (counterrevolutionaries)", "counterrevolutionaries", "…(counterrevolutionaries)"),
    ],
)
def test_a_long_phrase_is_shown_around_its_head(text, head, shown):
    start = 7 + text.index(head)
    phrase = vaux.Phrase(text, 7, 7 + len(text), vaux.Token(head, start, start + len(head)))
    assert shortened(phrase, 14) == shown


@pytest.mark.parametrize("before", [56, 59, 61, 63, 64, 66])
def test_a_capture_may_lie_in_another_part_of_a_long_sentence(engine, write, before):
    graph = "extend graph VAUX = (old kings)/:subject/gap (of old)/gap <V:I>/verb/inflection"
    lemmatizer = vaux.Lemmatizer(grammars=write("my.grammar", graph))
    [group] = lemmatizer.lemmatize(
        "red " * before + "old kings of old wept" + " red" * (125 - before)
    )
    assert group.subject.text == "old kings"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("The vase was dropped by him.", ["The vase", None, "him"]),
        ("Our tickets were booked by them.", ["Our tickets", None, "them"]),
        ("The twins ought to share the room.", ["The twins", "the room", None]),
        ("You had better lock the shed.", ["You", "the shed", None]),
    ],
)
def test_a_pronoun_as_agent_and_a_modal_of_two_words(text, expected):
    assert list(map(texts, vaux.lemmatize(text))) == [expected]
