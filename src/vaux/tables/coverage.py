"""How much of a corpus the tables describe (section 5)."""

from __future__ import annotations

import itertools
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

from vaux.tables.auxiliaries import is_pronominal
from vaux.tables.entries import Construction, Entry, constructions, realizations
from vaux.tables.formulas import ANY_PREPOSITION, LOCATIVE, NO_PREPOSITION
from vaux.tables.occurrences import FORMS, PAST_PARTICIPLE, REFLEXIVE, Argument, Occurrence
from vaux.tables.structures import Structure, atoms

_LOCATIVES = {"à", "autour", "chez", "contre", "dans", "de", "derrière", "devant", "en", "entre",
              "hors", "jusqu'", "par", "parmi", "près", "sous", "sur", "vers"}  # fmt: skip


@dataclass
class Coverage:
    """Counts of verb occurrences by form: all, those whose verb the tables list, and those that
    saturate one of its constructions. `missing` counts the unlisted ones by lemma."""

    total: Counter[str] = field(default_factory=Counter)
    listed: Counter[str] = field(default_factory=Counter)
    saturated: Counter[str] = field(default_factory=Counter)
    missing: Counter[str] = field(default_factory=Counter)

    def __str__(self) -> str:
        lines = [f"{'':24}{'verbs':>8}{'listed':>8}{'%':>7}{'saturated':>11}{'%':>7}"]
        rows = {form: [form] for form in FORMS} | {"all": list(FORMS)}
        rows["all but past participles"] = [form for form in FORMS if form != PAST_PARTICIPLE]
        for name, forms in rows.items():
            total, listed, saturated = (
                sum(counts[form] for form in forms)
                for counts in (self.total, self.listed, self.saturated)
            )
            shares = 100 * listed / (total or 1), 100 * saturated / (listed or 1)
            lines.append(
                f"{name:24}{total:8}{listed:8}{shares[0]:7.1f}{saturated:11}{shares[1]:7.1f}"
            )
        commonest = ", ".join(f"{lemma} {count}" for lemma, count in self.missing.most_common(15))
        return "\n".join([*lines, f"commonest missing verbs: {commonest or 'none'}"])


def measure(entries: Iterable[Entry], occurrences: Iterable[Occurrence]) -> Coverage:
    by_verb = defaultdict(list)
    for entry in entries:
        by_verb[entry.verb.split()[0]].append(entry)
    frames: dict[str, list[tuple[bool, Construction]]] = {}
    coverage = Coverage()
    for found in occurrences:
        lemma = found.lemma if found.lemma in by_verb else found.lemma.replace("oe", "œ")
        coverage.total[found.form] += 1
        if lemma not in by_verb:
            coverage.missing[found.lemma] += 1
            continue
        coverage.listed[found.form] += 1
        if lemma not in frames:
            frames[lemma] = [
                (is_pronominal(entry) or "reflexive" in construction.verb, construction)
                for entry in by_verb[lemma]
                for construction in constructions(entry)
                if not construction.verb.keys() & {"support", "prefix"}  # those have another verb
            ]
        # As in the paper, all the complements of a past participle are optional.
        if found.form == PAST_PARTICIPLE or any(_fits(found, *frame) for frame in frames[lemma]):
            coverage.saturated[found.form] += 1
    return coverage


def _fits(found: Occurrence, needs_reflexive: bool, construction: Construction) -> bool:
    """Each complement has an argument of its own, in any order, and each object clitic a place."""
    if (
        found.is_passive != (construction.verb["voice"] == "passive")
        or needs_reflexive > found.is_reflexive
    ):
        return False
    arguments = [*found.arguments, *[REFLEXIVE] * (found.is_reflexive and not needs_reflexive)]
    choices: list[list[int]] = []  # for each complement, the arguments that could fill it
    for part in construction.complements:
        is_optional = "optional" in part or (found.is_passive and part.get("index") == "0")
        filling = [n for n, argument in enumerate(arguments) if _fills(argument, part)]
        choices.append(filling + [-1 - len(choices)] * is_optional)
    required = {n for n, argument in enumerate(arguments) if argument.is_object_clitic}
    return any(
        len(set(chosen)) == len(chosen) and required.issubset(chosen)
        for chosen in itertools.product(*choices)
    )


def _fills(argument: Argument, part: Structure) -> bool:
    for head in realizations(part):
        wanted = atoms(head.get("prep") or (head.get("comp") == "de" and "de") or part["prep"])
        for preposition, category in argument.shapes:
            is_right = (
                preposition in (word.split()[0] for word in wanted)
                or (ANY_PREPOSITION in wanted and preposition != NO_PREPOSITION)
                or (LOCATIVE in wanted and preposition in _LOCATIVES)
            )
            if is_right and category in ("*", head["cat"]):
                return True
    return False
