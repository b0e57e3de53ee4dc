"""What is said of a group in the formats without nesting, and of its source in all with rows."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, NamedTuple

from vaux.features import FLAGS
from vaux.formats.writers.writer import Layout
from vaux.groups import SHOWN_FEATURES, VerbGroup, chain
from vaux.passages.found import Found

ATTRIBUTES = ("lemma", "predicate", "conjugation", *SHOWN_FEATURES, "tag", "basis")
OF_VERBS = ("predicates", "negation", "valency")  # they follow the attributes and the chain
FLAT = (*ATTRIBUTES, "chain", *OF_VERBS)
_OF_GROUP = ("file", "line", "start", "end", "text", *FLAT)
_NUMBERS = ("line", "start", "end", "sentence", "count", "words")
# A kept field has the same name in every format, so it gives way to the names of them all.
_OURS = frozenset([*_OF_GROUP, *_NUMBERS, "sent_id", "sentence_text", "verbs", "chunks", "tokens",
                   "inserts", "graphs", "version", "left", "match", "right", "features",
                   "per_million", "merged", "replaced", "captures", "lemmas"])  # fmt: skip

Row = list[Any]


class Source(NamedTuple):
    """Where something stands in its file."""

    file: str | None
    line: int | None
    sentence: int  # counted from 1 in the passage
    more: Row  # the values of the columns after `sentence`


def flat(group: VerbGroup) -> dict[str, str | bool | None]:
    own = {name: getattr(group, name) for name in ATTRIBUTES}
    return own | {"chain": chain(group, ">")} | of_verbs(group, ">")


def of_verbs(group: VerbGroup, arrow: str) -> dict[str, str]:
    """Each verb's predicate and negation, in the order of the chain, and the last one's valency."""
    verbs = group.verbs
    negations = [" ".join([token.text for token in verb.negation]) for verb in verbs]
    return {
        "predicates": arrow.join([verb.predicate for verb in verbs]),
        "negation": arrow.join([own or "∅" for own in negations]) if any(negations) else "",
        "valency": " ".join(verbs[-1].valency or ()),
    }


def kept_name(field: str) -> str:
    return f"input_{field}" if field.removeprefix("input_") in _OURS else field


def source_names(layout: Layout) -> list[str]:
    """The last columns of a row."""
    text = ["sentence_text"] * layout.shows_sentences
    return ["sentence", "sent_id", *text, *map(kept_name, layout.keep)]


def source_of(found: Found, offset: int, layout: Layout) -> Source:
    """`offset` counts in the passage's text."""
    passage = found.passage
    anchor, index = passage.anchor(offset), found.sentence_at(offset)
    more = [passage.sent_id, *([found.sentence_text(index)] if layout.shows_sentences else [])]
    more += [anchor.fields.get(name) for name in layout.keep]
    return Source(passage.file or None, anchor.line, index + 1, more)


def group_names(layout: Layout) -> list[str]:
    return [*_OF_GROUP, *source_names(layout)]


def group_rows(found: Found, layout: Layout) -> list[Row]:
    rows = []
    for group in found.groups:
        file, line, sentence, more = source_of(found, group.start - found.passage.origin, layout)
        own = group.start, group.end, group.text, *flat(group).values()
        rows.append([file, line, *own, sentence, *more])
    return rows


def renumber(rows: Iterable[Row], before: int) -> None:
    """Makes the sentences of `group_rows` count from the start of the file."""
    for row in rows:
        row[len(_OF_GROUP)] += before


def column_type(name: str) -> type | None:
    """None for a kept field, whose values tell."""
    if name not in _OURS:
        return None
    if name == "per_million":
        return float
    return int if name in _NUMBERS else bool if name in FLAGS else str
