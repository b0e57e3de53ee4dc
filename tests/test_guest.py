"""vaux changes nothing that is its host's, and leaves nothing behind."""

import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="needs /proc and /dev/full")
VAUX = sys.executable, "-m", "vaux"
LONG = "The ferry has not left. It was mended.\n" * 200_000


def test_the_collector_the_csv_limit_and_the_handlers_stay(python, write):
    table = write("a.csv", 'text\n"' + "It sank. " * 20_000 + '"\n')
    code = f"""
import csv, gc, io, signal, vaux, weakref
state = lambda: (csv.field_size_limit(), gc.get_threshold(), gc.get_freeze_count(), gc.isenabled(),
                 signal.getsignal(signal.SIGTERM), signal.getsignal(signal.SIGINT))
class Cycle: pass
cycle = Cycle(); cycle.own = cycle
left, before = weakref.ref(cycle), state()
del cycle
vaux.lemmatize("It sank. " * 20_000)
assert vaux.Lemmatizer().lemmatize_files({table!r}, io.StringIO(), n_process=2).done
gc.collect()
print(state() == before, left())
"""
    assert python(code).split() == ["True", "None"]


def members(session):
    for stat in Path("/proc").glob("[0-9]*/stat"):
        try:
            state, _, _, its_session, *_ = stat.read_text().rpartition(")")[2].split()
        except OSError:
            continue
        if int(its_session) == session and state != "Z":
            yield stat.parent.name


@on_linux
@pytest.mark.parametrize(("number", "send"), [(signal.SIGTERM, "kill"), (signal.SIGINT, "killpg")])
def test_a_signal_ends_the_workers_and_leaves_no_file(english, write, tmp_path, number, send):
    command = [*VAUX, "lemmatize", write("a.txt", LONG), "-j", "2", "-o", tmp_path / "a.jsonl"]
    with subprocess.Popen(
        command,
        stderr=subprocess.PIPE,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(number, signal.SIG_DFL),  # it may be ignored here
    ) as process:
        while not any(path.stat().st_size for path in tmp_path.glob(".*.partial")):
            assert process.poll() is None
            time.sleep(0.01)
        assert len(list(members(process.pid))) >= 3
        getattr(os, send)(process.pid, number)
        assert (process.stderr.read(), process.wait()) == (b"", 128 + number)
    assert not list(members(process.pid))
    assert [path.name for path in tmp_path.iterdir()] == ["a.txt"]


@on_linux
@pytest.mark.parametrize("command", ["lemmatize", "concordance", "count"])
def test_a_full_output_gets_one_line(cli, command):
    result = cli(command, "-t", "It sank.", "-o", "/dev/full")
    assert result.exit_code == 2
    assert result.stderr == "vaux: /dev/full: cannot be written: No space left on device\n"


@on_linux
@pytest.mark.parametrize("arguments", [["concordance"], ["lemmatize", "-f", "html"]])
def test_a_full_temporary_folder_gets_one_line(english, write, arguments):
    import resource

    done = subprocess.run(
        [*VAUX, *arguments, write("a.txt", LONG[:1_000_000])],
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (50_000, 50_000)),
    )
    [line] = done.stderr.splitlines()
    assert done.returncode == 2 and "a temporary file cannot be written" in line


def test_another_projects_pytest_run_goes_on(write, tmp_path):
    write("theirs/sums.grammar", "@top Sum { Number ('+' Number)* }\n  accepts nothing\n")
    write("theirs/binary.grammar", b"\xff\x00\x81")
    write("theirs/words.lexicon", "{{{")
    write("theirs/ours.grammar", "graph Thing = the <N>\n    accepts  the boat\n")
    write("broken/ours.grammar", "graph Thing = (the\n    accepts  the boat\n")
    write("test_theirs.py", "def test_sum():\n    assert 1 + 1 == 2\n")
    command = [sys.executable, "-m", "pytest", "-q", "-p", "no:cacheprovider"]
    printed = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True).stdout
    assert "1 failed, 2 passed" in printed and "broken/ours.grammar::compiles" in printed
