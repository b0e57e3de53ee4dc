"""From forms to analyses such as `sweep<manner>+V+Past`, and back."""

from __future__ import annotations

import re
from dataclasses import dataclass
from functools import cache
from typing import Any

from vaux.errors import WrongTypeError, WrongValueError
from vaux.lexicon.aspect import PLAIN
from vaux.lexicon.lexicon import Lexicon
from vaux.lexicon.tags import Reading, Tag
from vaux.text.tokenizer import Piece, normalize

_SHOWN = ("tense", "mood", "verb_form", "person", "number", "gender")
_FRAMES = re.compile(r"(<\+[A-Z]+>)+")  # valency never chooses among forms


@dataclass(frozen=True, slots=True)
class Analysis:
    """One way to understand a form. `str` gives its notation."""

    form: str
    lemma: str
    category: str
    tense: str | None
    mood: str | None
    verb_form: str | None
    person: str | None
    number: str | None
    gender: str | None
    aspect_class: str | None
    valency: tuple[str, ...] | None
    guessed: bool
    notation: str

    def to_dict(self) -> dict[str, Any]:
        plain = {name: getattr(self, name) for name in self.__slots__}
        return plain | {"valency": self.valency and list(self.valency)}

    def __str__(self) -> str:
        return self.notation

    def __repr__(self) -> str:
        return f"<Analysis {self.form!r} {self.notation}{' (guessed)' * self.guessed}>"


class Analyzer:
    def __init__(self, lexicon: Lexicon, tags: str = PLAIN) -> None:
        self._lexicon = lexicon
        lexicon.aspect.scheme(tags)  # refuses an unknown one
        self._scheme = tags
        self.spelled = cache(self._spell)

    def analyze(self, word: str) -> list[Analysis]:
        """A contraction gives the analyses of its pieces, in order."""
        if not isinstance(word, str):
            raise WrongTypeError(f"expected the word as a str, not {type(word).__name__}")
        if len(word.split()) > 1:
            raise WrongValueError(f"expected one word, not {word!r:.60}; lemmatize takes a text")
        dictionary, forms = self._lexicon.dictionary, [normalize(word.strip())]
        if forms[0] not in dictionary:
            forms = [
                p.form for p in self._lexicon.tokenizer.cut(word.strip()) if isinstance(p, Piece)
            ]
        found = []
        for form in forms:
            listed = dictionary.listed(form)
            found += self.of_readings(form, listed or dictionary.guesser.guessed(form), not listed)
        return found

    def of_readings(
        self, form: str, readings: list[Reading], guessed: bool = False
    ) -> list[Analysis]:
        """A verb with senses in two classes has two analyses. Verbs come first."""
        lexicon, found = self._lexicon, {}
        for lemma, tag in sorted(
            readings, key=lambda r: r.tag.category not in lexicon.verb_categories
        ):
            features: Any = lexicon.tagset.features(tag)
            is_verb = tag.category in lexicon.verb_categories and bool(tag.codes)
            for name in (lexicon.aspect.classes(lemma) if is_verb else []) or [""]:
                shown = lexicon.aspect.tags(self._scheme, lemma, name) if is_verb else ""
                notation = lemma + shown + self.spelled(tag)
                found[notation, name] = Analysis(
                    form,
                    lemma,
                    tag.category,
                    **{feature: features.get(feature) for feature in _SHOWN},
                    aspect_class=name or None,
                    valency=lexicon.aspect.valency(lemma, name) if is_verb else None,
                    guessed=guessed,
                    notation=notation,
                )
        return list(found.values())

    def generate(self, analysis: Analysis | str) -> list[str]:
        """The forms that have this analysis, the usual one first. The class may be left out."""
        if not isinstance(analysis, Analysis | str):
            raise WrongTypeError(
                f"expected an analysis or its notation, not {type(analysis).__name__}"
            )
        match = re.fullmatch(r"([^<+]+)(<.*>)?(\+[^<>]*)", str(analysis).strip())
        if not match:
            raise WrongValueError(
                f"expected an analysis such as sweep+V+Past, not {analysis!r:.60}"
            )
        lemma, aspect = normalize(match[1]), self._lexicon.aspect
        shown = {
            scheme[name] for scheme in aspect.schemes.values() for name in aspect.classes(lemma)
        }
        if match[2] and match[2] not in shown and not _FRAMES.fullmatch(match[2]):
            return []
        forms = self._lexicon.dictionary.paradigm(lemma)
        return list(dict.fromkeys(form for form, tag in forms if self.spelled(tag) == match[3]))

    def _spell(self, tag: Tag) -> str:
        written = (text for pattern, text in self._lexicon.notation if pattern.matches(tag))
        return next(written, "+" + "+".join([tag.category, *tag.codes]))
