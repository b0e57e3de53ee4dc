"""A language's lexicon files, compiled and ready for use."""

from __future__ import annotations

import hashlib
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

from vaux import store
from vaux.errors import Place, SourceError, suggestion
from vaux.features import parse_feature
from vaux.lexicon.annotations import AnnotationRules
from vaux.lexicon.aspect import Aspect, class_members, read_frames
from vaux.lexicon.dictionary import Dictionary, Recipe, build_forms
from vaux.lexicon.lists import list_entry
from vaux.lexicon.morphology import Morphology
from vaux.lexicon.names import Names, conjugation_rules
from vaux.lexicon.rewriting import rewrite_rule
from vaux.lexicon.sections import Entry, Sections, read_sections
from vaux.lexicon.tags import UNKNOWN, Reading, Tagset
from vaux.sources import Source
from vaux.text.tokenizer import Parts, Tokenizer, TokenRules, normalize

SETTINGS = {
    "main": "Main",
    "verbs": "V",
    "tagger-lists": "",
    "code-pages": "cp1252 iso8859-15 mac-roman",
    "letters": "àâäæçéèêëîïñôöœùûüÿáíóúß",
    "optional-accents": "no",
    "ordinal-stops": "no",
    "governors": "",
    "treebank-negations": "",
    "treebank-reflexives": "",
    "treebank-open-negations": "",
    "treebank-open-reflexives": "",
    "treebank-not-only": "",
}
NAMES = ("conjugation", "predicate", "tag", "chunk")
_INFLECTING = ("categories", "traits", "codes", "paradigm", "spelling", "words", "forms")
_COMPILED_AWAY = ("words", "forms", "list", "valency")


class Lexicon:
    def __init__(
        self,
        sections: Sections,
        recipes: list[Recipe],
        block: bytes,
        classes: dict[str, str],
        tested: dict[str, str],
        aspects: dict[str, str],
        frames: dict[str, str],
    ) -> None:
        self.sections = sections
        self.settings = read_settings(sections)
        self.tagset = read_tagset(sections)
        self.verb_categories = frozenset(self.settings["verbs"].split())
        self.dictionary = Dictionary(
            sections, self.tagset, recipes, block, self.settings["optional-accents"] == "yes"
        )
        self.tokenizer = Tokenizer(
            _token_rules(sections, self.settings),
            self.dictionary.__contains__,
            self.dictionary.guesser.respelled,
        )
        self.names = {name: Names(sections.get("names", name)) for name in NAMES}
        self.annotations = AnnotationRules(sections, self.tagset)
        self.aspect = Aspect(sections, aspects, frames)
        self.conjugation = conjugation_rules(sections.get("conjugation"))
        rows = (entry.sides("->", "V:I -> +V+Past") for entry in sections.get("notation"))
        self.notation = [(self.tagset.pattern(*tag), text.text) for tag, text in rows]
        # For each lemma, the lists that the tagger is told about, separated by commas.
        self.classes = classes
        self._tested = tested

    def lists_of(self, lemma: str) -> str:
        """Of the lists that rules for names and conjugation test, those that have the lemma."""
        return self._tested.get(lemma, "").replace(",", " ")


def load_lexicon(sources: tuple[Source, ...]) -> Lexicon:
    data = store.fetch("lexicon", sources, lambda: compile_lexicon(sources)).data
    forms = _stored_forms(data["forms"], lambda: read_sections(sources))
    return Lexicon(_restored(data["sections"], sources), forms.data, forms.block, *data["lists"])


def _stored_forms(digest: str, sections: Callable[[], Sections]) -> store.Compiled:
    """The forms take longest to build, and are stored apart: a new list leaves them as they are."""
    key = [Source("", digest.encode())]
    return store.fetch("forms", key, lambda: _compile_forms(sections()))


def compile_lexicon(sources: tuple[Source, ...]) -> store.Compiled:
    sections = read_sections(sources)
    for name in sections.named("names").keys() - set(NAMES):
        message = f"unknown name {name}{suggestion(name, NAMES)}"
        raise SourceError(message, sections.headings["names", name])
    inflecting = [
        (key, [entry.text for entry in entries])
        for key, entries in sections.entries.items()
        if key[0] in _INFLECTING
    ]
    digest = hashlib.sha256(repr(inflecting).encode()).hexdigest()
    forms = _stored_forms(digest, lambda: sections)
    rules = [*sections.named("names").values(), sections.get("conjugation")]
    lists = (
        _classes(sections, read_settings(sections)["tagger-lists"].split()),
        _classes(sections, [name for entries in rules for name in Names(entries).lists]),
        class_members(sections),
        read_frames(sections),
    )
    Lexicon(sections, *forms, *lists)  # reports mistakes while their lines are at hand
    # Files are stored by number: the same content may be installed under another path.
    numbers = {source.name: number for number, source in enumerate(sources)}
    kept = [
        (key, [(text, numbers[p.file], p.line, p.column) for text, p in [("", heading), *entries]])
        for key, entries in sections.entries.items()
        if key[0] not in _COMPILED_AWAY and (heading := sections.headings[key])
    ]
    return store.Compiled({"sections": kept, "forms": digest, "lists": lists})


