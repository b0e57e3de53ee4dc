"""vaux beside real Unitex, whose UnitexToolLogger must be on the PATH.

    python benchmarks/unitex.py export novel.txt --lang en
    python benchmarks/unitex.py speed novel.txt
    python benchmarks/unitex.py import unitex-lingua/

`export` runs the language's main graphs in Unitex, and counts the groups that it finds with the
same span. `import` runs every .grf of a folder of languages in both programs. The text is the start
of the language's corpus, and then random paths of the graphs, so that each has something to match.
"""

from __future__ import annotations

import argparse
import itertools
import random
import re
import shutil
import subprocess
import sys
import tempfile
import time
from collections import Counter, defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import vaux
from vaux.grammar.compiler import Compilation
from vaux.language import Language
from vaux.lexicon.lexicon import load_lexicon
from vaux.sources import Additions, Source, Sources, read_additions, read_source, with_shipped
from vaux.unitex import grf
from vaux.unitex.alphabet import alphabet_for, write_alphabet
from vaux.unitex.delaf import as_lexicon, read_delaf
from vaux.unitex.exporting.folder import export_files
from vaux.unitex.files import in_unitex_encoding
from vaux.unitex.importing import import_graph
from vaux.unitex.locate import UnitexLocator
from vaux.unitex.masks import parse_mask

sys.path.insert(0, str(Path(__file__).parents[1] / "tests" / "support"))
import real_unitex as real

CORPUS, VOCABULARY = 3_000, 60_000  # characters to search, and to take dictionary entries from
BATCH, PATHS = 40, 5  # graphs that share a text, and paths of each
SMALL_GRAPH = "<DET any> <A any>* <N any> of <DET any> <N any>"
EXAMPLES = {"NB": "42", "UPPER": "AB", "FIRST": "Ab"}


@contextmanager
def showing_warnings() -> Iterator[None]:
    with real.gathering_warnings() as warnings:
        try:
            yield
        finally:
            for warning in warnings:
                print(f"Unitex warned in {abridged(warning)}", file=sys.stderr)


def abridged(message: str) -> str:
    lines = [line[:200] for line in message.splitlines() if line.strip()]
    if len(lines) > 8:
        lines[4:-3] = [f"… {len(lines) - 7:,} more lines …"]
    return "\n    ".join(lines)


@showing_warnings()
def measure_export(options: argparse.Namespace, work: Path) -> None:
    text = options.text.read_text("utf-8-sig")
    language, found = Language(with_shipped(Additions(options.lang))), set()
    alphabet, prepared = work / "Alphabet.txt", None
    for name in language.lexicon.settings["main"].split():
        for file, content in export_files(language, name, options.lang)[0].items():
            (work / file).write_bytes(content)
        if not prepared:
            dictionary = real.compress(work / f"{options.lang}.dic", alphabet)
            prepared = real.Text(work, text, alphabet, [dictionary])
        compiled = real.compile_graph(work / f"{name}.grf", alphabet, work / "main.fst2")
        start = time.perf_counter()
        found |= {match[:2] for match in prepared.locate(compiled, "--merge")}
        print(f"{name}: Locate took {time.perf_counter() - start:.0f} s")
        prepared.concordance()
    groups = {(group.start, group.end) for group in vaux.Lemmatizer(options.lang).lemmatize(text)}
    covering = defaultdict(list)
    for span in found:
        for position in range(*span):
            covering[position].append(span)
    kinds = Counter(
        "the same span"
        if (start, end) in found
        else "inside a longer match"
        if any(last >= end for _, last in covering[start])
        else "in part"
        if any(map(covering.get, range(start, end)))
        else "not at all"
        for start, end in groups
    )
    print(f"{len(groups):,} groups; Unitex has {len(found - groups):,} other spans")
    for kind, count in kinds.most_common():
        print(f"{count:8,} {count / len(groups):6.1%}  {kind}")


