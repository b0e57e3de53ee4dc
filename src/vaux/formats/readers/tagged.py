"""Running text with a tag on each word: `She_PRP`, `She/PRP`, or `She/PRP/she` with a lemma."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator

from vaux.errors import VauxError
from vaux.formats.options import InputFile
from vaux.formats.readers.columns import Columns, Sentences, head_lines, is_stop
from vaux.passages.passage import Passage

_SEPARATORS = "_/|"
_ELEMENT = re.compile(r"(?<!\S)</?([A-Za-z]\w*)(?:\s[^<>]{0,500})?>(?!\S)")
_LAYOUT = re.compile(r"[\[\]]|=+|\^")  # the Penn Treebank's chunks and rules, and CLAWS's starts


class _Shape:
    def __init__(self, file: InputFile) -> None:
        self.lines = [tokens for line in head_lines(file) if (tokens := _tokens(line))]
        self._tokens = [token for line in self.lines for token in line][:2000]
        self.separator = max(_SEPARATORS, key=self.share)
        counts = Counter(token.count(self.separator) for token in self._tokens)
        self._cuts = min(2, max(1, max(counts, key=counts.__getitem__, default=1)))
        self.rows = list(map(self.row, self._tokens))

    def share(self, separator: str) -> float:
        return sum(separator in token[1:-1] for token in self._tokens) / (len(self._tokens) or 1)

    def row(self, token: str) -> list[str]:
        word, *tags = token.rsplit(self.separator, self._cuts)
        return [word.replace("\\/", "/"), *tags] if word else [token]

    def has_sentence_lines(self) -> bool:
        """Whether a line is a sentence, or was only wrapped."""
        ends = [[self.row(token)[0] for token in line[-2:]] for line in self.lines]
        stops = sum(is_stop(row[0]) for row in self.rows)
        return not stops or 2 * sum(any(map(is_stop, end)) for end in ends) >= len(ends)


def _tokens(line: str) -> list[str]:
    return [token for token in _ELEMENT.sub(" ", line).split() if not _LAYOUT.fullmatch(token)]


def recognizes(file: InputFile) -> bool:
    shape = _Shape(file)
    is_regular = len(shape.rows) > 1 and shape.share(shape.separator) >= 0.9
    return is_regular and Columns(shape.rows, file.lexicon).look_tagged()


def read(file: InputFile) -> Iterator[Passage]:
    shape = _Shape(file)
    if shape.rows and shape.share(shape.separator) < 0.5:
        raise VauxError(f"{file.name}: expected words with their tags, as word_TAG or word/TAG")
    sentences = Sentences(file, Columns(shape.rows, file.lexicon), ends_at_stops=True)
    ends_at_lines = shape.has_sentence_lines()
    for number, line in enumerate(file.lines(), 1):
        for token in _tokens(line):
            yield from sentences.add(shape.row(token), number, {})
        if ends_at_lines or not line.strip() or "</s>" in line:
            yield from sentences.end()
    yield from sentences.end()
