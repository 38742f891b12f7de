import runpy
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

import concrete_fatigue as cf
from concrete_fatigue._inference.bootstrap import stopping_counts

LIVES = np.random.default_rng(0).lognormal(10, 0.7, 8)
STUDY = runpy.run_path(Path(__file__).parents[2] / "benchmarks" / "bound_coverage.py")


def test_lognormal_bound_is_the_noncentral_t_tolerance_limit():
    logs, root = np.log(LIVES), np.sqrt(8)
    factor = stats.nct.ppf(0.95, 7, stats.norm.ppf(0.95) * root) / root
    lower = cf.fit_life(LIVES, distribution="lognormal").lower_bound(0.05, draws=200_000)
    assert lower == pytest.approx(np.exp(logs.mean() - factor * logs.std(ddof=1)), rel=0.015)


def test_lognormal_shape_interval_is_the_chi_squared_one():
    exact = np.sqrt(8 * np.log(LIVES).var() / stats.chi2.ppf([0.975, 0.025], 7))
    found = cf.fit_life(LIVES, distribution="lognormal").shape_interval(draws=200_000)
    assert found == pytest.approx(exact, rel=0.01)


def test_a_seed_repeats_the_bound_and_confidence_lowers_it():
    bounds = [cf.fit_life(LIVES).lower_bound(0.05, seed=seed) for seed in (1, 1, 2)]
    assert bounds[0] == bounds[1] != bounds[2]
    assert cf.fit_life(LIVES).lower_bound(0.05, 0.99, seed=1) < bounds[0]


def test_too_few_draws_for_the_confidence_are_refused():
    with pytest.raises(cf.DataError, match="too few"):
        cf.fit_life(LIVES).lower_bound(0.05, confidence=0.9999, draws=500)


@pytest.mark.parametrize(
    ("levels", "lives", "failed", "stops"),
    [
        ([1, 1, 2], [3, 5, 4], [1, 1, 1], [np.inf] * 3),
        ([1, 1, 2, 2], [3, 4, 7, 9], [1, 1, 0, 0], [9, 9, 7, 9]),
        ([1, 1, 2, 2], [3, 5, 7, 9], [1, 0, 1, 0], [5, 5, 9, 9]),
        ([1, 1, 1], [3, 5, 8], [1, 0, 1], [np.inf, 5, np.inf]),
    ],
)
def test_stopping_counts_are_the_tests_own(levels, lives, failed, stops):
    found = stopping_counts(np.array(levels), np.array(lives, float), np.array(failed, bool))
    assert found.tolist() == stops


@pytest.mark.parametrize("distribution", ["weibull", "lognormal"])
@pytest.mark.parametrize("index", [0, 3, 7], ids=lambda i: str(STUDY["DESIGNS"][i]))
@pytest.mark.slow
def test_the_bound_covers_where_the_wald_bound_does_not(index, distribution):
    found = STUDY["coverage"](STUDY["DESIGNS"][index], distribution, tests=800, draws=200)
    assert 0.925 < found["bootstrap"] < 0.98  # three standard errors, at this size
    assert found["Wald"] < 0.88
    assert found["not fitted"] < 0.02
