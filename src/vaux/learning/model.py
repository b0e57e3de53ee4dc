"""The tagger's network in real numbers: a trunk, and a head for each thing that it learns."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from vaux.learning.arguments import HEAD
from vaux.learning.corpus import Corpus
from vaux.learning.heads import Classes, Pointers, Readings
from vaux.learning.layers import Module
from vaux.learning.recurrent import Recurrent
from vaux.learning.trunk import Size, Trunk, dropout
from vaux.tagging.dense import Floats, Numbers
from vaux.tagging.links import AGENT, ANTECEDENT, LEFT, OBJECT, POINTERS, RIGHT, SUBJECT, Links
from vaux.tagging.network import Network

# What each pointer counts in the loss, in the order of `TAUGHT_POINTERS`.
POINTER_WEIGHTS = {
    SUBJECT: 1.0, OBJECT: 1.0, AGENT: 1.0, LEFT: 0.15, RIGHT: 0.15, ANTECEDENT: 0.15, HEAD: 0.2
}  # fmt: skip
CASE_WEIGHT = 0.1


class Taught(NamedTuple):
    """A batch's words, sentence × place, and what is known of them in that shape."""

    words: Numbers
    right: Numbers  # a bit for each right reading
    shares: Floats  # a teacher's probabilities, with one more axis for the readings
    relations: Numbers
    cases: Numbers
    chosen: Numbers  # with one more axis first, for the pointers


class Model(Module):
    """`gradients` changes no weight, and `step` computes no gradient."""

    def __init__(self, corpus: Corpus, size: Size, random: np.random.Generator) -> None:
        self._corpus, self._size, self._random = corpus, size, random
        relations, cases = (len(corpus.syntax.names[kind]) for kind in ("relations", "cases"))
        self.trunk = Trunk(corpus, size, random)
        self.readings = Readings(corpus, size.hidden, size.other_weight)
        self.relations = Classes(size.hidden, relations, size.relation_weight, random)
        widths = [size.width, *(2 * width for width in size.recurrent)]
        self.recurrent = [
            Recurrent(*pair, random) for pair in zip(widths, size.recurrent, strict=False)
        ]
        if self.recurrent:
            self.pointers = Pointers(widths[-1], size.pointer, POINTER_WEIGHTS, random)
            self.cases = Classes(widths[-1], cases, CASE_WEIGHT, random)

    def predict(self, words: Numbers) -> Floats:
        """For each token of a run that ends in a boundary, the probability of each reading."""
        return self.readings.predict(self.trunk.forward(words, noisy=False)[1], words)

    def gradients(self, taught: Taught, noisy: bool = True) -> float:
        """Gives the loss, and leaves its gradient with each array of parameters."""
        words = np.append(taught.words, 0)
        vectors, hidden = self.trunk.forward(words, noisy)
        shares = taught.shares.reshape(taught.words.size, -1)
        loss, of_hidden = self.readings.learn(hidden[:-1], words[:-1], taught.right.ravel(), shares)
        more, of_relations = self.relations.learn(hidden[:-1], taught.relations.ravel())
        of_links, of_vectors = self._link_gradients(vectors[:-1], taught, noisy)
        self.trunk.backward(
            *(np.pad(g, ((0, 1), (0, 0))) for g in (of_vectors, of_hidden + of_relations))
        )
        return loss + more + of_links

    def _link_gradients(self, states: Floats, taught: Taught, noisy: bool) -> tuple[float, Floats]:
        if not self.recurrent:
            return 0.0, np.zeros_like(states)
        is_token, masks = taught.words > 0, []
        for layer in self.recurrent:
            states = layer.forward(states, is_token)
            masks.append(dropout(states.shape, noisy * self._size.link_dropout, self._random))
            states = states if masks[-1] is None else states * masks[-1]
        loss, gradient = self.pointers.learn(states, is_token, taught.chosen)
        of_cases, more = self.cases.learn(states, taught.cases.ravel())
        gradient += more
        for layer, kept in reversed(list(zip(self.recurrent, masks, strict=True))):
            gradient = layer.backward(gradient if kept is None else gradient * kept)
        return loss + of_cases, gradient

    def step(self, rate: float) -> None:
        for parameters in self.parameters():
            parameters.step(rate)

    def export(self) -> Network:
        corpus, links = self._corpus, None
        if self.recurrent:
            pointers = self.pointers.export()
            layers = [layer.export() for layer in self.recurrent]
            links = Links(layers, {name: pointers[name] for name in POINTERS})
        parts = corpus.parts, self.readings.export()
        return Network(corpus.cues, *self.trunk.export(), *parts, corpus.lemma_counts, links=links)
