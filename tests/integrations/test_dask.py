import os
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

distributed = pytest.importorskip("distributed")
TEXT = "The ferry has not left. It was, she said, being mended.\n\n" * 1500
LOCAL = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "silence_logs": 50}


@pytest.fixture(scope="module")
def client():
    with (
        distributed.LocalCluster(n_workers=2, threads_per_worker=1, **LOCAL) as cluster,
        distributed.Client(cluster) as client,
    ):
        yield client


def test_output_is_whole_when_a_worker_is_killed(client, english, write, tmp_path):
    for number in range(8):
        write(f"in/{number}.txt", TEXT)
    english.lemmatize_files(tmp_path / "in", output_dir=tmp_path / "local")
    workers, out = client.run(os.getpid), tmp_path / "cluster"
    with ThreadPoolExecutor(1) as thread:
        running = thread.submit(
            english.lemmatize_files, tmp_path / "in", output_dir=out, scheduler=client
        )
        while len(list(out.glob(".*.partial"))) < 2:  # both workers are in the middle of a file
            assert not running.done(), running.result()
            time.sleep(0.005)
        os.kill(min(workers.values()), signal.SIGKILL)
        report = running.result()
    assert (len(report.done), report.failed) == (8, {})
    written = {path.name: path.read_bytes() for path in out.iterdir()}
    assert written == {path.name: path.read_bytes() for path in (tmp_path / "local").iterdir()}


def test_the_command_resumes_and_names_bad_files(client, cli, write, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write("in/a.txt", "It has left.")
    write("in/b.jsonl", "broken")
    write("in/c.txt", "It has sunk.")
    write("out/c.txt.jsonl", "done before")
    address = client.scheduler.address
    result = cli(
        "lemmatize", "in", "-f", "jsonl", "--output-dir", "out", "--resume", "--scheduler", address
    )
    assert result.exit_code == 1 and "b.jsonl:1: expected one JSON object" in result.stderr
    assert "has left" in (tmp_path / "out" / "a.txt.jsonl").read_text()
    assert (tmp_path / "out" / "c.txt.jsonl").read_text() == "done before"


def test_processes_inside_a_worker(client, english):
    def lemmas(lemmatizer):
        return [groups[0].lemma for groups in lemmatizer.pipe(["It sank."] * 3, n_process=2)]

    assert client.submit(lemmas, english).result() == ["sink"] * 3


def test_no_worker_and_then_no_scheduler(write, tmp_path):
    with distributed.LocalCluster(n_workers=0, **LOCAL) as cluster:
        arguments = "--output-dir", tmp_path / "out", "--scheduler", cluster.scheduler_address
        command = [sys.executable, "-m", "vaux", "lemmatize", write("a.txt", "Go."), *arguments]
        process = subprocess.Popen(command, stderr=subprocess.PIPE, text=True)
        assert (
            process.stderr.readline() == "vaux: the Dask cluster has no worker; waiting for one\n"
        )
    [line] = process.communicate()[1].splitlines()
    assert process.returncode == 2 and line.startswith("vaux: the Dask scheduler has closed")
