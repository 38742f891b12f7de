"""The sheets of an ods file, which stores each number and beside it the text that is shown."""

import re
from collections.abc import Iterator
from itertools import product
from xml.etree.ElementTree import Element

from ..doubt import ReadingError
from ..numbers import normalise, take_apart
from .archive import Archive, attributes
from .number_format import shown
from .rows import (
    MOST_CELLS,
    MOST_COLUMNS,
    Merge,
    Run,
    Sheet,
    Sheets,
    Tab,
    Uncalculated,
    joined,
    tidy,
    too_large,
)

_STYLES = "style", "number-style"
_CELLS = "table-column", "table-cell", "covered-table-cell"
Styles = dict[str, dict[str, str]]  #: by name, each with what it takes from other styles


def ods_sheets(archive: Archive) -> Sheets:
    """All sheets share one part of the file, so they are read in one pass, element by element."""
    styles: Styles = {}
    tables: dict[str, _TableReader] = {}
    for part in [name for name in ("styles.xml", "content.xml") if name in archive.namelist()]:
        for element in archive.elements(part, *_STYLES, *_CELLS, opening=("table", "table-row")):
            if element.tag in _STYLES:
                _add_style(element, styles)
            elif element.tag == "table":
                earlier = tables.values()
                if sum(t.size for t in earlier) > MOST_CELLS or any(
                    t.is_too_large for t in earlier
                ):
                    raise too_large()
                own = attributes(element)
                is_hidden = styles.get(own.get("style-name", ""), {}).get("display") == "false"
                table = tables[own.get("name", "")] = _TableReader(styles, is_hidden)
            else:
                table.read(element)
    return {name: Tab(table.finished, table.is_hidden) for name, table in tables.items()}


def _add_style(element: Element, styles: Styles) -> None:
    """Store a style's properties, on top of those of the styles that it refers to."""
    # The properties stand in the style's inner elements, so we gather those of them all.
    # A cell style's "map" is a conditional format, which is not read in any format of workbook.
    parts = [each for each in element.iter() if (element.tag, each.tag) != ("style", "map")]
    own = {key: value for part in parts for key, value in attributes(part).items()}
    inherited: dict[str, str] = {}
    for kind in ("apply", "parent", "data"):
        inherited |= styles.get(own.get(f"{kind}-style-name", ""), {})
    styles[own.get("name", "")] = inherited | own


class _TableReader:
    """Builds one sheet from its columns, rows and cells, in the order of the file.

    An ods cell has no address, and any element may stand for many equal ones. So this is a state
    machine, whose state is the position that the next cell takes.
    """

    def __init__(self, styles: Styles, is_hidden: bool) -> None:
        self.is_hidden = is_hidden
        self._styles = styles
        self._sheet = Sheet()
        self.is_too_large = False
        self._column_styles: list[str] = []
        self._rows = range(1, 1)  # those that the present row element stands for
        self._row_is_hidden = False
        self._next_column = 0

    @property
    def size(self) -> int:
        return self._sheet.size

    def read(self, element: Element) -> None:
        own = attributes(element)
        if element.tag == "table-column":
            self._add_columns(own)
        elif element.tag == "table-row":
            self._start_rows(own)
        else:
            self._add_cells(element, own)

    def finished(self) -> Sheet:
        """A sheet that is too large is refused only here, when it is the one that is wanted."""
        if self.is_too_large:
            raise too_large()
        return self._sheet

    def _add_columns(self, own: dict[str, str]) -> None:
        first = len(self._column_styles)
        count = min(int(own.get("number-columns-repeated", 1)), MOST_COLUMNS - first)
        self._column_styles += [own.get("default-cell-style-name", "")] * count
        if _is_hidden(own):
            self._sheet.hidden_columns.update(range(first, first + count))

    def _start_rows(self, own: dict[str, str]) -> None:
        first = self._rows.stop
        self._rows = range(first, first + int(own.get("number-rows-repeated", 1)))
        self._row_is_hidden = _is_hidden(own)
        self._next_column = 0

    def _add_cells(self, cell: Element, own: dict[str, str]) -> None:
        first = self._next_column
        self._next_column += int(own.get("number-columns-repeated", 1))
        if cell.tag == "covered-table-cell" or self.is_too_large:
            return
        column_style = self._column_styles[first] if first < len(self._column_styles) else ""
        style = self._styles.get(own.get("style-name", column_style), {})
        if not (text := _shown(cell, own, style, self._styles)):
            return
        down, across = (int(own.get(f"number-{way}-spanned", 1)) for way in ("rows", "columns"))
        if down > 1 or across > 1:
            top = self._rows.start
            self._sheet.merged.append(Merge(top, top + down - 1, first, first + across - 1))
        try:
            for row in self._rows:
                if self._row_is_hidden:
                    self._sheet.hidden_rows.add(row)
                for column in range(first, self._next_column):
                    self._sheet.put(row, column, text, bool(_is_struck(style)))
        except ReadingError:
            self.is_too_large = True


