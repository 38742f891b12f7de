"""The cells of xlsx, xls and ods files, with their formats, in bounded time and memory."""

import io
import re
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import partial
from itertools import count
from typing import Any
from xml.etree.ElementTree import Element, SubElement, fromstring

from ..numbers import take_apart
from .number_format import formatted, shown
from .rows import (
    INVISIBLE,
    MOST_CELLS,
    MOST_COLUMNS,
    MOST_ROWS,
    Row,
    Uncalculated,
    tidy,
    too_large,
)

_MOST_UNPACKED_BYTES = 20_000_000
_MOST_ELEMENTS = 300_000
_OFFICE, _TABLE, _TEXT, _STYLE = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "table", "text", "datastyle")
)
_SHEET = "{http://schemas.openxmlformats.org/spreadsheetml/2006/main}"
_STRICT = {  # the "Strict Open XML" kind of xlsx differs in its namespaces
    b"purl.oclc.org/ooxml/spreadsheetml/": b"schemas.openxmlformats.org/spreadsheetml/2006/",
    b"purl.oclc.org/ooxml/officeDocument/": b"schemas.openxmlformats.org/officeDocument/2006/",
}


@dataclass
class Sheet:
    cells: dict[int, dict[int, str]] = field(default_factory=dict)  #: by row, then by column
    merged: list[tuple[int, int, int]] = field(default_factory=list)  #: top, bottom and column
    set_aside: set[int] = field(default_factory=set)  #: rows that are hidden or struck through
    size: int = 0

    def put(self, row: int, column: int, text: str, set_aside: bool = False) -> None:
        if text:
            self.cells.setdefault(row, {})[column] = text
            self.size += 1
            if set_aside:
                self.set_aside.add(row)
            if self.size > MOST_CELLS or len(self.cells) > MOST_ROWS or column >= MOST_COLUMNS:
                raise too_large()

    def rows(self) -> list[Row]:
        return [Row(n, dict(sorted(cells.items()))) for n, cells in sorted(self.cells.items())]


#: Sheets by name. Each is read only when called for, as another may be a machine's long log.
Sheets = dict[str, Callable[[], Sheet]]


class _Whole(io.BytesIO):
    """Read in one piece, as the XML parser starts a long tag anew with each piece."""

    def read(self, size: int | None = -1) -> bytes:
        return super().read()


