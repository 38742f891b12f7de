"""A file's rows of cells, whatever its format, encoding and separator."""

import codecs
import csv
import io
import re
import warnings
import zipfile
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ..._statistics.inputs import DataError
from . import vocabulary
from .numbers import is_number

MOST_BYTES = 5_000_000
MOST_SPECIMENS = 10_000
_MOST_ROWS = 2 * MOST_SPECIMENS + 1_000  # room for empty rows and notes
_MOST_COLUMNS = 1_000
_MOST_UNPACKED_BYTES = 30_000_000
_TOO_LARGE = f"the file is too large: the limit is 5 MB and {MOST_SPECIMENS:,} specimens"
_SEPARATORS = {"\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas", " ": "spaces"}
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\x1a"))


class Exact(str):
    """A number from a spreadsheet cell, whose point is known to be a decimal point."""


@dataclass(frozen=True)
class Row:
    number: int  #: as an editor or a spreadsheet shows it
    cells: list[str]

    def __getitem__(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    @property
    def filled(self) -> dict[int, str]:
        return {column: cell for column, cell in enumerate(self.cells) if cell}

    @property
    def is_rule(self) -> bool:
        """Whether the row holds only dashes or the like."""
        return bool(re.fullmatch(r"[-–=_:+| ]+", self.text))

    @property
    def text(self) -> str:
        return " ".join(self.filled.values())


@dataclass
class Remarks:
    """What the user is told about the reading."""

    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def read_rows(
    path: Path, sheet: str | None, encoding: str | None, remarks: Remarks
) -> tuple[list[Row], str | None]:
    """The rows that are not empty, and the separator of a text file that has one."""
    try:
        with path.open("rb") as file:
            content = file.read(MOST_BYTES + 1)
    except OSError as error:
        raise DataError(f"cannot read {path}: {error.strerror}") from None
    if len(content) > MOST_BYTES:
        raise DataError(_TOO_LARGE)
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise DataError("this is an old or protected Excel file; save it as .xlsx or CSV")
    if content.startswith(b"PK\x03\x04"):
        rows, separator = _workbook_rows(content, sheet, remarks), None
    elif sheet is not None:
        raise DataError("--sheet applies to .xlsx files, and this is a text file")
    else:
        rows, separator = _text_rows(_decode(content, encoding, remarks), remarks)
    rows = [row for row in rows if row.filled]
    if not rows:
        raise DataError("the file is empty")
    return rows, separator


def _decode(content: bytes, encoding: str | None, remarks: Remarks) -> str:
    marked = next((v for mark, v in _BYTE_ORDER_MARKS.items() if content.startswith(mark)), None)
    name = encoding or marked or _likely_encoding(content)
    try:
        text = content.decode(name)
    except (LookupError, UnicodeError) as error:
        raise DataError(f"cannot read the file as {name} ({error}); give --encoding") from None
    if re.search("[\x00-\x08]", text):
        raise DataError("this is not a text file or an .xlsx workbook; if it is, give --encoding")
    guessed = not (encoding or marked or name.startswith("utf"))
    doubt = " (a guess: if names look wrong, give --encoding)" if guessed else ""
    remarks.notes.append(f"Text in {name.removesuffix('-sig')}{doubt}.")
    return text.translate(_INVISIBLE)


def _likely_encoding(content: bytes) -> str:
    if content.count(0) > len(content) / 5:
        return "utf-16-le" if content[1::2].count(0) > content[::2].count(0) else "utf-16-be"
    try:
        content.decode("utf-8")
    except UnicodeError:
        pass
    else:
        return "utf-8"
    # Western text has lone accents, on which detection is unreliable; other scripts come in runs.
    if re.search(rb"[\x80-\xff]{3}|(?:[\x80-\xff].){3}", content):
        from charset_normalizer import from_bytes

        if re.fullmatch("[\x00-\x7f가-힣]*", content.decode("cp949", "replace")):
            return "cp949"  # the detector takes a few Korean words for Chinese

        scripts = ["cp1252", "cp1250", "cp1251", "cp1253", "cp932", "cp949", "gb18030", "big5"]
        if best := from_bytes(content, cp_isolation=scripts).best():
            return best.encoding
    return "mac-roman" if re.search(rb"[\x81\x8d\x8f\x90\x9d]", content) else "cp1252"


def _text_rows(text: str, remarks: Remarks) -> tuple[list[Row], str | None]:
    lines = re.split(r"\r*\n|\r", text)
    if len(lines) > _MOST_ROWS:
        raise DataError(_TOO_LARGE)
    if declared := re.fullmatch(r'"?sep=([\t;|, ])"?', lines[0], re.IGNORECASE):
        lines[0], separator = "", declared[1]
    else:
        separator = _find_separator(lines[:300])
    if separator:
        remarks.notes.append(f"Columns are separated by {_SEPARATORS[separator]}.")
    return _split(lines, separator, strict=True), separator


def _split(lines: list[str], separator: str | None, strict: bool = False) -> list[Row]:
    # Comments may hold stray quotes; aligned columns may hold names with single spaces.
    lines = [line.replace('"', "'") if line.startswith("#") else line for line in lines]
    if separator == " ":
        aligned = sum("  " in line.strip() for line in lines) > sum(map(bool, lines)) / 2
        lines = [re.sub(" {2,}" if aligned else " +", "\t", line.strip()) for line in lines]
    reader = csv.reader(
        (line + "\n" for line in lines),
        delimiter={" ": "\t", None: "\x1f"}.get(separator, separator or ""),
        skipinitialspace=True,
    )
    rows, start = [], 1
    try:
        for cells in reader:
            if len(cells) > _MOST_COLUMNS:
                raise DataError(f"row {start} has more than {_MOST_COLUMNS:,} columns")
            if strict and any(_swallows_rows(cell, separator) for cell in cells):
                raise DataError(f"row {start}: a quotation mark is not closed on its row")
            rows.append(Row(start, [" ".join(cell.split()) for cell in cells]))
            start = reader.line_num + 1
    except csv.Error as error:
        raise DataError(f"row {start}: {error}") from None
    return rows


def _swallows_rows(cell: str, separator: str | None) -> bool:
    """Whether a quoted cell runs on over lines that look like rows of data."""
    later = (line.split(separator or "\x1f") for line in cell.split("\n")[1:])
    return any(sum(map(is_number, parts)) >= min(2, len(parts)) for parts in later)


def _find_separator(lines: list[str]) -> str | None:
    tables = {}
    for separator in _SEPARATORS:
        rows = [row for row in _split(lines, separator) if row.filled]
        tables[separator] = [len(r.cells) > 1 and any(map(is_number, r.cells)) for r in rows], rows
    most = max(sum(is_data) for is_data, _ in tables.values())
    if most == 0:
        return None
    # A decimal comma splits as many rows as the semicolon beside it, so order decides.
    separator = next(name for name, (is_data, _) in tables.items() if sum(is_data) >= most / 2)
    is_data, rows = tables[separator]
    whole = [is_number(line.strip(' "')) for line in lines]
    if separator not in ", " or sum(whole) < most / 2 or not any(whole):
        return separator

    # "1,038" and "1 038" are one number each, unless the header names two columns.
    split = [row for row, data in zip(rows, is_data, strict=True) if data and whole[row.number - 1]]
    header = next((row for row in reversed(rows) if row.number <= whole.index(True)), None)
    if not split:
        return None if sum(whole) > most or header is None or len(header.cells) < 2 else separator
    if header is None:
        return separator if separator == "," else None
    roles = {vocabulary.role(cell)[0] for cell in header.cells}
    if separator == ",":
        return None if len(header.cells) == 1 or roles == {"cycles"} else separator
    same_width = len(header.cells) == len(split[0].cells)
    return separator if same_width and roles & {"stress", "id"} else None


def _workbook_rows(content: bytes, sheet: str | None, remarks: Remarks) -> list[Row]:
    import openpyxl

    try:
        unpacked = sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(content)).infolist())
        if unpacked > _MOST_UNPACKED_BYTES:
            raise DataError(_TOO_LARGE)
        with warnings.catch_warnings(action="ignore"):  # about styles and charts, which go unread
            values, formulas = (
                openpyxl.load_workbook(io.BytesIO(content), data_only=data_only)
                for data_only in (True, False)
            )
    except DataError:
        raise
    except Exception as error:  # openpyxl has no one class for a damaged file
        raise DataError(f"cannot read this as an .xlsx workbook ({error})") from None

    sheets = {each.title: _sheet_rows(each, formulas[each.title]) for each in values.worksheets}
    if sheet is None:
        names = [
            name
            for name, rows in sheets.items()
            if sum(any(map(is_number, row.cells)) for row in rows) > 1
        ] or list(sheets)[:1]
    else:
        names = [name for name in sheets if name.casefold() == sheet.casefold()]
    if len(names) != 1:
        problem = f"there is no sheet {sheet!r}" if sheet else "several sheets hold numbers"
        raise DataError(f"{problem}; choose with --sheet from: {', '.join(names or sheets)}")
    remarks.notes.append(f"Sheet {names[0]!r} of a workbook.")
    return sheets[names[0]]


