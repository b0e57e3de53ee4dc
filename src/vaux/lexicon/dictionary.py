"""Every reading of a form: listed ones, conversions, and guesses for unknown words."""

from __future__ import annotations

import itertools
import re
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from operator import itemgetter
from typing import NamedTuple

from vaux.errors import SourceError
from vaux.lexicon.rewriting import expression, replacement
from vaux.lexicon.sections import Entry, Sections
from vaux.lexicon.table import Table, build_table
from vaux.lexicon.tags import Reading, Tag, TagPattern, Tagset, split_tag

UNKNOWN = Tag("X")
_FORMS_OF = " "  # begins the keys that lead from a lemma to its forms; no form has a space
_LONGEST_GUESS = 40  # guessing expressions see this many letters, so that their time is bounded

# As in a compressed DELAF, a form points to a shared recipe: for each reading, how many letters to
# cut from the form, what to add to make the lemma, and the tag.
Recipe = list[tuple[int, str, str]]


class _Guess(NamedTuple):
    pattern: re.Pattern[str]
    ending: str  # letters that every match ends in
    readings: list[Reading]  # each lemma is a template for str.format


def build_forms(
    listed: list[tuple[str, Reading]], inflected: Iterable[tuple[str, Reading]]
) -> tuple[list[Recipe], bytes]:
    """A form's listed readings come first, but a lemma's listed forms come after its paradigm."""
    by_form: dict[str, dict[Reading, None]] = {}
    by_lemma: dict[str, dict[str, None]] = {}
    for form, reading in listed:
        by_form.setdefault(form, {})[reading] = None
    for form, reading in itertools.chain(inflected, listed):
        by_form.setdefault(form, {})[reading] = None
        by_lemma.setdefault(reading.lemma, {})[form] = None
    recipes: dict[tuple[tuple[int, str, Tag], ...], int] = {}
    rows = {
        _FORMS_OF + lemma: " ".join(forms)
        for lemma, forms in by_lemma.items()
        if [*forms] != [lemma]
    }
    for form, readings in by_form.items():
        edits = {lemma: Dictionary.edit(form, lemma) for lemma in {r.lemma for r in readings}}
        recipe = tuple((*edits[lemma], tag) for lemma, tag in readings)
        rows[form] = str(recipes.setdefault(recipe, len(recipes)))
    return [[(cut, add, str(tag)) for cut, add, tag in recipe] for recipe in recipes], build_table(
        rows
    )


