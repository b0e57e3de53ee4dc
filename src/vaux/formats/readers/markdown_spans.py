"""What site generators add inside Markdown's lines: templates, JSX, math, roles and attributes.

A search for the end of a construct stops at the next start of one, which keeps the time linear.
"""

from __future__ import annotations

import regex
from markdown_it.common.html_blocks import block_names
from markdown_it.rules_inline import StateInline

_FLAGS = regex.VERBOSE | regex.S
_DEEPEST_BRACES = 12
_BLANK = r"\n[ \t]*+\n"


def _between(start: str, end: str, stop: str = _BLANK) -> str:
    return rf"{start}(?:(?!{start}|{end}|{stop}).)*+{end}"


def _element(start: str, end: str) -> str:
    """It may hold blank lines."""
    return _between(start, end, stop=end)


def _braces(depth: int) -> str:
    """JavaScript in braces. An apostrophe in the text of an element starts no string."""
    strings = r""" "(?:[^"\\\n]|\\.)*+" | (?<!\w)'(?:[^'\\\n]|\\.)*+' | `(?:[^`\\]|\\.)*+` """
    comments = _element(r"/\*", r"\*/") + r"|(?<=\s)//[^\n{}]*+"
    inner = f"|{_braces(depth - 1)}" if depth else ""
    return rf"""\{{(?:[^{{}}"'`/]++|{strings}|{comments}|["'`/]{inner})*+\}}"""


BRACES = _braces(_DEEPEST_BRACES)
_VALUE = r""" "[^"]*+" | '[^']*+' """
_TAG = rf"""</?(?:(?P<name>[A-Za-z][\w.:-]*+)
    (?:\s*+(?:[\w:@\#.-]++|=\s*+[^\s"'<>{{]++|=|{_VALUE}|{BRACES}))*+\s*+/?)?>"""
_CODE_ELEMENTS = ("script", "style", "pre", "textarea", "svg", "math", "codeblock")
_CODE_TAGS = (
    "comment|highlight|codeblock|code-toggle|code|mermaid|katex|math|plantuml|graphviz|chart|goat"
)
_UNREAD = "|".join(
    [
        _element("<!--", "-->"),
        *(_element(rf"<(?i:{name})[\s>]", rf"</(?i:{name})>") for name in _CODE_ELEMENTS),
        _element(rf"\{{%-?\s*+(?:{_CODE_TAGS})\s", rf"\{{%-?\s*+end(?:{_CODE_TAGS})\s*+-?%\}}"),
        _element(
            rf"\{{\{{[<%]\s*+(?:{_CODE_TAGS})\s",
            rf"\{{\{{[<%]\s*+/\s*+(?:{_CODE_TAGS})\s*+[>%]\}}\}}",
        ),
        _element(r"\{\{[<%]\s*+tab\s(?=[^{}]*?\blang=)", r"\{\{[<%]\s*+/tab\s*+[>%]\}\}"),
        _element("<%", "%>"),
        _element(r"\{\s*+/\*", r"\*/\s*+\}"),
        _element(r"\{\#\s", r"\#\}"),
        _element(r"\{%", r"%\}"),
        _between(r"\{\{[<%]\s*+(?=/)", r"[>%]\}\}"),
        r"\{:[^{}\n]*+\}|\{[ ]\w++-[\w-]++[ ]\}",
        r"\\(?:index\w?|label|cite\w?|[hv]space|includegraphics)(?:\[[^\[\]]*+\])?" + _braces(2),
        r"\\(?:newpage|clearpage|pagebreak|noindent)\b",
        r"""\{[ ]*+(?:[.\#][\w-]|=\w|[\w-]++=|(?:-|[\w-]++[ ]++[.\#]\w)[^{}\n]{0,80}(?=\}$))
            [^{}\n]*+\}""",
    ]
)
# Markdown itself writes \( and \[ for plain brackets, so a formula must have a sign of its own.
_IS_FORMULA = r"(?=\\[(\[](?:[^\\^=]{0,200}+)(?:[\^=]|\\[a-zA-Z]))"
_VALUES = "|".join(
    [
        _element(r"\{\{[<%]", r"[>%]\}\}"),
        _between(r"\{\{", r"\}\}\}?"),
        _between(r"\$\$", r"\$\$", stop=rf"{_BLANK}|`"),
        _IS_FORMULA + _between(r"\\\[", r"\\\]"),
        _IS_FORMULA + _between(r"\\\(", r"\\\)"),
        r"\\begin\{(?P<math>equation|align|alignat|gather|multline|eqnarray|split|cases|\w?matrix)"
        r"\*?\}(?:(?!\\(?:begin|end)\{(?P=math)).)*+\\end\{(?P=math)\*?\}",
    ]
)
_BLOCK = rf"(?P<unread>{_UNREAD})|(?P<word>{_VALUES})|(?P<tag>{_TAG})"
_TEMPLATE_TARGET = r"\]\([^\s(){]{0,200}+\{[{%](?:[^()]|\([^()]*+\))*+\)"
_STYLE = "(?:emph|textbf|textit|textsc|underline)"  # LaTeX's, as R Markdown allows
_NOTE_MARK = r"\[?[\d*†][\d,–-]{0,12}+\]??"
_PAGE = r"page-?(?:num|break)"
_PAGE_NUMBER = r"(?:\\?[\[{(])?(?:\w{1,5}\.?[ ])?\d{1,4}(?:\\?[\]})])??"
_INLINE = rf"""
      (?P<role>\{{(?P<name>[\w:+.-]{{1,60}})\}}(?P<ticks>`++)(?P<text>[^`]++)(?P=ticks))
    | (?P<word>
          {_between("<(?:code|kbd|samp|tt|var)[ >]", "</(?:code|kbd|samp|tt|var)>")}
        | (?<![\w$])\$(?=\S)(?:[^$`\\]|\\.){{1,500}}+(?<=\S)\$(?!\w)
        | \+\+[\w-]++(?:\+[\w-]++)*+\+\+
        | \\@ref\([\w:-]++\)
      )
    | (?P<unread>
          \[\^[^\[\]\s]{{1,60}}\]
        | <sup\b[^<>]{{0,200}}+>\[?{_NOTE_MARK}(?:\]\(\#[\w:-]*+\))?</sup>
        | <sup\b[^<>]{{0,200}}+><a\s[^<>]{{0,500}}+>{_NOTE_MARK}\]?</a></sup>
        | (?<=[^\W\d_]{{2}}|[.,;])\^{_NOTE_MARK}\^
        | <span\s(?=[^<>]{{0,200}}?{_PAGE})[^<>]*+>{_PAGE_NUMBER}</span>
        | \[{_PAGE_NUMBER}\]\{{(?=[^{{}}]{{0,200}}?{_PAGE})[^{{}}]*+\}}
        | \[!(?i:include)[ ]?\[[^\[\]]*+\]\([^()]*+\)\]
        | \[\[(?:[^\[\]|\n]{{1,200}}+\|)?(?=[^\[\]]{{1,200}}+\]\](?![(\[]))  # a wiki's link
        | \]\](?<=\[\[[^\[\]]{{1,400}}\]\])(?![(\[])
        | \[-?@[\w{{][^\[\]]{{0,300}}+\](?![(\[])  # a citation
        | \\{_STYLE}\{{(?=[^{{}}]{{1,200}}+\}}) | \}}(?<=\\{_STYLE}\{{[^{{}}]{{1,200}}\}})
        | \A\[[ xX]\](?=\s)  # a task's box
        | !\[[^\[\]]*+{_TEMPLATE_TARGET} | {_TEMPLATE_TARGET} | \](?=\{{[.\#])
        | \[(?=[^\[\]]*+(?:\]\{{[.\#]|{_TEMPLATE_TARGET}))
        | (?<![\w:]):[a-z][a-z\d_+-]{{0,60}}:(?![\w`])  # an emoji or an icon
        | (?<!\S)(?:==|\^\^)(?=\w) | (?<=\w)(?:==|\^\^)(?![\w=])  # marks around a phrase
      )
    | {_BLOCK}"""
