import numpy as np
import pytest
from matplotlib.figure import Figure

import concrete_fatigue as cf
from concrete_fatigue import plots


@pytest.mark.parametrize("name", ["weibull", "lognormal"])
def test_a_distribution_is_straight_on_its_own_paper(name):
    ax = plots.probability_plot(
        [1, 2, 5], fit=cf.LifeDistribution(1.3, 3, name), ax=Figure().subplots()
    )
    x, y = ax.transScale.transform(ax.lines[-1].get_xydata()).T
    assert np.corrcoef(x, y)[0, 1] == pytest.approx(1, abs=1e-12)


def test_runouts_carry_an_arrow_and_are_counted():
    ax = plots.specimens(
        [0.9, 0.7, 0.6, 0.6], [9, 99, 99, 99], [0, 1, 1, 1], ax=Figure().subplots()
    )
    assert [text.get_text() for text in ax.texts] == ["→", "→2"]


def test_runouts_that_nearly_coincide_share_one_count():
    lives = [20_500_000, 20_500_000, 20_920_000, 20_610_000, 5_000_000]
    ax = plots.specimens([0.6] * 5, lives, [1] * 5, ax=Figure().subplots())
    counts = {text.get_position()[0]: text.get_text() for text in ax.texts}
    assert counts == {20_920_000: "→4", 5_000_000: "→"}


def test_the_plotted_bound_is_the_librarys():
    rows = cf.load_specimens("oh_lee")
    curve = cf.fit_curve(rows.stress, rows.cycles)
    lower, stress = plots.sn_curve(curve, 0.1, 0.9, ax=Figure().subplots()).lines[-1].get_data()
    assert lower == pytest.approx(curve.lower_bound(0.1, stress, 0.9))


def drawn_at(line, stress):
    """What a reader takes from the figure: lives are joined by straight lines on a log axis."""
    cycles, stresses = line.get_data()
    return np.exp(np.interp(stress, stresses, np.log(cycles)))


def test_a_power_curve_over_a_wide_range_is_drawn_where_it_lies():
    stress = [600, 600, 200, 200, 70, 70, 30, 30]
    curve = cf.fit_curve(stress, [900, 1300, 26e3, 36e3, 6e5, 8.5e5, 7.5e6, 11e6], form="power")
    line = plots.sn_curve(curve, ax=Figure().subplots()).lines[-1]
    assert drawn_at(line, stress) == pytest.approx(curve.lower_bound(0.05, stress))
    between = np.linspace(30, 600, 200)
    assert drawn_at(line, between) == pytest.approx(curve.lower_bound(0.05, between), rel=0.02)


def test_the_recommended_bound_and_every_candidates_are_drawn():
    rows = cf.load_specimens("hpfrc")
    models, levels = cf.fit_models(rows.stress, rows.cycles, rows.runout), [0.7, 0.85, 1]
    line = plots.recommended_curve(models, 0.1, 0.9, ax=Figure().subplots()).lines[-1]
    assert drawn_at(line, levels) == pytest.approx(models.lower_bound(0.1, levels, 0.9))

    ax = plots.candidate_curves(models, 0.1, 0.9, ax=Figure().subplots())
    for line, candidate in zip(ax.lines[-len(models.candidates) :], models.candidates, strict=True):
        assert drawn_at(line, levels) == pytest.approx(candidate.lower_bound(0.1, levels, 0.9))
    key = {text.get_text() for text in ax.get_legend().get_texts()}
    assert {c.curve for c in models.candidates if c.curve in key} == {
        "bent curve",
        "bent power curve",
    }


@pytest.mark.parametrize("plot", [plots.recommended_curve, plots.candidate_curves])
def test_one_level_has_no_curve_to_plot(plot):
    with pytest.raises(cf.DataError, match="one stress level"):
        plot(cf.fit_models(None, [1, 2, 5]), ax=Figure().subplots())
