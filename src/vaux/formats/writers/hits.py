"""What a concordance lists and a count counts: groups, and the matches of graphs run alone."""

from __future__ import annotations

import bisect
from typing import NamedTuple

from vaux.formats.writers.selection import Selection
from vaux.groups import VerbGroup
from vaux.passages.found import Found


class Hit(NamedTuple):
    start: int  # in the passage's text
    end: int
    group: VerbGroup | None
    is_match: bool = False


def hits(found: Found, selection: Selection) -> list[Hit]:
    """In the text's order. A match has the first of the selected groups that start inside it."""
    origin = found.passage.origin
    extents = ((group._more().extent, group) for group in found.groups if group in selection)
    listed = [Hit(start - origin, end - origin, group) for (start, end), group in extents]
    described = [g for g in found.groups if selection.describes(g)] if found.matches else []
    starts = [group.start - origin for group in described]
    for start, end in dict.fromkeys((m.start - origin, m.end - origin) for m in found.matches):
        first = bisect.bisect_left(starts, start)
        group = described[first] if first < len(starts) and starts[first] < end else None
        if group or not selection.has_description:
            listed.append(Hit(start, end, group, is_match=True))
    return sorted(listed, key=lambda hit: hit.start)
