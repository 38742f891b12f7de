import dataclasses
import importlib

import numpy as np
import pytest

import concrete_fatigue as cf


@pytest.fixture(scope="module")
def models():
    beams = cf.load_specimens("oh_lee")  # failures from 0.65 to 0.85
    return cf.fit_models(beams.stress, beams.cycles)


def test_a_design_life_at_one_stress_uses_up_the_life(models):
    damage = models.miner_sum(0.01, 0.75, models.lower_bound(0.01, 0.75, 0.9), confidence=0.9)
    assert (damage.upper, damage.extrapolated) == (pytest.approx(1), 0)
    assert models.miner_sum(0.01, 0.75, models.life(0.01, 0.75)).estimate == pytest.approx(1)


def test_the_extrapolated_share_counts_both_ends_and_not_the_tested_levels(models):
    stress, shares = [0.5, 0.65, 0.85, 0.9, 0.3], np.array([0.1, 0.2, 0.4, 0.3, 0])
    damage = models.miner_sum(0.05, stress, 2 * shares * models.lower_bound(0.05, stress))
    assert (damage.upper, damage.extrapolated) == pytest.approx((2, 0.4))
    assert damage.estimate < damage.upper


@pytest.mark.parametrize("fit", [cf.fit_models, cf.fit_curve])
@pytest.mark.parametrize("static", [{}, {"static_cov": 0.05, "static_tests": 3}])
def test_the_blocks_add_up_to_the_sum(fit, static):
    beams, stress, counts = cf.load_specimens("oh_lee"), [0.8, 0.6, 0.7], [10, 1e4, 0]
    fitted = fit(beams.stress, beams.cycles, **static)
    damage = fitted.miner_sum(0.05, stress, counts)
    lives = fitted.lower_bound(0.05, stress[:2])
    assert damage.blocks.to_dict("list") == {
        "stress": stress,
        "count": counts,
        "life": pytest.approx([*lives, np.nan], nan_ok=True),
        "damage": pytest.approx([*(counts[:2] / lives), 0]),
        "extrapolated": [False, True, False],
    }
    assert damage.upper == pytest.approx(damage.blocks.damage.sum())
    assert len(dataclasses.astuple(damage)) == 3


@pytest.mark.parametrize(
    ("stress", "counts", "message"),
    [
        ([0.7, 0.8], [10], "2 stresses but 1 counts"),
        ([0.7, 0.8], [10, -1], "not negative"),
        ([0.7, 0.8], [10, np.nan], "finite"),
        ([0.7], ["ten"], "must be numbers"),
        ([], [], "above zero"),
        ([0.7, -0.2], [1, 1], "stress must be positive"),
    ],
)
def test_refusals_name_their_cause(models, stress, counts, message):
    with pytest.raises(cf.DataError, match=message):
        models.miner_sum(0.05, stress, counts)


@pytest.mark.parametrize(("tested", "asked"), [(100, 1), (1, 100), (40, 1), (1, 5)])
def test_stresses_in_another_unit_get_one_warning(tested, asked):
    beams, stress = cf.load_specimens("oh_lee"), asked * np.array([0.6, 0.7, 0.8])
    tests = tested * beams.stress, beams.cycles
    models, line = cf.fit_models(*tests), cf.fit_curve(*tests)
    calls = [
        lambda: models.miner_sum(0.05, stress, [1e5, 1e4, 1e3]),
        lambda: models.life(0.05, stress),
        lambda: models.lower_bound(0.05, stress),
        lambda: models.best.lower_bound(0.05, stress),
        lambda: line.life(0.05, stress),
        lambda: cf.literature.tolerance_limit(beams.cycles, stress=tests[0], at=stress),
    ]
    for call in calls:
        with pytest.warns(UserWarning, match="same unit") as caught:
            call()
        assert [warning.filename for warning in caught] == [__file__]


@pytest.mark.filterwarnings("error")
def test_an_honest_spectrum_of_low_stresses_stays_quiet(models):
    assert models.miner_sum(0.05, [0.001, 0.02, 0.05], [1e9, 1e8, 1e7]).extrapolated == 1
    assert models.strength_lower_bound(0.05, 1e7) > 0  # its search goes far below the tests


def test_one_stress_level_gives_no_spectrum():
    with pytest.raises(cf.DataError, match="say nothing about another"):
        cf.fit_models([0.8] * 3, [100, 300, 900]).miner_sum(0.05, [0.8, 0.7], [1, 1])


@pytest.mark.parametrize("index", [6, 1], ids=["straight", "bent"])
@pytest.mark.slow
def test_the_bound_holds_nine_times_in_ten(root, monkeypatch, index):
    monkeypatch.syspath_prepend(root / "benchmarks")
    truth, rng = importlib.import_module("truths").CHOSEN[index], np.random.default_rng(0)
    counts = [truth.life(0.05, stress) / truth.judged.size for stress in truth.judged]
    sums = [
        cf.fit_models(*truth.test(rng)).miner_sum(0.05, truth.judged, counts) for _ in range(40)
    ]
    assert np.mean([damage.upper >= 1 for damage in sums]) >= 0.9
