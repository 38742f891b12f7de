"""Read each life, stress and outcome of a table."""

from dataclasses import dataclass, replace

from .. import units
from ..cells.rows import Row, Uncalculated
from ..doubt import Remarks
from ..numbers import signed
from ..options import Options
from ..table.layout import Layout
from ..table.table import Table
from . import counts, runouts, values
from .tested import Tested


@dataclass(frozen=True)
class Readings:
    lives: list[Tested]  #: one for each cell that holds a life
    specimens: list[Tested]  #: the same, as often as a column of counts says
    life_unit: str
    stress_unit: str
    stress_name: str


def read_table(table: Table, options: Options, remarks: Remarks) -> Readings:
    layout, places, asides, given = table.layout, table.places, table.asides, table.given
    life_unit, stop = options.life_unit, options.stop
    rows = [place.row for place in places]
    cells = [(place.row, place.column, place.row[place.column]) for place in places]
    smallest = (signed(cell, min) for *_, cell in cells)
    # Among logarithms, which are all small, 0 is one cycle.
    no_logs = life_unit not in ("log10", "ln") and any(life > 25 for life in smallest)
    found = values.entries(layout, cells + [p.level for p in places if p.level], no_logs)
    lives, levels = found[: len(cells)], found[len(cells) :]
    scales = values.life_scales(layout, places, asides, life_unit, remarks)
    if options.decimal:
        life_mark = stress_mark = options.decimal
    else:
        whole = life_unit not in ("log10", "ln") and not any(scale.exponent for scale in scales)
        life_mark = values.decimal_mark(lives, values.own_mark(levels), table.separator, whole)
        stress_mark = values.decimal_mark(levels, values.own_mark(lives), table.separator, False)
    cycles, life_unit = values.lives(lives, scales, life_unit, life_mark, remarks)
    stress, stress_unit = [float("nan")] * len(places), ""
    heading = " ".join(layout.header[c] for c in layout.levels) or layout.header[layout.stress]
    if levels:
        stress, stress_unit = values.stresses(levels, heading, stress_mark, remarks)

    stated = _stated(layout, rows, cycles, options.runout_value, stop, given, remarks)
    unbroken = runouts.reconcile(lives, runouts.from_marks(lives, asides, stop, remarks), stated)
    if stop is not None:
        unbroken = [flag or life >= stop for flag, life in zip(unbroken, cycles, strict=True)]
        remarks.notes.append(f"Lives of {stop:,.0f} cycles or more are run-outs.")
    tests = [
        Tested(place.row, place.column, place.group, level, life, runout, flag is not None)
        for place, level, life, runout, flag in zip(
            places, stress, cycles, unbroken, stated, strict=True
        )
    ]
    if len(layout.lives) == 1 and "runout_column" not in given:
        runouts.require_agreement(layout, tests)
    if len(layout.lives) == 1 and layout.count is None and "count_column" not in given:
        counts.require_no_unused_count(layout, tests)
    times = counts.counts(layout, places, unbroken, "count_column" in given, remarks)
    specimens = [test for test, count in zip(tests, times, strict=True) for _ in range(count)]
    stress_name = units.stress_name(heading, stress_unit)
    return Readings(tests, specimens, life_unit, stress_unit, stress_name)


def _stated(
    layout: Layout,
    rows: list[Row],
    cycles: list[float],
    value: str | None,
    stop: float | None,
    given: set[str],
    remarks: Remarks,
) -> runouts.Stated:
    """How each test ended, where a column says so."""
    if layout.runout is None and value is None and "runout_column" in given:
        return [None] * len(rows)
    if stop is None:
        runouts.require_calculated(layout, rows, cycles)
    elif any(isinstance(row[layout.runout], Uncalculated) for row in rows):
        layout = replace(layout, runout=None)
    if layout.runout is None and value is None:
        return runouts.from_remarks(layout, rows, cycles, remarks)
    return runouts.from_column(layout, rows, cycles, value, remarks)
