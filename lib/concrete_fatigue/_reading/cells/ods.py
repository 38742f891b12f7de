"""The sheets of an ods file, which stores each number and beside it the text that is shown."""

import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import product
from xml.etree.ElementTree import Element

from ..doubt import ReadingError
from ..numbers import normalise, take_apart
from .archive import Archive, attributes
from .number_format import shown
from .rows import MOST_CELLS, MOST_COLUMNS, Sheet, Sheets, Uncalculated, joined, tidy, too_large

_STYLES = "style", "number-style"
_CELLS = "table-column", "table-cell", "covered-table-cell"
Styles = dict[str, dict[str, str]]  #: by name, each with what it takes from other styles


def ods_sheets(archive: Archive) -> Sheets:
    styles: Styles = {}
    sheets: dict[str, Sheet] = {}
    for part in [name for name in ("styles.xml", "content.xml") if name in archive.namelist()]:
        for each in archive.elements(part, *_STYLES, *_CELLS, opening=("table", "table-row")):
            own = attributes(each)
            if each.tag in _STYLES:
                own = {key: v for inner in each.iter() for key, v in attributes(inner).items()}
                links = (own.get(f"{kind}-style-name", "") for kind in ("apply", "parent", "data"))
                styles[own.get("name", "")] = {
                    k: v for n in links for k, v in styles.get(n, {}).items()
                } | own
            elif each.tag == "table":
                if sum(sheet.size for sheet in sheets.values()) > MOST_CELLS:
                    raise too_large()
                sheet = sheets[own.get("name", "")] = Sheet()
                rows, usual = range(1, 1), list[str]()
            elif each.tag == "table-column":
                count = min(int(own.get("number-columns-repeated", 1)), MOST_COLUMNS - len(usual))
                usual += [own.get("default-cell-style-name", "")] * count
            elif each.tag == "table-row":
                rows = range(rows.stop, rows.stop + int(own.get("number-rows-repeated", 1)))
                hidden, end = own.get("visibility", "visible") != "visible", 0
            else:
                start, end = end, end + int(own.get("number-columns-repeated", 1))
                style = styles.get(own.get("style-name", "".join(usual[start : start + 1])), {})
                if each.tag == "table-cell" and (text := _shown(each, own, style, styles)):
                    if span := own.get("number-rows-spanned"):
                        sheet.merged.append((rows.start, rows.start + int(span) - 1, start))
                    struck = style.get("text-line-through-style", "none") != "none"
                    with suppress(ReadingError):  # until this sheet is the one that is wanted
                        for row, column in product(
                            rows[:MOST_CELLS], range(start, end)[: MOST_COLUMNS + 1]
                        ):
                            sheet.put(row, column, text, hidden or struck)
    return {name: sheet.checked for name, sheet in sheets.items()}


def _shown(cell: Element, own: dict[str, str], style: dict[str, str], styles: Styles) -> str:
    kind = own.get("value-type")
    if not kind and not len(cell):
        return Uncalculated(tidy(own.get("formula", "").removeprefix("of:")))
    if kind in ("boolean", "date"):
        return own.get(f"{kind}-value", "")
    text = joined(run for line in cell.findall("p") for run in [*_runs(line, styles), (" ", False)])
    if kind not in ("float", "percentage", "currency") or "value" not in own or text[:1] == "#":
        return text
    value = float(own["value"])
    if not (parts := re.fullmatch(r"(\D*?)[-−]?([.,]?\d(?:.*\d)?)(\D*)", normalise(text[:60]))):
        return shown(value, text, None, 0)
    # The text must bear the scale out. The format's own is tried first, as 3.530 could be either.
    typed, per_cent = take_apart(parts[2]), kind == "percentage"
    after = parts[3].replace("%", "", per_cent)
    if typed is None:  # such as a fraction
        return shown(value, parts[1], after, 0)
    scales = len(style.get("display-factor", "1")) - 1, 0, 3, 4, 6, 9
    for scale, mark in product(scales, typed.decimal_marks):
        last_digit = 10 ** (typed.exponent - len(typed.digits.partition(mark)[2]))
        error = (typed.value(mark) or 0) - abs(value) * 100**per_cent / 10**scale
        if abs(error) <= 0.51 * last_digit:
            return shown(value, parts[1], after, scale)
    return text


def _runs(element: Element, styles: Styles, raised: bool = False) -> Iterator[tuple[str, bool]]:
    position = styles.get(attributes(element).get("style-name", ""), {}).get("text-position")
    raised = bool(re.match("super|[1-9]", position)) if position else raised
    yield " " if element.tag in ("s", "tab", "line-break") else element.text or "", raised
    for inner in element:
        yield from _runs(inner, styles, raised)
        yield inner.tail or "", raised