@showing_warnings()
def measure_speed(options: argparse.Namespace, work: Path) -> None:
    """From the text's file to the matches. Compiling graphs and dictionaries is not counted."""
    (work / "small.grammar").write_text(f"graph Small = {SMALL_GRAPH}\n", "utf-8")
    language = Language(with_shipped(read_additions("en", work / "small.grammar")))
    text, alphabet = options.text.read_text("utf-8-sig"), work / "Alphabet.txt"
    ours = [sys.executable, "-m", "vaux"]
    commands = {
        "VAUX": [*ours, "lemmatize", "--format", "jsonl"],
        "Small": [*ours, "grammar", "locate", "Small", "--grammar", work / "small.grammar"],
    }
    for name, command in commands.items():
        for file, content in export_files(language, name, "en")[0].items():
            (work / file).write_bytes(content)
        dictionary = real.compress(work / "en.dic", alphabet)
        compiled = real.compile_graph(work / f"{name}.grf", alphabet, work / "main.fst2")
        snt = real.Text(work, text, alphabet, [dictionary]).snt
        steps = [
            ["Normalize", snt.with_suffix(".txt")],
            ["Tokenize", snt, "-a", alphabet],
            ["Dico", "-t", snt, "-a", alphabet, dictionary],
            ["Locate", "-t", snt, compiled, "-a", alphabet, "--merge"],
        ]
        theirs = [_seconds([real.PROGRAM, *step]) for step in steps]
        seconds = min(_seconds([*command, options.text]) for _ in range(2))  # the first may compile
        print(
            f"{name}: vaux {seconds:.2f} s, {sum(theirs) / seconds:.2f} times as fast as Unitex,"
            f" and {theirs[-1] / seconds:.2f} times as fast as its Locate alone"
        )
    lemmatizer = vaux.Lemmatizer(grammars=work / "small.grammar")
    lemmatizer.locate("Small", "The end of a text.")
    start = time.perf_counter()
    lemmatizer.locate("Small", options.text.read_text("utf-8-sig"))
    ratio = sum(theirs) / (time.perf_counter() - start)
    print(f"Small, with vaux loaded already: {ratio:.2f} times as fast as Unitex")


def _seconds(command: list[object]) -> float:
    start = time.perf_counter()
    subprocess.run(list(map(str, command)), check=True, stdout=subprocess.DEVNULL)
    return time.perf_counter() - start


