import os
from pathlib import Path

from vaux import store
from vaux.sources import Source

SOURCES = [Source("a.grammar", b"one")]


def fetch(sources, built):
    return store.fetch("test", sources, lambda: built.append(1) or store.Compiled([1, 2], b"a\nb"))


def test_built_once_for_each_content(monkeypatch, tmp_path):
    monkeypatch.setenv("VAUX_CACHE", str(tmp_path))
    built = []
    assert fetch(SOURCES, built) == fetch([Source("moved", b"one")], built) == ([1, 2], b"a\nb")
    assert len(built) == 1
    fetch([Source("a.grammar", b"two")], built)
    assert len(built) == 2


def test_a_damaged_file_is_built_again(monkeypatch, tmp_path):
    monkeypatch.setenv("VAUX_CACHE", str(tmp_path))
    built = []
    fetch(SOURCES, built)
    [path] = tmp_path.iterdir()
    for damaged in (b"", path.read_bytes()[:-3], b"rubbish"):
        path.write_bytes(damaged)
        assert fetch(SOURCES, built).data == [1, 2]
    fetch(SOURCES, built)
    assert len(built) == 4


def test_works_without_a_writable_cache(monkeypatch):
    monkeypatch.setenv("VAUX_CACHE", str(Path(os.devnull, "cache")))
    assert fetch(SOURCES, []).data == [1, 2]
