"""CommonMark, with tables and what site generators add to it. It is read whole."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from typing import Any

from markdown_it import MarkdownIt
from markdown_it.token import Token
from mdit_py_plugins.footnote import footnote_plugin

from vaux.formats.options import InputFile
from vaux.formats.readers import markdown_blocks as blocks
from vaux.formats.readers.directives import role_prose
from vaux.formats.readers.front_matter import without_front_matter
from vaux.formats.readers.markdown_spans import span
from vaux.formats.readers.masking import (
    UNSEEN,
    Mask,
    WarnAt,
    line_starts,
    masked_passages,
    one_word,
)
from vaux.passages.passage import Passage

_DEEPEST = 40
_DESTINATION = r"(?:<[^<>\n]*>|(?:[^\s()\\]|\\.|\((?:[^()\s]|\([^()\s]*\))*\))*)"
_TITLE = r"""(?:"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|\([^()]*\))"""
_LINK_END = re.compile(rf"\](?:\([\s>]*{_DESTINATION}(?:[\s>]+{_TITLE})?\s*\)|\[[^\[\]]*\])?", re.S)
_PLAIN = re.compile(r"[^\n!$*+:<=\[\\\]^_`{~]*")
_OPENING = re.compile(r"<(?:table|[uod]l|p|div)[\s>]", re.I)
_CLOSING = re.compile(r"</(?:table|[uod]l|p|div)>", re.I)
_COMPONENT = re.compile(r"^ *<(?:Tabs|TabItem)\b", re.M)
# A paragraph's tokens take a hundred times its size, so a very long one is parsed in parts.
_PART = re.compile(r".{1,50000}(?:\Z|\n)|.{1,50000}\s|\S+\s?", re.S)


def read(file: InputFile) -> Iterator[Passage]:
    source = file.whole()
    return masked_passages(file, source, prose_of(without_front_matter(source), file.warn))


def prose_of(source: str, warn: WarnAt, is_mdx: bool = False) -> str:
    """The source with all else masked."""
    # Docusaurus takes files named .md for MDX too.
    is_mdx = is_mdx or bool(blocks.IMPORT.match(source.lstrip()) or _COMPONENT.search(source))
    parser = _parser(is_mdx)
    shared: dict[str, Any] = {"is_mdx": is_mdx}
    if "]:" in source:  # a link may be defined after its use
        parser.block.parse(source, parser, shared, _Tokens(lambda token: None))
    prose = _Prose(source, parser, shared, warn)
    tokens = _Tokens(prose.add)
    parser.block.parse(source, parser, shared, tokens)
    tokens.close()
    return prose.mask.result(len(source))


@cache
def _parser(is_mdx: bool) -> MarkdownIt:
    parser = MarkdownIt("js-default", {"html": True, "maxNesting": _DEEPEST})
    parser.use(footnote_plugin)
    # Character references are left to the tokenizer, and a note in a sentence is read in its place.
    parser.disable(["entity", "footnote_inline", "footnote_ref"])
    parser.inline.ruler.after("text", "span", span)
    rules = parser.block.ruler
    interrupted = ["paragraph", "reference", "blockquote", "list"]
    for rule in blocks.INTERRUPTING:
        rules.before("fence", rule.__name__, rule, {"alt": interrupted})
    rules.before("fence", "unread_lines", blocks.unread_lines)
    if is_mdx:
        parser.disable(["code", "html_block"])
        rules.after("fence", "indented_prose", blocks.indented_prose)
    for ruler in (rules, parser.inline.ruler, parser.inline.ruler2):
        ruler.getRules("")  # it builds its tables on first use, which threads must not share
    return parser


class _Tokens(list[Token]):
    """Stays empty: it hands each token on when the next one comes, and the parser has filled it."""

    def __init__(self, take: Callable[[Token], None]) -> None:
        self._take = take
        self._last: Token | None = None

    def append(self, token: Token) -> None:
        self.close()
        self._last = token

    def close(self) -> None:
        if self._last:
            self._take(self._last)
        self._last = None


class _Prose:
    """The parser gives no offsets inside a block, so its pieces are found again in their order."""

    def __init__(
        self, source: str, parser: MarkdownIt, shared: dict[str, Any], warn: WarnAt
    ) -> None:
        self.mask = Mask()
        self._source = source
        self._parser = parser
        self._shared = shared
        self._warn = warn
        self._starts = line_starts(source)
        self._line = self._open_elements = 0
        self._position = self._end = 0  # where the search goes on, and where it stops

    def add(self, block: Token) -> None:
        self._line, end = block.map or (self._line, self._line)
        if block.nesting > 0 and block.level == _DEEPEST - 1 and block.type != "paragraph_open":
            self._warn("blocks are nested too deeply; the rest may be skipped", self._line + 1)
        # Most generators let HTML go on after a blank line, where CommonMark sees indented code.
        if block.type == "html_block" or (block.type == "code_block" and self._open_elements):
            self._open_elements += len(_OPENING.findall(block.content))
            self._open_elements -= min(self._open_elements, len(_CLOSING.findall(block.content)))
        elif block.type in ("inline", "rst"):
            self._open_elements = 0
        else:
            return
        self._position = max(self._position, block.meta.get("start", self._starts[self._line]))
        self._end = self._starts[end]
        self.mask.end_paragraph()
        if block.type == "rst":
            self._rst(self._starts[self._line], self._starts[end])
        elif _PLAIN.fullmatch(block.content):
            self._find(block.content, block.content)
        else:
            for part in _PART.findall(block.content):
                tokens = self._parser.inline.parse(part, self._parser, self._shared, [])
                self._pieces(tokens, is_prose=True)

    def _rst(self, start: int, end: int) -> None:
        from vaux.formats.readers import rst  # few files need docutils

        def warn(message: str, line: int) -> None:
            self._warn(message, self._line + line)

        self._put(start, rst.prose_of(self._source[start:end], warn))

    def _pieces(self, tokens: Sequence[Token], is_prose: bool) -> None:
        for token in tokens:
            if token.type == "text":
                self._find(token.content, token.content if is_prose else "")
            elif token.type == "text_special":  # an escape
                shown = token.content.rjust(len(token.markup), UNSEEN)
                self._find(token.markup, shown if is_prose else "")
            elif token.type in ("softbreak", "hardbreak"):
                self._find("\n", "\n")
            elif token.type == "code_inline":
                self._code(token.markup, is_prose)
            elif token.type == "role" and is_prose:
                self._role(token)
            elif token.type in ("html_inline", "unread", "word", "space", "end", "role"):
                self._markup(token.content, token.type if is_prose else "unread")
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

    def _markup(self, written: str, kind: str) -> None:
        start = self._source.find(written[0], self._position, self._end)
        for line in written.split("\n"):
            self._find(line.strip(), "")
        if kind == "end":
            self.mask.end_paragraph()
        elif kind in ("word", "space") and 0 <= start < self._position:
            self.mask.put(start, one_word(self._position - start) if kind == "word" else " ")

    def _role(self, role: Token) -> None:
        prose = role_prose(role.info, role.meta["text"])
        if not prose:
            self._markup(role.content, "word" if prose is None else "unread")
            return
        start = role.content.index(prose, role.content.index("`"))
        self._find(role.content[:start], "")
        self._find(prose, prose)
        self._markup(role.content[start + len(prose) :], "unread")

    def _code(self, ticks: str, is_prose: bool) -> None:
        pattern = re.compile(rf"{ticks}(.+?)(?<!`){ticks}(?!`)", re.S)
        if code := pattern.search(self._source, self._position, self._end):
            if is_prose:
                self._put(code.start(), one_word(len(code[0])))
            self._position = code.end()

    def _link_end(self) -> None:
        if end := _LINK_END.search(self._source, self._position, self._end):
            self._position = end.end()

    def _put(self, start: int, shown: str) -> None:
        self.mask.put(start, shown)
        self._position = self.mask.length
