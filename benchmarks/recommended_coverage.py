"""How often the recommended 95% bounds hold, and how much life they keep.

Run by `make coverage`, which rewrites book/guide/recommended_*. The tests run a small version.
"""

import sys
import warnings
from collections import defaultdict
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pandas as pd
from generated import generate
from truths import CHOSEN, Floats, Test, Truth

import concrete_fatigue as cf
from concrete_fatigue import literature
from concrete_fatigue._inference import selection, weighing
from concrete_fatigue._inference.life_curve import life_curve

PF, CONFIDENCE, CYCLES, DRAWS = 0.05, 0.95, 2e6, 999
CHOSEN_TESTS, GENERATED_TESTS = 1_000, 400
#: Seeds 1 and 2 gave the truths for tuning. After any change to the method, confirm on a new seed.
GENERATED, SEED = 240, 3
CHECKED = 2  # series that go through `fit_models` as well, to hold the batches to it
BATCH = 4_000  # specimens at a time
#: Of the true strength. The bound on strength is read between the bounds on life at these stresses.
STRENGTH_SHARES = np.arange(1, 151) / 100
CLASSICAL = {"prediction": literature.prediction_limit, "tolerance": literature.tolerance_limit}


@dataclass(frozen=True)
class Outcome:
    """The bounds, with a row for each of `Truth.judged` and a column for each test series.

    A bound that is refused counts as zero: it holds, and keeps nothing.
    """

    truth: Truth
    series: list[Test]
    bounds: Floats
    true_lives: Floats
    strengths: Floats | None  #: each series' bound on the strength, over the true strength

    @property
    def judged(self) -> Floats:
        return self.bounds / self.true_lives

    @property
    def coverage(self) -> Floats:
        return (self.judged <= 1).mean(axis=1)

    @property
    def failing(self) -> float:
        """The share of new specimens that fail before the bound, on average at the worst stress."""
        each = zip(self.bounds, self.truth.judged, strict=True)
        return max(float(self.truth.share_failing(bounds, at).mean()) for bounds, at in each)

    @property
    def strength_coverage(self) -> float:
        return np.nan if self.strengths is None else float((self.strengths <= 1).mean())

    @property
    def strength_kept(self) -> float:
        return np.nan if self.strengths is None else float(np.median(self.strengths))

    @property
    def miner_coverage(self) -> float:
        """How often the bound on Miner's sum holds, for the worst of four spectra.

        The true damage is even over the judged stresses, halves with each step up or with each
        step down, or is shared by the two ends.
        """
        steps = np.arange(len(self.judged))
        damage = np.array([steps * 0 + 1, 0.5**steps, 2.0**steps, np.isin(steps, steps[[0, -1]])])
        upper = damage @ (1 / self.judged.clip(min=1e-100))
        return float((upper >= damage.sum(axis=1, keepdims=True)).mean(axis=1).min())

    @property
    def kept(self) -> float:
        """The median bound over the true life, as a geometric mean over the levels."""
        return float(np.prod(medians := np.median(self.judged[::2], axis=1)) ** (1 / medians.size))


def simulate(truth: Truth, tests: int, seed: int) -> Outcome:
    rng, judged = np.random.default_rng(seed), truth.judged
    series = [truth.test(rng) for _ in range(tests)]
    strength = truth.strength(PF, CYCLES) if len(truth.levels) > 1 else np.nan
    stress = np.append(judged, strength * STRENGTH_SHARES) if np.isfinite(strength) else judged
    bounds = bounds_together(series, stress)
    for i, test in enumerate(series):
        if np.isnan(bounds[0, i]):
            bounds[:, i] = bounds_alone(test, stress, seed=i)
        elif i < CHECKED:
            own = bounds_alone(test, judged, seed=i)
            np.testing.assert_allclose(bounds[: judged.size, i], own, rtol=0.02, atol=1)
    lives, around_strength = np.split(bounds, [judged.size])
    kept = _strengths(around_strength) if np.isfinite(strength) else None
    true = np.array([truth.life(PF, at) for at in judged])
    return Outcome(truth, series, lives, true[:, None], kept)


def _strengths(bounds: Floats) -> Floats:
    """Where each column of bounds, one for each of STRENGTH_SHARES, falls through CYCLES."""
    logs = np.log(bounds.clip(min=1e-300))
    return np.array([np.interp(-np.log(CYCLES), -own, STRENGTH_SHARES) for own in logs.T])


