"""A Unitex graph as a grammar file to edit, which will run on our tokens."""

from __future__ import annotations

import itertools
import re
from collections.abc import Container
from pathlib import Path

from vaux.errors import Place, SourceError
from vaux.lexicon.lexicon import Lexicon
from vaux.unitex.alphabet import Alphabet
from vaux.unitex.grf import Box, Graphs, Item, Line
from vaux.unitex.masks import Mask, parse_mask
from vaux.unitex.outputs import TEST, TEXT, WEIGHT, Output
from vaux.unitex.translation import Translation

_META = {
    "TOKEN": "<TOKEN>",
    "WORD": "<WORD>",
    "UPPER": "<UPPER>",
    "FIRST": "<CAPITALIZED>",
    "NB": "<DIGITS>",
    "LOWER": "[not before <CAPITALIZED>] <WORD>",
    "DIC": "[not before <UNKNOWN>] <WORD>",
    "SDIC": "[not before <UNKNOWN>] <WORD>",
}
_PUNCTUATION = '<";|,|!|?|:">'
_TAGS = {
    "{^}": "[after <BOUNDARY>]",
    "{$}": "[before <BOUNDARY>]",
    "{S}": "([after <BOUNDARY>] | [before <BOUNDARY>])",
}


def import_graph(path: Path, lexicon: Lexicon, taken: Container[str] = ()) -> tuple[str, list[str]]:
    """The text of a grammar file, and what could not be carried over.

    `taken` has the names of the graphs that the language has already.
    """
    graphs = Graphs(path, Alphabet())
    # An output may quote a variable that comes later, so a first pass finds the captures.
    captures = Translation(graphs, lambda line, box: "", {}).captures
    importer = _Importer(lexicon, captures, dict(graphs.losses))
    translation = Translation(graphs, importer.line, importer.losses)
    statements, losses = translation.statements, importer.losses
    if clashing := [name for name in translation.names if name in taken]:
        statements.insert(0, f"yield {' '.join(clashing)}")
    for name in set(clashing).intersection(lexicon.settings["main"].split()):
        losses[f"{name} will be the language's main graph; rename it if it is not"] = Place(
            str(path), 1
        )
    text = "\n".join(f"{statement}\n" for statement in statements)
    return text, [f"{place}: {loss}" for loss, place in losses.items()]


def quoted(text: str) -> str:
    return '"' + re.sub(r'["\\]', r"\\\g<0>", text) + '"'


class _Importer:
    def __init__(self, lexicon: Lexicon, captures: set[str], losses: dict[str, Place]) -> None:
        self._tagset = lexicon.tagset
        self._codes = lexicon.tagset.categories | lexicon.tagset.traits
        self._captures = captures
        self.losses = losses

    def line(self, items: Line, box: Box) -> str:
        parts = [self._output(box.output, not items, box.place)]
        for is_word, run in itertools.groupby(items, lambda item: item.kind in ("word", "exact")):
            alike = list(run)
            if is_word:
                parts.append(self._words(alike, box.place))
            else:
                parts += [self._other(item, box.place) for item in alike]
        return " ".join(filter(None, parts))

    def _output(self, output: Output, is_alone: bool, place: Place) -> str:
        """Unitex writes the output of an empty box before the space that follows a word."""
        written, priority = [], []
        for piece in output:
            loss = ""
            if piece.kind == TEXT:
                written.append(quoted(piece.text))
            elif piece.kind == WEIGHT:
                priority = [f"priority={piece.text}"]
                loss = "weights become priorities, which add up and decide only at equal length"
            elif piece.kind == TEST:
                loss = "tests of variables are left out, so their paths always match"
            elif piece.text in self._captures and not piece.field:
                written.append(f":{piece.text}")
            elif piece.text in self._captures and piece.field.startswith("TO_"):
                written.append(f":{piece.text}")
                loss = f"{piece} keeps the case of the text"
            else:
                loss = f"{piece} quotes no capture, and is left out"
            if loss:
                self.losses.setdefault(loss, place)
        items = [*["after"] * bool(written and is_alone), *written, *priority]
        return f"{{{' '.join(items)}}}" if items else ""

    def _words(self, items: list[Item], place: Place) -> str:
        """Unitex cuts at every sign and digit, where our tokens may be whole words."""
        text = items[0].text
        for last, item in itertools.pairwise(items):
            text += " " * (last.text.isalpha() and item.text.isalpha()) + item.text
        if text != text.lower() or any(item.kind == "exact" for item in items):
            self.losses.setdefault("words match in any case", place)
        if text[0] in "-'" or text[-1] in "-'":
            self.losses.setdefault(
                "a hyphen or apostrophe inside a word is no token of its own", place
            )
        return (
            text
            if re.fullmatch("[a-z]+( [a-z]+)*", text) and not re.match("accepts|rejects", text)
            else quoted(text)
        )

    def _other(self, item: Item, place: Place) -> str:
        kind, text, spelling = item
        if kind in ("glue", "space") or text == "<^>":
            self.losses.setdefault("conditions on spaces and line breaks are left out", place)
            return ""
        if text == "{S}":
            self.losses.setdefault("{S} is a sentence's edge, which no match crosses", place)
        if text in _TAGS:
            return _TAGS[text]
        if text == "<PNC>":
            return _PUNCTUATION
        if "$" in text:
            raise SourceError(f"{text} is of an inflection graph, and has no counterpart", place)
        mask = parse_mask(text, place, self._codes)
        if spelling or text == "{STOP}" or mask.meta not in ("", *_META):
            feature = f"morphological filter {spelling}" if spelling else text
            message = f"Unitex's {feature} has no counterpart; `vaux grammar locate` runs it"
            raise SourceError(message, place)
        if "." not in text and mask.lemma.isupper():  # a code that this language has not
            mask = mask._replace(lemma="", required=(mask.lemma,))
        elif re.fullmatch(r"<!?[^\W\dA-Z]+(:\w+)+>", text) and mask.required[0] not in self._codes:
            mask = mask._replace(lemma=mask.required[0], required=())
        positive = _META[mask.meta] if mask.meta else self._mask(mask, place)
        if not mask.negated:
            return positive
        return f"[not before {positive}] {'<TOKEN>' if mask.meta == 'WORD' else '<WORD>'}"

    def _mask(self, mask: Mask, place: Place) -> str:
        tagset = self._tagset
        categories = [code for code in mask.required if code in tagset.categories][:1]
        traits = [f"+{code}" for code in mask.required if code not in categories]
        tag = "".join([*categories, *traits, *(f"-{code}" for code in mask.forbidden)])
        tag = ":".join([tag, *mask.inflections])
        try:
            tagset.pattern(tag, place)
        except SourceError as error:
            self.losses.setdefault(f"{error.message}; import the graph's dictionary too", place)
        head = quoted(mask.form) if mask.form else mask.lemma.lower()
        return f"<{head}{'.' * bool(head and categories)}{tag} any>"
