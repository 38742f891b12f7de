"""The allowance for the static tests in a design life."""

import importlib
import warnings

import numpy as np
import pytest
from scipy import stats

import concrete_fatigue as cf

BEAMS = cf.load_specimens("oh_lee")
STATIC = {"static_cov": 0.05, "static_tests": 3}


@pytest.fixture
def benchmark_module(root, monkeypatch):
    monkeypatch.syspath_prepend(root / "benchmarks")
    return importlib.import_module


@pytest.mark.parametrize("confidence", [0.9, 0.95])
def test_on_a_line_the_margins_add_in_quadrature(confidence):
    # So many specimens that the fatigue tests' margin hardly changes with the stress.
    stress = np.tile([0.6, 0.9], 30)
    cycles = 1e4 * (stress / 0.8) ** -20 * np.random.default_rng(0).lognormal(0, 1, stress.size)
    exact = cf.fit_curve(stress, cycles, form="power")
    allowing = cf.fit_curve(stress, cycles, form="power", static_cov=0.03, static_tests=5)
    estimate = exact.life(0.05, 0.73)
    own = np.log(estimate / exact.lower_bound(0.05, 0.73, confidence))
    static = -exact.slope * np.log1p(stats.t.ppf(confidence, 4) * 0.03 / np.sqrt(5))
    margin = np.log(estimate / allowing.lower_bound(0.05, 0.73, confidence))
    assert margin == pytest.approx(np.hypot(own, static), rel=0.01)


@pytest.mark.parametrize("seed", range(12))
def test_it_never_raises_a_life_vanishes_with_the_scatter_and_keeps_the_order(
    seed, benchmark_module
):
    rng = np.random.default_rng(seed)
    (drawn,) = benchmark_module("generated").generate(1, seed)
    test = drawn.truth.test(rng)
    static = {"static_cov": rng.uniform(0.01, 0.12), "static_tests": int(rng.integers(2, 16))}
    shares = np.array([[0.001], [0.02], [0.05], [0.1], [0.5]])
    stress = np.linspace(0.5 * test[0].min(), 1.2 * test[0].max(), 150)
    with warnings.catch_warnings(action="ignore", category=UserWarning):
        exact, allowing, slight = (
            cf.fit_models(*test, **options)
            for options in ({}, static, static | {"static_cov": 1e-7})
        )
    logs, exact_logs = (np.log(fit.lower_bound(shares, stress)) for fit in (allowing, exact))
    assert (logs <= exact_logs + 1e-12).all() and (logs < exact_logs - 1e-3).any()
    assert np.log(slight.lower_bound(shares, stress)) == pytest.approx(exact_logs, abs=1e-4)
    assert (np.diff(logs, axis=1) <= 1e-9).all()
    assert (np.diff(logs, axis=0) >= -1e-9).all()
    assert allowing.life(shares, stress) == pytest.approx(exact.life(shares, stress))


@pytest.mark.parametrize("form", ["semilog", "power"])
def test_a_named_line_keeps_those_properties(form):
    shares, stress = np.array([[0.01], [0.05], [0.5]]), np.linspace(0.5, 0.95, 10)
    logs, exact, slight = (
        np.log(
            cf.fit_curve(BEAMS.stress, BEAMS.cycles, form=form, **options).lower_bound(
                shares, stress
            )
        )
        for options in (STATIC, {}, STATIC | {"static_cov": 1e-7})
    )
    assert (logs < exact).all() and slight == pytest.approx(exact, abs=1e-4)
    assert (np.diff(logs, axis=1) < 0).all() and (np.diff(logs, axis=0) > 0).all()


@pytest.mark.parametrize("fit", [cf.fit_models, cf.fit_curve])
def test_the_strength_is_where_the_life_with_its_allowance_is_reached(fit):
    exact, allowing = (fit(BEAMS.stress, BEAMS.cycles, **static) for static in ({}, STATIC))
    strength = allowing.strength_lower_bound(0.05, 1e4)
    assert strength < 0.98 * exact.strength_lower_bound(0.05, 1e4)
    assert allowing.lower_bound(0.05, strength) == pytest.approx(1e4, rel=0.01)


def test_each_candidates_bound_allows_for_them_too():
    exact, allowing = (cf.fit_models(BEAMS.stress, BEAMS.cycles, **s) for s in ({}, STATIC))
    for before, after in zip(exact.candidates, allowing.candidates, strict=True):
        assert after.lower_bound(0.05, 0.7) < 0.7 * before.lower_bound(0.05, 0.7)


@pytest.mark.parametrize("stress", [None, [0.8] * 4])
def test_one_level_gets_a_warning_and_no_allowance(stress):
    lives = [500, 700, 800, 950]
    with pytest.warns(UserWarning, match="no allowance for the static tests"):
        models = cf.fit_models(stress, lives, **STATIC)
    assert models.lower_bound(0.05) == cf.fit_models(stress, lives).lower_bound(0.05)


def test_a_small_study_of_coverage(benchmark_module):
    study = benchmark_module("static_coverage")
    found = study.simulate(study.TRUTHS[0], study.StaticTests(0.05, 3), 200, seed=0)
    assert study.coverage(found.ignoring) < 0.88 and study.coverage(found.allowing) > 0.9
