"""From a file to a table of specimens."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from . import units
from .cells.source import open_source
from .doubt import Doubt, LeftOut, Remarks, showing_the_plain_layout
from .options import DECIMALS, Options, one_of, several, stopping_count
from .review.review import review
from .specimens.readings import read_table
from .table.table import find_table


@dataclass(frozen=True, eq=False)
class Specimens:
    """A file as it was understood."""

    #: One row a specimen: `row` (in the file), `group`, `stress` (NaN if none), `cycles`, `runout`.
    table: pd.DataFrame
    path: Path | None  #: None for bytes or a DataFrame
    stress_unit: str  #: as the file gives it; "%" has become a ratio in the table
    notes: tuple[str, ...]  #: how the file was read
    warnings: tuple[str, ...]  #: the `doubts` as text
    doubts: tuple[Doubt, ...] = ()  #: what to check before using the result
    name: str = "data"  #: of the file
    checksum: str = ""  #: SHA-256 of the file, or of a DataFrame's `to_csv()`
    stress_name: str = "stress"  #: or "strain" or "load", if the file calls it that
    life_unit: str = "cycles"  #: as the file gives it; the table is always in cycles
    left_out: tuple[LeftOut, ...] = ()  #: each with its `row`, `text` and `reason`
    columns: tuple[str, ...] = ()  #: of the file, as the options of `read_specimens` take them
    names: tuple[str, ...] = ()  #: of the specimens in `table`, if the file names them


def read_specimens(
    path: str | Path | bytes | pd.DataFrame,
    *,
    group: str | int | Iterable[str | int] | None = None,
    stress_column: str | int | None = None,
    cycles_column: str | int | None = None,
    runout_column: str | int | None = None,
    count_column: str | int | None = None,
    runout_value: str | None = None,
    runout_at: float | str | None = None,
    life_unit: str | None = None,
    leave_out: str | int | Iterable[str | int] | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    accept: str | Iterable[str] | None = None,
    name: str | None = None,
) -> Specimens:
    """Read a text file or a workbook, from its path or its bytes, or read a DataFrame.

    The options are the flags of `concrete-fatigue analyse`, and `name` is what to call the data.
    A DataFrame's rows are numbered as in a spreadsheet, from 2.

    :raises ReadingError: a `DataError` whose `doubt` says what is wrong or ambiguous, where, and
        which option settles it.
    """
    remarks = Remarks()
    stop = None if runout_at is None else stopping_count(runout_at)
    life_unit = one_of(life_unit, units.LIFE_UNITS, "life_unit")
    decimal = one_of(decimal, tuple(DECIMALS), "decimal")
    columns = [
        ("stress_column", stress_column),
        ("cycles_column", cycles_column),
        ("runout_column", runout_column),
        ("count_column", count_column),
        *(("group", each) for each in several(group)),
    ]
    named = [(option, str(column)) for option, column in columns if column is not None]
    options = Options(
        named, several(leave_out), stop, runout_value, life_unit, DECIMALS.get(decimal or "")
    )

    source = open_source(path, sheet, encoding, remarks)
    with showing_the_plain_layout():
        table = find_table(source, options, remarks)
        readings = read_table(table, options, remarks)
    remarks.doubts += review(table, readings)

    records = [(t.row.number, t.group, t.stress, t.cycles, t.runout) for t in readings.specimens]
    warned, codes = remarks.one_of_a_kind(), ",".join(map(str, several(accept))).split(",")
    doubts = tuple(doubt for doubt in warned if doubt.code not in codes)
    remarks.notes += [f"Checked by the user, and no fault: {d}" for d in warned if d.code in codes]
    names = tuple(test.row[table.layout.names] for test in readings.specimens)
    return Specimens(
        pd.DataFrame(records, columns=["row", "group", "stress", "cycles", "runout"]),
        source.path,
        readings.stress_unit,
        notes=tuple(dict.fromkeys(remarks.notes)),
        warnings=tuple(map(str, doubts)),
        doubts=doubts,
        name=name or (source.path.name if source.path else "data"),
        checksum=source.checksum,
        stress_name=readings.stress_name,
        life_unit=readings.life_unit,
        left_out=tuple(sorted(remarks.left_out)),
        columns=tuple(map(table.layout.choice, table.layout.columns)),
        names=names if any(names) else (),
    )
