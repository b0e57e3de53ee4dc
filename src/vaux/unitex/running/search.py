"""All the paths from a place in a text.

Paths that meet at a node with the same position and memory go on as one, and a subgraph or context
is run once for each position and memory. So ambiguity costs little, unless variables record it.
"""

from __future__ import annotations

from collections.abc import Generator, Iterator
from typing import Any, NamedTuple

from vaux.errors import SourceError
from vaux.unitex.alphabet import Alphabet
from vaux.unitex.outputs import QUOTE
from vaux.unitex.running.network import Do, Network, Node
from vaux.unitex.running.text import Text
from vaux.unitex.running.variables import (
    SPAN,
    WRITTEN,
    Memory,
    Writer,
    held,
    stored,
    with_entry,
)

MOST_STEPS = 1_000_000  # from one token
NO_WEIGHT = NO_CUT = -1


class Event(NamedTuple):
    """An output, the end of a capture that began at `start`, or `$*`."""

    position: int
    kind: Do
    text: str = ""
    start: int = 0


# What has happened on a path: nothing, an event, or a pair of trails in their order.
Trail = Any


class Path(NamedTuple):
    position: int
    memory: Memory = ()
    weight: int = NO_WEIGHT
    cut: int = NO_CUT  # where $* has made the match start
    trail: Trail = None


Request = tuple[Node, int, Memory]
Run = Generator[Request, list[Path], list[Path]]


