"""A document's text and markup in small pieces, and the spacing where two pieces of text meet."""

from __future__ import annotations

import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from xml.sax.saxutils import escape

from vaux.formats.language_check import is_listed
from vaux.formats.readers.elements import Role
from vaux.formats.readers.flow import HYPHENATED, PARAGRAPH, halves
from vaux.lexicon.lexicon import Lexicon
from vaux.passages.passage import OTHER, TEXT, Fields
from vaux.text.tokenizer import Tokenizer, normalize

LINE_END_SIGNS = "¬⸗="


@dataclass(slots=True)
class Run:
    """Text without white space at its ends, white space, or a piece of markup."""

    kind: int
    source: str  # as for Markup; empty where nothing is to be written
    text: str  # what it adds to the text; as long as the source, for TEXT
    line: int
    fields: Fields
    aside: int  # the number of the note that it is in, or 0
    role: Role | None = None  # of the element that it is an edge of
    token: Role | None = None  # of the word or punctuation element that its text is in
    before: str = ""  # text that the document only implies
    offset: int = 0

    def silence(self) -> None:
        if self.kind == TEXT:
            self.kind, self.source = OTHER, escape(self.source)
        self.text, self.role = "", None


def settle_spacing(runs: Sequence[Run], lexicon: Lexicon) -> None:
    """For the runs of one text: the main one, or a note."""
    last: Run | None = None
    between: list[Run] = []
    for index, run in enumerate(runs):
        if run.kind != TEXT or run.text.isspace():
            between.append(run)
        elif run.token is Role.PUNCTUATION and _is_line_end(run, runs[index + 1 : index + 12]):
            run.silence()
        else:
            if last and between:
                _join(last, between, run, lexicon)
            last, between = run, []


def _is_line_end(sign: Run, following: Sequence[Run]) -> bool:
    """TEI may set the hyphen before a break inside a word in an element of its own."""
    roles = (run.role for run in following if run.role is Role.JOIN or run.text.strip())
    return sign.text in f"-{LINE_END_SIGNS}" and next(roles, None) is Role.JOIN


def _join(first: Run, between: list[Run], second: Run, lexicon: Lexicon) -> None:
    roles = [run.role for run in between]
    if any(run.text == PARAGRAPH and run.kind != TEXT for run in between):
        return
    is_broken = HYPHENATED.search(first.text[-2:]) and second.text[0].isalpha()
    has_line_end = Role.BREAK in roles or any("\n" in r.source for r in between if r.kind == TEXT)
    if Role.JOIN in roles or (is_broken and (has_line_end or Role.SEAM in roles)):
        if first.text[-1] in LINE_END_SIGNS:
            first.text, is_broken = first.text[:-1] + "\u00ad", True
        # After a hyphen the tokenizer, which has the dictionary, finds out if it is the word's own.
        _replace_spaces(between, second, "\n" if is_broken else "")
    elif first.token and second.token and (Role.WORD in roles or Role.PUNCTUATION in roles):
        is_spaced = any(run.text for run in between)
        if _are_one_word(first, second, lexicon.tokenizer):
            _replace_spaces(between, second, "")
        elif not is_spaced and _need_space(first, second):
            second.before = " "
    elif Role.SEAM in roles and not any(run.text for run in between):
        second.before = " " * _parts_words(first.text, second.text, lexicon)


def _parts_words(before: str, after: str, lexicon: Lexicon) -> bool:
    """A page's number may stand in a word, or in the place of the space between two."""
    left, right = halves(before, after)
    if not left or not right:
        return bool(right) and before[-1] in ".,;:!?"
    if is_listed(left + right, lexicon):
        return False
    return is_listed(left, lexicon) or is_listed(right, lexicon)


def _replace_spaces(between: list[Run], second: Run, spacing: str) -> None:
    for run in between:
        run.silence()
    second.before = spacing


def _are_one_word(first: Run, second: Run, tokenizer: Tokenizer) -> bool:
    """Whether two words are written as one: ca|n't, l'|a, gon|na."""
    rules, left, right = tokenizer.rules, normalize(first.text), normalize(second.text)
    if Role.PUNCTUATION in (first.token, second.token):
        return False
    if [written for written, _ in rules.contractions.get(left + right, ())] == [left, right]:
        return True
    clitics = [(left, rules.proclitics), (right, rules.enclitics)]
    return any(not form.isalpha() and form in dict(known) for form, known in clitics)


def _need_space(first: Run, second: Run) -> bool:
    if second.token is Role.PUNCTUATION:
        return _opens(second.text[0])
    if first.token is Role.PUNCTUATION:  # which may also hold a word's first letter
        return not (_opens(first.text[-1]) or first.text[-1] in "-'’" or first.text.isalnum())
    return True


def _opens(sign: str) -> bool:
    return unicodedata.category(sign) in ("Ps", "Pi")
