"""A toy language with a tagger, and random grammars for it that always compile."""

import functools
import re
from typing import NamedTuple

import numpy as np

from vaux.sources import Source
from vaux.tagging.archive import dump_network
from vaux.tagging.dense import Dense
from vaux.tagging.network import UNIT, Layer, Network

FORMS = {
    "a": "a.V:P a.N",
    "b": "b.V:K a.V:F c.N",
    "c": "c.N c.ADV d.V:F",
    "d": "d.V+aux:PX d.V:K b.V:P d.ADV",
    "e": "e.ADV b.N a.V+aux:F",
    ",": ",.N",
}
LEXICON = """\
[categories]
V
N
ADV
[traits]
aux
[codes]
P finite present person=3
F finite future person=1
K participle passive
X negated
[list Some]
a : to
b
d : to
[forms]
""" + "".join(f"{form} {readings}\n" for form, readings in FORMS.items())
MAIN_GRAPHS = "[settings]\nmain = Main Rest\n"

TAGS = ["V:P", "V:K", "V:F", "V+aux:PX", "V+aux:F", "N", "ADV"]


def random_unlikelihoods(lots):
    """For each tag, minus the natural logarithm of its likelihood."""
    return tuple(lots.choices([0, 1, 2, 3, 4, 5, 7], k=len(TAGS)))


@functools.cache
def tagger(unlikelihoods):
    """One that is blind to the text, so that the levels that it gives are known beforehand."""
    layer = Layer((0,), Dense(np.zeros((4, 8), np.float32), np.zeros(8, np.float32)))
    weights = np.zeros((len(TAGS), 9), np.float32)
    weights[:, -1] = -UNIT * np.array(unlikelihoods)
    network = Network([""], np.zeros((1, 4), "i1"), [layer], [f"{t}." for t in TAGS], weights, {})
    return Source("toy.tagger", dump_network(network))


def random_sentence(lots, longest):
    return lots.choices(list(FORMS), [3, 3, 3, 3, 2, 1], k=lots.randint(2, longest))


WORDS = ["a", "b", "c", "d", '","', "@Some"]
LEMMAS = ["<a>", "<b>", "<d>", "<a|c>", "<@Some[to]>"]
MASKS = [
    *["<V>", "<V any>", "<TOKEN>"] * 3,
    *["<N>", "<N any>", "<ADV any>", "<N|ADV likely>", "<V best>", "<V likely>", "<V:K any>"],
    *["<V:P:F>", "<V+aux any>", "<V-aux>", "<!N>", "<!V any>", "<!a likely>", "<WORD>"],
    *["<V-@Some[to] any>", "<@Some.V any>", '<"a|d".V>', "<!GROUP>"],
]
ROLES = [
    *["verb", "verb/inflection", "gap"] * 4,
    *["auxiliary/inflection", "auxiliary", "modal", "negation", "reflexive", "particle"],
    *["complement", "entry", "entry", "modifier", "insert", "insert", "context"],
    *["verb.1", "verb.2/inflection.2", "verb.3", "verb/reflexive.2", "auxiliary.2", "reflexive.9"],
]
OUTPUTS = [
    *["past", "future", "next", "next perfect", "passive", "active progressive", "person=2"],
    *["negated=no role=adjectival", "modal=none gerund", "negated question", "role=idiom"],
    *["cost=1", "cost=1 past", "cost=2", "cost=3", "priority=1", "priority=2 cost=4"],
]


class Where(NamedTuple):
    """What may be written at some place in a graph."""

    calls: tuple[str, ...]
    contexts: int  # how many more may be nested
    masks: tuple[str, ...] = ()  # beside the usual ones
    loops: int = 2  # how many more may be nested
    may_capture: bool = True


