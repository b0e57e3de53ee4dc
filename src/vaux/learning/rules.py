"""From a treebank's verb groups to verb rules (Žáčková et al., sections 3.2 and 3.3)."""

from __future__ import annotations

import itertools
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from vaux.learning.chunks import Member
from vaux.lexicon.lexicon import Lexicon
from vaux.record.kinds import Value

AGREEING = ("number", "gender")
ENOUGH = 10  # examples, before their lack of something counts as a constraint
AGREEMENT_SHARE = 0.95
GAP_SHARE = 0.2  # neighbours that have a gap less often than this allow only a few short words

Group = Sequence[Member]


class Slot(NamedTuple):
    """A member without its lemma, unless it is an auxiliary, and without most of its categories."""

    role: str
    link: int
    word: str  # the lemma of an auxiliary or an uninflected verb, or the graph for a class of words
    forms: tuple[str, ...]  # the codes of the verb forms that can stand here
    is_passive: bool = False

    @property
    def kind(self) -> tuple[str, tuple[str, ...]]:
        """What decides its agreement."""
        return self.role, self.forms

    @property
    def place(self) -> tuple[str, tuple[str, ...]]:
        """What decides its distance from its neighbours."""
        return self.role, self.forms if self.role == "auxiliary" else ()


class VerbRule(NamedTuple):
    text: str
    count: int  # type: ignore[assignment]