class Resources:
    """A language's alphabet, its corpus, and one dictionary for both programs."""

    def __init__(self, folder: Path, work: Path) -> None:
        self.work, self.alphabet = work, folder / "Alphabet.txt"
        if not self.alphabet.is_file():
            self.alphabet = work / "Alphabet.txt"
            self.alphabet.write_bytes(in_unitex_encoding(write_alphabet("")))
        corpora = sorted(folder.glob("Corpus/*.txt"), key=lambda path: -path.stat().st_size)
        text = re.sub("[{}\ufeff]", " ", real.read(corpora[0])[:VOCABULARY]) if corpora else "a"
        self.corpus = text[:CORPUS]
        files = sorted(folder.glob("Dela/*.dic"))
        packed = [p for p in sorted(folder.glob("Dela/*.bin")) if p.with_suffix(".inf").is_file()]
        if packed:
            prepared = real.Text(work / "corpus", text, self.alphabet, packed, tolerant=True)
            files += prepared.folder / "dlf", prepared.folder / "dlc"
        self.entries = []
        for file in files:
            try:
                self.entries += list(read_delaf(read_source(file)))
            except vaux.VauxError:  # a dictionary of lemmas
                continue
        self.codes = {code for entry in self.entries for code in entry.codes}
        self._fitting: dict[object, list[str]] = {}
        declared = as_lexicon(self.entries, load_lexicon(()))[0].partition("[forms]")[0]
        self.declarations = (Source("declared.lexicon", declared.encode()),)
        self.lexicon = load_lexicon(self.declarations)

    def example(self, item: grf.Item, box: grf.Box, chance: random.Random) -> str:
        if item.kind != "mask":
            return "" if item.text in ("{^}", "{$}", "{", "}") else item.text
        try:
            mask = parse_mask(item.text, box.place, self.codes)
        except vaux.VauxError:
            return ""
        if mask not in self._fitting:
            fitting = (entry.form for entry in self.entries if mask.fits(entry) != mask.negated)
            self._fitting[mask] = list(itertools.islice(fitting, 50)) or ["ab"]
        return EXAMPLES.get(mask.meta) or chance.choice(self._fitting[mask])

    def path(self, graphs: grf.Graphs, file: Path, chance: random.Random, left: list[int]) -> str:
        """The words of a random path. `left` holds how many more boxes it may pass."""
        words, box = "", graphs[file][grf.START]
        while box.targets and left[0] > 0:
            left[0] -= 1
            words += {"$<": "\0", "$>": "\1"}.get(box.mark, "")
            for item in chance.choice(box.lines):
                if item.kind == "call":
                    words += self.path(graphs, graphs.called(file, item.text), chance, left)
                else:
                    words += {"glue": "\2", "space": "\3"}.get(item.kind) or " " + self.example(
                        item, box, chance
                    )
            box = graphs[file][chance.choice(box.targets)]
        return words

    def text(self, batch: list[grf.Graphs]) -> str:
        lines, chance = [self.corpus], random.Random(0)
        for graphs in batch:
            for _ in range(PATHS):
                words = self.path(graphs, graphs.main, chance, [80])
                words = re.sub("\0[^\1]*", lambda letters: " " + letters[0].replace(" ", ""), words)
                lines.append(re.sub("[\0\1]|\2 ?", "", words).replace("\3", " "))
        return "\n".join(lines)


def compared(file: Path, ours: list[vaux.Match], text: real.Text, options: list[object]) -> str:
    try:
        compiled = text.folder / "graph.fst2"
        real.run(
            "Grf2Fst2", file.absolute(), "-y", "-a", text.alphabet, "-o", compiled, tolerant=True
        )
        merged, replaced = (text.locate(compiled, mode, *options) for mode in ("-M", "-R"))
    except (real.UnitexError, OSError):
        return "Unitex refuses it or gives up"
    # For a path that takes no token, Unitex reports the next token without copying it.
    empty = set(merged) & set(replaced)
    merged = [match for match in merged if match not in empty]
    if {match[:2] for match in merged} != {(match.start, match.end) for match in ours}:
        return "other spans"
    if not {(m.start, m.end, m.merged) for m in ours} <= set(merged):
        return "other merged outputs"
    if not {(m.start, m.end, m.replaced) for m in ours} <= set(replaced):
        return "other replaced outputs"
    if not ours:
        return "no match in either"
    if empty:
        return "the same, but for Unitex's empty matches"
    return "the same" if len(merged) == len(ours) else "the same, of Unitex's several outputs one"


def link_other_cases(graphs: grf.Graphs) -> None:
    """So that Unitex finds each subgraph, as it does on Windows."""
    for file, boxes in graphs.items():
        lines = (line for box in boxes.values() for line in box.lines)
        for name in {line[0].text for line in lines if line and line[0].kind == "call"}:
            called = graphs.called(file, name)
            link = called.with_stem(re.split(r"[:\\]", name.removesuffix(".grf"))[-1])
            if not link.exists():
                link.symlink_to(called)


