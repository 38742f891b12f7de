"""Say which column is which, and ask where the cells belie the headers."""

import re
from math import isnan

from ..cells.rows import Row
from ..doubt import Remarks, ask, few
from ..numbers import is_number, roughly, signed
from ..units import looks_like_r
from ..vocabulary import (
    LIFE,
    MEANS_OR_NOT,
    is_summary,
    names_computed,
    names_means,
    role,
    words,
)
from .column_contents import counts_rows, holds_measurements
from .layout import Layout, Origin


def check_choice(
    layout: Layout, rows: list[Row], separator: str | None, given: set[str], remarks: Remarks
) -> None:
    """Note which columns are in use, and ask if their cells belie that choice.

    `given` holds the options by which the user has named a column.
    """
    remarks.notes.append(_in_words(layout))
    for row in rows:
        _require_header_for_numbers(row, layout, separator)

    unused = _cells_of_unused(layout, rows)
    if unused:
        names = few((repr(layout.header.name(column)) for column in unused), 30)
        remarks.notes.append(f"Columns not used for stress or life: {names}.")
    measured = [c for c, cells in unused.items() if _is_measured(layout.header[c], cells)]
    if layout.levels and measured:
        _require_summaries(layout, measured)
        return

    counts = [] if layout.count is None else [layout.count]
    is_named = layout.origins[layout.lives[0]] is Origin.NAMED
    _require_lives_not_counts(layout, rows, measured + counts, is_named)
    if not is_named and holds_means(layout):
        name, choice = layout.header.name(layout.lives[0]), layout.choice(layout.lives[0])
        raise ask(MEANS_OR_NOT, None, name, "cycles_column", [choice])
    if "stress_column" not in given:
        varying = [column for column in measured if len(set(unused[column])) > 1]
        _check_stress(layout, rows, varying, [*unused])


def _in_words(layout: Layout) -> str:
    header = layout.header
    names = few(repr(header.name(column)) for column in layout.lives)
    if layout.levels:
        return f"One column a stress level: {names}."
    stress = "no stress"
    if layout.stress is not None:
        stress = f"stress in column {header.name(layout.stress)!r}"
    if len(layout.lives) > 1:
        return f"One row a stress level: lives in columns {names}, {stress}."
    return f"One row a specimen: lives in column {names}, {stress}."


def _cells_of_unused(layout: Layout, rows: list[Row]) -> dict[int, list[str]]:
    """The cells that are not empty, for each unused column that has any."""
    filled = set().union(*(row.filled for row in rows))
    return {
        column: [cell for row in rows if (cell := row.filled.get(column))]
        for column in layout.unused
        if column in filled
    }


def _is_measured(heading: str, cells: list[str]) -> bool:
    """Whether these are numbers, and no names or values that are computed from the lives."""
    if role(heading) in ("id", "group") or not holds_measurements(cells):
        return False
    return not counts_rows(cells) and not names_computed(heading)


def _require_summaries(layout: Layout, measured: list[int]) -> None:
    """Beside columns of stress levels, any other numbers may be a level whose heading was lost."""
    if not all(is_summary(layout.header[column]) for column in measured):
        cause = "This holds numbers, but its header gives no stress level."
        raise ask(cause, None, layout.header.name(measured[0]))


def _require_lives_not_counts(
    layout: Layout, rows: list[Row], measured: list[int], is_named: bool
) -> None:
    """A heading such as N or No. of specimens may stand over row numbers or counts."""
    lives = [row[layout.lives[0]] for row in rows]
    longest = max(map(roughly, lives))
    larger = [c for c in measured if max(roughly(row[c]) for row in rows[:50]) > 5 * longest]
    numbers_rows = bool(layout.unused or measured) and len(rows) > 1 and counts_rows(lives)
    are_small = longest < 25 or lives.count("1") > len(lives) / 3
    like_counts = all(map(str.isdecimal, lives)) and are_small
    if numbers_rows or (larger and like_counts and not is_named):
        cause = "This only numbers the rows, or counts specimens. Which column holds the lives?"
        choices = [*map(layout.choice, dict.fromkeys(larger + measured))]
        option = "cycles_column" if choices else None
        raise ask(cause, None, layout.header.name(layout.lives[0]), option, choices)


