"""From graphs as written to regular expressions over labels.

Variables get their values, roles reach their tokens, and lists become classes or subgraphs.
"""

from __future__ import annotations

import itertools
import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

from vaux.engine.program import (
    CALL,
    CLOSE,
    CONTEXT,
    ENTRY,
    GAP,
    OPEN,
    OUTPUT,
    RANKS,
    TOKEN,
    inner_roles,
)
from vaux.engine.spans import FIRST, LAST, LAYERS, MIDDLE, ONLY, SpanTest
from vaux.errors import Place, SourceError, suggestion
from vaux.grammar.conditions import Condition, Proviso
from vaux.grammar.masks import Lists, parse_mask
from vaux.grammar.outputs import HEAD_ROLES, Output, check_roles, parse_output
from vaux.grammar.parser import alternatives, parse_expression
from vaux.grammar.span_masks import parse_span_mask
from vaux.grammar.syntax import (
    Also,
    Atom,
    Captured,
    Choice,
    Context,
    Grammar,
    Node,
    Repeat,
    Sequence,
    WithRoles,
    descendants,
)
from vaux.lexicon.lexicon import Lexicon
from vaux.lexicon.lists import ListEntry
from vaux.sources import is_shipped
from vaux.text.tokenizer import Piece, Tokenizer, normalize

MOST_COMBINATIONS = 1000
MOST_ENTRY_WORDS = 40
MOST_PROVISO_CALLS = 8  # graphs within graphs
_VARIABLE = re.compile(r"\$([a-z][a-z0-9]*)")


class Callee(NamedTuple):
    """What a call enters: a graph with its arguments, or a list's or a context's own expression."""

    name: str
    arguments: tuple[str, ...] = ()
    backward: bool = False
    body: Node | None = None


class Label(NamedTuple):
    kind: int
    value: Condition | Output | Callee
    roles: str = ""
    negated: bool = False


@dataclass(frozen=True)
class Leaf(Node):
    label: Label


class _Scope(NamedTuple):
    variables: Mapping[str, str]
    backward: bool
    roles: str = ""


