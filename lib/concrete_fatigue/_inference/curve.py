"""The S-N curve by maximum likelihood, with run-outs as right-censored lives."""

import warnings
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import optimize

from .._models import inputs
from .._models.distribution import LifeDistribution
from .._models.families import family_named
from .._models.inputs import DataError, Flags, Floats, plain, positive, probability
from .bootstrap import DRAWS, FittedModel
from .checks import CHECK_DRAWS, Check, run_checks
from .miner import MinerSum, add_up_damage, loaded
from .series import Bound
from .static_strength import StaticTests, WorstCase

FORMS = ("semilog", "power")
REFERENCE_LIFE = 2_000_000


@dataclass(frozen=True, eq=False)
class CurveFit:
    """ln N = intercept + slope x + sigma e, fitted by `fit_curve`.

    x is S for the form `semilog` and ln S for `power`. The error e is smallest-extreme-value for
    the distribution `weibull`, whose shape is then 1 / sigma, and standard normal for `lognormal`.
    """

    intercept: float
    slope: float
    sigma: float
    distribution: str
    form: str
    stress: Floats = field(repr=False)
    cycles: Floats = field(repr=False)
    runout: Flags = field(repr=False)
    # The model's covariate is (x - _centre) / _unit, so that the solver is well conditioned.
    _model: FittedModel = field(repr=False)
    _centre: float = field(repr=False)
    _unit: float = field(repr=False)
    _static: StaticTests | None = field(default=None, repr=False)

    @property
    def shape(self) -> float:
        """The shape of the life distribution, which is the same at every stress."""
        return self._model.family.shape(self.sigma)

    @property
    def log_likelihood(self) -> float:
        """The maximised log-likelihood of the lives in cycles."""
        return self._model.log_likelihood

    def at(self, stress: float) -> LifeDistribution:
        """The distribution of life at one stress, for its mean life and safety factor."""
        scale = np.exp(self.intercept + self.slope * covariate(stress, self.form))
        if not 0 < scale < np.inf:
            raise DataError(f"the stress {stress:g} is far from the tests; check its unit")
        return LifeDistribution(self.shape, float(scale), self.distribution)

    def life(self, pf: ArrayLike, stress: ArrayLike) -> Any:
        """The number of cycles at `stress` by which the share `pf` of specimens has failed."""
        logs = self._log_life(stress, self._error(pf))
        inputs.warn_if_other_unit(stress, self.stress)
        return plain(np.exp(logs))

    def lower_bound(
        self,
        pf: ArrayLike,
        stress: ArrayLike,
        confidence: float = 0.95,
        draws: int = DRAWS,
        seed: int = 0,
    ) -> Any:
        """A one-sided lower confidence bound on `life(pf, stress)`, by parametric bootstrap-t.

        It allows for the static tests if `fit_curve` was given them, and so do the strength's
        bound and Miner's sum.
        """
        levels = positive(stress, "stress")
        inputs.warn_if_other_unit(levels, self.stress)
        return self._lower_bound(pf, levels, Bound(confidence, draws, seed))

    def strength(self, pf: ArrayLike, cycles: ArrayLike = REFERENCE_LIFE) -> Any:
        """The stress at which the share `pf` of specimens fails within `cycles`."""
        if self.slope >= 0:
            raise DataError("life does not fall as stress rises, so there is no fatigue strength")
        log_life = np.log(positive(cycles, "cycles"))
        x = (log_life - self.intercept - self.sigma * self._error(pf)) / self.slope
        with np.errstate(over="ignore"):
            stress = x if self.form == "semilog" else np.exp(x)
        if not np.all((stress > 0) & np.isfinite(stress)):
            raise DataError("the curve does not reach that life at any positive stress")
        return plain(stress)

    def strength_lower_bound(
        self,
        pf: float,
        cycles: float = REFERENCE_LIFE,
        confidence: float = 0.95,
        draws: int = DRAWS,
        seed: int = 0,
    ) -> float:
        """The highest stress at which the lower bound on life reaches `cycles`."""
        e, stress = float(self._error(pf)), self.strength(pf, cycles)
        candidates = stress * np.geomspace(2, 0.02, 60)

        def surplus(at: float, margin: float) -> float:
            return self._log_bound(at, e, margin, confidence) - np.log(cycles)

        for _ in range(3):  # the margin takes a simulation, but changes slowly with the stress
            margin = self._margin(stress, e, Bound(confidence, draws, seed))
            safe = next((i for i, at in enumerate(candidates) if surplus(at, margin) > 0), None)
            # Either no stress is safe, or the bound does not fall with stress.
            if safe is None or safe == 0:
                raise DataError(f"no useful bound on the strength at {cycles:,.0f} cycles")
            stress = optimize.brentq(surplus, candidates[safe], candidates[safe - 1], (margin,))
        return float(stress)

    def miner_sum(
        self, pf: float, stress: ArrayLike, counts: ArrayLike, confidence: float = 0.95
    ) -> MinerSum:
        """As `ModelSet.miner_sum`, by this line alone, which is extended as it was fitted."""
        damage = add_up_damage(
            stress,
            counts,
            estimate=lambda at: np.exp(self._log_life(at, self._error(pf))),
            design_life=lambda at: self._lower_bound(pf, at, Bound(confidence)),
            extrapolates=self.extrapolates,
        )
        inputs.warn_if_other_unit(loaded(stress, counts), self.stress)
        return damage

    def slope_interval(
        self, confidence: float = 0.95, draws: int = DRAWS, seed: int = 0
    ) -> tuple[float, float]:
        """A two-sided confidence interval on the slope."""
        return self._model.interval(np.array([0, 1 / self._unit, 0]), confidence, draws, seed)

    def shape_interval(
        self, confidence: float = 0.95, draws: int = DRAWS, seed: int = 0
    ) -> tuple[float, float]:
        """A two-sided confidence interval on the shape."""
        return self._model.shape_interval(confidence, draws, seed)

    def extrapolates(self, stress: float) -> bool:
        """Whether `stress` lies outside the range in which specimens failed."""
        failed_at = self.stress[~self.runout]
        return not failed_at.min() * (1 - 1e-9) <= stress <= failed_at.max() * (1 + 1e-9)

    def checks(self, draws: int = CHECK_DRAWS, seed: int = 0) -> dict[str, Check]:
        """Calibrated tests, under the keys `fit`, `distribution`, `scatter` and `linearity`."""
        return run_checks(self._model, draws, seed)

    def _with_static(self, static: StaticTests | None) -> "CurveFit":
        return replace(self, _static=static)

    def _log_life(self, stress: ArrayLike, e: Floats | float) -> Floats:
        return self.intercept + self.slope * covariate(stress, self.form) + self.sigma * e

    def _lower_bound(self, pf: ArrayLike, stress: Floats, bound: Bound) -> Any:
        def lower(at: float, e: float) -> float:
            return self._log_bound(at, e, self._margin(at, e, bound), bound.confidence)

        return plain(np.exp(np.vectorize(lower, otypes=[float])(stress, self._error(pf))))

    def _margin(self, stress: float, e: float, bound: Bound) -> float:
        """The bound's distance below the estimate, in standard errors."""
        weights = self._weights(stress, e)
        return self._model.margin(weights, bound.confidence, bound.draws, bound.seed)

    def _log_bound(self, stress: float, e: float, margin: float, confidence: float) -> float:
        if self._static is None:
            return self._model.below(self._weights(stress, e), margin)
        return float(self._worst_at_margin(stress, e, margin, confidence).log_life)

    def _worst_case(self, pf: float, stress: float, bound: Bound) -> WorstCase:
        e = float(self._error(pf))
        return self._worst_at_margin(stress, e, self._margin(stress, e, bound), bound.confidence)

    def _worst_at_margin(
        self, stress: float, e: float, margin: float, confidence: float
    ) -> WorstCase:
        """The margin takes a simulation and changes slowly, so it serves the raised stresses."""
        assert self._static is not None

        def bound(raised: Floats) -> Floats:
            return np.array([self._model.below(self._weights(at, e), margin) for at in raised])

        return self._static.worst_case(
            confidence, np.asarray(stress), lambda raised: self._log_life(raised, e), bound
        )

    def _error(self, pf: ArrayLike) -> Floats:
        return self._model.family.quantile(probability(pf, "pf"))

    def _weights(self, stress: float, e: float) -> Floats:
        """What turns the model's parameters into the log life at this stress and error."""
        return np.array([1, (covariate(stress, self.form) - self._centre) / self._unit, e])


