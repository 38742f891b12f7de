"""All the tables of one series, under their titles."""

import warnings

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..._inference.curve import REFERENCE_LIFE
from ..._models import inputs
from ..._models.inputs import DataError
from . import by_level
from .curves import Curves
from .level import levels_of
from .table import REMARK, table

WEIBULL = "Weibull parameters"
WOHLER, SINGLE_LOG = "Wöhler line", "Single-log equations"
LIVES = "Lives by probability of failure"
_MOST_LONE_SPECIMENS = 12  # with more, their refusals would swamp the tables


def tables(
    stress: ArrayLike | None,
    cycles: ArrayLike,
    runout: ArrayLike | None = None,
    pf: ArrayLike = (0.05, 0.5),
    *,
    strength_at: float = REFERENCE_LIFE,
    seed: int = 0,
) -> dict[str, pd.DataFrame]:
    """The tables that the papers print, for one series of tests, by their titles.

    Every life and strength in them is an estimate, and is not for design. Where a method cannot
    be used, the numbers are missing and the column `Remark` gives the reason. A table's
    `attrs["note"]` names its method and source, and says what it did with run-outs.

    :param stress: each specimen's maximum stress, or None if all had the same.
    :param pf: the probabilities of failure for the lives and the equations.
    :param strength_at: the life at which each curve's strength is read.
    :param seed: of the simulation behind the Kolmogorov-Smirnov verdicts.

    >>> found = tables([0.9, 0.9, 0.9, 0.7, 0.7, 0.7], [176, 380, 448, 2e5, 5e5, 9e5])
    >>> found["Weibull parameters"]["Shape, average"].round(2).tolist()
    [2.51, 1.53]
    >>> found["Wöhler line"]["Equation"][0]
    'S = 1.0525 − 0.06202 log N'
    """
    counts, unbroken = inputs.lives(cycles, runout)
    stresses = np.full(counts.size, np.nan) if stress is None else inputs.stresses(stress, counts)
    shares = list(dict.fromkeys(np.ravel(inputs.probability(pf, "pf")).tolist()))
    if not shares:
        raise DataError("give at least one probability of failure")
    if (life := float(inputs.positive(strength_at, "the life for the strength"))) <= 1:
        raise DataError("the life for the strength must be more than one cycle")
    inputs.warn_if_inverted(counts, unbroken)

    every_level = levels = levels_of(stresses, counts, unbroken)
    lone = sum(len(level.cycles) == 1 for level in levels)
    if lone > _MOST_LONE_SPECIMENS:
        levels = [level for level in levels if len(level.cycles) > 1]
    curves = Curves(stresses, counts, unbroken, levels, shares, life)
    # The series has had its warning above. A life or a constant may overflow, and is then missing.
    with warnings.catch_warnings(action="ignore", category=UserWarning), np.errstate(all="ignore"):
        found = {
            WEIBULL: by_level.weibull_parameters(levels),
            "Lognormal lines": by_level.lognormal_lines(levels),
            "Three-parameter Weibull lines": by_level.three_parameter_lines(levels),
            "Kolmogorov-Smirnov test": by_level.kolmogorov_smirnov(levels, seed),
            LIVES: by_level.lives(levels, shares),
            SINGLE_LOG: curves.equations(logarithmic=False),
            "Double-log equations": curves.equations(logarithmic=True),
            WOHLER: curves.wohler(),
            "Power law": curves.power_law(),
            "Lives on the power law": curves.lives_on_the_power_law(),
            "McCall model": curves.mccall(every_level),
            "Moments as Tao et al. take them": by_level.taos_moments(levels, shares),
        }
        if any(level.has_runouts for level in levels):
            found["Run-outs counted as failures"] = by_level.with_runouts_as_failures(levels)
    if len(levels) < len(every_level):
        reason = f"{lone:,} stresses have one specimen each, and are in the curves only."
        own = found[WEIBULL]
        rows = [*own.to_dict("records"), {REMARK: reason}]
        found[WEIBULL] = table(rows, [*own.columns[:-1]], **own.attrs)
    return found
