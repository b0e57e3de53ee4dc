"""reStructuredText, as Sphinx has it. It is read whole.

docutils finds the blocks, in states of our own that note each paragraph and keep no tree. They run
no directive and look none up, so nothing else is read and the host's registries stay as they are.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from docutils import frontend, nodes, utils
from docutils.parsers.rst import Parser, states
from docutils.statemachine import StringList

from vaux.formats.options import InputFile
from vaux.formats.readers.directives import OPTION, holds_code, prose_start
from vaux.formats.readers.front_matter import without_front_matter
from vaux.formats.readers.masking import WarnAt, masked_passages
from vaux.formats.readers.rst_prose import Prose
from vaux.passages.passage import Passage

_DEEPEST = 40
_LARGEST_TABLE, _WIDEST_TABLE = 500_000, 1000  # in characters
_PART = 100  # lines; docutils copies the rest of its input at each item of a list
_ERROR, _SILENT = 3, 5  # levels of docutils' messages
_OTHER_SPACES = re.compile(r"[\v\f\x1c-\x1f\x85\u2028\u2029]")
_DIRECTIVE = re.compile(r"(\w[\w.:+-]*?) ?::(?: +|$)")
_NOTE = re.compile(r"\[[\w#*.-]+\](?: +|$)")
_TABLE_BORDER = re.compile(r"=+ +=[ =]*$")
_ITEM = re.compile(r"(?:[-*+•|]|\.\.|__|:[^:]+:|\(?(?:\d+|#)[.)]|--?\w\S*) ")
_CODE_FIELD = re.compile(r":(?:(?:r|var|kw|y)?type|meta|tocdepth|orphan|nosearch|nocomments)\b")


def read(file: InputFile) -> Iterator[Passage]:
    source = file.whole()
    body = without_front_matter(source, needs_key=True)
    return masked_passages(file, source, prose_of(body, file.warn))


def prose_of(source: str, warn: WarnAt) -> str:
    """The source with all else masked."""
    prose = Prose(_OTHER_SPACES.sub(" ", source), warn)
    lines = [line.expandtabs().rstrip() for line in prose.source.split("\n")]
    settings = frontend.get_default_settings(Parser)
    settings.report_level = settings.halt_level = _SILENT
    settings.reading = reading = _Reading(prose, warn)  # the way from here to the states
    for start, end in _parts(lines):
        document = utils.new_document("", settings)
        document.reporter.attach_observer(reading.hear)
        part = StringList(lines[start:end], items=[("", line) for line in range(start, end)])
        states.RSTStateMachine(_STATES, "Body").run(part, document, start)
        prose.flush()
    return prose.mask.result(len(source))


def _parts(lines: Sequence[str]) -> Iterator[tuple[int, int]]:
    """Ranges of whole blocks."""
    start, is_in_table, previous = 0, False, ""  # the last line that is not indented
    for number, line in enumerate(lines):
        if not line:
            is_in_table = is_in_table and not _TABLE_BORDER.match(lines[number - 1])
        elif line[0] != " ":
            is_item = bool(_ITEM.match(line) and _ITEM.match(previous))
            is_new = is_item or not lines[number - 1][:1].strip()
            is_in_grid = line[0] in "|+" and lines[number - 1].endswith(("|", "+"))
            may_be_code = previous.endswith("::") and not line[0].isalnum() and line[:3] != ".. "
            if (
                number - start >= _PART
                and is_new
                and not (is_in_table or is_in_grid or may_be_code)
            ):
                yield start, number
                start = number
            is_in_table, previous = is_in_table or bool(_TABLE_BORDER.match(line)), line
    yield start, len(lines)


@dataclass
class _Reading:
    prose: Prose
    warn: WarnAt
    depth: int = 0
    machines: list[Any] = field(default_factory=list)  # which docutils uses again

    def hear(self, message: nodes.system_message) -> None:
        """An error that quotes the source has dropped it."""
        if message["level"] >= _ERROR and message.next_node(nodes.literal_block):
            cause = message[0].astext().partition("\n")[0].rstrip(".")
            self.warn(f"{cause[0].lower()}{cause[1:]}; skipped", message.get("line") or 1)


class _State(states.RSTState):
    """What our states share. They must have the names of the classes that they stand for."""

    state_machine: Any

    def runtime_init(self) -> None:
        super().runtime_init()
        self.reading: _Reading = self.document.settings.reading
        self.nested_sm_cache = self.reading.machines
        self.nested_sm_kwargs = {"state_classes": _STATES, "initial_state": "Body"}

    def inline_text(self, text: str, lineno: int) -> tuple[list[Any], list[Any]]:
        self.reading.prose.add(text, lineno - 1)
        return [], []

    def section(self, title: str, source: str, style: Any, lineno: int, messages: Any) -> None:
        self.inline_text(title, lineno)

    def nested_list_parse(self, *arguments: Any, **options: Any) -> tuple[int, bool]:
        """Reads no further item: the next one starts a list of its own, which is much quicker."""
        return self.state_machine.abs_line_offset(), True

    def nested_parse(self, block: StringList, *arguments: Any, **options: Any) -> Any:
        if options.get("state_machine_kwargs"):  # a block of quoted code
            return super().nested_parse(block, *arguments, **options)
        if self.reading.depth == _DEEPEST and block:
            self.reading.warn("blocks are nested too deeply; skipped", block.offset(0) + 1)
        elif block:
            self.reading.depth += 1
            for start, end in _parts(block.data):
                super().nested_parse(block[start:end], block.offset(start), nodes.section(), True)
            self.reading.depth -= 1
        return None


class Body(_State, states.Body):
    def explicit_construct(self, match: re.Match[str]) -> tuple[list[Any], bool]:
        """Whatever starts with two dots. Comments, targets and substitutions have no prose."""
        text = match.string[match.end() :]
        if not text and self.state_machine.is_next_line_blank():
            return [], True
        block = self.state_machine.get_first_known_indented(match.end(), strip_top=False)[0]
        if note := _NOTE.match(text):
            block.data[0] = text[note.end() :]
            self.nested_parse(block)
        elif (directive := _DIRECTIVE.match(text)) and not holds_code(directive[1]):
            self._directive(directive[1], text[directive.end() :], block)
        return [], True

    def _directive(self, name: str, argument: str, block: StringList) -> None:
        """Its arguments and then its options stand before the first blank line."""
        body = next((n for n in range(1, len(block)) if not block[n]), len(block))
        options = next((n for n in range(1, body) if OPTION.match(block[n])), body)
        start = prose_start(name, argument)
        block.data[0] = argument[start:]
        for line in range(0 if start is None else options, body):
            block.data[line] = ""
        self.nested_parse(block)

    def block_quote(self, indented: StringList, line_offset: int) -> list[Any]:
        self.nested_parse(indented)
        return []

    def field(self, match: re.Match[str]) -> tuple[nodes.Element, bool]:
        """A field's name, such as `param size`, is not prose."""
        block = self.state_machine.get_first_known_indented(match.end())[0]
        if not _CODE_FIELD.match(match.string):
            self.nested_parse(block)
        return nodes.field(), True

    def table(self, isolate_function: Any, parser_class: Any) -> Any:
        def isolate() -> Any:
            block, *rest = isolate_function()
            if not block or (
                sum(map(len, block)) <= _LARGEST_TABLE and len(block[0]) <= _WIDEST_TABLE
            ):
                return block, *rest
            message = (
                f"a table of over {_LARGEST_TABLE:,} characters, or {_WIDEST_TABLE:,} in a line"
            )
            self.reading.warn(f"{message}; skipped", block.offset(0) + 1)
            return [], *rest

        return super().table(isolate, parser_class)  # type: ignore[no-untyped-call]

    def build_table(self, tabledata: Any, *arguments: Any, **options: Any) -> nodes.table:
        _, head, body = tabledata
        for *_, cell in (cell for row in head + body for cell in row if cell):
            cell.replace(self.double_width_pad_char, "")
            if any(map(str.isalpha, "".join(cell.data))):
                self.nested_parse(cell)
        return nodes.table()


class Text(_State, states.Text):
    def definition_list_item(self, termline: list[str]) -> tuple[nodes.definition_list_item, bool]:
        """After two colons the writer meant code, and forgot the blank line."""
        self.inline_text(termline[0], self.state_machine.abs_line_number() - 1)
        block = self.state_machine.get_indented()[0]
        if not termline[0].endswith("::"):
            self.nested_parse(block)
        return nodes.definition_list_item(), True


class Line(_State, states.Line):
    pass


_STATES = (Body, Text, Line)
