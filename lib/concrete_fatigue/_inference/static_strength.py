"""The error in a static strength, which shifts every stress level of its series together."""

from collections.abc import Callable
from dataclasses import dataclass
from numbers import Real
from typing import NamedTuple

import numpy as np
from scipy import special

from .._models.inputs import DataError, Floats

HIGHEST_COV = 0.3  #: no concrete's strength scatters so much
NO_SLOPE = (
    "The design life has no allowance for the static tests. That needs the slope of the S-N "
    "curve, and specimens failed at one stress level only."
)
_ANGLES = np.linspace(0, np.pi / 2, 33)

#: Gives ln N at stresses that have one more axis than those asked for.
LogLives = Callable[[Floats], Floats]


class WorstCase(NamedTuple):
    """The mix of the two errors that gives the shortest life."""

    stress: Floats  #: raised by a part of the margin on the static strength
    weight: Floats  #: the part of the margin on the fatigue tests that goes with it
    # In ln N at that stress, with the static strength taken as exact.
    log_estimate: Floats
    log_bound: Floats

    @property
    def log_life(self) -> Floats:
        return self.log_bound + (1 - self.weight) * (self.log_estimate - self.log_bound)


@dataclass(frozen=True)
class StaticTests:
    """The static tests whose mean gave a series its strength."""

    cov: float  #: their standard deviation over their mean
    count: int

    @classmethod
    def of(cls, cov: float | None, count: int | None) -> "StaticTests | None":
        if cov is None and count is None:
            return None
        if cov is None or count is None:
            raise DataError("give both the scatter of the static tests and their number")
        if not isinstance(cov, Real) or not cov >= 0:
            raise DataError(
                f"the scatter of the static tests must be a number that is not negative; got {cov}"
            )
        if cov >= HIGHEST_COV:
            raise DataError(
                f"a scatter of {100 * cov:g}% in the static tests is more than any concrete has; "
                f"it must be under {HIGHEST_COV:.0%}, and a share such as 0.04 stands for 4%"
            )
        if not isinstance(count, Real) or not count >= 2 or count % 1 != 0:
            raise DataError(
                f"the number of static tests must be a whole number, and 2 or more; got {count}"
            )
        return cls(float(cov), int(count))

    def margin(self, confidence: float) -> float:
        """The share by which the true strength may exceed the mean of the tests.

        A true stress ratio is then that much higher on the scale on which the levels were set.
        """
        return float(special.stdtrit(self.count - 1, confidence) * self.cov / np.sqrt(self.count))

    def worst_case(
        self, confidence: float, stress: Floats, estimate: LogLives, bound: LogLives
    ) -> WorstCase:
        """Join this margin with the one between the `estimate` of life and its `bound`.

        The two errors are independent, so each is taken in part, and the squares of the parts
        make 1. On a straight line that adds the margins in quadrature. Unlike that sum, the worst
        of these mixes keeps lives in their order on any curve, since each mix does.
        """
        raised = stress[..., None] * (1 + self.margin(confidence) * np.sin(_ANGLES))
        bounds = bound(raised)
        estimates = np.maximum(estimate(raised), bounds)
        mixes = WorstCase(*np.broadcast_arrays(raised, np.cos(_ANGLES), estimates, bounds))
        worst = mixes.log_life.argmin(axis=-1, keepdims=True)
        return WorstCase(*(np.take_along_axis(part, worst, axis=-1)[..., 0] for part in mixes))
