"""Real Unitex, run as a linguist would: every program with its default options."""

import re
import shutil
import subprocess
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path
from typing import NamedTuple

PROGRAM = shutil.which("UnitexToolLogger")
# Unitex writes warnings and errors alike to standard error, and tells them apart by its status.
# But Locate ends with 0 also when it has given up, and has not searched the rest of the text.
_GIVING_UP = "Too many errors, giving up!"

_warnings = ContextVar("warnings", default=None)


class UnitexError(Exception):
    """A program failed, or complained."""


class Found(NamedTuple):
    start: int
    end: int
    output: str


def read(path):
    content = Path(path).read_bytes()
    is_wide = content[:2] in (b"\xff\xfe", b"\xfe\xff")
    return content.decode("utf-16" if is_wide else "utf-8-sig").replace("\r\n", "\n")


@contextmanager
def gathering_warnings():
    """A list of what the programs said without failing, which is otherwise an error."""
    token = _warnings.set(said := [])
    try:
        yield said
    finally:
        _warnings.reset(token)


def run(*arguments, tolerant=False):
    command = [PROGRAM, *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, text=True, errors="replace", check=False)
    message = f"{arguments[0]}: {done.stderr.strip() or f'status {done.returncode}'}"
    if done.returncode or _GIVING_UP in done.stderr:
        raise UnitexError(message)
    if done.stderr.strip() and not tolerant:
        if _warnings.get() is None:
            raise UnitexError(message)
        _warnings.get().append(message)
    return done.stdout


def compress(dictionary, alphabet):
    """Check a DELAF, and give its compressed form."""
    dictionary = Path(dictionary)
    run("CheckDic", dictionary, "-f", "-a", alphabet)
    report = read(dictionary.with_name("CHECK_DIC.TXT"))
    if faults := re.findall(r"(?m)^Line \d+:.*\n.*", report):
        raise UnitexError(f"CheckDic: {faults[:10]}")
    run("Compress", dictionary)
    return dictionary.with_suffix(".bin")


def compile_graph(graph, alphabet, target):
    run("Grf2Fst2", Path(graph).absolute(), "-y", "-a", alphabet, "-o", target)
    return target


class Text:
    """A text in a folder of its own, tokenized and with its dictionaries applied."""

    def __init__(self, folder, text, alphabet, dictionaries=(), tolerant=False):
        self.alphabet = alphabet
        self.folder = Path(folder) / "text_snt"
        self.folder.mkdir(parents=True, exist_ok=True)
        self.snt = Path(folder) / "text.snt"
        self.snt.with_suffix(".txt").write_bytes(text.encode("utf-16"))
        run("Normalize", self.snt.with_suffix(".txt"), tolerant=tolerant)
        run("Tokenize", self.snt, "-a", alphabet)
        if dictionaries:
            run("Dico", "-t", self.snt, "-a", alphabet, *dictionaries, tolerant=tolerant)
        tokens = read(self.folder / "tokens.txt").split("\n")[1:]
        numbers = memoryview((self.folder / "text.cod").read_bytes()).cast("i")
        self._spans, position = [], 0
        for token in map(tokens.__getitem__, numbers):
            blank = token == " " and re.compile("[ \t\r\n]*").match(text, position)
            self._spans.append((position, blank.end() if blank else position + len(token)))
            position = self._spans[-1][1]

    def locate(self, compiled, *options):
        """The matches, by their offsets in the text as it was given."""
        run("Locate", "-t", self.snt, compiled, "-a", self.alphabet, *options)
        rows = re.findall(r"(?m)^(\d+)\S* (\d+)\S* ?(.*)", read(self.folder / "concord.ind"))
        return [Found(self._spans[int(a)][0], self._spans[int(b)][1], out) for a, b, out in rows]

    def concordance(self):
        run("Concord", self.folder / "concord.ind", "--text")
        return read(self.folder / "concord.txt")
