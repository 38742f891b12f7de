"""A merged cell shows its first value over its whole range, whatever the file keeps beneath it."""

from bisect import bisect_left, bisect_right
from collections import defaultdict

from ..doubt import Remarks, rows_named
from ..numbers import is_number
from .rows import MOST_COLUMNS, Sheet


def drop_covered(sheet: Sheet, remarks: Remarks) -> dict[int, set[int]]:
    """Remove the values that a merged cell covers.

    Returns, by row, the columns into which a merged cell reaches from the left.
    """
    spanned: dict[int, set[int]] = defaultdict(set)
    rows, differing = sorted(sheet.cells) if sheet.merged else [], []
    for top, bottom, left, right in sheet.merged:
        shown = sheet.cells.get(top, {}).get(left)
        columns = range(left, min(right + 1, MOST_COLUMNS))
        if shown:
            spanned[top].update(columns[1:])
        for number in rows[bisect_left(rows, top) : bisect_right(rows, bottom)]:
            cells = sheet.cells[number]
            covered = [c for c in cells.keys() & columns if (number, c) != (top, left)]
            differing += [number for column in covered if cells.pop(column) != shown]
            sheet.struck.get(number, set()).difference_update(covered)
    if differing:
        where = rows_named(differing)
        remarks.notes.append(f"Values that a merged cell covers are not read, in {where}.")
    return spanned


def fill_down(sheet: Sheet) -> dict[int, set[int]]:
    """Repeat a cell that is merged downwards, such as a stress, in each row of numbers it spans.

    Returns, by row, the columns in which a merged cell continues from above.
    """
    continued: dict[int, set[int]] = defaultdict(set)
    rows = sorted(sheet.cells) if sheet.merged else []
    of_numbers = {n for n in rows if any(map(is_number, sheet.cells[n].values()))}
    for top, bottom, column, _ in sheet.merged:
        if text := sheet.cells.get(top, {}).get(column):
            for number in rows[bisect_right(rows, top) : bisect_right(rows, bottom)]:
                continued[number].add(column)
                if number in of_numbers:
                    sheet.put(number, column, text, struck=column in sheet.struck.get(top, ()))
    return continued
