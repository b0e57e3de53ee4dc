"""A Unitex graph run on our engine, with Unitex's tokens and its rules for case and spaces.

Each distinct test of the graph is given a name, and a token's lemmas are the tests that it passes.
"""

from __future__ import annotations

import re
import warnings
from collections.abc import Callable, Iterable
from pathlib import Path

from vaux.engine.matcher import Matcher
from vaux.engine.plans import Plan
from vaux.engine.probe import Probe
from vaux.engine.symbols import Alphabet
from vaux.errors import Place, SourceError
from vaux.grammar.compiler import Compilation
from vaux.groups import Match
from vaux.lexicon.lexicon import Lexicon, load_lexicon
from vaux.lexicon.tags import UNKNOWN
from vaux.sources import Source, Sources
from vaux.tagging.ranker import UNRANKED
from vaux.tagging.words import LOWER, Ambiguity, Word
from vaux.unitex.delaf import Entry
from vaux.unitex.grf import TOKEN, Item, read_graphs
from vaux.unitex.masks import Mask, parse_mask
from vaux.unitex.translation import CUT, Translation, output_of

Test = Callable[[str], object]

_SHAPES: dict[str, Test] = {
    "TOKEN": lambda token: not token.isspace(),
    "WORD": str.isalpha,
    "LOWER": lambda token: token.isalpha() and token.islower(),
    "UPPER": lambda token: token.isalpha() and token.isupper(),
    "FIRST": lambda token: token.isalpha() and token[0].isupper(),
    "PNC": lambda token: token in ";,!?:¡¿",
    "NB": lambda token: token in "0123456789",
    "^": lambda token: token == "\n",
    " ": str.isspace,
}


def fits_case(pattern: str, token: str) -> bool:
    """A small letter also matches its capital, but a capital matches only itself."""
    return len(pattern) == len(token) and all(
        t in (p, p.upper()) for p, t in zip(pattern, token, strict=True)
    )


class UnitexLocator:
    def __init__(self, path: Path, lexicon: Lexicon, dictionary: Iterable[Entry] | None) -> None:
        """Masks consult the DELAF entries if there are any, and else the language's dictionary."""
        self.losses: list[str] = []
        self._lexicon = lexicon
        self._entries: dict[str, list[Entry]] | None = None
        self._codes = lexicon.tagset.categories | lexicon.tagset.traits
        if dictionary is not None:
            self._entries = {}
            for entry in dictionary:
                self._entries.setdefault(entry.form.lower(), []).append(entry)
                self._codes = (
                    self._codes.union(entry.codes)
                    if not self._codes.issuperset(entry.codes)
                    else self._codes
                )
            if compounds := sum(not TOKEN.fullmatch(form) for form in self._entries):
                self.losses.append(
                    f"masks match single tokens: {compounds} compound forms are not used"
                )
        self._names: dict[object, str] = {}
        self._tests: list[tuple[str, Test]] = []
        self._words: dict[str, list[tuple[str, Test]]] = {}
        translation = Translation(read_graphs(path), self._line)
        program = _compiled(translation, translation.names[path]).program
        self._matcher = Matcher(program, Alphabet(program.tests, frozenset()))
        self._symbols: dict[str, int] = {}

    def __call__(self, text: str) -> list[Match]:
        """As Unitex's longest matches, these may overlap, but none lies inside another."""
        spans = [match.span() for match in TOKEN.finditer(text)]
        tokens = [
            text[a:b] if not text[a].isspace() else "\n" if "\n" in text[a:b] else " "
            for a, b in spans
        ]
        symbols = [UNRANKED, *map(self._symbol, tokens), UNRANKED]
        [entry] = self._matcher.program.entries
        starts, passed = self._matcher.starts(entry), self._matcher.alphabet.passed(symbols)
        matches, reached = [], 0
        for start, token in enumerate(tokens, 1):
            if token == " " or not starts[symbols[start]]:
                continue
            probe = Probe(self._matcher, entry, symbols, start, passed)
            for end in probe.ends[-1:]:
                if end > reached:
                    reached = end
                    own = slice(start - 1, end - 1)
                    matches.append(_match(text, spans[own], probe.path(end).plan))
        return matches

    def _symbol(self, token: str) -> int:
        if token not in self._symbols:
            tests = self._tests + self._words.get(token.lower(), [])
            passed = ("", *(name for name, test in tests if test(token)))
            ambiguity = Ambiguity((UNKNOWN,) * len(passed), tuple(range(len(passed))))
            word = Word("token", LOWER, passed, ambiguity, True)
            self._symbols[token] = self._matcher.alphabet.signature(word) | UNRANKED
        return self._symbols[token]

    def _line(self, items: list[Item], output: str, place: Place) -> str:
        """A space may stand before any token, unless # forbids it."""
        space, parts = self._name(" ", _SHAPES[" "]), []
        pending = output_of(output)
        for index, (kind, text) in enumerate(items):
            is_refined = (
                index and kind == "filter" and items[index - 1].kind in ("mask", "word", "exact")
            )
            if kind == "glue":
                parts.append(f"[not before {space}]")
            elif kind == "space" or text == "<^>":
                parts += pending, space if kind == "space" else self._name(text, _SHAPES["^"])
                pending = ""
            elif text in ("{^}", "{$}"):
                parts.append(
                    "[after <BOUNDARY>]" if text == "{^}" else f"[before {space}? <BOUNDARY>]"
                )
            elif is_refined:
                parts.append(f"[after {self._test(kind, text, place)}]")
            elif text != "<E>":
                test = self._test(kind, text, place)
                parts += (
                    f"{space}?",
                    pending,
                    f"{test}+ [not before {test}]" if text == "<NB>" else test,
                )
                pending = ""
        return " ".join(filter(None, [*parts, pending]))

    def _test(self, kind: str, text: str, place: Place) -> str:
        if kind == "exact" or text in ("{S}", "{STOP}"):
            return self._name(("exact", text), text.__eq__, text)
        if kind == "word":
            return self._name((kind, text), lambda token: fits_case(text, token), text)
        if kind == "filter":
            return self._name(text, _filter(text, place))
        mask = parse_mask(text, place, self._codes)
        return self._name(mask, lambda token: self._fits(mask, token))

    def _name(self, key: object, test: Test, word: str | None = None) -> str:
        if key not in self._names:
            self._names[key] = f"t{len(self._names)}"
            (self._tests if word is None else self._words.setdefault(word.lower(), [])).append(
                (self._names[key], test)
            )
        return f"<{self._names[key]} any>"

    def _fits(self, mask: Mask, token: str) -> bool:
        if token.isspace() or token in ("{S}", "{STOP}"):
            return False
        if mask.meta in _SHAPES:
            holds = bool(_SHAPES[mask.meta](token))
        else:
            holds = any(_entry_fits(mask, entry) for entry in self._look_up(token))
        if not mask.negated or mask.meta in ("NB", "SDIC", "TOKEN"):
            return holds
        return not holds and (mask.meta in ("WORD", "PNC") or token.isalpha())

    def _look_up(self, token: str) -> list[Entry]:
        form = token.lower()
        if self._entries is not None:
            return [entry for entry in self._entries.get(form, ()) if fits_case(entry.form, token)]
        dictionary = self._lexicon.dictionary
        return [
            Entry(form, lemma, [tag.category, *tag.traits], [tag.codes], Place("", 0))
            for lemma, tag in dictionary.converted(form, dictionary.listed(form), False)
        ]


