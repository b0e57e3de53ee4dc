"""The dictionary in lexc, for foma, HFST or xfst: stems and their continuation classes."""

from __future__ import annotations

import re
from collections.abc import Iterator

from vaux.lexicon.lexicon import Lexicon
from vaux.morphology.analyzer import Analyzer


def write_lexc(lexicon: Lexicon, tags: str) -> Iterator[str]:
    analyzer = Analyzer(lexicon, tags)
    # By lemma with its class, and by prefix: the tags and the form.
    forms: dict[tuple[str, str], dict[tuple[str, str], None]] = {}
    for form, readings in lexicon.dictionary.items():
        for analysis in analyzer.of_readings(form, readings):
            lemma = analysis.lemma
            rest = re.fullmatch(r"(<.*>)?(.*)", analysis.notation[len(lemma) :])
            assert rest
            key = lemma + (rest[1] or ""), _prefix(form, lemma)
            forms.setdefault(key, {})[rest[2], form] = None
    continuations: dict[tuple[tuple[str, str], ...], str] = {}
    stems = []
    for (base, prefix), cells in sorted(forms.items()):
        stem = prefix + base
        while not all(form.startswith(stem) for _, form in cells):
            stem = stem[:-1]
        endings = tuple(sorted((spelled, form[len(stem) :]) for spelled, form in cells))
        name = continuations.setdefault(endings, f"Endings{len(continuations) + 1}")
        # The zeros keep the letters of the lemma opposite those of the stem.
        stems.append(f"{'0' * len(prefix)}{_escaped(base)}:{_escaped(stem)} {name} ;")
    symbols = {
        tag for cells in continuations for text, _ in cells for tag in re.findall(r"\+[^+]+", text)
    }
    symbols.update(tag for base, _ in forms for tag in re.findall("<[^>]*>", base))
    yield from ("Multichar_Symbols", *map(_escaped, sorted(symbols)), "", "LEXICON Root", *stems)
    for endings, name in continuations.items():
        yield from ("", f"LEXICON {name}")
        yield from (f"{_escaped(spelled)}:{_escaped(ending)} # ;" for spelled, ending in endings)


def _prefix(form: str, lemma: str) -> str:
    """What stands before the longest beginning of the lemma in a form, such as the Czech ne-.

    Forms with a prefix need a stem of their own. Else the common stem is empty, the endings are
    whole words that no two lemmas share, and HFST cannot compile so many continuation classes.
    """
    for length in range(len(lemma), 0, -1):
        if (start := form.find(lemma[:length])) >= 0:
            return form[:start]
    return ""


def _escaped(text: str) -> str:
    return re.sub(r'[\s!"#%0:;<>@]', r"%\g<0>", text) or "0"