class _Archive(zipfile.ZipFile):
    """A zip file that hands out only as much XML as can be parsed in a few seconds."""

    bytes_left, elements_left = _MOST_UNPACKED_BYTES, _MOST_ELEMENTS

    def open(self, name: Any, *_: Any, **__: Any) -> io.BytesIO:
        size = self.getinfo(name).file_size
        if size > self.bytes_left:
            raise too_large()
        self.bytes_left -= size
        with super().open(name) as part:
            xml = part.read(size)
        # An element of a style or of an ods file takes longer than one of a sheet or a string.
        weight = 1 if re.search("worksheets/|String", name) else 3 if name == "content.xml" else 8
        opened = xml.count(b"<") - xml.count(b"</")
        elements = weight * max(opened, xml.count(b"=") // 4)
        if elements > self.elements_left or b"<!DOCTYPE" in xml.replace(b"\0", b""):
            raise too_large()
        self.elements_left -= elements
        for strict, usual in _STRICT.items():
            xml = xml.replace(strict, usual)
        return _Whole(xml)


def zipped_sheets(content: bytes) -> Sheets:
    archive = _Archive(io.BytesIO(content))
    if "content.xml" in archive.namelist():
        return _ods_sheets(fromstring(archive.read("content.xml")))

    # `load_workbook` would make every cell of a merged range, and give formulas or their results.
    from openpyxl.reader.excel import ExcelReader
    from openpyxl.styles.stylesheet import apply_stylesheet
    from openpyxl.xml.constants import SHARED_STRINGS

    reader = ExcelReader(io.BytesIO(content), keep_links=False)
    reader.archive = archive
    reader.read_manifest()
    if strings := reader.package.find(SHARED_STRINGS):
        reader.shared_strings = list(map(_plain, fromstring(archive.read(strings.PartName[1:]))))
    reader.read_workbook()
    apply_stylesheet(archive, reader.wb)
    pending = re.search(rb'fullCalcOnLoad="[1t]', archive.read(reader.parser.workbook_part_name))
    return {
        sheet.name: partial(_xlsx_sheet, reader, link.target, bool(pending))
        for sheet, link in reader.parser.find_sheets()
        if "chartsheet" not in link.Type
    }


def _plain(rich: Element) -> str:
    """A string without its fonts, which openpyxl would take most of the time to read."""
    runs = [rich, *rich.findall(_SHEET + "r")]
    return "".join(run.findtext(_SHEET + "t", "") for run in runs).replace("x005F_", "")


def _text(value: object, code: str) -> str:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return formatted(value, code)
    return "" if value is None else tidy(str(value)).translate(INVISIBLE)


def _xlsx_sheet(reader: Any, part: str, calculation_pending: bool) -> Sheet:
    from openpyxl.cell.read_only import ReadOnlyCell
    from openpyxl.utils import range_boundaries
    from openpyxl.worksheet._reader import FORMULA_TAG, MERGE_TAG, ROW_TAG, WorkSheetParser

    book, sheet = reader.wb, Sheet()
    parser = WorkSheetParser(None, reader.shared_strings, True, book.epoch, book._date_formats)
    host, looks, formulas = book.create_sheet(), {}, []
    for element in fromstring(reader.archive.read(part)).iter():
        if element.tag == MERGE_TAG:
            for left, top, _, bottom in (range_boundaries(each.get("ref")) for each in element):
                sheet.merged.append((top or 1, bottom or 1, (left or 1) - 1))
        elif element.tag == ROW_TAG:
            if len(element) > 16_384:
                raise too_large()
            hidden = element.get("hidden") in ("1", "true")
            for source in element:
                if (inline := source.find(_SHEET + "is")) is not None:
                    source.set("t", "str")
                    SubElement(source, _SHEET + "v").text = _plain(inline)
            for cell, source in zip(parser.parse_row(element)[1], element, strict=True):
                if (style := cell["style_id"]) not in looks:
                    styled = ReadOnlyCell(host, **cell)
                    looks[style] = styled.number_format, styled.font.strike
                place, value = (cell["row"], cell["column"] - 1), cell["value"]
                sheet.put(*place, _text(value, looks[style][0]), hidden or looks[style][1])
                if (formula := source.findtext(FORMULA_TAG)) is not None:
                    missing = value is None and cell["data_type"] not in ("s", "str")
                    formulas.append((place, formula, value, missing))
    # A program that cannot calculate stores 0 for each formula, and asks for a calculation.
    placeholders = calculation_pending and not any(value for _, _, value, _ in formulas)
    for place, formula, _, missing in formulas:
        if missing or placeholders:
            sheet.put(*place, Uncalculated(tidy("=" + formula)))
    return sheet


def xls_sheets(content: bytes) -> Sheets:
    import xlrd

    book = xlrd.open_workbook(
        file_contents=content, formatting_info=True, on_demand=True, logfile=io.StringIO()
    )
    cells_met = count()
    return {n: partial(_xls_sheet, book, i, cells_met) for i, n in enumerate(book.sheet_names())}


def _xls_sheet(book: Any, index: int, cells_met: Iterator[int]) -> Sheet:
    import xlrd

    sheet = Sheet()

    def put(row: int, column: int, kind: int | None, value: Any, look: int) -> None:
        if next(cells_met) > MOST_CELLS * 3 / 4:
            raise too_large()
        if value == "":
            return
        if kind == xlrd.XL_CELL_ERROR:
            value = xlrd.error_text_from_code[value]
        elif kind == xlrd.XL_CELL_BOOLEAN:
            value = bool(value)
        style = book.xf_list[look]
        shape = book.format_map[style.format_key]
        if kind is None and shape.type == xlrd.biffh.FDT:
            value = f"a date (day {value:g})"
        struck = book.font_list[style.font_index].struck_out
        sheet.put(row + 1, column, _text(value, shape.format_str or "General"), struck)

    # As `book.get_sheet`, but each cell comes here: xlrd would store every gap between them.
    book._position = book._sh_abs_posn[index]
    book.getbof(xlrd.biffh.XL_WORKSHEET)
    source = xlrd.sheet.Sheet(book, book._position, "", index)
    source.put_cell, source.tidy_dimensions = put, lambda: None
    source.read(book)
    sheet.merged = [(top + 1, bottom, left) for top, bottom, left, _ in source.merged_cells]
    sheet.set_aside |= {row + 1 for row, info in source.rowinfo_map.items() if info.hidden}
    return sheet


def _ods_sheets(root: Element) -> Sheets:
    factors = (element.get(_STYLE + "display-factor") for element in root.iter(_STYLE + "number"))
    scales = {len(factor) - 1 for factor in factors if factor in ("1000", "1000000")}
    tables = root.iterfind(f"{_OFFICE}body/{_OFFICE}spreadsheet/{_TABLE}table")
    return {table.get(_TABLE + "name", ""): partial(_ods_sheet, table, scales) for table in tables}


def _ods_sheet(table: Element, scales: set[int]) -> Sheet:
    sheet, rows = Sheet(), range(1, 1)
    for line in table.iter(_TABLE + "table-row"):
        rows = range(rows.stop, rows.stop + int(line.get(_TABLE + "number-rows-repeated", 1)))
        hidden, end = line.get(_TABLE + "visibility", "visible") != "visible", 0
        for cell in line:
            start, end = end, end + int(cell.get(_TABLE + "number-columns-repeated", 1))
            if cell.tag == _TABLE + "table-cell" and (text := _ods_text(cell, scales)):
                if span := cell.get(_TABLE + "number-rows-spanned"):
                    sheet.merged.append((rows.start, rows.start + int(span) - 1, start))
                for row in rows if end > start else []:
                    for column in range(start, end):
                        sheet.put(row, column, text, hidden)
    return sheet


def _ods_text(cell: Element, scales: set[int]) -> str:
    """An ods file stores each number, and beside it the text that the cell shows."""
    kind = cell.get(_OFFICE + "value-type")
    if not kind and not len(cell):
        formula = cell.get(_TABLE + "formula")
        return Uncalculated(tidy(formula.removeprefix("of:"))) if formula else ""
    if kind in ("boolean", "date"):
        return cell.get(f"{_OFFICE}{kind}-value", "")
    for space in cell.iter(_TEXT + "s"):
        space.text = " "
    text = _text(" ".join("".join(line.itertext()) for line in cell.findall(_TEXT + "p")), "")
    stored = cell.get(_OFFICE + "value")
    if kind not in ("float", "percentage", "currency") or stored is None or text.startswith("#"):
        return text
    value = float(stored)
    parts = re.fullmatch(r"(\D*?)[-−]?([.,]?\d(?:.*\d)?)(\D*)", text[:60])
    if not parts:
        return shown(value, text, None, 0)
    typed = take_apart(parts[2]) if scales and abs(value) > 100 else None
    seen = [typed.value(mark) or 0 for mark in typed.decimal_marks] if typed else []
    scale = next((k for k in scales if any(abs(x - abs(value) / 10**k) <= 0.5 for x in seen)), 0)
    after = parts[3].replace("%", "") if kind == "percentage" else parts[3]
    return shown(value, parts[1], after, scale)
