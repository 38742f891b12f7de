import numpy as np
import pandas as pd
import pytest
from scipy import stats

import concrete_fatigue as cf
from concrete_fatigue.literature import prediction_limit, tolerance_limit

# As public transcriptions give Table D1 of EN 1990, for an unknown scatter.
ANNEX_D = {3: 3.37, 4: 2.63, 5: 2.33, 6: 2.18, 8: 2.00, 10: 1.92, 20: 1.76, 30: 1.73}


def standard_lives(n):
    """Their logarithms have a mean of 0 and a deviation of 1, so that a limit is exp(-k)."""
    return np.exp(stats.zscore(np.arange(n), ddof=1))


@pytest.mark.parametrize(("n", "tabled"), ANNEX_D.items())
def test_the_prediction_limit_has_the_tabled_factor(n, tabled):
    # The table is not always rounded to the nearest: it has 2.00 for 2.009, and 1.76 for 1.772.
    assert -np.log(prediction_limit(standard_lives(n))) == pytest.approx(tabled, abs=0.0125)


@pytest.mark.parametrize(("n", "tabled"), [(10, 2.355), (20, 1.926)])
def test_the_tolerance_limit_has_the_tabled_factor(n, tabled):
    assert -np.log(tolerance_limit(standard_lives(n), 0.1)) == pytest.approx(tabled, abs=5e-4)


def test_both_agree_with_r(root):
    beams = cf.load_specimens("oh_lee")
    for row in pd.read_csv(root / "tests/references/classical_limits.csv").itertuples():
        cycles = beams.cycles if row.on_line else beams.cycles[beams.stress == row.at]
        line = {"stress": beams.stress, "at": row.at} if row.on_line else {}
        found = (
            prediction_limit(cycles, row.pf, **line),
            tolerance_limit(cycles, row.pf, row.confidence, **line),
        )
        assert found == pytest.approx((row.prediction, row.tolerance), rel=1e-6), row


def test_the_tolerance_factor_holds_for_the_largest_file():
    n, z = 10_000, stats.norm.isf(0.001)
    exact = stats.nct.ppf(0.95, n - 1, z * np.sqrt(n)) / np.sqrt(n)
    assert -np.log(tolerance_limit(standard_lives(n), 0.001)) == pytest.approx(exact, rel=1e-6)


def test_each_keeps_its_own_promise_on_a_lognormal_line():
    stress, rng = np.repeat([0.7, 0.8, 0.9], 3), np.random.default_rng(0)
    truth = stats.lognorm(0.8, scale=np.exp(38 - 35 * 0.72))
    series = np.exp(38 - 35 * stress + rng.normal(0, 0.8, (2000, stress.size)))
    predicted = [prediction_limit(lives, stress=stress, at=0.72) for lives in series]
    tolerated = [tolerance_limit(lives, stress=stress, at=0.72) for lives in series]
    assert truth.cdf(predicted).mean() == pytest.approx(0.05, abs=0.006)
    assert np.mean(tolerated < truth.ppf(0.05)) == pytest.approx(0.95, abs=0.015)


@pytest.mark.parametrize("limit", [prediction_limit, tolerance_limit])
@pytest.mark.parametrize(
    ("cycles", "options", "message"),
    [
        ([100], {}, "one life"),
        ([100, 200], {"pf": 5}, "between 0 and 1"),
        ([100, 200], {"at": 0.7}, "both `stress` and `at`"),
        ([100, 200, 900], {"stress": [0.9, 0.9, 0.8]}, "both `stress` and `at`"),
        ([100, 200, 900], {"stress": [0.9] * 3, "at": 0.9}, "two stress levels"),
        ([100, 900], {"stress": [0.9, 0.8], "at": 0.9}, "no scatter"),
    ],
)
def test_refusals_name_their_cause(limit, cycles, options, message):
    with pytest.raises(cf.DataError, match=message):
        limit(cycles, **options)
