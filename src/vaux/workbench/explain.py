"""Why a text got its groups: the readings, the winning paths and the matches that lost."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path

from vaux.engine.builder import build_groups
from vaux.engine.lattice import Lattice
from vaux.engine.matcher import Match
from vaux.engine.probe import Probe
from vaux.engine.program import CALL, TOKEN
from vaux.engine.symbols import TAKEN
from vaux.errors import Place
from vaux.grammar.parser import lexeme_at
from vaux.groups import chain, summary
from vaux.tagging.network import UNIT
from vaux.tagging.vocabulary import Scanned
from vaux.workbench.bench import LEVEL_NAMES, Bench, positions, written


def explain(bench: Bench, text: str) -> Iterator[str]:
    scanned = bench.runner.vocabulary.scan(text)
    lattice = bench.runner.lattice(text, scanned)
    yield "Readings, with their costs (the natural logarithm of the odds against them)"
    yield from _readings(bench, lattice, scanned)
    free = list(lattice.symbols)
    matcher = bench.runner.matcher
    everything: list[Match] = []
    for entry in matcher.program.entries:
        seen = list(lattice.symbols)  # as they were when each match was tried
        matches = matcher.scan(entry, lattice.symbols)
        everything = sorted(everything + matches, key=lambda match: match[0])
        for start, plan in matches:
            yield ""
            yield _heading(lattice, everything, (start, plan))
            yield from _path(bench, entry, lattice, (start, plan))
            yield from _rivals(bench, entry, lattice, seen, free, (start, plan))
            for offset in plan.taken:
                seen[start + offset] |= TAKEN
    if not everything:
        yield "\nNo graph matches."


def _readings(bench: Bench, lattice: Lattice, scanned: Scanned) -> Iterator[str]:
    costs: dict[int, list[float]] = {}
    for rows, block in bench.runner.ranker.costs(scanned.numbers) if bench.runner.ranker else ():
        costs |= dict(zip(rows.tolist(), (block.T / UNIT).tolist(), strict=True))
    for position in positions(lattice):
        word = lattice.word(position)
        own = costs.get(position, [0.0] * len(word.readings))
        levels = lattice.alphabet.levels(lattice.symbols[position])
        shown = [
            f"{reading} {cost:.1f}" + (f" ({LEVEL_NAMES[level]})" if 0 < level < 3 else "")
            for cost, level, reading in sorted(zip(own, levels, word.readings, strict=False))
        ]
        note = "" if word.listed or not word.form[0].isalpha() else "  [guessed]"
        yield f"  {written(lattice, position, position + 1):14} {', '.join(shown)}{note}"


def _heading(lattice: Lattice, matches: list[Match], match: Match) -> str:
    start, plan = match
    text = written(lattice, start, start + plan.length)
    if not plan.chain:
        return f"{text}: no group"
    first = lattice.starts[start + plan.own[0]]
    group = next(group for group in build_groups(lattice, matches) if group.start == first)
    return f"{text}: {chain(group)}, {summary(group)}"


def _path(bench: Bench, entry: int, lattice: Lattice, match: Match) -> Iterator[str]:
    start, plan = match
    tests = [value for kind, value, *_ in plan.steps if kind == TOKEN]
    caller = None
    for depth, graph, leaf, offset, roles in bench.trace(entry, lattice, match):
        # A list's words are shown under the mask that names the list.
        place = caller = leaf.place if graph or caller is None else caller
        line = "  " * depth + (lexeme_at(place) if graph else "·")
        if leaf.label.kind == TOKEN:
            reading = lattice.reading(start, (offset, 1 << tests[offset]))
            word = written(lattice, start + offset, start + offset + 1)
            line = f"{line:52} {word} = {reading}" + (f" /{roles}" if roles else "")
        yield f"  {_short(place):22} {line}"


def _rivals(
    bench: Bench, entry: int, lattice: Lattice, seen: list[int], free: list[int], match: Match
) -> Iterator[str]:
    """The best match of each graph that the main one calls, here and at the later words."""
    start, plan = match
    matcher, unit = bench.runner.matcher, bench.compilation.units[entry]
    end = start + plan.length
    winner = Probe(matcher, entry, seen, start).path(end)
    called = [
        c for leaf, c in zip(unit.leaves, unit.callees, strict=True) if leaf.label.kind == CALL
    ]
    for offset in plan.taken:
        for callee in [entry] if offset else [entry, *filter(None, called)]:
            probe = Probe(matcher, callee, free if offset else seen, start + offset)
            for other in probe.ends[::-1][callee == entry and not offset :][:1]:
                path = probe.path(other)
                if not offset and other == end and path.plan.graphs[:1] == plan.graphs[1:2]:
                    continue
                if offset:
                    why = "it starts later, on a word that this match took"
                elif other < end:
                    why = "it is shorter"
                elif path.cost > winner.cost:
                    why = f"it costs {path.cost}, not {winner.cost}"
                else:
                    why = (
                        "it is written later"
                        if other == end
                        else "its caller does not reach it here"
                    )
                names = [name for name in path.plan.graphs if name != unit.callee.name]
                through = f" by {names[0]}" if names else ""
                yield f"  lost: {written(lattice, probe.start, other)!r}{through}, because {why}"


def _short(place: Place) -> str:
    return f"{Path(place.file).name}:{place.line}"
