"""Whether it helps to test at three levels or more, one of them the design stress.

Each generated truth is designed for at the stress where its bound held least often. It is then
tested anew with that stress as a level, and with about as many specimens in all. Run by
`make coverage`, which rewrites book/guide/recommended_remedy.csv.
"""

import sys
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
from generated import generate
from recommended_coverage import GENERATED, GENERATED_TESTS, PF, SEED, bounds_alone, bounds_together
from truths import Floats, Truth

FEWEST_A_LEVEL = 3


def over_true_life(truth: Truth, at: Floats, seed: int) -> Floats:
    """The bound over the true life, with a row for each stress and a column for each series."""
    rng = np.random.default_rng(seed)
    series = [truth.test(rng) for _ in range(GENERATED_TESTS)]
    bounds = bounds_together(series, at)
    for i in np.flatnonzero(np.isnan(bounds[0])):
        bounds[:, i] = bounds_alone(series[i], at, seed=int(i))
    return bounds / np.array([[truth.life(PF, stress)] for stress in at])


def with_remedy(truth: Truth, design_stress: float) -> Truth:
    levels = {*truth.levels, design_stress}
    if len(levels) == 2:
        levels.add(sum(levels) / 2)
    specimens = np.broadcast_to(truth.per_level, len(truth.levels)).sum()
    per_level = max(FEWEST_A_LEVEL, round(specimens / len(levels)))
    return replace(truth, levels=tuple(sorted(levels)), per_level=per_level)


def row(index: int) -> dict[str, object]:
    truth = generate(index + 1, SEED)[index].truth
    as_tested = over_true_life(truth, truth.judged, seed=10_000 + index)  # as in the main study
    worst = int((as_tested <= 1).mean(axis=1).argmin())
    design_stress = truth.judged[[worst]]
    remedied = with_remedy(truth, float(design_stress[0]))
    (after,) = over_true_life(remedied, design_stress, seed=20_000 + index)
    return {
        "between_levels": worst % 2 == 1,
        "specimens_before": truth.design,
        "specimens_after": remedied.design,
        "holds_before": np.mean(as_tested[worst] <= 1),
        "holds_after": np.mean(after <= 1),
        "kept_before": np.median(as_tested[worst]),
        "kept_after": np.median(after),
    }


if __name__ == "__main__":
    with ProcessPoolExecutor() as pool:
        rows = pd.DataFrame(pool.map(row, range(GENERATED)))
    rows.round(4).to_csv(Path(sys.argv[1]) / "recommended_remedy.csv", index=False)
