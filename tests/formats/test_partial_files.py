"""What a killed run leaves is cleared away, and nothing else."""

import subprocess
import sys
from contextlib import contextmanager

import pytest

from vaux.formats.partial_files import remove_abandoned
from vaux.formats.saving import written_whole

WRITING = """
import pathlib, sys
from vaux.formats.saving import written_whole
with written_whole(pathlib.Path(sys.argv[1])) as stream:
    print(flush=True)
    stream.write(input())
"""


@contextmanager
def writing(path):
    """A process in the middle of this output, which waits for a line to end it with."""
    path.parent.mkdir(parents=True, exist_ok=True)
    command = [sys.executable, "-c", WRITING, path]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        process.stdout.readline()
        yield process


def partial_files(folder):
    return sorted(folder.rglob("*.partial"))


def test_resuming_clears_a_killed_run_and_spares_a_living_one(cli, write, tmp_path):
    write("in/deep/a[1].txt", "It has left.")
    out = tmp_path / "out"
    target = out / "deep" / "a[1].txt.csv"
    with writing(target) as living:
        spared = partial_files(out)
        with writing(target) as killed:
            killed.kill()
        assert len(partial_files(out)) == 2
        cli("lemmatize", tmp_path / "in", "--output-dir", out, "-f", "csv", "--resume")
        assert partial_files(out) == spared and "leave" in target.read_text("utf-8")
        living.communicate(b"the later one\n")
    assert (living.returncode, target.read_text(), partial_files(out)) == (0, "the later one", [])


def test_also_of_an_output_that_is_done_or_no_longer_wanted(english, write, tmp_path):
    first, second, out = write("a.txt", "It left."), write("b.txt", "It sank."), tmp_path / "out"
    english.lemmatize_files([first, second], output_dir=out)
    write("out/.a.txt.jsonl.0123abcd.partial", "{")
    write("out/.b.txt.jsonl.0123abcd.partial", "{")
    assert english.lemmatize_files(first, output_dir=out, resume=True).skipped == [first]
    assert partial_files(out) == []


def test_the_users_files_stay(cli, write, tmp_path):
    names = ".a.csv.partial .a.csv.mine.partial a.csv.0123abcd.partial .b.csv.0123abcd.partial"
    for name in *names.split(), ".a.csv.0123abcd.partial", ".a.csv.ffffffff.partial/notes":
        write(name, "mine")
    cli("lemmatize", "-t", "It left.", "-o", tmp_path / "a.csv")
    left = {path.name for path in partial_files(tmp_path)}
    assert left == {*names.split(), ".a.csv.ffffffff.partial"}


@pytest.mark.parametrize("name", ["a.txt", "a.txt.gz", "語" * 80])
def test_a_thread_of_the_same_process_is_spared(tmp_path, name):
    with written_whole(tmp_path / name) as stream:
        remove_abandoned([tmp_path / name])
        stream.write("whole")
    assert [path.name for path in tmp_path.iterdir()] == [name]
