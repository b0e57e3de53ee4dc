"""The share of a treebank's finite forms and participles that `vaux.conjugate` writes again.

    python benchmarks/generation.py train.conllu --lang fr [--misses]

A form is `first` if it is the word that `conjugate` gives for its lemma and features, and `variant`
if it is another spelling of the same cell, which `vaux.generate` lists. Words marked as typos or
abbreviations are left out.
"""

from __future__ import annotations

import argparse
import contextlib
import itertools
import re
from collections import Counter
from collections.abc import Iterator
from typing import Any

import vaux
from vaux.formats.conllu import TreeWord
from vaux.learning.treebanks import read_treebanks
from vaux.lexicon.annotations import parse_features
from vaux.pipeline import Pipeline
from vaux.sources import Additions
from vaux.text.tokenizer import normalize

VALUES = {
    "Person": {"1": "1", "2": "2", "3": "3"},
    "Number": {"Sing": "singular", "Plur": "plural"},
    "Gender": {"Masc": "masculine", "Fem": "feminine", "Neut": "neuter"},
}
# For each language, the name of the conjugation that a word's features stand for. The first wins.
CONJUGATIONS = {
    "en": {
        "Mood=Imp": "imperative",
        "Mood=Sub Tense=Pres": "subjunctive",
        "Tense=Pres VerbForm=Fin": "simple present",
        "Tense=Past VerbForm=Fin": "simple past",
        "Tense=Past VerbForm=Part": "past participle",
        "Tense=Pres VerbForm=Part": "gerund",
    },
    "fr": {
        "Mood=Imp": "impératif présent",
        "Mood=Cnd": "conditionnel présent",
        "Mood=Sub Tense=Pres": "subjonctif présent",
        "Mood=Sub": "subjonctif imparfait",
        "Tense=Pres VerbForm=Fin": "présent",
        "Tense=Imp VerbForm=Fin": "imparfait",
        "Tense=Past VerbForm=Fin": "passé simple",
        "Tense=Fut VerbForm=Fin": "futur simple",
        "Tense=Pres VerbForm=Part": "participe présent",
        "Tense=Past VerbForm=Part": "participe passé",
        "VerbForm=Part": "participe passé|participe présent",
    },
    "cs": {
        "Mood=Imp": "rozkazovací způsob",
        "Mood=Cnd": "podmiňovací způsob přítomný",
        "Tense=Fut VerbForm=Fin": "budoucí čas",
        "Tense=Pres VerbForm=Fin": "přítomný čas|budoucí čas",  # a perfective's present is a future
        "Voice=Pass VerbForm=Part": "příčestí trpné",
        "VerbForm=Part": "minulý čas",
    },
}


def cells(features: dict[str, str], lang: str) -> Iterator[dict[str, Any]]:
    """What `conjugate` is asked. A feature that the treebank leaves open takes each value."""
    pairs = {f"{name}={value}" for name, value in features.items()}
    names = (names for key, names in CONJUGATIONS[lang].items() if pairs >= set(key.split()))
    choices = {"conjugation": list(filter(None, next(names, "").split("|")))}
    for name, values in VALUES.items():
        given = [
            values[written] for written in features.get(name, "").split(",") if written in values
        ]
        choices[name.lower()] = given or list(values.values())
    choices["negated"] = [features.get("Polarity") == "Neg"]  # type: ignore[list-item]
    for values in itertools.product(*choices.values()):
        yield dict(zip(choices, values, strict=True))


def verdict(form: str, lemma: str, features: dict[str, str], lang: str) -> str | None:
    written = set()
    for cell in (asked := list(cells(features, lang))):
        with contextlib.suppress(vaux.VauxError):
            text = vaux.conjugate(lemma, lang, **cell)
            written.update(text.split(), re.split("[ '-]", text))
        if form in written:
            return "first"
    analyses = (a for word in written for a in vaux.analyze(word, lang=lang) if a.lemma == lemma)
    if any(form in vaux.generate(analysis, lang=lang) for analysis in analyses):
        return "variant"
    return "missed" if asked else None


def verb_lemma(word: TreeWord) -> str | None:
    """Czech passive participles are filed as adjectives, with the verb in MISC."""
    if word.features.keys() & {"Typo", "Abbr"}:
        return None
    if word.upos == "ADJ" and word.features.get("Variant") == "Short":
        return parse_features(word.misc).get("LDeriv")
    return normalize(word.lemma) if word.upos in ("VERB", "AUX") else None


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("treebanks", nargs="+")
    parser.add_argument("--lang", default="en", choices=CONJUGATIONS)
    parser.add_argument("--misses", action="store_true", help="list the commonest")
    options = parser.parse_args()
    lexicon = Pipeline(Additions(options.lang)).language.lexicon
    seen = Counter(
        (normalize(word.form), lemma, tuple(word.features.items()))
        for _, sentence in read_treebanks(options.treebanks, lexicon)
        for word in sentence.words
        if (lemma := verb_lemma(word))
    )
    verdicts: Counter[str] = Counter()
    misses: Counter[str] = Counter()
    for (form, lemma, features), count in seen.items():
        if found := verdict(form, lemma, dict(features), options.lang):
            verdicts[found] += count
            misses[f"{form} <{lemma}>"] += count * (found == "missed")
    for name in ("first", "variant", "missed"):
        print(f"{name:8}{verdicts[name]:8}{verdicts[name] / verdicts.total():8.2%}")
    if options.misses:
        print(*(f"{name} {count}" for name, count in (+misses).most_common(100)), sep="\n")


if __name__ == "__main__":
    main()
