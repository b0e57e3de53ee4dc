"""What the second release wrote, in samples/2, is still read and still written."""

import io
import os
import pickle
import shutil
from pathlib import Path

import pytest

import vaux

SAMPLES = Path(__file__).parent / "samples"
FIRST, SECOND = SAMPLES / "1", SAMPLES / "2"
TEXT = "The raft has not been mended. We want to try to sell it."


@pytest.fixture(scope="module")
def stored():
    lexicons = [FIRST / "toy.lexicon", SECOND / "toy.tagger"]
    return vaux.Lemmatizer("toy", grammars=FIRST / "toy.grammar", lexicons=lexicons)


@pytest.fixture
def written(stored, tmp_path, monkeypatch):
    monkeypatch.chdir(SECOND)

    def written(name):
        keep = ["id", "subject", "lemma"]
        stored.lemmatize_files("letters.jsonl", tmp_path / name, keep=keep, sentences=True)
        return tmp_path / name

    return written


def test_a_tagger_of_format_2_ranks(stored):
    assert [group.start for group in stored.lemmatize("Ada walks. long walks")] == [4]


@pytest.mark.parametrize("name", ["rows.csv", "rows.jsonl"])
def test_rows_with_kept_fields_and_sentences(written, name):
    assert written(name).read_bytes() == (SECOND / name).read_bytes()


def test_parquet(written, stored):
    parquet = pytest.importorskip("pyarrow.parquet")
    old, new = map(parquet.read_table, (SECOND / "rows.parquet", written("rows.parquet")))
    assert new.equals(old, check_metadata=True) and old.num_rows == 3
    stored.lemmatize_files("rows.parquet", output := io.StringIO(), field="sentence_text")
    assert output.getvalue().count("\n") == 3


@pytest.mark.parametrize(("keep", "skipped"), [("id", 1), ("subject", 0)])
def test_an_output_folder_is_resumed(stored, tmp_path, keep, skipped):
    folder = shutil.copytree(SECOND / "resumed", tmp_path / "resumed")
    os.utime(letters := shutil.copy(SECOND / "letters.jsonl", tmp_path), (0, 0))
    options = {"output_dir": folder, "format": "csv", "keep": keep, "resume": True}
    assert len(stored.lemmatize_files(letters, **options).skipped) == skipped


def test_a_spacy_document_of_format_2(english):
    spacy = pytest.importorskip("spacy")
    nlp = spacy.blank("en")
    nlp.add_pipe("vaux")
    [doc] = spacy.tokens.DocBin().from_disk(SECOND / "documents.spacy").get_docs(nlp.vocab)
    assert doc._.vaux == [span._.vaux for span in doc.spans["vaux"]]
    mended, sold = doc._.vaux
    assert list(mended) == list(english.lemmatize(TEXT)[0].to_dict())
    assert (mended["start"], mended["voice"], mended["basis"]) == (9, "passive", "structural")
    assert mended["verbs"][0]["negation"] == [{"text": "not", "start": 13, "end": 16}]
    assert [verb["lemma"] for verb in sold["verbs"]] == ["want", "try", "sell"]


def test_pickled_groups():
    mended, sold, _, conjunct = groups = pickle.loads((SECOND / "groups.pickle").read_bytes())
    assert repr(mended).endswith("9:28 mend, present perfect, passive, negated>")
    assert [verb.role for verb in sold.verbs][-1] == "main" and sold.basis == "structural"
    assert [chunk.text for chunk in sold.chunks] == ["want", "to try", "to sell"]
    assert conjunct.to_dict()["verbs"][0]["negation"] == [{"text": "not", "start": 64, "end": 67}]
    assert pickle.loads(pickle.dumps(groups)) == groups
