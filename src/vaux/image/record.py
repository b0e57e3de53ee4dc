"""The part of an image that has the declared fields. The core knows them only by their names."""

from __future__ import annotations

from typing import Any

from vaux.image.packing import Packer, side_by_side


def record_part(packer: Packer) -> Any:
    """The list of values grows until the whole image is made."""
    for field in packer.record.features:
        list(map(packer.value, field.values))
    features = (
        (f.name, f.holder, packer.value(f.default), f.is_inherited, f.is_imposed)
        for f in packer.record.features
    )
    spans = ((span.name, span.holder) for span in packer.record.spans.values() if span.is_inherited)
    return packer.values, side_by_side(features), side_by_side(spans)
