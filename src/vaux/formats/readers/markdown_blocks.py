"""Rules for markdown-it that read the blocks of site generators: admonitions, tabs, directives.

The plugins for some of these end a body too early, or keep it as one string. These rules parse it
in place, so that its lines stay the file's.
"""

from __future__ import annotations

import re

import regex
from markdown_it.rules_block import StateBlock

from vaux.formats.readers.directives import OPTION, holds_code, prose_start
from vaux.formats.readers.markdown_spans import BLOCKS, BRACES, is_in_phrase

_INDENT = 4
_ADMONITION = re.compile(
    r"""(?:!!!|\?\?\?\+?)\ ?
    (?:[\w -]*"(?P<quoted>.*)"|[a-z][\w-]*(?:(?:\ (?:inline|end|annotate))+$)?|\w+$|(?=\w))
    | ===[!+]{0,2}\ +"(?P<tab>.*)"
    """,
    re.VERBOSE,
)
# The body that follows such a line is ordinary Markdown, so its end need not be known.
_MARKER = re.compile(
    r"""(?: :{3,}\ *[\w.-]* | ::(?:[a-z][\w-]*)?(?=[\[{]|$) )
        (?:\[(?P<label>.*)\])? \ *(?:\{.*\})? (?:(?:\ ?(?<=\ )[\w-]+="[^"]*")*\ *:+$)?
    | /{3,}(?:\ *[\w-]+)?\ *(?:\||$)
    | \[![A-Za-z][\w-]*\][+-]?(?=\s|$)  # an alert
    | \*\[[^\]]+\]:  # an abbreviation
    | (?:-+8<-+|\[\[?_?(?:TOC|toc)_?\]\]?$|\([\w:.-]+\)=$|\+\+\+(?:\ *\{|$)|<<<\ [@.]).*
    """,
    re.VERBOSE,
)
_CONTAINER = re.compile(r":{3,}(?:[a-z]| *\{)")  # but `::: module` has indented options
_SHORTCODE = re.compile(r"\{\{[<%] *\w")  # one that opens
_DIRECTIVE = re.compile(
    r"(?P<fence>`{3,}|~{3,}|:{3,}) *"
    r"(?:\{(?P<name>[A-Za-z][\w:-]*)(?P<chunk>[ ,].*)?\}|mdx-code-block)"
)
# R Markdown and Quarto write the language of a chunk as MyST writes the name of a directive.
_LANGUAGES = re.compile(
    r"r|rscript|rcpp|python3?|julia|ojs|js|javascript|node|bash|z?sh|shell|sql|stan|css|s[ac]ss|dot"
    r"|c|cc|cpp|fortran\d*|go|ruby|perl|scala|haskell|octave|matlab|stata|sas|awk|sed|d3|d2|cat"
    r"|embed|verbatim|comment|targets|glue|webr(?:-r)?|pyodide(?:-python)?|shinylive-\w+|html|latex"
    r"|yaml|json|toml|text|markdown|java|rust|powershell",
    re.I,
)
_PROSE_CHUNKS = re.compile(r"block2?|asis|theorem|lemma|corollary|proposition|definition|proof")
_MODULE = r"""import\s++(?:[\w$*,\s]|\{[^{}]*+\}){0,200}?(?:(?<=[\s}])from\s*+)?["'][^"'\n]++["']
    | export\s++(?:default|const|let|var|function|async|class|\{|\*)"""
IMPORT = regex.compile(_MODULE, regex.VERBOSE)
_GOES_ON = r"(?<=[,(\[])\n\s*+"  # a blank line in a list of values
_UNREAD_LINES = regex.compile(
    rf"""(?=import\s++[\w{{*"']|export\s)(?={_MODULE})
      (?:[^{{`\n]++|{BRACES}|`[^`]*+`|[{{`]|\n(?![ \t]*+\n)|{_GOES_ON})*+
    | ---\n[a-z][\w-]*+:(?:[^\n]*+\n(?=[\w-]++:|\n?[ ]++\S|-[ ]))*+[^\n]*+\n---$  # settings
    | %%(?:(?!%%).)*+%%[ ]*+$  # Obsidian's comment
    | %[ ][^\n]*+  # MyST's comment
    """,
    regex.VERBOSE | regex.S | regex.M,
)
_DEFINITION = re.compile(r"[:~][ \t]+(?=\S)")
# Other tags start a block of HTML, whose indented lines are not code.
_HOLDS_MARKDOWN = re.compile(r"</?[A-Z][a-z]|<[^<>]*\smarkdown(?:>|=.?(?:1|block)|\s)")
_SPACES = re.compile(r"[ \t]*")


def admonition(state: StateBlock, line: int, end: int, silent: bool) -> bool:
    """MkDocs' `!!! note`, `??? note` and `=== "Tab"`, whose bodies are indented."""
    text = _text(state, line)
    if state.is_code_block(line) or not (start := _ADMONITION.match(text)):
        return False
    if not silent:
        _push_prose(state, line, start["quoted"] or start["tab"] or text[start.end() :])
        _parse_body(state, line + 1, end, state.sCount[line] + _INDENT)
    return True


def definition(state: StateBlock, line: int, end: int, silent: bool) -> bool:
    """A colon and a body. The term before it is read as a paragraph, so it may be anything."""
    if state.is_code_block(line) or not (sign := _DEFINITION.match(_text(state, line))):
        return False
    if not silent:
        outer = state.tShift[line], state.sCount[line]
        state.tShift[line] += sign.end()
        state.sCount[line] += min(len(sign[0].expandtabs(_INDENT)), _INDENT)
        _parse_body(state, line, end, state.sCount[line])
        state.tShift[line], state.sCount[line] = outer
        state.line = max(state.line, line + 1)
    return True


