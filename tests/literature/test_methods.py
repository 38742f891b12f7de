"""Each method against the numbers that its paper prints, or against SciPy and statsmodels."""

import doctest
import inspect

import numpy as np
import pytest
from scipy import stats

import concrete_fatigue as cf
from concrete_fatigue import literature as lit


def specimens(series, stress=None):
    rows = cf.load_database().query("series == @series")
    return rows if stress is None else rows[rows.stress == stress]


def test_the_power_law_is_singhs_eq_13():
    rows = specimens("0.5% SW(75)")
    curve = lit.fit_power_law(rows.stress, rows.cycles)
    assert (curve.m, curve.c) == pytest.approx((38.56, 90.72), rel=1e-3)
    line = stats.linregress(np.log(rows.stress), np.log(rows.cycles))
    assert curve.deviation == pytest.approx(
        line.stderr * np.log(rows.stress).std(ddof=0) * len(rows) ** 0.5
    )


def test_the_weibull_from_a_curve_is_singhs_table_3_and_has_that_mean_and_deviation():
    weibull = lit.weibull_from_curve(lit.PowerLaw(38.56, 90.72, 1).life(0.90), 1.0578)
    assert (weibull.shape, weibull.scale) == pytest.approx((1.2125, 8486), rel=1e-3)
    logs = stats.gumbel_l(np.log(weibull.scale), 1 / weibull.shape)
    assert (logs.mean(), logs.std()) == pytest.approx(
        (np.log(90.72 / 0.9**38.56), 1.0578), rel=1e-5
    )


def test_beta_is_a_regression_through_the_origin_and_inverts_the_rule():
    rows = specimens("T = 0")
    (slope,), *_ = np.linalg.lstsq(0.9 * np.log10(rows[["cycles"]]), 1 - rows.stress)
    assert lit.fit_beta(rows.stress, rows.cycles, 0.1) == pytest.approx(slope)
    lives = [cf.rules.aas_jakobsen(s, 0.3, beta=0.0685) for s in (0.7, 0.9)]
    assert lit.fit_beta([0.7, 0.9], lives, 0.3) == pytest.approx(0.0685)


def test_the_average_is_the_hpfrc_papers_table_4_with_its_floor_on_the_shape():
    lives = specimens("pre-cracked").query("stress in [0.75, 0.8]").cycles
    plain, floored = lit.average_weibull(lives), lit.average_weibull(lives, at_least_one=True)
    assert (plain.shape, plain.scale) == pytest.approx((0.6088, 7578.15), rel=1e-3)
    assert (floored.shape, floored.scale) == pytest.approx((1, 9837.29), abs=0.01)


def test_the_ks_test_is_taos_table_6():
    lives = specimens("T = 0", 0.75).cycles[::-1]
    test = lit.ks_test(lives, cf.LifeDistribution(2.57067, 781_024))
    assert (test.distance, test.critical) == pytest.approx((0.3987, 0.708), abs=5e-4)


def test_the_calibrated_critical_value_is_that_of_scipys_simulation():
    def distance(dist, data, axis):
        failed = np.arange(1, data.shape[axis] + 1) / data.shape[axis]
        return np.abs(failed - dist.cdf(np.sort(data, axis=axis))).max(axis=axis)

    lives = specimens("plain", 0.75).cycles
    theirs = stats.goodness_of_fit(stats.norm, np.log(lives), statistic=distance)

    def fit(n):
        return cf.LifeDistribution(np.log(n).std(ddof=1), stats.gmean(n), "lognormal")

    ours = lit.calibrated_ks_test(lives, fit, 0.2, draws=1000)
    assert ours.distance == pytest.approx(theirs.statistic)
    assert ours.critical == pytest.approx(np.quantile(theirs.null_distribution, 0.8), rel=0.04)
    assert ours.critical < 0.7 * lit.ks_test(lives, fit(lives), 0.2).critical


def test_the_reliability_formula_is_taos_table_8():
    shares = np.arange(1, 21) / 20
    lives = np.append(cf.LifeDistribution(2.55214, 1329.399).life(1 - shares[:-1]), 0)
    formula = lit.fit_reliability(lives, shares)
    found = -formula.a, 1e3 * formula.b, 1e6 * formula.c
    assert found == pytest.approx((0.0169, 0.3057, -0.7905), abs=1e-4)


@pytest.mark.parametrize(
    ("name", "slope", "intercept", "median", "short"),
    [
        ("exponential", -8.7e-5, 0.131, 9470, 1770),
        ("mccall", 12.265, -27.596, 9940, 1080),
        ("weibull", 1.341, -12.764, 10350, 824),
        ("weibull3", 0.902, -8.362, 9080, 2170),
        ("lognormal", 2.560, -10.137, 9120, 1510),
    ],
)
def test_the_lines_are_inoues_table_3_at_80_percent(name, slope, intercept, median, short):
    line = lit.fit_probability_line(specimens("Mix I", 0.80).cycles, name)
    found = line.slope, line.intercept, *line.life([0.5, 0.023])
    assert found == pytest.approx((slope, intercept, median, short), rel=0.012)
    assert line.pf(line.life([0.023, 0.9])) == pytest.approx([0.023, 0.9])


def test_nothing_fails_before_the_threshold():
    assert lit.ProbabilityLine("weibull3", 1, -8, 2000).pf([1000, 2000]).tolist() == [0, 0]
    assert lit.ProbabilityLine("mccall", 12, -27).pf([0.5, 1]).tolist() == [0, 0]


def test_the_life_from_strength_is_the_quantile_of_simulated_specimens():
    def goodman(high, low):
        return 10 ** (17 * (1 - high) / (1 - low))

    strength = np.random.default_rng(0).normal(1, 0.07, 400_000)
    simulated = np.quantile(goodman(0.7 / strength, 0.1 / strength), [0.16, 0.5])
    found = lit.life_from_strength(goodman, 0.7, 0.1, variation=0.07, pf=[0.16, 0.5])
    assert found == pytest.approx(simulated, rel=0.02)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: lit.fit_power_law([0.8, 0.8, 0.8], [1, 2, 3]), "two stress levels"),
        (lambda: lit.fit_power_law([0.8, 0.7], [1, 2]), "three lives"),
        (lambda: lit.weibull_from_curve(1000, 0), "deviation must be positive"),
        (lambda: lit.fit_beta([70, 80], [1e5, 1e3], 0.1), "stresses of at most 1"),
        (lambda: lit.fit_reliability([1, 2, 3], [95, 50, 5]), "share of at most 1"),
        (lambda: lit.fit_reliability([1, 2, 2], [0.9, 0.5, 0.4]), "three different lives"),
        (lambda: lit.fit_probability_line([1, 5, 9], "mccall"), "more than one cycle"),
        (lambda: lit.fit_probability_line([2, 5, 9], "normal"), "choose from exponential"),
        (lambda: lit.own_stress(0.7, 5, 0.05), "as 0.05 does for 5%"),
        (lambda: lit.own_stress(0.7, 0.7, 0.05), "no strength at all"),
        (lambda: lit.calibrated_ks_test([2, 5, 9], cf.fit_life, draws=20), "too few"),
    ],
)
def test_refusals_name_their_cause(call, message):
    with pytest.raises(cf.DataError, match=message):
        call()


def test_every_function_has_an_example():
    functions = filter(inspect.isfunction, map(vars(lit).get, lit.__all__))
    assert all(doctest.DocTestParser().get_examples(f.__doc__) for f in functions)
