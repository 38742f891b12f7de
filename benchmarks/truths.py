"""Known truths, and test series to simulate from them."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import interpolate, optimize

Floats = NDArray[np.float64]
Values = list[float] | Floats
#: The stress, cycles and run-out flag of each specimen of one test series.
Test = tuple[Floats, Floats, NDArray[np.bool_]]
#: Draws an ln N for each stress.
Lives = Callable[[Floats, np.random.Generator], Floats]
#: Draws so many errors.
Errors = Callable[[np.random.Generator, int], Floats]


@dataclass(frozen=True)
class Truth:
    name: str
    lives: Lives
    levels: tuple[float, ...]
    per_level: int | tuple[int, ...]
    stop: float = 2e6

    @property
    def design(self) -> str:
        if isinstance(self.per_level, int):
            return f"{len(self.levels)} × {self.per_level}"
        return ", ".join(map(str, self.per_level))

    @property
    def judged(self) -> Floats:
        """The levels, which are the even entries, and the stresses halfway between them."""
        count = len(self.levels)
        return np.interp(np.arange(2 * count - 1) / 2, np.arange(count), self.levels)

    def test(self, rng: np.random.Generator, measured: float = 1.0) -> Test:
        """The levels are set from a static strength that is `measured` times the true one."""
        stress = np.repeat(self.levels, self.per_level)
        cycles = np.exp(self.lives(stress * measured, rng).clip(max=100))
        return stress, cycles.clip(max=self.stop), cycles > self.stop

    def life(self, pf: float, stress: float) -> float:
        """The true life."""
        return float(np.exp(np.quantile(self._population(stress), pf, method="lower")))

    def share_failing(self, cycles: Floats, stress: float) -> Floats:
        """The true share of specimens that fail before each of these lives."""
        lives = np.sort(np.exp(self._population(stress)))
        return np.searchsorted(lives, cycles) / lives.size

    def strength(self, pf: float, cycles: float) -> float:
        """The true strength; NaN if no stress is so low that it gives that life."""

        def surplus(stress: float) -> float:
            return np.log(self.life(pf, stress) / cycles)

        low, high = self.levels[0] / 100, self.levels[-1]
        return optimize.brentq(surplus, low, high, xtol=1e-4 * high) if surplus(low) > 0 else np.nan

    def _population(self, stress: float) -> Floats:
        """The ln N of so many specimens that they stand for all."""
        return self.lives(np.full(400_000, stress), np.random.default_rng(0)).clip(max=100)


def normal(rng: np.random.Generator, size: int) -> Floats:
    return rng.standard_normal(size)


def weibull(rng: np.random.Generator, size: int) -> Floats:
    return np.log(rng.standard_exponential(size))


def logistic(rng: np.random.Generator, size: int) -> Floats:
    return rng.logistic(size=size)


def line(errors: Errors, sigma: float = 0.8) -> Lives:
    return lambda s, rng: 38.5 - 34.5 * s + sigma * errors(rng, s.size)


def joined(errors: Errors, levels: Values, means: Values, sigmas: Values) -> Lives:
    """A location and a scatter of ln N at each level, on straight lines that run on at the ends.

    A scatter that shrinks towards an end stays level beyond it.
    """
    mean, sigma = (interpolate.make_interp_spline(levels, y, k=1) for y in (means, sigmas))

    def lives(s: Floats, rng: np.random.Generator) -> Floats:
        return mean(s) + np.maximum(sigma(s), np.interp(s, levels, sigmas)) * errors(rng, s.size)

    return lives


def bent(errors: Errors, power: float, c: float, a: float, b: float, sigma: float) -> Lives:
    """(exp(power (ln N - c)) - 1) / power = a + b S + sigma e, or no failure if none solves it."""

    def lives(s: Floats, rng: np.random.Generator) -> Floats:
        base = 1 + power * (a + b * s + sigma * errors(rng, s.size))
        return c + np.log(base.clip(min=1e-300)) / power

    return lives


def power_law(s: Floats, rng: np.random.Generator) -> Floats:
    return 14 - 9 * np.log(s / 20) + 0.6 * weibull(rng, s.size)


def fatigue_limit(errors: Errors, a: float, b: float, spread: float) -> Lives:
    """ln N = a - b ln(S - limit) + 0.5 e, where each specimen has its own limit near 0.6."""

    def lives(s: Floats, rng: np.random.Generator) -> Floats:
        excess = (s - rng.lognormal(np.log(0.6), spread, s.size)).clip(min=1e-300)
        return a - b * np.log(excess) + 0.5 * errors(rng, s.size)

    return lives


def scattered_strength(s: Floats, rng: np.random.Generator) -> Floats:
    return 38.5 - 34.5 * s / np.exp(0.035 * weibull(rng, s.size))


THREE, FOUR, FIVE = (0.7, 0.8, 0.9), (0.7, 0.75, 0.8, 0.85), (0.7, 0.75, 0.8, 0.85, 0.9)
CASTILLO_LEVELS, MIX_II_LEVELS = (0.675, 0.75, 0.825, 0.9, 0.95), (0.72, 0.77, 0.82, 0.9)
CASTILLO = -0.11, 8.4846, 24.886, -31.049, 0.6423
HPFRC = -0.36, 8.982, 47.771, -63.969, 1.8179
MIX_I = joined(normal, [*FOUR], [13.14, 11.99, 9.12, 6.46], [0.89, 0.92, 0.82, 0.98])
MIX_II = joined(normal, [*MIX_II_LEVELS], [13.26, 10.61, 8.32, 5.92], [0.8, 0.91, 0.98, 1.46])

#: Fitted to real series.
CONCRETE = [
    Truth("Castillo and Hadi, bent", bent(normal, *CASTILLO), CASTILLO_LEVELS, 15, 2e7),
    Truth("Castillo and Hadi, bent", bent(normal, *CASTILLO), CASTILLO_LEVELS, 4),
    Truth("Inoue Mix I, by level", MIX_I, FOUR, 30, np.inf),
    Truth("Inoue Mix I, by level", MIX_I, FOUR, 6, np.inf),
    Truth("Inoue Mix II, by level", MIX_II, MIX_II_LEVELS, 12, np.inf),
    Truth("HPFRC, bent", bent(normal, *HPFRC), FIVE, 4),
]
#: The constants of `fit_models` were chosen on these, and on generated truths of another seed.
CHOSEN = [
    *CONCRETE,
    Truth("Weibull line", line(weibull), THREE, 5),
    Truth("Weibull line", line(weibull), (0.7, 0.75, 0.8, 0.9), 10),
    Truth("lognormal line", line(normal), THREE, 5),
    Truth("lognormal line", line(normal), (0.7, 0.75, 0.8, 0.9), 10),
    Truth("Weibull line", line(weibull), (0.7, 0.75, 0.85), 3),
    Truth("Weibull, bent", bent(weibull, *CASTILLO), THREE, 4),
    Truth(
        "lognormal, scatter falls with stress",
        joined(normal, [0.7, 0.9], [13.5, 6.5], [1.2, 0.5]),
        THREE,
        7,
    ),
    Truth(
        "Weibull, scatter rises with stress",
        joined(weibull, [0.7, 0.85], [13, 7], [0.5, 1.1]),
        FOUR,
        8,
    ),
    Truth("random fatigue limit", fatigue_limit(normal, 1, 5, 0.04), (0.68, 0.72, 0.8, 0.9), 8),
    Truth("Weibull power law", power_law, (20.0, 26.0, 34.0, 45.0), 5),
    Truth(
        "lognormal, with a knee",
        joined(normal, [0.7, 0.8, 0.9], [13.5, 8.5, 6.2], [0.8, 0.8, 0.8]),
        FIVE,
        6,
    ),
    Truth("log-logistic line", line(logistic, 0.5), THREE, 8),
    Truth("Weibull, sharply bent", bent(weibull, -0.2, 9, 31.5, -40, 0.8), FOUR, 10),
    Truth(
        "lognormal, steeper at high stress",
        joined(normal, [*THREE], [13, 10.8, 6.5], [0.7, 0.7, 0.7]),
        THREE,
        3,
    ),
    Truth("Weibull line", line(weibull, 0.5), (0.72, 0.85), 3),
    Truth("Weibull, one level", line(weibull), (0.7,), 8),
    Truth(
        "Weibull, scatter falls steeply with stress",
        joined(weibull, [0.7, 0.9], [13.5, 6.5], [1.2, 0.5]),
        THREE,
        6,
    ),
    Truth(
        "Weibull, scatter falls with stress",
        joined(weibull, [0.7, 0.9], [13.5, 6.5], [0.9, 0.6]),
        THREE,
        6,
    ),
    Truth("Weibull, bent", bent(weibull, *CASTILLO), THREE, (2, 4, 12)),
    Truth("Castillo and Hadi, bent", bent(normal, *CASTILLO), (0.675, 0.95), 12, 2e7),
    Truth("Weibull strength", scattered_strength, THREE, 6),
    Truth(
        "Weibull, random fatigue limit",
        fatigue_limit(weibull, 3, 4, 0.05),
        (0.65, 0.7, 0.8, 0.9),
        6,
    ),
]
