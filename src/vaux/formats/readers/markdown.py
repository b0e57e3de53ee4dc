"""CommonMark, with tables. It is read whole.

The passages keep the file's own characters, so offsets are the file's. What is not prose is masked:
between blocks by white space, and inside them by a character that the tokenizer does not see.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from markdown_it import MarkdownIt
from markdown_it.token import Token

from vaux.formats.options import InputFile
from vaux.passages.cutting import cut_text
from vaux.passages.passage import Passage, line_anchors

_UNSEEN = "\u2060"
_END = "\u2029"  # of a paragraph
_LONGEST_CODE = 122  # that the tokenizer takes for one word
_FRONT_MATTER = re.compile(r"\A(---|\+\+\+) *\n(?=[\w-]+ *[:=]).*?\n(?:\1|\.\.\.) *$", re.S | re.M)
_FOOTNOTE = re.compile(r"\[\^[^\[\]\s]{1,60}\]:?")
_DESTINATION = r"(?:<[^<>\n]*>|(?:[^\s()\\]|\\.|\((?:[^()\s]|\([^()\s]*\))*\))*)"
_TITLE = r"""(?:"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|\([^()]*\))"""
_LINK_END = re.compile(rf"\](?:\([\s>]*{_DESTINATION}(?:[\s>]+{_TITLE})?\s*\)|\[[^\[\]]*\])?", re.S)
_HTML = re.compile(r"<!--.*?(?:-->|\Z)|<(script|style|pre)\b.*?(?:</\1>|\Z)|<[^<>]*>", re.S | re.I)
_INLINE_HTML = re.compile(r"</?(?:a|b|i|u|em|strong|span|small|code|kbd)\b", re.I)


def read(file: InputFile) -> Iterator[Passage]:
    source, line = file.whole(), 1
    for origin, masked in cut_text([_masked(source)], file.lexicon, file.name):
        text = source[origin : origin + len(masked)]
        anchors = line_anchors(text, line)
        yield Passage(text, file.name, origin=origin, anchors=anchors, masked=masked)
        line += text.count("\n")


def _masked(source: str) -> str:
    source = _FRONT_MATTER.sub(lambda matter: re.sub(".", " ", matter[0]), source)
    source = _FOOTNOTE.sub(lambda mark: _UNSEEN * len(mark[0]), source)
    parser = MarkdownIt("js-default", {"html": True}).disable("text_join")
    starts = [0, *(end.end() for end in re.finditer("\n", source)), len(source)]
    mask, lines = _Mask(source), [0, 0]
    for token in parser.parse(source):
        lines = token.map or lines
        if token.type == "inline":
            mask.inline(token.children or (), starts[lines[0]], starts[lines[1]])
        elif token.type == "html_block":
            mask.html(starts[lines[0]], starts[lines[1]])
    return mask.result()


class _Mask:
    """The parser gives no offsets inside a block, so its pieces are found again in their order."""

    def __init__(self, source: str) -> None:
        self._source = source
        self._parts: list[str] = []
        self._done = 0  # the length of the parts
        self._position = self._end = 0  # where the search goes on, and where it stops
        self._is_inside = False

    def result(self) -> str:
        self._is_inside = False
        self._put(len(self._source), "")
        return "".join(self._parts)

    def inline(self, tokens: Sequence[Token], start: int, end: int) -> None:
        self._position, self._end, self._is_inside = max(start, self._position), end, False
        self._pieces(tokens, is_prose=True)

    def html(self, start: int, end: int) -> None:
        def hidden(tag: re.Match[str]) -> str:
            is_inline = _INLINE_HTML.match(tag[0])
            return _UNSEEN * len(tag[0]) if is_inline else _END.ljust(len(tag[0]))

        self._is_inside = False
        self._put(start, _HTML.sub(hidden, self._source[start:end]))

    def _pieces(self, tokens: Sequence[Token], is_prose: bool) -> None:
        for token in tokens:
            if token.type == "text":
                self._find(token.content, token.content if is_prose else "")
            elif token.type == "text_special":  # an escape or an entity
                shown = token.content.rjust(len(token.markup), _UNSEEN)
                self._find(token.markup, shown if is_prose else "")
            elif token.type in ("softbreak", "hardbreak"):
                self._find("\n", "\n")
            elif token.type == "code_inline":
                self._code(token.markup, is_prose)
            elif token.type == "html_inline":
                for line in token.content.split("\n"):
                    self._find(line.strip(), " " if re.match("(?i)<br", line) else "")
            elif token.type == "image":  # its description is not part of the sentence
                self._find("![", "")
                self._pieces(token.children or (), is_prose=False)
                self._link_end()
            elif token.type == "link_close" and token.markup != "autolink":
                self._link_end()
            elif token.markup == "autolink" and token.nesting > 0:
                self._find("<", "")
            elif token.markup != "autolink":
                self._find(token.markup or "[", "")

    def _find(self, written: str, shown: str) -> None:
        start = self._source.find(written, self._position, self._end)
        if start < 0 and re.search(r"[\s|]", written.strip()):  # a table drops the \ before a |
            for word in re.split(r"(\s+|\|)", written):
                self._find(word, word if shown else "")
        elif start >= 0 and written:
            if shown:
                self._put(start, shown)
            self._position = start + len(written)

    def _code(self, ticks: str, is_prose: bool) -> None:
        """Code is one word to the sentence around it."""
        pattern = re.compile(rf"{ticks}(.+?)(?<!`){ticks}(?!`)", re.S)
        if code := pattern.search(self._source, self._position, self._end):
            if is_prose:
                inside = "_" * (min(len(code[0]), _LONGEST_CODE) - 2)
                self._put(code.start(), f"`{inside}`")
            self._position = code.end()

    def _link_end(self) -> None:
        if end := _LINK_END.search(self._source, self._position, self._end):
            self._position = end.end()

    def _put(self, start: int, shown: str) -> None:
        gap = start - self._done
        filler = _UNSEEN * gap if self._is_inside else _END * gap if gap < 2 else "\n\n".ljust(gap)
        self._parts += filler, shown
        self._done = self._position = start + len(shown)
        self._is_inside = True
