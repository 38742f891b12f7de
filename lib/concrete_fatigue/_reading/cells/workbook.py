"""Rows from one sheet of a workbook."""

import warnings
from bisect import bisect_right
from contextlib import suppress

from ..doubt import ReadingError, Remarks, ask, rows_named
from ..numbers import is_number
from .rows import MOST_CELLS, Row, too_large
from .workbook_formats import Sheet, Sheets, xls_sheets, zipped_sheets

_OLD_EXCEL, _ZIP = b"\xd0\xcf\x11\xe0", b"PK\x03\x04"


def is_workbook(content: bytes) -> bool:
    return content.startswith((_OLD_EXCEL, _ZIP))


def workbook_rows(content: bytes, name: str | None, remarks: Remarks) -> list[Row]:
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles, which go unread
            sheets = zipped_sheets(content) if content.startswith(_ZIP) else xls_sheets(content)
            name, sheet = _choose(sheets, name)
    except ReadingError:
        raise
    except Exception as error:  # the parsers have no one class for a damaged file
        raise ask(
            f"This cannot be read as an .xlsx, .xls or .ods workbook ({str(error)[:100]}). "
            "If it has a password or another format, save it as .xlsx or CSV."
        ) from None
    remarks.notes.append(f"Sheet {name!r} of a workbook.")
    if numbers := sheet.set_aside & sheet.cells.keys():
        remarks.warn(
            f"Hidden or struck-through rows are read like any other: {rows_named(numbers)}.",
            option="leave_out",
            choices=[",".join(map(str, sorted(numbers)))],
        )
    _fill_merged(sheet)
    return sheet.rows()


def _choose(sheets: Sheets, wanted: str | None) -> tuple[str, Sheet]:
    if wanted is not None:
        for name, read in sheets.items():
            if name.casefold() == str(wanted).casefold():
                return name, read()
        raise ask(f"There is no sheet {wanted!r}.", option="sheet", choices=sheets)
    read_in: dict[str, Sheet] = {}
    candidates: list[str] = []
    for name, read in sheets.items():
        # One that is too large to look through, as a machine's log may be, is a candidate.
        if len(candidates) < 2 and sum(sheet.size for sheet in read_in.values()) < MOST_CELLS / 4:
            with suppress(ReadingError):
                read_in[name] = read()
        rows = read_in[name].cells.values() if name in read_in else []
        numeric = (cells for cells in rows if any(map(is_number, cells.values())))
        if name not in read_in or (next(numeric, None) and next(numeric, None)):
            candidates.append(name)
    if len(candidates) > 1:
        raise ask("Several sheets hold numbers.", option="sheet", choices=candidates[:100])
    name = (candidates or list(sheets))[0]
    if name not in read_in:
        raise too_large()
    return name, read_in[name]


def _fill_merged(sheet: Sheet) -> None:
    """A stress or a mix that is merged down several rows applies to each of them."""
    if not sheet.merged:
        return
    numbers = [row.number for row in sheet.rows() if row.holds_number]
    filled = 0
    for top, bottom, column in sheet.merged:
        if text := sheet.cells.get(top, {}).get(column):
            covered = numbers[bisect_right(numbers, top) : bisect_right(numbers, bottom)]
            if (filled := filled + len(covered)) > MOST_CELLS:
                raise too_large()
            for number in covered:
                sheet.put(number, column, text)
