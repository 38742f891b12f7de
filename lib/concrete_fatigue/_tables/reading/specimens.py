"""From a file to a table of specimens."""

from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from ..._statistics.inputs import DataError, one_of, positive
from . import runouts, values, vocabulary
from .body import holds_nothing, specimen_rows
from .cells import MOST_SPECIMENS, Remarks, Row, read_rows
from .header import Choices, Layout, find_layout
from .numbers import is_number
from .values import Entry

_DECIMALS = {"point": ".", "comma": ","}


@dataclass(frozen=True, eq=False)
class Specimens:
    """A file as it was understood."""

    #: One row a specimen: `row` (in the file), `group`, `stress` (NaN if none), `cycles`, `runout`.
    table: pd.DataFrame
    path: Path
    stress_unit: str  #: as the file gives it; "%" has become a ratio in the table
    notes: tuple[str, ...]  #: how the file was read
    warnings: tuple[str, ...]


def read_specimens(
    path: str | Path,
    *,
    group: str | None = None,
    stress_column: str | None = None,
    cycles_column: str | None = None,
    runout_column: str | None = None,
    runout_value: str | None = None,
    runout_at: float | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> Specimens:
    """Read a CSV, TSV or xlsx file. The options are the flags of `concrete-fatigue analyse`.

    :raises DataError: naming the row and column of whatever is wrong or ambiguous.
    """
    remarks = Remarks()
    all_rows, separator = read_rows(Path(path), sheet, encoding, remarks)
    layout = find_layout(all_rows, Choices(stress_column, cycles_column, runout_column, group))
    rows, asides = specimen_rows(layout, separator, remarks)
    _describe(layout, rows, stress_column is None, group is None, remarks)

    places = [
        (row, column)
        for column in layout.life_columns
        for row in rows
        if layout.cycles is not None or not holds_nothing(row[column])
    ]
    if not 0 < len(places) <= MOST_SPECIMENS:
        raise DataError(f"the file has {len(places):,} specimens; the limit is {MOST_SPECIMENS:,}")
    rows = [row for row, _ in places]
    lives = [Entry.parse(layout.where(row, c), row[c], "--cycles-column") for row, c in places]
    levels, stress_header = _stress_entries(layout, places)

    by_column = {
        column: values.life_exponent(layout.header[column], asides, layout.cycles is None)
        for column in layout.life_columns
    }
    exponents = [by_column[column] for _, column in places]
    if decimal is not None:
        life_mark = stress_mark = _DECIMALS[one_of(decimal, _DECIMALS, "decimal mark")]
    else:
        whole = not any(exponents)
        life_mark = values.decimal_mark(lives, values.own_mark(levels), separator, whole)
        stress_mark = values.decimal_mark(levels, values.own_mark(lives), separator, whole=False)
    cycles = values.lives(lives, exponents, life_mark, remarks)
    stress, unit = [float("nan")] * len(rows), ""
    if levels:
        stress, unit = values.stresses(levels, stress_header, stress_mark, remarks)

    unbroken = runouts.from_marks(lives, asides, remarks)
    if layout.runout is not None or runout_value is not None:
        stated = runouts.from_column(layout, rows, cycles, runout_value, remarks)
    else:
        stated = (
            [None] * len(rows) if runout_column else runouts.from_remarks(layout, rows, remarks)
        )
    for i, flag in enumerate(stated):
        if unbroken[i] and flag is False:
            raise DataError(
                f"{lives[i].where}: {lives[i].cell!r} is marked as a run-out, "
                "but the run-out column says that it failed"
            )
        unbroken[i] = unbroken[i] or bool(flag)

    columns = {"group": _groups(layout, rows), "stress": stress, "cycles": cycles}
    table = pd.DataFrame({"row": [row.number for row in rows], **columns, "runout": unbroken})
    if runout_at is not None:
        table["runout"] |= table.cycles >= positive(runout_at, "--runout-at")
        remarks.notes.append(f"Lives of {runout_at:,.0f} cycles or more are run-outs.")
    _warn_of_equal_longest(table, remarks)
    notes, warnings = (tuple(dict.fromkeys(texts)) for texts in (remarks.notes, remarks.warnings))
    return Specimens(table, Path(path), unit, notes, warnings)


def _stress_entries(layout: Layout, places: list[tuple[Row, int]]) -> tuple[list[Entry], str]:
    """Each specimen's stress cell, and the text that may name its unit."""
    flag = "--stress-column"
    if layout.levels:
        heads = {
            column: Entry.parse(layout.where(layout.header, column), level, flag)
            for column, level in layout.levels.items()
        }
        return [heads[column] for _, column in places], " ".join(layout.header[c] for c in heads)
    if (column := layout.stress) is None:
        return [], ""
    entries = [Entry.parse(layout.where(row, column), row[column], flag) for row, _ in places]
    return entries, layout.header[column]


def _groups(layout: Layout, rows: list[Row]) -> list[str]:
    if (column := layout.group) is None:
        return ["all"] * len(rows)
    for row in rows:
        if not row[column]:
            raise DataError(f"{layout.where(row, column)}: the group is empty")
    return [str(row[column]) for row in rows]


def _describe(
    layout: Layout, rows: list[Row], seek_stress: bool, seek_group: bool, remarks: Remarks
) -> None:
    """Say which column is which, and speak up for unused ones that may matter."""
    if layout.cycles is None:
        names = ", ".join(repr(layout.header[column]) for column in layout.levels)
        remarks.notes.append(f"One column a stress level: {names}.")
    else:
        stress = "no stress" if layout.stress is None else f"stress in {layout.name(layout.stress)}"
        remarks.notes.append(
            f"One row a specimen: lives in {layout.name(layout.cycles)}, {stress}."
        )
    unused = {column: [row[column] for row in rows if row[column]] for column in layout.unused}
    unused = {column: cells for column, cells in unused.items() if cells}
    if unused:
        remarks.notes.append(f"Not used for stress or life: {', '.join(map(layout.name, unused))}.")

    for column, cells in unused.items():
        name, role = layout.name(column), vocabulary.role(layout.header[column])[0]
        counts_rows = cells == [str(i + 1) for i in range(len(cells))] or cells[:2] == ["0", "1"]
        flags = all(vocabulary.meaning(cell) for cell in cells)
        numeric = all(map(is_number, cells)) and not (role in ("id", "group") or counts_rows)
        if role == "group" and seek_group and len(set(cells)) > 1:
            remarks.warnings.append(
                f"All {len(set(cells))} values of {name} are analysed together. "
                f"To keep them apart, give --group {layout.header[column]!r}."
            )
        elif numeric and layout.cycles is None:
            raise DataError(f"{name} holds numbers, but its header gives no stress level")
        elif (
            numeric and seek_stress and layout.stress is None and not flags and len(set(cells)) > 1
        ):
            raise DataError(
                f"no column is headed 'stress', but {name} holds numbers; name the stress column "
                "with --stress-column, or give --stress-column none"
            )


def _warn_of_equal_longest(table: pd.DataFrame, remarks: Remarks) -> None:
    tied = set()
    for _, rows in table.groupby("group"):
        longest = rows[rows.cycles == rows.cycles.max()]
        if len(longest) > 1 and not longest.runout.all():
            tied.add(longest.cycles.iloc[0])
    remarks.warnings += [
        f"Several specimens share the longest life, {count:,.0f} cycles, and not all are marked "
        f"as run-outs. If their tests were stopped there, give --runout-at {count:.0f}."
        for count in sorted(tied)
    ]
