"""The time of a run after an edit, as a multiple of that of an unchanged run.

python benchmarks/editing.py
"""

from __future__ import annotations

import argparse
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import vaux.sources

# A paradigm of verbs, its ending, a list of governors, and a graph that many others call.
LANGUAGES = {
    "en": ("verb", "", "VMod", "Insert"),
    "fr": ("aimer", "er", "VModal", "Ins"),
    "cs": ("dělat", "at", "Modal", "Gap"),
}


def edits(lang: str, word: str) -> dict[str, tuple[str, str]]:
    """A grammar and a lexicon for each kind of edit."""
    paradigm, ending, governors, common = LANGUAGES[lang]
    words = f"[words {paradigm}]\n{word}{ending}\n"
    return {
        "a graph of one's own": (f"graph Mine = ({word} <N>)/:it <VG>", ""),
        "a shipped graph extended": (f"extend graph {common} = {word}", ""),
        "one word": ("", words),
        "one word, in a list too": ("", f"{words}[extend list {governors}]\n{word}{ending}\n"),
    }


def seconds(folder: Path, lang: str, files: tuple[str, str]) -> float:
    command = [sys.executable, "-m", "vaux", "lemmatize", "--lang", lang, "--text", "A text."]
    for kind, text in zip(("grammar", "lexicon"), files, strict=True):
        (folder / f"my.{kind}").write_text(text, "utf-8")
        command += [f"--{kind}", str(folder / f"my.{kind}")] * bool(text)
    environment = os.environ | {"VAUX_CACHE": str(folder / "cache")}
    start = time.perf_counter()
    subprocess.run(command, check=True, capture_output=True, env=environment)
    return time.perf_counter() - start


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=5)
    rounds = parser.parse_args().rounds
    with tempfile.TemporaryDirectory() as name:
        for lang in vaux.sources.shipped_languages():
            seconds(Path(name), lang, ("", ""))  # a checkout compiles the shipped files first
            ratios: dict[str, list[float]] = {}
            for number in range(1, rounds + 1):
                for edit, files in edits(lang, "zorb" * number).items():
                    changed, unchanged = (seconds(Path(name), lang, files) for _ in range(2))
                    ratios.setdefault(edit, []).append(changed / unchanged)
            for edit, slowdowns in ratios.items():
                print(f"{lang}  {edit:26}{statistics.median(slowdowns):5.1f}")


if __name__ == "__main__":
    main()
