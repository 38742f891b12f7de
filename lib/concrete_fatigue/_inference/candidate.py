"""One model fitted to a series: its life and lower bound, at any stress."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._models.inputs import Floats, confidence_level, plain, probability
from . import weighing
from .bootstrap import DRAWS
from .life_curve import LOG_LIMIT, LifeCurve, estimates, life_curve
from .selection import Fits
from .series import Bound, Series
from .static_strength import StaticTests


@dataclass(frozen=True, eq=False)
class Candidate:
    """One of the models that `fit_models` tried."""

    name: str  #: such as `lognormal bent curve`
    distribution: str  #: `weibull` or `lognormal`
    curve: str  #: such as `bent curve`
    equation: str = field(repr=False)  #: in N, S, the error e and the names of the parameters
    parameters: dict[str, float] = field(repr=False)
    log_likelihood: float  #: of the lives in cycles
    aic: float  #: Akaike's criterion, corrected for small samples; lower is better
    plausible: bool  #: whether this model has any say in the recommended bound
    _series: Series = field(repr=False)
    _fits: Fits = field(repr=False)
    _power_line: Fits | None = field(repr=False)  #: None at one stress level
    _behind: float = field(repr=False)
    _static: StaticTests | None = field(default=None, repr=False)
    _curves: dict[tuple[float, float | None], LifeCurve] = field(default_factory=dict, repr=False)

    @property
    def support(self) -> float:
        """Its say in the recommended bound, which fades from 1 to 0 as its fit gets worse."""
        return float(weighing.support(np.asarray(self._behind)))

    def confidence_asked(self, confidence: float = 0.95) -> float:
        """The confidence of the bound that it contributes to a recommended bound."""
        if not self._series.has_curve:
            return confidence_level(confidence)
        return float(
            weighing.confidence_asked(confidence_level(confidence), np.asarray(self._behind))
        )

    def life(self, pf: ArrayLike, stress: ArrayLike | None = None) -> Any:
        """The number of cycles at `stress` by which the share `pf` of specimens has failed."""
        cycles = self._cycles(pf, stress, None)
        self._series.warn_if_other_unit(stress)
        return cycles

    def lower_bound(
        self,
        pf: ArrayLike,
        stress: ArrayLike | None = None,
        confidence: float = 0.95,
        draws: int = DRAWS,
        seed: int = 0,
    ) -> Any:
        """A one-sided lower confidence bound on `life(pf, stress)`, if this model is true."""
        bound = Bound(confidence_level(confidence), draws, seed)
        if self._static is None:
            cycles = self._cycles(pf, stress, bound)
        else:
            shares = probability(pf, "pf")[..., None]
            worst = self._static.worst_case(
                confidence,
                self._series.asked(stress),
                estimate=lambda at: np.log(self._cycles(shares, at, None)),
                bound=lambda at: np.log(self._cycles(shares, at, bound)),
            )
            cycles = plain(np.exp(worst.log_life))
        self._series.warn_if_other_unit(stress)
        return cycles

    def _cycles(self, pf: ArrayLike, stress: ArrayLike | None, bound: Bound | None) -> Any:
        """The estimate or its `bound`, with the static strength taken as exact."""
        shares, stresses = np.broadcast_arrays(probability(pf, "pf"), self._series.asked(stress))
        logs = np.empty(shares.shape)
        for share in np.unique(shares):
            logs[shares == share] = self._log_life(float(share), stresses[shares == share], bound)
        return plain(np.exp(logs.clip(-LOG_LIMIT, LOG_LIMIT)))

    def _log_life(self, pf: float, stress: Floats, bound: Bound | None) -> Floats:
        if self._power_line is None:
            if bound is None:
                return estimates(self._fits, pf, stress)[:, 0]
            return np.full(stress.size, self._series.one_level_bound(self.distribution, pf, bound))
        return self._life_curve(pf, bound.confidence if bound else None).at(stress)[:, 0]

    def _life_curve(self, pf: float, confidence: float | None) -> LifeCurve:
        assert self._power_line is not None
        if (pf, confidence) not in self._curves:
            asked = None if confidence is None else np.array([confidence])
            self._curves[pf, confidence] = life_curve(self._fits, self._power_line, pf, asked)
        return self._curves[pf, confidence]
