"""The inflected forms, stored so that a user's words are laid over the shipped ones."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from vaux import store
from vaux.errors import SourceError
from vaux.lexicon.morphology import Morphology
from vaux.lexicon.sections import Key, Part, Sections
from vaux.lexicon.table import Table, build_table
from vaux.lexicon.tags import UNKNOWN, Reading, Tag, Tagset, read_tagset, split_tag
from vaux.sources import is_shipped
from vaux.text.tokenizer import normalize

_FORMS_OF = " "  # begins the keys that lead from a lemma to its forms; no form has a space
_INFLECTING = ("categories", "traits", "codes", "paradigm", "spelling", "words", "forms")

# As in a compressed DELAF, a form points to a shared recipe: for each reading, how many letters to
# cut from the form, what to add to make the lemma, and the tag.
Recipe = list[tuple[int, str, str]]


class Forms:
    """A layer's row takes the place of the same row in the layers under it."""

    def __init__(self, layer: store.Compiled, under: Forms | None = None) -> None:
        self.table: Table = Table(layer.block, under.table if under else None)
        self.recipes: list[Recipe] = [*under.recipes, *layer.data] if under else layer.data
        self._split: dict[str, list[tuple[int, str, Tag]]] = {}

    def readings(self, form: str) -> list[Reading]:
        number = self.table.get(form)
        return [] if number is None else self._apply(form, number)

    def of_lemma(self, lemma: str) -> list[str]:
        """In the order in which the lexicon gives them."""
        if row := self.table.get(_FORMS_OF + lemma):
            return row.split()
        return [lemma] if lemma in dict(self.readings(lemma)) else []

    def items(self) -> Iterator[tuple[str, list[Reading]]]:
        rows = (row for row in self.table.items() if not row[0].startswith(_FORMS_OF))
        return ((form, self._apply(form, number)) for form, number in rows)

    def _apply(self, form: str, number: str) -> list[Reading]:
        recipe = self._split.get(number)
        if recipe is None:
            stored = self.recipes[int(number)]
            recipe = [(cut, add, split_tag(tag) or UNKNOWN) for cut, add, tag in stored]
            self._split[number] = recipe
        return [Reading((form[:-cut] if cut else form) + add, tag) for cut, add, tag in recipe]


def edit(form: str, lemma: str) -> tuple[int, str]:
    """How many letters to cut from the form, and what to add, to make the lemma."""
    shared = len(lemma)
    while not form.startswith(lemma[:shared]):
        shared -= 1
    return len(form) - shared, lemma[shared:]


def load_forms(sections: Sections) -> Forms:
    """Building all the forms takes seconds, and is needed only if a shipped one may change."""
    shipped = sections.only(lambda part: is_shipped(part.file))
    added = sections.only(lambda part: not is_shipped(part.file))
    inflecting = [
        (key, part) for key in added.parts if key[0] in _INFLECTING for part in added.parts[key]
    ]
    if not inflecting or not shipped.parts or any(_changes(shipped, *pair) for pair in inflecting):
        return Forms(_layer("forms", sections, sections, None))
    under = Forms(_layer("forms", shipped, shipped, None))
    return Forms(_layer("words", sections, added, under), under)


def _changes(shipped: Sections, key: Key, part: Part) -> bool:
    is_rule = key[0] == "spelling" or (key[0] == "paradigm" and key in shipped.parts)
    return is_rule or part.action in ("remove", "replace")


def _layer(kind: str, rules: Sections, words: Sections, under: Forms | None) -> store.Compiled:
    def build() -> store.Compiled:
        tagset = read_tagset(rules)
        inflected = _inflected(words, Morphology(rules, tagset))
        return _built(list(_listed(words, tagset)), inflected, under)

    return store.fetch(kind, rules.key(key for key in rules.parts if key[0] in _INFLECTING), build)


def _listed(sections: Sections, tagset: Tagset) -> Iterator[tuple[str, Reading]]:
    for entry in sections.get("forms"):
        (written, place), *fields = entry.fields()
        if not fields:
            raise SourceError("expected a form and its readings, as in: am be.V:P1s", place)
        form = normalize(written)
        for field in fields:
            lemma, tag = tagset.reading(*field)
            yield form, Reading(lemma.lower() or form, tag)


def _inflected(sections: Sections, morphology: Morphology) -> Iterator[tuple[str, Reading]]:
    for name, entries in sections.named("words").items():
        paradigm = morphology.paradigm(name, sections.headings["words", name])
        yield from morphology.inflect(paradigm, entries)


def _built(
    listed: list[tuple[str, Reading]], inflected: Iterable[tuple[str, Reading]], under: Forms | None
) -> store.Compiled:
    """A form's listed readings come first, but a lemma's listed forms come after its paradigm."""
    by_form: dict[str, dict[Reading, None]] = {}
    by_lemma: dict[str, dict[str, None]] = {}
    for form, reading in listed:
        by_form.setdefault(form, {})[reading] = None
    if under:
        inflected = list(inflected)
        for form, (lemma, _) in (*listed, *inflected):
            by_form.setdefault(form, {}).update(dict.fromkeys(under.readings(form)))
            by_lemma[lemma] = dict.fromkeys(under.of_lemma(lemma))
    for form, reading in inflected:
        by_form.setdefault(form, {})[reading] = None
        forms = by_lemma.setdefault(reading.lemma, {})
        forms[form] = forms.pop(form, None)  # in "lay/lied lain/lied", lied must follow lain
    for form, reading in listed:
        by_lemma.setdefault(reading.lemma, {})[form] = None
    recipes: dict[tuple[tuple[int, str, Tag], ...], int] = {}
    first = len(under.recipes) if under else 0
    rows = {
        _FORMS_OF + lemma: " ".join(forms)
        for lemma, forms in by_lemma.items()
        if [*forms] != [lemma]
    }
    for form, readings in by_form.items():
        edits = {lemma: edit(form, lemma) for lemma in {r.lemma for r in readings}}
        recipe = tuple((*edits[lemma], tag) for lemma, tag in readings)
        rows[form] = str(recipes.setdefault(recipe, first + len(recipes)))
    written = [[(cut, add, str(tag)) for cut, add, tag in recipe] for recipe in recipes]
    return store.Compiled(written, build_table(rows))
