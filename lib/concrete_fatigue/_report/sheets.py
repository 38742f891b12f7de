"""Columns of text and numbers, written to a workbook that is easy to read and to print."""

import io
import math
import textwrap
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import datetime
from functools import cache
from typing import Any

import pandas as pd
import xlsxwriter

from .._text import printable
from .spreadsheets import FORMULA

_NO_DATE = datetime(1980, 1, 1)  # so that a report repeats exactly
# These widths are in letters.
_WIDEST, _WIDEST_ON_A_FULL_PAGE = 46, 26
_WIDEST_LABEL, _WIDEST_PROSE = 27, 100
_PADDING, _PLAIN_WIDTH, _PAGE_WIDTH = 4, 9, 135
_SMALLEST_SCALE = 0.75  # at which a printed sheet is easy to read


@dataclass(frozen=True)
class Column:
    heading: str
    values: list[Any]
    bold: bool = False
    holds_shares: bool = False  #: which are shown in per cent


def columns_of(table: pd.DataFrame) -> list[Column]:
    return [Column(str(heading), _cell_values(cells)) for heading, cells in table.items()]


@contextmanager
def new_workbook(content: io.BytesIO) -> Iterator[Any]:
    # Otherwise each sheet, with the specimens, would pass through a temporary file.
    with xlsxwriter.Workbook(content, {"in_memory": True, "nan_inf_to_errors": True}) as book:
        book.set_properties({"author": "concrete-fatigue", "created": _NO_DATE})
        yield book


def add_prose_sheet(book: Any, name: str, entries: list[tuple[str, str]]) -> None:
    """A sheet of labelled paragraphs. The first entry is its heading."""
    table = pd.DataFrame(entries[1:], columns=list(entries[0]))
    labels, texts = columns_of(table)
    _write(book, name, [labels, texts], [min(_letters(labels), _WIDEST_LABEL), _WIDEST_PROSE])


def add_sheet(
    book: Any, name: str, columns: list[Column], title: str = "", notes: Sequence[str] = ()
) -> None:
    """A sheet with one table, perhaps with a title above it and notes below."""
    letters = [min(_letters(column), _WIDEST) for column in columns]
    if sum(letters) + _PADDING * len(letters) > _PAGE_WIDTH:
        letters = [min(count, _WIDEST_ON_A_FULL_PAGE) for count in letters]
    sheet = _write(book, name, columns, letters, top=bool(title))
    if title:
        sheet.write_string(0, 0, printable(title), book.add_format({"bold": True}))
    # The notes span the table, and enough empty columns beside a narrow one.
    spare = max(
        0, math.ceil((_WIDEST_PROSE - sum(letters) - _PADDING * len(letters)) / _PLAIN_WIDTH)
    )
    width = sum(letters) + _PADDING * len(letters) + spare * _PLAIN_WIDTH
    look = book.add_format({"text_wrap": True, "valign": "top"})
    for row, note in enumerate(notes, len(columns[0].values) + 3):
        sheet.merge_range(row, 0, row, len(columns) + spare - 1, "", look)
        sheet.write_string(row, 0, printable(note), look)
        sheet.set_row(row, 15 * len(textwrap.wrap(note, width)) + 4)


def _write(book: Any, name: str, columns: list[Column], letters: list[int], top: int = 0) -> Any:
    """Add a sheet whose columns are so many letters wide, with their headings in row `top`."""
    sheet, lines = book.add_worksheet(name), [1] * (len(columns[0].values) + 1)
    headings = [column.heading for column in columns]
    _set_up_pages(sheet, [count + _PADDING for count in letters], headings, top)

    @cache
    def look(**own: object) -> Any:
        usual = {"valign": "top", "text_wrap": True, "bottom": 1, "bottom_color": "#CCCCCC"}
        return book.add_format(usual | own)

    for i, column in enumerate(columns):
        holds_numbers = any(not isinstance(v, str) and pd.notna(v) for v in column.values)
        side = {"align": "right" if holds_numbers else "left", "indent": 1}
        for row, value in enumerate([column.heading, *column.values]):
            style = side | {"bold": row == 0 or column.bold}
            if isinstance(value, str):
                # The prefix keeps a text from becoming a formula when its cell is edited.
                guard = bool(FORMULA.match(value))
                sheet.write_string(
                    top + row, i, printable(value), look(**style, quote_prefix=guard)
                )
                if len(value) > letters[i]:
                    lines[row] = max(lines[row], len(textwrap.wrap(value, letters[i])))
            elif pd.isna(value):
                sheet.write_blank(top + row, i, None, look())
            else:
                digits = _number_format(value, column.holds_shares)
                sheet.write_number(top + row, i, value, look(**style, num_format=digits))
    for row, count in enumerate(lines):
        if count > 1:  # not every spreadsheet fits a row to its text
            sheet.set_row(top + row, 15 * count)
    return sheet


def _cell_values(cells: pd.Series) -> list[Any]:
    return [{True: "yes", False: "no"}[v] if isinstance(v, bool) else v for v in cells.tolist()]


def _letters(column: Column) -> int:
    """What a column needs for its longest text, and for its heading on two or three lines."""
    texts = [value for value in column.values if isinstance(value, str)]
    return max(*map(len, [*texts, *column.heading.split()]), len(column.heading) // 2, 8)


def _set_up_pages(sheet: Any, widths: list[int], names: list[str], top: int) -> None:
    """A sheet that is too wide to be read on one page goes on to the next, with its names."""
    for column, width in enumerate(widths):
        sheet.set_column(column, column, width)
    sheet.set_landscape()
    sheet.set_paper(9)  # A4
    sheet.set_margins(left=0.4, right=0.4)
    sheet.repeat_rows(0, top)
    sheet.freeze_panes(top + 1, 0)
    sheet.set_footer("&L&A&RPage &P of &N")
    if sum(widths) * _SMALLEST_SCALE <= _PAGE_WIDTH:
        sheet.fit_to_pages(1, 0)
    else:
        sheet.set_print_scale(round(100 * _SMALLEST_SCALE))
        sheet.repeat_columns(0, names.index("Name") if "Name" in names else 0)


def _number_format(value: float, is_share: bool) -> str:
    """A short number is shown as it is, and a long one to about four digits."""
    if is_share:
        return "0%" if round(100 * value, 9) % 1 == 0 else "0.0###%"
    if abs(value) >= 1e12 or 0 < abs(value) < 1e-6:
        return "0.00E+00"
    if abs(value) < 1000 and len(f"{value:.12g}") <= 8:
        return "General"
    decimals = 3 - math.floor(math.log10(abs(value)))
    return "0." + "0" * decimals if decimals > 0 else "#,##0"