def compare_batch(files: list[Path], resources: Resources) -> dict[Path, str]:
    results, batch, work = {}, [], resources.work
    for file in files:
        try:
            batch.append(grf.Graphs(file, alphabet_for(file)))
            link_other_cases(batch[-1])
        except vaux.VauxError as error:
            results[file] = f"refused: {reason(error)}"
    text = resources.text(batch)
    folded = alphabet_for(files[0]).folded
    searched = folded(" ".join(text.split()))
    entries = [entry for entry in resources.entries if folded(entry.form) in searched]
    lines = "".join(f"{line}\n" for line in dict.fromkeys(entry.place.source for entry in entries))
    (work / "words.dic").write_bytes(in_unitex_encoding(lines or "zzq,.X\n"))
    real.run("Compress", work / "words.dic", tolerant=True)
    prepared = real.Text(work, text, resources.alphabet, [work / "words.bin"], tolerant=True)
    for file in (graphs.main for graphs in batch):
        try:
            ours = UnitexLocator(file, resources.lexicon, entries)(text)
        except vaux.VauxError as error:
            results[file] = f"refused: {reason(error)}"
        else:
            results[file] = compared(file, ours, prepared, ["-m", work / "words.bin"])
    return results


def reason(error: vaux.VauxError) -> str:
    message = getattr(error, "message", str(error))
    return re.sub(r"(?<=subgraph) .*|(?<=unknown )(\w+).*|(?<=filter) .*|[:;(].*", r"\1", message)


def converts(file: Path, resources: Resources) -> str:
    try:
        grammar = Source("imported.grammar", import_graph(file, resources.lexicon)[0].encode())
        Compilation(Sources("", (grammar,), resources.declarations, None), resources.lexicon)
    except vaux.VauxError as error:
        return reason(error)
    return "compiles"


def measure_import(options: argparse.Namespace, work: Path) -> None:
    tables: dict[str, dict[Path, str]] = {step: {} for step in options.steps}
    copy = shutil.copytree(options.folder, work / "languages", ignore=shutil.ignore_patterns(".*"))
    for folder in sorted(copy.iterdir()):
        files = [
            path for path in sorted(folder.rglob("*.grf")) if re.search(options.only, str(path))
        ]
        files = files[:: -(-len(files) // options.most) or 1]
        if not files:
            continue
        resources = Resources(folder, work)
        if "import" in tables:
            tables["import"] |= {file: converts(file, resources) for file in files}
        for start in range(0, len(files) * ("locate" in tables), BATCH):
            tables["locate"] |= compare_batch(files[start : start + BATCH], resources)
        print(f"{folder.name}: {len(files):,} graphs", file=sys.stderr)
    for step, results in tables.items():
        print(f"{step}: {len(results):,} graphs")
        for result, count in Counter(results.values()).most_common():
            files = [str(f.relative_to(copy)) for f in results if results[f] == result]
            print(
                f"{count:8,} {count / len(results):6.1%}  {result}",
                *files[: options.show],
                sep="\n    ",
            )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    commands = parser.add_subparsers(required=True)
    export, import_ = commands.add_parser("export"), commands.add_parser("import")
    export.add_argument("text", type=Path)
    export.add_argument("--lang", default="en")
    export.set_defaults(measure=measure_export)
    speed = commands.add_parser("speed")
    speed.add_argument("text", type=Path, help="in English")
    speed.set_defaults(measure=measure_speed)
    import_.add_argument("folder", type=Path, help="with a folder for each language")
    import_.add_argument("--only", default="", metavar="REGEX", help="that a graph's path has")
    import_.add_argument(
        "--steps", nargs="+", choices=(steps := ["locate", "import"]), default=steps
    )
    import_.add_argument("--most", type=int, default=10**6, metavar="N", help="of each language")
    import_.add_argument("--show", type=int, default=0, metavar="N", help="graphs of each result")
    import_.set_defaults(measure=measure_import)
    options = parser.parse_args()
    if not real.PROGRAM:
        parser.error("UnitexToolLogger is not on the PATH")
    with tempfile.TemporaryDirectory() as work:
        try:
            options.measure(options, Path(work))
        except real.UnitexError as error:
            sys.exit(f"Unitex failed in {abridged(str(error))}")


if __name__ == "__main__":
    main()
