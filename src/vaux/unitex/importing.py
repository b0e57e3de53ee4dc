"""A Unitex graph as a grammar file to edit, which will run on our tokens."""

from __future__ import annotations

import itertools
import re
from pathlib import Path

from vaux.errors import Place, SourceError
from vaux.lexicon.lexicon import Lexicon
from vaux.unitex.grf import Item, read_graphs
from vaux.unitex.masks import Mask, parse_mask
from vaux.unitex.translation import CUT, Translation, output_of, quoted

_META = {
    "E": "",
    "TOKEN": "<TOKEN>",
    "WORD": "<WORD>",
    "UPPER": "<UPPER>",
    "FIRST": "<CAPITALIZED>",
    "NB": "<DIGITS>",
    "LOWER": "[not before <CAPITALIZED>] <WORD>",
    "DIC": "[not before <UNKNOWN>] <WORD>",
    "SDIC": "[not before <UNKNOWN>] <WORD>",
    "PNC": '<";|,|!|?|:">',
}
_TAGS = {"{^}": "[after <BOUNDARY>]", "{$}": "[before <BOUNDARY>]"}


def import_graph(path: Path, lexicon: Lexicon) -> tuple[str, list[str]]:
    """The text of a grammar file, and what could not be carried over."""
    importer = _Importer(lexicon)
    statements = Translation(read_graphs(path), importer.line).statements
    losses = [f"{place}: {loss}" for loss, place in importer.losses.items()]
    return "\n".join(f"{statement}\n" for statement, _ in statements), losses


class _Importer:
    def __init__(self, lexicon: Lexicon) -> None:
        self._tagset = lexicon.tagset
        self.losses: dict[str, Place] = {}

    def line(self, items: list[Item], output: str, place: Place) -> str:
        if output == CUT:
            self.losses.setdefault(
                "the left context $* becomes part of the match; use [after …]", place
            )
            return ""
        parts = [output_of(output)]
        for is_word, run in itertools.groupby(items, lambda item: item.kind in ("word", "exact")):
            alike = list(run)
            if is_word:
                parts.append(self._words(alike, place))
            else:
                parts += [self._other(item, place) for item in alike]
        return " ".join(filter(None, parts))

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
        kind, text = item
        if kind in ("glue", "space") or text == "<^>":
            self.losses.setdefault("conditions on spaces and line breaks are left out", place)
            return ""
        if kind == "filter" or text in ("{S}", "{STOP}"):
            feature = "morphological filters" if kind == "filter" else "sentence marks"
            message = (
                f"Unitex's {feature} ({text}) have no counterpart; `vaux grammar locate` runs them"
            )
            raise SourceError(message, place)
        if text in _TAGS:
            return _TAGS[text]
        mask = parse_mask(text, place, self._tagset.categories | self._tagset.traits)
        positive = _META[mask.meta] if mask.meta else self._mask(mask, place)
        if not mask.negated or not positive:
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
