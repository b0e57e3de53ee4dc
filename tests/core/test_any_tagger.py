"""The core ranks as the reference engine does, whatever the shape of the network."""

import numpy as np
import pytest

from vaux.language import Language
from vaux.sources import Source, Sources
from vaux.tagging.archive import dump_network
from vaux.tagging.network import UNIT, WEIGHT_UNIT, Dense, Layer, Network

LEXICON = b"[categories]\nV\nN\n[forms]\na a.V a.N\nb b.V b.N\nc c.N\n"
GRAMMAR = b"graph Main = <V best>/verb | <V likely>/verb {past} | <V plausible>/verb {future}"


def random_network(lots, reach):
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
    return Network(cues, whole(127, len(cues), width).astype("i1"), layers, ["V", "N"], parts, {})


def language_of(network, engine, monkeypatch):
    monkeypatch.setenv("VAUX_ENGINE", engine)
    files = (Source("g", GRAMMAR),), (Source("l", LEXICON),)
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


@pytest.mark.parametrize(("reach", "bias"), [(17, 0), (1, 70_000)])
def test_one_of_unusual_sizes_is_left_to_the_reference(monkeypatch, reach, bias):
    network = random_network(np.random.default_rng(0), reach)
    network.layers[0].dense.bias[0] = bias
    language = language_of(network, "core", monkeypatch)
    assert type(language.engine()) is type(language.reference())
