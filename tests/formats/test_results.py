"""Where a group came from, and the tables that are made of groups."""

import csv
import io
import json
import unicodedata

import pytest

import vaux

FIRST = "The net was mended. Oh!\n\nIt was\nsold, and the boat was sold. We left."
SECOND = "The gate was shut. It sank."


@pytest.fixture
def novels(write, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write("a.txt", FIRST)
    write("b.txt", SECOND)
    return "a.txt", "b.txt"


@pytest.fixture
def table(cli):
    def table(*arguments, keys):
        result = cli(*arguments, "-f", "csv")
        assert (result.exit_code, result.stderr) == (0, "")
        return [
            " ".join(map(row.get, keys.split()))
            for row in csv.DictReader(io.StringIO(result.stdout))
        ]

    return table


def test_lines_and_sentences_count_from_one_in_each_file(table, novels):
    assert table("lemmatize", *novels, "--sentences", keys="file line sentence sentence_text") == [
        "a.txt 1 1 The net was mended.",
        "a.txt 3 3 It was sold, and the boat was sold.",
        "a.txt 4 3 It was sold, and the boat was sold.",
        "a.txt 4 4 We left.",
        "b.txt 1 1 The gate was shut.",
        "b.txt 1 2 It sank.",
    ]


def test_lines_and_sentences_go_on_across_passages(groups, write):
    found = groups(write("a.txt", "It sank.\n" * 12_000), "-j", 2, keys=("line", "sentence"))
    assert found == [(number, number) for number in range(1, 12_001)]


def test_json_is_one_array_even_if_a_file_fails(cli, novels, write):
    write("bad.jsonl", '{"text": "It left."}\nbroken')
    lines = cli("lemmatize", *novels, "-f", "jsonl").stdout.splitlines()
    array = cli("lemmatize", "bad.jsonl", *novels, "bad.jsonl", "-f", "json").stdout
    assert json.loads(array) == list(map(json.loads, lines))
    assert json.loads(cli("lemmatize", "-t", "Oh!", "-f", "json").stdout) == []


def test_parquet_and_a_data_frame_have_the_rows_of_csv(cli, novels):
    pandas = pytest.importorskip("pandas")
    pytest.importorskip("pyarrow")
    cli("lemmatize", "a.txt", "-o", "a.parquet", "-j", 2)
    cli("lemmatize", "a.txt", "-o", "a.csv")
    frames = (
        pandas.read_parquet("a.parquet"),
        pandas.read_csv("a.csv"),
        vaux.lemmatize(FIRST).to_pandas(),
    )
    for frame in frames:
        assert list(frame.columns) == list(frames[0].columns)
        assert frame.loc[1, ["lemma", "line", "sentence", "negated"]].tolist() == [
            "sell",
            3,
            3,
            False,
        ]
    assert vaux.lemmatize("Oh!").to_pandas().dtypes["perfect"] == "bool"


def test_a_kept_field_has_its_type_in_parquet(cli, write, tmp_path):
    parquet = pytest.importorskip("pyarrow.parquet")
    rows = '{"text": "Go.", "a": 1, "b": 1, "c": 1}\n{"text": "Go.", "b": 0.5, "c": ["=x"]}'
    cli("lemmatize", write("a.jsonl", rows), "--keep", "a,b,c", "-o", tmp_path / "a.parquet")
    assert parquet.read_table(tmp_path / "a.parquet", columns=list("abc")).to_pydict() == {
        "a": [1, None],
        "b": [1.0, 0.5],
        "c": ["1", '["=x"]'],
    }


def test_a_kept_field_stays_text_in_a_spreadsheet(table, write):
    path = write("a.csv", "text,who,score\nIt sank.,=1+1,-3\n")
    assert table("lemmatize", path, "--keep", "who,score", keys="who score") == ["'=1+1 -3"]


def test_conllu_of_raw_text_is_normalized_and_has_ids(cli, novels, write):
    write("c.txt", unicodedata.normalize("NFD", "Zoë has men\u00added it."))
    written = cli("lemmatize", "b.txt", "c.txt", "-f", "conllu").stdout
    assert [line for line in written.splitlines() if line.startswith("#")] == [
        "# text = The gate was shut.",
        "# sent_id = 1-1",
        "# text = It sank.",
        "# sent_id = 1-2",
        "# text = Zoë has mended it.",
        "# sent_id = 2-1",
    ]
    assert "\n1\tZoë\t" in written and "\n3\tmended\t" in written


def test_uds_validator_passes_conllu_of_raw_text(cli, novels, write):
    udtools = pytest.importorskip("udtools")
    write(
        "c.txt", "Zoe\u0308 can't\u00a0have men\u00ad\nded _ it.\x0c \u0301 # | \u200b\tOh\u2028no"
    )
    cli("lemmatize", *novels, "c.txt", "-o", "all.conllu")
    assert udtools.Validator(lang="ud", level=1).validate_files(["all.conllu"]).passed()


def test_counts(table, novels):
    assert table("count", *novels, keys="lemma count words per_million")[:2] == [
        "sell 2 21 95238.1",
        "leave 1 21 47619.05",
    ]
    assert table("count", *novels, "--by", "voice,tense", keys="voice tense count") == [
        "passive past 4",
        "active past 2",
    ]


def test_the_most_frequent_passives_of_each_file(table, novels):
    arguments = "--by", "file", "--by", "lemma", "--feature", "passive", "--top", 1
    assert table("count", *novels, *arguments, keys="file lemma count words") == [
        "a.txt sell 2 15",
        "b.txt shut 1 6",
    ]


def test_counts_by_a_field_have_that_parts_words(table, write):
    path = write(
        "a.xml", "<r><u who='a'>It sank.</u><u who='b'>Oh no, it sank.</u><u who='a'>Oh</u></r>"
    )
    found = table("count", path, "--keep", "who", keys="who lemma count words")
    assert found == ["a sink 1 3", "b sink 1 4"]


def test_an_unknown_key_is_refused(cli):
    assert "did you mean voice" in cli("count", "-t", "x", "--by", "passive").stderr
    assert "--keep year" in cli("count", "-t", "x", "--by", "year").stderr


@pytest.mark.parametrize(
    ("order", "expected"),
    [
        ("left", ["a.txt 4", "b.txt 1", "a.txt 3", "a.txt 1"]),
        ("right", ["a.txt 3", "b.txt 1", "a.txt 1", "a.txt 4"]),
    ],
)
def test_a_concordance_is_sorted_by_its_contexts(table, novels, order, expected):
    arguments = "--feature", "passive", "--sort", order
    assert table("concordance", *novels, *arguments, keys="file line") == expected


def test_a_concordance_names_file_and_line(cli, novels):
    printed = cli("concordance", *novels, "--lemma", "mend", "--width", 4).stdout
    assert printed == "net [was mended]. Oh\ta.txt:1\n"


def test_a_sample_depends_on_its_seed_alone(table, write):
    arguments = "concordance", write("a.txt", "It sank.\n" * 200), "--sample", 5
    first = table(*arguments, keys="line")
    assert len(set(first)) == 5 and first == table(*arguments, "-j", 2, keys="line")
    assert first != table(*arguments, "--seed", 1, keys="line")


def test_a_users_graph_finds_its_matches(table, novels, write):
    options = "--grammar", write("my.grammar", "graph Thing = the <N>"), "--graph", "Thing"
    assert table("concordance", *novels, *options, keys="match") == [
        "the boat",
        "The gate",
        "The net",
    ]
    assert table("count", *novels, *options, "--by", "file", keys="file count") == [
        "a.txt 2",
        "b.txt 1",
    ]


def test_resuming_does_again_what_had_other_options(english, novels, tmp_path):
    def resume(**options):
        return english.lemmatize_files(novels, output_dir="out", resume=True, **options)

    assert resume().done == resume().skipped == list(novels)
    report = resume(sentences=True)
    assert report.done == list(novels) and "other options (--sentences)" in report.warnings[0]
    assert "sentence_text" in (tmp_path / "out" / "a.txt.jsonl").read_text()
    assert resume(sentences=True).skipped == list(novels)
    (tmp_path / "out" / ".vaux-options.jsonl").unlink()
    assert "no record of the options" in resume().warnings[0]
