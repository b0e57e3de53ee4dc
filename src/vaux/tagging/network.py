"""The tagger's network and its file.

Every value is a whole number held in a float, and sums stay below 2**24. The arithmetic is thus
exact, and a sentence's result depends neither on the batch nor on the machine.
"""

from __future__ import annotations

import io
import itertools
import json
import zipfile
import zlib
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from vaux.errors import VauxError
from vaux.sources import Source

FORMAT_VERSION = 1
UNIT = 32  # the whole number that stands for an activation of 1
WEIGHT_UNIT = 128
_SHORT = 100
_ZERO = np.float32(0)

Floats = NDArray[np.float32]
Numbers = NDArray[np.int64]


class Layer(NamedTuple):
    """A convolution over the tokens at these offsets."""

    offsets: tuple[int, ...]
    weights: Floats
    bias: Floats


@dataclass
class Network:
    cues: list[str]
    embeddings: Floats
    layers: list[Layer]  # all but the last add to their input; the last feeds the scores
    parts: list[str]
    part_weights: Floats  # a row for each part of a tag; its last column is the bias
    lemma_counts: dict[str, int]

    def __post_init__(self) -> None:
        self.offsets = np.array([offset for layer in self.layers for offset in layer.offsets])
        self.reach = sum(max(map(abs, layer.offsets)) for layer in self.layers)
        self._short = lru_cache(maxsize=512)(
            self._windows
        )  # single sentences of one length are alike

    def hidden(self, vectors: Floats, is_boundary: NDArray[np.bool_], rows: Numbers) -> Floats:
        """The last layer's values at these rows. The first and last vectors are boundaries."""
        pattern = is_boundary.tobytes()
        *windows, last = (self._short if len(pattern) <= _SHORT else self._windows)(pattern)
        for layer, window in zip(self.layers, windows, strict=False):
            vectors += _apply(layer, vectors, window)
        return _apply(self.layers[-1], vectors, last.take(rows, axis=0))

    def _windows(self, boundaries: bytes) -> list[Numbers]:
        """For each layer, the rows that each token sees."""
        window = neighbours(np.frombuffer(boundaries, np.bool_), self.offsets)
        ends = itertools.accumulate(len(layer.offsets) for layer in self.layers)
        return [window[:, start:end].copy() for start, end in itertools.pairwise([0, *ends])]


def neighbours(is_boundary: NDArray[np.bool_], offsets: Numbers) -> Numbers:
    """For each token, the rows at these offsets, or row 0, a boundary, beyond its sentence."""
    sentence = is_boundary.cumsum()
    others = np.where(is_boundary, -1, sentence)
    sentence[is_boundary] = -2
    window: Numbers = offsets[:, None] + np.arange(len(sentence))
    window *= others.take(window, mode="clip") == sentence
    return window.T


def _apply(layer: Layer, vectors: Floats, window: Numbers) -> Floats:
    values: Floats = vectors.take(window, axis=0).reshape(len(window), -1).dot(layer.weights)
    values += layer.bias
    np.maximum(values, _ZERO, out=values)
    return np.rint(values, out=values)


def dump_network(network: Network) -> bytes:
    """A zip archive of `tagger.json` and arrays of whole numbers in NumPy's own format."""
    description = {
        "format": FORMAT_VERSION,
        "cues": network.cues,
        "offsets": [layer.offsets for layer in network.layers],
        "parts": network.parts,
        "lemma_counts": network.lemma_counts,
    }
    arrays = {"embeddings": network.embeddings, "parts": network.part_weights * WEIGHT_UNIT}
    for number, layer in enumerate(network.layers):
        arrays[f"weights{number}"] = layer.weights * WEIGHT_UNIT
        arrays[f"bias{number}"] = layer.bias
    members = {"tagger.json": json.dumps(description, ensure_ascii=False).encode(errors="replace")}
    for name, array in arrays.items():
        saved = io.BytesIO()
        np.save(saved, array.astype("i1" if np.abs(array).max() < 128 else "<i4"))
        members[f"{name}.npy"] = saved.getvalue()
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as zipped:
        for name, content in members.items():
            zipped.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)  # with no date
    return archive.getvalue()


def load_network(source: Source) -> Network:
    try:
        with zipfile.ZipFile(io.BytesIO(source.content)) as zipped:
            return _read(zipped, source.name)
    except (zipfile.BadZipFile, zlib.error, KeyError, ValueError, EOFError) as error:
        raise VauxError(f"{source.name}: not a tagger file, or a damaged one ({error})") from None


def _read(zipped: zipfile.ZipFile, name: str) -> Network:
    def array(member: str, unit: int = 1) -> Floats:
        values: Floats = np.load(io.BytesIO(zipped.read(f"{member}.npy"))).astype(np.float32)
        values /= unit
        return values

    description = json.loads(zipped.read("tagger.json"))
    if description["format"] != FORMAT_VERSION:
        found = description["format"]
        raise VauxError(f"{name}: this vaux reads tagger format {FORMAT_VERSION}, not {found}")
    layers = [
        Layer(tuple(offsets), array(f"weights{number}", WEIGHT_UNIT), array(f"bias{number}"))
        for number, offsets in enumerate(description["offsets"])
    ]
    return Network(
        description["cues"],
        array("embeddings"),
        layers,
        description["parts"],
        array("parts", WEIGHT_UNIT),
        description["lemma_counts"],
    )
