"""vaux beside a spaCy pipeline without its entity recognizer: one core each, in one run.

    python benchmarks/speed.py novel.txt --spacy en_core_web_sm

Every measurement is made in a fresh process, so no cache is warm. The systems take turns,
and each figure is the median of the rounds.
"""

from __future__ import annotations

import argparse
import os
import statistics
import subprocess
import sys
import time
from pathlib import Path

ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
ROWS = {
    "spacy": "spaCy, paragraphs in batches",
    "vaux": "vaux, the whole text",
    "vaux-arguments": "vaux, with each subject and object",
    "vaux-sentences": "vaux, one call a sentence",
    "vaux-command": "vaux lemmatize, writing JSON Lines",
    "vaux-everything": "vaux, with to_dict() of each group",
    "vaux-threads": "vaux, a half on each of two threads",
    "reference": "the Python engine, the whole text",
}
CORES = sorted(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else []


def measure(name: str, options: argparse.Namespace) -> float:
    """The time of the command, and of a start, is that of the whole process."""
    script = Path(__file__).with_name("measures.py")
    command = [str(script), name, options.lang, options.spacy, options.text]
    if name == "vaux-command":
        command = ["-m", "vaux", "lemmatize", options.text, "-l", options.lang, "-f", "jsonl"]
        command += "-o", os.devnull
    if CORES:
        os.sched_setaffinity(0, CORES[-2:] if name == "vaux-threads" else CORES[-1:])
    engine = {"VAUX_ENGINE": "python"} if name == "reference" else {}
    start = time.perf_counter()
    printed = subprocess.check_output(
        [sys.executable, *command], env=os.environ | ONE_THREAD | engine
    )
    return float(printed) if printed else time.perf_counter() - start


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("text", help="a long UTF-8 text")
    parser.add_argument("--spacy", required=True, metavar="MODEL")
    parser.add_argument("--lang", default="en")
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--without", nargs="+", default=[], choices=list(ROWS)[2:])
    options = parser.parse_args()
    rows = {name: label for name, label in ROWS.items() if name not in options.without}
    measure("vaux-start", options)  # an editable install compiles on first use
    names = [*rows, "spacy-start", "vaux-start"]
    rounds = [[measure(name, options) for name in names] for _ in range(options.rounds)]
    seconds = dict(zip(names, map(statistics.median, zip(*rounds, strict=True)), strict=True))
    words = len(Path(options.text).read_text(encoding="utf-8-sig").split())
    print(f"{f'{words:,} words':38}{'words/s':>10}{'× spaCy':>10}")
    for name, label in rows.items():
        print(f"{label:38}{words / seconds[name]:10,.0f}{seconds['spacy'] / seconds[name]:10.1f}")
    ours, theirs = seconds["vaux-start"], seconds["spacy-start"]
    print(f"process start to first result: {ours:.2f} s, {ours / theirs:.2f} of spaCy's time")


if __name__ == "__main__":
    main()
