"""A row behind # is a comment, even where it holds a specimen's numbers."""

import re
from dataclasses import replace

from ..cells.rows import Row
from .header import levels_in
from .layout import Layout

#: A # that begins no error of a spreadsheet, such as #N/A or ####.
COMMENT = r"#(?![A-Z/0]+[!?]|N/A|#*$)"


def with_comments_as_notes(layout: Layout) -> Layout:
    """Join the cells of each comment into one, so that it is passed over as a note."""
    comments = {row for row in layout.body if _is_comment(row, layout)}
    tests = [row for row in layout.body if row not in comments and layout.has_life(row)]
    # Where a stress is written only once, the rows below a comment may need the one in it.
    carried = [column for column in (layout.stress, *layout.groups) if column is not None]
    if not comments or not tests or not all(_is_written(row[c]) for row in tests for c in carried):
        return layout
    first = layout.columns[0]
    body = [Row(row.number, {first: row.text}) if row in comments else row for row in layout.body]
    return replace(layout, body=body)


def _is_comment(row: Row, layout: Layout) -> bool:
    first = layout.columns[0]
    if not row[first].startswith("#") or not re.match(COMMENT, row.text):
        return False
    is_header = row.filled == layout.header.filled or (layout.levels and levels_in([], row, []))
    if layout.header[first].startswith("#") and is_header:  # of another block
        return False
    # A label such as #3 may be a name. That row is read, and the last stage warns of it.
    return first == layout.stress or first in layout.life_set or row[first].split()[0] == "#"


def _is_written(cell: str) -> bool:
    return any(map(str.isalnum, cell))
