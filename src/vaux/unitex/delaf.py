"""DELAF dictionaries: lines of `form,lemma.CATEGORY+trait:codes:codes/comment`."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from vaux.errors import Place, SourceError
from vaux.lexicon.lexicon import Lexicon
from vaux.lexicon.tags import Reading, Tag, split_tag
from vaux.sources import Source
from vaux.text.tokenizer import Piece
from vaux.unitex.files import split_at, unescaped, unitex_lines

_LINE = re.compile(r"((?:[^\\,]|\\.)+),((?:[^\\.]|\\.)*)\.((?:[^\\/]|\\.)+)(?:/.*)?")


class Entry(NamedTuple):
    form: str
    lemma: str
    codes: list[str]  # the category, then the traits
    inflections: list[str]
    place: Place


def read_delaf(source: Source) -> Iterator[Entry]:
    for line, place in unitex_lines(source):
        if not line.strip() or line[0] == "/":
            continue
        entry = parse_entry(line.rstrip(), place)
        if entry is None:
            raise SourceError("expected form,lemma.CATEGORY+trait:codes", place)
        if "=" in entry.form and "\\=" not in line:  # it stands for a space or a hyphen
            for sign in " -":
                form, lemma = (text.replace("=", sign) for text in (entry.form, entry.lemma))
                yield entry._replace(form=form, lemma=lemma)
        else:
            yield entry


def parse_entry(line: str, place: Place) -> Entry | None:
    match = _LINE.fullmatch(line)
    written, _, inflections = match[3].partition(":") if match else ("", "", "")
    if not match or not (codes := split_at("+", written)):
        return None
    form = unescaped(match[1])
    return Entry(form, unescaped(match[2]) or form, codes, split_at(":", inflections), place)


def as_lexicon(entries: Iterable[Entry], lexicon: Lexicon) -> tuple[str, list[str]]:
    """The text of a lexicon file for this language, and what could not be carried over."""
    forms, losses = [], []
    tags: set[Tag] = set()
    for form, lemma, codes, inflections, place in entries:
        pieces = [
            p
            for chunk in form.split()
            for p in lexicon.tokenizer.cut(chunk)
            if isinstance(p, Piece)
        ]
        found = [split_tag("+".join(codes) + (f":{i}" if i else "")) for i in inflections or [""]]
        if len(pieces) != 1 or re.search(r'[\s"#\[]', form + lemma):
            losses.append(f"{place}: {form!r} is not one word; a [list] can hold it")
        elif None in found:
            losses.append(f"{place}: the codes {'+'.join(codes)} are not plain names")
        else:
            tags.update(filter(None, found))
            forms.append(" ".join([form, *(f"{lemma}.{tag}" for tag in found)]))
            if form != form.lower():
                losses.append(f"{place}: {form!r} will match in any case")
    tagset = lexicon.tagset
    sections = {
        "categories": sorted({tag.category for tag in tags} - tagset.categories),
        "traits": sorted({trait for tag in tags for trait in tag.traits} - tagset.traits),
        "codes": sorted({code for tag in tags for code in tag.codes} - tagset.codes.keys()),
        "forms": forms,
    }
    blocks = (f"[{kind}]\n" + "\n".join(lines) + "\n" for kind, lines in sections.items() if lines)
    return "\n".join(blocks), losses


def write_entries(form: str, readings: Iterable[Reading]) -> Iterator[str]:
    """One line for the readings that differ only in their inflectional codes."""
    grouped: dict[tuple[str, Tag], list[str]] = {}
    for lemma, (category, traits, codes) in readings:
        grouped.setdefault((lemma, Tag(category, traits)), []).append(codes)
    for (lemma, tag), groups in grouped.items():
        entry = f"{_escaped(form)},{'' if lemma == form else _escaped(lemma)}.{tag}"
        if "" in groups:
            yield entry
        # CheckDic refuses codes that are part of others, and those fit no further mask.
        widest = [
            group for group in groups if group and not any(set(group) < set(g) for g in groups)
        ]
        if widest:
            yield ":".join([entry, *widest])


def _escaped(word: str) -> str:
    return word if word.isalpha() else re.sub(r"[\\,.=/+:]", r"\\\g<0>", word)