def _sheet_rows(values: Any, formulas: Any) -> list[Row]:
    texts: dict[int, dict[int, str]] = {}
    # `_cells` holds the used cells only; `iter_rows` would create all up to the last styled one.
    for (row, column), source in formulas._cells.items():
        if source.value is not None:
            texts.setdefault(row, {})[column] = _cell_text(values.cell(row, column), source)
    if len(texts) > _MOST_ROWS or any(max(cells) > _MOST_COLUMNS for cells in texts.values()):
        raise DataError(_TOO_LARGE)
    for merged in values.merged_cells.ranges:  # a stress or a mix written once for several rows
        text = texts.get(merged.min_row, {}).get(merged.min_col, "")
        for row in range(merged.min_row + 1, merged.max_row + 1):
            if any(map(is_number, texts.get(row, {}).values())):
                texts[row][merged.min_col] = text
    return [
        Row(row, [cells.get(column, "") for column in range(1, max(cells) + 1)])
        for row, cells in sorted(texts.items())
    ]


def _cell_text(cell: Any, source: Any) -> str:
    if cell.value is None:
        stored_as_empty = cell.data_type in ("s", "str")
        return "" if stored_as_empty else "(a formula that was saved without its result)"
    if isinstance(cell.value, int | float) and not isinstance(cell.value, bool):
        marked = re.search(r'["\\][+>≥]', source.number_format)  # shown as 2,000,000+
        return Exact(f"{cell.value:.15g}" + ("+" if marked else ""))
    return " ".join(str(cell.value).translate(_INVISIBLE).split())
