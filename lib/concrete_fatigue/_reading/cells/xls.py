"""The sheets of an xls file."""

import io
from functools import partial
from itertools import compress, pairwise

import xlrd

from .number_format import formatted
from .rows import Merge, Run, Sheet, Sheets, Tab, joined


def xls_sheets(content: bytes) -> Sheets:
    options = {"formatting_info": True, "on_demand": True, "ragged_rows": True}
    book = xlrd.open_workbook(file_contents=content, logfile=io.StringIO(), **options)
    # xlrd has no public way to tell that a sheet is hidden without loading it.
    tabs = zip(book.sheet_names(), book._sheet_visibility, strict=True)
    return {name: Tab(partial(_sheet, book, name), bool(hidden)) for name, hidden in tabs}


def _sheet(book: xlrd.Book, name: str) -> Sheet:
    source = book.sheet_by_name(name)
    sheet = Sheet(
        merged=[
            Merge(top + 1, end, left, past - 1) for top, end, left, past in source.merged_cells
        ],
        hidden_rows={row + 1 for row, info in source.rowinfo_map.items() if info.hidden},
        hidden_columns={
            c for c, info in source.colinfo_map.items() if info.hidden or not info.width
        },
    )
    for row in range(source.nrows):
        for column in compress(range(256), source.row_types(row)):  # those that are not empty
            cell = source.cell(row, column)
            font = book.font_list[book.xf_list[cell.xf_index].font_index]
            changes = source.rich_text_runlist_map.get((row, column), [])
            text = _shown(book, cell, changes, bool(font.struck_out))
            sheet.put(row + 1, column, text, struck=bool(font.struck_out) and not changes)
    book.unload_sheet(name)
    return sheet


def _shown(
    book: xlrd.Book, cell: xlrd.sheet.Cell, changes: list[tuple[int, int]], struck: bool
) -> str:
    """`changes` holds the place in a text at which each new font begins, and its number."""
    if cell.ctype in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
        code = book.format_map[book.xf_list[cell.xf_index].format_key].format_str or "General"
        return formatted(cell.value, code, bool(book.datemode))
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return xlrd.error_text_from_code[cell.value]
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return str(bool(cell.value))
    starts = [start for start, _ in changes] + [len(cell.value)]
    runs = [Run(cell.value[: starts[0]])]
    for (start, end), (_, number) in zip(pairwise(starts), changes, strict=True):
        font = book.font_list[number]
        runs.append(Run(cell.value[start:end], font.escapement == 1, bool(font.struck_out)))
    return joined(runs, struck)
