"""How the command's time and memory grow with its input (POSIX only).

python benchmarks/scale.py novel.txt
"""

from __future__ import annotations

import argparse
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path


def run(text: str, copies: int, options: list[str]) -> tuple[float, float]:
    """Seconds, and the largest process's peak in megabytes."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "input.txt")
        with path.open("w", encoding="utf-8") as file:
            file.writelines([text] * copies)
        command = [sys.executable, "-m", "vaux", "lemmatize", str(path), *options]
        start = time.perf_counter()
        process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
        _, process.returncode, usage = os.wait4(process.pid, 0)
        if process.returncode:
            sys.exit("vaux failed")
        megabytes = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
        return time.perf_counter() - start, megabytes


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("text", help="a long UTF-8 text")
    parser.add_argument("--lang", default="en")
    parser.add_argument("--copies", type=int, default=10)
    options = parser.parse_args()
    flags = ["--lang", options.lang, "--format", "jsonl"]
    text = Path(options.text).read_text(encoding="utf-8-sig")
    unbroken = " ".join(word for word in text.split() if word.isalpha())[:500_000] + " "
    run("", 1, flags)  # an editable install compiles on first use
    print(f"{'':34}{'copies':>7}{'× time':>8}{'MB':>6}{'MB, many':>10}")
    for name, unit, count, copies in (
        ("the text", text, 1, options.copies),
        ("no punctuation or line break", unbroken, 1, 10),
        ("has been", "has been ", 10_000, 10),
        ("one endless chain", "wanting to try ", 10_000, 10),
    ):
        one, many = run(unit, count, flags), run(unit, count * copies, flags)
        print(f"{name:34}{copies:7}{many[0] / one[0]:8.1f}{one[1]:6.0f}{many[1]:10.0f}", flush=True)
        if unit is text:
            alone = many[0]
    shared, _ = run(text, options.copies, [*flags, "--jobs", "2"])
    print(f"two processes: {alone / shared:.2f} times as fast as one")


if __name__ == "__main__":
    main()
