"""How often the intervals of `compare_groups` hold the truth, and how often its verdicts err.

`python benchmarks/comparison_coverage.py` prints the tables of book/guide/comparing.md. The tests
run a small version.
"""

from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy import stats
from truths import CASTILLO, CASTILLO_LEVELS, Test, Truth, bent, normal, weibull

from concrete_fatigue import Comparison, Contrast, compare_groups, load_database

INTERCEPT, SLOPE, STOP = 38.5, -34.5, 2e6  # the median line: 1.7 million cycles at 0.7
LEVELS = (0.7, 0.8, 0.9)
RATIO = 0.5
ERRORS = {"Weibull": stats.gumbel_l, "lognormal": stats.norm}
SCATTERS = {"equal": (0.8, 0.8), "unequal": (0.5, 1.2)}  # sigma of the reference, and of the rest


@dataclass(frozen=True)
class Study:
    lives: str
    scatter: str
    per_level: int

    def repeat(self, ratios: list[float], times: int) -> list[Comparison]:
        """Test the reference, and a mix for each true ratio, so many times over."""
        error, rng = ERRORS[self.lives], np.random.default_rng(2026)
        mix = np.repeat(np.arange(len(ratios) + 1), len(LEVELS) * self.per_level)
        stress = np.resize(LEVELS, mix.size)
        sigma = np.where(mix == 0, *SCATTERS[self.scatter])
        errors = error.rvs(size=(times, mix.size), random_state=rng) - error.median()
        lives = np.array([1, *ratios])[mix] * np.exp(INTERCEPT + SLOPE * stress + sigma * errors)
        return [
            compare_groups(mix, stress, np.minimum(cycles, STOP), cycles > STOP, at=LEVELS)
            for cycles in lives
        ]


def coverage(study: Study, times: int) -> dict[str, float]:
    """The share of intervals that hold the truth. A study that gives none counts as a miss."""
    gain = -np.log(RATIO) / SLOPE
    held = np.zeros(len(LEVELS) + 1)
    for comparison in study.repeat([RATIO], times):
        contrast = comparison.contrasts["1"]
        for i, ratio in enumerate(contrast.ratios):
            held[i] += ratio.low <= RATIO <= ratio.high
        if contrast.strength:
            held[-1] += contrast.strength.low <= gain <= contrast.strength.high
    names = [*(f"ratio at {level}" for level in LEVELS), "strength"]
    return dict(zip(names, (held / times).tolist(), strict=True))


def called_different(study: Study, ratios: list[float], times: int) -> float:
    """The share of studies in which any mix is said to differ, in life or in slope."""
    calls = [
        any(contrast.verdict != "cannot tell" for contrast in comparison.contrasts.values())
        for comparison in study.repeat(ratios, times)
    ]
    return float(np.mean(calls))


def _row(study: Study) -> dict[str, str]:
    shares = coverage(study, 2_000) | {
        "false alarm": called_different(study, [1] * 6, 1_000),
        "finds 3×": called_different(study, [3], 1_000),
    }
    design = {"lives": study.lives, "scatter": study.scatter, "tests": f"3 × {study.per_level}"}
    return design | {name: f"{share:.1%}" for name, share in shares.items()}


FIVE = CASTILLO_LEVELS
Design = tuple[tuple[float, ...], int | tuple[int, ...], float]
#: The levels, specimens and stopping count of each of two mixes, and the second's extra strength.
UNLIKE: dict[str, tuple[Design, Design, float]] = {
    "alike, 3 × 3": ((LEVELS, 3, STOP), (LEVELS, 3, STOP), 0),
    "one level lower than the other": ((FIVE[:4], 7, STOP), (FIVE[1:], 7, STOP), 0),
    "levels twice as far apart": ((FIVE[::2], 7, STOP), (FIVE[1:4], 7, STOP), 0),
    "two levels against five": ((FIVE[::4], 7, STOP), (FIVE, 7, STOP), 0),
    "12, 4, 3 against 3, 4, 12": ((LEVELS, (12, 4, 3), STOP), (LEVELS, (3, 4, 12), STOP), 0),
    "stopped at 100,000 against 20 million": ((FIVE, 7, 1e5), (FIVE, 7, 2e7), 0),
    "alike, one stronger by 0.05": ((FIVE, 7, 2e7), (FIVE, 7, 2e7), 0.05),
}
#: A real series, and the numbers of the levels that each half keeps.
SPLITS = [
    ("Mix I", (0, 1, 2), (1, 2, 3)),
    ("Mix I", (0, 2), (1, 3)),
    ("Mix II", (0, 1, 2), (1, 2, 3)),
    ("plain", (0, 2), (0, 1, 2)),
]


