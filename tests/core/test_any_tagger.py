"""The core ranks as the reference engine does, whatever the shape of the network."""

import numpy as np
import pytest

from vaux.language import Language
from vaux.sources import Source, Sources
from vaux.tagging.archive import dump_network
from vaux.tagging.dense import WEIGHT_UNIT, Dense
from vaux.tagging.links import FARTHEST, LONGEST, POINTERS, Links, Pointer
from vaux.tagging.network import UNIT, Layer, Network

LEXICON = b"[categories]\nV\nN\n[forms]\na a.V a.N\nb b.V b.N\nc c.N\n"
GRAMMAR = b"graph Main = <V best>/verb | <V likely>/verb {past} | <V plausible>/verb {future}"
LINKED = b"""graph Main = <V>/verb | <V>/verb <V>/gap {passive} | (<N> <N>)/:subject/gap <V>/verb"""


def random_network(lots, reach, is_linked=False):
    def whole(most, *shape):
        return lots.integers(-most, most + 1, shape).astype(np.float32)

    def dense(inputs, outputs):
        return Dense(whole(50, inputs, outputs) / WEIGHT_UNIT, whole(10, outputs))

    width, layers = lots.integers(3, 40), []
    for is_last in [False] * lots.integers(3) + [True]:
        offsets = (0, *lots.integers(-reach, reach + 1, lots.integers(3)).tolist(), reach)
        half = lots.choice([0, 1, 16, 21])
        has_output = not is_last and lots.random() < 0.7
        found = lots.integers(8, 40) if is_last or has_output else width
        memory = dense(width, 4 * half) if half else None
        output = dense(found, width) if has_output else None
        layers.append(Layer(offsets, dense(len(offsets) * width + 2 * half, found), memory, output))
    cues, parts = ["", "=", "=a", "=b", "=c"], whole(60, 2, found + 1) / UNIT
    parts[:, -1] = 0
    embeddings = whole(127, len(cues), width).astype("i1")
    network = Network(cues, embeddings, layers, ["V", "N"], parts, {})
    if is_linked:
        recurrent = []
        for size in lots.choice([1, 5, 16, 33], lots.integers(1, 3)):
            recurrent.append((dense(width + size, 3 * size), dense(width + size, 3 * size)))
            width = 2 * size
        sizes = {name: 2 * lots.choice([1, 7, 32]) for name in POINTERS}
        pointers = {
            name: Pointer(dense(width, size), whole(300, 2 * FARTHEST + 1))
            for name, size in sizes.items()
        }
        network.links = Links(recurrent, pointers)
    return network


def language_of(network, engine, monkeypatch, grammar=GRAMMAR):
    monkeypatch.setenv("VAUX_ENGINE", engine)
    files = (Source("g", grammar),), (Source("l", LEXICON),)
    return Language(Sources("toy", *files, Source("t", dump_network(network))))


@pytest.mark.parametrize("engine", ["core", "portable"])
def test_random_networks(engine, monkeypatch):
    lots, tenses = np.random.default_rng(0), set()
    for _ in range(30):
        language = language_of(random_network(lots, int(lots.integers(5))), engine, monkeypatch)
        text = " ".join(lots.choice(["a", "b", "c", "\n\n"], 400, p=[0.4, 0.3, 0.2, 0.1]))
        engines = language.engine(), language.reference()
        assert type(engines[0]) is not type(engines[1])
        core, reference = (list(reader.read([text])[0].groups(text)) for reader in engines)
        assert core == reference
        tenses |= {group.tense for group in core}
    assert tenses == {None, "past", "future"}


@pytest.mark.parametrize("engine", ["core", "portable"])
def test_random_links(engine, monkeypatch):
    lots, phrases = np.random.default_rng(0), []
    for _ in range(12):
        language = language_of(random_network(lots, 1, True), engine, monkeypatch, LINKED)
        words = lots.choice(["a", "b", "c", ",", "\n\n"], 150, p=[0.3, 0.2, 0.3, 0.1, 0.1])
        text = " ".join([*words, *lots.choice(["a", "b", "c"], LONGEST + 9)])
        engines = language.engine(), language.reference()
        assert type(engines[0]) is not type(engines[1])
        core, reference = (
            [(g.subject, g.object, g.agent) for g in reader.read([text])[0].groups(text)]
            for reader in engines
        )
        assert core == reference
        phrases += core
    for of_role in zip(*phrases, strict=True):
        assert None in of_role and any(phrase and phrase.antecedent for phrase in of_role)


@pytest.mark.parametrize(("reach", "bias"), [(17, 0), (1, 70_000)])
def test_one_of_unusual_sizes_is_left_to_the_reference(monkeypatch, reach, bias):
    network = random_network(np.random.default_rng(0), reach)
    network.layers[0].dense.bias[0] = bias
    language = language_of(network, "core", monkeypatch)
    assert type(language.engine()) is type(language.reference())