class RuleLearner:
    def __init__(
        self, lexicon: Lexicon, groups: Sequence[Group], classes: Mapping[str, str]
    ) -> None:
        """`classes` has, for each governor's lemma, the graph that stands for it."""
        self._codes = lexicon.tagset.codes
        self._verbs = "|".join(sorted(lexicon.verb_categories))
        self._classes = classes
        alone = (m for g in groups for m in g if self._is_bare_head(m, g) and self._is_finite(m))
        self._finite = tuple(sorted({_form(member) for member in alone}))
        self._shapes = [(group, tuple(self._slot(m, group) for m in group)) for group in groups]
        self.tight_words: Counter[str] = Counter()
        self._tight = self._tight_pairs()
        self._agreements = self._agreeing_pairs()
        self._speakers = self._auxiliaries_of_speakers()
        self.variables = {
            name: [code for code, shown in self._codes.items() if name in shown]
            for name in AGREEING
            if any(name == agreed for *_, agreed in self._agreements)
        }

    def rules(self, least: int) -> list[VerbRule]:
        """The commonest first. Of two that read the same words, the rarer could never win."""
        counts = Counter(slots for _, slots in self._shapes)
        ordered = sorted(counts.items(), key=lambda pair: (-pair[1], pair[0]))
        by_words = {tuple(s._replace(link=0) for s in slots): slots for slots, _ in ordered[::-1]}
        return [
            VerbRule(text, count)
            for slots, count in ordered
            if count >= least and slots in by_words.values()
            for text in self._written(slots)
        ]

    # Generalization

    def _is_finite(self, member: Member) -> bool:
        return self._codes.get(_form(member), {}).get("verb_form") == "finite"

    def _is_bare_head(self, member: Member, group: Group) -> bool:
        helped = any(other.role == "auxiliary" and other.link == 1 for other in group)
        return (member.role, member.link) == ("verb", 1) and not helped

    def _slot(self, member: Member, group: Group) -> Slot:
        """With no auxiliary, all the finite forms that ever stand so are interchangeable."""
        role, link, lemma = member.role, member.link, member.item.right[0].lemma
        if role not in ("verb", "auxiliary"):
            return Slot(role, link, f"{role.capitalize()}Word", ())
        is_free = self._is_bare_head(member, group) and self._is_finite(member)
        forms = self._finite if is_free else (_form(member),)
        if role == "auxiliary" or not any(forms):  # without codes, only the lemma tells a modal
            return Slot(role, link, lemma, forms)
        is_governor = any(other.link > link for other in group)
        return Slot(
            role, link, self._classes[lemma] if is_governor else "", forms, member.is_passive
        )

    # Constraints

    def _tight_pairs(self) -> set[tuple[object, object]]:
        gaps = defaultdict(list)
        for group, slots in self._shapes:
            for (left, right), member in zip(itertools.pairwise(slots), group[1:], strict=True):
                gaps[left.place, right.place].append(member.gap)
        tight: set[tuple[object, object]] = set()
        for pair, seen in gaps.items():
            if len(seen) >= ENOUGH and sum(len(gap) > 1 for gap in seen) < GAP_SHARE * len(seen):
                singles = [gap[0].form for gap in seen if len(gap) == 1]
                if len(set(singles)) + sum(len(gap) > 1 for gap in seen) < GAP_SHARE * len(seen):
                    tight.add(pair)
                    self.tight_words.update(singles)
        return tight

    def _agreeing_pairs(self) -> set[tuple[object, object, str]]:
        """Two kinds of member agree in a category if they nearly always share a value of it.

        That proves nothing if it is always the same value.
        """
        verdicts = defaultdict(list)
        shared: dict[object, set[Value]] = defaultdict(set)
        for group, slots in self._shapes:
            for (a, first), (b, second) in itertools.permutations(
                zip(group, slots, strict=True), 2
            ):
                for name in AGREEING if first.forms and second.forms else ():
                    ours, theirs = self._values(a, name), self._values(b, name)
                    is_polite = name == "number" and (
                        self._is_polite(a, b) or self._is_polite(b, a)
                    )
                    verdicts[first.kind, second.kind, name].append(is_polite or bool(ours & theirs))
                    shared[first.kind, second.kind, name] |= ours & theirs
        return {
            key
            for key, seen in verdicts.items()
            if len(seen) >= ENOUGH
            and sum(seen) >= AGREEMENT_SHARE * len(seen)
            and len(shared[key]) > 1
        }

    def _is_polite(self, auxiliary: Member, participle: Member) -> bool:
        """A second person plural may address one person, whose participle is then singular."""
        shown = self._values(auxiliary, "person"), self._values(auxiliary, "number")
        return shown == ({"2"}, {"plural"}) and self._values(participle, "number") == {"singular"}

    def _auxiliaries_of_speakers(self) -> set[tuple[object, ...]]:
        """The auxiliaries that, with some form of their verb, are never a third person."""
        persons = defaultdict(list)
        for group, slots in self._shapes:
            for member, slot in zip(group, slots, strict=True):
                if slot.role == "auxiliary":
                    persons[_use(slot, slots)].append(self._values(member, "person"))
        return {
            use
            for use, seen in persons.items()
            if len(seen) >= ENOUGH and all(values and "3" not in values for values in seen)
        }

    def _values(self, member: Member, name: str) -> set[Value]:
        codes = (code for reading in member.item.right for code in reading.tag.codes)
        return {self._codes[code][name] for code in codes if name in self._codes[code]}

    # Synthesis

    def _written(self, slots: tuple[Slot, ...]) -> Iterator[str]:
        """The rule, and its variant for polite address if a person agrees with a participle."""
        agreeing = {
            name: {
                a
                for a, b in itertools.permutations(slots, 2)
                if (a.kind, b.kind, name) in self._agreements
            }
            for name in self.variables
        }
        suffixes = {
            s: "".join(f"${name}" for name in agreeing if s in agreeing[name]) for s in slots
        }
        yield self._line(slots, suffixes, self._outputs(slots))
        plural, singular = (self._code("number", value) for value in ("plural", "singular"))
        numbered = agreeing.get("number", set())
        personal = [s for s in numbered if s.role == "auxiliary" and self._shows_person(s)]
        if len(personal) == 1:
            polite = {s: text.replace("$number", singular) for s, text in suffixes.items()}
            polite[personal[0]] = self._code("person", "2") + plural
            yield self._line(slots, polite, [*self._outputs(slots), "polite", "singular"])

    def _shows_person(self, slot: Slot) -> bool:
        """A form whose own code gives the person has no second person."""
        return "person" not in self._codes[slot.forms[0]] and self._has(slot, "verb_form", "finite")

    def _line(
        self, slots: tuple[Slot, ...], suffixes: Mapping[Slot, str], outputs: list[str]
    ) -> str:
        parts = []
        for previous, slot in zip((None, *slots), slots, strict=False):
            if previous:
                parts.append("Near?" if (previous.place, slot.place) in self._tight else "Gap?")
            parts.append(self._element(slot, slots, suffixes[slot]))
        return " ".join(parts + ["{" + " ".join(outputs) + "}"] * bool(outputs))

    def _element(self, slot: Slot, slots: tuple[Slot, ...], suffix: str) -> str:
        number = f".{slot.link}" if any(other.link > 1 for other in slots) else ""
        if not slot.forms:
            return f"{slot.word}/{slot.role}{number}"
        persons = [""]
        if _use(slot, slots) in self._speakers and self._code("person", "2") not in suffix:
            persons = [self._code("person", person) for person in "12"]
        codes = ":".join(form + person + suffix for form in slot.forms for person in persons)
        if slot.role == "auxiliary":
            return f"<{slot.word}{':' * bool(codes)}{codes}>/auxiliary{number}/inflection"
        if not any(slot.forms):
            return f"<{slot.word}.{self._verbs} best>/verb{number}/inflection"
        is_alone = sum(bool(other.forms) for other in slots) == 1
        graph = slot.word or ("LoneVerb" if is_alone else "Verb")
        passive = " {passive}" * (slot.is_passive and not self._has(slot, "voice", "passive"))
        return f"{graph}({codes})/verb{number}/inflection{passive}"

    def _outputs(self, slots: tuple[Slot, ...]) -> list[str]:
        """What the first verb and its auxiliaries mean together, beyond their own inflection."""
        first = [slot for slot in slots if slot.link == 1 and slot.forms]
        helpers = sum(slot.role == "auxiliary" for slot in first) - any(s.is_passive for s in first)
        pasts = sum(self._has(slot, "tense", "past") for slot in first)
        outputs = []
        if any(self._has(slot, "mood", "conditional") for slot in first):
            outputs += ["conditional", "past" if pasts > 1 else "tense=none"]
        elif helpers > 0 and pasts and not self._has(first[0], "tense", "past"):
            outputs.append("past")
        if any(self._has(s, "verb_form", "finite") for s in first[1:]) and not self._has(
            first[0], "verb_form", "finite"
        ):
            outputs.append("finite")
        for name, form in (("perfect", "participle"), ("progressive", "gerund")):
            having = [s for s in first if self._has(s, "verb_form", form) and not s.is_passive]
            if helpers > 0 and having and all(slot.link == 1 for slot in slots):
                outputs.append(name)
        return outputs

    def _has(self, slot: Slot, name: str, value: str) -> bool:
        return all(self._codes.get(form, {}).get(name) == value for form in slot.forms)

    def _code(self, name: str, value: str) -> str:
        return next((code for code, shown in self._codes.items() if shown == {name: value}), "")


def _form(member: Member) -> str:
    return member.item.right[0].tag.codes[:1]


def _use(auxiliary: Slot, slots: tuple[Slot, ...]) -> tuple[object, ...]:
    """An auxiliary's form, with the forms of its verb and of that verb's other auxiliaries."""
    others = {s.forms for s in slots if s.link == auxiliary.link and s.forms and s != auxiliary}
    return auxiliary.role, auxiliary.forms, *sorted(others)
