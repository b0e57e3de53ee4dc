"""What a grammar means. The tests hold both engines to this.

It tries every path and caches nothing, so it serves for short sentences only. Its three parts say
which match wins, as docs/notation.md does, how the winner is read, and what a graph's steps are.

Left out: conjuncts, cascades, list entries of several words, the bounds that keep time linear,
and which outputs count in a round of `*` or `+` that takes no word.
"""

import itertools
import math
import re
from collections import defaultdict
from dataclasses import replace
from string import Template
from typing import Any, NamedTuple

from vaux.features import OF_VERB
from vaux.grammar import syntax
from vaux.grammar.conditions import Condition, Proviso
from vaux.grammar.masks import Lists, parse_mask
from vaux.grammar.outputs import parse_output
from vaux.grammar.parser import alternatives
from vaux.grammar.syntax import Choice, Repeat, Sequence, descendants

BEST, LIKELY, PLAUSIBLE, ANY = range(4)
COSTS = {BEST: 0, LIKELY: 1, PLAUSIBLE: 2, ANY: 4}
GAP, WEAK = ("gap",), [("entry",), ("modifier",)]
PLAIN_VERB = dict.fromkeys(OF_VERB, False) | {"role": "modality", "voice": "active"}


class Token(NamedTuple):
    form: str
    levels: dict  # of its readings, in the dictionary's order


class Step(NamedTuple):
    """A path is a list of these."""

    kind: str  # word, output, context, call, end, or the open or close of a capture
    what: Any
    roles: tuple = ()
    # The rest is known once it is on a path.
    at: int = 0  # the position of the word that it takes, or else of the next
    order: float = 0  # how early it is written in its graph
    levels: Any = None  # of the word's readings that fit


BOUNDARY = Token("", {})
END = Step("end", None, order=math.inf)  # of a graph: it counts as written last


# 1. Which match wins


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


def roles_within(outer, inner):
    """The innermost roles hold. But a gap keeps all its words, and a weak role gives way."""
    gives_way = inner in WEAK and outer not in [(), *WEAK]
    return outer if outer == GAP or not inner or gives_way else inner


def only(kind, path):
    return [step for step in path if step.kind == kind]


# 2. How the winner is read


def groups(sentence, lexicon):
    """Each main graph runs in turn. A match without a verb makes no group."""
    paths = [path for name in lexicon.settings["main"].split() for path in sentence.matches(name)]
    found = [group_of(path, sentence, lexicon) for path in paths if chain_of(path)]
    return sorted(found, key=lambda group: min(verb["words"][0].at for verb in group["verbs"]))


def chain_of(path):
    """For each verb in order, its words and what the outputs say of it."""
    words, said, current = defaultdict(list), defaultdict(dict), 1
    for step in path:
        for name, value in said_by(step):
            if name == "next":
                current += 1
            elif name in OF_VERB:
                said[current][name] = value
        if step.kind == "word" and step.roles not in [GAP, ("insert",), ("context",)]:
            number = next((int(role[-1]) for role in step.roles if "." in role), None)
            if "verb" in step.roles and number:  # as in /verb/reflexive.2, but not in /verb.2
                current = number
            elif "verb" in step.roles and having("verb", words[current]):
                current += 1
            words[number or current].append(step)
    chain = {number: [] for number in sorted(words) if having("verb", words[number])}
    for number in words if chain else ():  # a number that no verb has stands for the nearest
        chain[min(chain, key=lambda place: abs(place - number))] += words[number]
    return [(sorted(chain[number], key=lambda word: word.at), said[number]) for number in chain]


def group_of(path, sentence, lexicon):
    """Outputs overrule inflection. Of two inflections the first holds, of two persons the lower."""
    group, verbs, verbal = {}, [], lexicon.verb_categories
    for words, said in chain_of(path):
        head = having("verb", words)[0]
        verb = {"words": words, "at": head.at, "lemma": reading(head, verbal).lemma}
        for word in having("inflection", words):
            for name, value in lexicon.tagset.features(reading(word, verbal).tag).items():
                (verb if name in OF_VERB else group).setdefault(name, value)
                if name == "person":
                    group[name] = min(group[name], value)
        for word in having("modal", words):
            group.setdefault("modal", reading(word, verbal).lemma)
        for role, feature in (("negation", "negated"), ("reflexive", "reflexive")):
            if having(role, words):
                verb[feature] = True
        verbs.append(PLAIN_VERB | verb | said)
    verbs[-1]["role"] = "main"
    group |= {name: value for step in path for name, value in said_by(step)}
    group |= {name: verbs[0][name] for name in ("perfect", "progressive")}
    group |= {name: verbs[-1][name] for name in ("lemma", "voice", "reflexive")}
    return group | {
        "verbs": verbs,
        "negated": any(verb["negated"] for verb in verbs),
        "inserts": [
            word.at
            for word in having("insert", only("word", path))
            if sentence.tokens[word.at].form.isalnum()
        ],
        "graphs": tuple({call.what[0]: None for call in only("call", path) if call.roles != GAP}),
    }


