"""Specimens that differ in their mix, or in how they were tested, share no S-N curve."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import accumulate, islice, zip_longest
from math import isnan

import numpy as np
from scipy import special

from ..._models.inputs import Floats
from ..doubt import Doubt, few
from ..numbers import is_number, signed
from ..specimens.tested import Tested
from ..table.column_contents import counts_rows
from ..vocabulary import RATIO, role, words
from .column import Column

_NAME_PARTS = re.compile(r"[^\W\d_]+|\d+(?:\.\d+)?")
_LAST_NUMBER = re.compile(r"\d+$")  # which only counts the specimens
_MOST_NAME_PARTS = 6
_LEAST_SHIFT = 1.5  # of the longest-lived label's lives over the shortest-lived one's


def pooling(column: Column, tests: list[Tested], grouped: bool) -> Iterator[Doubt]:
    kind, values = role(column.name), dict.fromkeys(filter(None, column.cells))
    pairs = {(test.group, cell) for test, cell in zip(tests, column.cells, strict=True) if cell}
    varies, are_few = len(pairs) > len(dict(pairs)), len(values) <= len(tests) / 3
    is_ratio = kind == "stress" and re.search(RATIO, words(column.name))
    if kind in ("minimum", "condition") or is_ratio:
        matters = varies and _condition_varies(column, tests)
    else:
        matters = varies and kind == "group" and (are_few or not grouped)
    if (matters and not counts_rows(column.cells)) or _splits_lives(column, tests):
        cause = (
            f"Specimens with different values here ({few(map(_shortened, values), 4)}) are "
            "analysed together. If that affects their lives, they share no curve."
        )
        can_group = (all(column.cells) and (are_few or len(values) <= 3)) or kind == "group"
        yield column.doubt(cause, "group") if can_group else Doubt(cause, None, column.name)
    elif parts := _parts_that_split_lives(column, tests):
        cause = (
            f"Specimens whose names hold {few(parts, 4)} differ in life, but are analysed "
            "together. If these are different mixes, add a column that names the mix, and "
            "group by it."
        )
        yield Doubt(cause, None, column.name)


def _shortened(name: str) -> str:
    """The name, or its two ends if it is very long: mixes often differ only at the end."""
    return name if len(name) <= 100 else f"{name[:45]}…{name[-45:]}"


def _splits_lives(column: Column, tests: list[Tested]) -> bool:
    """Whether the column's values go with different lives, as written or carried down over gaps."""
    # Specimens are often numbered in the order of their lives.
    is_numbering = role(column.name) == "id" or len({test.row for test in tests}) < len(tests)
    if is_numbering and any(cell.isdecimal() for cell in column.cells):
        return False
    carried: Iterator[str] = accumulate(column.cells, lambda above, cell: cell or above)
    return any(_shift_the_curve(labels, tests) for labels in {tuple(column.cells), tuple(carried)})


def _parts_that_split_lives(column: Column, tests: list[Tested]) -> list[str]:
    """The parts of the names that go with different lives: PC and FRC in PC-85-1 and FRC-85-1."""
    are_names = all(re.search(r"\d", cell) and not is_number(cell) for cell in column.cells[:20])
    if role(column.name) != "id" and not are_names:
        return []
    names = [_NAME_PARTS.findall(_LAST_NUMBER.sub("", cell[:60])) for cell in column.cells]
    for parts in islice(zip_longest(*names, fillvalue=""), _MOST_NAME_PARTS):
        if _shift_the_curve(parts, tests):
            return [repr(part) if part else "nothing there" for part in dict.fromkeys(parts)]
    return []


def _shift_the_curve(labels: Sequence[str], tests: list[Tested]) -> bool:
    if not 1 < len(set(labels)) <= len(tests) / 2 + 1:
        return False
    groups: dict[str, list[tuple[float, float, str]]] = defaultdict(list)
    for test, label in zip(tests, labels, strict=True):
        groups[test.group] += [] if test.runout else [(test.stress, test.cycles, label)]
    return min(map(_p_of_equal_lives, groups.values())) < 0.01 / len(groups)


def _p_of_equal_lives(failures: list[tuple[float, float, str]]) -> float:
    """The p-value of an F-test of one S-N curve for all, against one shifted for each label.

    It is 1 where the test cannot be made, or the shifts are too small to matter.
    """
    names = sorted({label for *_, label in failures})
    if not 1 < len(names) <= min(len(failures) / 2, 30):
        return 1.0
    stress, lives, labels = map(np.array, zip(*failures, strict=True))
    log_stress, log_lives = np.log(np.nan_to_num(stress, nan=1)), np.log(lives)
    has_label = labels[:, None] == names
    span = np.ptp(log_stress)
    if span and all(np.ptp(log_stress[each]) < span / 10 for each in has_label.T):
        return 1.0  # the labels only name the stress levels

    terms = 3 if len(failures) > 8 else 2  # a parabola, or for few specimens a line
    curve = np.vander(log_stress - log_stress.mean(), terms)
    _, common_squares, common_rank = _least_squares(curve, log_lives)
    fitted, shifted_squares, shifted_rank = _least_squares(np.hstack([curve, has_label]), log_lives)
    added, spare = shifted_rank - common_rank, len(failures) - shifted_rank
    if added < 1 or spare < 1 or np.ptp(fitted[terms:]) < np.log(_LEAST_SHIFT):
        return 1.0
    # The tail of the F distribution, in a form that stays finite when the shifts fit exactly.
    return float(special.betainc(spare / 2, added / 2, shifted_squares / common_squares))


def _least_squares(terms: Floats, values: Floats) -> tuple[Floats, float, int]:
    """The coefficients, the sum of the squared residuals, and the number of independent terms."""
    coefficients, _, rank, _ = np.linalg.lstsq(terms, values)
    squares = np.sum((terms @ coefficients - values) ** 2)
    return np.asarray(coefficients, float), squares, int(rank)


def _condition_varies(column: Column, tests: list[Tested]) -> bool:
    """Whether it differs within a group by over a tenth, or a temperature by over 5 degrees."""
    numbers = list(map(signed, column.cells))

    def differ(values: list[float], least: float = 0) -> bool:
        groups = defaultdict(list)
        for test, value in zip(tests, values, strict=True):
            if not isnan(value):
                groups[test.group].append(value)
        spans = [(min(each), max(each)) for each in groups.values()]
        return not spans or any(b - a > max(-a / 10, b / 10, least) for a, b in spans)

    if role(column.name) == "condition":
        return differ(numbers, least=5 if re.search(r"(?i)temp|°|^t$|温度", column.name) else 0)
    # A minimum that is a fixed share of the stress, or the stress over a strength, is nothing new.
    return differ(numbers) and differ([n / t.stress for n, t in zip(numbers, tests, strict=True)])
