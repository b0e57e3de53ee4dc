"""The text of an XML or HTML document, from the events of lxml's parser."""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any
from xml.sax.saxutils import escape, quoteattr

from vaux.formats.options import LETTER, InputFile
from vaux.formats.readers.elements import (
    FEED_RECORDS,
    FEEDS,
    NOTE_MARK,
    PREFERRED,
    Role,
    fields_of,
    is_fragment,
    is_number,
    number_pattern,
    role_of,
)
from vaux.formats.readers.flow import PARAGRAPH, Flow
from vaux.formats.readers.no_text import MarkupClues
from vaux.formats.readers.runs import Run, settle_spacing
from vaux.passages.passage import CLOSE, OPEN, OTHER, TEXT, Fields, Markup, Passage
from vaux.text.residue import QUOTE_MARKS

WRAPPER = "vaux-document"  # around an XML file's roots
_XML_NAMESPACE = "http://www.w3.org/XML/1998/namespace"
_LINE_END = re.compile(
    r"(?<![^\W\d_][-‐\u00ad])\n|\n(?![ \t]*[^\W\d_])|\r"
)  # but not inside a word
_PENDING = (Role.ALTERNATIVES, Role.RAISED, Role.ASIDE)  # their runs may change until they end
_MOST_RUNS = 2000
_MOST_NUMBER_RUNS = 50


@dataclass(slots=True)
class _Element:
    local: str
    written: str  # its name with its prefix, or nothing if it is not to be written again
    role: Role
    prefixes: Mapping[str, str]
    fields: Fields
    first: int  # of its runs
    is_read: bool = True
    aside: int = 0
    token: Role | None = None
    is_open_sentence: bool = False  # whether a sentence was under way when it began
    children: list[tuple[str, int, int]] = field(default_factory=list)  # of alternatives
    number: re.Pattern[str] | None = None  # while it may be a page's number: what that is like
    paragraph: int = 0  # in which it began
    is_scanned_word: bool = False


