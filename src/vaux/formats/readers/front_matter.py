"""The settings at the start of a Markdown file: YAML, TOML, JSON or plain `Key: value` lines."""

from __future__ import annotations

import json

import regex

_BEFORE = r"\s*+(?:<!--(?:(?!-->).)*+-->\s*+)?"  # such as a licence
# Without a key at its start, what stands between two lines of dashes is text between two rules.
_YAML = r"""---[ \t]*+\n(?=
      [^\n:.]{1,60}:\s
    | (?:[ \t]*+(?:\#[^\n]*+)?\n)*+ [ \t]*+
      (?: [\w$@./-]++[ ]*+[:=] | ["'][^\n]{1,60}["'][ ]*+: | [{%?] | -[ ][\w-]++: | --- | \.\.\. )
    )"""
_FENCED = regex.compile(
    rf"""{_BEFORE}(?:
        (?:{_YAML}|---[ ]?(?:ya?ml|toml|json|js)[ \t]*+\n) (?:[^\n]*+\n)*? (?:---+|\.\.\.)
      | (\+\+\+|;;;)[ \t]*+\n (?:[^\n]*+\n)*? \1
    )[ \t]*+$
    | (?i:title|authors?|date|layout|slug):[^\n]*+
      (?:\n(?:[\w-]++:|[ ]{{4}}(?=[ ]*+\S))[^\n]*+)++(?=\n[ \t]*+\n)
    """,
    regex.VERBOSE | regex.S | regex.M,
)
_JSON = regex.compile(r'\s*+(?=\{\s*+")')


def front_matter_length(source: str) -> int:
    if matter := _FENCED.match(source):
        return matter.end()
    if start := _JSON.match(source):
        try:
            return json.JSONDecoder().raw_decode(source, start.end())[1]
        except (ValueError, RecursionError):
            return 0
    return 0
