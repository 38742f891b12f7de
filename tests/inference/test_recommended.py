import importlib
import warnings
from functools import cache

import numpy as np
import pytest
from scipy import stats

import concrete_fatigue as cf
from concrete_fatigue._inference import weighing

SERIES = ["pre-cracked", "Mix II", "plain", "1.0% ME(54)", "T = 0"]
DRAWS = 400


def specimens(series):
    rows = cf.load_database().query("series == @series")
    return rows.stress.to_numpy(), rows.cycles.to_numpy(), rows.runout.to_numpy()


@cache
def fitted(series):
    return cf.fit_models(*specimens(series))


def awkward(seed):
    """A small series of any shape: flat, rising, heavy-tailed, or half run-outs."""
    rng = np.random.default_rng(seed)
    stress = np.repeat(rng.uniform(0.55, 0.95, 4), rng.integers(2, 7, 4))
    shape = rng.choice([35, 0]) * (0.8 - stress) + rng.choice([0, 100, -60]) * (stress - 0.75) ** 2
    cycles = np.exp(12 + shape + rng.choice([0.1, 1]) * rng.standard_t(3, stress.size))
    stop = np.quantile(cycles, rng.choice([1, 0.7]))
    with warnings.catch_warnings(action="ignore", category=UserWarning):
        return cf.fit_models(stress, cycles.clip(max=stop), cycles > stop)


@pytest.mark.parametrize("case", [*SERIES, *range(5)])
def test_the_bound_is_below_the_life_and_neither_rises_with_stress(case):
    models = fitted(case) if case in SERIES else awkward(case)
    stress = np.linspace(0.2, 1.3, 3000)
    life, lower = models.life(0.05, stress), models.lower_bound(0.05, stress, draws=DRAWS)
    assert np.isfinite(life).all()
    assert (lower < life).all()
    assert np.diff(np.log([life, lower])).max() < 1e-12


SHARES = np.array([0.001, 0.01, 0.049, 0.05, 0.051, 0.1, 0.5, 0.9])


def with_varying_scatter(seed):
    rng, stress = np.random.default_rng(seed), np.repeat([0.6, 0.725, 0.85], 7)
    sigma = 0.6 * rng.choice([0.4, 2.5]) ** ((stress - 0.725) / 0.125)
    return cf.fit_models(stress, np.exp(28 - 25 * stress + sigma * rng.normal(size=stress.size)))


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("series", [with_varying_scatter, awkward])
def test_no_life_or_bound_falls_as_the_share_that_may_fail_rises(series, seed):
    models, stress = series(seed), np.linspace(0.1, 1.3, 61)
    for curve in (models.life, models.lower_bound):
        assert np.diff(np.log(curve(SHARES[:, None], stress)), axis=0).min() > -1e-9


@pytest.mark.parametrize("fit", [cf.fit_models, cf.fit_curve])
def test_nor_does_a_strength_far_below_the_tests(fit):
    cycles = [822138, 125798, 1744187, 590001, 223455, 39340, 744594, 17701, 14983, 27121, 23470]
    cycles += [38523, 35957, 24096, 889, 679, 1115, 797, 358, 609, 600]
    fitted = fit(np.repeat([0.6, 0.725, 0.85], 7), cycles)
    assert (np.diff(fitted.strength(SHARES)) > 0).all()
    assert (np.diff([fitted.strength_lower_bound(pf) for pf in SHARES[1:]]) > 0).all()


def test_the_bound_depends_on_neither_other_stresses_nor_row_order_nor_units():
    stress, cycles, runout = specimens("pre-cracked")
    asked = np.array([0.5, 0.68, 0.7, 0.777, 1.1])
    together = fitted("pre-cracked").lower_bound(0.05, asked, draws=DRAWS)
    other = cf.fit_models(4e7 * stress[::-1], cycles[::-1] / 1000, runout[::-1])
    alone = [1000 * other.lower_bound(0.05, 4e7 * at, draws=DRAWS) for at in asked[::-1]]
    assert alone[::-1] == pytest.approx(together, rel=1e-4)


@pytest.mark.parametrize("series", SERIES)
def test_below_the_tests_life_goes_on_rising_but_no_faster_than_a_power_law(series):
    models = fitted(series)
    slopes = [
        -cf.fit_curve(*specimens(series), name, "power").slope for name in ("weibull", "lognormal")
    ]
    stress = models.stress[~models.runout].min() * np.array([1, 0.99, 0.9, 0.5])
    for curve in (models.life, models.lower_bound):
        gains = -np.diff(np.log(curve(0.05, stress))) / np.diff(np.log(stress))
        assert (gains > 0).all() and (gains <= max(slopes) * 1.001).all()


def test_the_lowest_bound_counts_as_far_as_it_has_support():
    behind = np.array([0, 3.5, 5, 9])  # supports of 1, 0.5, 0.2 and 0
    assert weighing.shares(np.array([9.0, 8, 7, 1]), behind) == pytest.approx([0.5, 0.3, 0.2, 0])
    assert weighing.shares(np.array([9.0, 7, 8, 1]), behind) == pytest.approx([0.5, 0.5, 0, 0])
    assert weighing.recommended_bound(np.array([6.0, 7, 8, 1]), behind) == 6
    assert weighing.confidence_asked(0.95, behind[0]) == pytest.approx(0.975)


