"""One group's median curve against the reference's, over the stresses that the two share."""

from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..._models.inputs import DataError, Floats
from ..life_curve import LOG_LIMIT
from ..static_strength import StaticTests
from .curves import Estimate, MedianCurve, Span
from .results import Difference, Verdict

_MOST_POINTS = 5
# Real curves depart from their chord by waves of about these heights, as shares of their whole
# fall: first a single arch, then an S, and so on.
_WAVES = np.arange(1, 5)
_HEIGHTS = 0.15 / _WAVES**2


@dataclass(frozen=True)
class Pair:
    curve: MedianCurve
    reference: MedianCurve
    static: StaticTests | None  #: None takes the stresses as exact

    @classmethod
    def of(cls, curve: MedianCurve, reference: MedianCurve, static: StaticTests | None) -> "Pair":
        """Both as if stopped at one count, since a median among run-outs depends on it."""
        stop = min(curve.stop, reference.stop)
        with suppress(DataError):  # one of them outlasts it, and would have too few failures
            alike = cls(curve.stopped_at(stop), reference.stopped_at(stop), static)
            if alike.obstacle is None:
                return alike
        return cls(curve, reference, static)

    @property
    def obstacle(self) -> str | None:
        """Why the two cannot be compared, if they cannot."""
        if not self.reaches(self.centre):
            return "it and the reference each have failures at one stress, and not the same one"
        if self.static and self.static.cov > 0 and not self._sloping:
            return (
                "it and the reference each have failures at one stress, and it takes an S-N slope "
                "to allow for the static tests"
            )
        return None

    @property
    def shared(self) -> Span:
        return self.curve.span & self.reference.span

    @property
    def centre(self) -> float:
        """A group's only level, else the middle of what the two share."""
        points = [each.span for each in self._both if not each.has_slope]
        return (points[0] if points else self.shared).middle

    @cached_property
    def stresses(self) -> Floats:
        """Where the two are compared: evenly across what they share, or else at the centre."""
        if self.shared.is_empty or self.shared.is_one_level:
            return np.array([self.centre])
        count = min(_MOST_POINTS, *(each.level_count for each in self._both))
        return np.linspace(self.shared.low, self.shared.high, count)

    def reaches(self, stress: float) -> bool:
        return all(each.reaches(stress) for each in self._both)

    def p_values(self) -> dict[str, float]:
        """The p-values for a difference on average, and for one that changes with the stress."""
        found = {"level": self._mean.p_value}
        if self.stresses.size > 1:
            found["slope"] = self._log_ratio(self.stresses[[0, -1]], np.r_[1.0, -1]).p_value
        return found

    def verdict(self, levels_differ: bool, slopes_differ: bool) -> Verdict:
        if not levels_differ:
            return "depends on stress" if slopes_differ else "cannot tell"
        ends = self.stresses[[0, -1]]
        cross = np.prod(self.curve.log_medians(ends) - self.reference.log_medians(ends)) < 0
        if slopes_differ and cross:
            return "depends on stress"
        return "longer" if self._mean.value > 0 else "shorter"

    def ratio(self, stress: float, confidence: float) -> Difference:
        log_ratio = self._log_ratio(np.array([stress]), np.ones(1))
        return Difference(*_ratio(log_ratio, confidence), stress, stress not in self.shared)

    def overall(self, confidence: float) -> Difference:
        return Difference(*_ratio(self._mean, confidence), None, self.shared.is_empty)

    def strength(self, cycles: float, confidence: float) -> Difference | None:
        """The difference in strength, by the delta method.

        An error in life is an error in strength, seen along the slope.
        """
        strengths, misfits, tested = [], [], True
        for each in self._both:
            if (found := each.strength(cycles, confidence)) is None:
                return None
            stress, weight = np.array([found[0]]), np.array([1 / found[1]])
            error = each.estimate(stress, weight)
            strengths.append(Estimate(found[0], error.variance, error.freedom))
            misfits.append(self._misfit(each, stress, weight))
            tested &= found[0] in each.span
        gain = (strengths[0] - strengths[1]).widened(np.sum((misfits[0] - misfits[1]) ** 2))
        gain = self._with_static_error(gain, [each.value for each in strengths])
        return Difference(gain.value, *gain.interval(confidence), None, not tested)

    @property
    def explained_by(self) -> float | None:
        """By what share one static strength must be too high to give the whole mean ratio."""
        if not self._sloping:
            return None
        slope = np.mean(self._static_sensitivities(self.stresses, self._weights))
        log_error = abs(self._mean.value) / slope if slope > 0 else np.inf
        return float(np.expm1(log_error)) if log_error < LOG_LIMIT else None

    @property
    def _both(self) -> tuple[MedianCurve, MedianCurve]:
        return self.curve, self.reference

    @property
    def _sloping(self) -> list[MedianCurve]:
        return [each for each in self._both if each.has_slope]

    @cached_property
    def _weights(self) -> Floats:
        """The weight of each stress, which is as large as the tests fix the ratio there."""
        each = [self._as_tested(at, np.ones(1)).variance for at in self.stresses[:, None]]
        precisions = 1 / np.array(each)
        return precisions / precisions.sum()

    @cached_property
    def _mean(self) -> Estimate:
        return self._log_ratio(self.stresses, self._weights)

    def _log_ratio(self, stress: Floats, weights: Floats) -> Estimate:
        """The sum of the log ratios at these stresses, with these weights."""
        as_tested = self._as_tested(stress, weights)
        if self.static is None or not self._sloping:
            return as_tested
        return self._with_static_error(as_tested, self._static_sensitivities(stress, weights))

    def _as_tested(self, stress: Floats, weights: Floats) -> Estimate:
        """Groups that were tested alike miss the true shape alike, and that error cancels."""
        own, other = (each.estimate(stress, weights) for each in self._both)
        missed, also = (self._misfit(each, stress, weights) for each in self._both)
        return (own - other).widened(np.sum((missed - also) ** 2))

    def _static_sensitivities(self, stress: Floats, weights: Floats) -> list[float]:
        """How each group's part of that sum moves with the ln of its static strength.

        A group that was tested at one level borrows the other's slope.
        """
        curves = [each if each.has_slope else self._sloping[0] for each in self._both]
        return [float(weights @ each.log_slopes(stress)) for each in curves]

    def _with_static_error(self, estimate: Estimate, sensitivities: list[float]) -> Estimate:
        if self.static:
            for sensitivity in sensitivities:
                variance = (sensitivity * self.static.cov) ** 2 / self.static.count
                estimate -= Estimate(0.0, variance, self.static.count - 1)
        return estimate

    def _misfit(self, curve: MedianCurve, stress: Floats, weights: Floats) -> Floats:
        """The error that each of the waves would cause in `curve.estimate`."""
        if not self._sloping:
            return np.zeros(_WAVES.size)
        low = min(each.span.low for each in self._both)
        width = max(each.span.high for each in self._both) - low

        def waves(at: Floats) -> Floats:
            return (
                np.sin(np.pi * np.outer((at - low) / width, _WAVES))
                * _HEIGHTS
                * self._slope
                * width
            )

        return weights @ (curve.influence(stress) @ waves(curve.fits.model.stress) - waves(stress))

    @cached_property
    def _slope(self) -> float:
        ends = [(each, each.shape.levels[[0, -1]]) for each in self._sloping]
        fall = sum(np.ptp(each.log_medians(at)) for each, at in ends)
        return float(fall / sum(np.ptp(at) for _, at in ends))


def _ratio(log_ratio: Estimate, confidence: float) -> tuple[float, float, float]:
    with np.errstate(over="ignore"):
        ratio, low, high = np.exp([log_ratio.value, *log_ratio.interval(confidence)]).tolist()
    return ratio, low, high
