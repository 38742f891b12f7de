"""One group's median S-N curve, and Welch's interval on the difference between two estimates."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
from scipy import optimize, special

from ..._models import inputs
from ..._models.curve_shape import CurveShape, Terms, well_apart
from ..._models.families import Family
from ..._models.inputs import DataError, Flags, Floats
from ..._models.regression import Regression
from ..life_curve import estimates
from ..selection import Fits

_SAME_STRESS = 1e-9  # relative; closer than this is rounding error


@dataclass(frozen=True)
class Estimate:
    """A value with its variance, and the degrees of freedom of that variance."""

    value: float
    variance: float
    freedom: float

    def __sub__(self, other: "Estimate") -> "Estimate":
        """The difference of independent estimates, with Satterthwaite's degrees of freedom."""
        variance = self.variance + other.variance
        noise = self.variance**2 / self.freedom + other.variance**2 / other.freedom
        return Estimate(self.value - other.value, variance, variance**2 / noise)

    def widened(self, variance: float) -> "Estimate":
        """The same estimate with a further error, whose variance is taken as known."""
        total = self.variance + variance
        return Estimate(self.value, total, self.freedom * (total / self.variance) ** 2)

    def interval(self, confidence: float) -> tuple[float, float]:
        margin = special.stdtrit(self.freedom, (1 + confidence) / 2) * np.sqrt(self.variance)
        return float(self.value - margin), float(self.value + margin)

    @property
    def p_value(self) -> float:
        """The two-sided p-value of the hypothesis that the true value is zero."""
        return float(2 * special.stdtr(self.freedom, -abs(self.value) / np.sqrt(self.variance)))


@dataclass(frozen=True)
class Span:
    """A range of stress. It is empty when `low` exceeds `high`."""

    low: float
    high: float

    def __contains__(self, stress: float) -> bool:
        return self.low * (1 - _SAME_STRESS) <= stress <= self.high * (1 + _SAME_STRESS)

    def __and__(self, other: "Span") -> "Span":
        return Span(max(self.low, other.low), min(self.high, other.high))

    @property
    def middle(self) -> float:
        """The middle of the range, or of the gap if it is empty; 0.7 to 0.9 gives exactly 0.8."""
        return float(f"{(self.low + self.high) / 2:.12g}")

    @property
    def is_empty(self) -> bool:
        return self.middle not in self

    @property
    def is_one_level(self) -> bool:
        return abs(self.high - self.low) <= _SAME_STRESS * self.high


@dataclass(frozen=True, eq=False)
class _Flexible(CurveShape):
    """As much of a quadratic curve with varying scatter as the failures can support."""

    form: str
    name = equation = "median curve"
    scatter_prior = 0.5  # a noisy estimate of the scatter would put weight on the wrong level

    def supported(self) -> bool:
        return True

    def along(self, stress: Floats) -> Floats:
        return stress if self.form == "semilog" else np.log(stress)

    def location(self, stress: Floats) -> Terms:
        slope = {"slope": self.along(stress)} if self.levels.size > 1 else {}
        return slope | ({"curvature": self.along(stress) ** 2} if self.has(3, failures=6) else {})

    def scatter(self, stress: Floats) -> Terms:
        return {"scatter_slope": self.along(stress)} if self.has(2, failures=6) else {}