@pytest.mark.parametrize("series", SERIES)
def test_no_fully_supported_candidate_is_below_the_recommended_bound(series):
    models = fitted(series)
    bounds = {c: c.lower_bound(0.05, 0.8, c.confidence_asked()) for c in models.candidates}
    plausible = [bound for c, bound in bounds.items() if c.support > 0]
    full = [bound for c, bound in bounds.items() if c.support == 1]
    assert min(plausible) * 0.9999 < models.lower_bound(0.05, 0.8) < min(full) * 1.0001
    governing = models.governing(0.05, 0.8)
    assert bounds[governing.candidate] <= min(full) and governing.reason == "lowest"
    assert models.governing(0.05, 0.5).reason == "extrapolated"


@pytest.fixture
def study(root, monkeypatch):
    monkeypatch.syspath_prepend(root / "benchmarks")
    return importlib.import_module("recommended_coverage")


@pytest.mark.parametrize("seed", range(14))
def test_a_step_of_two_per_cent_in_one_life_never_moves_a_design_life_by_half(study, seed):
    rng = np.random.default_rng(seed)
    small = [t for t in study.CHOSEN if t.levels[1:] and t.test(rng)[0].size <= 24]
    truth = small[seed]
    stress, cycles, runout = truth.test(rng)
    moved = np.arange(cycles.size) == rng.choice(np.flatnonzero(~runout))
    sweep = [(stress, cycles * 1.02 ** (step * moved), runout) for step in range(-70, 71)]
    bounds = study.bounds_together(sweep, np.append(truth.judged, 0.95 * truth.levels[0]))
    assert bounds[:-1, 70] == pytest.approx(
        cf.fit_models(stress, cycles, runout).lower_bound(0.05, truth.judged), rel=0.01
    )
    assert np.abs(np.diff(np.log(bounds))).max() < np.log(1.5)


def test_a_life_of_410_in_place_of_409_changes_next_to_nothing():
    stress = np.repeat([0.675, 0.75, 0.825, 0.9], 5)
    others = [106798, 890907, 2433559, 2872401, 2410208, 33728, 95672, 39839, 29599, 14455]
    others += [3258, 6505, 1152, 1966, 4483, 393, 381, 344, 123]
    before, after = (
        cf.fit_models(stress, [*others, n]).lower_bound(0.05, 0.675) for n in (409, 410)
    )
    assert after == pytest.approx(before, rel=0.02)


@pytest.mark.parametrize("series", SERIES)
def test_strength_is_continuous_in_the_number_of_cycles(series):
    models, cycles = fitted(series), np.append(np.geomspace(1e5, 1e7, 12), 2e6)
    for strength in (
        lambda n: models.strength(0.5, n),
        lambda n: models.strength_lower_bound(0.05, n),
    ):
        steps = np.array([strength(n) - strength(n + 1) for n in cycles])
        assert (steps > 0).all() and (steps < 1e-4).all()
    stress = np.linspace(0.5, 1, 2000)
    assert np.diff(np.log(models.lower_bound(0.05, stress))).max() < 0  # no level stretch to jump


def test_a_power_law_gets_its_own_strength():
    stress, cycles = np.repeat([30, 20, 10], 3), [24, 31, 39, 92, 118, 141, 860, 1080, 1390]
    models = cf.fit_models(stress, np.multiply(cycles, 1000))
    line = cf.fit_curve(stress, models.cycles, form="power")
    assert models.strength(0.05) == pytest.approx(line.strength(0.05), rel=0.02)
    assert 0.8 < models.strength_lower_bound(0.05) / line.strength_lower_bound(0.05) < 1


@pytest.mark.parametrize("cycled", range(0, 301, 60))
def test_nine_prisms_give_a_useful_bound_on_strength(cycled):
    assert 0.4 < fitted(f"T = {cycled}").strength_lower_bound(0.05) < 0.55


def test_hpfrc_gets_a_design_life_where_the_line_gives_none():
    models = fitted("pre-cracked")
    assert cf.fit_curve(*specimens("pre-cracked")).lower_bound(0.05, 0.85, draws=DRAWS) < 1
    assert 10 < models.lower_bound(0.05, 0.85) < models.cycles[models.stress == 0.85].min()
    assert "bent" in models.governing(0.05, 0.85).candidate.curve


def test_past_the_longest_test_a_bent_curve_rises_no_faster_than_a_power_law():
    models = fitted("pre-cracked")
    slope = cf.fit_curve(*specimens("pre-cracked"), models.best.distribution, "power").slope
    stress = np.linspace(0.7, 0.75, 200)
    lives = models.best.life(0.5, stress)
    past = stress[lives > models.cycles.max()].max()
    assert lives[0] == pytest.approx(models.cycles.max() * (0.7 / past) ** slope, rel=0.06)


