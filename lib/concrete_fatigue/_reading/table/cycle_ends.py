"""A stress that is written as both ends of the load cycle, as in 0.85/0.05 or 10-85."""

import re
from dataclasses import replace

from ..cells.rows import Row
from ..doubt import Remarks
from ..numbers import roughly, signed
from ..vocabulary import role, words
from .layout import Layout, Origin

_END = r"-?\d*[.,]?\d+ ?%?"
_PAIR = re.compile(rf"({_END}) ?(/|[-–~÷]|to|\.\.\.?|…) ?({_END})( ?(?:MPa|kN))?")
_BOTH_ENDS = re.compile(r"(max|upper|ober).*(min|lower|unter)|(min|lower|unter).*(max|upper|ober)")


def with_upper_ends(layout: Layout, may_choose: bool, remarks: Remarks) -> Layout:
    """Take the larger end for the stress. `may_choose` allows a column that is not yet it."""
    columns = [layout.stress] if layout.stress is not None else layout.checked * may_choose
    column = next((c for c in columns if _holds_ends(layout.header[c], layout.body, c)), None)
    if column is None or layout.levels:
        return layout

    body, lower_ends, ratios = [], [], []
    for row in layout.body:
        if pair := _PAIR.fullmatch(row[column]):
            lower, upper = sorted(pair.group(1, 3), key=lambda end: abs(signed(end, min)))
            unit = pair[4] or ("%" if "%" in lower and "%" not in upper else "")
            row = replace(row, filled=row.filled | {column: upper + unit})
            lower_ends.append(signed(lower, min))
            ratios.append(lower_ends[-1] / (abs(signed(upper, min)) or 1))
        body.append(row)

    name = layout.header.name(column)
    remarks.notes.append(f"Column {name!r} gives both ends of the cycle. The upper is the stress.")
    if _varies(lower_ends) and _varies(ratios):
        cause = "The lower end of the cycle varies, so these specimens may share no curve."
        remarks.warn(cause, None, name)
    origins = {column: Origin.HEADED} | layout.origins
    return replace(layout, body=body, stress=column, origins=origins)


def _holds_ends(heading: str, body: list[Row], column: int) -> bool:
    cells = [row[column] for row in body[:100] if row[column]]
    pairs = [pair for cell in cells if (pair := _PAIR.fullmatch(cell))]
    if not pairs or len(pairs) < len(cells) / 2:
        return False
    if _BOTH_ENDS.search(words(heading)):
        return True
    # Under another heading, 32/40 may be a load over a strength, and 0.7-0.75 a band of levels.
    ends = (sorted(map(roughly, pair.group(1, 3))) for pair in pairs)
    is_range = all(pair[2] != "/" for pair in pairs) and all(a < 0.75 * b for a, b in ends)
    return is_range and role(heading) == "stress"


def _varies(values: list[float]) -> bool:
    return max(values) - min(values) > max(map(abs, values)) / 10
