"""The sheets of an xlsx file. openpyxl would make every cell of a merged range, and far slower."""

import posixpath
from collections.abc import Iterator
from functools import partial
from xml.etree.ElementTree import Element

from openpyxl.styles.numbers import BUILTIN_FORMATS
from openpyxl.utils import column_index_from_string, range_boundaries
from openpyxl.utils.escape import unescape

from .archive import Archive, attributes
from .number_format import formatted
from .rows import Sheet, Sheets, Uncalculated, joined, tidy

_TRUE = ("1", "true")


class Workbook:
    def __init__(self, archive: Archive) -> None:
        self.archive = archive
        parts = {
            each.attrib["ContentType"].rpartition(".")[2]: each.attrib["PartName"][1:]
            for each in archive.elements("[Content_Types].xml", "Override")
        }
        folder, name = posixpath.split(main := parts.get("main+xml", "xl/workbook.xml"))
        links = {
            link.attrib["Id"]: posixpath.normpath(posixpath.join(folder, link.attrib["Target"]))
            for link in archive.elements(f"{folder}/_rels/{name}.rels".lstrip("/"), "Relationship")
            if link.attrib["Type"].endswith("/worksheet")
        }
        found = [*map(attributes, archive.elements(main, "sheet", "calcPr", "workbookPr"))]
        self.settings = {key: value for each in found for key, value in each.items()}
        styles, strings = parts.get("styles+xml"), parts.get("sharedStrings+xml")
        self.looks = dict(enumerate(self._looks(styles) if styles else []))
        self.strings = [*map(_text, archive.elements(strings, "si"))] if strings else []
        self.sheets: Sheets = {
            each["name"]: partial(self._sheet, links[each["id"]].lstrip("/"))
            for each in found
            if each.get("id") in links
        }

    def _looks(self, part: str) -> Iterator[tuple[str, bool]]:
        """Each style's number format, and whether it strikes its cell through."""
        codes, struck, section = dict(BUILTIN_FORMATS), [], ""
        sections = "cellStyleXfs", "cellXfs"
        for each in self.archive.elements(part, "numFmt", "font", "xf", "dxf", opening=sections):
            number = int(each.get("numFmtId", 0))
            if each.tag == "numFmt":
                codes[number] = each.get("formatCode", "General")
            elif each.tag == "font":
                struck.append(any(line.get("val", "1") in _TRUE for line in each.iter("strike")))
            elif each.tag in sections:
                section = each.tag
            elif each.tag == "xf" and section == "cellXfs":
                yield codes.get(number, "General"), any(struck[int(each.get("fontId", 0)) :][:1])

    def _sheet(self, part: str) -> Sheet:
        sheet, row, column, hidden, formulas = Sheet(), 0, 0, False, []
        for each in self.archive.elements(part, "c", "mergeCell", opening=("row",)):
            if each.tag == "row":
                row, column = int(float(each.get("r", row + 1))), -1
                hidden = each.get("hidden") in _TRUE
            elif each.tag == "mergeCell":
                left, top, _, bottom = range_boundaries(each.get("ref"))
                sheet.merged.append((top or 1, bottom or 1, (left or 1) - 1))
            else:
                letters = each.get("r", "").rstrip("0123456789")
                column = column_index_from_string(letters) - 1 if letters else column + 1
                if len(each):
                    code, struck = self.looks.get(int(each.get("s", 0)), ("General", False))
                    sheet.put(row, column, self._shown(each, code), hidden or struck)
                    if (formula := each.findtext("f")) is not None:
                        stored = each.findtext("v") or ("" if each.get("t") == "str" else None)
                        formulas.append((row, column, formula, stored))
        # A program that cannot calculate stores 0 for each formula, and asks for a calculation.
        pending = self.settings.get("fullCalcOnLoad") in _TRUE
        placeholders = pending and all(stored in (None, "", "0") for *_, stored in formulas)
        for row, column, formula, stored in formulas:
            if stored is None or placeholders:
                sheet.put(row, column, Uncalculated(tidy("=" + formula)))
        return sheet

    def _shown(self, cell: Element, code: str) -> str:
        kind, stored = cell.get("t", "n"), cell.findtext("v")
        if not stored:
            return "".join(map(_text, cell.iter("is")))
        if kind == "n":
            return formatted(float(stored), code, self.settings.get("date1904") in _TRUE)
        if kind == "b":
            return str(stored in _TRUE)
        return self.strings[int(stored)] if kind == "s" else joined([(unescape(stored), False)])


def _text(rich: Element) -> str:
    return joined(
        (
            unescape(run.findtext("t", "")),
            any(e.get("val") == "superscript" for e in run.iterfind("rPr/vertAlign")),
        )
        for run in (rich, *rich.findall("r"))
    )
