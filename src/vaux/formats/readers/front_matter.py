"""The settings at the start of a Markdown file: YAML, TOML, JSON or plain `Key: value` lines."""

from __future__ import annotations

import json

import regex

_BEFORE = r"\s*+(?:<!--(?:(?!-->).)*+-->\s*+)?"  # such as a licence
# With blank lines and no key at its start, what stands between dashes is text between two rules.
_YAML = r"""----?[ \t]*+\n(?=
      [^\n:.]{1,60}:\s
    | (?:[ \t]*+(?:\#[^\n]*+)?\n)*+ [ \t]*+
      (?: [\w$@./-]++[ ]*+[:=] | ["'][^\n]{1,60}["'][ ]*+: | [{%?] | -[ ][\w-]++: | --- | \.\.\. )
    | (?:[ \t]*+\n)*+ (?:(?!---)[^\n]++\n)++ ---+[ \t]*+$
    )"""
_FIELDS = r"(?:\n(?:[\w-]++:|[ ]{4}(?=[ ]*+\S))[^\n]*+)"
_FENCED = regex.compile(
    rf"""{_BEFORE}(?:
        (?:{_YAML}|---[ ]?(?:ya?ml|toml|json|js)[ \t]*+\n) (?:[^\n]*+\n)*? (?:---+|\.\.\.)
      | (\+\+\+|;;;)[ \t]*+\n (?:[^\n]*+\n)*? \1
    )[ \t]*+$
    | (?=(?i:title|authors?|date|layout|slug):|(?:[\w-]++:[^\n]*+\n){{1,20}}?(?i:title):)
      [^\n]*+{_FIELDS}++(?:(?=\n[ \t]*+\n)|(?:\n[ ]*+-[ ][^\n]*+|{_FIELDS})*+\n---$)
    """,
    regex.VERBOSE | regex.S | regex.M,
)
_KEYED = regex.compile(r"(?:---|\+\+\+)[ \t]*+\n[a-z][\w-]*+ ?[:=]\s")
_JSON = regex.compile(r'\s*+(?=\{\s*+")')


def without_front_matter(source: str, needs_key: bool = False) -> str:
    """At the same length, and with the same lines. A key tells it from a title between rules."""
    length = 0 if needs_key and not _KEYED.match(source) else _length(source)
    return regex.sub(".", " ", source[:length]) + source[length:]


def _length(source: str) -> int:
    if matter := _FENCED.match(source):
        return matter.end()
    if start := _JSON.match(source):
        try:
            return json.JSONDecoder().raw_decode(source, start.end())[1]
        except (ValueError, RecursionError):
            return 0
    return 0