def by_classical_limit(limit: Callable[..., Floats], outcome: Outcome) -> Outcome:
    """The same test series, with each run-out counted as a failure, as in the report."""
    at = outcome.truth.judged
    bounds = [limit(cycles, PF, stress=stress, at=at) for stress, cycles, _ in outcome.series]
    return replace(outcome, bounds=np.transpose(bounds), strengths=None)


def bounds_together(series: list[Test], at: Floats, *, estimates: bool = False) -> Floats:
    """The bounds of `fit_models`, or its estimates, for many series; NaN for any with no curve."""
    alike = defaultdict(list)
    for i, (stress, _, runout) in enumerate(series):
        if len(levels := np.unique(failed_at := stress[~runout])) > 1 and failed_at.size > 2:
            shapes = selection.supported_shapes(failed_at)
            alike[*levels, *(shape.name for shape in shapes)].append(i)

    bounds = np.full((at.size, len(series)), np.nan)
    size = max(1, BATCH // series[0][0].size)
    for numbers in alike.values():
        for start in range(0, len(numbers), size):
            batch = numbers[start : start + size]
            bounds[:, batch] = _batch([series[i] for i in batch], at, estimates)
    return bounds


def _batch(series: list[Test], at: Floats, estimates: bool) -> Floats:
    stress, _, runout = series[0]
    log_lives = np.log([test[1] for test in series]).T
    failed = ~np.array([test[2] for test in series]).T
    shapes = selection.supported_shapes(stress[~runout])
    candidates = selection.fit_candidates(shapes, stress, log_lives, failed)
    behind = selection.behind_best(candidates)
    logs = np.zeros((len(candidates), at.size, len(series)))
    for i, fits in enumerate(candidates):
        line = selection.power_line_beside(fits, candidates)
        if line and (counted := np.flatnonzero(behind[i] < weighing.OUT)).size:
            asked = weighing.confidence_asked(CONFIDENCE, behind[i, counted])
            curve = life_curve(
                fits.take(counted), line.take(counted), PF, None if estimates else asked
            )
            logs[i][:, counted] = curve.at(at)
    weigh = weighing.recommended_life if estimates else weighing.recommended_bound
    return np.exp(weigh(logs, behind[:, None]))


def bounds_alone(test: Test, at: Floats, seed: int) -> Floats:
    bounds = np.zeros(at.size)
    with suppress(cf.DataError), warnings.catch_warnings(action="ignore", category=UserWarning):
        models = cf.fit_models(*test)
        reached = np.array([models.has_curve or not models.extrapolates(s) for s in at])
        bounds[reached] = models.lower_bound(PF, at[reached], CONFIDENCE, DRAWS, seed)
    return bounds


def chosen_row(index: int) -> dict[str, str]:
    truth = CHOSEN[index]
    found = simulate(truth, CHOSEN_TESTS, seed=1_000 + index)
    return {
        "truth": truth.name,
        "specimens": truth.design,
        "life holds: worst stress": f"{found.coverage.min():.1%}",
        "life holds: average": f"{found.coverage.mean():.1%}",
        "strength holds": f"{found.strength_coverage:.1%}".replace("nan%", "–"),
        "Miner's sum holds": f"{found.miner_coverage:.1%}",
        "life kept": f"{found.kept:.3f}",
    }


def generated_row(index: int) -> dict[str, object]:
    each = generate(index + 1, SEED)[index]  # again, as a truth cannot be sent to a process
    found = simulate(each.truth, GENERATED_TESTS, seed=10_000 + index)
    row: dict[str, object] = {
        "distribution": each.distribution,
        "levels": len(each.truth.levels),
        "specimens": each.truth.design,
        "sag": each.sag,
        "gradient": each.gradient,
        "runouts": each.runouts,
        "worst": found.coverage.min(),
        "worst_level": found.coverage[::2].min(),
        "average": found.coverage.mean(),
        "strength": found.strength_coverage,
        "miner": found.miner_coverage,
        "kept": found.kept,
        "failing": found.failing,
        "strength_kept": found.strength_kept,
    }
    for name, limit in CLASSICAL.items():
        classical = by_classical_limit(limit, found)
        row[f"{name}_worst"] = classical.coverage.min()
        row[f"{name}_kept"] = classical.kept
        row[f"{name}_failing"] = classical.failing
    return row


if __name__ == "__main__":
    folder = Path(sys.argv[1])
    with ProcessPoolExecutor() as pool:
        chosen = pd.DataFrame(pool.map(chosen_row, range(len(CHOSEN))))
        chosen.to_csv(folder / "recommended_chosen.csv", index=False)
        generated = pd.DataFrame(pool.map(generated_row, range(GENERATED)))
        generated.round(4).to_csv(folder / "recommended_generated.csv", index=False)
