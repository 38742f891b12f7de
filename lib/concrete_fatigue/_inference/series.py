"""The specimens that all the candidates share."""

import warnings
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from .._models import inputs
from .._models.families import FAMILIES
from .._models.inputs import DataError, Flags, Floats, positive
from .bootstrap import DRAWS, FittedModel, affordable

_SAME_STRESS = 1e-9  # relative


@dataclass(frozen=True)
class Bound:
    """Which lower bound is wanted."""

    confidence: float
    draws: int = DRAWS
    seed: int = 0


@dataclass(frozen=True, eq=False)
class Series:
    stress: Floats  #: ones, if none was given
    log_lives: Floats
    failed: Flags
    levels: Floats  #: at which specimens failed, in rising order
    stated: bool  #: whether a stress was given
    _lines: dict[str, FittedModel]
    _bounds: dict[tuple[str, float, Bound], float] = field(default_factory=dict)

    @classmethod
    def of(cls, stress: Floats | None, cycles: Floats, runout: Flags) -> "Series":
        """Make a series. With failures at one level only, the other levels are left out."""
        stated = stress is not None
        if stress is None:
            stress = np.ones(cycles.size)
        levels = np.unique(stress[~runout])
        if np.ptp(levels) <= _SAME_STRESS * levels[0]:
            levels = levels[:1]
            here = np.isclose(stress, levels[0], rtol=2 * _SAME_STRESS, atol=0)
            stress, cycles, runout = np.full(here.sum(), levels[0]), cycles[here], runout[here]
            inputs.require_scatter(cycles, runout)
        order = np.lexsort((~runout, cycles, stress))  # so that the order of the rows cannot matter
        stress, cycles, runout = stress[order], cycles[order], runout[order]
        x = (stress - levels.mean()) / np.ptp(levels) if levels.size > 1 else None
        lines = {name: FittedModel.fit(f, cycles, runout, x) for name, f in FAMILIES.items()}
        if x is not None and lines["weibull"].parameters[1] > 0:
            warnings.warn(inputs.LIFE_RISES, stacklevel=3)
        return cls(stress, np.log(cycles), ~runout, levels, stated, lines)

    @property
    def has_curve(self) -> bool:
        return self.levels.size > 1

    def asked(self, stress: ArrayLike | None) -> Floats:
        """The stresses at which a life is wanted, if the tests can speak of them."""
        if stress is None:
            if self.has_curve:
                raise DataError("these tests are at several stress levels: give the stress")
            return np.asarray(self.levels[0])
        if not self.stated:
            raise DataError("these tests came with no stress, so leave the stress out")
        wanted = positive(stress, "stress")
        if not self.has_curve and self.outside(wanted).any():
            raise DataError("failures at one stress level say nothing about another")
        return wanted

    def warn_if_other_unit(self, stress: ArrayLike | None) -> None:
        inputs.warn_if_other_unit(stress, self.stress, stacklevel=4)

    def outside(self, stress: Floats) -> Flags:
        low, high = self.levels[0] * (1 - _SAME_STRESS), self.levels[-1] * (1 + _SAME_STRESS)
        return (stress < low) | (stress > high)

    def one_level_bound(self, distribution: str, pf: float, bound: Bound) -> float:
        """The bound on ln N that `fit_life` gives, for a series without a curve."""
        key = distribution, pf, bound
        if key not in self._bounds:
            fit = self._lines[distribution]
            draws = affordable(bound.draws, self.stress.size, bound.confidence)
            weights = np.array([1, fit.family.quantile(np.asarray(pf))])
            self._bounds[key] = fit.lower(weights, bound.confidence, draws, bound.seed)
        return self._bounds[key]
