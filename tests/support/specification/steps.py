"""The steps of a graph: variables get their values, and roles reach their words."""

import itertools
import re
from dataclasses import replace
from string import Template
from typing import Any, NamedTuple

from vaux.grammar import syntax
from vaux.grammar.conditions import Condition, Proviso
from vaux.grammar.masks import Lists, parse_mask
from vaux.grammar.outputs import parse_output
from vaux.grammar.parser import alternatives
from vaux.grammar.syntax import Choice, Repeat, Sequence

BEST, LIKELY, PLAUSIBLE, ANY = range(4)
GAP, WEAK = ("gap",), [("entry",), ("modifier",)]


class Step(NamedTuple):
    """A path is a list of these."""

    kind: str  # word, output, context, call, end, or the open or close of a capture
    what: Any
    roles: tuple = ()
    # The rest is known once it is on a path.
    at: int = 0  # the position of the word that it takes, or else of the next
    order: float = 0  # how early it is written in its graph
    levels: Any = None  # of the word's readings that fit


def roles_within(outer, inner):
    """The innermost roles hold. But a gap keeps all its words, and a weak role gives way."""
    gives_way = inner in WEAK and outer not in [(), *WEAK]
    return outer if outer == GAP or not inner or gives_way else inner


def only(kind, path):
    return [step for step in path if step.kind == kind]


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
