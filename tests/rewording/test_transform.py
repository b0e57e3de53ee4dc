"""Each language's own examples stand in its [transformed], which `vaux grammar test` runs."""

import pytest

import vaux

STORY = "Ada opens  the gate,\r\nand the dog runs out.\n\n“It’s cold,” she says. It isn’t far."


def test_all_else_stays_as_it_was():
    assert vaux.transform(STORY, tense="past") == (
        "Ada opened  the gate,\r\nand the dog ran out.\n\n“It’s cold,” she said. It wasn’t far."
    )


def test_the_edits_make_the_text():
    revision = vaux.revise(STORY, tense="past")
    assert [(STORY[e.start : e.end], e.replacement) for e in revision.edits] == [
        ("opens", "opened"), ("runs", "ran"), ("says", "said"), ("isn", "wasn"),
    ]  # fmt: skip
    assert vaux.transform(revision.text, tense="present") == STORY


def test_a_long_text_has_the_offsets_of_the_whole():
    text = "It rains. " * 20_000 + "You must not go."
    revision = vaux.revise(text, tense="past")
    assert revision.text == "It rained. " * 20_000 + "You must not go."
    [left] = revision.left
    assert text[left.start : left.end] == left.text == "must not go"


def test_chosen_groups_get_every_feature(english):
    text = "She knows that the bell rings."
    chosen = english.lemmatize(text)[1:]
    changed = english.transform(text, groups=chosen, tense="past", negated=True)
    assert changed == "She knows that the bell did not ring."


def test_a_phrase_that_moves_takes_its_own_changes_along():
    text = "The cat that sleeps here is fed by Ada."
    assert vaux.transform(text, voice="active", tense="past") == "Ada fed the cat that slept here."


def test_capitals_stay():
    assert vaux.transform("THE BELL RINGS.", negated=True) == "THE BELL DOES NOT RING."


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        ({}, ValueError, "expected a feature"),
        ({"tens": "past"}, TypeError, "did you mean tense"),
        ({"tense": "yesterday"}, ValueError, "expected for tense"),
        ({"conjugation": "simple pats"}, ValueError, "did you mean simple past"),
        ({"tense": "past", "conjugation": "future"}, ValueError, "not both"),
        ({"modal": "mite"}, ValueError, "the modals are"),
        ({"tense": "past", "groups": ["rains"]}, TypeError, "expected groups"),
    ],
)
def test_wrong_arguments(arguments, error, message):
    with pytest.raises(error, match=message):
        vaux.transform("It rains.", **arguments)


def test_the_groups_of_another_text_are_refused():
    with pytest.raises(ValueError, match="no group of this text"):
        vaux.transform("It rains.", groups=vaux.lemmatize("We sing."), tense="past")


def test_a_language_without_rules_says_so(toy):
    with pytest.raises(ValueError, match=r"no \[changes\]"):
        toy("graph Main = <V>/verb").transform("dog sleeps", tense="past")


def test_a_mistake_in_a_rule_has_its_place(write):
    mine = write("my.lexicon", "[changes]\nthen\nlemma=be -> raisd")
    with pytest.raises(vaux.VauxError, match=r"my\.lexicon:3:13: .*did you mean raised"):
        vaux.Lemmatizer(lexicons=mine).transform("It is.", tense="past")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_keeps_its_bytes(cli, write, tmp_path, encoding):
    page = "# Café\r\n\r\nIt **runs** `it runs`.\r\n\r\n```\r\nit runs\r\n```\r\nWe wait."
    path = write("a.md", page.encode(encoding))
    assert cli("transform", path, "--feature", "past", "--in-place").exit_code == 0
    changed = page.replace("**runs", "**ran").replace("wait", "waited")
    assert (tmp_path / "a.md").read_bytes() == changed.encode(encoding)


def test_a_diff_and_what_was_left(cli, write, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write("a.txt", "It rains.\nYou must not go.\n")
    result = cli("transform", "a.txt", "--feature", "past", "--diff")
    assert "-It rains.\n+It rained.\n You must" in result.stdout
    assert result.stderr == "vaux: a.txt:2: left “must not go”: this modal has no such tense\n"


def test_a_file_that_cannot_be_rewritten_spoils_no_other(cli, write):
    files = (
        write("a.csv", "text\nIt rains."),
        write("b.txt", b"caf\xe9"),
        write("c.txt", "It rains."),
    )
    result = cli("transform", *files, "--feature", "past")
    assert (result.exit_code, result.stdout) == (1, "It rained.")
    assert "a.csv: only text" in result.stderr and "b.txt:1: byte 0xE9" in result.stderr
