"""A candidate's ln N, or its lower bound, as a curve that falls steadily at every stress.

Across the stresses with failures it is computed on a fixed grid, so that it does not depend on
which stresses a caller asks for. Beyond them it runs on straight. The last axis counts series.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import special

from .._models.inputs import Floats
from .likelihood_bound import Quantiles
from .selection import Fits

_BOUND_STEPS = 12
_LIFE_STEPS = 20 * _BOUND_STEPS
_MOST_LEVELS = 12  # with more, the tested stresses are not given points of their own
_END = 1 / 4  # the share of the tested range that gives a curve's slope at one end
# Shares of the power line's slope. Inside the tests, a level stretch would make the strength jump.
# Below them, a few specimens can seldom rule one out, but life does go on rising as stress falls.
_LEAST_INSIDE, _LEAST_BELOW = 0.02, 0.4
_WELL_KNOWN = 0.15  # a slope with a smaller standard error than this overrules the second share
# What a rise of the median with stress takes off a life that is carried over it.
_RISING_MEDIAN_PENALTY = 3
_USUAL_PF = 0.05  # beyond the tests, the curves of other shares may not close in on this one's
LOG_LIMIT = 700  # e to this power is still a float


class Extension(NamedTuple):
    """How a curve runs on from an end of the tests, where it has `cycles` at `stress`.

    ln N drops by `fall` for each unit of ln(S / stress), or if not `logarithmic`, of S / stress.
    """

    stress: float
    cycles: float
    fall: float
    logarithmic: bool


@dataclass(frozen=True, eq=False)
class LifeCurve:
    grid: Floats
    logs: Floats  #: a row for each stress of the grid
    falls: Floats  #: of ln N for each unit of ln S, at the lowest stress and at the highest
    logarithmic: bool
    least_fall: Floats  #: below the lowest stress

    def at(self, stress: Floats) -> Floats:
        """A row for each stress."""
        inside = stress.clip(self.grid[0], self.grid[-1])
        beyond = np.log(stress / inside) if self.logarithmic else stress / inside - 1
        onward = -beyond[:, None] * self.falls[(beyond > 0).astype(int)]
        least = np.log(inside / stress)[:, None] * self.least_fall
        onward = np.where(least > 0, np.maximum(onward, least), onward)
        return (_interpolated(inside, self.grid, self.logs) + onward).clip(-LOG_LIMIT, LOG_LIMIT)

    def extension(self, stress: float) -> Extension:
        """The rule by which `at` reaches a stress beyond the grid, for the first series."""
        end = 0 if stress < self.grid[0] else -1
        start, cycles = float(self.grid[end]), float(np.exp(self.logs[end, 0]))
        fall, least = float(self.falls[end, 0]), float(self.least_fall[0])
        distance = np.log(start / stress) if self.logarithmic else 1 - stress / start
        if end == 0 and least * np.log(start / stress) > fall * distance:
            return Extension(start, cycles, least, logarithmic=True)
        return Extension(start, cycles, fall, self.logarithmic)


def life_curve(fits: Fits, power_line: Fits, pf: float, confidence: Floats | None) -> LifeCurve:
    """The life at `pf`, or its bound at each series' `confidence`.

    No test can show a fatigue limit, so beyond the tests no curve is more hopeful than the
    `power_line` that is fitted to the same series.
    """
    shape, (line_falls, line_errors) = fits.model.shape, _end_falls(power_line, _USUAL_PF)
    grid, fall = _grid(shape.levels, _LIFE_STEPS), line_falls[0].clip(min=0)
    gain = np.log(grid[-1] / grid)[:, None] * fall  # the power line's, from the highest stress
    logs, median = (estimates(fits, share, grid).clip(-LOG_LIMIT, LOG_LIMIT) for share in (pf, 0.5))
    if shape.bends:
        logs = _capped_by_power_line(logs, fits.log_lives.max(axis=0), gain)
    logs = _made_monotone(logs, median, gain)

    z = np.zeros(1) if confidence is None else special.ndtri(confidence)
    if confidence is not None:
        stress = _grid(shape.levels, _BOUND_STEPS)
        each = fits.take(np.repeat(np.arange(z.size), stress.size))
        quantiles = Quantiles(each, np.tile(stress, z.size), fits.error_at(pf))
        found = quantiles.lower_bounds(np.repeat(z, stress.size)).reshape(z.size, -1).T
        logs = _made_monotone(np.minimum(_interpolated(grid, stress, found), logs), median, gain)

    cautious = z * np.array([[-1], [1]])
    falls = (line_falls + cautious * line_errors).clip(min=0)
    least = np.minimum(falls[0], _LEAST_BELOW * fall)
    if not shape.bends:  # a bent curve is the more hopeful at both ends
        own, errors = _end_falls_in_order(fits, pf, cautious)
        falls = np.array([np.fmin(falls[0], own[0]), np.fmax(falls[1], own[1])])
        least = least / (1 + (_WELL_KNOWN * fall / errors[0]) ** 4)
    return LifeCurve(grid, logs, falls.clip(min=0), shape.logarithmic, least)


def estimates(fits: Fits, pf: float, stress: Floats) -> Floats:
    """The ln N that the model's equation gives, which can be endless and can rise with stress."""
    x, z = fits.model.rows(stress)
    return fits.model.log_life(fits.parameters, (x[..., None], z[..., None]), fits.error_at(pf))


