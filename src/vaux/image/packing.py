"""What the parts of an image share."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Mapping
from typing import Any

from vaux.record.kinds import Value
from vaux.record.record import Record
from vaux.store import compact_json

_MOST_VALUES = 2**15 - 1
_MOST_FEATURES = 64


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
    def __init__(self, record: Record) -> None:
        if len(record.features) > _MOST_FEATURES:
            raise UnsupportedError(f"over {_MOST_FEATURES} flags, choices and texts")
        self.record = record
        self.blocks: list[bytes] = []
        self.feature = {field.name: number for number, field in enumerate(record.features)}
        self._numbers: dict[Value, int] = {None: 0, False: 1, True: 2}
        self.values = [""] * len(self._numbers)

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
        return side_by_side((self.feature[name], self.value(v)) for name, v in features.items())


def side_by_side(rows: Iterable[Iterable[Any]]) -> list[Any]:
    return list(itertools.chain.from_iterable(rows))
