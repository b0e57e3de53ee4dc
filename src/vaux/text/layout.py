"""What stands between words without being text: line ends, and Markdown's links and code.

Every replacement keeps the length, so offsets stay those of the caller's text.
"""

from __future__ import annotations

import re

BLANK_LINE = re.compile(r"\n[^\S\n]*\n")  # it ends a paragraph, and no group crosses one
GLUE = "\uffff"  # in the place of the line end inside a hyphenated word

_LINE_ENDS = (("\r\n", " \n"), ("\r", "\n"), ("\x85", "\n"), ("\u2028", "\n"))
_BROKEN_WORD = re.compile(r"[-‐\u00ad](?<=[^\W\d_].) {0,3}\n[ \t]{0,40}(?=[^\W\d_])")
# No link or code holds the end of a sentence, so a text may be cut at any.
_WITHIN = r"(?!\.[\"'”’)]*\s)"
_LINK = re.compile(
    rf"""(!?\[)((?:{_WITHIN}[^\[\]\f\u2029]){{1,200}})
    (\]\((?:[^()\s]|\([^()\s]{{0,100}}\)){{1,500}}(?:\ "[^".\f\u2029]{{0,100}}")?\))""",
    re.VERBOSE,
)
CODE = re.compile(rf"`(?<![\w`]`)(?=\S)(?:{_WITHIN}[^`\n\f]){{1,120}}(?<=\S)`(?![\w`])")


def has_markup(text: str) -> bool:
    return "`" in text or ("]" in text and "](" in text)  # one character is found much faster


def laid_out(text: str) -> str:
    """The text without line ends. A blank line becomes a form feed."""
    if not text.isprintable():
        for ending, replacement in _LINE_ENDS:
            text = text.replace(ending, replacement)
        text = BLANK_LINE.sub(lambda blank: "\f".rjust(len(blank[0])), text)
        text = _BROKEN_WORD.sub(lambda end: end[0][0].ljust(len(end[0]), GLUE), text)
    if "`" in text:  # code is one token
        text = CODE.sub(lambda code: code[0].replace(" ", "_"), text)
    if "](" in text:  # of a link only the label is text; the tokenizer skips asterisks
        text = _LINK.sub(lambda link: "*" * len(link[1]) + link[2] + "*" * len(link[3]), text)
    return text.replace("\n", " ")
