"""What a notebook shows for the result of `fit_models`."""

import textwrap
from contextlib import suppress
from typing import TYPE_CHECKING

import numpy as np

from .._models.inputs import DataError
from .._text import aligned, percent, whole_cycles

if TYPE_CHECKING:
    from .recommended import ModelSet

_PF, _CONFIDENCE = 0.05, 0.95
_MOST_LEVELS, _WIDTH = 12, 80


def summary(models: "ModelSet") -> str:
    series = models._series
    plausible = sum(candidate.plausible for candidate in models.candidates)
    opening = (
        f"{models.cycles.size:,} specimens, {models.runout.sum():,} of them run-outs. "
        f"Plausible models: {plausible} of {len(models.candidates)}. "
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
        table.append([f"{level:g}" if stress else "–", f"{failures:,}", _life(models, stress)])
    closing = f"Design lives have no safety factor. {_on_static_strength(models)}"
    return "\n".join(
        [*textwrap.wrap(opening, _WIDTH), *aligned(table), *textwrap.wrap(closing, _WIDTH)]
    )


def _life(models: "ModelSet", stress: float | None) -> str:
    with suppress(DataError):
        if (cycles := models.lower_bound(_PF, stress, _CONFIDENCE)) >= 1:
            return whole_cycles(cycles)
    return "no useful bound"


def _on_static_strength(models: "ModelSet") -> str:
    if static := models._static:
        return (
            f"They allow for {static.count} static tests with a scatter of {percent(static.cov)}."
        )
    may_be_ratio = models._series.stress.max() <= 1
    return "The static strength is taken as exact." if may_be_ratio else ""
