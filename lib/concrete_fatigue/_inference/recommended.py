"""A design life that allows for not knowing which model is true."""

import warnings
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy import optimize

from .._models import inputs
from .._models.inputs import DataError, Flags, Floats, plain, positive, probability
from . import weighing
from .bootstrap import DRAWS
from .candidate import Candidate
from .candidate_checks import passes_checks
from .checks import CHECK_DRAWS
from .curve import REFERENCE_LIFE
from .miner import MinerSum, add_up_damage, loaded
from .selection import Fits, behind_best, fit_candidates, power_line_beside, supported_shapes
from .series import Bound, Series
from .static_strength import NO_SLOPE, StaticTests, WorstCase
from .summary import summary


@dataclass(frozen=True)
class Governing:
    """The candidate that has the largest share in the recommended bound at some stress, and why.

    The reason is `only` if no other candidate is plausible, `lowest` if the others give higher
    bounds or have less support, and `extrapolated` if the stress is outside the range in which
    specimens failed, where the bound is carried on no more hopefully than a power law.
    """

    candidate: Candidate
    reason: Literal["only", "lowest", "extrapolated"]


@dataclass(frozen=True, eq=False, repr=False)
class ModelSet:
    """The candidates that `fit_models` fitted, and the life that they recommend together.

    If the failures are all at one stress level, `stress` may be left out of every call.
    """

    candidates: tuple[Candidate, ...]  #: the plausible ones first, in order of AIC
    stress: Floats | None = field(repr=False)
    cycles: Floats = field(repr=False)
    runout: Flags = field(repr=False)
    _series: Series = field(repr=False)
    _static: StaticTests | None = field(default=None, repr=False)

    def __repr__(self) -> str:
        return summary(self.candidates, self.runout, self._series, self._static, self.lower_bound)

    @property
    def best(self) -> Candidate:
        """The plausible candidate with the lowest AIC."""
        return self.candidates[0]

    @property
    def has_curve(self) -> bool:
        """Whether specimens failed at more than one stress level."""
        return self._series.has_curve

    def life(self, pf: ArrayLike, stress: ArrayLike | None = None) -> Any:
        """The number of cycles at `stress` by which the share `pf` of specimens has failed.

        This is a geometric mean of the plausible candidates' lives, with Akaike's weights. It is
        not for design: in a small series it is more often too long than too short.
        """
        cycles = self._life(pf, stress)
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
        """The recommended design life: the lowest candidate's bound, as far as it has support.

        It is continuous in the lives, and never rises with stress. `draws` and `seed` matter only
        with one stress level: the bound on a curve takes no simulation. It allows for the static
        tests if `fit_models` was given them, and so do the strength's bound and Miner's sum.
        """
        cycles = self._lower_bound(pf, stress, Bound(confidence, draws, seed))
        self._series.warn_if_other_unit(stress)
        return cycles

    def governing(
        self,
        pf: float,
        stress: float | None = None,
        confidence: float = 0.95,
        draws: int = DRAWS,
        seed: int = 0,
    ) -> Governing:
        """Which candidate has the largest share in `lower_bound` at this stress, and why."""
        shares = self._shares(pf, stress, Bound(confidence, draws, seed))
        lowest = self._plausible[np.argmax(shares)]
        if stress is not None and self.extrapolates(stress):
            return Governing(lowest, "extrapolated")
        return Governing(lowest, "only" if len(self._plausible) == 1 else "lowest")

    def strength(self, pf: ArrayLike, cycles: ArrayLike = REFERENCE_LIFE) -> Any:
        """The stress at which the share `pf` of specimens fails within `cycles`."""

        def strength(share: float, count: float) -> float:
            refusal = "the curve does not reach that life at any positive stress"
            return self._stress_at(lambda at: self._life(share, at), count, refusal)

        return plain(np.vectorize(strength, otypes=[float])(pf, cycles))

    def strength_lower_bound(
        self,
        pf: float,
        cycles: float = REFERENCE_LIFE,
        confidence: float = 0.95,
        draws: int = DRAWS,
        seed: int = 0,
    ) -> float:
        """The highest stress at which the recommended bound on life reaches `cycles`."""
        refusal = (
            f"no useful bound on the strength at {cycles:,.0f} cycles; "
            "test more specimens at stresses that give about that life"
        )
        bound = Bound(confidence, draws, seed)
        return self._stress_at(lambda at: self._lower_bound(pf, at, bound), cycles, refusal)

    def miner_sum(
        self, pf: float, stress: ArrayLike, counts: ArrayLike, confidence: float = 0.95
    ) -> MinerSum:
        """Add up the damage of `counts` cycles at each `stress`, for the life at `pf`.

        Each stress is the maximum of a cycle like the tests', with their minimum stress and speed.
        The bound allows for the tests, but not for the rule's own faults: it ignores load order.
        A spectrum that lies absurdly far from the tests gets a warning, as its unit may be wrong.

        >>> models = fit_models([0.9, 0.9, 0.8, 0.8, 0.7, 0.7], [300, 900, 21e3, 64e3, 1.1e6, 2e6])
        >>> damage = models.miner_sum(0.05, stress=[0.8, 0.7, 0.6], counts=[10, 1e3, 1e4])
        >>> damage.estimate < damage.upper < 1, 0 < damage.extrapolated < 1
        (True, True)
        """
        damage = add_up_damage(
            stress,
            counts,
            estimate=lambda at: self._life(pf, at),
            design_life=lambda at: self._lower_bound(pf, at, Bound(confidence)),
            extrapolates=self.extrapolates,
        )
        self._series.warn_if_other_unit(loaded(stress, counts))
        return damage

    def extrapolates(self, stress: float) -> bool:
        """Whether `stress` lies outside the range in which specimens failed."""
        wanted = positive(stress, "stress")
        if wanted.size != 1:
            raise DataError("give one stress at a time")
        return bool(self._series.outside(wanted))

    def any_fits(self, draws: int = CHECK_DRAWS, seed: int = 0) -> bool | None:
        """Whether some plausible candidate passes its checks; None with too few failures to tell.

        If none does, the recommended bound may not have its stated confidence.
        """
        verdict = None
        for candidate in self._plausible:
            passed = passes_checks(candidate._fits, draws, seed)
            if passed:
                return True
            if passed is not None:
                verdict = False
        return verdict

    @property
    def _plausible(self) -> list[Candidate]:
        return [candidate for candidate in self.candidates if candidate.plausible]

    def _behind_like(self, logs: Floats) -> Floats:
        return np.reshape([c._behind for c in self._plausible], (-1,) + (1,) * (logs.ndim - 1))

    def _life(self, pf: ArrayLike, stress: ArrayLike | None) -> Any:
        logs = np.log([c._cycles(pf, stress, None) for c in self._plausible])
        return plain(np.exp(weighing.recommended_life(logs, self._behind_like(logs))))

    def _with_static(self, static: StaticTests | None) -> "ModelSet":
        """The same fit, with other static tests or none. What is computed stays shared."""
        static = static if self.has_curve else None
        candidates = tuple(replace(candidate, _static=static) for candidate in self.candidates)
        return replace(self, candidates=candidates, _static=static)

    def _lower_bound(self, pf: ArrayLike, stress: ArrayLike | None, bound: Bound) -> Any:
        if self._static is None:
            return self._bound_if_exact(pf, stress, bound)
        return plain(np.exp(self._worst_case(pf, stress, bound).log_life))

    def _worst_case(self, pf: ArrayLike, stress: ArrayLike | None, bound: Bound) -> WorstCase:
        assert self._static is not None
        shares = probability(pf, "pf")[..., None]
        return self._static.worst_case(
            inputs.confidence_level(bound.confidence),
            self._series.asked(stress),
            estimate=lambda at: np.log(self._life(shares, at)),
            bound=lambda at: np.log(self._bound_if_exact(shares, at, bound)),
        )

    def _shares(self, pf: float, stress: float | None, bound: Bound) -> Floats:
        """Each plausible candidate's share in the bound."""
        logs = self._log_bounds(pf, stress, bound)
        return weighing.shares(logs, self._behind_like(logs))

    def _bound_if_exact(self, pf: ArrayLike, stress: ArrayLike | None, bound: Bound) -> Any:
        logs = self._log_bounds(pf, stress, bound)
        return plain(np.exp(weighing.recommended_bound(logs, self._behind_like(logs))))

    def _log_bounds(self, pf: ArrayLike, stress: ArrayLike | None, bound: Bound) -> Floats:
        def own_bound(candidate: Candidate) -> Any:
            asked = replace(bound, confidence=candidate.confidence_asked(bound.confidence))
            return candidate._cycles(pf, stress, asked)

        return np.log([own_bound(candidate) for candidate in self._plausible])

    def _stress_at(self, life: Callable[[float], float], cycles: float, refusal: str) -> float:
        if not self.has_curve:
            raise DataError("there are failures at one stress level only, so no fatigue strength")
        log_cycles = np.log(positive(cycles, "cycles"))

        def surplus(stress: float) -> float:
            return float(np.log(life(stress)) - log_cycles)

        low, high = self._series.levels[[0, -1]]
        if surplus(low) < 0:
            low, high = low / 1000, low
        elif surplus(high) > 0:
            low, high = high, high * 1000
        if not surplus(low) >= 0 >= surplus(high):
            raise DataError(refusal)
        return float(optimize.brentq(surplus, low, high, xtol=1e-12 * low))


