"""CoNLL-U sentences, with each word placed in the sentence's text."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from vaux.errors import VauxError
from vaux.lexicon.annotations import parse_features

_INDEX = re.compile(r"(\d{1,9})(?:([-.])(\d{1,9}))?")


@dataclass(eq=False)
class TreeWord:
    """A syntactic word. The parts of a fused token (du = de + le) may share one span."""

    line: int  # in the sentence's lines
    index: int
    form: str
    lemma: str
    upos: str
    xpos: str
    features: dict[str, str]
    head_index: str
    relation: str
    misc: str
    start: int = 0
    end: int = 0
    head: TreeWord | None = field(default=None, repr=False)
    children: list[TreeWord] = field(default_factory=list, repr=False)

    @property
    def span(self) -> tuple[int, int]:
        return self.start, self.end

    def annotation(self) -> dict[str, str]:
        columns = {"upos": self.upos, "xpos": self.xpos, "relation": self.relation}
        columns |= {"lemma": self.lemma, "form": self.form.lower()}
        clause = self.head if self.head and self.relation in ("cop", "aux:pass") else self
        helpers = [c for c in clause.children if c.relation == "aux" and c.index < self.index]
        columns["auxiliary"] = helpers[0].lemma if helpers else "_"
        columns["clause"] = self.head.relation if self.head and self.relation == "mark" else "_"
        return {name: value for name, value in columns.items() if value != "_"} | self.features


@dataclass
class Sentence:
    lines: list[str]
    text: str
    words: list[TreeWord]
    line: int


def read_conllu(lines: Iterable[str], name: str) -> Iterator[Sentence]:
    block: list[str] = []
    number = 0
    for number, line in enumerate(lines, 1):
        if line.strip():
            block.append(line.rstrip("\r\n"))
        elif block:
            yield _sentence(block, name, number - len(block))
            block = []
    if block:
        yield _sentence(block, name, number + 1 - len(block))


def _sentence(lines: list[str], name: str, first_line: int) -> Sentence:
    words: list[TreeWord] = []
    tokens: list[tuple[str, str, list[TreeWord]]] = []  # as written, its MISC, its words
    stated, fused_until = None, 0
    for number, line in enumerate(lines):
        if line[0] == "#":
            if match := re.match(r"#\s*text\s*=\s?(.*)", line):
                stated = match[1]
            continue
        columns = line.split("\t")
        index = _INDEX.fullmatch(columns[0].strip())
        if len(columns) != 10 or not index or not columns[1].strip():
            found = f"{len(columns)} columns" if len(columns) != 10 else repr(line[:30])
            message = (
                f"expected ten tab-separated columns, first a number and a word; found {found}"
            )
            raise VauxError(f"{name}:{first_line + number}: {message}")
        _, form, lemma, upos, xpos, features, head, relation, _, misc = map(str.strip, columns)
        if index[2] == "-":
            tokens.append((form, misc, []))
            fused_until = int(index[3])
        elif not index[2]:
            parsed = parse_features(features)
            word = TreeWord(
                number, int(index[1]), form, lemma, upos, xpos, parsed, head, relation, misc
            )
            words.append(word)
            if word.index > fused_until or not tokens:
                tokens.append((form, misc, []))
            tokens[-1][2].append(word)
    by_index = {str(word.index): word for word in words}
    for word in words:
        word.head = by_index.get(word.head_index)
        if word.head:
            word.head.children.append(word)
    if stated is None or not _place(stated, tokens):
        stated = "".join(form + " " * ("SpaceAfter=No" not in misc) for form, misc, _ in tokens)
        stated = stated.removesuffix(" ")
        _place(stated, tokens)
    return Sentence(lines, stated, words, first_line)


def _place(text: str, tokens: list[tuple[str, str, list[TreeWord]]]) -> bool:
    end = 0
    for form, _, words in tokens:
        start = inner = text.find(form, end)
        if start < 0:
            return False
        end = start + len(form)
        for word in words:
            if text.startswith(word.form, inner, end):
                word.start, word.end = inner, inner + len(word.form)
                inner = word.end
            else:
                word.start, word.end = start, end
    return True