class Expander:
    def __init__(self, grammar: Grammar, lexicon: Lexicon, lists: Lists) -> None:
        self._grammar = grammar
        self._lexicon = lexicon
        self._lists = lists
        self._list_calls: dict[tuple[object, ...], tuple[Node, set[str]]] = {}
        self._open_lists: list[str] = []
        self._open_calls: list[Callee] = []
        self.cuts: dict[str, list[str]] = {}  # the tokens of each word that has been written

    def body_and_uses(self, callee: Callee) -> tuple[Node, frozenset[str]]:
        """With what it was made from: `graph A`, `call B`, `list C`, `values d`."""
        self._lists.uses = set()
        return self.body(callee), frozenset(self._lists.uses)

    def body(self, callee: Callee) -> Node:
        if callee.body is not None:
            return callee.body
        self._lists.uses.add(f"graph {callee.name}")
        graph = self._grammar.graphs[callee.name]
        bound = dict(zip(graph.parameters, callee.arguments, strict=True))
        options = [
            self._expand(option, _Scope({**free, **bound}, callee.backward))
            for option in alternatives(graph.body)
            for free in self._assignments(option, bound)
        ]
        return _choice(graph.place, options)

    def _assignments(self, option: Node, bound: Mapping[str, str]) -> Iterator[dict[str, str]]:
        """Agreement: an alternative stands once for each value of the variables in it."""
        texts = [
            text
            for node in descendants(option)
            if isinstance(node, Atom) and node.kind != "quoted"
            for text in (node.text, *node.arguments)
        ]
        values = self._grammar.values
        names = sorted((set(_VARIABLE.findall(" ".join(texts))) & values.keys()) - bound.keys())
        self._lists.uses.update(f"values {name}" for name in names)
        if math.prod(len(values[name]) for name in names) > MOST_COMBINATIONS:
            message = f"these variables have more than {MOST_COMBINATIONS} combinations of values"
            raise SourceError(message, option.place)
        for combination in itertools.product(*(values[name] for name in names)):
            yield dict(zip(names, combination, strict=True))

    def _expand(self, node: Node, scope: _Scope) -> Node:
        if isinstance(node, Sequence):
            return _sequence(node.place, [self._expand(item, scope) for item in node.items], scope)
        if isinstance(node, Choice):
            return _choice(node.place, [self._expand(option, scope) for option in node.options])
        if isinstance(node, Repeat):
            item = self._expand(node.item, scope)
            return item if node.least and _is_impossible(item) else replace(node, item=item)
        if isinstance(node, Captured):
            name = self._fill(node.name, node, scope)
            first, last = (
                Leaf(node.place, Label(OUTPUT, Output(((edge, name),), 0)))
                for edge in (OPEN, CLOSE)
            )
            return _sequence(node.place, [first, self._expand(node.item, scope), last], scope)
        if isinstance(node, WithRoles):
            roles = check_roles(tuple(self._fill(r, node, scope) for r in node.roles), node.place)
            return self._expand(node.item, scope._replace(roles=inner_roles(scope.roles, roles)))
        if isinstance(node, Context):
            for inner in descendants(node):
                if isinstance(inner, Captured):
                    raise SourceError("a context takes no word, so it captures none", inner.place)
            body = self._expand(node.item, _Scope(scope.variables, node.backward, GAP))
            callee = Callee("", (), node.backward, body)
            return Leaf(node.place, Label(CONTEXT, callee, negated=node.negated))
        if isinstance(node, Also):
            others = self._one_word(self._expand(node.other, _Scope(scope.variables, False)))
            proviso = Proviso(tuple(test for test, _ in others), node.negated)
            tests = (
                Label(TOKEN, test._replace(provisos=(*test.provisos, proviso)), roles)
                for test, roles in self._one_word(self._expand(node.item, scope))
            )
            return _choice(node.place, [Leaf(node.place, label) for label in tests])
        assert isinstance(node, Atom)
        return self._atom(node, scope)

    def _one_word(self, node: Node) -> list[tuple[Condition, str]]:
        """The tests and roles of an expression that is a choice among single words."""
        if isinstance(node, Choice):
            return [test for option in merge_words(node.options) for test in self._one_word(option)]
        kind, value, roles, _ = node.label if isinstance(node, Leaf) else (None, None, "", False)
        if isinstance(value, Condition):
            return [(value, roles)]
        if kind != CALL or not isinstance(value, Callee):
            message = "expected one word before and inside [also …]: masks, or a graph of masks"
            raise SourceError(message, node.place)
        if value in self._open_calls or len(self._open_calls) >= MOST_PROVISO_CALLS:
            message = f"[also …] calls its own graph, or more than {MOST_PROVISO_CALLS} in a row"
            raise SourceError(message, node.place)
        self._open_calls.append(value)
        try:
            tests = self._one_word(self.body(value))
        finally:
            self._open_calls.pop()
        return [(test, inner_roles(roles, inner)) for test, inner in tests]

    def _atom(self, atom: Atom, scope: _Scope) -> Node:
        kind, place = atom.kind, atom.place
        text = atom.text if kind == "quoted" else self._fill(atom.text, atom, scope)
        if kind == "output":
            output = parse_output(text, place, self._lexicon.record)
            return Leaf(place, Label(OUTPUT, output, scope.roles if scope.roles == GAP else ""))
        if kind == "call" or (kind == "word" and "A" <= text[0] <= "Z"):
            return self._call(text, atom, scope)
        if kind in ("word", "quoted"):
            return _sequence(place, self._words(text, place, scope), scope)
        if text == "E":
            return Sequence(place, ())
        key = (kind, text, scope.backward, scope.roles, is_shipped(place.file))
        if key not in self._list_calls:
            if text in self._open_lists:
                raise SourceError(f"an entry of {text} refers to its own list", place)
            self._open_lists.append(text)
            outer, self._lists.uses = self._lists.uses, set()
            self._list_calls[key] = self._mask(kind, text, place, scope), self._lists.uses
            self._lists.uses = outer
            self._open_lists.pop()
        node, uses = self._list_calls[key]
        self._lists.uses |= uses
        return _placed(node, place)

    def _call(self, name: str, atom: Atom, scope: _Scope) -> Node:
        graph = self._grammar.graphs.get(name)
        if graph is None:
            message = f"unknown graph {name}{suggestion(name, self._grammar.graphs)}"
            raise SourceError(message, atom.place)
        if len(atom.arguments) != len(graph.parameters):
            expected = f"{name}({', '.join(graph.parameters)})" if graph.parameters else name
            raise SourceError(f"wrong number of arguments; expected {expected}", atom.place)
        self._lists.uses.add(f"call {name}")
        arguments = tuple(self._fill(argument, atom, scope) for argument in atom.arguments)
        if any(len(argument) > 100 for argument in arguments):
            raise SourceError(f"the arguments of {name} grow at every call", atom.place)
        return Leaf(atom.place, Label(CALL, Callee(name, arguments, scope.backward), scope.roles))

    def _words(self, text: str, place: Place, scope: _Scope) -> list[Node]:
        forms = self.cuts[text] = cut_words(self._lexicon.tokenizer, text)
        tests = (Condition(forms=(form,), rank=RANKS["any"]) for form in forms)
        return [Leaf(place, Label(TOKEN, test, scope.roles)) for test in tests]

    def _mask(self, kind: str, text: str, place: Place, scope: _Scope) -> Node:
        """A mask on a list applies to each entry's first word; a bare list matches as written."""
        test, entries = None, None
        if kind == "mask":
            tagset = self._lexicon.tagset
            if span := parse_span_mask(text, place, self._grammar, tagset, self._lists):
                return _span(span, place, scope)
            test, entries = parse_mask(text, place, tagset, self._lists)
            if entries is None:
                return Leaf(place, Label(TOKEN, test, scope.roles))
        rows = [
            self._row(entry, test, place, scope)
            for entry in (self._lists.select(text, place) if entries is None else entries)
        ]
        body = _factor(place, rows)
        if isinstance(body, Leaf) or not rows:
            return body
        return Leaf(place, Label(CALL, Callee("", (), scope.backward, body)))

    def _row(
        self, entry: ListEntry, test: Condition | None, place: Place, scope: _Scope
    ) -> tuple[Node, ...]:
        if test is None:
            row = self._words(entry.head, place, scope)
        else:
            row = [Leaf(place, Label(TOKEN, test._replace(lemmas=(entry.head,)), scope.roles))]
        if entry.rest.text:
            roles = "/".join(r for r in scope.roles.split("/") if r.split(".")[0] not in HEAD_ROLES)
            roles = roles or (ENTRY if "verb" in scope.roles.split("/") else "")
            rest = parse_expression([entry.rest])
            items = rest.items if isinstance(rest, Sequence) else (rest,)
            if len(items) > MOST_ENTRY_WORDS:
                message = f"an entry may have at most {MOST_ENTRY_WORDS} words"
                raise SourceError(message, entry.rest.place)
            row += [self._expand(item, _Scope({}, scope.backward, roles)) for item in items]
        return tuple(reversed(row) if scope.backward else row)

    def _fill(self, text: str, node: Node, scope: _Scope) -> str:
        def value(match: re.Match[str]) -> str:
            if match[1] not in scope.variables:
                known = [*scope.variables, *self._grammar.values]
                message = f"unknown variable ${match[1]}{suggestion(match[1], set(known))}"
                if '"' in text:
                    message += f"; a capture is quoted outside the marks, as {{:{match[1]}}}"
                raise SourceError(message, node.place)
            return scope.variables[match[1]]

        return _VARIABLE.sub(value, text) if "$" in text else text