def holds_means(layout: Layout) -> bool:
    """The heading of the lives may call them means, or another summary beside the means."""
    header, first = layout.header, layout.lives[0]
    other_lives = (header[c] for c in layout.unused if re.search(LIFE, words(header[c])))
    last_word = words(header[first]).rpartition(" ")[2]
    is_beside_means = any(map(names_means, other_lives)) and is_summary(last_word)
    return names_means(header[first]) or is_beside_means


def _check_stress(layout: Layout, rows: list[Row], varying: list[int], unused: list[int]) -> None:
    header = layout.header
    likely = [c for c in varying if role(header[c]) == "stress"]
    likely = likely or [c for c in varying if role(header[c]) is None]
    choices = [layout.choice(column) for column in likely[:10]]
    if layout.stress is None:
        varying = [c for c in varying if role(header[c]) != "cycles"]
        if varying and not layout.levels:
            cause = "No column is headed 'stress', but this one holds numbers. Is it the stress?"
            raise ask(cause, None, header.name(varying[0]), "stress_column", [*choices, "none"])
        return
    name, values = header.name(layout.stress), [signed(row[layout.stress]) for row in rows]
    if likely and sum(map(isnan, values)) > len(values) / 2:
        cause = "This holds few numbers, or none. Which is the stress?"
        raise ask(cause, None, name, "stress_column", choices)
    unlike_levels = (
        len(set(values)) == 1
        or min(values) <= 0.2 >= -max(values)
        or set(values) <= {0.3, 0.4, 0.5}
    )
    has_rival = likely and (role(header[likely[0]]) == "stress" or unlike_levels)
    if has_rival and looks_like_r(name, values):
        cause = "This looks like R, the minimum stress over the maximum. Which is the stress level?"
        # A ratio of 0.5 can be a stress level too.
        if min(values) >= 0.4:
            is_likelier = role(header[likely[0]]) != "stress"
            choices.insert(0 if is_likelier else len(choices), layout.choice(layout.stress))
        raise ask(cause, None, name, "stress_column", choices)
    for column in unused if all(value <= 0 for value in values) else []:
        lower = (signed(row[column]) < value for row, value in zip(rows, values, strict=True))
        if role(header[column]) == "minimum" and all(lower):
            cause = f"In compression {header.name(column)!r} is the peak, and not this column."
            raise ask(cause, None, name, "stress_column", [layout.choice(column)])


def _require_header_for_numbers(row: Row, layout: Layout, separator: str | None) -> None:
    """A number beyond the header is a life that would be lost, or one split at its comma."""
    header = layout.header
    if not header.filled or layout.levels:
        return
    last = max(next(reversed(header.filled)), layout.lives[-1])
    unexpected = any(is_number(cell) for column, cell in row.filled.items() if column > last)
    # Once the user has named the lives, such numbers only get the last stage's warning.
    unexpected &= layout.origins[layout.lives[0]] is not Origin.NAMED
    for at in [c for c in row.filled if c in layout.lives] if separator in (",", " ") else []:
        if re.fullmatch(r">?\d{1,3} \d{3}\+?", f"{row[at]} {row[at + 1]}"):
            unexpected |= row.width > header.width or row[at + 1].startswith("0")
            unexpected |= role(header[at + 1]) in ("remark", "group")
    if unexpected:
        raise ask(
            f"This has more cells than the header in row {header.number} accounts for: "
            f"{row.short!r}. Name every column, and quote numbers that hold a comma. If R wrote "
            "the file, its header is one cell short: save it with row.names = FALSE.",
            row.number,
        )
