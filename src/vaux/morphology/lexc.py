"""The dictionary in lexc, for foma, HFST or xfst: stems and their continuation classes."""

from __future__ import annotations

import re
from collections.abc import Iterator

from vaux.lexicon.lexicon import Lexicon
from vaux.morphology.analyzer import Analyzer


def write_lexc(lexicon: Lexicon, tags: str) -> Iterator[str]:
    analyzer = Analyzer(lexicon, tags)
    forms: dict[str, dict[tuple[str, str], None]] = {}  # by lemma and class: the tags and the form
    for form, readings in lexicon.dictionary.items():
        for analysis in analyzer.of_readings(form, readings):
            lemma = analysis.lemma
            rest = re.fullmatch(r"(<.*>)?(.*)", analysis.notation[len(lemma) :])
            assert rest
            forms.setdefault(lemma + (rest[1] or ""), {})[rest[2], form] = None
    continuations: dict[tuple[tuple[str, str], ...], str] = {}
    stems = []
    for base, cells in sorted(forms.items()):
        stem = base
        while not all(form.startswith(stem) for _, form in cells):
            stem = stem[:-1]
        endings = tuple(sorted((spelled, form[len(stem) :]) for spelled, form in cells))
        name = continuations.setdefault(endings, f"Endings{len(continuations) + 1}")
        stems.append(f"{_escaped(base)}:{_escaped(stem)} {name} ;")
    symbols = {
        tag for cells in continuations for text, _ in cells for tag in re.findall(r"\+[^+]+", text)
    }
    symbols.update(tag for base in forms for tag in re.findall("<[^>]*>", base))
    yield from ("Multichar_Symbols", *map(_escaped, sorted(symbols)), "", "LEXICON Root", *stems)
    for endings, name in continuations.items():
        yield from ("", f"LEXICON {name}")
        yield from (f"{_escaped(spelled)}:{_escaped(ending)} # ;" for spelled, ending in endings)


def _escaped(text: str) -> str:
    return re.sub(r'[\s!"#%0:;<>@]', r"%\g<0>", text) or "0"
