"""What is said of a group in the formats without nesting, and of its source in all with rows."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from vaux.engine.interface import Columns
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


def shared_count(layout: Layout) -> int:
    """How many of a row's last values may be long, and the same in many rows."""
    return len(source_names(layout)) - 1


def each_source(found: Found, offsets: Sequence[int], layout: Layout) -> list[Source]:
    """The offsets count in the passage's text."""
    file, columns = found.passage.file or None, sources_of(found, offsets, layout)
    return [Source(file, *values) for values in zip(*columns, strict=True)]


def sources_of(
    found: Found, offsets: Sequence[int], layout: Layout
) -> tuple[list[int | None], list[int], list[Row]]:
    """The lines, the sentences and the further values of many places, which share a value."""
    passage = found.passage
    anchors, indexes = passage.anchors_at(offsets), found.sentences_at(offsets)
    mores: list[Row] = [[passage.sent_id]] * len(offsets)
    if layout.shows_sentences:
        texts = {index: [passage.sent_id, found.sentence_text(index)] for index in set(indexes)}
        mores = [texts[index] for index in indexes]
    if layout.keep:
        pairs = zip(mores, anchors, strict=True)
        mores = [[*more, *map(anchor.fields.get, layout.keep)] for more, anchor in pairs]
    return [anchor.line for anchor in anchors], [index + 1 for index in indexes], mores


def group_starts(found: Found) -> list[int]:
    """In the passage's text."""
    groups, origin = found.groups, found.passage.origin
    starts = groups.starts if isinstance(groups, Columns) else [group.start for group in groups]
    return [start - origin for start in starts]


def group_names(layout: Layout) -> list[str]:
    return [*_OF_GROUP, *source_names(layout)]


def group_rows(found: Found, layout: Layout) -> list[Row]:
    file, sources = found.passage.file or None, sources_of(found, group_starts(found), layout)
    return [
        [file, line, *own, sentence, *more]
        for own, line, sentence, more in zip(_flat_rows(found.groups), *sources, strict=True)
    ]


def _flat_rows(groups: Sequence[VerbGroup]) -> Iterable[tuple[Any, ...]]:
    if not isinstance(groups, Columns) or (written := groups.flat()) is None:
        return ((group.start, group.end, group.text, *flat(group).values()) for group in groups)
    columns = groups.starts, groups.ends, groups.lemmas, groups.features, written
    return (
        (start, end, own[0], lemma, *own[1:3], *features[: len(SHOWN_FEATURES)], *own[3:])
        for start, end, lemma, features, own in zip(*columns, strict=True)
    )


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