def test_short_lives_at_the_lowest_stress_are_not_lifted_by_long_ones_above_it():
    stress = np.repeat([0.7, 0.8, 0.9], 8)
    cycles = np.repeat([1e4, 1e6, 1e2], 8) * np.random.default_rng(0).lognormal(0, 0.5, 24)
    assert (cf.fit_models(stress, cycles).lower_bound(0.05, [0.7, 0.8]) < cycles[:8].min()).all()


@pytest.mark.parametrize("cycles", [5, 1e3, 2e6])
def test_strength_inverts_life_and_its_bound_inverts_the_bound(cycles):
    models = fitted("Mix II")
    strength = models.strength(0.05, cycles)
    lower = models.strength_lower_bound(0.05, cycles, draws=DRAWS)
    assert lower < strength
    assert models.life(0.05, strength) == pytest.approx(cycles)
    assert models.lower_bound(0.05, lower, draws=DRAWS) == pytest.approx(cycles)


@pytest.mark.parametrize(("pf", "confidence"), [(0.05, 0.95), (0.5, 0.99), (0.001, 0.75)])
def test_the_lognormal_lines_bound_is_the_noncentral_t_limit(pf, confidence):
    stress, cycles, _ = specimens("1.0% ME(54)")
    line, spare = stats.linregress(stress, np.log(cycles)), stress.size - 2
    s = line.stderr * np.sqrt(stress.size * stress.var())
    h = np.sqrt((1 + (0.75 - stress.mean()) ** 2 / stress.var()) / stress.size)
    factor = h * stats.nct.ppf(confidence, spare, -stats.norm.ppf(pf) / h)
    exact = np.exp(line.intercept + line.slope * 0.75 - factor * s)
    (candidate,) = (c for c in fitted("1.0% ME(54)").candidates if c.name == "lognormal line")
    assert candidate.lower_bound(pf, 0.75, confidence) == pytest.approx(exact, rel=0.02)


@pytest.mark.parametrize("given", [False, True])
def test_at_one_level_the_choice_is_between_the_distributions(given):
    stress, cycles, _ = specimens("Mix III")
    models = cf.fit_models(stress if given else None, np.sort(cycles))
    bounds = [
        cf.fit_life(np.sort(cycles), distribution=name).lower_bound(0.05, draws=DRAWS)
        for name in ("weibull", "lognormal")
    ]
    assert {candidate.name for candidate in models.candidates} == {"Weibull", "lognormal"}
    assert models.lower_bound(0.05, draws=DRAWS) == pytest.approx(min(bounds))
    with pytest.raises(cf.DataError, match="stress"):
        models.life(0.05, 0.5)
    with pytest.raises(cf.DataError, match="one stress level"):
        models.strength(0.05)


def test_a_level_of_run_outs_beside_one_of_failures_gives_no_curve():
    models = cf.fit_models([0.8, 0.8, 0.8, 0.6], [100, 300, 900, 2e6], [0, 0, 0, 1])
    assert not models.has_curve
    assert models.life(0.5, 0.8) == pytest.approx(cf.fit_models(None, [100, 300, 900]).life(0.5))


def test_no_candidate_fits_two_batches_or_one_wild_level():
    rng, stress = np.random.default_rng(0), np.repeat([0.7, 0.8, 0.9], 20)
    line, noise = 38 - 35 * stress, rng.normal(0, 0.3, 60)
    assert cf.fit_models(stress, np.exp(line + noise)).any_fits(DRAWS) is True
    assert cf.fit_models(stress, np.exp(line + noise + [0, 3] * 30)).any_fits(DRAWS) is False
    wild = np.where(stress == 0.8, 4, 1)
    assert cf.fit_models(stress, np.exp(line + noise * wild)).any_fits(DRAWS) is False
    assert cf.fit_models(None, [100, 300]).any_fits(DRAWS) is None


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: cf.fit_models([0.7, 0.8], [9, 9], [1, 1]), "no failures"),
        (lambda: cf.fit_models([0.7, 0.8], [900, 90]), "no scatter"),
        (lambda: cf.fit_models([0.7], [900, 90]), "2 lives but 1 stresses"),
        (lambda: cf.fit_models(None, [9, 9, 9]), "all lives are equal"),
        (lambda: fitted("T = 0").life(0.05), "give the stress"),
        (lambda: fitted("T = 0").lower_bound(5, 0.8), "between 0 and 1"),
        (lambda: fitted("T = 0").lower_bound(0.05, 0.8, confidence=95), "confidence"),
        (lambda: fitted("T = 0").strength_lower_bound(0.05, 1e90), "no useful"),
    ],
)
def test_refusals_name_their_cause(call, message):
    with pytest.raises(cf.DataError, match=message):
        call()


@pytest.mark.parametrize(
    ("index", "kept"),
    [(1, 0.25), (6, 0.09), (22, 0.1), (25, 0.2)],
    ids=["bent", "Weibull line", "varying scatter", "two levels"],
)
@pytest.mark.slow
def test_a_small_coverage_study(study, index, kept):
    found = study.simulate(study.CHOSEN[index], tests=200, seed=0)
    assert min(*found.coverage, found.strength_coverage) >= 0.89
    assert found.kept > kept
