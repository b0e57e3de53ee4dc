"""Where Windows differs. On other systems its streams and its name are imitated."""

import errno
import ntpath
import os
import subprocess
import sys
from types import SimpleNamespace

import pytest

from vaux.cli import _is_closed_pipe
from vaux.cli.arguments import expanded
from vaux.formats import devices
from vaux.formats.output import WRITERS
from vaux.parallel import process_count

WITH_WINDOWS_PIPES = """
import os, sys
from vaux.cli import main
os.linesep = "\\r\\n"
for stream in sys.stdout, sys.stderr:
    stream.reconfigure(encoding="cp1252", newline="\\r\\n")
for command in sys.argv[1:]:
    main(command.split("|"), standalone_mode=False)
"""


def test_pipes_get_utf8_and_line_feeds(english):
    commands = [f"lemmatize|-f|{name}|-t|Jiří has not left." for name in WRITERS]
    commands.remove("lemmatize|-f|parquet|-t|Jiří has not left.")
    commands += "count|-t|It left.", "analyze|left", "--version", "generate|říci"
    command = [sys.executable, "-c", WITH_WINDOWS_PIPES, *commands]
    done = subprocess.run(command, capture_output=True)
    assert "1\tJiří\t" in done.stdout.decode() and "říci" in done.stderr.decode()
    assert b"\r" not in done.stdout + done.stderr


@pytest.mark.parametrize("command", ["lemmatize", "count", "lemmatize -f csv"])
def test_the_null_device_takes_any_output(cli, command):
    result = cli(*command.split(), "-t", "It left.", "-o", os.devnull)
    assert (result.exit_code, result.output) == (0, "")


def test_a_named_pipe_is_not_looked_at(monkeypatch):
    pipe = r"\\.\pipe\groups"
    without_realpath = SimpleNamespace(path=SimpleNamespace(abspath=ntpath.abspath))
    monkeypatch.setattr(devices, "os", without_realpath)
    monkeypatch.setattr(devices, "sys", SimpleNamespace(platform="win32"))
    assert str(devices.real_path(pipe)).startswith(pipe)
    assert not devices.is_windows_device(r"\\server\share\a.csv")


def test_an_output_without_a_name_gets_one_line(cli):
    result = cli("lemmatize", "-t", "It left.", "-o", os.sep)
    assert result.exit_code == 2 and result.stderr.startswith(f"vaux: {os.sep}: cannot be written")


@pytest.mark.parametrize(("system", "most"), [("win32", 61), ("linux", 64)])
def test_a_pool_is_no_larger_than_the_system_allows(monkeypatch, system, most):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", system)
        patch.setattr(os, "cpu_count", lambda: 64)
        assert [process_count(asked) for asked in (2, 64, -1)] == [2, most, most]


def test_a_closed_pipe_is_an_invalid_argument(monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", "win32")
        assert _is_closed_pipe(OSError(errno.EINVAL, "Invalid argument"))
        assert not _is_closed_pipe(OSError(errno.EINVAL, "Invalid argument", "what?.txt"))


def test_wildcards_are_expanded_and_texts_are_not(monkeypatch, write, tmp_path):
    for name in "a1.txt", "a[1].txt", "b.md":
        write(name, "")
    monkeypatch.chdir(tmp_path)
    kept = ["-t", "*", "a[1].txt", "5%% of $$ in $PATH", "<ADV>* <V>", "~ish"]
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", "win32")
        assert expanded(["*.txt", *kept]) == ["a1.txt", "a[1].txt", *kept]
