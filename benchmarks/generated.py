"""Truths and test designs drawn at random, over the ranges that the methods page states."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

import numpy as np
from scipy import special, stats
from truths import Floats, Truth, joined, logistic, normal, weibull

ERRORS = {
    "Weibull": (weibull, stats.gumbel_l),
    "lognormal": (normal, stats.norm),
    "log-logistic": (logistic, stats.logistic),
}
LOWEST, WIDTH = (0.6, 0.85), (0.1, 0.3)  # of the tested stresses
LONGEST = 5e4, 3e6  # the median life at the lowest
DROP = 3.0, 11.0  # of the median ln N, from the lowest stress to the highest
SAG = -0.32, 0.32  # of the median below its chord, halfway along, as a share of that drop
DEVIATION = 0.3, 1.4  # of ln N, halfway along
GRADIENT = 5.0  # the deviation at one end is up to so many times that at the other
LEVELS, PER_LEVEL = (2, 5), (3, 15)
RUNOUTS = 0.6  # the most that is expected at the lowest level


@dataclass(frozen=True)
class Generated:
    truth: Truth
    distribution: str
    sag: float
    gradient: float  #: the deviation at the lowest stress over that at the highest
    runouts: float


def generate(count: int, seed: int) -> list[Generated]:
    return list(islice(_endless(np.random.default_rng(seed)), count))


def _endless(rng: np.random.Generator) -> Iterator[Generated]:
    along = np.linspace(0, 1, 41)
    while True:
        distribution = str(rng.choice(list(ERRORS), p=[0.45, 0.45, 0.1]))
        errors, law = ERRORS[distribution]
        # Triangular, as mild bends and gradients are commoner in real series than extreme ones.
        sag = rng.triangular(SAG[0], 0, SAG[1])
        gradient = GRADIENT ** rng.triangular(-1, 0, 1)
        fallen = _fallen(along, sag, knee=rng.random() < 0.25)
        median = rng.uniform(*np.log(LONGEST)) - rng.uniform(*DROP) * fallen
        sigma = rng.uniform(*DEVIATION) * gradient ** (0.5 - along) / law.std()
        location = median - sigma * law.median()
        low, width = rng.uniform(*LOWEST), rng.uniform(*WIDTH)
        short = location + sigma * law.ppf(0.05)
        if low + width > 1 or short[-1] < 1 or (np.diff(short) >= 0).any():
            continue  # no concrete lasts longer at a higher stress

        count = int(rng.integers(LEVELS[0], LEVELS[1] + 1))
        shifts = np.r_[0, rng.uniform(-0.3, 0.3, count - 2), 0]
        levels = low + width * (np.arange(count) + shifts) / (count - 1)
        sizes = rng.integers(PER_LEVEL[0], PER_LEVEL[1] + 1, count).tolist()
        runouts = rng.choice([0, rng.uniform(0, RUNOUTS)])
        truth = Truth(
            distribution,
            joined(errors, low + width * along, location, sigma),
            tuple(levels.round(3).tolist()),
            sizes[0] if rng.random() < 0.5 else tuple(sizes),
            float(np.exp(location[0] + sigma[0] * law.isf(runouts))),
        )
        yield Generated(truth, distribution, sag, gradient, runouts)


def _fallen(along: Floats, sag: float, knee: bool) -> Floats:
    """The share of its drop that the median has made, which is 0.5 + sag halfway along."""
    if knee:
        return np.interp(along, [0, 0.5, 1], [0, 0.5 + sag, 1])
    rate = -2 * special.logit(0.5 + sag)
    return np.expm1(rate * along) / np.expm1(rate)
