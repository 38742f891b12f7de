"""Rows of cells from a path, bytes or a DataFrame."""

import hashlib
import numbers
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from ..doubt import Remarks, ask, showing_the_plain_layout
from .encoding import decode
from .rows import MOST_BYTES, MOST_CELLS, MOST_COLUMNS, MOST_ROWS, Exact, Row, tidy, too_large
from .text_file import text_rows

_WORKBOOKS = b"\xd0\xcf\x11\xe0", b"PK\x03\x04"  # how they begin


@dataclass(frozen=True)
class Source:
    rows: list[Row]  #: those that are not empty
    checksum: str
    path: Path | None = None
    separator: str | None = None  #: of a text file that has one


def open_source(
    source: str | Path | bytes | pd.DataFrame,
    sheet: str | None,
    encoding: str | None,
    remarks: Remarks,
) -> Source:
    path = separator = None
    if isinstance(source, pd.DataFrame):
        rows = _frame_rows(source)
        content = source.to_csv(lineterminator="\n").encode(errors="replace")
    else:
        if isinstance(source, bytes | bytearray):
            content = bytes(source)
        else:
            path = Path(source)
            content = _read(path)
        if len(content) > MOST_BYTES:
            raise too_large()
        if content.startswith(_WORKBOOKS):
            from .workbook import workbook_rows  # its parsers are slow to load

            rows = workbook_rows(content, sheet, remarks)
        elif sheet is not None:
            raise ask("A sheet was named, but this is a text file, which has none.")
        else:
            text = decode(content, encoding, remarks)
            with showing_the_plain_layout():
                rows, separator = text_rows(text, remarks)
    rows = [row for row in rows if row.filled]
    if not rows:
        raise ask("The file is empty.")
    return Source(rows, hashlib.sha256(content).hexdigest(), path, separator)


def _read(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(MOST_BYTES + 1)
    except OSError as error:
        raise ask(f"We cannot read {path}: {error.strerror}.") from None


def _frame_rows(frame: pd.DataFrame) -> list[Row]:
    """A DataFrame's rows, numbered as in a spreadsheet, where the header is row 1."""
    if len(frame) > MOST_ROWS or frame.shape[1] > MOST_COLUMNS or frame.size > MOST_CELLS:
        raise too_large()
    header = [
        " ".join(map(_frame_cell, name)) if isinstance(name, tuple) else name
        for name in ([] if isinstance(frame.columns, pd.RangeIndex) else frame.columns)
    ]
    columns = [frame.iloc[:, i].array for i in range(frame.shape[1])]
    for i, name in enumerate(frame.index.names):
        if name is not None and name not in header and header:
            header.append(name)
            columns.append(frame.index.get_level_values(i).array)
    return [
        Row(number, {c: cell for c, value in enumerate(values) if (cell := _frame_cell(value))})
        for number, values in enumerate([header, *zip(*columns, strict=True)], 1)
    ]


def _frame_cell(value: object) -> str:
    if pd.isna(value) is True:
        return ""
    if isinstance(value, numbers.Real) and not isinstance(value, bool):
        return Exact(str(value).removesuffix(".0"))
    return tidy(str(value))
