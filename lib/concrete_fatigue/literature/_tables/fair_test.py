"""The Kolmogorov-Smirnov test of a level's Weibull distribution, allowing for its fit.

The last axis of each array counts test series, so that thousands are simulated at once.
"""

from typing import NamedTuple

import numpy as np
from scipy import special

from ..._inference.bootstrap import affordable, simulate, stopping_counts
from ..._models.families import WEIBULL
from ..._models.inputs import DataError, Flags, Floats
from ..._models.likelihood import solve
from .level import Level

SIGNIFICANCE, DRAWS = 0.05, 2000


class FairTest(NamedTuple):
    distance: float  #: just after each failure, as the papers take it
    standard_distance: float
    critical: float  #: of the standard distance
    p_value: float


def fair_test(level: Level, seed: int) -> FairTest:
    """Repeat the level's tests in simulation, and fit each repeat as the real tests were."""
    order = np.lexsort((level.runout, level.cycles))
    logs, failed = np.log(level.cycles[order]), ~level.runout[order]
    location, sigma = np.log(level.weibull.scale), level.weibull.sigma
    (distance,), (standard,) = _distances(logs[:, None], failed[:, None], location, sigma)

    stops = stopping_counts(np.zeros(logs.size), logs, failed)
    draws = affordable(DRAWS, logs.size, 1 - SIGNIFICANCE)
    found = []
    for repeat in simulate(WEIBULL, np.full(logs.size, location), sigma, stops, draws, seed):
        lives, broke = _in_order(*repeat)
        fit = _likeliest(lives, broke) if level.has_runouts else _averaged(lives, broke)
        found.append(_distances(lives, broke, *fit)[1])
    by_chance = np.concatenate(found)
    by_chance = by_chance[np.isfinite(by_chance)]  # the others could not be fitted
    if by_chance.size < draws / 4:
        raise DataError("most repeats of these tests would not support a fit")
    p_value = (1 + np.sum(by_chance >= standard)) / (1 + by_chance.size)
    critical = np.quantile(by_chance, 1 - SIGNIFICANCE, method="weibull")
    return FairTest(float(distance), float(standard), float(critical), float(p_value))


def _in_order(logs: Floats, failed: Flags) -> tuple[Floats, Flags]:
    order = np.argsort(logs, axis=0)
    return np.take_along_axis(logs, order, axis=0), np.take_along_axis(failed, order, axis=0)


def _distances(
    logs: Floats, failed: Flags, location: Floats | float, sigma: Floats | float
) -> tuple[Floats, Floats]:
    """Both distances from Kaplan and Meier's steps, which are i / n if every specimen failed."""
    at_risk = np.arange(len(logs), 0, -1)[:, None]
    after = 1 - np.cumprod(1 - failed / at_risk, axis=0)
    before = np.vstack([np.zeros_like(after[:1]), after[:-1]])
    fitted = WEIBULL.cdf((logs - location) / sigma)
    standard = np.maximum(after - fitted, fitted - before).max(axis=0)
    return np.where(failed, np.abs(after - fitted), 0).max(axis=0), standard


def _likeliest(logs: Floats, failed: Flags) -> tuple[Floats, Floats]:
    """The logarithm of the scale, and one over the shape, by maximum likelihood."""
    location, sigma = solve(WEIBULL, np.ones((len(logs), 1)), logs, failed).parameters
    return location, sigma


def _averaged(logs: Floats, failed: Flags) -> tuple[Floats, Floats]:
    """The same for `average_weibull`, from sorted lives."""
    y = WEIBULL.quantile(np.arange(1, len(logs) + 1) / (len(logs) + 1))
    centred = logs - logs.mean(axis=0)
    slope = y @ centred / (centred**2).sum(axis=0)
    graphical = slope, np.exp(logs.mean(axis=0) - y.mean() / slope)

    lives = np.exp(logs)
    shape = (lives.std(axis=0, ddof=1) / lives.mean(axis=0)) ** -1.08
    moments = shape, lives.mean(axis=0) / special.gamma(1 + 1 / shape)

    location, sigma = _likeliest(logs, failed)
    shape, scale = np.mean([graphical, moments, (1 / sigma, np.exp(location))], axis=0)
    return np.log(scale), 1 / shape