class Search:
    def __init__(self, network: Network, text: Text, alphabet: Alphabet) -> None:
        self._network, self._text, self._alphabet = network, text, alphabet
        self._writer = Writer(text.plain, network.written)
        self._known: dict[Request, list[Path]] = {}
        self._seen: set[object] = set()
        self._furthest = self._steps = 0

    def paths(self, start: int) -> list[Path]:
        """Those that reach the end, but not by the way of an earlier and so longer match."""
        if start > self._furthest or len(self._known) + len(self._seen) > MOST_STEPS:
            self._known.clear()
            self._seen.clear()
        self._steps = 0
        request: Request = self._network.start, start, ()
        # Generators stand in for recursion, which a long match would take too deep.
        runs = {request: self._run(request, set() if self._network.has_weights else self._seen)}
        answer: Any = None
        while runs:
            request = next(reversed(runs))
            try:
                inner = runs[request].send(answer)
            except StopIteration as stop:
                del runs[request]
                answer = stop.value
                if runs:
                    self._known[request] = answer
                continue
            if inner in runs:
                message = "left recursion: this graph calls itself before any word is read"
                raise SourceError(message, inner[0].place)
            runs[inner], answer = self._run(inner, set()), None
        return list(answer)

    def _run(self, request: Request, seen: set[object]) -> Run:
        text, found = self._text, []
        waiting = [(request[0], Path(*request[1:]))]
        while waiting:
            node, path = waiting.pop()
            if (key := (node, *path[:4])) in seen:
                continue
            seen.add(key)
            self._steps += 1
            if self._steps > MOST_STEPS:
                words = text.plain[request[1] : request[1] + 30]
                message = f"this graph takes more than {MOST_STEPS:,} steps at {words!r}"
                raise SourceError(message, node.place)
            if node.action is Do.RETURN:
                found.append(path)
                continue
            if node.action in _INNER:
                inner = node.value, path.position, path.memory
                if inner not in self._known:
                    can_start = node.value.firsts & text[path.position].classes
                    results = (yield inner) if can_start else []
                else:
                    results = self._known[inner]
                paths = _after_inner(node, path, results)
            else:
                paths = self._advanced(node, path)
            for branch in reversed(paths):
                spot = text[branch.position]
                onward = node.onward.get(spot.number)
                if onward is None:
                    onward = [n for n in reversed(node.next) if n.firsts & spot.classes]
                    node.onward[spot.number] = onward
                waiting += [(after, branch) for after in onward]
                self._furthest = max(self._furthest, branch.position)
        return found

    def _advanced(self, node: Node, path: Path) -> list[Path]:
        text, action, position = self._text, node.action, path.position
        if action is Do.TOKEN:
            start = text.past_space(position)
            ends = [
                start + length for length, classes in text[position].ways if classes & node.value
            ]
        elif action is Do.VARIABLE:
            return self._marked(node, path)
        elif action is Do.ENTRY:
            return list(self._entries(node, path))
        elif action is Do.CUT:
            start = text.past_space(position)
            return [
                path._replace(position=start, cut=start, trail=(path.trail, Event(start, action)))
            ]
        else:
            start, end = position, self._end(node, position)
            ends = [] if end is None else [end]
        written = self._written(node, path, start) if node.output and ends else path
        return [Path(end, *written[1:]) for end in ends] if written else []

    def _end(self, node: Node, position: int) -> int | None:
        """Where a node leads that has at most one way to go."""
        plain, after = self._text.plain, self._text.past_space(position)
        end, holds = position, True
        match node.action:
            case Do.GLUE:
                holds = after == position
            case Do.SPACE:
                end, holds = after, after > position
            case Do.TEXT_START:
                holds = position <= self._text.past_space(0)
            case Do.TEXT_END:
                holds = after == len(plain)
            case Do.ENTER:
                end, holds = after, after < len(plain)
            case Do.LEAVE:
                holds = position in self._text.ends or position == len(plain)
            case Do.SPELLING:
                (kind, word, _), _ = node.value
                written = plain[position : (end := position + len(word))]
                holds = written == word or (kind == "word" and self._alphabet.fits(word, written))
            case Do.LETTER:
                end = position + 1
                holds = end <= len(plain) and self._is_letter(node, plain[position])
        return end if holds else None

    def _is_letter(self, node: Node, character: str) -> bool:
        mask, alphabet = node.value.mask, self._alphabet
        if mask.meta == "TOKEN":
            return bool(node.value.admits(character))
        cases = {"UPPER": alphabet.is_upper, "LOWER": alphabet.is_lower}
        return bool(cases.get(mask.meta, alphabet.is_letter)(character) != mask.negated)

    def _entries(self, node: Node, path: Path) -> Iterator[Path]:
        """An output that is only a name keeps the entry under it."""
        test, plain, output = node.value, self._text.plain, node.output
        name = output[0].text if len(output) == 1 and output[0][::2] == (QUOTE, "") else ""
        written = path if name or not output else self._written(node, path, path.position)
        for end, entry in self._text.prefixes(path.position):
            if written and test.mask.fits(entry) and test.admits(plain[path.position : end]):
                memory = with_entry(written.memory, name, entry) if name else written.memory
                yield written._replace(position=end, memory=memory)

    def _marked(self, node: Node, path: Path) -> list[Path]:
        name, takes_outputs, opens = node.value
        memory, position, trail = path.memory, path.position, path.trail
        if takes_outputs:
            value = "" if opens else held(memory, WRITTEN, name, ("",))[0]
            return [path._replace(memory=stored(memory, WRITTEN, name, (value, opens)))]
        start, end = held(memory, SPAN, name, (None, None))
        if opens:
            start = self._text.past_space(position)
        else:
            end = position
            if start is not None and start < end:
                trail = trail, Event(end, Do.VARIABLE, name, start)
        return [path._replace(memory=stored(memory, SPAN, name, (start, end)), trail=trail)]

    def _written(self, node: Node, path: Path, position: int) -> Path | None:
        result = self._writer.write(node.output, path.memory, path.weight)
        if result is None:
            return None
        output, memory, weight = result
        self._steps += (
            sum(len(variable[0]) for (kind, _), variable in memory if kind == WRITTEN) // 1000
        )
        trail = (path.trail, Event(position, Do.NOTHING, output)) if output else path.trail
        return Path(path.position, memory, weight, path.cut, trail)


_INNER = (Do.CALL, Do.CONTEXT, Do.NEGATIVE_CONTEXT)


def _after_inner(node: Node, path: Path, results: list[Path]) -> list[Path]:
    if node.action is Do.NEGATIVE_CONTEXT:
        return [] if results else [path]
    if node.action is Do.CONTEXT:  # it writes nothing, but its variables stay set
        return [path._replace(memory=result.memory) for result in results[:1]]
    # Weights choose among a subgraph's paths, and do not reach its caller.
    most = max((result.weight for result in results), default=NO_WEIGHT)
    return [
        Path(position, memory, path.weight, max(cut, path.cut), (path.trail, trail))
        for position, memory, weight, cut, trail in results
        if weight == most
    ]


def events(trail: Trail) -> Iterator[Event]:
    waiting = [trail]
    while waiting:
        part = waiting.pop()
        if isinstance(part, Event):
            yield part
        elif part:
            waiting += reversed(part)
