"""One matrix of the tagger's network, in whole numbers."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

WEIGHT_UNIT = 128  # the whole number that stands for a weight of 1
LIMIT = 63  # of an activation, so that two products with 8-bit weights add up within 16 bits

Floats = NDArray[np.float32]
Numbers = NDArray[np.int64]
Flags = NDArray[np.bool_]


class Dense(NamedTuple):
    weights: Floats
    bias: Floats


def rounded(dense: Dense, inputs: Floats) -> Floats:
    values: Floats = inputs @ dense.weights
    values += dense.bias
    return np.rint(values, out=values)
