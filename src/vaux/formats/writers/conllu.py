"""CoNLL-U with the groups in the MISC column. CoNLL-U input is kept whole."""

from __future__ import annotations

import bisect
import itertools
from collections.abc import Iterator, Sequence

from vaux.formats.writers.writer import Part, Writer, flat, one_line
from vaux.groups import Span, VerbGroup
from vaux.passages.passage import Passage
from vaux.tagging.vocabulary import BREAKS, Vocabulary


class ConlluWriter(Writer):
    suffix = ".conllu"

    def part(self, passage: Passage, groups: Sequence[VerbGroup]) -> Part:
        starts = [group.start - passage.origin for group in groups]
        blocks = []
        for rows, spans in self._sentences(passage):
            first = bisect.bisect_left(starts, spans[0][0]) if spans else 0
            last = bisect.bisect_left(starts, spans[-1][1]) if spans else 0
            notes = _notes(groups[first:last], passage.origin)
            remaining = iter(spans)
            lines = (
                _annotated(row, notes.pop(next(remaining), [])) if _is_word(row) else row
                for row in rows
            )
            blocks.append("\n".join(lines) + "\n\n")
        return Part("".join(blocks))

    def _sentences(self, passage: Passage) -> Iterator[tuple[Sequence[str], list[Span]]]:
        """Each sentence's lines, and where the words of its word lines are."""
        text = passage.text
        if passage.tagged is not None:
            spans = [(word.start, word.end) for word in passage.tagged]
            if spans or passage.rows:
                yield passage.rows or _rows(text, spans), spans
            return
        spans = []
        scanned = Vocabulary(self.layout.lexicon).scan(text)
        for number, start, end in zip(*(array.tolist() for array in scanned), strict=True):
            if number >= BREAKS:
                spans.append((start, end))
            elif spans:
                yield _rows(text, spans), spans
                spans = []


def _rows(text: str, spans: list[Span]) -> list[str]:
    forms = [one_line(text[start:end]) or "_" for start, end in spans]
    spaced = [any(map(str.isspace, text[a[1] : b[0]])) for a, b in itertools.pairwise(spans)]
    words = list(zip(forms, [*spaced, True], strict=True))
    rows = [
        "\t".join([str(number), form, *"_______", "_" if space else "SpaceAfter=No"])
        for number, (form, space) in enumerate(words, 1)
    ]
    return ["# text = " + "".join(form + " " * space for form, space in words).rstrip(), *rows]


def _is_word(row: str) -> bool:
    return row.partition("\t")[0].strip().isdigit()


def _notes(groups: Sequence[VerbGroup], origin: int) -> dict[Span, list[str]]:
    """Every word of a group has its number and role, and the last verb has its features."""
    notes = {}
    for number, group in enumerate(groups, 1):
        roles = {token: "auxiliary" for verb in group.verbs for token in verb.auxiliaries}
        roles |= {verb.token: verb.role for verb in group.verbs}
        for token in group.tokens:
            own = {"Vg": number, "VgRole": roles.get(token, "other")}
            if token == group.verbs[-1].token:
                own |= {
                    "Vg" + name.title().replace("_", ""): "Yes" if value is True else value
                    for name, value in flat(group).items()
                    if value
                }
            pairs = (
                f"{name}={value}".replace("|", "¦").replace(" ", "_") for name, value in own.items()
            )
            notes[token.start - origin, token.end - origin] = list(pairs)
    return notes


def _annotated(row: str, notes: list[str]) -> str:
    columns, _, misc = row.rpartition("\t")
    items = misc.split("|")
    kept = [item for item in items if not _is_ours(item)]
    if not notes and kept == items:
        return row
    return f"{columns}\t{'|'.join([item for item in kept if item.strip('_ ')] + notes) or '_'}"


def _is_ours(item: str) -> bool:
    """What an earlier run wrote gives way to this one."""
    return item.startswith("Vg") and (item[2:3] == "=" or item[2:3].isupper())
