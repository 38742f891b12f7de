"""The tables of a report as one workbook, laid out to be read and printed."""

import io
import math
import textwrap
from datetime import datetime
from functools import cache
from typing import Any

import pandas as pd
import xlsxwriter

from .._analysis.analysis import Analysis
from .._analysis.levels import NoFit
from .._text import capitalised, printable
from .leading_sheets import leading_sheets
from .literature import constants, named_models
from .spreadsheets import FORMULA

_NO_DATE = datetime(1980, 1, 1)  # so that a report repeats exactly
# These widths are in letters.
_WIDEST, _WIDEST_PROSE, _WIDEST_ON_A_FULL_PAGE = 46, 100, 26
_PADDING, _PAGE_WIDTH = 4, 135
_SMALLEST_SCALE = 0.75  # at which a printed sheet is easy to read
#: For the keys of the CSV files that do not read well as they are.
_HEADINGS = {
    "row": "Row in your file",
    "runout": "Run-out",
    "runouts": "Run-outs",
    "runout_treatment": "Run-outs are",
    "p_value": "p-value",
    "failed": "Check failed",
    "ratio": "Ratio of median lives",
    "log_likelihood": "Log-likelihood",
    "reason": "Why",
    "text": "Content",
    **{symbol: symbol for symbol in "abc"},
}
_WORDS = {"mle": "likelihood", "weibull": "Weibull", "weibull3": "3-parameter Weibull"}


def workbook(
    analysis: Analysis, tables: dict[str, pd.DataFrame], about: list[tuple[str, str]]
) -> bytes:
    stress, leading = analysis._words.label, leading_sheets(analysis)
    # The CSV files of the same names also hold the Weibull line's values.
    tables = {name: table for name, table in tables.items() if name not in ("design", "strength")}
    tables["literature"] = _literature(analysis)
    # Where every specimen has its own stress, the refusals would swamp the workbook.
    tables["levels"] = tables["levels"][tables["levels"].specimens > 1]
    tables["checks"] = (
        tables["checks"]
        .drop(columns="name")
        .rename(columns={"question": "Question about the straight line alone"})
    )
    content = io.BytesIO()
    # Otherwise each sheet, with the specimens, would pass through a temporary file.
    with xlsxwriter.Workbook(content, {"in_memory": True, "nan_inf_to_errors": True}) as book:
        book.set_properties({"author": "concrete-fatigue", "created": _NO_DATE})
        _add_sheet(book, "about", pd.DataFrame(about[1:], columns=list(about[0])), _WIDEST_PROSE)
        for name, table in leading.items():
            _add_sheet(book, name, table)
        for name, table in tables.items():
            unused = ["group"] if len(analysis._groups) == 1 else []
            table = table.dropna(axis=1, how="all").drop(columns=unused, errors="ignore")
            table = table.replace({"distribution": _WORDS, "method": _WORDS})
            if not table.empty:
                _add_sheet(book, name, table.rename(columns=lambda key: _heading(key, stress)))
    return content.getvalue()


def _literature(analysis: Analysis) -> pd.DataFrame:
    return pd.DataFrame(
        {"group": group.name, "model": name, "runout_treatment": model.runout_treatment}
        | constants(model)
        for group in analysis._groups
        for name, model in (named_models(group.literature) if group.literature else {}).items()
        if not isinstance(model, NoFit)
    )


def _heading(key: str, stress: str) -> str:
    words = key.replace("_low", ", from").replace("_high", ", to").replace("_", " ")
    return stress if key == "stress" else _HEADINGS.get(key, capitalised(words))


def _add_sheet(book: Any, name: str, table: pd.DataFrame, widest: int = _WIDEST) -> None:
    sheet, lines = book.add_worksheet(name), [1] * (len(table) + 1)
    columns = [(str(heading), _cell_values(cells)) for heading, cells in table.items()]
    letters = [min(_letters(*column), widest) for column in columns]
    if sum(letters) + _PADDING * len(letters) > _PAGE_WIDTH:
        letters = [min(count, _WIDEST_ON_A_FULL_PAGE) for count in letters]
    _set_up_pages(sheet, [count + _PADDING for count in letters], names=[*table.columns])

    @cache
    def look(**own: object) -> Any:
        usual = {"valign": "top", "text_wrap": True, "bottom": 1, "bottom_color": "#CCCCCC"}
        return book.add_format(usual | own)

    for column, (heading, values) in enumerate(columns):
        holds_numbers = any(not isinstance(value, str) and pd.notna(value) for value in values)
        side = {"align": "right" if holds_numbers else "left", "indent": 1}
        for row, value in enumerate([heading, *values]):
            style = side | {"bold": row == 0 or heading.startswith(("Design ", "For design"))}
            if isinstance(value, str):
                # The prefix keeps a text from becoming a formula when its cell is edited.
                guard = bool(FORMULA.match(value))
                sheet.write_string(row, column, printable(value), look(**style, quote_prefix=guard))
                if len(value) > letters[column]:
                    lines[row] = max(lines[row], len(textwrap.wrap(value, letters[column])))
            elif pd.isna(value):
                sheet.write_blank(row, column, None, look())
            else:
                sheet.write_number(
                    row, column, value, look(**style, num_format=_digits(heading, value))
                )
    for row, count in enumerate(lines):
        if count > 1:  # not every spreadsheet fits a row to its text
            sheet.set_row(row, 15 * count)


def _cell_values(cells: pd.Series) -> list[Any]:
    return [{True: "yes", False: "no"}[v] if isinstance(v, bool) else v for v in cells.tolist()]


def _letters(heading: str, values: list[Any]) -> int:
    """What a column needs for its longest text, and for its heading on two or three lines."""
    texts = [value for value in values if isinstance(value, str)]
    return max(*map(len, [*texts, *heading.split()]), len(heading) // 2, 8)


def _set_up_pages(sheet: Any, widths: list[int], names: list[str]) -> None:
    """A sheet that is too wide to be read on one page goes on to the next, with its names."""
    for column, width in enumerate(widths):
        sheet.set_column(column, column, width)
    sheet.set_landscape()
    sheet.set_paper(9)  # A4
    sheet.set_margins(left=0.4, right=0.4)
    sheet.repeat_rows(0)
    sheet.freeze_panes(1, 0)
    sheet.set_footer("&L&A&RPage &P of &N")
    if sum(widths) * _SMALLEST_SCALE <= _PAGE_WIDTH:
        sheet.fit_to_pages(1, 0)
    else:
        sheet.set_print_scale(round(100 * _SMALLEST_SCALE))
        sheet.repeat_columns(0, names.index("Name") if "Name" in names else 0)


def _digits(heading: str, value: float) -> str:
    """A short number is shown as it is, and a long one to about four digits."""
    if heading == "Share failing":
        return "0%" if round(100 * value, 9) % 1 == 0 else "0.0###%"
    if abs(value) >= 1e12:
        return "0.00E+00"
    if abs(value) < 1000 and len(f"{value:.12g}") <= 8:
        return "General"
    decimals = 3 - math.floor(math.log10(abs(value)))
    return "0." + "0" * decimals if decimals > 0 else "#,##0"
