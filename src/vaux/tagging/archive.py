"""A tagger's file: a zip archive of `tagger.json` and arrays of whole numbers in NumPy's format.

Format 2 adds the layers' memories and outputs and the limit on activations, and has 8-bit weights.
Format 3 adds the links from verbs to their arguments.
"""

from __future__ import annotations

import io
import json
import math
import zipfile
import zlib

import numpy as np
from numpy.typing import NDArray

from vaux.errors import VauxError
from vaux.sources import Source
from vaux.tagging.dense import LIMIT, WEIGHT_UNIT, Dense, Floats
from vaux.tagging.links import FARTHEST, POINTERS, Links, Pointer
from vaux.tagging.network import CUE_UNIT, UNIT, Layer, Network

FORMAT_VERSION = 3
# What the stored weights of a reading's parts are divided by, in each format.
PART_UNITS = {1: WEIGHT_UNIT, 2: UNIT, 3: UNIT}
_PREFIXES = ("", "memory-", "output-")  # of the arrays of a layer's parts
_SIDES = ("forward-", "backward-")


def dump_network(network: Network) -> bytes:
    description: dict[str, object] = {
        "format": FORMAT_VERSION if network.links else 2,
        "cues": network.cues,
        "offsets": [layer.offsets for layer in network.layers],
        "parts": network.parts,
        "lemma_counts": network.lemma_counts,
    }
    arrays: dict[str, NDArray[np.number]] = {
        "embeddings": network.embeddings,
        "parts": network.part_weights[:, :-1] * PART_UNITS[FORMAT_VERSION],
        "part-bias": network.part_weights[:, -1],
    }
    matrices = {
        (prefix, number): dense
        for number, layer in enumerate(network.layers)
        for prefix, dense in zip(_PREFIXES, layer[1:], strict=True)
        if dense
    }
    if network.links:
        description["recurrent"] = len(network.links.recurrent)
        for number, sides in enumerate(network.links.recurrent):
            matrices |= {(side, number): dense for side, dense in zip(_SIDES, sides, strict=True)}
        for name, pointer in network.links.pointers.items():
            matrices[f"{name}-", 0], arrays[f"{name}-distance-bias"] = pointer
    for (prefix, number), (weights, bias) in matrices.items():
        arrays[f"{prefix}weights{number}"] = weights * WEIGHT_UNIT
        arrays[f"{prefix}bias{number}"] = bias
    members = {"tagger.json": json.dumps(description, ensure_ascii=False).encode(errors="replace")}
    for name, array in arrays.items():
        saved = io.BytesIO()
        np.save(saved, array.astype("<i4" if "bias" in name else "i1"))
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
    except (zipfile.BadZipFile, zlib.error, KeyError, ValueError, TypeError, EOFError) as error:
        raise VauxError(f"{source.name}: not a tagger file, or a damaged one ({error})") from None


def _read(zipped: zipfile.ZipFile, name: str) -> Network:
    def stored(member: str) -> NDArray[np.signedinteger]:
        values: NDArray[np.signedinteger] = np.load(io.BytesIO(zipped.read(f"{member}.npy")))
        return values

    def array(member: str, unit: int = 1) -> Floats:
        return stored(member).astype(np.float32) / np.float32(unit)

    def dense(prefix: str, number: int) -> Dense:
        weights = array(f"{prefix}weights{number}", WEIGHT_UNIT)
        return Dense(weights, array(f"{prefix}bias{number}"))

    description = json.loads(zipped.read("tagger.json"))
    version = description["format"]
    if version not in PART_UNITS:
        message = f"this vaux reads tagger formats 1 to {FORMAT_VERSION}, not {version}"
        raise VauxError(f"{name}: {message}")
    layers = []
    for number, offsets in enumerate(description["offsets"]):
        others = (
            dense(prefix, number) if f"{prefix}weights{number}.npy" in zipped.namelist() else None
            for prefix in _PREFIXES[1:]
        )
        layers.append(Layer(tuple(offsets), dense("", number), *others))
    parts = array("parts", PART_UNITS[version])
    network = Network(
        description["cues"],
        stored("embeddings"),
        layers,
        description["parts"],
        parts if version == 1 else np.column_stack((parts, array("part-bias"))),
        description["lemma_counts"],
        *((math.inf, 1) if version == 1 else (LIMIT, CUE_UNIT)),
    )
    _check_sizes(network)
    if version >= 3:
        numbers = range(description["recurrent"])
        network.links = Links(
            [(dense(_SIDES[0], number), dense(_SIDES[1], number)) for number in numbers],
            {
                name: Pointer(dense(f"{name}-", 0), array(f"{name}-distance-bias"))
                for name in POINTERS
            },
        )
        _check_links(network.links, network.embeddings.shape[1])
    return network


def _check_sizes(network: Network) -> None:
    cues, width = network.embeddings.shape
    outputs = width
    fits = cues == len(network.cues) and bool(network.layers)
    for offsets, dense, memory, output in network.layers:
        inputs = len(offsets) * width
        if memory:
            fits &= memory.weights.shape == (width, len(memory.bias)) and len(memory.bias) % 4 == 0
            inputs += len(memory.bias) // 2
        fits &= outputs == width and dense.weights.shape == (inputs, len(dense.bias))
        outputs = len(dense.bias)
        if output:
            fits &= output.weights.shape == (outputs, width) and output.bias.shape == (width,)
            outputs = width
    if not fits or network.part_weights.shape != (len(network.parts), outputs + 1):
        raise ValueError("the sizes of its arrays disagree")


def _check_links(links: Links, inputs: int) -> None:
    fits = True
    for sides in links.recurrent:
        width = len(sides[0].bias) // 3
        shapes = (inputs + width, 3 * width), (3 * width,)
        fits &= width > 0 and all((d.weights.shape, d.bias.shape) == shapes for d in sides)
        inputs = 2 * width
    for (weights, bias), by_distance in links.pointers.values():
        fits &= weights.shape == (inputs, len(bias)) and len(bias) % 2 == 0
        fits &= by_distance.shape == (2 * FARTHEST + 1,)
    if not fits:
        raise ValueError("the sizes of its links disagree")
