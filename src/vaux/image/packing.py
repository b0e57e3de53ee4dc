"""What the parts of an image share."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Mapping
from typing import Any

from vaux.features import Value
from vaux.groups import Features
from vaux.store import compact_json

FEATURES = (*Features._fields, "basis", "role")
# The core knows these by their places.
_KNOWN_VALUES = (None, False, True, "active", "finite", "main", "modality", "adjectival",
                 "structural", "heuristic", "verb", "1", "2", "3")  # fmt: skip
_MOST_VALUES = 2**15 - 1


class UnsupportedError(Exception):
    """The core cannot give the Python engine's results for what the message names."""

    expression = ""  # the regular expression at fault, if it is one


class Spliced(tuple[Any, ...]):
    """A list among whose items some are in JSON already, as bytes."""


def dumped(part: Any) -> bytes:
    if isinstance(part, Spliced):
        return b"[%b]" % b",".join(map(dumped, part))
    return part if isinstance(part, bytes) else compact_json(part)


class Packer:
    def __init__(self) -> None:
        self.blocks: list[bytes] = []
        self._numbers: dict[Value, int] = {value: n for n, value in enumerate(_KNOWN_VALUES)}
        self.values = [value if isinstance(value, str) else "" for value in _KNOWN_VALUES]

    def block(self, content: bytes) -> int:
        self.blocks.append(content)
        return len(self.blocks) - 1

    def value(self, value: Value) -> int:
        if value not in self._numbers:
            if len(self.values) == _MOST_VALUES:
                raise UnsupportedError(f"over {_MOST_VALUES:,} values of features")
            self._numbers[value] = len(self.values)
            self.values.append(str(value))
        return self._numbers[value]

    def features(self, features: Mapping[str, Value]) -> list[int]:
        return side_by_side((FEATURES.index(name), self.value(v)) for name, v in features.items())


def side_by_side(rows: Iterable[Iterable[Any]]) -> list[Any]:
    return list(itertools.chain.from_iterable(rows))
