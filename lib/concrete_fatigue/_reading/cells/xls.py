"""The sheets of an xls file."""

import io
from functools import partial
from itertools import compress, pairwise

import xlrd

from .number_format import formatted
from .rows import Sheet, Sheets, joined


def xls_sheets(content: bytes) -> Sheets:
    options = {"formatting_info": True, "on_demand": True, "ragged_rows": True}
    book = xlrd.open_workbook(file_contents=content, logfile=io.StringIO(), **options)
    return {name: partial(_sheet, book, name) for name in book.sheet_names()}


def _sheet(book: xlrd.Book, name: str) -> Sheet:
    source = book.sheet_by_name(name)
    sheet = Sheet(merged=[(top + 1, end, left) for top, end, left, _ in source.merged_cells])
    for row in range(source.nrows):
        hidden = row in source.rowinfo_map and source.rowinfo_map[row].hidden
        for column in compress(range(256), source.row_types(row)):
            cell = source.cell(row, column)
            style = book.xf_list[cell.xf_index]
            if cell.ctype in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
                code = book.format_map[style.format_key].format_str or "General"
                text = formatted(cell.value, code, bool(book.datemode))
            elif cell.ctype == xlrd.XL_CELL_ERROR:
                text = xlrd.error_text_from_code[cell.value]
            elif cell.ctype == xlrd.XL_CELL_BOOLEAN:
                text = str(bool(cell.value))
            else:
                runs = [(0, 0), *source.rich_text_runlist_map.get((row, column), []), (None, 0)]
                text = joined(
                    (cell.value[start:end], book.font_list[font].escapement == 1)
                    for (start, font), (end, _) in pairwise(runs)
                )
            sheet.put(row + 1, column, text, hidden or book.font_list[style.font_index].struck_out)
    book.unload_sheet(name)
    return sheet
