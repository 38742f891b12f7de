"""The two classical lower limits on a lognormal life, at one level or on a straight S-N line."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from .._inference.curve import covariate
from .._models import inputs
from .._models.inputs import DataError, Floats, plain, positive, probability


def prediction_limit(
    cycles: ArrayLike,
    pf: ArrayLike = 0.05,
    *,
    stress: ArrayLike | None = None,
    at: ArrayLike | None = None,
) -> Any:
    """The life that one more specimen misses with the probability `pf`, if lives are lognormal.

    It is exp(m - k s), with k = t(1 - pf, n - 1) sqrt(1 + 1/n), which is the form of EN 1990,
    Annex D. It is right on average over test series, and has no stated confidence in any one.

    :param cycles: the lives, each taken as a failure.
    :param stress: each specimen's stress, to fit a straight line of ln N against it.
    :param at: the stress at which the limit on that line is wanted.

    >>> round(prediction_limit([1200, 2100, 3400, 5100, 9000]))
    536
    """
    fit = LeastSquares.of(cycles, stress)
    limit = fit.life(at, fit.prediction_factor(pf, at))
    inputs.warn_if_other_unit(at, fit.stress)
    return plain(limit)


def tolerance_limit(
    cycles: ArrayLike,
    pf: ArrayLike = 0.05,
    confidence: float = 0.95,
    *,
    stress: ArrayLike | None = None,
    at: ArrayLike | None = None,
) -> Any:
    """The exact lower confidence bound on the life at `pf`, if lives are lognormal.

    It is exp(m - k s), with k from the noncentral t distribution. The other arguments are those
    of `prediction_limit`.

    >>> round(tolerance_limit([1200, 2100, 3400, 5100, 9000]))
    125
    """
    fit = LeastSquares.of(cycles, stress)
    limit = fit.life(at, fit.tolerance_factor(pf, confidence, at))
    inputs.warn_if_other_unit(at, fit.stress)
    return plain(limit)


@dataclass(frozen=True)
class LeastSquares:
    """The mean of ln N, or its straight line against stress, and the scatter about it."""

    specimens: int
    mean_log_life: float
    deviation: float
    stress: Floats | None = None  #: None at one level
    slope: float = 0.0
    form: str = "semilog"  #: the line is against x, which is S, or ln S for `power`

    @classmethod
    def of(
        cls, cycles: ArrayLike, stress: ArrayLike | None, form: str = "semilog"
    ) -> "LeastSquares":
        counts, unbroken = inputs.lives(cycles, None)
        inputs.require_scatter(counts, unbroken)
        logs = np.log(counts)
        if stress is None:
            return cls(counts.size, float(logs.mean()), float(logs.std(ddof=1)))

        levels = inputs.stresses(stress, counts)
        if np.ptp(levels) <= 1e-9 * levels.max():
            raise DataError("a line needs two stress levels; at one level, leave the stress out")
        x = covariate(levels, form)
        centred = x - x.mean()
        slope = float(centred @ logs / (centred @ centred))
        residuals = logs - logs.mean() - slope * centred
        if counts.size < 3 or np.abs(residuals).max() < 1e-9:
            raise DataError("the lives leave no scatter about the line")
        deviation = float(np.sqrt(residuals @ residuals / (counts.size - 2)))
        return cls(counts.size, float(logs.mean()), deviation, levels, slope, form)

    @property
    def freedom(self) -> int:
        return self.specimens - (1 if self.stress is None else 2)

    @property
    def mean_x(self) -> float:
        return 0.0 if self.stress is None else float(covariate(self.stress, self.form).mean())

    @property
    def x_squares(self) -> float:
        """The sum of the squared distances of x from its mean."""
        if self.stress is None:
            return 0.0
        return float(covariate(self.stress, self.form).var() * self.specimens)

    def life(self, at: ArrayLike | None, factor: Floats) -> Floats:
        """The life that lies `factor` standard deviations below the mean."""
        mean = self.mean_log_life + self.slope * self._from_mean_x(at)
        with np.errstate(over="ignore"):
            return np.exp(mean - factor * self.deviation)

    def leverage(self, at: ArrayLike | None) -> Floats:
        """The variance of the fitted mean at this stress, over that of one specimen."""
        distance = self._from_mean_x(at)
        return 1 / self.specimens + distance**2 / (self.x_squares or 1)

    def prediction_factor(self, pf: ArrayLike, at: ArrayLike | None) -> Floats:
        t = -special.stdtrit(self.freedom, probability(pf, "pf"))
        return t * np.sqrt(1 + self.leverage(at))

    def tolerance_factor(self, pf: ArrayLike, confidence: float, at: ArrayLike | None) -> Floats:
        error = np.sqrt(self.leverage(at))
        noncentrality = -special.ndtri(probability(pf, "pf")) / error
        sure = inputs.confidence_level(confidence)
        return error * special.nctdtrit(self.freedom, noncentrality, sure)

    def _from_mean_x(self, at: ArrayLike | None) -> Floats:
        if (self.stress is None) != (at is None):
            raise DataError("give both `stress` and `at` for a line, and neither for one level")
        if self.stress is None or at is None:
            return np.zeros(())
        return covariate(positive(at, "at"), self.form) - self.mean_x
