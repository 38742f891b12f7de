"""The tables of a report at full precision, as CSV files. Outside scripts rely on their keys."""

import re
from typing import Any

import pandas as pd

from .._analysis.analysis import Analysis
from .._analysis.records import Record, flat

FORMULA = re.compile(r"\s*[-=+@]")


def data_tables(analysis: Analysis) -> dict[str, pd.DataFrame]:
    """The tables that have rows, by name."""
    result = analysis.to_dict()
    groups, names = result["groups"], list(analysis.specimens.names)

    def each(key: str) -> list[Record]:
        return [{"group": group["name"], **row} for group in groups for row in group[key]]

    def without(record: Record, key: str) -> Record:
        return {name: value for name, value in record.items() if name != key}

    def ends(name: str, interval: list[float] | None) -> Record:
        low, high = interval or (None, None)
        return {f"{name}_low": low, f"{name}_high": high}

    tables = {
        "design": analysis.design,
        "strength": [
            flat(row, ("stress", "lower"), analysis._settings) for row in each("strength")
        ],
        "comparisons": [
            without(row, "interval") | ends("ratio", row["interval"])
            for row in result["comparisons"]
        ],
        "models": [without(row, "parameters") | row["parameters"] for row in each("models")],
        "curves": [
            {"group": group["name"], **without(curve, "slope_interval")}
            | ends("slope", curve["slope_interval"])
            | {"shape": group["shape"], **ends("shape", group["shape_interval"])}
            for group in groups
            if (curve := group["curve"])
        ],
        "levels": [
            {key: level[key] for key in ("group", "stress", "specimens", "runouts")} | method
            for level in each("levels")
            for method in level["methods"]
        ],
        "checks": each("checks"),
        "specimens-as-read": analysis.specimens.table.assign(
            **{"specimen": names} if names else {}
        ),
        "left-out": result["left_out"],
    }
    return {name: pd.DataFrame(rows) for name, rows in tables.items() if len(rows)}


def csv_file(table: pd.DataFrame) -> bytes:
    """The table as CSV. Text that a spreadsheet would run as a formula gets an apostrophe."""

    def inert(cell: Any) -> Any:
        return f"'{cell}" if isinstance(cell, str) and FORMULA.match(cell) else cell

    # With a byte-order mark, Excel reads the names as UTF-8.
    return table.map(inert).to_csv(index=False).encode("utf-8-sig", "replace")
