"""The overview's tables as the first sheets of the workbook, with their numbers as numbers."""

from typing import Any

import pandas as pd

from .._analysis.analysis import Analysis
from .._analysis.overview.overview import Overview
from .._analysis.overview.table import EXTRAPOLATED, FEW_TESTS, Cell, Table
from .._analysis.wording import StressWords

SIDE_BY_SIDE = "side by side"
_AGAINST_REFERENCE = "against the reference"
_MARKS = {EXTRAPOLATED: "extrapolated", FEW_TESTS: "too few tests"}
_ENDS = ("", ", from", ", to")  # of the headings of an estimate and its interval

Row = dict[str, Any]


def leading_sheets(analysis: Analysis) -> dict[str, pd.DataFrame]:
    """Those that have rows, by name."""
    view, words = analysis._overview, analysis._words

    def of_each_group(part: str) -> list[Row]:
        if not view.groups:
            return _rows(getattr(view, part), words)
        return [
            {"Group": name} | row
            for name, own in view.groups.items()
            for row in _rows(getattr(own, part), words)
        ]

    sheets = {
        SIDE_BY_SIDE: _rows(view.design, words) if view.groups else [],
        _AGAINST_REFERENCE: _rows(view.comparison, words),
        "design": of_each_group("design"),
        "strength": of_each_group("strength"),
        "static tests": of_each_group("static"),
    }
    return {name: _remark_last(pd.DataFrame(rows)) for name, rows in sheets.items() if rows}


def table_notes(view: Overview) -> list[tuple[str, str]]:
    """The caption and the note of each table of the first page, by the sheet that holds it."""
    tables = {
        SIDE_BY_SIDE if view.groups else "design": view.design,
        _AGAINST_REFERENCE: view.comparison,
        "strength": view.strength,
        "static tests": view.static,
    }
    return [
        (f"Sheet '{name}'", f"{table.caption}. {table.remarks}".strip())
        for name, table in tables.items()
        if table
    ]


def _rows(table: Table | None, words: StressWords) -> list[Row]:
    if table is None:
        return []
    headings = [_heading(name, words) for name in table.header]
    rows = [_row(headings, cells) for cells in table.rows]
    # The first row may lack an interval that a later one has.
    in_order = [heading + end for heading in headings for end in _ENDS] + ["Remark"]
    used = [heading for heading in in_order if any(heading in row for row in rows)]
    return [{heading: row.get(heading) for heading in used} for row in rows]


def _row(headings: list[str], cells: list[str]) -> Row:
    """An interval takes two more columns, and a mark becomes a remark."""
    row: Row = {}
    remarks = []
    for heading, text in zip(headings, cells, strict=True):
        if not isinstance(text, Cell):
            row[heading] = text or None
            continue
        row |= dict(zip((heading + end for end in _ENDS), text.values, strict=False))
        remarks += [
            f"{heading}: {meaning}" for mark, meaning in _MARKS.items() if mark in text[-2:]
        ]
    return row | {"Remark": "; ".join(filter(None, [row.get("Remark"), *remarks])) or None}


def _remark_last(sheet: pd.DataFrame) -> pd.DataFrame:
    remarks = sheet.pop("Remark")
    return sheet.assign(Remark=remarks) if remarks.notna().any() else sheet


def _heading(name: str, words: StressWords) -> str:
    """A sheet has no caption and no note, so its headings say more."""
    if name.startswith("Design life ("):
        return "Design life (cycles)"
    if name.startswith("Design strength ("):
        return f"Design strength ({words.unit or words.name})"
    if name.startswith("At "):
        return f"Design life a{name[1:]} (cycles)"
    return {
        "Failing": "Share failing",
        "Strength": f"Design strength ({words.unit or words.name})",
        "Estimated life": "Estimated life (not for design)",
        "Estimated strength": "Estimated strength (not for design)",
        "Governed by": "Governing model",
    }.get(name, name)
