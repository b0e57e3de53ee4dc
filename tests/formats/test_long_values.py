"""A long sentence or field, which every row repeats, is held once and written row by row."""

import csv
import io
import json
import pickle
import re
from functools import partial

import pytest

from vaux.formats.matches.rows import MatchRowsWriter
from vaux.formats.output import WRITERS
from vaux.formats.writers import parquet
from vaux.formats.writers.concordance import ConcordanceWriter, View
from vaux.formats.writers.writer import Layout
from vaux.passages.passage import Anchor, Passage
from vaux.workbench.locate import Locator

UNBROKEN = "it has left and " * 100 + "the old  grey ferry of Århus " * 1_000 + "sank"
TEXT = UNBROKEN + "." + " It has left." * 100
ROW_WRITERS = {name: writer for name, writer in WRITERS.items() if writer.has_rows} | {
    "concordance": partial(ConcordanceWriter, format="jsonl", view=View()),
    "locate": partial(MatchRowsWriter, format="csv", view=View(), captures=()),
}


@pytest.mark.parametrize("name", ROW_WRITERS)
def test_a_worker_sends_it_once_and_rows_come_singly(english, name):
    pytest.importorskip("pyarrow")
    passage = Passage(TEXT, anchors=[Anchor(0, 1, {"text": TEXT})])
    search = Locator(english._pipeline, "left") if name == "locate" else english._pipeline
    writer = ROW_WRITERS[name](Layout("en", shows_sentences=True, keep=("text",)))
    sent = pickle.dumps(writer.prepare(*search.batch([passage])))
    assert len(sent) < 15 * len(TEXT)
    sizes = list(map(len, writer.write(pickle.loads(sent), 0)))
    writer.settle(keep=True)
    sizes += map(len, writer.tail())
    writer.close()
    if name != "parquet":
        assert max(sizes) < 3 * len(TEXT) and sum(sizes) > 250 * len(UNBROKEN)


@pytest.mark.parametrize("jobs", [1, 2])
@pytest.mark.parametrize("command", ["lemmatize", "concordance", "grammar locate <V>"])
def test_each_row_has_its_own_values(cli, write, command, jobs):
    records = [
        {"text": "It left " + "far " * 400 + "away. It sank.", "tags": [1]},
        {"text": "It rose.", "tags": {"a": "b" * 2_000}},
        {"text": "It fell " + "far " * 400 + "down. It broke.", "tags": None},
    ]
    source = write("a.jsonl", "\n".join(map(json.dumps, records)))
    arguments = *command.split(), source, "--sentences", "--keep", "text,tags", "-j", jobs
    rows = json.loads(cli(*arguments, "-f", "json").stdout)
    sentences = [part for record in records for part in re.split(r"(?<=\.) ", record["text"])]
    assert len(rows) >= 5
    for row in rows:
        record = records[row["line"] - 1]
        assert (row["input_text"], row["tags"]) == (record["text"], record["tags"])
        assert row["sentence_text"] == sentences[row["sentence"] - 1]
        assert row["sentence_text"] in record["text"]
    table = csv.DictReader(io.StringIO(cli(*arguments, "-f", "csv").stdout))
    assert [row["sentence_text"] for row in table] == [row["sentence_text"] for row in rows]


def test_long_rows_go_in_small_row_groups(english, write, tmp_path, monkeypatch):
    reader = pytest.importorskip("pyarrow.parquet")
    monkeypatch.setattr(parquet, "_ROW_GROUP_BYTES", 10 * len(UNBROKEN))
    english.lemmatize_files(write("a.txt", UNBROKEN), tmp_path / "a.parquet", sentences=True)
    file = reader.ParquetFile(tmp_path / "a.parquet")
    assert file.metadata.row_group(0).num_rows == 10
    assert file.read()["sentence_text"].to_pylist() == [UNBROKEN] * 101


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        ([True, None, False] * 4, [True, None, False] * 4),
        ([0, None, -(2**62)], [0, None, -(2**62)]),
        ([1, None, 0.5], [1.0, None, 0.5]),
        ([2**53 + 1, 0.5], ["9007199254740993", "0.5"]),
        (["", None, "é\ud800", [1]], ["", None, "é?", "[1]"]),
        ([None], [None]),
    ],
)
def test_a_parquet_column_has_its_values(values, expected):
    reader = pytest.importorskip("pyarrow.parquet")
    written = b"".join(parquet.parquet_bytes({"kept": None}, lambda: ([value] for value in values)))
    assert reader.read_table(io.BytesIO(written))["kept"].to_pylist() == expected