def captures(path):
    """The name and the words of each part. A capture that takes no word gives none."""
    opened = []
    for step in path:
        if step.kind == "open":
            opened.append(step.at)
        elif step.kind == "close" and (start := opened.pop()) < step.at:
            yield step.what, [word for word in only("word", path) if start <= word.at < step.at]


def reading(word, categories=()):
    """The best of those that fit, and in one of these categories if there is such a one."""
    preferred = [reading for reading in word.levels if reading.tag.category in categories]
    return min(preferred or word.levels, key=word.levels.get)


def said_by(step):
    """An output in a gap says nothing, though its cost and its priority count."""
    return step.what.items if step.kind == "output" and step.roles != GAP else ()


def having(role, words):
    return [word for word in words if role in (name.partition(".")[0] for name in word.roles)]


# 3. The steps of a graph: variables get their values, and roles reach their words


class Graphs:
    def __init__(self, grammar, lexicon):
        self.grammar, self.tagset, self.lists = grammar, lexicon.tagset, Lists(lexicon.sections)

    def spelled(self, name, arguments):
        """An alternative stands once for each value of the variables in it."""
        graph, options = self.grammar.graphs[name], []
        given = dict(zip(graph.parameters, arguments, strict=True))
        for option in alternatives(graph.body):
            free = sorted(set(re.findall(r"\$([a-z][a-z0-9]*)", repr(option))) - set(given))
            for values in itertools.product(*(self.grammar.values[name] for name in free)):
                options.append(self.steps(option, (), given | dict(zip(free, values, strict=True))))
        return choice(graph.place, options)

    def steps(self, node, roles, variables):
        def inside(part, roles=roles):
            return self.steps(part, roles, variables)

        def filled(text):
            return Template(text).substitute(variables)

        match node:
            case Sequence(place, items):
                return Sequence(place, tuple(map(inside, items)))
            case Choice(place, options):
                return choice(place, list(map(inside, options)))
            case Repeat(_, item):
                return replace(node, item=inside(item))
            case syntax.WithRoles(_, item, written):
                return inside(item, roles_within(roles, tuple(map(filled, written))))
            case syntax.Captured(place, item, name):
                return Sequence(place, (Step("open", name), inside(item), Step("close", name)))
            case syntax.Context(_, item):
                return Step("context", replace(node, item=inside(item, GAP)))
            case syntax.Also(place, item, other, negated):
                proviso = Proviso(tuple(word.what for word in self.words(inside(other))), negated)
                words = self.words(inside(item))
                return choice(place, [but(w, provisos=(*w.what.provisos, proviso)) for w in words])
            case syntax.Atom(_, "call", name, arguments):
                return Step("call", (name, tuple(map(filled, arguments))), roles)
            case syntax.Atom(place, "output", text):
                return Step("output", parse_output(filled(text), place), GAP * (roles == GAP))
            case syntax.Atom(_, "word" | "quoted", text):
                return Step("word", Condition(forms=(filled(text),), rank=ANY), roles)
            case syntax.Atom(place, "list", text):
                forms = heads(self.lists.select(filled(text), place))
                return Step("word", Condition(forms=forms, rank=ANY), roles)
            case syntax.Atom(place, "mask", "E"):
                return Sequence(place, ())
            case syntax.Atom(place, "mask", text):
                mask, listed = parse_mask(filled(text), place, self.tagset, self.lists)
                return Step("word", mask._replace(lemmas=heads(listed)) if listed else mask, roles)

    def words(self, node):
        """Those of a choice among single words, as [also …] has on both sides."""
        if isinstance(node, Choice):
            return [word for option in node.options for word in self.words(option)]
        if node.kind == "call":
            called = self.words(self.spelled(*node.what))
            return [word._replace(roles=roles_within(node.roles, word.roles)) for word in called]
        return [node]


def choice(place, options):
    """Alternatives that differ only in their forms, or only in their lemmas, are one step."""

    def pooled(word):
        field = "forms" if word.what.forms else "lemmas"
        likes = (other for other in words if but(other, **{field: ()}) == but(word, **{field: ()}))
        named = {name for other in likes for name in getattr(other.what, field) or ()}
        return but(word, **{field: tuple(sorted(named))})

    masks = only("word", [option for option in options if isinstance(option, Step)])
    words = [w for w in masks if (w.what.forms or w.what.lemmas) and not w.what.negated]
    distinct = dict.fromkeys(pooled(option) if option in words else option for option in options)
    return options[0] if len(options) == 1 else Choice(place, tuple(distinct))


def but(word, **changes):
    return word._replace(what=word.what._replace(**changes))


def heads(entries):
    assert not any(entry.rest.text for entry in entries), "entries of several words are left out"
    return tuple(sorted({entry.head for entry in entries}))