def _restored(kept: list[Any], sources: tuple[Source, ...]) -> Sections:
    sections = Sections()
    for (kind, name), rows in kept:
        heading, *entries = (
            Entry(text, Place(sources[file].name, line, column))
            for text, file, line, column in rows
        )
        sections.headings[kind, name] = heading.place
        sections.entries[kind, name] = entries
    return sections


def read_settings(sections: Sections) -> dict[str, str]:
    settings = dict(SETTINGS)
    for entry in sections.get("settings"):
        name, value = entry.sides("=", "main = VAUX")
        if name.text not in SETTINGS:
            message = f"unknown setting {name.text}{suggestion(name.text, SETTINGS)}"
            raise SourceError(message, name.place)
        if SETTINGS[name.text] == "no" and value.text not in ("yes", "no"):
            raise SourceError("expected yes or no", value.place)
        settings[name.text] = value.text
    return settings


def read_tagset(sections: Sections) -> Tagset:
    codes, exceptions = {}, []
    for entry in sections.get("codes"):
        (code, place), *fields = entry.fields()
        features = dict(parse_feature(*field) for field in fields)
        if ":" in code:
            exceptions.append((code, place, features))
        elif len(code) == 1 and code.isalnum():
            codes[code] = features
        else:
            raise SourceError("expected one letter or digit, then its features", place)
    categories, traits = (
        {entry.text.split()[0] for entry in sections.get(kind)} for kind in ("categories", "traits")
    )
    tagset = Tagset(frozenset({UNKNOWN.category, *categories}), frozenset(traits), codes)
    patterns = ((tagset.pattern(text, place), features) for text, place, features in exceptions)
    return replace(tagset, exceptions=tuple(patterns))


def _compile_forms(sections: Sections) -> store.Compiled:
    tagset = read_tagset(sections)
    listed = list(_listed_forms(sections, tagset))
    return store.Compiled(*build_forms(listed, _inflected_forms(sections, tagset)))


def _listed_forms(sections: Sections, tagset: Tagset) -> Iterator[tuple[str, Reading]]:
    for entry in sections.get("forms"):
        (written, place), *fields = entry.fields()
        if not fields:
            raise SourceError("expected a form and its readings, as in: am be.V:P1s", place)
        form = normalize(written)
        for field in fields:
            lemma, tag = tagset.reading(*field)
            yield form, Reading(lemma.lower() or form, tag)


def _inflected_forms(sections: Sections, tagset: Tagset) -> Iterator[tuple[str, Reading]]:
    morphology = Morphology(sections, tagset)
    for name, entries in sections.named("words").items():
        paradigm = morphology.paradigm(name, sections.headings["words", name])
        yield from morphology.inflect(paradigm, entries)


def _classes(sections: Sections, names: list[str]) -> dict[str, str]:
    lists = {name: list(map(list_entry, rows)) for name, rows in sections.named("list").items()}
    classes: dict[str, set[str]] = {}
    for name in dict.fromkeys(names):
        for head, rest, governments in lists.get(name, ()):
            if not rest.text:
                classes.setdefault(head, set()).update(
                    [name], (f"{name}[{g}]" for g in governments)
                )
    return {lemma: ",".join(sorted(names)) for lemma, names in classes.items()}


def _token_rules(sections: Sections, settings: dict[str, str]) -> TokenRules:
    def words(kind: str) -> frozenset[str]:
        return frozenset(normalize(entry.text) for entry in sections.get(kind))

    def clitics(kind: str) -> Parts:
        parts = (_part(*field) for entry in sections.get(kind) for field in entry.fields())
        return tuple(sorted(parts, key=lambda part: -len(part[0])))

    contractions = {}
    for entry in sections.get("contractions"):
        parts = tuple(_part(*field) for field in entry.fields())
        contractions["".join(written for written, _ in parts)] = parts
    return TokenRules(
        words("abbreviations"),
        words("openers"),
        contractions,
        clitics("proclitics"),
        clitics("enclitics"),
        tuple(map(rewrite_rule, sections.get("endings"))),
        settings["ordinal-stops"] == "yes",
    )


def _part(text: str, place: Place) -> tuple[str, str]:
    """`wo=will`: a piece as it is written, and as it is looked up."""
    written, _, form = normalize(text).partition("=")
    if not written.rpartition("|")[2]:
        raise SourceError("expected a piece of a word, as in: wo=will n't", place)
    return written, form or written
