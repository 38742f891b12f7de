from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import optimize, special, stats

import concrete_fatigue as cf
from concrete_fatigue._models.curves import shapes
from concrete_fatigue._models.families import FAMILIES
from concrete_fatigue._models.regression import Regression

R = pd.read_csv(Path(__file__).parents[1] / "references" / "candidates.csv")


@cache
def fitted(paper, series, stop=np.inf):
    rows = cf.load_specimens(paper).query("series == @series")
    return cf.fit_models(
        rows.stress, rows.cycles.clip(upper=stop), rows.runout | (rows.cycles > stop)
    )


def named(models, name):
    return next(candidate for candidate in models.candidates if candidate.name == name)


@pytest.mark.parametrize(("source", "cases"), list(R.groupby(["paper", "series", "stop"])))
def test_fits_lives_and_bounds_match_r(source, cases):
    found = {(c.curve, c.distribution): c for c in fitted(*source).candidates}
    for case in cases.itertuples():
        candidate = found[case.curve, case.distribution]
        assert candidate.log_likelihood == pytest.approx(case.log_likelihood, abs=1e-5), case
        power = candidate.parameters.get("lambda", np.nan)
        assert power == pytest.approx(case.power, abs=1e-4, nan_ok=True), case
        logs = np.log([candidate.life(0.05, case.stress), candidate.lower_bound(0.05, case.stress)])
        assert logs == pytest.approx([case.log_life, case.log_bound], abs=1e-3), case


def test_every_shape_has_a_reference():
    in_survreg = {"one level", "line", "power line", "sagging curve"}  # the last is tested below
    assert {shape.name for shape in shapes()} == set(R.curve) | in_survreg


@pytest.mark.parametrize("distribution", FAMILIES)
@pytest.mark.parametrize(("curve", "form"), [("line", "semilog"), ("power line", "power")])
def test_the_lines_are_those_of_fit_curve(curve, form, distribution):
    models = fitted("hpfrc", "pre-cracked")
    line = cf.fit_curve(models.stress, models.cycles, models.runout, distribution, form)
    candidate = named(models, f"{FAMILIES[distribution].title} {curve}")
    expected = {"intercept": line.intercept, "slope": line.slope, "sigma": line.sigma}
    assert candidate.parameters == pytest.approx(expected)
    assert candidate.log_likelihood == pytest.approx(line.log_likelihood)
    assert candidate.life(0.1, 0.777) == pytest.approx(line.life(0.1, 0.777), rel=1e-4)


def test_the_parameters_give_the_likelihood_through_the_equation():
    models = fitted("inoue", "Mix I", 400_000)
    s, n, unbroken = models.stress, models.cycles, models.runout
    for candidate in models.candidates:
        p = candidate.parameters
        x = np.log(s) if "ln S" in candidate.equation else s
        location = p["intercept"] + p.get("slope", 0) * x + p.get("curvature", 0) * s**2
        location += [p.get(f"shift at {level:g}", 0) for level in s]
        sigma = p.get("sigma") or np.exp(p["log_sigma"] + p["scatter_slope"] * s)
        error = stats.gumbel_l if candidate.distribution == "weibull" else stats.norm
        law, power = error(location, sigma), p.get("lambda", 0)
        g = special.boxcox(n, power)
        terms = np.where(unbroken, law.logsf(g), law.logpdf(g) + (power - 1) * np.log(n))
        assert terms.sum() == pytest.approx(candidate.log_likelihood, abs=1e-5), candidate.name


@pytest.mark.parametrize("family", FAMILIES.values(), ids=list(FAMILIES))
@pytest.mark.parametrize("shape", shapes(), ids=lambda shape: shape.name)
def test_derivatives_match_finite_differences(shape, family):
    rng, levels = np.random.default_rng(0), np.array([0.7, 0.75, 0.8, 0.9])
    stress = np.repeat([0.65, *levels], 3)
    y, failed = rng.normal(size=(15, 1)), rng.random((15, 1)) < 0.7
    model = Regression(shape(levels, np.full(4, 3.0)), family, stress, centre=0.2)
    point = rng.normal(0, 0.2, model.size)

    def at(p):
        return [part[..., 0] for part in model.evaluate(p[:, None], y, failed)]

    _, gradient, information = at(point)
    assert optimize.approx_fprime(point, lambda p: at(p)[0]) == pytest.approx(gradient, abs=1e-4)
    assert optimize.approx_fprime(point, lambda p: -at(p)[1]) == pytest.approx(
        information, abs=1e-4
    )


def curves(stress):
    cycles = np.exp(38 - 35 * stress + np.random.default_rng(0).normal(size=stress.size))
    return {candidate.curve for candidate in cf.fit_models(stress, cycles).candidates}


def test_the_candidates_depend_on_what_the_data_support():
    fewest = {"line", "power line", "sagging curve"}
    two_levels = fewest | {"line with varying scatter", "bent curve", "bent power curve"}
    assert curves(np.repeat([0.7, 0.9], 2)) == fewest
    assert curves(np.repeat([0.7, 0.9], 3)) == two_levels
    assert curves(np.repeat([0.7, 0.9], 6) + np.arange(12) / 2000) == two_levels  # as measured
    assert len(curves(np.repeat([0.7, 0.75, 0.8, 0.9], 3))) == len(shapes()) - 2


def test_between_two_levels_the_sagging_curve_is_a_fifth_of_the_fall_below_the_line():
    models = cf.fit_models([0.7, 0.7, 0.7, 0.9, 0.9, 0.9], [9e5, 5e5, 2e5, 800, 300, 200])
    line, sagging = (
        np.log(named(models, f"Weibull {curve}").life(0.05, [0.7, 0.8, 0.9]))
        for curve in ("line", "sagging curve")
    )
    assert line - sagging == pytest.approx([0, (line[0] - line[2]) / 5, 0], abs=1e-4)


def test_a_bend_that_leaves_some_specimens_no_life_is_listed_but_not_plausible():
    models = fitted("singh", "1.0% ME(54)")
    bent = [c for c in models.candidates if c.parameters.get("lambda", 0) > 0]
    assert any(candidate.aic < models.best.aic + 2.7 for candidate in bent)
    assert not any(candidate.plausible for candidate in bent)
