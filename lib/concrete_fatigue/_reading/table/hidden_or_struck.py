"""What the user cannot see, or has struck out, is never used in silence."""

from collections import Counter

from ..._text import ranges
from ..cells.rows import Row
from ..doubt import Remarks, ask, rows_named
from ..numbers import is_number
from ..vocabulary import mentions_runout, role
from .column_contents import holds_measurements, is_like_lives
from .layout import Layout

_OPTIONS = {"cycles": "cycles_column", "stress": "stress_column"}


def check_rows(layout: Layout, unwanted: set[int], remarks: Remarks) -> None:
    """Warn of rows that are hidden or struck through."""
    columns = _struck_columns(layout)

    def is_set_aside(row: Row) -> bool:
        return row.look.is_hidden or bool(row.look.struck - columns)

    rows = [row for row in layout.body if is_set_aside(row) and row.number not in unwanted]
    whole = {row.number for row in rows if _is_wholly_set_aside(row, layout)}
    cause = "Hidden or struck-through rows are read like any other"
    if whole:
        remarks.warn(f"{cause}: {rows_named(whole)}.", option="leave_out", choices=[ranges(whole)])
    # Leaving these out would lose the good lives beside the struck one, or is not possible.
    others = {row.number for row in [*layout.titles, *rows] if is_set_aside(row)} - whole
    if others:
        remarks.warn(
            f"Hidden or struck-through cells are read like any other, in {rows_named(others)}. "
            "Delete them if they should not count."
        )


def _struck_columns(layout: Layout) -> set[int]:
    """Those whose heading is struck out, or every cell of which is."""
    if not any(row.look.struck for row in layout.body):
        return set(layout.header.look.struck)
    tests = [row for row in layout.body if row.holds_number]
    struck = Counter(column for row in tests for column in row.look.struck)
    filled = Counter(column for row in tests for column in row.filled if column in struck)
    everywhere = {c for c in struck if struck[c] >= filled[c] and struck[c] > len(tests) / 2}
    return everywhere | layout.header.look.struck


def _is_wholly_set_aside(row: Row, layout: Layout) -> bool:
    lives = row.filled.keys() & layout.life_set
    return row.look.is_hidden or len(lives) <= 1 or lives <= row.look.struck


def check_columns(layout: Layout, rows: list[Row], given: set[str], remarks: Remarks) -> None:
    """Ask if a hidden or struck column was preferred to another, and warn of any in use."""
    hidden = {c for row in rows for c in row.look.hidden_columns if row[c]}
    set_aside = hidden | _struck_columns(layout)
    in_use = {*layout.lives, layout.stress, layout.runout, layout.count}
    for column in sorted(set_aside):
        state, other = ("hidden", "visible") if column in hidden else ("struck out", "not")
        if column not in in_use and not any(mentions_runout(row[column]) for row in rows):
            continue
        name = layout.header.name(column)
        option = _OPTIONS.get("cycles" if layout.lives == [column] else role(name) or "")
        if option in given:
            remarks.notes.append(f"Column {name!r} is {state}.")
        elif option and (rivals := _visible_rivals(layout, column, rows, set_aside)):
            cause = f"This column is {state}. Should it be used, or one that is {other}?"
            raise ask(cause, None, name, option, map(layout.choice, [*rivals, column]))
        else:
            remarks.warn(f"This column is {state}, but is read like any other.", None, name)


def _visible_rivals(layout: Layout, column: int, rows: list[Row], hidden: set[int]) -> list[int]:
    kind = "cycles" if column in layout.life_set else "stress"

    def is_rival(other: int) -> bool:
        cells = [row[other] for row in rows]
        if other in hidden or not any(map(is_number, cells)) or not holds_measurements(cells):
            return False
        its_kind = role(layout.header[other])
        return its_kind == kind or (its_kind is None and is_like_lives(rows, column, other, 1000))

    return list(filter(is_rival, layout.checked))
