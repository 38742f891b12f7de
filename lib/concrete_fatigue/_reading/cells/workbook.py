"""Rows from one sheet of a workbook."""

import io
from contextlib import suppress

from ..doubt import ReadingError, Remarks, ask, few, refuse_option
from ..numbers import is_number
from ..vocabulary import meaning, mentions_runout
from .archive import Archive
from .merges import drop_covered, fill_down
from .ods import ods_sheets
from .rows import Corrected, Look, Row, Sheet, Sheets, too_large
from .xls import xls_sheets
from .xlsx import Workbook


def workbook_rows(content: bytes, name: str | None, remarks: Remarks) -> list[Row]:
    try:
        sheet = _choose(_sheets(content), name, remarks)
    except ReadingError:
        raise
    except Exception as error:  # the parsers have no one class for a damaged file
        raise ask(
            "This cannot be read as an .xlsx, .xls or .ods workbook. It may be another kind of "
            "document, be damaged or have a password. Put the table in a spreadsheet, and save "
            "it as .xlsx or CSV."
        ) from error
    spanned = drop_covered(sheet, remarks)
    _drop_struck_outcomes(sheet, remarks)
    _warn_of_corrections(sheet, remarks)
    continued = fill_down(sheet)

    rows, hidden_columns = [], frozenset(sheet.hidden_columns)
    for number in sorted(sheet.cells):
        look = Look(
            is_hidden=number in sheet.hidden_rows,
            hidden_columns=hidden_columns,
            struck=frozenset(sheet.struck.get(number, ())),
            continued=frozenset(continued.get(number, ())),
            spanned=frozenset(spanned.get(number, ())),
        )
        rows.append(Row(number, dict(sorted(sheet.cells.pop(number).items())), look=look))
    return rows


def _sheets(content: bytes) -> Sheets:
    if not content.startswith(b"PK"):  # only the other two formats are zip archives
        return xls_sheets(content)
    archive = Archive(io.BytesIO(content))
    return ods_sheets(archive) if "content.xml" in archive.namelist() else Workbook(archive).sheets


def _choose(sheets: Sheets, wanted: str | None, remarks: Remarks) -> Sheet:
    """The sheet that the user named, or else the visible one that holds numbers."""
    if not sheets:
        raise ask("The workbook has no sheet of cells.")
    hidden = {name: tab for name, tab in sheets.items() if tab.is_hidden}
    if wanted is not None:
        name = next((name for name in sheets if name.casefold() == str(wanted).casefold()), None)
        if name is None:
            raise refuse_option("sheet", wanted, f"There is no sheet {wanted!r}.", sheets)
        sheet = sheets[name].read()
    else:
        visible = {name: tab for name, tab in sheets.items() if name not in hidden}
        name, sheet = _only_sheet_with_numbers(visible or hidden)
        if hidden and (not visible or not _has_two_rows_of_numbers(sheet)):
            cause = f"No visible sheet holds a table of numbers. Hidden: {few(map(repr, hidden))}."
            raise ask(cause, option="sheet", choices=list(hidden)[:100])
    remarks.notes.append(f"Sheet {name!r} of a workbook{', which is hidden' * (name in hidden)}.")
    if unread := [repr(other) for other in hidden if other != name]:
        remarks.notes.append(f"Hidden sheets are not read: {few(unread)}.")
    return sheet


def _only_sheet_with_numbers(sheets: Sheets) -> tuple[str, Sheet]:
    """The one sheet that holds numbers, or the first if none does. If several do, we ask."""
    candidates: list[str] = []
    chosen: tuple[str, Sheet] | None = None
    for name, tab in sheets.items():
        sheet = None  # stays so if it is not read, and may then hold numbers for all we know
        if len(candidates) < 2:  # after two the user must choose, so the rest are only listed
            with suppress(ReadingError):  # too large to look through, as a machine's log may be
                sheet = tab.read()
        if sheet is None or _has_two_rows_of_numbers(sheet):
            candidates.append(name)
            chosen = (name, sheet) if sheet else None
        elif chosen is None and not candidates:
            chosen = name, sheet
    if len(candidates) > 1:
        raise ask("Several sheets hold numbers.", option="sheet", choices=candidates[:100])
    if chosen is None:
        raise too_large()
    return chosen


def _has_two_rows_of_numbers(sheet: Sheet) -> bool:
    numeric = (row for row in sheet.cells.values() if any(map(is_number, row.values())))
    return bool(next(numeric, None) and next(numeric, None))


def _drop_struck_outcomes(sheet: Sheet, remarks: Remarks) -> None:
    """A struck "run-out" in a row that otherwise stands takes back the word, and not the test."""
    for number, columns in sheet.struck.items():
        cells = sheet.cells[number]
        words = [cells[column] for column in columns if not is_number(cells[column])]
        are_outcomes = all(mentions_runout(word) or meaning(word) for word in words)
        only_words_are_struck = len(words) == len(columns)
        if are_outcomes and only_words_are_struck and len(columns) < len(cells):
            for column in columns:
                remarks.warn(f"{cells.pop(column)[:60]!r} is struck out, and is not read.", number)
            columns.clear()


def _warn_of_corrections(sheet: Sheet, remarks: Remarks) -> None:
    for number, cells in sheet.cells.items():
        for cell in cells.values():
            if isinstance(cell, Corrected):
                cause = f"{cell.struck[:60]!r} is struck out, so this is read as {cell[:60]!r}."
                remarks.warn(cause, number)
