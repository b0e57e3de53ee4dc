"""A pretrained teacher and the folder that keeps its weights and labels from run to run."""

from __future__ import annotations

import hashlib
import itertools
import json
import zipfile
from collections.abc import Iterator, Sequence
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from vaux.errors import VauxError
from vaux.formats.conllu import Sentence
from vaux.formats.saving import replacing
from vaux.learning.labels import Choices, Example, Inventory, Labels
from vaux.learning.progress import Progress
from vaux.learning.treebanks import aligned_words
from vaux.learning.trees import token_heads
from vaux.lexicon.lexicon import Lexicon
from vaux.store import cache_folder
from vaux.tagging.dense import Numbers
from vaux.tagging.vocabulary import Vocabulary

if TYPE_CHECKING:
    from vaux.learning.encoder import Encoder

METHOD = 2  # goes up when saved teachers or labels no longer fit the code
LONGEST_EXAMPLE = 120  # tokens; a longer sentence is labelled in parts


class Teacher:
    """It is fine-tuned only when a text is met whose labels have not been saved."""

    def __init__(
        self,
        name: str,
        lexicon: Lexicon,
        sentences: Sequence[Sentence],
        folder: Path,
        *,
        seed: int,
        epochs: int,
        progress: Progress,
    ) -> None:
        self._name, self._seed, self._epochs, self._progress = name, seed, epochs, progress
        self._sentences = sentences
        self._vocabulary = Vocabulary(lexicon)
        self.inventory = Inventory(word for sentence in sentences for word in sentence.words)
        recipe = [METHOD, name, seed, epochs, [sentence.lines for sentence in sentences]]
        self._folder = folder / _digest(json.dumps(recipe))
        try:
            self._folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise VauxError(f"{folder}: cannot be written: {error.strerror}") from None

    def label_all(self, texts: Sequence[str]) -> Iterator[Labels]:
        if not all(self._path(text).exists() for text in texts):
            self._encoder  # noqa: B018 - its progress comes before that of the labelling
        for number in self._progress(range(len(texts)), "labelling", "passage"):
            yield self.labels(texts[number])

    def labels(self, text: str) -> Labels:
        path = self._path(text)
        try:
            with np.load(path) as saved:
                spans, lengths, *arrays = (saved[f"arr_{number}"] for number in range(8))
            annotations, edits, heads = map(Choices, arrays[::2], arrays[1::2])
            return Labels(spans, annotations, edits, heads, lengths)
        except (OSError, ValueError, KeyError, EOFError, zipfile.BadZipFile):
            pass  # not made yet, or damaged
        places = list(self._sentence_spans(text))
        unknown = np.zeros((0, 2), np.int64)
        examples = [Example(text[s[0, 0] : s[-1, 1]], s - s[0, 0], unknown) for s in places]
        spans, lengths = (
            np.concatenate([unknown, *places]),
            np.array(list(map(len, places)), np.int64),
        )
        labels = Labels(spans, *self._encoder.annotate(examples), lengths)
        with replacing(path) as partial, partial.open("wb") as file:
            np.savez_compressed(
                file, spans, lengths, *labels.annotations, *labels.edits, *labels.heads
            )
        return labels

    def _path(self, text: str) -> Path:
        return self._folder / f"{_digest(text)}.npz"

    @cached_property
    def _encoder(self) -> Encoder:
        try:
            from vaux.learning.encoder import Encoder
        except ImportError as error:
            hint = 'install vaux with its extra, as in: pip install ".[teacher]"'
            raise VauxError(f"a pretrained teacher needs {error.name}; {hint}") from None
        encoder = Encoder(self._name, self.inventory, self._seed)
        examples = list(filter(None, map(self._example, self._sentences)))
        encoder.fit(examples, self._epochs, self._folder / "teacher.safetensors", self._progress)
        return encoder

    def _example(self, sentence: Sentence) -> Example | None:
        scanned = self._vocabulary.scan(sentence.text)
        is_token = scanned.numbers > 0
        words = list(itertools.compress(aligned_words(sentence, scanned), is_token))
        spans = np.column_stack((scanned.starts, scanned.ends))[is_token]
        pairs = zip(words, token_heads(words, spans[:, 1].tolist()), strict=True)
        labels = np.array([(*self.inventory.label(word), head) for word, head in pairs])
        return Example(sentence.text, spans, labels) if words else None

    def _sentence_spans(self, text: str) -> Iterator[Numbers]:
        scanned = self._vocabulary.scan(text)
        spans = np.column_stack((scanned.starts, scanned.ends))
        for before, after in itertools.pairwise((scanned.numbers == 0).nonzero()[0]):
            if parts := -((before + 1 - after) // LONGEST_EXAMPLE):
                yield from np.array_split(spans[before + 1 : after], parts)


def default_folder() -> Path:
    return (cache_folder() or Path()) / "teachers"


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode(errors="surrogatepass")).hexdigest()[:24]