def _contrast(first: Test, second: Test) -> Contrast:
    group = np.repeat(["first", "second"], [first[0].size, second[0].size])
    stress, cycles, runout = (np.concatenate(pair) for pair in zip(first, second, strict=True))
    return compare_groups(group, stress, cycles, runout).contrasts["second"]


def on_a_bent_curve(design: str, lives: str, times: int) -> tuple[float, float]:
    """The share of studies that tell two mixes apart, and of intervals that hold the true ratio."""
    gain = UNLIKE[design][2]
    curve, rng = (
        bent(weibull if lives == "Weibull" else normal, *CASTILLO),
        np.random.default_rng(7),
    )
    first = Truth("", curve, *UNLIKE[design][0])
    second = Truth("", lambda stress, rng: curve(stress - gain, rng), *UNLIKE[design][1])
    ratio = cache(lambda stress: second.life(0.5, stress) / first.life(0.5, stress))
    found = [_contrast(first.test(rng), second.test(rng)) for _ in range(times)]
    held = [r.low <= ratio(r.stress) <= r.high for each in found for r in each.ratios]
    return float(np.mean([each.verdict != "cannot tell" for each in found])), float(np.mean(held))


def split_at_random(
    series: str, first: tuple[int, ...], second: tuple[int, ...], times: int
) -> tuple[float, float]:
    """The same for the halves of one real series, whose true ratio is 1."""
    rows, rng = load_database().query(f"series == '{series}'"), np.random.default_rng(7)
    found = []
    for _ in range(times):
        levels = [rng.permutation(at) for at in rows.groupby("stress").indices.values()]
        halves = (
            rows.iloc[np.concatenate([levels[i][half::2] for i in kept])]
            for half, kept in enumerate((first, second))
        )
        found.append(
            _contrast(*((h.stress.values, h.cycles.values, h.runout.values) for h in halves))
        )
    held = [r.low <= 1 <= r.high for each in found for r in each.ratios]
    return float(np.mean([each.verdict != "cannot tell" for each in found])), float(np.mean(held))


def _bent_row(design: str) -> dict[str, str]:
    row = {"how the two were tested": design}
    for lives in ERRORS:
        apart, held = on_a_bent_curve(design, lives, 1_000)
        row |= {f"{lives}: told apart": f"{apart:.1%}", f"{lives}: intervals hold": f"{held:.1%}"}
    return row


def _split_row(split: tuple[str, tuple[int, ...], tuple[int, ...]]) -> dict[str, str]:
    apart, held = split_at_random(*split, 1_000)
    levels = " against ".join(", ".join(str(i + 1) for i in kept) for kept in split[1:])
    shares = {"told apart": f"{apart:.1%}", "intervals hold": f"{held:.1%}"}
    return {"series": split[0], "levels": levels} | shares


if __name__ == "__main__":
    studies = [Study(e, scatter, n) for e in ERRORS for scatter in SCATTERS for n in (3, 10)]
    with ProcessPoolExecutor() as pool:
        tables = pool.map(_row, studies), pool.map(_bent_row, UNLIKE), pool.map(_split_row, SPLITS)
        for rows in map(list, tables):
            print("\n|", " | ".join(rows[0]), "|\n|" + "---|" * len(rows[0]))
            print("\n".join(f"| {' | '.join(row.values())} |" for row in rows), flush=True)
