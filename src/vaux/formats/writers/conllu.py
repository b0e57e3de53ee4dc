"""CoNLL-U with the groups in the MISC column. CoNLL-U input is kept whole."""

from __future__ import annotations

import bisect
import itertools
import re
import unicodedata
from collections.abc import Iterator, Sequence
from operator import attrgetter

from vaux.formats.writers.columns import chosen_names
from vaux.formats.writers.writer import Layout, Writer, one_line
from vaux.groups import Span, VerbGroup
from vaux.passages.found import Found
from vaux.record import usual
from vaux.record.values import cell_of, is_set
from vaux.text.composing import in_form
from vaux.text.residue import cleaned

# For each sentence, its lines before and after the place of a sent_id, if it is to be given one.
Sentences = list[tuple[str, str | None]]
Notes = dict[Span, list[str]]  # the items of MISC

_LINE_END_IN_WORD = re.compile(r"(?<=[-‐\u00ad])\s*[\n\r]\s*|(?<=\w)[\x02\ufffe]\s*(?=\w)")


class ConlluWriter(Writer[Sentences]):
    suffix = ".conllu"
    is_whole_in_pipes = has_columns = True

    prefix = "Vg"  # of our keys
    _file = 1

    def __init__(self, layout: Layout) -> None:
        super().__init__(layout)
        names = (name for name in chosen_names(layout, usual.IN_MARKUP, ()) if name != "role")
        self._keys = {"Vg" + name.title().replace("_", ""): name for name in names}

    def prepare(self, found: Found) -> Sentences:
        passage = found.passage
        sentences: Sentences = []
        for spans in found.sentences or ([[]] if passage.rows else []):
            notes = self.notes(found, spans) if spans else {}
            remaining = iter(spans)
            opening, *lines = (
                _annotated(row, notes.pop(next(remaining), []), self.prefix)
                if _is_word(row)
                else row
                for row in passage.rows or _rows(passage.text, spans)
            )
            rest = "".join(f"\n{line}" for line in lines) + "\n\n"
            sentences.append((opening + rest, None) if passage.rows else (opening, rest))
        return sentences

    def notes(self, found: Found, spans: list[Span]) -> Notes:
        """For the tokens of one sentence."""
        origin = found.passage.origin
        first, last = (
            bisect.bisect_left(found.groups, origin + edge, key=attrgetter("start"))
            for edge in (spans[0][0], spans[-1][1])
        )
        return _notes(found.groups[first:last], origin, self._keys)

    def write(self, prepared: Sentences, before: int) -> Iterator[str]:
        """With several inputs, a sentence's id starts with its file's number."""
        file = "" if self.layout.is_one_file else f"{self._file}-"
        yield "".join(
            first if rest is None else f"{first}\n# sent_id = {file}{number}{rest}"
            for number, (first, rest) in enumerate(prepared, before + 1)
        )

    def settle(self, keep: bool) -> None:
        self._file += 1


def _normalized(text: str) -> str:
    return in_form("NFC", one_line(_LINE_END_IN_WORD.sub("", text)))


def _rows(text: str, spans: list[Span]) -> list[str]:
    forms = [_normalized(text[start:end]).strip() or "_" for start, end in spans]
    gaps = (text[end:start] for (_, end), (start, _) in itertools.pairwise(spans))
    spaced = [any(map(str.isspace, cleaned(gap).text if gap[1:] else gap)) for gap in gaps]
    # An accent that stands alone would combine with the word before it.
    spaced = [
        is_so or bool(unicodedata.combining(form[0]))
        for is_so, form in zip(spaced, forms[1:], strict=True)
    ]
    words = list(zip(forms, [*spaced, True], strict=True))
    rows = [
        "\t".join([str(number), form, *"_______", "_" if space else "SpaceAfter=No"])
        for number, (form, space) in enumerate(words, 1)
    ]
    return ["# text = " + "".join(form + " " * space for form, space in words).rstrip(), *rows]


def _is_word(row: str) -> bool:
    return row.partition("\t")[0].strip().isdigit()


def _notes(groups: Sequence[VerbGroup], origin: int, keys: dict[str, str]) -> Notes:
    """Every word of a group has its number and role, and the last verb has the group's columns."""
    notes = {}
    for number, group in enumerate(groups, 1):
        verbs = group.verbs
        roles = {token: "auxiliary" for verb in verbs for token in verb.auxiliaries}
        roles |= {verb.token: verb.role for verb in verbs}
        for token in group.tokens:
            said: dict[str, object] = {"Vg": number, "VgRole": roles.get(token, "other")}
            if token == verbs[-1].token:
                cells = ((key, cell_of(group, name)) for key, name in keys.items())
                said |= {
                    key: "Yes" if cell is True else cell for key, cell in cells if is_set(cell)
                }
            pairs = (
                _normalized(f"{key}={value}").replace("|", "¦").replace(" ", "_")
                for key, value in said.items()
            )
            notes[token.start - origin, token.end - origin] = list(pairs)
    return notes


def _annotated(row: str, notes: list[str], prefix: str) -> str:
    columns, _, misc = row.rpartition("\t")
    items = misc.split("|")
    # What an earlier run wrote gives way to this one.
    kept = [item for item in items if not re.match(f"{prefix}[=A-Z]", item)]
    if not notes and kept == items:
        return row
    return f"{columns}\t{'|'.join([item for item in kept if item.strip('_ ')] + notes) or '_'}"
