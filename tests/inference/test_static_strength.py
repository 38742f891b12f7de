import importlib

import numpy as np
import pytest
from scipy import stats

import concrete_fatigue as cf

STRESS = np.repeat([0.7, 0.8, 0.9], 4)
SCATTER = np.tile(np.exp([-0.3, -0.1, 0.1, 0.3]), 3)
STATIC = {"static_cov": 0.04, "static_tests": 3}


def power_law(stress):
    return 1e4 * (stress / 0.8) ** -25.0 * SCATTER[: len(stress)]


def contrast(error, stress=STRESS, reference_stress=STRESS, **options):
    """One concrete twice. The second's static strength was measured too high by `error`."""
    group = ["A"] * len(reference_stress) + ["B"] * len(stress)
    cycles = np.r_[power_law(reference_stress), power_law(stress * (1 + error))]
    stresses = np.r_[reference_stress, stress]
    options = {"form": "power", "distribution": "lognormal", "strength_at": 1e4} | options
    (found,) = cf.compare_groups(group, stresses, cycles, **options).contrasts.values()
    return found


@pytest.mark.parametrize("options", [{}, {"reference": "B"}, STATIC, {"stress": np.full(4, 0.8)}])
def test_the_error_that_made_the_difference_explains_it(options):
    assert contrast(0.05, **options).explained_by == pytest.approx(0.05, rel=1e-4)


def test_the_static_tests_widen_each_interval_as_the_formula_says():
    exact, allowing = contrast(0.05), contrast(0.05, **STATIC)
    assert (exact.verdict, allowing.verdict) == ("shorter", "cannot tell")
    assert allowing.overall.estimate == exact.overall.estimate
    # With the fatigue tests' own variance v and freedom f, Welch's formula has three terms.
    static = (25 * 0.04) ** 2 / 3
    for before, after in [
        (exact.overall, allowing.overall),
        *zip(exact.ratios, allowing.ratios, strict=True),
    ]:
        v = (np.log(before.high / before.estimate) / stats.t.ppf(0.975, 16)) ** 2
        freedom = (v + 2 * static) ** 2 / (v**2 / 16 + 2 * static**2 / 2)
        margin = stats.t.ppf(0.975, freedom) * np.sqrt(v + 2 * static)
        assert np.log(after.high / after.estimate) == pytest.approx(margin, rel=0.01)
    v = ((exact.strength.high - exact.strength.estimate) / stats.t.ppf(0.975, 16)) ** 2
    static = (np.array([0.8, 0.8 / 1.05]) * 0.04) ** 2 / 3
    freedom = (v + static.sum()) ** 2 / (v**2 / 16 + static @ static / 2)
    margin = stats.t.ppf(0.975, freedom) * np.sqrt(v + static.sum())
    assert allowing.strength.high - allowing.strength.estimate == pytest.approx(margin, rel=0.01)


def test_no_scatter_changes_nothing_and_a_large_difference_stands():
    exact, none = contrast(0.05), contrast(0.05, static_cov=0, static_tests=3)
    assert (none.p_value, none.overall.low) == pytest.approx((exact.p_value, exact.overall.low))
    assert contrast(0.2, **STATIC).verdict == "shorter"


def test_without_a_slope_nothing_is_explained_or_allowed_for():
    one_level = {"stress": np.full(4, 0.8), "reference_stress": np.full(4, 0.8)}
    assert contrast(0.1, **one_level).explained_by is None
    refused = contrast(0.1, **one_level, **STATIC)
    assert refused.verdict == "not compared" and "S-N slope" in refused.reason
    with pytest.raises(cf.DataError, match="no stress"):
        cf.compare_groups(list("AABB"), None, [10, 20, 30, 50], **STATIC)


@pytest.mark.parametrize(
    ("cov", "tests", "message"),
    [
        (-0.04, 3, "not negative"),
        (np.nan, 3, "must be a number"),
        ("4%", 3, "must be a number"),
        (4, 3, "400% .* 0.04 stands for 4%"),
        (0.3, 3, "30% .* must be under 30%"),
        (0.04, None, "both"),
        (None, 3, "both"),
        (0.04, 1, "2 or more"),
        (0.04, 2.5, "whole number"),
    ],
)
def test_bad_input_is_named(cov, tests, message):
    with pytest.raises(cf.DataError, match=message):
        contrast(0.05, static_cov=cov, static_tests=tests)


@pytest.mark.slow
def test_a_small_study_of_false_verdicts_and_power(root, monkeypatch):
    monkeypatch.syspath_prepend(root / "benchmarks")
    benchmark = importlib.import_module("static_strength")
    study, lives = benchmark.Study(10, 0.03, 3), benchmark.CURVES["lognormal line"]
    assert study.told_apart(lives, 1, 50, allowing=False) > 0.3
    assert study.told_apart(lives, 1, 200, allowing=True) <= 0.08
    assert study.told_apart(lives, benchmark.STRONGER, 50, allowing=True) > 0.45
