"""What a column's cells say of it, whatever its header: lives, counts, or values made from them."""

import math
from collections import defaultdict
from collections.abc import Hashable, Sequence
from itertools import islice, pairwise
from statistics import fmean, geometric_mean

import numpy as np

from ..cells.rows import Row
from ..numbers import is_number, roughly, signed
from ..vocabulary import meaning, names_computed

_SAMPLE = 50  # cells are enough to judge a column by
ROUNDING = 0.005  # of a mean that is given to three digits


def counts_rows(cells: list[str], restarting: bool = False) -> bool:
    """Whether the cells run 1, 2, 3 and on, or with `restarting` also 1, 2, 3, 1, 2."""
    if restarting and all(cell.isdecimal() and len(cell) < 9 for cell in cells):
        return all(b in (1, a + 1) and b != a for a, b in pairwise([0, *map(int, cells)]))
    return any(all(c == str(i) for i, c in enumerate(cells, start)) for start in (0, 1))


def holds_measurements(cells: list[str]) -> bool:
    some = list(islice(filter(None, cells), _SAMPLE))
    return sum(map(is_number, some)) >= len(some) / 2 and not all(map(meaning, some))


def holds_shares(cells: list[str]) -> bool:
    """Whether these are probabilities or percentages, and so no codes or counts of run-outs."""
    values = {signed(cell, min) for cell in cells if is_number(cell)}
    return len(values) > 2 and max(values) <= 100 and any(v % 1 or v > 9 for v in values)


def is_mean_of(lives: Sequence[float], value: float, rounding: float = ROUNDING) -> bool:
    """Whether the value is their ordinary or their geometric mean."""
    means = (mean(lives) for mean in (fmean, geometric_mean) if lives)
    return any(abs(mean - value) <= rounding * mean + 0.5 for mean in means)


def is_like_lives(rows: list[Row], lives: int, other: int, factor: float = 30) -> bool:
    """Whether the `other` column is of the size of the lives in most rows."""
    pairs = _pairs(rows, lives, other)
    return sum(max(pair) < factor * min(pair) for pair in pairs) > len(pairs) / 2


def follows_lives(rows: list[Row], lives: int, other: int) -> bool:
    """Whether it also rises and falls with them, as more lives at the same stresses would."""
    pairs = _pairs(rows, lives, other)
    if len(pairs) < 2 or not is_like_lives(rows, lives, other):
        return False
    own, others = np.log(pairs).T
    if not 0 < np.ptp(own) < 3 * np.ptp(others):
        return False
    return bool(np.corrcoef(own, others)[0, 1] > 0.8)


def _pairs(rows: list[Row], first: int, second: int) -> list[tuple[float, float]]:
    pairs = ((roughly(row[first]), roughly(row[second])) for row in rows[:1000] if row[second])
    return list(islice((pair for pair in pairs if all(map(_is_usable, pair))), _SAMPLE))


def _is_usable(size: float) -> bool:
    return 0 < size < math.inf


def is_computed(
    header: str, cells: list[str], lives: Sequence[float], levels: Sequence[Hashable]
) -> bool:
    """Whether a column is worked out from the lives: a logarithm, a rank or a probability.

    Its header may say so. Otherwise it must rise or fall with the lives at every level, and hold
    ranks, shares or scores, or be proportional to the lives, a power of them or their logarithms.
    """
    if not any(map(is_number, cells[:_SAMPLE])) or not holds_measurements(cells):
        return False
    if names_computed(header):
        return True
    by_level: dict[Hashable, list[tuple[float, float]]] = defaultdict(list)
    for cell, life, level in islice(zip(cells, lives, levels, strict=True), 500):
        if _is_usable(life) and math.isfinite(value := signed(cell, min)):
            by_level[level].append((life, value))
    if not _keeps_the_order([sorted(pairs) for pairs in by_level.values()]):
        return False
    cycles, values = np.array([pair for pairs in by_level.values() for pair in pairs]).T
    are_shares = bool(((values >= 0) & (values <= 1)).all())
    are_ranks = not (values % 1).any() and 1 <= values.min() <= values.max() <= len(cells)
    are_scores = -6 < values.min() < 0 < values.max() < 6  # the axis of a probability paper
    fits = (abs(np.corrcoef(values, each)[0, 1]) for each in (cycles, np.log(cycles)))
    are_powers = all(map(_are_one_power, by_level.values()))
    return are_shares or are_ranks or are_scores or are_powers or max(fits) > 0.999


def _are_one_power(pairs: list[tuple[float, float]]) -> bool:
    """Whether each value is its life to the same power, as an equivalent life N^(1 − R) is."""
    if min(map(min, pairs)) <= 1:
        return False
    lives, values = np.array(pairs).T
    power = np.log(values.max()) / np.log(lives.max())
    return bool(np.allclose(lives**power, values, rtol=2 * ROUNDING, atol=1))


def _keeps_the_order(levels: list[list[tuple[float, float]]]) -> bool:
    """Whether each longer life has a higher value, or each a lower one, at three lives or more."""
    steps = {
        np.sign(value - earlier_value)
        for pairs in levels
        for (earlier, earlier_value), (life, value) in pairwise(pairs)
        if life > earlier * (1.25 if value == earlier_value else 1)  # a tie may be rounding
    }
    most_values = max((len({value for _, value in pairs}) for pairs in levels), default=0)
    return steps in ({1}, {-1}) and most_values >= 3
