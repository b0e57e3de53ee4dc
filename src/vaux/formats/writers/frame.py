"""A pandas data frame with the columns of CSV."""

from __future__ import annotations

from typing import Any

from vaux.errors import needs_extra
from vaux.formats.writers.columns import USUAL_IN_ROW, GroupRows, chosen_names, column_type
from vaux.formats.writers.writer import Layout
from vaux.passages.found import Found


def data_frame(found: Found, layout: Layout) -> Any:
    with needs_extra("pandas", "a data frame"):
        import pandas
    rows = GroupRows(layout, chosen_names(layout, USUAL_IN_ROW))
    frame = pandas.DataFrame(list(map(rows.arranged, rows.of(found))), columns=list(rows.names))
    # Even a frame without rows has its types. A span that is missing has no offsets.
    types: dict[str, Any] = {name: column_type(name, layout) for name in rows.names}
    edges = {name: "Int64" for name in types if name.rpartition("_")[0] in layout.record.spans}
    return frame.astype({name: kind for name, kind in types.items() if kind in (int, bool)} | edges)
