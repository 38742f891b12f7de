"""The overview's tables as the first sheets of the workbook, with their numbers as numbers."""

from typing import Any

from .._analysis.overview.overview import Overview
from .._analysis.overview.table import (
    EXTRAPOLATED,
    FAILING,
    FEW_TESTS,
    REMARK,
    Cell,
    Heading,
    Table,
)
from .sheets import Column

SIDE_BY_SIDE = "side by side"
_AGAINST_REFERENCE = "against the reference"
_MARKS = {EXTRAPOLATED: "extrapolated", FEW_TESTS: "too few tests"}

Row = dict[str, Any]


def leading_sheets(view: Overview) -> dict[str, list[Column]]:
    """The columns of each sheet that has rows, by its name."""

    def of_each_group(part: str) -> list[Row]:
        if not view.groups:
            return _rows(getattr(view, part))
        return [
            {"Group": name} | row
            for name, own in view.groups.items()
            for row in _rows(getattr(own, part))
        ]

    sheets = {
        SIDE_BY_SIDE: _rows(view.design) if view.groups else [],
        _AGAINST_REFERENCE: _rows(view.comparison),
        "design": of_each_group("design"),
        "strength": of_each_group("strength"),
        "static tests": of_each_group("static"),
    }
    return {name: _columns(rows) for name, rows in sheets.items() if rows}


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


def _rows(table: Table | None) -> list[Row]:
    if table is None:
        return []
    rows = [_row(table.header, cells) for cells in table.rows]
    # The first row may lack an interval that a later one has.
    in_order = [each for heading in table.header for each in _with_ends(heading)] + [REMARK]
    used = [heading for heading in in_order if any(heading in row for row in rows)]
    return [{heading: row.get(heading) for heading in used} for row in rows]


def _row(headings: list[str], cells: list[str]) -> Row:
    """The values of one row. An interval takes two more columns, and a mark becomes a remark."""
    row: Row = {}
    remarks = []
    for heading, text in zip(headings, cells, strict=True):
        if not isinstance(text, Cell):
            row[heading] = text or None
            continue
        row |= dict(zip(_with_ends(heading), text.values, strict=False))
        remarks += [f"{_in_sheet(heading)}: {_MARKS[mark]}" for mark in text.marks]
    return row | {REMARK: "; ".join(filter(None, [row.get(REMARK), *remarks])) or None}


def _with_ends(heading: str) -> list[str]:
    """The headings of an estimate and of the two ends of its interval."""
    return [heading, f"{heading}, from", f"{heading}, to"]


def _in_sheet(heading: str) -> str:
    return heading.in_sheet if isinstance(heading, Heading) else heading


def _columns(rows: list[Row]) -> list[Column]:
    """The rows as columns, with the remarks last, if there are any."""
    headings = [heading for row in rows for heading in row if heading != REMARK]
    if any(row[REMARK] for row in rows):
        headings.append(REMARK)
    return [
        Column(
            _in_sheet(heading),
            [row.get(heading) for row in rows],
            bold=isinstance(heading, Heading) and heading.for_design,
            holds_shares=heading is FAILING,
        )
        for heading in dict.fromkeys(headings)
    ]
