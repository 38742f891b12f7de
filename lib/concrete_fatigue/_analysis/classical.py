"""The classical limits that a checker would work out, beside the design lives that lead."""

from dataclasses import dataclass

import numpy as np

from .._models.inputs import DataError
from ..literature._classical_limits import LeastSquares
from .design import Life
from .group import Group
from .settings import Settings


@dataclass(frozen=True)
class Limit:
    factor: float  #: k, in exp(m - k s)
    cycles: float


@dataclass(frozen=True)
class Limits:
    life: Life
    prediction: Limit
    tolerance: Limit


@dataclass(frozen=True)
class Classical:
    fit: LeastSquares
    runouts: int  #: that were counted as failures
    limits: list[Limits]


def classical_limits(group: Group, lives: list[Life], settings: Settings) -> Classical | None:
    """The limits at each of `lives`, from the specimens that the group's line was fitted to."""
    if group.line is None or not lives:
        return None
    specimens, curve = group.line.model.fit, group.line.model.curve
    try:
        fit = LeastSquares.of(specimens.cycles, curve.stress if curve else None, settings.form)
    except DataError:
        return None

    def beside(life: Life) -> Limits:
        at = life.stress if curve else None
        factors = (
            fit.prediction_factor(life.pf, at),
            fit.tolerance_factor(life.pf, settings.confidence, at),
        )
        prediction, tolerance = (Limit(float(k), float(fit.life(at, k))) for k in factors)
        return Limits(life, prediction, tolerance)

    limits = [beside(life) for life in lives]
    return Classical(fit, int(np.sum(specimens.runout)), limits)
