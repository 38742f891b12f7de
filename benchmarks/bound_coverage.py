"""How often the nominal 95% lower bound on the 5% life lies below the true life.

Run by `make coverage`, which rewrites book/guide/coverage.csv. The tests run a small version.
"""

import sys
import warnings
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd
from scipy import optimize, stats

import concrete_fatigue as cf

PF, CONFIDENCE = 0.05, 0.95
INTERCEPT, SLOPE, SIGMA = 38.0, -35.0, 0.8  # typical of concrete
ERRORS = {"weibull": stats.gumbel_l, "lognormal": stats.norm}


@dataclass(frozen=True)
class Design:
    levels: tuple[float, ...]
    per_level: int
    runouts: float  #: the expected share; all tests stop at one count

    def __str__(self) -> str:
        size = f"{len(self.levels)} levels × " if len(self.levels) > 1 else "n = "
        runouts = f"{self.runouts:.0%}" if self.runouts else "no"
        return f"{size}{self.per_level}, {runouts} run-outs"


ONE, THREE = (0.8,), (0.9, 0.8, 0.7)
DESIGNS = [
    *(Design(ONE, n, 0) for n in (3, 6, 14)),
    *(Design(ONE, n, 0.3) for n in (6, 10)),
    *(Design(THREE, n, share) for n in (3, 5) for share in (0.15, 0.2)),
    Design(THREE, 28, 0.2),  # enough failures for a single calibration
]


def coverage(design: Design, distribution: str, tests: int, draws: int) -> dict[str, float]:
    """How often each bound holds at the lowest level, and how often there is none."""
    error, rng = ERRORS[distribution], np.random.default_rng(2026)
    stress = np.repeat(design.levels, design.per_level)
    location, at = INTERCEPT + SLOPE * stress, min(design.levels)
    e, wald_margin = error.ppf(PF), stats.norm.ppf(CONFIDENCE)
    truth = np.exp(INTERCEPT + SLOPE * at + SIGMA * e)
    stop = np.inf
    if design.runouts:
        stop = optimize.brentq(
            lambda y: error.sf(y, location, SIGMA).mean() - design.runouts, -10, 30
        )

    covered = []
    for seed in range(tests):
        log_lives = error.rvs(location, SIGMA, random_state=rng)
        cycles, runout = np.exp(np.minimum(log_lives, stop)), log_lives > stop
        try:
            with warnings.catch_warnings(action="ignore", category=UserWarning):
                if len(design.levels) == 1:
                    fit = cf.fit_life(cycles, runout, distribution)
                    lower, model = fit.lower_bound(PF, CONFIDENCE, draws, seed), fit._model
                else:
                    curve = cf.fit_curve(stress, cycles, runout, distribution)
                    lower, model = curve.lower_bound(PF, at, CONFIDENCE, draws, seed), curve._model
        except cf.DataError:
            continue
        # The Wald bound is not part of the library, so it is taken from the solver's covariance.
        wald = np.exp(model.below(np.append(model.design[-1], e), wald_margin))
        covered.append((lower <= truth, wald <= truth))
    bootstrap, wald = np.mean(covered, axis=0)
    return {"bootstrap": bootstrap, "Wald": wald, "not fitted": 1 - len(covered) / tests}


def _row(design: Design) -> dict[str, str]:
    return {"design": str(design)} | {
        f"{name.capitalize()}: {key}": f"{share:.1%}"
        for name in ERRORS
        for key, share in coverage(design, name, tests=10_000, draws=1_000).items()
    }


if __name__ == "__main__":
    with ProcessPoolExecutor() as pool:
        results = pd.DataFrame(pool.map(_row, DESIGNS))
    results.to_csv(Path(sys.argv[1]), index=False)
    print(results.to_string(index=False))
