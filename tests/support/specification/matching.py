"""Which match wins. This tries every path and caches nothing, so it suits short sentences only."""

import itertools
import math
from typing import NamedTuple

from specification.steps import ANY, BEST, GAP, LIKELY, PLAUSIBLE, Step, only, roles_within
from vaux.grammar.syntax import Choice, Repeat, Sequence, descendants

COSTS = {BEST: 0, LIKELY: 1, PLAUSIBLE: 2, ANY: 4}


class Token(NamedTuple):
    form: str
    levels: dict  # of its readings, in the dictionary's order


BOUNDARY = Token("", {})
END = Step("end", None, order=math.inf)  # of a graph: it counts as written last


class Sentence:
    def __init__(self, graphs, tokens):
        self.graphs, self.tokens = graphs, [BOUNDARY, *tokens, BOUNDARY]
        self.taken = set()  # the positions of the words that matches have used up

    def matches(self, name):
        """The winning paths, from left to right. The words of a gap stay free for later ones."""
        start, call = 1, Step("call", (name, ()))
        while start < len(self.tokens) - 1:
            paths = [path for path, end in self.paths(call, start, (), [call]) if end > start]
            if not paths:
                start += 1
                continue
            yield (winner := self.winner(paths))
            words = only("word", winner)
            self.taken |= {word.at for word in words if word.roles != GAP}
            gaps = [word.at for word in words if word.roles == GAP]
            start = max(gaps[0], start + 1) if gaps else start + len(words)

    def winner(self, paths):
        """The longest, then the most priority, then the cheapest, then the one written first."""
        return min(paths, key=lambda p: (-len(only("word", p)), -priority(p), cost(p), order(p)))

    def paths(self, node, at, roles, written):
        """Every path through a part of a graph, and where it ends. `written` is the whole graph."""

        def one_then(first, rest, must_take_a_word=False):
            for head, middle in self.paths(first, at, roles, written):
                if middle > at or not must_take_a_word:
                    for tail, end in self.paths(rest, middle, roles, written):
                        yield head + tail, end

        match node:
            case Choice(_, options):
                for option in options:
                    yield from self.paths(option, at, roles, written)
            case Sequence(_, items=()) | Repeat(_, most=0):
                yield [], at
            case Sequence(place, items):
                yield from one_then(items[0], Sequence(place, items[1:]))
            case Repeat(place, item, least, most):
                rest = Repeat(place, item, max(least - 1, 0), most and most - 1)
                yield from one_then(item, rest, must_take_a_word=least == 0 and most is None)
                if least == 0:
                    yield [], at
            case Step(kind, what):
                first_written = written.index(node)  # the graph may have the same step twice
                yield from self.take(
                    Step(kind, what, roles_within(roles, node.roles), at, first_written)
                )

    def take(self, step):
        if step.kind == "call":
            graph = self.graphs.spelled(*step.what)
            for path, end in self.paths(graph, step.at, step.roles, descendants(graph)):
                yield [step, *path, END], end
        elif step.kind == "word":
            is_available = step.at not in self.taken or step.roles == GAP
            if is_available and self.passes(step.what, step.at):
                yield [step._replace(levels=self.readings(step.what, step.at))], step.at + 1
        elif step.kind != "context" or self.holds(step.what, step.at):
            yield [step], step.at

    def holds(self, context, at):
        """A context sees any word, taken or not, and a boundary, but nothing beyond one."""
        if not 0 < at < len(self.tokens):
            return False
        item, written = context.item, descendants(context.item)
        if context.backward:
            paths = (self.paths(item, start, GAP, written) for start in range(at + 1))
            return any(end == at for _, end in itertools.chain(*paths)) != context.negated
        return any(self.paths(item, at, GAP, written)) != context.negated

    def passes(self, mask, at):
        """By some reading. Each [also …] is a proviso, which another reading may meet."""
        if at == len(self.tokens):
            return False
        if self.tokens[at] is BOUNDARY:
            fits = mask.property == "BOUNDARY" and not mask.negated
        else:
            fits = bool(self.readings(mask, at))
        return fits and all(
            any(self.passes(other, at) for other in proviso.tests) != proviso.negated
            for proviso in mask.provisos
        )

    def readings(self, mask, at):
        """Those that fit a mask and are ranked high enough for it, with their levels."""
        form, levels = self.tokens[at]
        has = {"": True, "WORD": form.isalpha(), "GROUP": at in self.taken, "BOUNDARY": False}

        def fits(lemma, tag):
            return mask.negated != (
                has[mask.property]
                and (mask.forms is None or form in mask.forms)
                and (mask.lemmas is None or lemma in mask.lemmas)
                and lemma not in mask.excluded
                and mask.tag.matches(tag)
            )

        return {r: level for r, level in levels.items() if level <= mask.rank and fits(*r)}


def priority(path):
    return sum(output.what.priority for output in only("output", path))


def cost(path):
    of_words = sum(COSTS[min(word.levels.values())] for word in only("word", path))
    return of_words + sum(output.what.cost for output in only("output", path))


def order(path):
    return [step.order for step in path]