def _end_falls(fits: Fits, pf: float) -> tuple[Floats, Floats]:
    """The slopes at the two ends of a curve that does not bend, and their standard errors."""
    model = fits.model
    low, high = model.shape.levels[[0, -1]]
    ends, inner = np.array([low, high]), np.array([low, high]) + _END * (high - low) * np.r_[1, -1]
    run = (np.log(inner / ends) if model.shape.logarithmic else inner / ends - 1)[:, None]
    falls = (estimates(fits, pf, ends) - estimates(fits, pf, inner)) / run
    at_ends, inside = (
        model.life_gradient(fits.parameters, at, fits.error_at(pf)) for at in (ends, inner)
    )
    gradient, failures = (at_ends - inside) / run, fits.failed.sum(axis=0)
    variance = np.einsum("isd,ijd,jsd->sd", gradient, fits.covariance, gradient)
    # Maximum likelihood understates the scatter of a small series.
    return falls, np.sqrt(np.abs(variance) * failures / np.maximum(failures - model.size, 1))


def _end_falls_in_order(fits: Fits, pf: float, margins: Floats) -> tuple[Floats, Floats]:
    """The two end slopes, moved by `margins` standard errors; and those errors at the usual share.

    If scatter varies, each share has its own slope, and the curves would cross when extended.
    So a smaller share than the usual one never gains on it, and a larger one never loses.
    """
    usual, usual_errors = _end_falls(fits, _USUAL_PF)
    own, errors = _end_falls(fits, pf)
    usual = usual + margins * usual_errors
    # Life gains from a steeper fall at the low end, and from a gentler one at the high end.
    if pf < _USUAL_PF:
        own = own + margins * errors
        falls = np.minimum(own[0], usual[0]), np.maximum(own[1], usual[1])
    else:
        own = own + margins * usual_errors
        falls = np.maximum(own[0], usual[0]), np.minimum(own[1], usual[1])
    return np.array(falls), usual_errors


def _capped_by_power_line(logs: Floats, longest: Floats, gain: Floats) -> Floats:
    """A bent curve can promise endless life: past the longest test it follows the power line."""
    starts = np.maximum(logs, longest)
    starts[-1] = longest
    return np.minimum(logs, gain - _highest_from_here(gain - starts))


def _made_monotone(logs: Floats, median: Floats, gain: Floats) -> Floats:
    """What holds at a higher stress holds at a lower one, as far as the medians agree.

    Where they do not, the shorter life is the one that is carried over.
    """
    carried = _highest_from_here(logs) - _RISING_MEDIAN_PENALTY * (
        _highest_from_here(median) - median
    )
    tilt = _LEAST_INSIDE * gain
    return np.minimum.accumulate(np.maximum(logs, carried) - tilt) + tilt


def _highest_from_here(values: Floats) -> Floats:
    return np.maximum.accumulate(values[::-1])[::-1]


def _grid(levels: Floats, steps: int) -> Floats:
    even = np.geomspace(levels[0], levels[-1], steps + 1)
    return np.union1d(even, levels) if levels.size <= _MOST_LEVELS else even


def _interpolated(stress: Floats, known_at: Floats, logs: Floats) -> Floats:
    return np.column_stack([np.interp(stress, known_at, column) for column in logs.T])
