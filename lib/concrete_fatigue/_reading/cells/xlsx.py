"""The sheets of an xlsx file. openpyxl would make every cell of a merged range, and far slower."""

import posixpath
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple
from xml.etree.ElementTree import Element

from openpyxl.styles.numbers import BUILTIN_FORMATS
from openpyxl.utils import column_index_from_string, range_boundaries
from openpyxl.utils.escape import unescape

from .archive import Archive, attributes
from .number_format import formatted
from .rows import MOST_COLUMNS, Merge, Run, Sheet, Sheets, Tab, Uncalculated, joined, tidy

_TRUE = ("1", "true")
_MOST_HIDDEN_ROWS = 2**20  # all that a sheet can have


class _Style(NamedTuple):
    number_format: str = "General"
    struck: bool = False


_PLAIN = _Style()


class _Formula(NamedTuple):
    row: int
    column: int
    text: str
    result: str | None  #: None if the file has none


class Workbook:
    """The parts that all sheets share. `sheets` reads each sheet when it is called for."""

    def __init__(self, archive: Archive) -> None:
        self._archive = archive
        parts = self._parts_by_kind()
        main = parts.get("main+xml", "xl/workbook.xml")
        entries = [*map(attributes, archive.elements(main, "sheet", "calcPr", "workbookPr"))]
        self._counts_from_1904 = any(each.get("date1904") in _TRUE for each in entries)
        self._wants_calculation = any(each.get("fullCalcOnLoad") in _TRUE for each in entries)
        styles, strings = parts.get("styles+xml"), parts.get("sharedStrings+xml")
        self._styles = dict(enumerate(self._cell_styles(styles) if styles else []))
        self._strings = [*map(_shared_string, archive.elements(strings, "si"))] if strings else []
        links = self._sheet_parts(main)
        self.sheets: Sheets = {
            each["name"]: Tab(
                read=partial(self._sheet, links[each["id"]]),
                is_hidden=each.get("state", "visible") != "visible",
            )
            for each in entries
            if each.get("id") in links
        }

    def _parts_by_kind(self) -> dict[str, str]:
        """The name of each part in the archive, under the last word of its content type."""
        return {
            each.attrib["ContentType"].rpartition(".")[2]: each.attrib["PartName"][1:]
            for each in self._archive.elements("[Content_Types].xml", "Override")
        }

    def _sheet_parts(self, main: str) -> dict[str, str]:
        """The name of each worksheet's part, under the id by which the main part refers to it."""
        folder, name = posixpath.split(main)
        links = self._archive.elements(f"{folder}/_rels/{name}.rels".lstrip("/"), "Relationship")
        parts = {}
        for link in links:
            if link.attrib["Type"].endswith("/worksheet"):
                target = posixpath.normpath(posixpath.join(folder, link.attrib["Target"]))
                parts[link.attrib["Id"]] = target.lstrip("/")
        return parts

    def _cell_styles(self, part: str) -> Iterator[_Style]:
        """The styles, in the order by which cells refer to them."""
        formats = dict(BUILTIN_FORMATS)
        font_is_struck: dict[int, bool] = {}
        # Both sections hold "xf" elements, but cells refer only to those of the second.
        sections, section = ("cellStyleXfs", "cellXfs"), ""
        # A "dxf" is asked for so that the format and font inside it are passed over with it.
        for each in self._archive.elements(part, "numFmt", "font", "xf", "dxf", opening=sections):
            format_id = int(each.get("numFmtId", 0))
            if each.tag == "numFmt":
                formats[format_id] = each.get("formatCode", "General")
            elif each.tag == "font":
                font_is_struck[len(font_is_struck)] = _is_struck(each)
            elif each.tag in sections:
                section = each.tag
            elif each.tag == "xf" and section == "cellXfs":
                struck = font_is_struck.get(int(each.get("fontId", 0)), False)
                yield _Style(formats.get(format_id, "General"), struck)

    def _sheet(self, part: str) -> Sheet:
        sheet, formulas = Sheet(), list[_Formula]()
        # A row or a cell that gives no address follows the one before.
        row, column = 0, -1
        for each in self._archive.elements(part, "c", "col", "mergeCell", opening=("row",)):
            if each.tag == "c":
                letters = each.get("r", "").rstrip("0123456789")
                column = column_index_from_string(letters) - 1 if letters else column + 1
                if len(each) == 0:
                    continue
                style = self._styles.get(int(each.get("s", 0)), _PLAIN)
                text = self._shown(each, style)
                sheet.put(row, column, text, style.struck)
                if (formula := each.findtext("f")) is not None:
                    result = each.findtext("v") or ("" if each.get("t") == "str" else None)
                    formulas.append(_Formula(row, column, formula, result))
            elif each.tag == "row":
                row, column = int(float(each.get("r", row + 1))), -1
                if each.get("hidden") in _TRUE and len(sheet.hidden_rows) <= _MOST_HIDDEN_ROWS:
                    sheet.hidden_rows.add(row)
            elif each.tag == "col":
                if each.get("hidden") in _TRUE or each.get("width") == "0":
                    first, last = int(each.get("min", 1)), int(each.get("max", 1))
                    sheet.hidden_columns.update(range(max(first - 1, 0), min(last, MOST_COLUMNS)))
            else:
                left, top, right, bottom = (n or 1 for n in range_boundaries(each.get("ref")))
                sheet.merged.append(Merge(top, bottom, left - 1, right - 1))
        for each_formula in self._uncalculated(formulas):
            text = Uncalculated(tidy("=" + each_formula.text))
            sheet.put(each_formula.row, each_formula.column, text)
        return sheet

    def _uncalculated(self, formulas: list[_Formula]) -> list[_Formula]:
        # A program that cannot calculate stores 0 for each formula, and asks for a calculation.
        if self._wants_calculation and all(each.result in (None, "", "0") for each in formulas):
            return formulas
        return [each for each in formulas if each.result is None]

    def _shown(self, cell: Element, style: _Style) -> str:
        kind, stored = cell.get("t", "n"), cell.findtext("v")
        if not stored:
            return joined((run for text in cell.iter("is") for run in _runs(text)), style.struck)
        if kind == "n":
            return formatted(float(stored), style.number_format, self._counts_from_1904)
        if kind == "b":
            return str(stored in _TRUE)
        if kind == "s":
            shared = self._strings[int(stored)]
            return shared if isinstance(shared, str) else joined(shared, style.struck)
        return joined([Run(unescape(stored))])


def _is_struck(font: Element) -> bool:
    return any(line.get("val", "1") in _TRUE for line in font.iter("strike"))


def _shared_string(text: Element) -> str | list[Run]:
    """Text in several fonts stays in pieces, since a piece may take its font from its cell."""
    runs = _runs(text)
    return runs if len(runs) > 1 else joined(runs)


def _runs(text: Element) -> list[Run]:
    runs = [Run(unescape(text.findtext("t", "")))]
    for piece in text.findall("r"):
        font = piece.find("rPr")
        raised = any(each.get("val") == "superscript" for each in piece.iterfind("rPr/vertAlign"))
        struck = None if font is None else _is_struck(font)
        runs.append(Run(unescape(piece.findtext("t", "")), raised, struck))
    return runs