def fit_models(
    stress: ArrayLike | None,
    cycles: ArrayLike,
    runout: ArrayLike | None = None,
    *,
    static_cov: float | None = None,
    static_tests: int | None = None,
) -> ModelSet:
    """Fit every model that the data can support, for a design life that rests on no single one.

    :param stress: each specimen's maximum stress, or None if all had the same.
    :param cycles: cycles to failure, or to the end of the test for a run-out.
    :param runout: true for each specimen that did not fail.
    :param static_cov: where stress is a ratio to the mean of some static tests, their standard
        deviation over that mean, such as 0.05. Every bound then allows for the error in the mean.
        That takes a slope, so with failures at one level there is a warning and no allowance.
    :param static_tests: the number of those tests.
    :raises DataError: when the data cannot support even a straight line, or one distribution.

    >>> stress = [0.9, 0.9, 0.8, 0.8, 0.7, 0.7]
    >>> models = fit_models(stress, [300, 900, 21e3, 64e3, 1.1e6, 2e6], runout=[0, 0, 0, 0, 0, 1])
    >>> models.lower_bound(0.05, 0.8) < models.life(0.05, 0.8)
    True
    >>> models.governing(0.05, 0.8).candidate.distribution
    'weibull'
    """
    static = StaticTests.of(static_cov, static_tests)
    counts, unbroken = inputs.lives(cycles, runout)
    levels = None if stress is None else inputs.stresses(stress, counts)
    inputs.warn_if_inverted(counts, unbroken)
    inputs.require_failures(counts, unbroken)
    series = Series.of(levels, counts, unbroken)
    if static and not series.has_curve:
        warnings.warn(NO_SLOPE, stacklevel=2)

    offered = supported_shapes(series.stress[series.failed])
    found = fit_candidates(
        offered, series.stress, series.log_lives[:, None], series.failed[:, None]
    )
    candidates = [
        _candidate(fit, power_line_beside(fit, found), float(behind), series)
        for fit, (behind,) in zip(found, behind_best(found), strict=True)
        if np.isfinite(fit.log_likelihood[0])
    ]
    # Rounded, so that equivalent shapes keep their order on every machine.
    candidates.sort(key=lambda candidate: (not candidate.plausible, round(candidate.aic, 4)))
    return ModelSet(tuple(candidates), levels, counts, unbroken, series)._with_static(static)


def _candidate(fit: Fits, power_line: Fits | None, behind: float, series: Series) -> Candidate:
    shape, family = fit.model.shape, fit.model.family
    return Candidate(
        name=f"{family.title} {shape.name}" if series.has_curve else family.title,
        distribution=family.name,
        curve=shape.name,
        equation=shape.equation,
        parameters=fit.model.named(fit.parameters[:, 0]),
        log_likelihood=float(fit.log_likelihood_of_cycles[0]),
        aic=float(fit.aic[0]),
        plausible=behind < weighing.OUT,
        _series=series,
        _fits=fit,
        _power_line=power_line,
        _behind=behind,
    )