class Dictionary:
    def __init__(self, sections: Sections, tagset: Tagset, recipes: list[Recipe], block: bytes):
        self._table = Table(block)
        self._stored_recipes = recipes
        self._recipes: dict[str, list[tuple[int, str, Tag]]] = {}
        self._conversions: list[tuple[TagPattern, list[Tag]]] = []
        self._capitalized: list[Tag] = []
        self._converted: dict[tuple[Tag, ...], list[tuple[int | None, Tag]]] = {}
        for entry in sections.get("conversions"):
            left, right = entry.sides("->", "V:K -> A")
            tags = [tagset.tag(*field) for field in right.fields()]
            if left.text == "capitalized":
                self._capitalized += tags
            else:
                self._conversions.append((tagset.pattern(*left), tags))
        self._respellings = [_respelling(entry, tagset) for entry in sections.get("respellings")]
        self._prefixes = [_prefix(entry, tagset) for entry in sections.get("prefixes")]
        self._markers = [_marker(entry, tagset) for entry in sections.get("markers")]
        self._marked = tuple(prefix for prefix, _, _ in self._markers)
        self._rare = _rare_readings(sections.get("rare"), tagset)
        self._guesses = [_guess(entry, tagset) for entry in sections.get("guesses")]
        self._guesses_for = lru_cache(maxsize=4096)(self._guesses_ending)

    def __contains__(self, form: str) -> bool:
        return self._table.get(form) is not None or bool(self._with_markers(form, self._stored))

    def recipe(self, form: str) -> str | None:
        """The same text for all forms whose likely readings differ only in their letters."""
        return (
            None if form.startswith(self._marked) or form in self._rare else self._table.get(form)
        )

    @staticmethod
    def edit(form: str, lemma: str) -> tuple[int, str]:
        """How many letters to cut from the form, and what to add, to make the lemma."""
        shared = len(lemma)
        while not form.startswith(lemma[:shared]):
            shared -= 1
        return len(form) - shared, lemma[shared:]

    def listed(self, form: str) -> list[Reading]:
        """The readings that the lexicon gives to a normalized form."""
        readings = self._stored(form)
        if form.startswith(self._marked):
            readings += self._with_markers(form, self._stored)
        return readings

    def pruned(self, form: str, readings: list[Reading]) -> list[Reading]:
        """Without the readings that [rare] names, unless no other is left."""
        rare = self._rare.get(form)
        for prefix in self._marked:
            rare = rare or self._rare.get(form.removeprefix(prefix))
        if not rare:
            return readings
        kept = [r for r in readings if not any(r.lemma == a and b.matches(r.tag) for a, b in rare)]
        return kept or readings

    def items(self) -> Iterator[tuple[str, list[Reading]]]:
        rows = (row for row in self._table.items() if not row[0].startswith(_FORMS_OF))
        for form, number in rows:
            readings = self._apply(form, number)
            yield form, readings
            yield from filter(itemgetter(1), self._marked_forms(form, readings))

    def paradigm(self, lemma: str) -> list[tuple[str, Tag]]:
        """A lemma's forms with their tags, in the order in which the lexicon gives them."""
        forms = (self._table.get(_FORMS_OF + lemma) or lemma).split()
        readings = [(form, self.converted(form, self._stored(form), False)) for form in forms]
        readings += [marked for pair in readings for marked in self._marked_forms(*pair)]
        return [(form, r.tag) for form, own in readings for r in own if r.lemma == lemma]

    def tags(self) -> set[Tag]:
        """Every tag that a word can have."""
        tags = {split_tag(tag) or UNKNOWN for recipe in self._stored_recipes for *_, tag in recipe}
        tags |= {reading.tag for guess in self._guesses for reading in guess.readings}
        tags |= {tag.with_traits(traits) for tag in tags for _, traits in self._prefixes}
        marked = self._marked_forms("", [Reading("", tag) for tag in tags])
        tags |= {reading.tag for _, readings in marked for reading in readings}
        converted = {new for tag in tags for _, new in self._conversions_of((tag,))}
        return {UNKNOWN, *tags, *converted, *self._capitalized}

    def guessed(self, form: str) -> list[Reading]:
        """For an unlisted form: the readings of a word inside it, and what its ending suggests."""
        if readings := self.respelled(form):
            return readings
        if not form.startswith(self._marked) or len(form) > _LONGEST_GUESS:
            return self._guessed(form)
        marked = self._with_markers(form, self._guessed)
        explained = {reading.tag.category for reading in marked}
        return marked + [r for r in self._guessed(form) if r.tag.category not in explained]

    def respelled(self, form: str) -> list[Reading]:
        """The readings of the listed word of which this is another spelling."""
        for pattern, spelling, kept in self._respellings if len(form) <= _LONGEST_GUESS else ():
            listed = self.listed(pattern.sub(spelling, form)) if pattern.search(form) else ()
            if readings := [reading for reading in listed if kept.matches(reading.tag)]:
                return readings
        return []

    def _guessed(self, form: str) -> list[Reading]:
        readings = self.prefixed(form)
        explained = {reading.tag.category for reading in readings}
        head, tail = form[:-_LONGEST_GUESS], form[-_LONGEST_GUESS:]
        for pattern, _, templates in self._guesses_for(tail[-2:]):
            if match := pattern.fullmatch(tail):
                groups = ("", *match.groups(""))
                return readings + [
                    Reading(head + lemma.format(*groups) if lemma else form, tag)
                    for lemma, tag in templates
                    if tag.category not in explained
                ]
        return readings or [Reading(form, UNKNOWN)]

    def _guesses_ending(self, letters: str) -> list[_Guess]:
        return [guess for guess in self._guesses if letters.endswith(guess.ending[-2:])]

    def converted(self, form: str, readings: list[Reading], capitalized: bool) -> list[Reading]:
        """The readings, and the further uses that any word with such readings has."""
        tags = tuple([reading.tag for reading in readings])
        if tags not in self._converted:
            self._converted[tags] = list(self._conversions_of(tags))
        more = [
            Reading(form if source is None else readings[source].lemma, tag)
            for source, tag in self._converted[tags]
        ]
        if capitalized:
            more += [Reading(form, tag) for tag in self._capitalized if tag not in tags]
        return readings + more

    def _conversions_of(self, tags: tuple[Tag, ...]) -> Iterator[tuple[int | None, Tag]]:
        """Within its category a word keeps its lemma; in a new one, the form is the lemma."""
        categories = {tag.category for tag in tags}
        for index, tag in enumerate(tags):
            for pattern, targets in self._conversions:
                for target in targets if pattern.matches(tag) else ():
                    if target.category == tag.category:
                        yield index, target.with_traits(tag.traits)
                    elif target.category not in categories:
                        categories.add(target.category)
                        yield None, target

    def prefixed(self, form: str) -> list[Reading]:
        """The readings of a listed word behind a known prefix."""
        for prefix, traits in self._prefixes if len(form) <= _LONGEST_GUESS else ():
            if (match := prefix.match(form)) and (inner := self._stored(form[match.end() :])):
                return [
                    Reading(match[0] + lemma, tag.with_traits(traits) if tag.codes else tag)
                    for lemma, tag in inner
                    if set(tag.traits) <= set(traits)
                ]
        return []

    def _stored(self, form: str) -> list[Reading]:
        number = self._table.get(form)
        return [] if number is None else self._apply(form, number)

    def _with_markers(self, form: str, look_up: Callable[[str], list[Reading]]) -> list[Reading]:
        """The readings that a form has as a marker, such as the Czech ne-, and another form."""
        return [
            Reading(lemma, tag._replace(codes=tag.codes + codes))
            for prefix, pattern, codes in self._markers
            if form.startswith(prefix) and len(form) > len(prefix) + 1
            for lemma, tag in look_up(form[len(prefix) :])
            if pattern.matches(tag) and not set(codes) & set(tag.codes)
        ]

    def _marked_forms(
        self, form: str, readings: list[Reading]
    ) -> Iterator[tuple[str, list[Reading]]]:
        for prefix in dict.fromkeys(self._marked):
            yield prefix + form, self._with_markers(f"{prefix}{form:2}", lambda _: readings)

    def _apply(self, form: str, number: str) -> list[Reading]:
        recipe = self._recipes.get(number)
        if recipe is None:
            stored = self._stored_recipes[int(number)]
            recipe = [(cut, add, split_tag(tag) or UNKNOWN) for cut, add, tag in stored]
            self._recipes[number] = recipe
        return [Reading((form[:-cut] if cut else form) + add, tag) for cut, add, tag in recipe]


