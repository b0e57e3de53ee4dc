"""What every output format provides."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from vaux.groups import SHOWN_FEATURES, VerbGroup, chain
from vaux.lexicon.lexicon import Lexicon
from vaux.passages.passage import Passage

FORMAT_VERSION = 1
ATTRIBUTES = ("lemma", "predicate", "conjugation", *SHOWN_FEATURES, "tag", "basis")
OF_VERBS = ("predicates", "negation", "valency")  # they follow the attributes and the chain


class Part(NamedTuple):
    """The output for one passage, and any rows that the writer needs again at the end."""

    text: str
    rows: Sequence[tuple[Any, ...]] = ()


class Layout(NamedTuple):
    """What a writer knows of the inputs before it starts."""

    lexicon: Lexicon
    lang: str
    shows_places: bool = False  # there are several files, or records
    is_one_xml_file: bool = False


class Writer:
    """`part` may run in another process, on another instance. The other methods run in order."""

    suffix = ".txt"
    encoding = "utf-8"  # of a file
    whole_files_only = False  # half of a file's output would spoil the rest

    def __init__(self, layout: Layout) -> None:
        self.layout = layout

    def head(self) -> str:
        return ""

    def file_head(self, name: str) -> str:
        return ""

    def part(self, passage: Passage, groups: Sequence[VerbGroup]) -> Part:
        raise NotImplementedError

    def keep(self, rows: Iterable[tuple[Any, ...]]) -> None:
        pass

    def settle(self, keep: bool) -> None:
        """A file has ended: keep its rows, or forget them because it failed."""

    def file_tail(self) -> str:
        return ""

    def tail(self) -> Iterator[str]:
        yield ""


def flat(group: VerbGroup) -> dict[str, str | bool | None]:
    """What the formats without nesting say of a group."""
    own = {name: getattr(group, name) for name in ATTRIBUTES}
    return own | {"chain": chain(group, ">")} | of_verbs(group, ">")


def of_verbs(group: VerbGroup, arrow: str) -> dict[str, str]:
    """Each verb's predicate and negation, in the order of the chain, and the last one's valency."""
    verbs = group.verbs
    negations = [" ".join([token.text for token in verb.negation]) for verb in verbs]
    return {
        "predicates": arrow.join([verb.predicate for verb in verbs]),
        "negation": arrow.join([own or "∅" for own in negations]) if any(negations) else "",
        "valency": " ".join(verbs[-1].valency or ()),
    }


def edited(passage: Passage, text: str) -> Part:
    """The output of a format that rewrites the text itself. A record becomes one line."""
    return Part(text if passage.line is None else " ".join(text.split()) + "\n")


def place(passage: Passage) -> str:
    return passage.file if passage.line is None else f"{passage.file}:{passage.line}"


def one_line(text: str) -> str:
    """Text for a terminal or a table's cell: no line breaks and no control characters."""
    text = " ".join(text.split())
    return text if text.isprintable() else "".join(c if c.isprintable() else "\ufffd" for c in text)
