"""A feature grammar for NLTK, with a rule for each construction that holds.

NLTK has no disjunction, so the alternatives for a constituent are rules that share a slot's name.
It finds rules by their first category, so each verb has a category of its own.
"""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterable, Iterator

from vaux.formats.writers.writer import one_line
from vaux.language import Language
from vaux.lexicon.lexicon import Lexicon
from vaux.sources import with_shipped
from vaux.tables.corpus import FRENCH
from vaux.tables.entries import Construction, Entry, constructions, realizations
from vaux.tables.formulas import ANY_PREPOSITION, LOCATIVE, NO_PREPOSITION
from vaux.tables.intermediate import FORMAT_VERSION
from vaux.tables.phrases import RULES, preposition_rules
from vaux.tables.slots import Slot, clitic_slot, complement_slot, subject_slot, terminals
from vaux.tables.structures import atoms

# Such a construction has another verb, or an order of words that the phrase rules lack.
_NOT_A_CLAUSE = {"support", "prefix", "inversion", "extraction"}
_SHORT = {"indicative": "ind", "subjunctive": "subj", "singular": "sg", "plural": "pl",
          "masculine": "m", "feminine": "f"}  # fmt: skip


class _Slots:
    """Names each distinct slot of a category once."""

    def __init__(self) -> None:
        self._names: dict[tuple[str, Slot], str] = {}

    def name(self, category: str, slot: Slot) -> str:
        return self._names.setdefault((category, slot), f"s{len(self._names) + 1}")

    def rules(self) -> Iterator[str]:
        for (category, slot), name in self._names.items():
            for side in slot:
                features = f"slot={name}"
                if category == "Subject":  # a clause or an infinitive is masculine singular
                    features += ", agr=?a" if "agr=?a" in side else ", agr=[num=sg, gen=m]"
                yield f"{category}[{features}] -> {side}\n"


def write_fcfg(entries: Iterable[Entry]) -> Iterator[str]:
    yield f"# vaux feature grammar for NLTK, format {FORMAT_VERSION}\n{RULES}\n"
    slots, lemmas, prepositions = _Slots(), set[str](), set[str]()
    for entry in entries:
        lemmas.add(entry.verb.split()[0])
        for construction in constructions(entry):
            key = f"{entry.table}_{entry.identifier}"
            rules = [
                f"V[entry={key!r}, construction={construction.heading!r}, {frame}, infl=?i]"
                f" -> {_category(entry.verb.split()[0])}[infl=?i]\n"
                for frame in _frames(entry, construction, slots)
            ]
            yield "".join(rules) or f"# left out: {one_line(f'{key} {construction.heading}')}\n"
            for part in construction.complements:
                prepositions.update(*(atoms(s.get("prep")) for s in (part, *realizations(part))))
    yield "\n"
    yield from slots.rules()
    yield from preposition_rules(prepositions - {NO_PREPOSITION, ANY_PREPOSITION, LOCATIVE})
    lexicon = Language(with_shipped(FRENCH)).lexicon
    for lemma in sorted(lemmas):
        yield "".join(_form_rules(lemma, lexicon))


def _frames(entry: Entry, construction: Construction, slots: _Slots) -> Iterator[str]:
    """One with and one without each optional complement. None if a slot cannot be filled."""
    frozen = entry.clitics
    if "reflexive" in construction.verb and not re.search(r"\bs[e']", frozen):
        frozen += " se"
    clitics = clitic_slot(frozen, (part for part in construction.complements if "clitic" in part))
    subject = subject_slot(construction.subject)
    if construction.verb.keys() & _NOT_A_CLAUSE or not clitics or not subject:
        return
    choices: list[list[Slot | None]] = [[slot] for slot in _frozen_words(entry)]
    for part in (part for part in construction.complements if "clitic" not in part):
        is_agent = construction.verb["voice"] == "passive" and part.get("index") == "0"
        choices.append([complement_slot(part), *[None] * (is_agent or "optional" in part)])
    for chosen in dict.fromkeys(itertools.product(*choices)):
        if () not in chosen:
            rest = "end"
            for slot in filter(None, reversed(chosen)):
                rest = f"[first={slots.name('Complement', slot)}, rest={rest}]"
            before = slots.name("Clitics", clitics) if any(clitics) else "none"
            yield (
                f"voice={construction.verb['voice']}, clitics={before}, "
                f"subj={slots.name('Subject', subject)}, comps={rest}"
            )


def _frozen_words(entry: Entry) -> list[Slot]:
    """What follows the verb in its entry, as in prendre Advm, and the pas of a frozen ne."""
    words = entry.verb.split()[1:]
    sides = ["Adv" if word.startswith("Adv") else terminals(word) for word in words]
    if re.match(r"n[e']", entry.clitics) and not {"pas", "que"} & set(words):
        sides.insert(0, "Neg")
    return [(side,) for side in sides]


def _category(lemma: str) -> str:
    return "v_" + re.sub(r"\W", lambda match: f"_{ord(match[0]):x}_", lemma)


def _form_rules(lemma: str, lexicon: Lexicon) -> Iterator[str]:
    """The infinitive, the past participle, and the third person of the present."""
    forms = {("form=inf, -finite", lemma): None}
    for form, tag in lexicon.dictionary.paradigm(lemma):
        features = lexicon.tagset.features(tag) if tag.category in lexicon.verb_categories else {}
        number, gender, mood = (
            _SHORT.get(str(features.get(name))) for name in ("number", "gender", "mood")
        )
        if mood and (features.get("tense"), features.get("person")) == ("present", "3"):
            forms[f"form={mood}, +finite, agr=[num={number}]", form] = None
        elif features.get("verb_form") == "participle" and number and gender:
            forms[f"form=pp, -finite, agr=[num={number}, gen={gender}]", form] = None
    if len(forms) == 1:
        yield f"# not conjugated: {lemma}\n"
    for inflection, form in forms:
        yield f"{_category(lemma)}[infl=[{inflection}]] -> {terminals(form)}\n"
