"""DELAF dictionaries: lines of `form,lemma.CATEGORY+trait:codes:codes/comment`."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from vaux.errors import Place, SourceError
from vaux.lexicon.lexicon import Lexicon
from vaux.lexicon.tags import Tag, split_tag
from vaux.sources import Source
from vaux.text.decoding import decode
from vaux.text.tokenizer import Piece

_LINE = re.compile(r"((?:[^\\,]|\\.)+),((?:[^\\.]|\\.)*)\.((?:[^\\/]|\\.)+)(?:/.*)?")


class Entry(NamedTuple):
    form: str
    lemma: str
    codes: list[str]  # the category, then the traits
    inflections: list[str]
    place: Place


def unescaped(text: str) -> str:
    return re.sub(r"\\(.)", r"\1", text)


def split_at(separator: str, text: str) -> list[str]:
    return [unescaped(part) for part in re.findall(rf"(?:[^\\{separator}]|\\.)+", text)]


def unitex_lines(source: Source) -> Iterator[tuple[str, Place]]:
    text = decode(source.content, source.name, hint="Unitex files are UTF-16 or UTF-8")
    for number, line in enumerate(re.split(r"\r\n|\r|\n", text), 1):
        yield line, Place(source.name, number, 1, line)


def read_delaf(source: Source) -> Iterator[Entry]:
    for line, place in unitex_lines(source):
        if not line.strip() or line[0] == "/":
            continue
        match = _LINE.fullmatch(line.rstrip())
        codes, _, inflections = match[3].partition(":") if match else ("", "", "")
        if not match or not split_at("+", codes):
            raise SourceError("expected form,lemma.CATEGORY+trait:codes", place)
        form = unescaped(match[1])
        yield Entry(
            form,
            unescaped(match[2]) or form,
            split_at("+", codes),
            split_at(":", inflections),
            place,
        )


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


def write_delaf(lexicon: Lexicon) -> Iterator[str]:
    """Every form with its conversions, which the graphs count on."""
    for form, listed in sorted(lexicon.dictionary.items()):
        grouped: dict[tuple[str, Tag], list[str]] = {}
        for lemma, tag in dict.fromkeys(lexicon.dictionary.converted(form, listed, False)):
            grouped.setdefault((lemma, tag._replace(codes="")), []).append(tag.codes)
        for (lemma, tag), codes in grouped.items():
            entry = f"{_escaped(form)},{'' if lemma == form else _escaped(lemma)}.{tag}"
            if "" in codes:
                yield entry
            if any(codes):
                yield ":".join([entry, *filter(None, codes)])


def _escaped(word: str) -> str:
    return re.sub(r"[\\,.=/+:]", r"\\\g<0>", word)