def cut_words(tokenizer: Tokenizer, text: str) -> list[str]:
    """Words are cut as a text would be, so that `didn't` stands for its two tokens."""
    if enclitic := dict(tokenizer.rules.enclitics).get(normalize(text)):
        return [enclitic]  # -il is a token only beside its host
    pieces = (piece for chunk in text.split() for piece in tokenizer.cut(chunk))
    return [piece.form for piece in pieces if isinstance(piece, Piece)] or [normalize(text)]


def _span(test: SpanTest, place: Place, scope: _Scope) -> Node:
    def token(whole: SpanTest, layer: int, where: str) -> Node:
        name = whole._replace(layer=layer, place=where).name
        return Leaf(place, Label(TOKEN, Condition(property=name, rank=RANKS["any"]), scope.roles))

    options: list[Node] = []
    for layer in range(LAYERS):
        middle, last = (token(SpanTest(test.graph), layer, where) for where in (MIDDLE, LAST))
        several = [token(test, layer, FIRST), Repeat(place, middle, 0, None), last]
        options += token(test, layer, ONLY), _sequence(place, several, scope)
    return Choice(place, tuple(options))


def _placed(node: Node, place: Place) -> Node:
    """What a mask was expanded to, for another place where it is written."""
    if isinstance(node, Choice):
        return Choice(place, tuple(_placed(option, place) for option in node.options))
    if isinstance(node, Sequence):
        return Sequence(place, tuple(_placed(item, place) for item in node.items))
    if isinstance(node, Repeat):
        return replace(node, item=_placed(node.item, place))
    return replace(node, place=place)


