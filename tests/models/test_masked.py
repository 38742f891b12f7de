"""A masked value is never used as if it had no mask."""

import numpy as np
import pytest

import concrete_fatigue as cf
from concrete_fatigue import literature, plots, rules

STRESS = np.repeat([0.9, 0.8, 0.7], 3)
LIVES = np.array([900, 1700, 640, 18_000, 61_000, 9300, 450_000, 1_300_000, 999_999.0])
GROUP = np.array([*"ABABABABA"])
CALLS = {
    "fit_life": cf.fit_life,
    "fit_curve": lambda lives: cf.fit_curve(STRESS, lives),
    "fit_models": lambda lives: cf.fit_models(STRESS, lives),
    "fit_mccall": lambda lives: cf.fit_mccall(STRESS, lives),
    "fit_wohler": lambda lives: cf.fit_wohler(STRESS, lives),
    "compare_groups": lambda lives: cf.compare_groups(GROUP, STRESS, lives),
    "plotting_positions": cf.plotting_positions,
    "average_weibull": literature.average_weibull,
    "calibrated_ks_test": lambda lives: literature.calibrated_ks_test(lives, cf.fit_life),
    "fit_beta": lambda lives: literature.fit_beta(STRESS, lives, 0.1),
    "fit_power_law": lambda lives: literature.fit_power_law(STRESS, lives),
    "fit_probability_line": lambda lives: literature.fit_probability_line(lives, "weibull"),
    "fit_reliability": lambda lives: literature.fit_reliability(lives, STRESS),
    "ks_test": lambda lives: literature.ks_test(lives, cf.fit_life(LIVES)),
    "prediction_limit": literature.prediction_limit,
    "tolerance_limit": literature.tolerance_limit,
    "probability_plot": plots.probability_plot,
    "specimens": lambda lives: plots.specimens(STRESS, lives),
    "miner_sum": lambda counts: cf.fit_curve(STRESS, LIVES).miner_sum(0.05, STRESS, counts),
    "run-out flags": lambda lives: cf.fit_life(LIVES, lives > 1e6),
    "stresses": lambda lives: cf.fit_curve(np.ma.array(STRESS, mask=lives.mask), LIVES),
    "groups": lambda lives: cf.compare_groups(np.ma.array(GROUP, mask=lives.mask), STRESS, LIVES),
    "design rule": lambda lives: rules.pca_1984(np.ma.array(STRESS, mask=lives.mask)),
}


@pytest.mark.parametrize("name", CALLS)
def test_masked_values_are_refused(name):
    with pytest.raises(cf.DataError, match="masked"):
        CALLS[name](np.ma.masked_equal(LIVES, 999_999))


def test_a_mask_that_hides_nothing_changes_nothing():
    assert cf.fit_life(np.ma.masked_less(LIVES, 0)).scale == cf.fit_life(LIVES).scale
