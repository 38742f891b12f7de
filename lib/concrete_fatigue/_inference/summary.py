"""What a notebook shows for the result of `fit_models`."""

import textwrap
from collections.abc import Callable, Sequence
from contextlib import suppress

import numpy as np

from .._models.inputs import DataError, Flags
from .._text import aligned, percent, whole_cycles
from .candidate import Candidate
from .series import Series
from .static_strength import StaticTests

_PF, _CONFIDENCE = 0.05, 0.95
_MOST_LEVELS, _WIDTH = 12, 80

#: Gives the design life for a pf, a stress and a confidence.
LowerBound = Callable[[float, float | None, float], float]


def summary(
    candidates: Sequence[Candidate],
    runout: Flags,
    series: Series,
    static: StaticTests | None,
    lower_bound: LowerBound,
) -> str:
    plausible = sum(candidate.plausible for candidate in candidates)
    opening = (
        f"{runout.size:,} specimens, {runout.sum():,} of them run-outs. "
        f"Plausible models: {plausible} of {len(candidates)}. "
        f"With {percent(_CONFIDENCE)} confidence, at most {percent(_PF)} of such specimens fail "
        "before the design life."
    )
    levels = series.levels[::-1]
    if levels.size > _MOST_LEVELS:
        levels = levels[np.linspace(0, levels.size - 1, 5).round().astype(int)]
    table = [["Stress", "Failures", "Design life (cycles)"]]
    for level in levels.tolist():
        stress = level if series.stated else None
        failures = np.sum(series.failed & (series.stress == level))
        table.append([f"{level:g}" if stress else "–", f"{failures:,}", _life(lower_bound, stress)])
    closing = f"Design lives have no safety factor. {_on_static_strength(series, static)}"
    return "\n".join(
        [*textwrap.wrap(opening, _WIDTH), *aligned(table), *textwrap.wrap(closing, _WIDTH)]
    )


def _life(lower_bound: LowerBound, stress: float | None) -> str:
    with suppress(DataError):
        if (cycles := lower_bound(_PF, stress, _CONFIDENCE)) >= 1:
            return whole_cycles(cycles)
    return "no useful bound"


def _on_static_strength(series: Series, static: StaticTests | None) -> str:
    if static:
        return (
            f"They allow for {static.count} static tests with a scatter of {percent(static.cov)}."
        )
    may_be_ratio = series.stress.max() <= 1
    return "The static strength is taken as exact." if may_be_ratio else ""
