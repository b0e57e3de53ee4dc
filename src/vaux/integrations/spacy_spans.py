"""Groups as spaCy's spans, in such a way that their data goes wherever the document goes.

Of a span, merging documents and JSON keep only its characters, its label and its `kb_id`. So each
group has a twin in a second span group, whose `kb_id` is the data, with offsets that count from
the span's start. displaCy would print a `kb_id` of the first.
"""

from __future__ import annotations

import bisect
import json
import struct
from collections.abc import Iterable, Iterator
from typing import Any

import srsly
from spacy.tokens import Doc, Span, SpanGroup

from vaux.record import usual

# The vocabulary keeps each distinct `kb_id`. So the usual columns are stored without their names.
USUAL_FORMAT, NAMED_FORMAT = 2, 3
TWINS = ":vaux-data"  # follows the key of the spans

Group = dict[str, Any]

_TOKEN = ("text", "start", "end")
_PARTS = {
    "verbs": usual.IN_VERB_DICT,
    "chunks": (*_TOKEN, "label"),
    **dict.fromkeys(("tokens", "inserts", "auxiliaries", "negation", "token"), _TOKEN),
}
_STORED_SPAN = struct.Struct(">QQQllll")  # id, kb_id, label, two tokens, two characters


class Anchored(SpanGroup):  # type: ignore[misc]
    """Spans that stay on their characters when the document is retokenized."""

    def __getitem__(self, index: int) -> Span:
        index = self._normalize_index(index)
        try:
            span = super().__getitem__(index)
            last = span.doc[span.end - 1]
            if (span.doc[span.start].idx, last.idx + len(last)) == (span.start_char, span.end_char):
                return span
        except IndexError:  # the document has become shorter
            pass
        self._realign()
        return super().__getitem__(index)

    def _realign(self) -> None:
        for index, stored in enumerate(srsly.msgpack_loads(super().to_bytes())["spans"]):
            name, data, label, _, _, start, end = _STORED_SPAN.unpack(stored)
            span = self.doc.char_span(
                start, end, label, data, alignment_mode="expand", span_id=name
            )
            if span is not None and self.name.endswith(TWINS) and span.start_char != start:
                version = json.loads(span.kb_id_)[0]
                span.kb_id_ = _encoded(_decoded(span.kb_id_, start), span.start_char, version)
            if span is not None:
                self[index] = span

    def to_bytes(self) -> bytes:
        self._realign()
        return bytes(super().to_bytes())

    def copy(self, doc: Doc | None = None) -> Anchored:
        self._realign()
        return _anchored(super().copy(doc))


def store(
    doc: Doc, key: str, groups: Iterable[tuple[int, int, str, Group]], is_usual: bool = True
) -> None:
    """Each group comes with its start, its end and its lemma."""
    spans, twins, version = [], [], USUAL_FORMAT if is_usual else NAMED_FORMAT
    for number, (*place, group) in enumerate(groups):
        span, twin = (doc.char_span(*place, alignment_mode="expand") for _ in range(2))
        span.id_, twin.kb_id_ = f"{key}:{number}", _encoded(group, span.start_char, version)
        spans.append(span)
        twins.append(twin)
    for name, members in ((key, spans), (key + TWINS, twins)):
        doc.spans[name] = Anchored(doc, name=name, attrs={"version": version}, spans=members)


def group_of(span: Span) -> Group | None:
    """The group that a span stands for, if any."""
    doc, (key, _, number) = span.doc, span.id_.rpartition(":")
    if key in doc.spans and number.isdigit() and "groups" in doc.spans[key].attrs:  # format 1
        stored: Group = doc.spans[key].attrs["groups"][int(number)]
        return stored
    for name in [key + TWINS] if key + TWINS in doc.spans else _twin_keys(doc):
        twins = _anchor(doc, name)
        places = range(len(twins))
        first = bisect.bisect_left(places, span.start_char, key=lambda n: twins[n].start_char)
        # A twin may have grown over a merged token since this span was taken.
        for twin in map(
            twins.__getitem__, [*places[first : first + 3], *places[first - 1 : first]]
        ):
            covers = twin.start_char <= span.start_char and span.end_char <= twin.end_char
            if covers and twin.label == span.label:
                return _decoded(twin.kb_id_, twin.start_char)
    return None


def groups_of(doc: Doc) -> list[Group]:
    """All of a document's groups. Its spans are anchored again, and those of format 1 renewed."""
    for key, spans in list(doc.spans.items()):
        if spans.attrs.get("version") == 1 and "groups" in spans.attrs:
            store(doc, key, [(g["start"], g["end"], g["lemma"], g) for g in spans.attrs["groups"]])
    return [_decoded(twin.kb_id_, twin.start_char) for twin in _twins(doc)]


def _twins(doc: Doc) -> Iterator[Span]:
    for name in _twin_keys(doc):
        if name.removesuffix(TWINS) in doc.spans:
            _anchor(doc, name.removesuffix(TWINS))
        yield from _anchor(doc, name)


def _twin_keys(doc: Doc) -> list[str]:
    return [name for name in doc.spans if name.endswith(TWINS)]


def _anchor(doc: Doc, name: str) -> Anchored:
    """A document that was loaded or merged has plain span groups."""
    if not isinstance(doc.spans[name], Anchored):
        doc.spans[name] = _anchored(doc.spans[name])
    spans: Anchored = doc.spans[name]
    return spans


def _anchored(spans: SpanGroup) -> Anchored:
    anchored = Anchored(spans.doc)
    anchored.from_bytes(spans.to_bytes())
    return anchored


def _encoded(group: Group, origin: int, version: int) -> str:
    def values(name: str, value: Any) -> Any:
        if isinstance(value, dict):
            return [values(*item) for item in value.items()]
        if isinstance(value, list):
            return [values(name, item) for item in value]
        return value - origin if name in ("start", "end") else value

    data = values("", group) if version == USUAL_FORMAT else _shifted("", group, -origin)
    return json.dumps([version, data], separators=(",", ":"))


def _decoded(data: str, origin: int) -> Group:
    def named(names: Iterable[str], values: list[Any]) -> Group:
        part = dict(zip(names, values, strict=False))
        for name, value in part.items():
            if name in ("start", "end"):
                part[name] = value + origin
            elif name == "token":
                part[name] = named(_PARTS[name], value)
            elif name in _PARTS:
                part[name] = [named(_PARTS[name], item) for item in value]
        return part

    version, stored = json.loads(data)
    return named(usual.IN_DICT, stored) if version == USUAL_FORMAT else _shifted("", stored, origin)


def _shifted(name: str, value: Any, distance: int) -> Any:
    if isinstance(value, dict):
        return {key: _shifted(key, item, distance) for key, item in value.items()}
    if isinstance(value, list):
        return [_shifted(name, item, distance) for item in value]
    is_offset = name.rpartition("_")[2] in ("start", "end") and isinstance(value, int)
    return value + distance if is_offset else value
