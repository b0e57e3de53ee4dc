"""The verb groups of a treebank, with their gaps (Žáčková et al., section 3.1)."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from vaux.errors import Place, SourceError, suggestion
from vaux.groups import Span
from vaux.language import Language
from vaux.learning.annotated import Annotated, Item
from vaux.learning.gold import Predicate, is_verb
from vaux.lexicon.lexicon import Lexicon
from vaux.lexicon.lists import list_entry
from vaux.lexicon.sections import Sections, read_sections

LONGEST_CHAIN = 3


class Member(NamedTuple):
    """A word of a group, and the words between it and the member before."""

    item: Item
    role: str  # verb, auxiliary, reflexive or negation
    link: int  # the place of its verb in the chain, from 1
    is_passive: bool
    gap: tuple[Item, ...]


def governor_lists(lexicon: Lexicon) -> dict[str, str]:
    """The role of each list that the setting `governors` names."""
    fields = (field.partition(":") for field in lexicon.settings["governors"].split())
    return {name: role or "modality" for name, _, role in fields}


def listed_governors(language: Language) -> dict[str, str]:
    """The first of those lists that has each lemma."""
    sections = read_sections(language.sources.lexicons)
    roles = governor_lists(language.lexicon)
    known = {
        "list": list(sections.named("list")),
        "role": [r for r in language.lexicon.record.fields["role"].values if r != "main"],
    }
    for pair in roles.items():
        for kind, name in zip(known, pair, strict=True):
            if name not in known[kind]:
                message = f"unknown {kind} {name} in governors{suggestion(name, known[kind])}"
                raise SourceError(message, _place_in_setting(sections, name))
    return {
        list_entry(e).head: name for name in reversed(roles) for e in sections.get("list", name)
    }


def _place_in_setting(sections: Sections, word: str) -> Place:
    settings = (entry.sides("=", "") for entry in sections.get("settings"))
    *_, value = (value for name, value in settings if name.text == "governors")
    return value.place.shifted(value.text.find(word))


def groups_of(
    lexicon: Lexicon, sentence: Annotated, governors: set[str] | None
) -> Iterator[list[Member]]:
    """`governors` are the lemmas that may head a chain; None lets any."""
    below: dict[int, Predicate] = {}
    last = {predicate.clause: predicate for predicate in sentence.predicates}
    for predicate in last.values():
        clause = predicate.clause
        above = last.get(clause.head) if clause and clause.relation == "xcomp" else None
        is_free = above and above.clause and is_verb(above.clause) and id(above) not in below
        if above and is_free and (governors is None or above.lemma in governors):
            below[id(above)] = predicate
    governed = set(map(id, below.values()))
    for predicate in sentence.predicates:
        chain = [predicate]
        while id(chain[-1]) in below and len(chain) < LONGEST_CHAIN:
            chain.append(below[id(chain[-1])])
        if id(predicate) not in governed and (members := _members(lexicon, sentence.items, chain)):
            yield members


def _members(lexicon: Lexicon, items: list[Item], chain: list[Predicate]) -> list[Member]:
    """Empty if the dictionary lacks one of the words in its use here."""
    roles: dict[Span, tuple[str, int, bool]] = {}
    for link, predicate in enumerate(chain, 1):
        is_passive = "passive" in predicate.flags
        roles |= {span: (role, link, False) for span, role in predicate.particles.items()}
        roles |= dict.fromkeys(predicate.auxiliaries, ("auxiliary", link, False))
        roles[predicate.span] = "verb", link, is_passive
    members: list[Member] = []
    previous = -1
    for position, item in enumerate(items):
        if item.word and item.word.span in roles:
            role, link, is_passive = roles.pop(item.word.span)
            needs_verb = role in ("verb", "auxiliary")
            if not item.right or needs_verb != (
                item.right[0].tag.category in lexicon.verb_categories
            ):
                return []
            gap = tuple(items[previous + 1 : position]) if members else ()
            members.append(Member(item, role, link, is_passive, gap))
            previous = position
    return [] if roles else members