def fit_curve(
    stress: ArrayLike,
    cycles: ArrayLike,
    runout: ArrayLike | None = None,
    distribution: str = "weibull",
    form: str = "semilog",
    *,
    static_cov: float | None = None,
    static_tests: int | None = None,
) -> CurveFit:
    """Fit an S-N curve with equal scatter at every stress.

    :param stress: each specimen's maximum stress, in any one unit or as a ratio to strength.
    :param cycles: cycles to failure, or to the end of the test for a run-out.
    :param runout: true for each specimen that did not fail.
    :param distribution: `weibull` or `lognormal`.
    :param form: `semilog` (ln N against S) or `power` (ln N against ln S).
    :param static_cov: the scatter of the static tests, as in `fit_models`.
    :param static_tests: their number.
    :raises DataError: when the data cannot support the fit.

    >>> stress = [0.9, 0.9, 0.8, 0.8, 0.7, 0.7]
    >>> curve = fit_curve(stress, [300, 900, 21e3, 64e3, 1.1e6, 2e6], runout=[0, 0, 0, 0, 0, 1])
    >>> round(curve.slope, 1), round(curve.strength(0.5), 2)
    (-41.0, 0.7)
    """
    family, static = family_named(distribution), StaticTests.of(static_cov, static_tests)
    inputs.one_of(form, FORMS, "form")
    counts, unbroken = inputs.lives(cycles, runout)
    levels = inputs.stresses(stress, counts)
    inputs.warn_if_inverted(counts, unbroken)
    inputs.require_failures(counts, unbroken)

    x = covariate(levels, form)
    centre, unit = float(x[~unbroken].mean()), float(np.ptp(x[~unbroken]))
    if unit <= 1e-9 * max(abs(centre), 1e-3):
        raise DataError("there are failures at one stress level only, so no slope can be fitted")
    model = FittedModel.fit(family, counts, unbroken, (x - centre) / unit)

    location, rise, sigma = map(float, model.parameters)
    if rise > 0:
        warnings.warn(inputs.LIFE_RISES, stacklevel=2)
    slope = rise / unit
    intercept = location - slope * centre
    return CurveFit(
        intercept, slope, sigma, distribution, form, levels, counts, unbroken, model, centre, unit
    )._with_static(static)


def covariate(stress: ArrayLike, form: str) -> Floats:
    """The x against which a line of this form is straight."""
    levels = positive(stress, "stress")
    return levels if form == "semilog" else np.log(levels)
