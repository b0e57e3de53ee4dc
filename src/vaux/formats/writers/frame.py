"""A pandas data frame with the columns of CSV."""

from __future__ import annotations

from typing import Any

from vaux.errors import needs_extra
from vaux.formats.writers.columns import column_type, group_names, group_rows
from vaux.formats.writers.writer import Layout
from vaux.passages.found import Found


def data_frame(found: Found, layout: Layout) -> Any:
    with needs_extra("pandas", "a data frame"):
        import pandas
    names = group_names(layout)
    frame = pandas.DataFrame(group_rows(found, layout), columns=names)
    # Even a frame without rows has its types.
    return frame.astype(
        {name: kind for name in names if (kind := column_type(name)) in (int, bool)}
    )