def _entry_fits(mask: Mask, entry: Entry) -> bool:
    inflected = (
        set(wanted) <= set(own) for wanted in mask.inflections for own in entry.inflections
    )
    return (
        mask.form in ("", entry.form)
        and mask.lemma in ("", entry.lemma)
        and set(mask.required) <= set(entry.codes)
        and set(mask.forbidden).isdisjoint(entry.codes)
        and (not mask.inflections or any(inflected))
    )


def _filter(text: str, place: Place) -> Test:
    expression, _, options = text[2:].rpartition(">>")
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            search = re.compile(expression).search
    except (re.error, OverflowError) as error:
        raise SourceError(f"bad morphological filter {text}: {error}", place) from None
    return lambda token: (
        not token.isspace() and (search(token) or ("f" not in options and search(token.lower())))
    )


def _compiled(translation: Translation, main: str) -> Compilation:
    settings = (Source("settings", f"[settings]\nmain = {main}\n".encode()),)
    text = "".join(f"{statement}\n" for statement, _ in translation.statements)
    grammar = Source("", text.encode(errors="replace"))
    try:
        return Compilation(Sources("", (grammar,), settings, None), load_lexicon(settings))
    except SourceError as error:  # point at the box, not at its translation
        raise SourceError(error.message, translation.statements[error.place.line - 1][1]) from None


def _match(text: str, spans: list[tuple[int, int]], plan: Plan) -> Match:
    first = max((offset for offset, output in plan.texts if output == CUT), default=0)
    while first < len(spans) - 1 and text[spans[first][0]].isspace():
        first += 1
    pieces = [" " if text[a].isspace() else text[a:b] for a, b in spans] + [""]
    cut = max((n for n, (_, output) in enumerate(plan.texts) if output == CUT), default=-1)
    for offset, output in reversed(plan.texts[cut + 1 :]):
        pieces[max(offset, first)] = output + pieces[max(offset, first)]
    start, end = spans[first][0] if first < len(spans) else spans[-1][1], spans[-1][1]
    return Match(text[start:end], start, end, "".join(pieces[first:]))
