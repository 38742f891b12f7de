"""A column that was guessed, or preferred to a rival, is said beside the result."""

import math
import re
from collections.abc import Iterator

from .. import units
from ..cells.rows import MOST_SPECIMENS
from ..doubt import Doubt, few
from ..numbers import roughly, signed
from ..specimens.readings import Readings
from ..table.layout import Layout, Origin
from ..vocabulary import role, words


def guessed_columns(layout: Layout, readings: Readings) -> Iterator[Doubt]:
    yield from _slipped_header(layout)
    yield from _guessed_lives(layout)
    yield from _lost_stress(layout, readings)
    yield from _stress_beside_a_ratio(layout, readings)


def _slipped_header(layout: Layout) -> Iterator[Doubt]:
    """At one end a column has no heading, and at the other a heading has no column."""
    header, rows = layout.header, [row for row in layout.body if row.holds_number]
    first, last = layout.columns[0], layout.columns[-1]
    is_last_unheaded = not header[last] and all(row[last] for row in rows)
    if header[first] and is_last_unheaded and not any(row[first] for row in rows):
        yield Doubt(
            f"The last column has no heading, and nothing stands under {header[first]!r}. If the "
            "rows have slipped sideways, move them back: the wrong columns are in use."
        )
    is_first_headed = header[first] not in ("", "#")  # a # may only mark the header as a comment
    if is_first_headed or not header[last] or any(row[last] for row in rows):
        return
    # Names of rows have no heading as pandas and R write them, and remarks may all be empty.
    cells = [row[first] for row in rows]
    are_names = len(set(cells)) == len(cells) and all(roughly(c) <= MOST_SPECIMENS for c in cells)
    may_be_empty = role(header[last]) in ("remark", "runout", "status")
    if all(cells) and not (are_names and may_be_empty and len(layout.lives) == 1):
        yield Doubt(
            f"The first column has no heading, and nothing stands under {header[last]!r}. If the "
            "header has slipped to the right, move it back: the wrong columns are in use."
        )


def _guessed_lives(layout: Layout) -> Iterator[Doubt]:
    first = layout.lives[0]
    guessed = [column for column in layout.lives if layout.origins[column] is Origin.GUESSED]
    name, choices = layout.header.name(first), (layout.choice(first),)
    if guessed == [first]:
        cause = (
            "No column is headed as lives. We took this one, as no other holds numbers. Unless "
            "they are counts of cycles, the result means nothing."
        )
        yield Doubt(cause, None, name, "cycles_column", choices)
    elif len(guessed) == 1:
        cause = (
            "This column has no heading. We took it for the lives of more specimens. If it holds "
            f"anything else, such as fitted lives, read only {name!r}."
        )
        yield Doubt(cause, None, str(guessed[0] + 1), "cycles_column", choices)
    elif guessed:
        yield Doubt(
            f"Columns {few(column + 1 for column in guessed)} have no heading. We took each for "
            "the lives of more specimens. If that is right, head the lives N1, N2, N3 and so on. "
            "Delete any column that holds something else."
        )


def _lost_stress(layout: Layout, readings: Readings) -> Iterator[Doubt]:
    """Where spaces part the columns, the heading of the stress may have joined its neighbour."""
    if not layout.unused or not all(math.isnan(test.stress) for test in readings.lives):
        return
    for heading in layout.header.filled.values():
        first, *rest = heading.split()
        if rest and not re.search(r"[\d(]", heading) and "stress" in (role(first), role(rest[-1])):
            yield Doubt(
                f"No stress was read, though {heading!r} seems to name one. If these are two "
                "headings, put commas or tabs between the columns."
            )
            return


def _stress_beside_a_ratio(layout: Layout, readings: Readings) -> Iterator[Doubt]:
    """Of a stress and its ratio to the strength, only the ratio can allow for the static tests."""
    if layout.stress is None or layout.origins[layout.stress] is Origin.NAMED:
        return
    if readings.stress_unit in ("", "%"):
        return
    for column in layout.checked:
        heading = layout.header[column]
        if role(heading) != "stress" and not re.search(r"^(s|σ|sigma)\w* f", words(heading)):
            continue
        if _are_levels(heading, [test.row[column] for test in readings.lives]):
            cause = (
                f"We took {layout.header.name(layout.stress)!r} for the stress, though "
                f"{heading!r} gives it as a share of the strength. Use the share if the "
                "strengths differ, or to allow for the static tests."
            )
            choices = layout.choice(column), layout.choice(layout.stress)
            yield Doubt(cause, None, None, "stress_column", choices)
            return


def _are_levels(heading: str, cells: list[str]) -> bool:
    unit = units.stress_unit(f"{heading} {cells[0]}")
    values = [abs(signed(cell, min)) for cell in cells if cell]
    if unit == "%":
        values = [value / 100 if value > units.HIGHEST_RATIO else value for value in values]
    are_shares = bool(values) and all(0.2 < value <= units.HIGHEST_RATIO for value in values)
    is_stress = units.stress_name(heading, unit) != "strain"
    return (
        unit in ("", "%") and is_stress and are_shares and not units.looks_like_r(heading, values)
    )