def _is_impossible(node: Node) -> bool:
    return isinstance(node, Choice) and not node.options


def _sequence(place: Place, items: list[Node], scope: _Scope) -> Node:
    if any(map(_is_impossible, items)):
        return Choice(place, ())
    return (
        items[0]
        if len(items) == 1
        else Sequence(place, tuple(items[:: -1 if scope.backward else 1]))
    )


def _choice(place: Place, options: list[Node]) -> Node:
    options = [option for option in options if not _is_impossible(option)]
    return options[0] if len(options) == 1 else Choice(place, tuple(options))


def _factor(place: Place, rows: list[tuple[Node, ...]]) -> Node:
    """A list as a tree of shared beginnings, in which words with the same sequel form a class."""
    sequels: dict[Node, list[tuple[Node, ...]]] = {}
    for row in rows:
        if row:
            sequels.setdefault(row[0], []).append(row[1:])
    firsts: dict[Node | None, list[Node]] = {}
    for first, rests in sequels.items():
        firsts.setdefault(_factor(place, rests) if any(rests) else None, []).append(first)
    options: list[Node] = []
    for sequel, nodes in firsts.items():
        first = _choice(place, merge_words(nodes))
        options.append(first if sequel is None else Sequence(place, (first, sequel)))
    return _choice(place, options if all(rows) else [*options, Sequence(place, ())])


def merge_words(options: list[Node] | tuple[Node, ...]) -> list[Node]:
    """Alternatives that differ only in their word become one test of a class of words."""
    merged: list[Node] = []
    classes: dict[tuple[bool, Condition, str], tuple[int, set[str]]] = {}
    for option in options:
        test = option.label.value if isinstance(option, Leaf) else None
        if (
            not isinstance(test, Condition)
            or test.negated
            or not (words := test.forms or test.lemmas)
        ):
            merged.append(option)
            continue
        assert isinstance(option, Leaf)
        blank = test._replace(forms=None) if test.forms else test._replace(lemmas=None)
        key = (bool(test.forms), blank, option.label.roles)
        if key not in classes:
            classes[key] = (len(merged), set())
            merged.append(option)
        classes[key][1].update(words)
    for (by_form, blank, roles), (index, members) in classes.items():
        words = tuple(sorted(members))
        test = blank._replace(forms=words) if by_form else blank._replace(lemmas=words)
        merged[index] = Leaf(merged[index].place, Label(TOKEN, test, roles))
    return merged
