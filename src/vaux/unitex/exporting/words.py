"""The exported dictionary: our words as Unitex cuts them, with what the tagger thinks of each."""

from __future__ import annotations

import itertools
import re
import string
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from vaux.language import Language
from vaux.lexicon.tags import Reading, Tag
from vaux.tagging.network import UNIT
from vaux.tagging.ranker import Ranker
from vaux.tagging.vocabulary import Vocabulary
from vaux.tagging.words import LOWER, WordMaker
from vaux.text.tokenizer import normalize
from vaux.unitex.delaf import write_entries

# The codes of a first choice that has a close rival, and of a word's other choices by their costs.
RANK_CODES = ("r0", "r1", "r2", "r3")
_RANK_SHARES = (1.0, 0.1, 0.005)
_CERTAIN = 0.85
_STRANGER = "zzq"  # a neighbour that tells the tagger nothing
_BATCH = 20_000
SIGNS = string.punctuation.replace("{", "").replace("}", "").replace("`", "") + "‘’“”„«»‹›‚–—―…"

_VARIANTS = {
    form: [sign for sign in SIGNS if normalize(sign) == form] for form in map(normalize, SIGNS)
}


class Respelling(NamedTuple):
    """A piece of a contraction as Unitex's tokens, and what must follow it."""

    written: str
    form: str
    before: str = ""


class Words:
    def __init__(self, language: Language, examples: Iterable[str]) -> None:
        self._language = language
        self.lexicon = language.lexicon
        self._maker = WordMaker(self.lexicon.dictionary)
        self._examples = "\n\n".join(re.sub(r"[][]", "", text) for text in examples)
        self.respellings = list(dict.fromkeys(self._respellings()))

    @property
    def losses(self) -> list[str]:
        rules = self.lexicon.tokenizer.rules
        clitics = (written.replace("|", "") for written, _ in (*rules.proclitics, *rules.enclitics))
        fused = [
            *filter(str.isalpha, rules.contractions),
            *(f"-{c}" for c in clitics if c.isalpha()),
        ]
        losses = ["the rules that guess unknown words, but for names and numbers"]
        if fused:
            losses.append(
                f"contractions with no sign in them stay one word ({', '.join(fused[:5])})"
            )
        return losses

    def readings(self, form: str, case: int = LOWER) -> tuple[Reading, ...]:
        return self._maker.look_up(form, case).readings

    def delaf(self) -> Iterator[str]:
        """Every form with its conversions, which the graphs count on."""
        dictionary, rules = self.lexicon.dictionary, self.lexicon.tokenizer.rules
        listed = {form for form, _ in dictionary.items()}
        # Unitex would match a listed sign twice, as a word and as a compound, and so a row of n
        # signs in 2ⁿ ways.
        forms = sorted(word for word in listed | rules.abbreviations if any(map(str.isalnum, word)))
        for start in range(0, len(forms), _BATCH):
            for form, readings in self._ranked(forms[start : start + _BATCH]):
                for spelling in spellings(form):
                    yield from write_entries(spelling, readings)

    def _ranked(self, forms: list[str]) -> Iterator[tuple[str, list[Reading]]]:
        """Out of context the tagger can tell categories apart, but hardly the forms of a verb."""
        vocabulary = Vocabulary(self.lexicon)
        numbers = [vocabulary.number(form, LOWER) for form in forms]
        odds = self._odds(vocabulary, numbers)
        for form, number in zip(forms, numbers, strict=True):
            readings = vocabulary.words[number].readings
            yield form, list(_marked(readings, odds.get(number, ())))

    def _odds(self, vocabulary: Vocabulary, numbers: list[int]) -> dict[int, NDArray[np.float64]]:
        """Each reading's probabilities between unknown words and in the examples, added up."""
        network, words = self._language.network, vocabulary.words
        doubtful = [n for n in numbers if len({tag[:2] for tag in words[n].tags}) > 1]
        if network is None or not doubtful:
            return {}
        stranger = vocabulary.number(_STRANGER, LOWER)
        frames = ((0, stranger, stranger, number, stranger, stranger) for number in doubtful)
        examples = vocabulary.scan(self._examples).numbers
        text = np.array([*itertools.chain.from_iterable(frames), *examples], np.int64)
        found: dict[int, NDArray[np.float64]] = {}
        for rows, costs in Ranker(network, words, self.lexicon).costs(text):
            odds = np.exp(-costs.astype(np.float64) / UNIT)
            for number, shares in zip(text[rows].tolist(), (odds / odds.sum(0)).T, strict=True):
                found[number] = shares + found.get(number, 0)
        return found

    def _respellings(self) -> Iterator[Respelling]:
        """Unitex cuts at signs alone, so the n of didn't goes to the first piece."""
        rules = self.lexicon.tokenizer.rules
        for written, form in (*rules.proclitics, *rules.enclitics):
            if written != form and not written.replace("|", "").isalpha():
                yield Respelling(written, form)
        pairs = [parts for parts in rules.contractions.values() if len(parts) == 2]
        for clitic, meaning in rules.enclitics:
            if re.match(r"\w+'", clitic):
                hosts = [host[1] for host, (_, form) in pairs if form == meaning]
                pairs += [((host, host), (clitic, meaning)) for host in self._their_like(hosts)]
        for (first, first_form), (second, second_form) in pairs:
            if (first + second).isalpha():
                continue
            moved = re.match(r"[^\W\d_]*", second if first[-1].isalpha() else "")
            cut = moved.end() if moved else 0
            if not second[cut:]:
                continue
            if cut or first != first_form:
                yield Respelling(first + second[:cut], first_form, second[cut:])
            if cut or second != second_form:
                yield Respelling(second[cut:], second_form)

    def _their_like(self, hosts: list[str]) -> list[str]:
        """These words, and those of their closed classes: a trait marks one."""
        dictionary = self.lexicon.dictionary
        tags = {tag for host in hosts for _, tag in dictionary.listed(host) if tag.traits}
        if not tags:
            return hosts
        like = (
            form for form, readings in dictionary.items() if any(tag in tags for _, tag in readings)
        )
        return [*hosts, *filter(str.isalpha, like)]


def spellings(form: str) -> list[str]:
    """The ways to write a normalized form that Unitex tells apart."""
    if "'" not in form and form not in _VARIANTS:
        return [form]
    return list(dict.fromkeys([form, form.replace("'", "’"), *_VARIANTS.get(form, ())]))


def _marked(readings: Sequence[Reading], odds: Iterable[float]) -> Iterator[Reading]:
    """A reading has the rank of its category, but is certain only if its traits are too."""
    shares: dict[object, float] = defaultdict(float)
    for (_, tag), share in zip(readings, odds, strict=False):
        for key in (None, tag.category, tag[:2]):
            shares[key] += share
    first = max(shares[tag.category] for _, tag in readings)
    for lemma, (category, traits, codes) in readings:
        if shares[(category, traits) if traits else category] < _CERTAIN * shares[None]:
            level = sum(shares[category] < limit * first for limit in _RANK_SHARES)
            traits = (*traits, RANK_CODES[level])
        yield Reading(lemma, Tag(category, traits, codes))
