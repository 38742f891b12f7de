"""Two ways to sum up the lives at one stress level."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import optimize

from .._inference.life import fit_life
from .._models.distribution import LifeDistribution
from .._models.inputs import DataError, Floats, plain, positive, refuse_masked


def average_weibull(cycles: ArrayLike, *, at_least_one: bool = False) -> LifeDistribution:
    """Average the graphical, moment and maximum-likelihood fits (Oh and Lee, Table 6).

    :param at_least_one: raise a shape below 1 to 1, with the mean life as its scale, as the HPFRC
        paper does in its Section 4.3.1. That lengthens the short lives.

    >>> weibull = average_weibull([176, 380, 448])
    >>> round(weibull.shape, 2), round(weibull.scale)
    (2.51, 388)
    """
    fits = [fit_life(cycles, method=method) for method in ("graphical", "moments", "mle")]
    shape, scale = np.mean([(fit.shape, fit.scale) for fit in fits], axis=0).tolist()
    if at_least_one and shape < 1:
        return LifeDistribution(1.0, float(fits[0].cycles.mean()))
    return LifeDistribution(shape, scale)


@dataclass(frozen=True)
class ReliabilityFormula:
    """The probability of survival is exp(a + b N + c N²), which can exceed 1 at short lives."""

    a: float
    b: float
    c: float

    def reliability(self, cycles: ArrayLike) -> Any:
        """The formula's value, for lives in the unit in which it was fitted."""
        refuse_masked(cycles, "lives")
        return plain(np.exp(np.polyval([self.c, self.b, self.a], np.asarray(cycles, dtype=float))))


def fit_reliability(cycles: ArrayLike, reliability: ArrayLike) -> ReliabilityFormula:
    """Fit the share that survives each life by least squares (Tao et al., Eq. 15).

    >>> formula = fit_reliability([0, 1000, 2000, 3000], [1, 0.9, 0.5, 0.1])
    >>> round(formula.reliability(1500), 2)
    0.71
    """
    refuse_masked(cycles, "lives")
    lives, shares = np.asarray(cycles, dtype=float), positive(reliability, "reliability")
    if lives.ndim != 1 or lives.shape != shares.shape or shares.max() > 1:
        raise DataError("give one reliability for each life, as a share of at most 1")
    if not (np.isfinite(lives) & (lives >= 0)).all() or np.unique(lives).size < 3:
        raise DataError("the formula needs three different lives, each finite and not negative")

    unit = lives.mean()  # keeps the problem well conditioned

    def misfit(constants: Floats) -> Floats:
        return ReliabilityFormula(*constants).reliability(lives / unit) - shares

    start = np.polyfit(lives / unit, np.log(shares), 2, w=shares)[::-1]
    found = optimize.least_squares(misfit, start, "3-point", ftol=1e-14, xtol=1e-14, gtol=1e-14)
    return ReliabilityFormula(*(found.x / [1, unit, unit**2]).tolist())
