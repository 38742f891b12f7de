"""How often one long life halves the design life, and what the rule behind that buys.

In each simulated series, the longest failure at the lowest level is made a run-out. Run by
`make coverage`, which rewrites book/guide/long_life.csv.
"""

import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np
import pandas as pd
from truths import THREE, Test, Truth, joined, line, normal, weibull

import concrete_fatigue as cf

PF, SERIES = 0.05, 200
GROWING = [0.7, 0.9], [13.5, 6.5], [1.2, 0.5]
LIVES = {
    "Weibull, equal scatter": line(weibull),
    "lognormal, equal scatter": line(normal),
    "Weibull, wider at low stress": joined(weibull, *GROWING),
    "lognormal, wider at low stress": joined(normal, *GROWING),
}


def bounds(test: Test) -> tuple[float, float]:
    """The recommended bound and the Weibull line's, at the lowest level."""
    models, lowest = cf.fit_models(*test), test[0].min()
    straight = next(each for each in models.candidates if each.name == "Weibull line")
    return models.lower_bound(PF, lowest), straight.lower_bound(PF, lowest)


def with_a_survivor(test: Test, stop: float) -> Test:
    stress, cycles, runout = test
    failures = np.where((stress == stress.min()) & ~runout, cycles, 0)
    survives = (failures == failures.max()) & (failures > 0)
    return stress, np.where(survives, stop, cycles), runout | survives


def row(truth: Truth) -> dict[str, str]:
    rng = np.random.default_rng(0)
    series = [truth.test(rng) for _ in range(SERIES)]
    before = np.array([bounds(test) for test in series])
    after = np.array([bounds(with_a_survivor(test, truth.stop)) for test in series])
    halved = (after < before / 2).mean(axis=0)
    holds = (before <= truth.life(PF, min(truth.levels))).mean(axis=0)
    return {
        "true lives": truth.name,
        "specimens": truth.design,
        "halved: design life": f"{halved[0]:.0%}",
        "halved: Weibull line": f"{halved[1]:.0%}",
        "holds: design life": f"{holds[0]:.0%}",
        "holds: Weibull line": f"{holds[1]:.0%}",
    }


def row_of(name: str, per_level: int) -> dict[str, str]:
    return row(Truth(name, LIVES[name], THREE, per_level))


if __name__ == "__main__":
    names, sizes = zip(*((name, size) for name in LIVES for size in (5, 8)), strict=True)
    with ProcessPoolExecutor() as pool:
        table = pd.DataFrame(pool.map(row_of, names, sizes))
    table.to_csv(Path(sys.argv[1]) / "long_life.csv", index=False)
    print(table.to_string(index=False))
