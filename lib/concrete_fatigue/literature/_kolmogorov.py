"""The Kolmogorov-Smirnov test as the papers run it, and the same test made fair."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from .._models import inputs
from .._models.distribution import LifeDistribution
from .._models.inputs import DataError, Floats, probability
from ._probability_paper import ProbabilityLine

Fitted = LifeDistribution | ProbabilityLine


@dataclass(frozen=True)
class KSTest:
    """The distribution is rejected if `distance` exceeds `critical`."""

    distance: float  #: the largest of abs(i / n - pf) at the sorted lives
    critical: float
    #: The standard two-sided distance, as R and SciPy give it. It also looks just before each life.
    standard_distance: float = np.nan


def ks_test(cycles: ArrayLike, fitted: Fitted, significance: float = 0.05) -> KSTest:
    """The test with its tabled critical value (Tao et al. and the HPFRC paper, Eq. 11).

    Like the papers, its `distance` looks only just after each failure. The table is meant for a
    distribution that was chosen in advance, so one fitted to the same lives passes too easily.

    >>> test = ks_test([176, 380, 448], LifeDistribution(shape=2.5, scale=390))
    >>> round(test.distance, 3), round(test.critical, 3), round(test.standard_distance, 3)
    (0.243, 0.708, 0.275)
    """
    counts, _ = inputs.lives(cycles, None)
    level = float(probability(significance, "significance"))
    distance, standard = _distances(counts, fitted)
    return KSTest(distance, tabled_critical_value(level, counts.size), standard)


def calibrated_ks_test(
    cycles: ArrayLike,
    fit: Callable[[Floats], Fitted],
    significance: float = 0.05,
    draws: int = 2000,
    seed: int = 0,
) -> KSTest:
    """The distance of `ks_test`, with a critical value from simulated tests, each fitted again.

    :param fit: the method, as a function from lives to their distribution.

    >>> from concrete_fatigue.literature import average_weibull
    >>> test = calibrated_ks_test([176, 380, 448], average_weibull, draws=200)
    >>> round(test.distance, 2), round(test.critical, 2)
    (0.24, 0.35)
    """
    counts, _ = inputs.lives(cycles, None)
    if draws * probability(significance, "significance") < 5:
        raise DataError(f"{draws} draws are too few for a significance of {significance:g}")
    fitted = fit(counts)
    samples = fitted.life(np.random.default_rng(seed).uniform(size=(draws, counts.size)))
    if samples.min() <= 0:
        raise DataError("the fitted line gives negative lives, so its tests cannot be simulated")
    by_chance = [_distances(sample, fit(sample))[0] for sample in samples]
    distance, standard = _distances(counts, fitted)
    return KSTest(distance, float(np.quantile(by_chance, 1 - significance)), standard)


def _distances(cycles: Floats, fitted: Fitted) -> tuple[float, float]:
    """The papers' distance, and the standard one."""
    gaps = np.arange(1, cycles.size + 1) / cycles.size - fitted.pf(np.sort(cycles))
    return float(np.abs(gaps).max()), float(max(gaps.max(), 1 / cycles.size - gaps.min()))


@cache
def tabled_critical_value(significance: float, count: int) -> float:
    from scipy import stats  # slow to import, and `analyse` never needs it

    return float(stats.kstwo.isf(significance, count))
