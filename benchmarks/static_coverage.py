"""How often the design life holds when the stress levels are set from a few static tests.

Run by `make coverage`, which rewrites book/guide/static_*.csv. The tests run a small version.
"""

import sys
import warnings
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, replace
from itertools import product
from pathlib import Path

import numpy as np
import pandas as pd
from recommended_coverage import CHECKED, CONFIDENCE, PF, bounds_together
from truths import CHOSEN, THREE, Floats, Truth

import concrete_fatigue as cf
from concrete_fatigue._inference.static_strength import LogLives, StaticTests

SERIES = 1_000
STATIC = [StaticTests(cov, count) for cov, count in product((0.03, 0.05), (3, 6, 15))]
EXACT = StaticTests(0.0, 2)
#: Large series, since the fatigue tests' own margin hides the static error in a small one.
TRUTHS = [
    *(replace(CHOSEN[i], levels=THREE, per_level=12) for i in (6, 8, 11, 12, 17, 26)),
    *(CHOSEN[i] for i in (0, 4, 5, 14, 15, 16)),
]
_GRID = np.geomspace(1, 2, 141)  # times a judged stress; the bounds are read between these


@dataclass(frozen=True)
class Outcome:
    """Design lives over the true life, with a row for each stress and a column for each series."""

    ignoring: Floats
    allowing: Floats

    @property
    def kept(self) -> float:
        """The median life with the allowance over that without, as a mean over the stresses."""
        ratios = np.median(self.allowing, axis=1) / np.median(self.ignoring, axis=1)
        return float(np.exp(np.log(ratios).mean()))


def coverage(lives: Floats) -> float:
    """At the worst stress."""
    return float((lives <= 1).mean(axis=1).min())


def simulate(truth: Truth, static: StaticTests, count: int, seed: int) -> Outcome:
    """Each series has its own static tests, which give its levels and its stated scatter.

    A series with no curve gets no allowance, and is left out.
    """
    rng, judged = np.random.default_rng(seed), truth.judged
    strengths = rng.normal(1, static.cov, (count, static.count))  # over the true strength
    measured = strengths.mean(axis=1)
    scatters = strengths.std(axis=1, ddof=1) / measured
    series = [truth.test(rng, each) for each in measured]

    grid = np.unique(np.outer(judged, _GRID))
    bounds = np.log(bounds_together(series, grid))
    estimates = np.log(bounds_together(series, grid, estimates=True))
    ignoring, allowing = [], []
    for i in np.flatnonzero(np.isfinite(bounds[0])):
        bound, estimate = (_joined(grid, logs[:, i]) for logs in (bounds, estimates))
        worst = replace(static, cov=scatters[i]).worst_case(CONFIDENCE, judged, estimate, bound)
        ignoring.append(np.exp(bound(judged)))
        allowing.append(np.exp(worst.log_life))
        if i < CHECKED:
            with warnings.catch_warnings(action="ignore", category=UserWarning):
                fit = cf.fit_models(*series[i], static_cov=scatters[i], static_tests=static.count)
            np.testing.assert_allclose(allowing[-1], fit.lower_bound(PF, judged), 0.02, atol=1)
    true = np.array([[truth.life(PF, at)] for at in judged])
    return Outcome(np.transpose(ignoring) / true, np.transpose(allowing) / true)


def _joined(grid: Floats, logs: Floats) -> LogLives:
    return lambda stress: np.interp(stress, grid, logs)


def _rows(index: int) -> list[dict[str, object]]:
    truth = TRUTHS[index]
    exact = coverage(simulate(truth, EXACT, SERIES, seed=2_000 + index).ignoring)
    outcomes = [simulate(truth, static, SERIES, seed=2_000 + index) for static in STATIC]
    return [
        {
            "truth": truth.name,
            "specimens": truth.design,
            "exact": exact,
            "cov": static.cov,
            "tests": static.count,
            "ignoring": coverage(found.ignoring),
            "allowing": coverage(found.allowing),
            "kept": found.kept,
        }
        for static, found in zip(STATIC, outcomes, strict=True)
    ]


def _summary(results: pd.DataFrame) -> pd.DataFrame:
    def lowest_and_median(shares: pd.Series) -> str:
        return f"{shares.min():.0%}, {shares.median():.0%}"

    return pd.DataFrame(
        {
            "static tests": f"{tests} with {cov:.0%}",
            "holds without the allowance": lowest_and_median(rows.ignoring),
            "holds with it": lowest_and_median(rows.allowing),
            "life kept": f"{rows.kept.min():.2f}, {rows.kept.median():.2f}",
        }
        for (cov, tests), rows in results.groupby(["cov", "tests"])
    )


if __name__ == "__main__":
    folder = Path(sys.argv[1])
    with ProcessPoolExecutor() as pool:
        results = pd.DataFrame(row for rows in pool.map(_rows, range(len(TRUTHS))) for row in rows)
    results.round(4).to_csv(folder / "static_by_truth.csv", index=False)
    _summary(results).to_csv(folder / "static_coverage.csv", index=False)
