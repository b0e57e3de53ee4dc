"""A treebank's sentences in vaux's own tokens, each with its readings and the right ones."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from vaux.formats.conllu import Sentence, TreeWord
from vaux.learning.gold import GoldReader, Predicate
from vaux.learning.treebanks import aligned_words
from vaux.lexicon.lexicon import Lexicon
from vaux.lexicon.tags import Reading
from vaux.tagging.vocabulary import Vocabulary


class Item(NamedTuple):
    """A token. `readings` are all that the dictionary has, rare ones included."""

    form: str
    readings: tuple[Reading, ...]
    right: tuple[Reading, ...]
    word: TreeWord | None


class Annotated(NamedTuple):
    items: list[Item]
    predicates: list[Predicate]


def annotate(lexicon: Lexicon, sentences: Iterable[Sentence]) -> Iterator[Annotated]:
    vocabulary, gold = Vocabulary(lexicon), GoldReader(lexicon)
    for sentence in sentences:
        scanned = vocabulary.scan(sentence.text)
        items = []
        for number, word in zip(scanned.numbers, aligned_words(sentence, scanned), strict=True):
            if number == 0:
                continue
            token = vocabulary.words[number]
            readings = tuple(
                dict.fromkeys([*token.readings, *lexicon.dictionary.listed(token.form)])
            )
            right = lexicon.annotations.narrow(readings, word.annotation()) if word else []
            items.append(Item(token.form, readings, tuple(right), word))
        yield Annotated(items, list(gold.predicates(sentence).values()))
