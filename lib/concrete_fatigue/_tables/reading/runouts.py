"""Which specimens did not fail: by a column, or by a mark on the number."""

from statistics import median

from ..._statistics.inputs import DataError
from . import vocabulary
from .cells import Remarks, Row
from .header import Layout
from .values import Entry

_SETTLE = "give the value that marks a run-out with --runout-value"


def from_marks(lives: list[Entry], asides: list[Row], remarks: Remarks) -> list[bool]:
    for entry in lives:
        sign = entry.typed.mark
        explained = (sign in row.text and vocabulary.mentions_runout(row.text) for row in asides)
        if sign in ("*", "†", "‡") and not any(explained):
            raise DataError(
                f"{entry.where}: no footnote says that {sign} in {entry.cell!r} marks a run-out. "
                "Write + for a run-out, or remove the sign"
            )
    marked = [bool(entry.typed.mark) for entry in lives]
    if any(marked):
        remarks.notes.append(f"A mark such as {lives[marked.index(True)].cell!r} means a run-out.")
    return marked


def from_column(
    layout: Layout, rows: list[Row], cycles: list[float], value: str | None, remarks: Remarks
) -> list[bool | None]:
    """True for a run-out, False for a failure, and None where the cell does not say."""
    column = layout.runout
    if column is None:
        raise DataError("--runout-value needs a run-out column; name it with --runout-column")
    cells = [row[column] for row in rows]
    flags: list[bool | None]
    if value is not None:
        flags = [vocabulary.words(cell) == vocabulary.words(value) for cell in cells]
        if not any(flags):
            remarks.warnings.append(f"No cell of {layout.name(column)} says {value!r}.")
    else:
        flags = _interpret(layout, column, rows, cycles, remarks)
    unbroken = sorted({repr(cell) for cell, flag in zip(cells, flags, strict=True) if flag})
    found = f"{', '.join(unbroken)} means a run-out" if unbroken else "it shows no run-outs"
    remarks.notes.append(f"Run-outs are in {layout.name(column)}: {found}.")
    return flags


def from_remarks(layout: Layout, rows: list[Row], remarks: Remarks) -> list[bool | None]:
    """Run-outs that are named in a column of free text."""
    flags: list[bool | None] = [None] * len(rows)
    for column in layout.unused:
        meanings = {vocabulary.meaning(row[column]) for row in rows}
        if meanings <= {"yes", "no", "blank"} and len(meanings) > 1 and layout.cycles is not None:
            remarks.warnings.append(
                f"The yes/no {layout.name(column)} was not used. If it marks run-outs, "
                "give --runout-column."
            )
        for i, row in enumerate(rows):
            if not vocabulary.mentions_runout(row[column]):
                continue
            if vocabulary.meaning(row[column]) != "runout" or layout.cycles is None:
                remarks.warnings.append(
                    f"The remark {row[column][:60]!r} ({layout.where(row, column)}) was not used. "
                    "If it means a run-out, put + after the life."
                )
            else:
                flags[i] = True
                note = f"{row[column]!r} in {layout.name(column)} means a run-out."
                remarks.notes += [note] * (note not in remarks.notes)
    return flags


def _interpret(
    layout: Layout, column: int, rows: list[Row], cycles: list[float], remarks: Remarks
) -> list[bool | None]:
    role = vocabulary.role(layout.header[column])[0]
    meanings = [vocabulary.meaning(row[column]) for row in rows]
    if "yes" in meanings:  # beside T, F is false and not a failure
        letters = [row[column].casefold() for row in rows]
        meanings = ["no" if x == "f" else m for x, m in zip(letters, meanings, strict=True)]

    # An empty cell is a failure only where nothing but run-outs is written.
    only_runouts = set(meanings) <= {"runout", "blank", *["yes"] * (role != "failed")}
    for row, meaning in zip(rows, meanings, strict=True):
        dash = meaning == "blank" and row[column] and role == "runout"
        if meaning is None or (meaning == "blank" and not only_runouts and not dash):
            problem = f"{row[column][:60]!r} is not understood" if row[column] else "it is empty"
            raise DataError(f"{layout.where(row, column)}: {problem}; mend the cell, or {_SETTLE}")

    if role in ("runout", "failed") or not {"yes", "no"} & set(meanings):
        yes_is_runout = role != "failed"
    else:
        yes_is_runout = _polarity(layout, column, meanings, cycles, remarks)
    flag = {"runout": True, "failure": False, "yes": yes_is_runout, "no": not yes_is_runout}
    return [flag.get(meaning or "") for meaning in meanings]


def _polarity(
    layout: Layout, column: int, meanings: list[str | None], cycles: list[float], remarks: Remarks
) -> bool:
    """Whether 1 is a run-out, under a header such as "status" that does not say."""
    ones = [n for n, meaning in zip(cycles, meanings, strict=True) if meaning == "yes"]
    others = [n for n, meaning in zip(cycles, meanings, strict=True) if meaning != "yes"]
    if not others:
        return False
    if ones and min(ones) >= max(others):
        verdict = True
    elif ones and "blank" not in meanings and median(others) > median(ones):
        verdict = False  # the convention of survival analysis, and the lives agree
    else:
        raise DataError(f"{layout.name(column)} does not say whether 1 is a failure; {_SETTLE}")
    remarks.warnings.append(
        f"The header of {layout.name(column)} does not say which value marks a run-out. "
        f"We took {'1 (yes)' if verdict else '0 (no)'}, which has the longer lives; "
        f"to be sure, {_SETTLE}."
    )
    return verdict
