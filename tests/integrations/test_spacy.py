import json
from pathlib import Path

import pytest

import vaux

spacy = pytest.importorskip("spacy")
TEXT = "Mara hasn't begun to read. The deal was, she said, signed."


@pytest.fixture
def nlp():
    nlp = spacy.blank("en")
    nlp.add_pipe("vaux")
    return nlp


def groups(doc):
    return [span._.vaux for span in doc.spans["vaux"]]


def test_on_a_blank_pipeline(nlp):
    doc = nlp(TEXT)
    span = doc.spans["vaux"][0]
    assert (span.text, span.label_) == ("hasn't begun to read", "read")
    assert groups(doc) == [group.to_dict() for group in vaux.lemmatize(TEXT)]
    assert doc[:1]._.vaux is None


def test_a_taggers_tags_are_trusted(nlp):
    for tags, lemma in ((["NN", "VBZ"], "fly"), (["VB", "NNS"], "time")):
        doc = nlp(spacy.tokens.Doc(nlp.vocab, words=["Time", "flies"], tags=tags))
        assert [span.label_ for span in doc.spans["vaux"]] == [lemma]


def test_groups_survive_docbin_and_two_processes(nlp):
    expected = groups(nlp(TEXT))
    packed = spacy.tokens.DocBin(docs=[nlp(TEXT)]).to_bytes()
    [doc] = spacy.tokens.DocBin().from_bytes(packed).get_docs(spacy.blank("en").vocab)
    assert groups(doc) == expected
    assert [groups(doc) for doc in nlp.pipe([TEXT] * 4, n_process=2, batch_size=1)] == [
        expected
    ] * 4


def test_a_saved_pipeline_carries_the_users_files(write, tmp_path):
    nlp = spacy.blank("en")
    nlp.add_pipe("vaux", config={"lexicons": [write("my.lexicon", "[list VMod]\nwiggle : to V\n")]})
    nlp.to_disk(tmp_path / "saved")
    (tmp_path / "my.lexicon").unlink()
    doc = spacy.load(tmp_path / "saved")("He wiggled to escape.")
    [span] = doc.spans["vaux"]
    assert span.text == "wiggled to escape"


def test_the_plugin_is_light(python):
    code = "import sys, spacy; spacy.blank('en'); print(*(m for m in sys.modules if 'vaux' in m))"
    loaded = {"vaux", "vaux.errors", "vaux.integrations", "vaux.integrations.spacy"}
    assert set(python(code).split()) == loaded


def test_groups_survive_merging_documents(nlp):
    merged = spacy.tokens.Doc.from_docs([nlp(TEXT), nlp("Oh!"), nlp("It has sunk.")])
    assert groups(merged) == [group.to_dict() for group in vaux.lemmatize(merged.text)]


def test_groups_survive_json(nlp):
    doc = nlp(TEXT)
    loaded = spacy.tokens.Doc(spacy.blank("en").vocab).from_json(
        json.loads(json.dumps(doc.to_json()))
    )
    assert groups(loaded) == loaded._.vaux == groups(doc)


@pytest.mark.parametrize("is_loaded", [False, True])
def test_spans_stay_on_their_words_when_retokenized(nlp, is_loaded):
    doc = nlp("New York has not left. Newport was sold off.")
    expected = groups(doc)
    if is_loaded:
        doc = spacy.tokens.Doc(nlp.vocab).from_bytes(doc.to_bytes())
        assert doc._.vaux == expected
    with doc.retokenize() as retokenizer:
        retokenizer.merge(doc[:3])
        retokenizer.split(doc[6], ["N", "ew", "po", "rt"], heads=[doc[7]] * 4)
    for version in doc, doc.copy(), spacy.tokens.Doc(nlp.vocab).from_bytes(doc.to_bytes()):
        assert [span.text for span in version.spans["vaux"]] == [
            "New York has not left",
            "was sold off",
        ]
        assert groups(version) == expected


def test_a_document_of_format_1(nlp):
    stored = spacy.tokens.DocBin().from_disk(
        Path(__file__).parents[1] / "samples/documents-1.spacy"
    )
    [doc] = stored.get_docs(nlp.vocab)
    before = groups(doc)
    assert [group["text"] for group in before] == ["has not left", "was mended"]
    assert doc._.vaux == groups(doc) == before
    assert len(groups(spacy.tokens.Doc.from_docs([doc, doc]))) == 4


def tagged_doc(nlp, words, **more):
    """From `word/TAG`, with + after a word that no space follows."""
    pairs = [word.removesuffix("+").rsplit("/", 1) for word in words.split(" ")]
    forms, tags = map(list, zip(*pairs, strict=True))
    spaces = [not word.endswith("+") for word in words.split(" ")]
    return nlp(spacy.tokens.Doc(nlp.vocab, forms, spaces, tags=tags, **more))


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        ("She/PRP was/VBD re/VBN+ -/VBN+ hired/VBN", [("was re-hired", "re-hire")]),
        (
            "Sums/NNS are/VBP cross/JJ+ -/HYPH+ checked/VBN",
            [("are cross-checked", "cross-check")],
        ),
        ("It/PRP has/VBZ+ \xa0/_SP+ sunk/VBN", [("has\xa0sunk", "sink")]),
        ("It/PRP has/VBZ+ \r\n\r\n/_SP+ Gone/VBN", [("has", "have"), ("Gone", "go")]),
        ("It/PRP has/VBZ+ \r\n/_SP+ gone/VBN", [("has\r\ngone", "go")]),
        ("It/PRP didn&#39;t/NN sink/VB", [("didn&#39;t sink", "sink")]),
        ("It/PRP was/VBD de/FW+ -/HYPH+ \n/_SP+ layed/VBN", [("was de-\nlayed", "delay")]),
        ("It/PRP ca/MD n't/RB sink/VB", [("ca n't sink", "sink")]),
    ],
)
def test_what_spacy_cuts_otherwise_is_joined(nlp, words, expected):
    doc = tagged_doc(nlp, words)
    assert [(span.text, span.label_) for span in doc.spans["vaux"]] == expected


def test_the_documents_sentences_hold(nlp):
    doc = tagged_doc(nlp, "It/PRP has/VBZ gone/VBN", sent_starts=[True, False, True])
    assert [span.label_ for span in doc.spans["vaux"]] == ["have", "go"]


def test_the_factory_has_no_annotation_as_a_string():
    """spaCy before 3.8.12 cannot read those."""
    from vaux.integrations.spacy import make_component

    assert make_component.__annotations__["nlp"] is spacy.Language


@pytest.mark.skipif(not hasattr(spacy.Language, "memory_zone"), reason="new in spaCy 3.8")
def test_a_memory_zone_frees_the_groups_data(nlp):
    nlp(TEXT)
    before = len(nlp.vocab.strings)
    with nlp.memory_zone():
        assert groups(nlp("The barge had never been repainted."))[0]["lemma"] == "repaint"
        assert len(nlp.vocab.strings) > before
    assert len(nlp.vocab.strings) == before
