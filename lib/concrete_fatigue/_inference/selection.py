"""Fit the candidate models, and measure how far each is behind the best.

The last axis of every array counts test series, so that a study can run thousands at once.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._models.curve_shape import CurveShape
from .._models.curves import shapes
from .._models.curves.line import PowerLine
from .._models.families import FAMILIES
from .._models.inputs import Flags, Floats
from .._models.likelihood import invert
from .._models.regression import Regression
from .weighing import OUT

# Weibull lives have the longer lower tail, so overlooking them is the costly mistake.
_HEAD_START = {"weibull": 2.0, "lognormal": 0.0}


@dataclass(frozen=True, eq=False)
class Fits:
    """One model, fitted to series that were tested at the same stresses."""

    model: Regression
    log_lives: Floats
    failed: Flags
    parameters: Floats
    log_likelihood: Floats  #: of ln N, less any restraint; NaN where there is no maximum

    @property
    def aic(self) -> Floats:
        """Akaike's criterion for the lives in cycles, corrected for the number of failures."""
        k, failures = self.model.size, self.failed.sum(axis=0)
        correction = 2 * k * (k + 1) / np.maximum(failures - k - 1, 1)
        return 2 * k - 2 * self.log_likelihood_of_cycles + correction

    @property
    def log_likelihood_of_cycles(self) -> Floats:
        free = self.log_likelihood + self.model.restraint(self.parameters)
        return free - (self.log_lives * self.failed).sum(axis=0)

    @cached_property
    def covariance(self) -> Floats:
        with np.errstate(all="ignore"):  # fits that failed pass through as NaN
            return invert(self.model.evaluate(self.parameters, self.log_lives, self.failed)[2])

    def error_at(self, pf: float) -> float:
        """The term e of the specimen that fails at the share `pf`."""
        return float(self.model.family.quantile(np.asarray(pf)))

    def take(self, series: NDArray[np.intp]) -> "Fits":
        """The fits with these numbers, which may repeat."""
        arrays: list[NDArray[Any]] = [self.log_lives, self.failed]
        arrays += [self.parameters, self.log_likelihood]
        return Fits(self.model, *(np.take(array, series, axis=-1) for array in arrays))


def supported_shapes(failed_at: Floats) -> list[CurveShape]:
    """The shapes that are worth trying when specimens failed at these stresses."""
    levels, failures = np.unique(failed_at, return_counts=True)
    offered = (shape(levels, failures.astype(float)) for shape in shapes())
    return [shape for shape in offered if shape.supported()]


def fit_candidates(
    offered: list[CurveShape], stress: Floats, log_lives: Floats, failed: Flags
) -> list[Fits]:
    """Fit each shape with each distribution."""
    centre = float(log_lives[failed].mean())
    models = [
        Regression(s, family, stress, centre) for s in offered for family in FAMILIES.values()
    ]
    return [Fits(model, log_lives, failed, *model.fit(log_lives, failed)) for model in models]


def power_line_beside(fits: Fits, candidates: list[Fits]) -> Fits | None:
    """The power line of the same distribution; None at one stress level."""
    lines = (each for each in candidates if isinstance(each.model.shape, PowerLine))
    return next((line for line in lines if line.model.family is fits.model.family), None)


def behind_best(candidates: list[Fits]) -> Floats:
    """A row for each candidate, in units of AIC; endless where it has no fit, or an absurd one."""
    adjusted = [fits.aic - head_start(fits) + penalty(fits) for fits in candidates]
    scores = np.nan_to_num(adjusted, nan=np.inf, posinf=np.inf)
    return scores - scores.min(axis=0)


def head_start(fits: Fits) -> float:
    """What is taken off the AIC of a model that it would be unsafe to overlook."""
    return fits.model.shape.head_start + _HEAD_START[fits.model.family.name]


def penalty(fits: Fits) -> Floats:
    """What is added to the AIC as a fit nears the absurd, so that it fades out."""
    added = 2 * fits.model.restraint(fits.parameters) + np.zeros_like(fits.aic)
    if fits.model.shape.bends:
        # With lambda > 0 some specimens would have no life at all.
        with np.errstate(invalid="ignore"):
            errors_above_zero = fits.parameters[-1] / np.sqrt(fits.covariance[-1, -1])
        added += np.where(errors_above_zero < 0, OUT * (1 + errors_above_zero).clip(min=0), np.inf)
    return added
