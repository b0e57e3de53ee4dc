"""Which parts of Sphinx's directives and roles are prose, in reStructuredText and in MyST.

Each project adds its own, so an unknown directive is taken to hold prose and an unknown role code.
"""

from __future__ import annotations

import re

_CODE = re.compile(
    r"""(?:.*[:_-])?(?:code|sourcecode|execute|exec|output|plot|ipython3?|jupyter|math|include|raw)
        (?:[_-].*)?
    | codeblock | literalinclude | parsed-literal | highlight | console | prompt | terminal
    | doctest | test(?:code|setup|cleanup|output) | runblock | bibliography | productionlist
    | toctree | autosummary | index | meta | image | contents | role | tabularcolumns | todolist
    | graphviz | (?:di)?graph | mermaid | (?:plant)?uml | tikz | \w+diag | inheritance-diagram
    """,
    re.VERBOSE,
)
_STARTS_WITH_PROSE = re.compile(
    r"""attention | caution | danger | error | hint | important | note | tip | warning | seealso
    | todo | admonition | topic | sidebar | margin | rubric | centered | epigraph | highlights
    | pull-quote | (?:list-|csv-|flat-)?table | dropdown | (?:grid-item-)?card | header | footer
    """,
    re.VERBOSE,
)
_VERSIONED = re.compile(r"version-?(?:added|changed|removed|deprecated)|deprecated(?:-removed)?")
_VERSIONS = re.compile(r"\s*\S*(?:\s+\d\S*)?\s*")
_SENTENCE = re.compile(r"\s*[^\W\d_]+(?:,? [^\W\d_]+){4}")
_PROSE_ROLES = re.compile(
    r"emphasis|strong|term|dfn|abbr|su[bp](?:script)?|title(?:-reference)?|t|bold|italic|underline"
)
_UNREAD_ROLES = re.compile(r"(?:foot)?cite(?::ps?)?|octicon|fa[sbr]?|raw-\w+")
_TARGET = re.compile(r"(?<=\S)\s+<[^<>]*>\Z")
_CODE_TITLES = re.compile(r"code|literal|samp|file|math|kbd|command|regexp")

OPTION = re.compile(r"\s*:[\w-][\w -]*:(?:\s|\Z)")


def holds_code(directive: str) -> bool:
    return bool(_CODE.fullmatch(directive.lower()))


def prose_start(directive: str, argument: str) -> int | None:
    """Where the prose starts on a directive's first line; None for a signature, a path or such."""
    directive = directive.lower()
    if _VERSIONED.fullmatch(directive) and (versions := _VERSIONS.match(argument)):
        return versions.end()
    is_sentence = ":" not in directive and _SENTENCE.match(argument)
    if _STARTS_WITH_PROSE.fullmatch(directive) or is_sentence or not argument.strip():
        return len(argument) - len(argument.lstrip())
    return None


def role_prose(role: str, text: str) -> str | None:
    """The start of a role's text that a reader sees as prose; None if it is one word of code."""
    if _UNREAD_ROLES.fullmatch(role):
        return ""
    if not _CODE_TITLES.fullmatch(role) and (target := _TARGET.search(text)):
        return text[: target.start()]
    return text if _PROSE_ROLES.fullmatch(role) or (role == "index" and ":" not in text) else None