def marker(state: StateBlock, line: int, end: int, silent: bool) -> bool:
    """A line such as `:::tip Title`, `/// note | Title` or `[!NOTE]`: only its title is prose."""
    text = _text(state, line)
    if state.is_code_block(line) or not (start := _MARKER.match(text)):
        return False
    if not silent:
        _push_prose(state, line, start["label"] or text[start.end() :])
        state.line = line + 1
        if _CONTAINER.match(text):
            _parse_indented(state, line, state.skipEmptyLines(line + 1), end)
    return True


def directive(state: StateBlock, line: int, end: int, silent: bool) -> bool:
    """MyST's ```{note} and :::{note}."""
    text = _text(state, line)
    if state.is_code_block(line) or not (start := _DIRECTIVE.match(text)):
        return False
    name, argument = start["name"] or "", text[start.end() :]
    if _LANGUAGES.fullmatch(name) or (start["chunk"] and not _PROSE_CHUNKS.fullmatch(name)):
        return False
    if silent:
        return True
    last = _closing_line(state, line, end, start["fence"])
    if name == "eval-rst":
        state.push("rst", "", 0).map = [line + 1, last]
    elif not holds_code(name):
        if (title := prose_start(name, argument)) is not None:
            _push_prose(state, line, argument[title:])
        _parse_body(state, _after_options(state, line + 1, last), last, state.blkIndent)
    state.line = last + (last < end and _text(state, last).startswith(start["fence"]))
    return True


def markup_lines(state: StateBlock, line: int, end: int, silent: bool) -> bool:
    """Lines of nothing but template tags, formulas, comments or JSX, which may hold blank lines."""
    position, stop = state.bMarks[line] + state.tShift[line], state.eMarks[end - 1]
    if state.is_code_block(line) or not state.src.startswith(("{", "<", "$", "\\"), position):
        return False
    is_mdx, last = state.env["is_mdx"], line
    while position < state.eMarks[last]:
        markup = BLOCKS[is_mdx].match(state.src, position, stop)
        if not markup or (markup["tag"] and not is_mdx and not _HOLDS_MARKDOWN.match(markup[0])):
            break
        if silent and is_in_phrase(markup):
            return False
        last += markup[0].count("\n")
        position = _SPACES.match(state.src, markup.end()).end()  # type: ignore[union-attr]
    rest = state.src[position : state.eMarks[last]]
    if rest and (last == line or silent):
        return False
    if not silent:
        _push_prose(state, last, rest)
        state.line = last + 1
        if _SHORTCODE.match(_text(state, line)):
            _parse_indented(state, line, last + 1, end)
    return True


def unread_lines(state: StateBlock, line: int, end: int, silent: bool) -> bool:
    """MDX's imports and exports, and the like. They do not interrupt a paragraph."""
    position = state.bMarks[line] + state.tShift[line]
    if state.src[position] not in "ie-%":
        return False
    if unread := _UNREAD_LINES.match(state.src, position, state.eMarks[end - 1]):
        state.line = line + 1 + unread[0].count("\n")
    return bool(unread)


def indented_prose(state: StateBlock, line: int, end: int, silent: bool) -> bool:
    """In MDX, indented lines are not code."""
    if is_indented := state.sCount[line] - state.blkIndent >= _INDENT:
        _parse_body(state, line, end, state.sCount[line])
    return is_indented


INTERRUPTING = (admonition, definition, directive, marker, markup_lines)  # a paragraph


def _text(state: StateBlock, line: int) -> str:
    return state.src[state.bMarks[line] + state.tShift[line] : state.eMarks[line]].rstrip()


def _push_prose(state: StateBlock, line: int, text: str) -> None:
    """For the end of a line, whose start may have the same words."""
    token = state.push("inline", "", 0)
    token.content, token.map = text.strip(), [line, line + 1]
    start = state.src.rfind(token.content, state.bMarks[line], state.eMarks[line])
    token.meta = {"start": start}


def _parse_body(state: StateBlock, first: int, end: int, indent: int) -> None:
    outer = state.blkIndent, state.lineMax
    state.blkIndent, state.lineMax, state.line = indent, end, first
    state.push("body_open", "", 1).map = [first, end]
    state.md.block.tokenize(state, first, end)
    state.push("body_close", "", -1)
    state.blkIndent, state.lineMax = outer


def _parse_indented(state: StateBlock, opening: int, line: int, end: int) -> None:
    """What is indented under the line that opens a container is its body, and not code."""
    is_deeper = line < end and state.sCount[line] > state.sCount[opening]
    if is_deeper and not state.isEmpty(line) and state.is_code_block(line):
        _parse_body(state, line, end, state.sCount[line])


def _closing_line(state: StateBlock, line: int, end: int, fence: str) -> int:
    for last in range(line + 1, end):
        text = _text(state, last)
        is_fence = text.startswith(fence) and not text.strip(fence[0])
        if text and state.sCount[last] < state.blkIndent:
            return last
        if is_fence and state.sCount[last] < state.sCount[line] + _INDENT:
            return last
    return end


def _after_options(state: StateBlock, line: int, end: int) -> int:
    if line < end and _text(state, line) == "---":
        return next((n + 1 for n in range(line + 1, end) if _text(state, n) == "---"), line)
    while line < end and OPTION.match(_text(state, line)):
        line += 1
    return line
