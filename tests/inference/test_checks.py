import numpy as np
import pandas as pd
import pytest
from scipy import integrate, stats

import concrete_fatigue as cf

STRESS = np.repeat([0.9, 0.8, 0.7], 30)


def test_fit_check_matches_scipys_monte_carlo_anderson_darling():
    lives = np.random.default_rng(4).weibull(2, 20)
    theirs = stats.goodness_of_fit(stats.gumbel_l, np.log(lives), n_mc_samples=1500, random_state=0)
    ours = cf.fit_life(lives).checks()["fit"]
    assert ours.statistic == pytest.approx(theirs.statistic)
    assert ours.p_value == pytest.approx(theirs.pvalue, abs=0.05)


def test_censored_statistic_is_the_integral_over_scipys_kaplan_meier():
    lives, runout = (
        np.array([2.0, 3, 5, 8, 9, 12, 15, 15]),
        np.array([0, 0, 1, 0, 0, 0, 1, 1], bool),
    )
    fit, km = (
        cf.fit_life(lives, runout),
        stats.ecdf(stats.CensoredData.right_censored(lives, runout)),
    )

    def distance(f):
        return (km.cdf.evaluate(fit.life(f)) - f) ** 2 / (f * (1 - f))

    expected = 8 * integrate.quad(distance, 0, fit.pf(15), points=fit.pf(lives[:6]))[0]
    assert fit.checks()["fit"].statistic == pytest.approx(expected)


@pytest.mark.slow
def test_each_check_rejects_about_one_true_model_in_twenty():
    rng, stress, failed = np.random.default_rng(0), STRESS[::5], []
    for seed in range(300):
        lives = np.exp(38 - 35 * stress) * rng.weibull(1.5, stress.size)
        checks = cf.fit_curve(stress, np.minimum(lives, 8e5), lives > 8e5).checks(199, seed)
        failed.append({name: check.failed for name, check in checks.items()})
    assert pd.DataFrame(failed).mean().between(0.015, 0.09).all()


@pytest.mark.parametrize(
    ("name", "distort"),
    [
        ("fit", lambda e, rng: 0.2 * e + rng.choice([0, 3], e.size)),
        ("distribution", lambda e, rng: rng.normal(size=e.size)),
        ("scatter", lambda e, rng: e * np.where(STRESS == 0.7, 3, 1)),
        ("linearity", lambda e, rng: e + 1.5 * (STRESS == 0.8)),
    ],
)
def test_each_check_finds_its_own_fault(name, distort):
    rng = np.random.default_rng(1)
    errors = distort(np.log(rng.exponential(size=STRESS.size)), rng)
    assert cf.fit_curve(STRESS, np.exp(38 - 35 * STRESS + errors)).checks(400)[name].failed


def test_a_check_that_the_data_cannot_support_has_no_p_value():
    two_levels = cf.fit_curve([0.9] * 3 + [0.7] * 3, [10, 20, 50, 1e4, 3e4, 4e4]).checks(200)
    assert two_levels["linearity"].p_value is None and two_levels["scatter"].p_value > 0
    assert cf.fit_life([10, 30]).checks(200)["fit"].p_value is None
