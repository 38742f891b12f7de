"""The likelihood of any `CurveShape`, with right-censoring.

A specimen's error is e = (g(ln N) - location) / sigma. The parameters are the coefficients of the
location, then those of ln sigma, then lambda if the shape bends. As in `likelihood`, the last axis
of every array counts the data sets.

Scatter that varies is restrained: the ln of the ratio of the sigmas at the two ends of the tested
range has a normal prior. Without it, two lives that happen to agree would pass for a
level with no scatter, and the likelihood could have several maxima or none.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from .curve_shape import CurveShape, with_constant
from .families import Family
from .inputs import Flags, Floats
from .likelihood import locations, solve
from .newton import maximise

_LEAST_LAMBDA = 1e-7  # stands in for zero, where the formulas are 0 / 0


class Transformed(NamedTuple):
    """g(ln N) and its derivatives."""

    value: Floats
    by_life: Floats | float = 1.0
    by_lambda: Floats | float = 0.0
    by_lambda_twice: Floats | float = 0.0


@dataclass(frozen=True, eq=False)
class Columns:
    """A design matrix, turned so that its columns are orthogonal and the solver is stable."""

    matrix: Floats
    turn: Floats  #: the shape's own columns @ turn = matrix

    @classmethod
    def of(cls, raw: Floats) -> "Columns":
        if raw.shape[1] == 1:
            return cls(raw, np.ones((1, 1)))
        triangle = np.asarray(np.linalg.qr(raw, mode="r"))
        turn = np.linalg.inv(triangle / triangle[0, 0])  # leaves the first column as ones
        return cls(raw @ turn, turn)

    def __len__(self) -> int:
        return len(self.turn)


class Regression:
    """One shape and one distribution, for specimens at the given stresses.

    `centre` is a typical ln N. Lives are measured from it, so that lambda changes the bend of
    the curve and hardly its height or slope.
    """

    def __init__(self, shape: CurveShape, family: Family, stress: Floats, centre: float) -> None:
        self.shape, self.family, self.stress, self.centre = shape, family, stress, centre
        self._location = Columns.of(with_constant(shape.location(stress), stress))
        self._scatter = Columns.of(with_constant(shape.scatter(stress), stress))
        self.location = slice(len(self._location))
        self.scatter = slice(len(self._location), len(self._location) + len(self._scatter))
        self.size = self.scatter.stop + int(shape.bends)
        x, z = self._location.matrix.T, self._scatter.matrix.T
        self._products = x[:, None] * x, x[:, None] * z, z[:, None] * z
        _, ends = self.rows(shape.levels[[0, -1]])
        self._across = (ends[:, 0] - ends[:, 1]) / shape.scatter_prior

    def rows(self, stress: Floats) -> tuple[Floats, Floats]:
        """What multiplies the coefficients of the location, and of ln sigma, at each stress."""
        return (
            (with_constant(self.shape.location(stress), stress) @ self._location.turn).T,
            (with_constant(self.shape.scatter(stress), stress) @ self._scatter.turn).T,
        )

    def transform(self, point: Floats, log_lives: Floats) -> Transformed:
        u = log_lives - self.centre
        if not self.shape.bends:
            return Transformed(u)
        power = _away_from_zero(point[-1])
        growth = np.expm1(power * u)
        value, by_life = growth / power, growth + 1
        by_lambda = (u * by_life - value) / power
        return Transformed(value, by_life, by_lambda, (u * u * by_life - 2 * by_lambda) / power)

    def log_life(self, point: Floats, rows: tuple[Floats, Floats], e: Floats | float) -> Floats:
        """The ln N whose error is `e`. A bent curve can put it at plus or minus infinity."""
        x, z = rows
        sigma = np.exp(np.einsum("i...,i...->...", z, point[self.scatter]))
        g = np.einsum("i...,i...->...", x, point[self.location]) + sigma * e
        if not self.shape.bends:
            return self.centre + g
        power = _away_from_zero(point[-1])
        with np.errstate(divide="ignore"):
            return self.centre + np.log1p(np.maximum(power * g, -1)) / power

    def life_gradient(self, point: Floats, stress: Floats, e: float) -> Floats:
        """How `log_life` at each stress moves with each parameter, if the shape does not bend."""
        x, z = self.rows(stress)
        by_scatter = z[..., None] * e * np.exp(z.T @ point[self.scatter])
        return np.concatenate([x[..., None] * np.ones(point.shape[1]), by_scatter])

    def errors(self, point: Floats, log_lives: Floats) -> Floats:
        return self._standardise(point, log_lives)[0]

    def fit(self, log_lives: Floats, failed: Flags) -> tuple[Floats, Floats]:
        """Each column's parameters and log-likelihood of ln N; NaN where there is no maximum."""
        concave = solve(self.family, self._location.matrix, log_lives - self.centre, failed)
        start = np.zeros((self.size, log_lives.shape[1]))
        with np.errstate(all="ignore"):
            start[self.location] = concave.parameters[:-1]
            start[self.scatter.start] = np.log(concave.sigma)
            if self.size == len(concave.parameters):
                return start, concave.log_likelihood
            return maximise(lambda p, at: self.evaluate(p, log_lives[:, at], failed[:, at]), start)

    def evaluate(
        self, point: Floats, log_lives: Floats, failed: Flags
    ) -> tuple[Floats, Floats, Floats]:
        """The log-likelihood of ln N less the restraint, its gradient, and the information."""
        x, z = self._location.matrix.T, self._scatter.matrix.T
        location, scatter = self.location, self.scatter
        e, log_sigma, precision, g = self._standardise(point, log_lives)
        value, slope, curvature = self.family.terms(e, failed)
        value = (value - failed * log_sigma).sum(axis=0)
        pull, stiffness = slope * precision, curvature * precision * precision
        mixed = curvature * e - slope

        gradient, information = np.empty_like(point), np.empty((self.size, *point.shape))
        gradient[location], gradient[scatter] = -(x @ pull), -(z @ (slope * e + failed))
        xx, xz, zz = self._products
        information[location, location] = xx @ stiffness
        information[location, scatter] = xz @ (mixed * precision)
        information[scatter, location] = information[location, scatter].swapaxes(0, 1)
        information[scatter, scatter] = zz @ (mixed * e)
        if len(self._scatter) > 1:
            value -= self.restraint(point)
            gradient[scatter] -= np.outer(self._across, self._across @ point[scatter])
            information[scatter, scatter] += np.outer(self._across, self._across)[..., None]
        if self.shape.bends:
            stretch = (failed * (log_lives - self.centre)).sum(axis=0)
            value += point[-1] * stretch
            gradient[-1] = (pull * g.by_lambda).sum(axis=0) + stretch
            last = information[-1]
            last[location] = -(x @ (stiffness * g.by_lambda))
            last[scatter] = -(z @ (mixed * precision * g.by_lambda))
            last[-1] = (stiffness * g.by_lambda**2 - pull * g.by_lambda_twice).sum(axis=0)
            information[:, -1] = last
        return value, gradient, information

    def restraint(self, point: Floats) -> Floats:
        """What the prior on varying scatter takes off the log-likelihood."""
        return (self._across @ point[self.scatter]) ** 2 / 2

    def life_by_parameters(self, point: Floats, log_lives: Floats) -> Floats:
        """How each ln N would move with each parameter, if its error stayed the same."""
        e, _, precision, g = self._standardise(point, log_lives)
        return self._by_parameters(np.ones_like(e), e / precision, -g.by_lambda) / g.by_life

    def likelihood_by_life(
        self, point: Floats, log_lives: Floats, failed: Flags
    ) -> tuple[Floats, Floats]:
        """The derivative of the log-likelihood by each ln N, and that again by the parameters."""
        e, _, precision, g = self._standardise(point, log_lives)
        _, slope, curvature = self.family.terms(e, failed)
        scale = precision * g.by_life
        first, by_location = slope * scale, curvature * precision * scale
        by_lambda = first * (log_lives - self.centre) - by_location * g.by_lambda + failed
        second = self._by_parameters(by_location, (curvature * e - slope) * scale, by_lambda)
        return (first + failed * point[-1] if self.shape.bends else first), second

    def named(self, point: Floats) -> dict[str, float]:
        """One set of parameters as `CurveShape` writes the model, with lives in cycles."""
        location = self._location.turn @ point[self.location]
        scatter = self._scatter.turn @ point[self.scatter]
        bend = {}
        if self.shape.bends:
            power = float(_away_from_zero(point[-1]))
            location *= np.exp(power * self.centre)
            location[0] += np.expm1(power * self.centre) / power
            scatter[0] += power * self.centre
            bend = {"lambda": power}
        else:
            location[0] += self.centre
        names = ["intercept", *self.shape.location(self.stress)]
        if varying := self.shape.scatter(self.stress):
            names += ["log_sigma", *varying]
        else:
            names, scatter = [*names, "sigma"], np.exp(scatter)
        return dict(zip(names, map(float, (*location, *scatter)), strict=True)) | bend

    def _standardise(
        self, point: Floats, log_lives: Floats
    ) -> tuple[Floats, Floats, Floats, Transformed]:
        """The errors, ln sigma, 1 / sigma and g."""
        g, log_sigma = self.transform(point, log_lives), point[self.scatter]
        if len(self._scatter) > 1:
            log_sigma = locations(self._scatter.matrix, log_sigma)
        precision = np.exp(-log_sigma)
        e = (g.value - locations(self._location.matrix, point[self.location])) * precision
        return e, log_sigma, precision, g

    def _by_parameters(self, location: Floats, scatter: Floats, power: Floats | float) -> Floats:
        """The chain rule, from each specimen's location, ln sigma and lambda to the parameters."""
        parts = np.empty((self.size, *location.shape))
        parts[self.location] = self._location.matrix.T[..., None] * location
        parts[self.scatter] = self._scatter.matrix.T[..., None] * scatter
        if self.shape.bends:
            parts[-1] = power
        return parts


def _away_from_zero(power: Floats) -> Floats:
    return np.where(np.abs(power) < _LEAST_LAMBDA, _LEAST_LAMBDA, power)