_EXPRESSION = rf"""|(?P<space>\{{(?:"[ ]"|'[ ]')\}})|(?P<word>{BRACES})"""
# By whether the text is MDX.
BLOCKS = {False: regex.compile(_BLOCK, _FLAGS), True: regex.compile(_BLOCK + _EXPRESSION, _FLAGS)}
_SPANS = {False: regex.compile(_INLINE, _FLAGS), True: regex.compile(_INLINE + _EXPRESSION, _FLAGS)}
_SIGNS = frozenset("{}<$\\[]!:+=^")
_PHRASE_TAGS = regex.compile("a|b|i|u|s|em|strong|span|small|mark|abbr|su[bp]|ins|del|q|cite|img")
_NEXT_TAG = regex.compile(r"\s*+<")


def span(state: StateInline, silent: bool) -> bool:
    """A rule for markdown-it. Its token is a `role`, a `word`, `unread`, a `space` or an `end`."""
    if state.src[state.pos] not in _SIGNS:
        return False
    match = _SPANS[state.env["is_mdx"]].match(state.src, state.pos, state.posMax)
    if not match:
        return False
    if not silent:
        kind = next(filter(match.groupdict().get, ("role", "word", "unread", "tag", "space")))
        if kind == "word" and state.src[match.end() : match.end() + 1].isalnum():
            kind = "unread"  # such as a shortcode that opens a phrase
        token = state.push(_kind_of_tag(match) if kind == "tag" else kind, "", 0)
        token.content = match[0]
        if kind == "role":
            token.info, token.meta = match["name"], {"text": match["text"]}
    state.pos = match.end()
    return True


def is_in_phrase(markup: regex.Match[str]) -> bool:
    """Whether it leaves a paragraph whole, even on a line of its own as formatters put it."""
    name = markup["name"] or ""
    is_phrase = name == "Link" or _PHRASE_TAGS.fullmatch(name.lower())
    return bool(is_phrase or markup.groupdict().get("space"))


def _kind_of_tag(tag: regex.Match[str]) -> str:
    name = tag["name"] or ""
    if name.lower() == "br":
        return "space"
    if name.lower() in block_names and name != "Link":
        return "end"
    if _PHRASE_TAGS.fullmatch(name.lower()):
        return "unread"
    if name and tag[0].endswith("/>"):
        return "word"
    is_between_elements = tag[0].startswith("</") and _NEXT_TAG.match(tag.string, tag.end())
    return "end" if is_between_elements else "unread"
