"""One word on each line, with its tags in columns: CWB, Sketch Engine, TreeTagger and CoNLL.

The attributes of the structure around a word are its fields, as `id` or as `text.id`.
"""

from __future__ import annotations

import html
import re
from collections import Counter
from collections.abc import Iterator

from vaux.errors import VauxError
from vaux.formats.options import InputFile
from vaux.formats.readers.cells import cells_of
from vaux.formats.readers.columns import Columns, Sentences, head_lines, is_stop
from vaux.passages.passage import Fields, Passage

_STRUCTURE = re.compile(r"""<(/?)([A-Za-z][\w.:-]*)(\s(?:[^"'<>]|"[^"]*"|'[^']*')*|/)?>""")
_ATTRIBUTE = re.compile(r"""(?<![\w.:-])([\w.:-]+)\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s"'>]+))""")
_SILENT = re.compile(r"<[?!].*>|-DOCSTART-.*|# ?[\w. :-]+ = .*|#(?:begin|end) document.*")
_ENTITY = re.compile(r"&(?:amp|lt|gt|quot|apos|#\d{1,6});")
_DIVIDING = re.compile(
    "s|sentence|se|seg|p|para|paragraph|u|sp|utterance|head|title|item|cell|div|chapter|text|doc"
    "|document|file|article|corpus"
)
_SENTENCE_ENDS = ("", "</s>", "</se>", "</sentence>")
_QUOTED = re.compile(r'".+"')
_HEADINGS = ("word", "token", "form", "text")


class _Shape:
    """How the lines of words are cut."""

    def __init__(self, file: InputFile) -> None:
        self.lines = [line.strip(" ") for line in head_lines(file)]
        token_lines = [line for line in self.lines if line.strip() and not _is_structure(line)]
        token_lines = [line for line in token_lines if line[0] != "#"] or token_lines
        usual = (
            sign
            for sign in "\t;,"
            if 2 * sum(sign in line for line in token_lines) > len(token_lines)
        )
        self.separator = next(usual, None)
        # As a spreadsheet saves them. Otherwise a quotation mark is a word.
        self._is_quoted = self.separator in (";", ",") or all(map(_QUOTED.match, token_lines))
        self._first = 0
        rows = [row for row in map(self.row, token_lines) if any(row)]
        self.header = rows.pop(0) if rows and _is_header(rows[0]) else None
        self.width = Counter(map(len, rows)).most_common(1)[0][0] if rows else 1
        regular = [row for row in rows if len(row) == self.width and row[-1:] != [""]] or rows
        self.is_regular = len(regular) >= 0.75 * len(rows)
        numbers = [row[0] for row in regular]
        if (
            self.width > 2
            and "1" in numbers
            and sum(map(str.isdigit, numbers)) > 0.8 * len(numbers)
        ):
            self._first = 1
        self.rows = [row[self._first :] for row in regular if row[self._first :]]

    def row(self, line: str) -> list[str]:
        is_quoted = self._is_quoted and self.separator
        cells = cells_of(line, self.separator or "") if is_quoted else line.split(self.separator)
        return [cell.strip() for cell in cells[self._first :]]

    def is_divided(self) -> bool:
        """Whether the file marks the ends of its sentences."""
        ends = sum(line.strip() in _SENTENCE_ENDS for line in self.lines[:-1])
        return bool(self._first) or 2 * ends > sum(is_stop(row[0]) for row in self.rows)


def _is_structure(line: str) -> bool:
    return bool(_STRUCTURE.fullmatch(line.strip()) or _SILENT.fullmatch(line))


def _is_header(row: list[str]) -> bool:
    names = {cell.lower() for cell in row}
    return not names.isdisjoint(_HEADINGS) and not names.isdisjoint(("pos", "tag", "upos", "lemma"))


def recognizes(file: InputFile) -> bool:
    shape = _Shape(file)
    if shape.width < 2 or not shape.is_regular or len(shape.rows) < 2:
        return False
    unlike_words = sum(
        " " in row[0] or re.match(r"<[\w/]", row[0]) is not None for row in shape.rows
    )
    is_prose = unlike_words > len(shape.rows) / 5
    return not is_prose and Columns(shape.rows, file.lexicon).look_tagged()


def read(file: InputFile) -> Iterator[Passage]:
    shape = _Shape(file)
    sentences = Sentences(file, Columns(shape.rows, file.lexicon), not shape.is_divided())
    opened: dict[str, dict[str, str]] = {}
    fields: Fields = {}
    for number, whole in enumerate(file.lines(), 1):
        line = whole.strip(" \n")
        if tag := _STRUCTURE.fullmatch(line.strip()):
            is_end, name, attributes = tag[1], tag[2].lower(), tag[3] or ""
            if name == "g":
                sentences.glue()
            elif _DIVIDING.fullmatch(name):
                yield from sentences.end()
            opened.pop(name, None)
            if file.options.keep and not is_end and not attributes.endswith("/"):
                opened[name] = _attributes(tag[2], attributes)
            fields = file.kept(
                {key: attributes[key] for attributes in opened.values() for key in attributes}
            )
        elif not line.strip():
            yield from sentences.end()
        elif not _SILENT.fullmatch(line) and (row := shape.row(line)) != shape.header:
            if line[0] == "#" and len(row) != shape.width:  # a comment
                continue
            if not shape.separator and shape.width > 1 and len(row) != len(shape.rows[0]):
                raise VauxError(
                    f"{file.name}:{number}: expected a word and its tags in {shape.width} columns,"
                    f" found {line[:30]!r}"
                )
            if not any(row):
                yield from sentences.end()
            elif row[0]:
                row[0] = _ENTITY.sub(lambda entity: html.unescape(entity[0]), row[0])
                yield from sentences.add(row, number, fields)
    yield from sentences.end()


def _attributes(element: str, written: str) -> dict[str, str]:
    attributes = {
        name: html.unescape("".join(values)) for name, *values in _ATTRIBUTE.findall(written)
    }
    return attributes | {f"{element}.{name}": value for name, value in attributes.items()}
