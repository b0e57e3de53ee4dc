"""A Unitex graph run as Unitex's Locate runs it, for the longest matches."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from pathlib import Path

from vaux.groups import Capture, Match
from vaux.lexicon.lexicon import Lexicon
from vaux.unitex.alphabet import alphabet_for
from vaux.unitex.delaf import Entry
from vaux.unitex.grf import Graphs
from vaux.unitex.running import search
from vaux.unitex.running.classes import ENDS, Classes
from vaux.unitex.running.dictionary import Delaf, OwnDictionary
from vaux.unitex.running.network import Do, Network
from vaux.unitex.running.text import Scanner, Text


class UnitexLocator:
    def __init__(self, path: Path, lexicon: Lexicon, dictionary: Iterable[Entry] | None) -> None:
        """Masks consult the DELAF entries if there are any, and else the language's dictionary."""
        self._alphabet = alphabet = alphabet_for(path)
        words = OwnDictionary(lexicon) if dictionary is None else Delaf(dictionary, alphabet)
        classes = Classes(alphabet, words)
        self._network = network = Network(Graphs(path, alphabet), classes)
        self._scanner = Scanner(classes)
        self.captures = tuple(network.captures)
        self.losses = [f"{at}: {loss}" for loss, at in (network.losses | classes.losses).items()]
        if network.start.firsts & ENDS:
            self.losses.append(f"{network.start.place}: matches that take no token are left out")

    def __call__(self, text: str) -> list[Match]:
        """As Unitex's longest matches, these may overlap, but none lies inside another."""
        scanned = Text(text, self._scanner)
        matches, reached = [], 0
        for start, path in sorted(
            self._found(scanned), key=lambda found: (found[0], -found[1].position)
        ):
            if path.position > reached:
                reached = path.position
                matches.append(self._match(scanned, start, path))
        return matches

    def _found(self, text: Text) -> Iterator[tuple[int, search.Path]]:
        """From one token only the heaviest paths count, however short they are."""
        searching = search.Search(self._network, text, self._alphabet)
        firsts = self._network.start.firsts
        for origin in text.ends:
            if text.plain[origin] != " " and firsts & text[origin].classes:
                paths = [path for path in searching.paths(origin) if path.position > origin]
                weight = max((path.weight for path in paths), default=0)
                yield from (
                    (max(origin, path.cut), path) for path in paths if path.weight == weight
                )

    def _match(self, text: Text, start: int, path: search.Path) -> Match:
        captures: dict[str, list[Capture]] = {name: [] for name in self.captures}
        outputs: list[search.Event] = []
        for event in search.events(path.trail):
            if event.kind is Do.CUT:
                outputs.clear()
            elif event.kind is Do.VARIABLE:
                captures[event.text].append(_capture(text, event.start, event.position))
            else:
                outputs.append(event)
        merged: list[str] = []
        done = start
        for event in outputs:
            merged += text.plain[done : event.position], event.text
            done = event.position
        merged.append(text.plain[done : path.position])
        whole = _capture(text, start, path.position)
        written = "".join(merged), "".join(event.text for event in outputs)
        return Match(whole.text, whole.start, whole.end, *written, captures, whole.lemmas)


def _capture(text: Text, start: int, end: int) -> Capture:
    first, last = text.offset(start), text.offset(end)
    return Capture(text.original[first:last], first, last, text.lemmas(start, end))
