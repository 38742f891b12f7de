import numpy as np
import pytest
from scipy import stats

import concrete_fatigue as cf

METHODS = ["mle", "graphical", "moments", "moments-population"]
SCIPY = {"weibull": stats.weibull_min, "lognormal": stats.lognorm}


def sample(seed, n=12):
    lives = 1e5 * np.random.default_rng(seed).weibull(1.5, n)
    return np.minimum(lives, 1.4e5), lives > 1.4e5


@pytest.mark.parametrize("name", SCIPY)
def test_censored_fit_matches_scipy(name):
    cycles, runout = sample(0, 30)
    data = stats.CensoredData.right_censored(cycles / 1e5, runout)
    shape, _, scale = SCIPY[name].fit(data, floc=0)
    fit = cf.fit_life(cycles, runout, name)
    assert runout.any()
    assert (fit.shape, fit.scale / 1e5) == pytest.approx((shape, scale), rel=1e-3)


@pytest.mark.parametrize("name", SCIPY)
def test_distribution_matches_scipy(name):
    ours, theirs = cf.LifeDistribution(1.7, 900, name, 40), SCIPY[name](1.7, 40, 900)
    assert ours.life([0.001, 0.5]) == pytest.approx(theirs.ppf([0.001, 0.5]))
    assert ours.pf([10, 500, 1e9]) == pytest.approx(theirs.cdf([10, 500, 1e9]))
    assert ours.mean_life() == pytest.approx(theirs.mean())
    assert ours.safety_factor(0.05) == pytest.approx(theirs.mean() / theirs.ppf(0.05))


@pytest.mark.parametrize("name", SCIPY)
def test_graphical_fit_recovers_lives_that_lie_on_the_line(name):
    lives = SCIPY[name].ppf(np.arange(1, 10) / 10, 1.3, scale=500)
    fit = cf.fit_life(lives, distribution=name, method="graphical")
    assert (fit.shape, fit.scale) == pytest.approx((1.3, 500))


@pytest.mark.parametrize(("method", "ddof"), [("moments", 1), ("moments-population", 0)])
@pytest.mark.parametrize(("name", "tolerance"), [("lognormal", 1e-9), ("weibull", 0.02)])
def test_moment_fit_has_the_samples_moments_in_scipy(method, ddof, name, tolerance):
    cycles, _ = sample(2)
    fit = cf.fit_life(cycles, distribution=name, method=method)
    fitted = SCIPY[name](fit.shape, scale=fit.scale)
    assert fitted.mean() == pytest.approx(cycles.mean())
    assert fitted.std() == pytest.approx(cycles.std(ddof=ddof), rel=tolerance)  # CV ** -1.08


def test_adjusted_ranks_follow_johnsons_recurrence():
    cycles, runout = np.arange(1, 21), np.random.default_rng(3).random(20) < 0.4
    rank, expected = 0, []
    for i in np.flatnonzero(~runout):
        rank += (21 - rank) / (1 + 20 - i)
        expected.append(rank / 21)
    assert cf.plotting_positions(cycles, runout)[~runout] == pytest.approx(expected)


def test_three_parameter_fits_match_scipy_and_a_known_line():
    lives = 300 + 500 * np.random.default_rng(0).weibull(2.5, 200)
    shape, threshold, scale = stats.weibull_min.fit(lives, 2.5, loc=290, scale=500)
    fit = cf.fit_life(lives, distribution="weibull3")
    assert (fit.shape, fit.threshold, fit.scale) == pytest.approx(
        (shape, threshold, scale), rel=1e-3
    )
    on_line = stats.weibull_min.ppf(np.arange(1, 10) / 10, 1.3, 200, 500)
    fit = cf.fit_life(on_line, distribution="weibull3", method="graphical")
    assert (fit.shape, fit.threshold, fit.scale) == pytest.approx((1.3, 200, 500), rel=1e-4)


@pytest.mark.parametrize("method", ["mle", "graphical"])
def test_a_collapsing_threshold_is_refused(method):
    with pytest.raises(cf.DataError, match="collapses onto the smallest life"):
        cf.fit_life([1e6, 1e6 + 0.01, 1e6 + 50, 9e6], distribution="weibull3", method=method)


@pytest.mark.parametrize("name", SCIPY)
@pytest.mark.parametrize("method", METHODS)
def test_scale_equivariance_order_invariance_and_quantile_inversion(name, method):
    for seed in range(15):
        rng, (cycles, runout) = np.random.default_rng(seed), sample(seed)
        factor, order, pf = 10 ** rng.uniform(-4, 6), rng.permutation(12), rng.uniform(0, 1, 5)
        fit = cf.fit_life(cycles, runout, name, method)
        moved = cf.fit_life(factor * cycles[order], runout[order], name, method)
        assert (moved.shape, moved.scale) == pytest.approx((fit.shape, factor * fit.scale))
        assert fit.pf(fit.life(pf)) == pytest.approx(pf)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("cycles", "runout", "reason"),
    [
        ([], None, "no lives"),
        ([1, 0, 2], None, "positive and finite; found 0 at position 1"),
        ([1, -3], None, "positive"),
        ([1, np.nan], None, "finite"),
        ([1, np.inf], None, "finite"),
        (["a", "b"], None, "must be numbers"),
        ([[1, 2], [3, 4]], None, "flat list"),
        ([7], None, "one life"),
        ([5, 5, 5], None, "all lives are equal"),
        ([5, 6], [1, 1], "no failures"),
        ([5, 9], [1, 0], "only failure is the longest life"),
        ([5, 6], [0], "2 lives but 1 run-out flags"),
        ([5, 6], ["no", "yes"], "True or 1"),
        ([5, 6], [0, np.nan], "True or 1"),
        ([5, 6], [0, 2], "True or 1"),
    ],
)
def test_unusable_lives_get_their_reason(cycles, runout, reason, method):
    with pytest.raises(cf.DataError, match=reason):
        cf.fit_life(cycles, runout, method=method)


def test_wrong_options_are_named():
    with pytest.raises(ValueError, match="choose from weibull, lognormal"):
        cf.fit_life([1, 2], distribution="gamma")
    with pytest.raises(cf.DataError, match=r"0\.05 does for 5%; got 5"):
        cf.fit_life([1, 2]).life(5)
    with pytest.raises(cf.DataError, match="method='mle'"):
        cf.fit_life([1, 2], method="moments").lower_bound(0.05)


def test_an_inverted_flag_gets_a_warning():
    with pytest.warns(UserWarning, match="inverted"):
        cf.fit_life([100, 200, 300, 900, 2000], [1, 1, 1, 0, 0])


@pytest.mark.filterwarnings("error")
def test_a_test_that_was_stopped_early_is_no_inverted_flag():
    assert cf.fit_life([1_000_000, 1_581_049, 2_000_000], [1, 0, 1]).scale > 1e6