def _respelling(entry: Entry, tagset: Tagset) -> tuple[re.Pattern[str], str, TagPattern]:
    """`eth$ -> s V`: after the spelling may stand which of its readings hold."""
    left, right = entry.sides("->", "oe -> œ")
    pattern = expression(left)
    (spelling, place), *kept = [*right.fields()] or [right]
    if len(kept) > 1:
        raise SourceError("expected a spelling and one pattern, as in: eth$ -> s V", kept[1][1])
    readings = tagset.pattern(*kept[0]) if kept else TagPattern()
    return pattern, replacement(spelling, pattern, place), readings


def _prefix(entry: Entry, tagset: Tagset) -> tuple[re.Pattern[str], tuple[str, ...]]:
    if " -> " not in entry.text:
        return expression(entry), ()
    left, right = entry.sides("->", "(do|na) -> +perfective")
    return expression(left), tagset.pattern(*right).required


def _marker(entry: Entry, tagset: Tagset) -> tuple[str, TagPattern, str]:
    left, right = entry.sides("->", "ne V -> N")
    fields = list(left.fields())
    if len(fields) != 2:
        raise SourceError("expected a prefix and what takes it, as in: ne V -> N", left.place)
    if right.text:
        tagset.pattern(f":{right.text}", right.place.shifted(-1))
    return fields[0][0], tagset.pattern(*fields[1]), right.text


def _rare_readings(entries: list[Entry], tagset: Tagset) -> dict[str, list[tuple[str, TagPattern]]]:
    rare: dict[str, list[tuple[str, TagPattern]]] = {}
    for entry in entries:
        (form, place), *readings = entry.fields()
        if not readings:
            raise SourceError("expected a form and its rare readings, as in: při přít.V", place)
        for text, at in readings:
            lemma, _, tag = text.rpartition(".")
            rare.setdefault(form, []).append((lemma or form, tagset.pattern(tag, at)))
    return rare


def _guess(entry: Entry, tagset: Tagset) -> _Guess:
    left, right = entry.sides("->", r"(.+)ed -> \1.V:I \1.V:K A")
    pattern = expression(left)
    readings = [
        tagset.reading(replacement(text, pattern, place), place) for text, place in right.fields()
    ]
    if not readings:
        raise SourceError("expected at least one reading", right.place)
    braced = (lemma.replace("{", "{{").replace("}", "}}") for lemma, _ in readings)
    templates = [re.sub(r"\\(\d)", r"{\1}", lemma) for lemma in braced]
    # Letters at the end of an expression are certain unless it has alternatives outside brackets.
    outer = re.sub(r"\((?!\?[aiLmsux])[^()\\]*\)", "_", left.text)
    ending = re.fullmatch(r"[^|\\()]*?([^\W\d_]*)", outer)
    tags = (reading.tag for reading in readings)
    return _Guess(pattern, ending[1] if ending else "", list(map(Reading, templates, tags)))
