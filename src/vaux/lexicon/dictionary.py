"""Every reading of a form: listed ones, conversions, and those of its spellings with accents."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from operator import itemgetter

from vaux.errors import SourceError
from vaux.lexicon.forms import Forms
from vaux.lexicon.guessing import Guesser
from vaux.lexicon.sections import Entry, Sections
from vaux.lexicon.tags import UNKNOWN, Reading, Tag, TagPattern, Tagset, split_tag
from vaux.text.tokenizer import normalize


class Dictionary:
    def __init__(
        self,
        sections: Sections,
        tagset: Tagset,
        forms: Forms,
        optional_accents: bool,
    ) -> None:
        self.optional_accents = optional_accents
        self._tagset = tagset
        self.forms, self._table = forms, forms.table
        self.conversions: list[tuple[TagPattern, list[Tag]]] = []
        self.capitalized: list[Tag] = []
        self._converted: dict[tuple[Tag, ...], list[tuple[int | None, Tag]]] = {}
        for entry in sections.get("conversions"):
            left, right = entry.sides("->", "V:K -> A")
            tags = [tagset.tag(*field) for field in right.fields()]
            if left.text == "capitalized":
                self.capitalized += tags
            else:
                self.conversions.append((tagset.pattern(*left), tags))
        self.markers = [_marker(entry, tagset) for entry in sections.get("markers")]
        self._marks = tuple(prefix for prefix, _, _ in self.markers)
        self.rare = _rare_readings(sections.get("rare"), tagset)
        self.guesser = Guesser(self, sections, tagset)

    @property
    def size(self) -> int:
        """About how many forms are listed."""
        return self._table.size

    def __contains__(self, form: str) -> bool:
        return self._table.get(form) is not None or bool(self.marked(form, self.stored))

    def listed(self, form: str) -> list[Reading]:
        """The readings that the lexicon gives to a normalized form."""
        readings = self.stored(form)
        if form.startswith(self._marks):
            readings += self.marked(form, self.stored)
        return readings

    def accented(self, form: str) -> list[str]:
        """The other listed forms that this one may be, if it was typed without their accents."""
        if not self.optional_accents or not form.isascii():
            return []
        marked = (
            prefix + inner
            for prefix in dict.fromkeys(self._marks)
            if form.startswith(prefix)
            for inner in self._table.spellings(form[len(prefix) :])
        )
        found = {*self._table.spellings(form), *filter(self.__contains__, marked)}
        return sorted(found - {form})

    def likely(self, form: str) -> list[Reading]:
        """The listed readings without those that [rare] names, unless no other is left."""
        readings, rare = self.listed(form), self.rare.get(form)
        for prefix in self._marks:
            rare = rare or self.rare.get(form.removeprefix(prefix))
        if not rare:
            return readings
        kept = [r for r in readings if not any(r.lemma == a and b.matches(r.tag) for a, b in rare)]
        return kept or readings

    def why_not_rare(self, entry: Entry) -> str | None:
        """Why an entry of [rare] drops no reading, if it drops none."""
        [(form, named)] = _rare_readings([entry], self._tagset).items()
        readings = self.listed(form)
        shown = " ".join(map(str, readings))
        for lemma, pattern in named:
            if not any(
                listed_lemma == lemma and pattern.matches(tag) for listed_lemma, tag in readings
            ):
                return (
                    f"the readings of {form!r} are {shown}" if shown else f"{form!r} is not listed"
                )
        return f"it would leave {form!r} no reading" if self.likely(form) == readings else None

    def items(self) -> Iterator[tuple[str, list[Reading]]]:
        for form, readings in self.forms.items():
            yield form, readings
            yield from filter(itemgetter(1), self._marked_forms(form, readings))

    def paradigm(self, lemma: str) -> list[tuple[str, Tag]]:
        """A lemma's forms with their tags, in the order in which the lexicon gives them."""
        forms = self.forms.of_lemma(lemma) or [lemma]
        readings = [(form, self.converted(form, self.stored(form), False)) for form in forms]
        readings += [marked for pair in readings for marked in self._marked_forms(*pair)]
        return [(form, r.tag) for form, of_form in readings for r in of_form if r.lemma == lemma]

    def tags(self) -> set[Tag]:
        """Every tag that a word can have."""
        tags = {split_tag(tag) or UNKNOWN for recipe in self.forms.recipes for *_, tag in recipe}
        tags = self.guesser.with_guessed_tags(tags)
        marked = self._marked_forms("", [Reading("", tag) for tag in tags])
        tags |= {reading.tag for _, readings in marked for reading in readings}
        converted = {new for tag in tags for _, new in self._conversions_of((tag,))}
        return {UNKNOWN, *tags, *converted, *self.capitalized}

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
            more += [Reading(form, tag) for tag in self.capitalized if tag not in tags]
        return readings + more

    def _conversions_of(self, tags: tuple[Tag, ...]) -> Iterator[tuple[int | None, Tag]]:
        """Within its category a word keeps its lemma; in a new one, the form is the lemma."""
        categories = {tag.category for tag in tags}
        for index, tag in enumerate(tags):
            for pattern, targets in self.conversions:
                for target in targets if pattern.matches(tag) else ():
                    if target.category == tag.category:
                        yield index, target.with_traits(tag.traits)
                    elif target.category not in categories:
                        categories.add(target.category)
                        yield None, target

    def stored(self, form: str) -> list[Reading]:
        """The listed readings that take no marker."""
        return self.forms.readings(form)

    def marked(self, form: str, look_up: Callable[[str], list[Reading]]) -> list[Reading]:
        """The readings that a form has as a marker, such as the Czech ne-, and another form."""
        return [
            Reading(lemma, tag._replace(codes=tag.codes + codes))
            for prefix, pattern, codes in self.markers
            if form.startswith(prefix) and len(form) > len(prefix) + 1
            for lemma, tag in look_up(form[len(prefix) :])
            if pattern.matches(tag) and not set(codes) & set(tag.codes)
        ]

    def _marked_forms(
        self, form: str, readings: list[Reading]
    ) -> Iterator[tuple[str, list[Reading]]]:
        for prefix in dict.fromkeys(self._marks):
            yield prefix + form, self.marked(f"{prefix}{form:2}", lambda _: readings)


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
            named = normalize(lemma or form), tagset.pattern(tag, at)
            rare.setdefault(normalize(form), []).append(named)
    return rare
