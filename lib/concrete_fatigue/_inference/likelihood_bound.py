"""Lower bounds on a life from the modified signed likelihood root r*, for any candidate.

A trial life is judged by fitting the model again with its quantile held there. The signed root r
of twice the log-likelihood lost is roughly standard normal, and r* = r + ln(q / r) / r is very
nearly so even in small samples. The q used is that of Fraser, Reid and Wu (1999, Biometrika
86:249). Each column of the arrays here is one bound, so that all stresses are solved at once.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from .._models.inputs import Floats
from .._models.likelihood import invert
from .._models.newton import maximise
from .selection import Fits

_MOST_TRIALS = 30
_CLOSE_ENOUGH = 2e-3  # in r*; one more secant step is then taken
_FARTHEST = 40  # in ln N, from the data; a bound below that is as good as none
_STRAYING = 3  # added to r*, for each unit of lambda times the range of ln N

Which = NDArray[np.intp]


@dataclass(frozen=True, eq=False)
class Quantiles:
    """The life with error `e` at each of some stresses, each with its own column of `fits`."""

    fits: Fits
    stress: Floats
    e: float

    def lower_bounds(self, z: Floats) -> Floats:
        """The ln N at which r* reaches each column's `z`, which is 1.645 for a 95% bound."""
        with np.errstate(all="ignore"):  # fits that fail pass through as NaN
            return self._search(z)

    @cached_property
    def _rows(self) -> tuple[Floats, Floats]:
        return self.fits.model.rows(self.stress)

    @cached_property
    def _at_fit(self) -> tuple[Floats, Floats, Floats]:
        return self.fits.model.evaluate(self.fits.parameters, self.fits.log_lives, self.fits.failed)

    @cached_property
    def _directions(self) -> Floats:
        return self.fits.model.life_by_parameters(self.fits.parameters, self.fits.log_lives)

    @cached_property
    def _canonical_at_fit(self) -> tuple[Floats, Floats]:
        """The canonical parameter, and the determinant of the information about it."""
        value, jacobian = self._canonical(self.fits.parameters, np.arange(self.stress.size))
        return value, np.linalg.det(self._at_fit[2].T) / np.linalg.det(jacobian) ** 2

    def _search(self, z: Floats) -> Floats:
        """The secant method inside a bracket, which shrinks as trial lives are judged."""
        floor = self.fits.log_lives.min(axis=0) - _FARTHEST
        estimate = self.fits.model.log_life(self.fits.parameters, self._rows, self.e)
        estimate = estimate.clip(floor, self.fits.log_lives.max(axis=0) + _FARTHEST)
        last, last_point, trial, point = self._first_trials(estimate, z)
        last_root = np.where(last == estimate, 0.0, np.nan)
        safe, unsafe = floor.copy(), estimate.copy()
        bounds, at = np.full_like(trial, np.nan), np.flatnonzero(np.isfinite(trial))
        for _ in range(_MOST_TRIALS):
            if at.size == 0:
                break
            life, target = trial[at], z[at]
            found, root, slope = self._judge(life, point[:, at], at)
            safe[at] = np.where(root >= target, life, safe[at])
            unsafe[at] = np.where(root < target, life, unsafe[at])

            secant = (root - last_root[at]) / (life - last[at])
            reach = 2 * np.maximum(np.abs(life - last[at]), (estimate[at] - life).clip(max=3))
            step = ((target - root) / np.where(secant < 0, secant, slope)).clip(-reach, reach)
            step = np.maximum(step, floor[at] - life)
            inside = (life + step >= safe[at] - 1e-9) & (life + step <= unsafe[at])
            halfway = np.maximum((safe[at] + unsafe[at]) / 2, life - reach)
            # A fit that fails is tried again from nearer the last one that did not.
            lost = np.isnan(root)
            trial[at] = np.where(
                lost, (life + last[at]) / 2, np.where(inside, life + step, halfway)
            )
            found, life = np.where(lost, last_point[:, at], found), np.where(lost, last[at], life)
            onward = np.nan_to_num((trial[at] - life) / (life - last[at]), posinf=0, neginf=0)
            point[:, at] = found + (found - last_point[:, at]) * onward.clip(-1, 1)
            last[at], last_point[:, at] = life, found
            last_root[at] = np.where(lost, last_root[at], root)

            done = (inside & (np.abs(root - target) < _CLOSE_ENOUGH)) | (unsafe - safe < 1e-6)[at]
            bounds[at[done]] = trial[at[done]]
            at = at[~done]
        return np.where(np.isnan(bounds), safe, bounds)

    def _first_trials(
        self, estimate: Floats, target: Floats
    ) -> tuple[Floats, Floats, Floats, Floats]:
        """A life and parameters to set out from, and the same at about the Wald bound."""
        start = estimate
        if self.fits.model.shape.bends:  # the estimate can be endless
            start = np.minimum(estimate, self.fits.log_lives.max(axis=0))
        _, normal, _ = self._constraint(self.fits.parameters, start, np.arange(start.size))
        direction = (invert(self._at_fit[2]) * normal).sum(axis=1)
        variance = (direction * normal).sum(axis=0)
        by_life = self.fits.model.transform(self.fits.parameters, start).by_life
        drop = (target + 0.5) * np.sqrt(variance) / by_life
        if self.fits.model.shape.bends:
            drop = np.minimum(drop, 2)
        point = self.fits.parameters - direction * drop * by_life / variance
        return start.copy(), self.fits.parameters.copy(), start - drop, point

    def _constraint(self, point: Floats, life: Floats, at: Which) -> tuple[Floats, Floats, Floats]:
        """location + sigma e - g(life), which is zero at the quantile; its gradient and Hessian."""
        model, (x, z) = self.fits.model, (row[:, at] for row in self._rows)
        g = model.transform(point, life)
        spread = self.e * np.exp((z * point[model.scatter]).sum(axis=0))
        gradient, hessian = np.empty_like(point), np.zeros((len(point), *point.shape))
        gradient[model.location], gradient[model.scatter] = x, z * spread
        hessian[model.scatter, model.scatter] = z[:, None] * z * spread
        if model.shape.bends:
            gradient[-1], hessian[-1, -1] = -g.by_lambda, -g.by_lambda_twice
        return (x * point[model.location]).sum(axis=0) + spread - g.value, gradient, hessian

    def _held(self, rest: Floats, life: Floats, at: Which) -> tuple[Floats, ...]:
        """The likelihood with the intercept set so that the quantile is at `life`.

        Gives the value, gradient and information, then all the parameters, the constraint's
        gradient, and the derivative of the log-likelihood by the intercept.
        """
        point = np.vstack([np.zeros(at.size), rest])
        excess, normal, hessian = self._constraint(point, life, at)
        point[0] = -excess
        value, gradient, information = self.fits.model.evaluate(
            point, self.fits.log_lives[:, at], self.fits.failed[:, at]
        )
        information += gradient[0] * hessian
        information -= information[:, :1] * normal
        information -= information[:1] * normal[:, None]
        along = gradient - gradient[0] * normal
        return value, along[1:], information[1:, 1:], point, normal, gradient[0]

    def _judge(self, life: Floats, start: Floats, at: Which) -> tuple[Floats, Floats, Floats]:
        """The best parameters with the quantile at `life`, r* there, and the slope of r."""

        def objective(rest: Floats, among: Which) -> tuple[Floats, Floats, Floats]:
            value, gradient, information, *_ = self._held(rest, life[among], at[among])
            return value, gradient, information

        rest, _ = maximise(objective, start[1:])
        value, _, information, point, normal, pull = self._held(rest, life, at)
        root = np.sqrt(2 * np.maximum(self._at_fit[0][at] - value, 0))

        canonical, jacobian = self._canonical(point, at)
        at_fit, information_at_fit = (part[..., at] for part in self._canonical_at_fit)
        # The determinant is the shift in the quantile that the shift in the canonical parameter
        # stands for, times the determinant of the Jacobian.
        bordered = np.zeros((at.size, len(point) + 1, len(point) + 1))
        bordered[:, :-1, :-1], bordered[:, -1, :-1] = jacobian, normal.T
        bordered[:, :-1, -1] = (at_fit - canonical).T
        q = np.abs(np.linalg.det(bordered))
        q *= np.sqrt(information_at_fit / np.linalg.det(information.T))
        correction = np.nan_to_num(np.log(q / root) / root, nan=0, posinf=0, neginf=0)
        # It is of this order, unless q happens to pass through zero on a sharply bent curve.
        usual = len(point) / np.sqrt(self.fits.failed[:, at].sum(axis=0))
        correction = correction.clip(-usual, usual)
        if self.fits.model.shape.bends:
            # Else a lambda above 0, which leaves some specimens no life, could excuse any life.
            strayed = point[-1].clip(min=0) * (self.fits.parameters[-1, at] < 0)
            correction += _STRAYING * strayed * np.ptp(self.fits.log_lives[:, at], axis=0)
        return (
            point,
            root + correction,
            -pull * self.fits.model.transform(point, life).by_life / root,
        )

    def _canonical(self, point: Floats, at: Which) -> tuple[Floats, Floats]:
        """The parameter of the exponential family nearest the model, and its Jacobians."""
        first, second = self.fits.model.likelihood_by_life(
            point, self.fits.log_lives[:, at], self.fits.failed[:, at]
        )
        directions = self._directions[..., at]
        return (directions * first).sum(axis=1), directions.transpose(2, 0, 1) @ second.T