class Writer:
    """A round of `*` or `+` always takes a word, unless `empty_rounds` is set."""

    def __init__(self, lots, outputs=OUTPUTS, empty_rounds=False):
        self.lots, self.outputs, self.empty_rounds = lots, outputs, empty_rounds
        self.pick = lots.choice
        self.words = []  # that are written so far: a step that recurs matters in ties

    def grammar(self):
        """Contexts nest three deep at most, and Loop calls itself last, after a word."""
        one = " | ".join(self.with_role(self.pick(WORDS + LEMMAS + MASKS), 0.3) for _ in range(3))
        template = self.options(2, Where((), 1, ("<V:$form any>", "<V:$form>")))
        inner = Where(("One", "Form(K)", "Form(P)"), 0, loops=1)
        sub = self.options(2, inner)
        again = f"{self.reading(1, inner)} {self.with_role('Loop', 0.3)}"
        loop = " | ".join(self.lots.sample([again, self.part(1, inner)], 2))
        outer = Where(
            (*inner.calls, "Form($x)", "Sub", "Sub", "Loop"), 2, ("<V:$x any>", "<GROUP>")
        )
        return (
            "values x = P F K\n"
            f"graph Main = {self.options(3, outer)}\n"
            f"graph Rest = {self.options(2, outer)} | <V>/verb/inflection\n"
            f"graph Sub = {sub}\ngraph Loop = {loop}\n"
            f"graph Form(form) = {template}\ngraph One = {one}\n"
        )

    def options(self, depth, where):
        return " | ".join(self.part(depth, where) for _ in range(self.pick([1, 2, 2, 3])))

    def part(self, depth, where):
        """Any expression, in brackets unless it can do without."""
        kinds = ["word"] * 3 + ["output", "words"] + ["call"] * 2 * bool(where.calls)
        if not depth and where.contexts and self.lots.random() < 0.1:
            return self.context(0, where)
        if depth:
            kinds = ["sequence"] * 8 + ["choice"] * 3 + ["role"] * 2 + ["optional", *kinds[2:]]
            kinds += ["loop"] * 2 * bool(where.loops) + ["context"] * 5 * bool(where.contexts)
            kinds += ["capture"] * where.may_capture
        match self.pick(kinds):
            case "word":
                return self.with_role(self.word(where), 0.75)
            case "words":
                return self.similar_words()
            case "output":
                return self.output()
            case "call":
                return self.with_role(self.pick(where.calls), 0.5)
            case "sequence":
                depths = [depth - 1, *self.lots.choices(range(depth), k=self.pick([1, 2]))]
                return f"({' '.join(self.part(inner, where) for inner in depths)})"
            case "choice":
                return f"({self.part(depth - 1, where)} | {self.part(depth - 1, where)})"
            case "role":
                return self.with_role(self.part(depth - 1, where), 1)
            case "capture":
                return f"{self.part(depth - 1, where)}/:{self.pick(['this', 'that'])}"
            case "optional":
                return self.part(depth - 1, where) + self.pick(["?", "?", "{0,2}", "{1,2}"])
            case "loop":
                body = self.part if self.empty_rounds else self.reading
                inner = where._replace(loops=where.loops - 1)
                return body(depth - 1, inner) + self.pick(["*", "*", "+", "+", "?*", "{2,}"])
            case "context":
                return self.context(depth - 1, where)

    def reading(self, depth, where):
        """An expression that takes at least one word."""
        word = self.with_role(self.word(where), 0.75)
        if not depth:
            return word
        parts = self.lots.sample([word, self.part(depth - 1, where)], 2)
        return self.pick(["({} {})".format(*parts), f"({word} | {self.reading(depth - 1, where)})"])

    def word(self, where):
        if self.words and self.lots.random() < 0.25:
            return self.pick(self.words)
        word = self.pick([*WORDS, *LEMMAS, *MASKS, *where.masks * 4])
        if self.lots.random() < 0.15:
            word = self.pick([word, word, "One", f"({word} | {self.pick(LEMMAS)})"])
            word += f" [{self.pick(['', 'not '])}also {self.pick([*MASKS, *LEMMAS, 'One'])}]"
        if not any(mask in word for mask in where.masks):
            self.words.append(word)
        return word

    def similar_words(self):
        """Two that the compiler makes one step, with another between them."""
        role = self.pick(ROLES)
        first, last = self.lots.sample(self.pick([WORDS, LEMMAS]), 2)
        return f"({first}/{role} | {self.with_role(self.pick(MASKS), 1)} | {last}/{role})"

    def output(self):
        """Most write a number too, which shows that the path came this way."""
        number = f' "{self.lots.randrange(10)}"' if self.lots.random() < 0.7 else ""
        return f"{{{self.pick(self.outputs)}{number}}}"

    def context(self, depth, where):
        side = self.pick(["after", "before"])
        inner = where._replace(
            # Read backwards, a tail call would be left recursion.
            calls=tuple(call for call in where.calls if (side, call) != ("after", "Loop")),
            contexts=where.contexts - 1,
            masks=(*where.masks, *["<BOUNDARY>", "<GROUP>"] * 2),
            may_capture=False,
        )
        return f"[{self.pick(['', 'not '])}{side} {self.part(depth, inner)}]"

    def with_role(self, part, chance):
        if self.lots.random() >= chance:
            return part
        if re.search(r"/[:\w.]+$", part):  # or else the two would be one list of roles
            part = f"({part} <E>)"
        return f"{part}/{self.pick(ROLES)}"