@dataclass(frozen=True, eq=False)
class MedianCurve:
    """A group's median life against stress. With failures at one level, it is a single point."""

    shape: _Flexible
    fits: Fits

    @classmethod
    def fit(
        cls, family: Family, form: str, stress: Floats, cycles: Floats, runout: Flags
    ) -> "MedianCurve":
        inputs.require_failures(cycles, runout)
        span = Span(float(stress[~runout].min()), float(stress[~runout].max()))
        # A level at which nothing failed cannot show a bend, and would pass one off as a slope.
        here = np.array([level in span for level in stress])
        stress, cycles, runout = stress[here], cycles[here], runout[here]
        if span.is_one_level:
            stress = np.full(stress.size, span.low)
        levels, failures = np.unique(stress[~runout], return_counts=True)
        if failures.sum() <= min(levels.size, 2):
            raise DataError("there are too few failures to estimate the scatter")
        shape = _Flexible(levels, failures.astype(float), form)
        log_lives, failed = np.log(cycles)[:, None], ~runout[:, None]
        model = Regression(shape, family, stress, float(log_lives.mean()))
        fits = Fits(model, log_lives, failed, *model.fit(log_lives, failed))
        if not np.isfinite(fits.log_likelihood[0]):
            raise DataError("the failures show no scatter")
        return cls(shape, fits)

    @property
    def span(self) -> Span:
        """The stresses at which specimens failed."""
        return Span(float(self.shape.levels[0]), float(self.shape.levels[-1]))

    @property
    def has_slope(self) -> bool:
        return self.shape.levels.size > 1

    @property
    def level_count(self) -> int:
        return len(well_apart(self.shape.levels))

    @property
    def stop(self) -> float:
        """The ln N at which tests were stopped; endless unless the longest is a run-out."""
        log_lives, failed = self.fits.log_lives, self.fits.failed
        return float(log_lives.max()) if not failed[log_lives == log_lives.max()].all() else np.inf

    def stopped_at(self, stop: float) -> "MedianCurve":
        """The curve of the same specimens, had their tests ended at this ln N."""
        model, log_lives = self.fits.model, self.fits.log_lives[:, 0]
        if log_lives.max() <= stop:
            return self
        runout = ~self.fits.failed[:, 0] | (log_lives > stop)
        cycles = np.exp(log_lives.clip(max=stop))
        return self.fit(model.family, self.shape.form, model.stress, cycles, runout)

    def reaches(self, stress: float) -> bool:
        return self.has_slope or stress in self.span

    def log_medians(self, stress: Floats) -> Floats:
        points, mixing = self._inside(stress)
        return mixing @ estimates(self.fits, 0.5, points)[:, 0]

    def estimate(self, stress: Floats, weights: Floats) -> Estimate:
        """The estimate of the weighted sum of the log medians at these stresses."""
        model, (points, mixing) = self.fits.model, self._inside(stress)
        covariance, failed = self.fits.covariance[..., 0], self.fits.failed
        median = self.fits.error_at(0.5)
        gradient = model.life_gradient(self.fits.parameters, points, median)[..., 0]
        among = weights @ mixing * self._understatement(points)
        variance = (gradient @ among) @ covariance @ (gradient @ among)
        # The scatter is less well known away from the middle of the tests.
        scatter = covariance[model.scatter, model.scatter]
        parts = among**2 * (gradient * (covariance @ gradient)).sum(axis=0)
        here = model.rows(points)[1] @ parts / parts.sum()
        freedom = (
            (failed.sum() - model.size + 1) / np.linalg.inv(scatter)[0, 0] / (here @ scatter @ here)
        )
        return Estimate(float(weights @ self.log_medians(stress)), float(variance), float(freedom))

    def influence(self, stress: Floats) -> Floats:
        """How the log median at each stress moves with each specimen's ln N."""
        points, mixing = self._inside(stress)
        return mixing @ self.fits.model.rows(points)[0].T @ self._coefficients_by_life

    def log_slopes(self, stress: Floats) -> Floats:
        """How far the log median falls at each stress, for each unit of ln S."""
        step = 1e-4
        below, above = (self.log_medians(stress * np.exp(each)) for each in (-step, step))
        return (below - above) / (2 * step)

    def strength(self, cycles: float, confidence: float) -> tuple[float, float] | None:
        """The stress whose median life is `cycles`, and the fall of ln N with stress there.

        There is none unless life clearly falls with stress: a curve that may be level may reach
        that life anywhere.
        """
        ends = self.shape.levels[[0, -1]]
        if not self.has_slope or self.estimate(ends, np.r_[1.0, -1]).interval(confidence)[0] <= 0:
            return None

        def surplus(stress: float) -> float:
            return float(self.log_medians(np.array([stress]))[0] - np.log(cycles))

        for low, high in pairwise([ends[0] / 1000, *ends, ends[1] * 1000]):
            if surplus(low) >= 0 > surplus(high):
                stress = optimize.brentq(surplus, low, high, xtol=1e-12 * low)
                return stress, (surplus(stress * 0.999) - surplus(stress * 1.001)) / (
                    0.002 * stress
                )
        return None

    def _understatement(self, stress: Floats) -> Floats:
        """The factor by which maximum likelihood understates the scatter at each stress.

        The first part is that of least squares, which is exact for lognormal lives of equal scatter
        without run-outs. The second moves it to where the curve is fitted to few specimens.
        """
        model, failed = self.fits.model, self.fits.failed[:, 0]
        x, z = model.rows(model.stress)
        leverage = (x * self._coefficients_by_life).sum(axis=0)
        uneven = z @ (leverage - failed * len(x) / failed.sum())
        tilt = self.fits.covariance[model.scatter, model.scatter, 0] @ uneven
        return np.sqrt(failed.sum() / (failed.sum() - len(x))) * np.exp(
            tilt @ model.rows(stress)[1]
        )

    @cached_property
    def _coefficients_by_life(self) -> Floats:
        """How much each life moves the curve's coefficients.

        This is as in weighted least squares, where a run-out far below its median counts for
        little.
        """
        fits, model = self.fits, self.fits.model
        x, z = model.rows(model.stress)
        errors = model.errors(fits.parameters, fits.log_lives)
        telling = np.where(fits.failed, 1, model.family.terms(errors, fits.failed)[2])[:, 0]
        weighted = x * telling / np.exp(2 * fits.parameters[model.scatter, 0] @ z)
        return np.asarray(np.linalg.solve(weighted @ x.T, weighted), dtype=float)

    def _inside(self, stress: Floats) -> tuple[Floats, Floats]:
        """Stresses within the span, and a row of their weights for each given stress.

        Beyond the span, the curve runs on along the chord of its nearer half.
        """
        span, along = self.span, self.shape.along
        near = stress.clip(span.low, span.high)
        onward = np.zeros(stress.size)
        if (beyond := near != stress).any() and self.has_slope:
            run = along(near[beyond]) - along(np.asarray(span.middle))
            onward[beyond] = (along(stress) - along(near))[beyond] / run
        return np.append(near, span.middle), np.column_stack([np.diag(1 + onward), -onward])
