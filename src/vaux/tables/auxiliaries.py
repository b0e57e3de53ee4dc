"""The verbs that govern an infinitive, as lists for the French grammar."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import chain

from vaux.sources import NOTATION_VERSION
from vaux.tables.entries import Construction, Entry, constructions, realizations
from vaux.tables.formulas import NO_PREPOSITION
from vaux.tables.structures import atoms

# The governments that grammars/fr/chains.grammar reads.
_GOVERNMENTS = {NO_PREPOSITION: "V", "à": "à V", "de": "de V", "par": "par V", "pour": "pour V"}
_LISTS = {"1": "VMod", "2": "VAsp"}  # auxiliaries, and verbs of movement; the others are VS


def write_lexicon(entries: Iterable[Entry]) -> Iterator[str]:
    lists: dict[str, dict[str, set[str]]] = defaultdict(lambda: defaultdict(set))
    for entry in entries:
        name = "VPronominal" if is_pronominal(entry) else _LISTS.get(entry.table, "VS")
        # "être obligé" and "arrêter pas" are built by the grammar, and Advm stands for any adverb.
        if re.fullmatch(r"[\w-]+", entry.verb) and entry.verb != "être":
            for word in chain.from_iterable(map(_prepositions, constructions(entry))):
                if word in _GOVERNMENTS:
                    lists[name][entry.verb].add(_GOVERNMENTS[word])
    yield "# Written by `vaux tables convert` from lexicon-grammar tables, under their licence.\n"
    yield f"format {NOTATION_VERSION}\n"
    for name, verbs in sorted(lists.items()):
        yield f"\n[list {name}]\n"
        yield from (f"{verb} : {', '.join(sorted(verbs[verb]))}\n" for verb in sorted(verbs))


def is_pronominal(entry: Entry) -> bool:
    return re.search(r"\bs[e']", entry.clitics) is not None


def _prepositions(construction: Construction) -> Iterator[str]:
    """Of an infinitive that comes straight after the verb, and has the verb's subject."""
    verb = construction.verb
    is_plain = verb["voice"] == "active" and not verb.keys() & {"support", "reflexive"}
    if is_plain and construction.subject.get("index") == "0" and construction.complements:
        first = construction.complements[0]
        for head in realizations(first) if not first.keys() & {"clitic", "adverb"} else ():
            if head["cat"] == "vp" and head.get("control") == "0":
                yield from atoms(head.get("comp") or first["prep"])
