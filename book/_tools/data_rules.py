"""The rules that a paper's folder in data/ must keep. The guide's add_a_paper.md states them."""

import csv
import math
from collections.abc import Iterator
from pathlib import Path

import concrete_fatigue as cf

Row = dict[str, str]
Rows = dict[int, Row]  #: by the number of their line

COLUMNS = {
    "specimens.csv": ["series", "stress", "cycles", "runout"],
    "series.csv": [
        "series",
        "material",
        "loading",
        "relative_to",
        "min_stress",
        "stress_ratio",
        "frequency_hz",
    ],
    "published.csv": ["source", "item", "printed"],
    "contents.csv": ["part", "subject"],
}
#: A strong specimen can bear a little more than the mean strength, but not this much.
HIGHEST_STRESS = 1.2
_RUNOUTS = {"0": False, "1": True, "false": False, "true": True}


def broken_rules(folder: Path) -> list[str]:
    """A message for each fault, which names the file and the cause."""
    tables, faults = {}, list(_in_the_notes(folder / "README.md"))
    for name in COLUMNS:
        try:
            tables[name] = _read(folder / name)
        except ValueError as fault:
            faults.append(f"{name}{fault}")
    if not faults:
        specimens, series = tables["specimens.csv"], tables["series.csv"]
        faults += _first_lines("specimens.csv", _in_specimens(specimens, series))
        faults += _first_lines("published.csv", _in_published(tables["published.csv"]))
    if not faults:  # these rules take the specimens as sound
        faults += _first_lines("series.csv", _in_series(series, specimens))
    return [f"data/{folder.name}/{fault}" for fault in faults]


def _read(path: Path) -> Rows:
    try:
        lines = path.read_text("utf-8-sig").splitlines()
    except FileNotFoundError:
        raise ValueError(": the file is missing") from None
    except UnicodeDecodeError:
        raise ValueError(": save the file as CSV in UTF-8") from None
    reader = csv.DictReader(lines, restval="")
    headings = reader.fieldnames or []
    if missing := [name for name in COLUMNS[path.name] if name not in headings]:
        raise ValueError(
            f": the first line lacks {', '.join(missing)}; commas must separate the columns"
        )
    rows = {}
    for row in reader:
        rows[reader.line_num] = row
        if None in row:
            raise ValueError(
                f", line {reader.line_num}: there are more cells than headings; "
                "write numbers with a decimal point and no thousands separator"
            )
    if not rows:
        raise ValueError(": the file has no rows")
    return rows


def _first_lines(name: str, faults: Iterator[tuple[int, str]]) -> list[str]:
    """Each cause once, with the first line that has it."""
    lines: dict[str, list[int]] = {}
    for line, cause in faults:
        lines.setdefault(cause, []).append(line)
    return [
        f"{name}, line {first}{f' and {len(more)} more' if more else ''}: {cause}"
        for cause, (first, *more) in lines.items()
    ]


def _number(text: str) -> float:
    """NaN, which fails every comparison, for anything but a finite number."""
    try:
        return float(text) if math.isfinite(float(text)) else math.nan
    except ValueError:
        return math.nan


def _in_the_notes(path: Path) -> Iterator[str]:
    if not path.exists() or not path.read_bytes().startswith(b"# Data notes: "):
        yield "README.md: the file must begin with '# Data notes: ' and the paper's name"


def _in_specimens(specimens: Rows, series: Rows) -> Iterator[tuple[int, str]]:
    names = {row["series"] for row in series.values()} - {""}
    for line, row in specimens.items():
        if row["series"] not in names:
            yield line, f"series.csv has no row for the series {row['series']!r}"
        if not 0 < _number(row["stress"]) <= HIGHEST_STRESS:
            yield (
                line,
                f"stress must be a ratio above 0 and at most {HIGHEST_STRESS}, such as 0.8; "
                "divide a stress in MPa by the static strength, and a percentage by 100",
            )
        if not _number(row["cycles"]) >= 1:
            yield line, "cycles must be a plain number, and at least 1"
        if row["runout"].lower() not in _RUNOUTS:
            yield line, "runout must be 1 for an unbroken specimen, and 0 for a failure"


def _in_published(published: Rows) -> Iterator[tuple[int, str]]:
    for line, row in published.items():
        if math.isnan(_number(row["printed"])):
            yield (
                line,
                "printed must be a plain number, with no unit or thousands separator",
            )


def _in_series(series: Rows, specimens: Rows) -> Iterator[tuple[int, str]]:
    seen: set[tuple[str, str]] = set()
    for line, row in series.items():
        own = [each for each in specimens.values() if each["series"] == row["series"]]
        label = row.get("label", row["series"])
        if seen & {("series", row["series"]), ("label", label)}:
            yield line, f"the series {label!r} is listed twice"
        elif not own:
            yield line, f"specimens.csv has no row for the series {row['series']!r}"
        else:
            yield from ((line, cause) for cause in _in_one_series(row, own))
        seen |= {("series", row["series"]), ("label", label)}


def _in_one_series(row: Row, specimens: list[Row]) -> Iterator[str]:
    stress = [float(each["stress"]) for each in specimens]
    for name in ("material", "loading", "relative_to", "label"):
        if row.get(name) == "":
            yield f"{name} must be filled in"
    if row["min_stress"] and row["stress_ratio"]:
        yield "give min_stress or stress_ratio, whichever the tests held constant, and not both"
    if row["min_stress"] and not -HIGHEST_STRESS <= _number(row["min_stress"]) < min(
        stress
    ):
        yield "min_stress must be a ratio to the strength, and below every stress of its series"
    if row["stress_ratio"] and not -1 <= _number(row["stress_ratio"]) < 1:
        yield "stress_ratio is the minimum stress over the maximum, from -1 to under 1"
    if row["frequency_hz"] and not _number(row["frequency_hz"]) > 0:
        yield "frequency_hz must be one number above 0"
    cycles = [float(each["cycles"]) for each in specimens]
    try:
        cf.fit_models(
            stress, cycles, [_RUNOUTS[each["runout"].lower()] for each in specimens]
        )
    except cf.DataError as error:
        yield f"the series {row['series']!r} gives no design life: {error}"