class Document:
    """A parser's target."""

    def __init__(self, file: InputFile, is_html: bool, counts_paragraphs: bool = False) -> None:
        self._file = file
        self._is_html = is_html
        self._paragraph = int(counts_paragraphs)  # if not 0, it stands for the line
        self._flow = Flow(file, keeps_markup=not is_html)
        self._open = [_Element("", "", Role.BLOCK, {"xml": _XML_NAMESPACE}, {}, 0)]
        self._runs: list[Run] = []
        self._data: list[str] = []
        self._line = self._fed = 1
        self._in_sentence = self._has_notes = self._follows_break = False
        self._pending = self._asides = self._in_ours = 0
        self._is_feed = self._follows_seam = self._starts_line = False
        self._baseline: str | None = None  # of SVG's text
        self._clues: MarkupClues | None = MarkupClues(file)  # until the first word

    def feed(self, parser: Any, text: str) -> None:
        """Line by line, since a parser does not tell its target where it is."""
        for line in re.findall(r".*\n|.+", text):
            parser.feed(line)
            self._fed += line.endswith("\n")

    def start(self, tag: str, attributes: Mapping[str, str], declared: Mapping[str, str]) -> None:
        self._take_data()
        parent, local = self._open[-1], tag.rpartition("}")[2].lower()
        role = self._role(local, attributes, parent)
        if self._clues:
            self._clues.see_element(tag, attributes)
        if is_fragment(local, attributes, self._is_html):
            self._run(OTHER, "", role=Role.SEAM)
        prefixes = parent.prefixes
        if declared:
            prefixes = {**prefixes, **{prefix or "": uri for prefix, uri in declared.items()}}
        pairs = [(f"xmlns:{prefix or ''}".rstrip(":"), uri) for prefix, uri in declared.items()]
        pairs += [(_written(key, prefixes, False), value) for key, value in attributes.items()]
        name = "" if tag == WRAPPER else _written(tag, prefixes, is_element=True)
        is_ours = "fmverb" in attributes if local == "vg" else local == "vgp" and self._in_ours > 0
        if is_ours and not declared:  # what an earlier run wrote gives way to this one
            name, self._in_ours = "", self._in_ours + 1
        element = _Element(local, name, role, prefixes, parent.fields, len(self._runs))
        element.is_read = parent.is_read and role is not Role.UNREAD
        element.is_open_sentence = self._in_sentence
        element.aside, element.token = parent.aside, parent.token
        if role in (Role.WORD, Role.PUNCTUATION):
            element.token, element.is_scanned_word = role, "ocr" in attributes.get("class", "")
        if element.is_read:
            element.number, element.paragraph = number_pattern(local, attributes), self._paragraph
        if attributes and self._file.options.keep:
            element.fields = {**parent.fields, **self._file.kept(fields_of(tag, pairs))}
        if role is Role.ASIDE:
            element.aside = self._asides = self._asides + 1
            self._has_notes, self._in_sentence = True, False
        self._pending += (role in _PENDING) + bool(element.number)
        self._open.append(element)
        self._follows_break = self._follows_break or local == "br"
        written = "".join(f" {key}={quoteattr(value)}" for key, value in pairs)
        self._edge(element, OPEN, f"<{name}{written}>" if name else "")

    def _role(self, local: str, attributes: Mapping[str, str], parent: _Element) -> Role:
        role = role_of(local, attributes, parent.local, self._is_html, self._in_sentence)
        if parent.local == WRAPPER:
            self._is_feed = local in FEEDS
        if local == "br" and self._follows_break:
            return Role.BLOCK
        if parent.role is Role.ALTERNATIVES and role is Role.BLOCK and local != "note":
            return Role.INLINE
        if self._is_feed and parent.local in FEED_RECORDS and role is not Role.UNREAD:
            return Role.BLOCK  # also a date or a name, which are inline elsewhere
        if local in ("text", "tspan"):
            last, self._baseline = self._baseline, attributes.get("y", self._baseline)
            if local == "tspan" and (last != self._baseline or _moves_down(attributes)):
                return Role.BREAK
        return role

    def end(self, tag: str) -> None:
        self._take_data()
        element = self._open[-1]
        self._edge(element, CLOSE, f"</{element.written}>" if element.written else "")
        self._open.pop()
        self._in_ours -= not element.written and tag != WRAPPER
        self._pending -= (element.role in _PENDING) + bool(element.number)
        if self._open[-1].role is Role.ALTERNATIVES and element.role is not Role.ASIDE:
            self._open[-1].children.append((element.local, element.first, len(self._runs)))
        if element.role is Role.ASIDE:
            self._in_sentence = element.is_open_sentence
        elif element.role is Role.ALTERNATIVES:
            self._choose(element)
        elif element.role is Role.RAISED and _is_note_mark(self._runs[element.first :]):
            for run in self._runs[element.first :]:
                run.silence()
        is_dropped = self._drops_number(element)
        if element.role is Role.BLOCK and element.is_read and not self._pending and not is_dropped:
            self._flush(len(self._runs))

    def _drops_number(self, element: _Element) -> bool:
        """Leaves the text as if a page's or a line's number had not been there."""
        if not element.number or len(self._runs) - element.first > _MOST_NUMBER_RUNS:
            return False
        runs = self._runs[element.first :]
        if element.role is Role.BREAK or not is_number(
            "".join(r.text for r in runs), element.number
        ):
            return False
        for run in runs:
            run.silence()
        self._run(OTHER, "", role=Role.SEAM)
        self._in_sentence, self._paragraph = element.is_open_sentence, element.paragraph
        return True

    def data(self, text: str) -> None:
        self._data.append(text)

    def comment(self, text: str) -> None:
        self._other(f"<!--{text}-->")

    def pi(self, target: str, data: str | None = None) -> None:
        self._other(f"<?{target} {data}?>" if data else f"<?{target}?>")

    def close(self) -> None:
        while len(self._open) > 1:
            self.end("")
        self._take_data()
        self._flush(len(self._runs))

    def ready(self) -> Iterator[Passage]:
        """The passages that are complete. Of a long paragraph without notes, some may be."""
        if len(self._data) > _MOST_RUNS // 20:
            self._take_data()
        for element in self._open if self._pending else ():
            if element.number and len(self._runs) - element.first > _MOST_NUMBER_RUNS:
                element.number, self._pending = None, self._pending - 1
        if not self._pending and not self._has_notes and self._runs:
            texts = (n for n in reversed(range(len(self._runs))) if self._runs[n].text.strip())
            last = next(texts, len(self._runs))
            count = next(texts, 0) if self._in_sentence else last
            self._flush(max(count, len(self._runs) - _MOST_RUNS))  # empty elements do not pile up
        return self._flow.ready()

    def rest(self) -> Iterator[Passage]:
        return self._flow.rest()

    def _run(self, kind: int, source: str, text: str = "", role: Role | None = None) -> None:
        element, line = self._open[-1], self._paragraph or self._line
        self._runs.append(
            Run(kind, source, text, line, element.fields, element.aside, role, element.token)
        )

    def _other(self, source: str) -> None:
        self._take_data()
        self._run(OTHER, source)
        self._line = max(self._fed, self._line + source.count("\n"))

    def _edge(self, element: _Element, kind: int, source: str) -> None:
        role, text = element.role if element.is_read else None, ""
        if role is Role.BLOCK and self._in_sentence:
            text, self._in_sentence = PARAGRAPH, False
            self._paragraph += bool(self._paragraph)
        elif role is Role.BREAK and kind == OPEN:
            text = " "
        self._run(kind, source, text, role)
        self._line = max(self._fed, self._line)

    def _take_data(self) -> None:
        if not self._data:
            return
        source, element = "".join(self._data), self._open[-1]
        self._data = []
        is_layout = source.isspace() and (
            element.role is Role.ALTERNATIVES or element.local == "subst" or element.is_scanned_word
        )
        if self._clues and LETTER.search(source):
            if not element.is_read:
                self._clues.see_unread(element.local)
            elif not self._pending:
                self._clues = None
        if not element.is_read or is_layout:
            self._run(OTHER, escape(source))
            self._line += source.count("\n")
            return
        self._take_text(source)

    def _take_text(self, source: str) -> None:
        text = _unquoted(source, self._starts_line or self._follows_break)
        core = text.strip()
        start = text.index(core) if core else len(text)
        for first, last in itertools.pairwise((0, start, start + len(core), len(text))):
            if piece := source[first:last]:  # only tags end paragraphs here
                self._run(TEXT, piece, _LINE_END.sub(" ", text[first:last]))
                self._line += piece.count("\n")
        self._starts_line = source.rstrip(" \t").endswith("\n")
        if core:
            self._in_sentence, self._follows_break = True, False

    def _choose(self, element: _Element) -> None:
        children = [child for child in element.children if child[0] not in ("note", "wit")]
        preferred = (child for name in PREFERRED for child in children if child[0] == name)
        chosen = next(preferred, children[0] if children else None)
        for _, first, last in (child for child in children if child is not chosen):
            for run in self._runs[first:last]:
                run.silence()

    def _flush(self, count: int) -> None:
        """Passes on the first runs: the main text, then each of its notes as a paragraph."""
        texts: dict[int, list[Run]] = {0: []}
        for run in self._runs:
            texts.setdefault(run.aside, []).append(run)
        for runs in texts.values():
            settle_spacing(runs, self._file.lexicon)
        flow, start = self._flow, self._flow.length
        for number, runs in texts.items():
            for run in runs[:count]:
                self._add(run)
            if number:
                flow.add(PARAGRAPH, 0, {})
        if len(texts) > 1:
            flow.keep_together(start)
        for run in self._runs[:count]:
            if run.source:
                flow.mark(Markup(run.offset, run.kind, run.source))
        del self._runs[:count]
        self._has_notes = False

    def _add(self, run: Run) -> None:
        if run.role is Role.SEAM:
            self._follows_seam = True
        elif self._follows_seam and run.text.strip():
            self._follows_seam = False
            self._flow.resume(run.text)
        if run.before:
            self._flow.add(run.before, run.line, run.fields)
        run.offset, position = self._flow.length, 0
        if run.kind == TEXT and "\n" in run.source and not self._paragraph:
            *lines, _ = run.source.split("\n")
            for line in lines:
                end = position + len(line) + 1
                self._flow.add(run.text[position:end], run.line, run.fields)
                position, run.line = end, run.line + 1
        if run.text:
            self._flow.add(run.text[position:], run.line, run.fields)


def _unquoted(text: str, starts_line: bool) -> str:
    """Without the marks before quoted lines, which are not known once the line ends are spaces."""
    if ">" not in text:
        return text
    before = "\n" if starts_line else "."
    return QUOTE_MARKS.sub(lambda marks: " " * len(marks[0]), before + text)[1:]


def _is_note_mark(runs: list[Run]) -> bool:
    """A link, a number or something in brackets, unlike the *st* of 1st."""
    is_link = any(run.kind == OPEN and re.match(r"<(?:a|x?ref)\b", run.source) for run in runs)
    return is_link or bool(NOTE_MARK.fullmatch("".join(run.text for run in runs)))


def _moves_down(attributes: Mapping[str, str]) -> bool:
    return "x" in attributes and bool(re.search("[1-9]", attributes.get("dy", "")))


def _written(name: str, prefixes: Mapping[str, str], is_element: bool) -> str:
    """lxml's {namespace}name with the prefix that it was written with."""
    if not name.startswith("{"):
        return name
    uri, _, local = name[1:].partition("}")
    found = sorted(p for p, bound in prefixes.items() if bound == uri and (p or is_element))
    return f"{found[0]}:{local}" if found and found[0] else local