def _is_struck(style: dict[str, str]) -> bool | None:
    """Whether the style strikes its text through; None if it does not say."""
    line = style.get("text-line-through-type", style.get("text-line-through-style"))
    return None if line is None else line != "none"


def _is_hidden(row_or_column: dict[str, str]) -> bool:
    return row_or_column.get("visibility", "visible") != "visible"


def _shown(cell: Element, own: dict[str, str], style: dict[str, str], styles: Styles) -> str:
    kind = own.get("value-type")
    if not kind and not len(cell):  # no value and no text: it is empty, or a bare formula
        return Uncalculated(tidy(own.get("formula", "").removeprefix("of:")))
    if kind in ("boolean", "date"):
        return own.get(f"{kind}-value", "")
    runs = (run for line in cell.findall("p") for run in [*_runs(line, styles, Run("")), Run(" ")])
    text = joined(runs, bool(_is_struck(style)))
    is_number = kind in ("float", "percentage", "currency") and "value" in own
    if not is_number or text.startswith("#"):  # an error has a number too
        return text
    return _number(float(own["value"]), text, style, is_percentage=kind == "percentage")


def _number(value: float, text: str, style: dict[str, str], is_percentage: bool) -> str:
    """The stored number with all its digits, and with the marks and the scale of the shown text."""
    parts = re.fullmatch(r"(\D*?)[-−]?([.,]?\d(?:.*\d)?)(\D*)", normalise(text[:60]))
    if parts is None:
        return shown(value, text, None, 0)
    before, digits, after = parts.groups()
    stored = abs(value)
    if is_percentage:
        after, stored = after.replace("%", "", 1), 100 * stored
    if (typed := take_apart(digits)) is None:  # such as a fraction
        return shown(value, before, after, 0)
    # The text must bear the scale out. The format's own is tried first, as 3.530 could be either.
    own_scale = len(style.get("display-factor", "1")) - 1  # the zeros of a factor such as 1000
    # The others are none, thousands, the ten thousands of Chinese and Japanese, and so on.
    for scale, mark in product((own_scale, 0, 3, 4, 6, 9), typed.decimal_marks):
        last_digit = 10 ** (typed.exponent - len(typed.digits.partition(mark)[2]))
        if abs((typed.value(mark) or 0) - stored / 10**scale) <= 0.51 * last_digit:
            return shown(value, before, after, scale)
    return text


def _runs(element: Element, styles: Styles, outer: Run) -> Iterator[Run]:
    """The pieces of text in an element, which has the font of `outer` unless its style differs."""
    style = styles.get(attributes(element).get("style-name", ""), {})
    font = outer
    if position := style.get("text-position"):
        font = font._replace(raised=bool(re.match("super|[1-9]", position)))
    if (struck := _is_struck(style)) is not None:
        font = font._replace(struck=struck)
    is_space = element.tag in ("s", "tab", "line-break")
    yield font._replace(text=" " if is_space else element.text or "")
    for inner in element:
        yield from _runs(inner, styles, font)
        yield font._replace(text=inner.tail or "")
