"""The papers' tables agree with SciPy on other data, with and without run-outs."""

import numpy as np
import pytest
from pytest import approx
from scipy import special, stats

import concrete_fatigue as cf
from concrete_fatigue import literature
from concrete_fatigue.literature._tables import fair_test

LEVELS = [38.0, 34.0, 31.0]


@pytest.fixture(scope="module", params=[np.inf, 1.5e6], ids=["all failed", "run-outs"])
def series(request):
    rng = np.random.default_rng(4)
    stress = rng.permutation(np.repeat(LEVELS, 11))
    lives = np.exp(45 - stress) * rng.weibull(1.6, stress.size)
    cycles, runout = lives.clip(max=request.param), lives > request.param
    assert runout.any() == np.isfinite(request.param)
    return stress, cycles, runout, literature.tables(stress, cycles, runout, pf=[0.05, 0.5])


def levels_in(series, title):
    stress, cycles, runout, tables = series
    for row in tables[title].to_dict("records"):
        at = np.flatnonzero(stress == row["Stress"])
        order = at[np.argsort(cycles[at])]
        yield row, cycles[order], runout[order]


def on_paper(cycles, runout):
    """The failures and their mean ranks. The run-outs here are the longest lives."""
    return cycles[~runout], np.arange(1, np.sum(~runout) + 1) / (len(cycles) + 1)


def weibull_at(series, stress):
    row = series[3]["Weibull parameters"].set_index("Stress").loc[stress]
    way = "likelihood" if row["Run-outs"] else "average"
    return stats.weibull_min(row[f"Shape, {way}"], scale=row[f"Scale, {way}"])


def test_the_weibull_parameters(series):
    for row, cycles, runout in levels_in(series, "Weibull parameters"):
        lives, ranks = on_paper(cycles, runout)
        line = stats.linregress(np.log(lives), np.log(-np.log(1 - ranks)))
        assert (row["Shape, graphical"], row["R², graphical"]) == approx(
            (line.slope, line.rvalue**2)
        )
        shape, _, scale = stats.weibull_min.fit(
            stats.CensoredData.right_censored(cycles / 1e4, runout), floc=0
        )
        assert row["Shape, likelihood"] == approx(shape, rel=1e-3)
        assert row["Scale, likelihood"] == approx(1e4 * scale, rel=1e-3)
        three = [row[f"Shape, {way}"] for way in ("graphical", "moments", "likelihood")]
        average = np.nan if runout.any() else np.mean(three)
        assert row["Shape, average"] == approx(average, nan_ok=True)


def test_the_other_lines_and_their_correlations(series):
    for row, *level in levels_in(series, "Lognormal lines"):
        lives, ranks = on_paper(*level)
        line = stats.linregress(np.log10(lives), special.ndtri(ranks))
        assert (row["Slope A"], row["Intercept B"], row["Correlation"]) == approx(line[:3])
    for row, *level in levels_in(series, "Three-parameter Weibull lines"):
        lives, ranks = on_paper(*level)
        line = stats.linregress(np.log(lives - row["Threshold C"]), np.log(-np.log(1 - ranks)))
        assert (row["Shape A"], row["Intercept B"], row["Correlation"]) == approx(line[:3])


def test_both_distances(series):
    for row, cycles, runout in levels_in(series, "Kolmogorov-Smirnov test"):
        fitted = weibull_at(series, row["Stress"])
        steps = stats.ecdf(stats.CensoredData.right_censored(cycles, runout)).cdf
        after, before = (abs(steps.evaluate(n) - fitted.cdf(n)) for n in (cycles, cycles - 1e-6))
        assert row["Distance, as in the papers"] == approx(after[~runout].max())
        assert row["Distance, standard"] == approx(max(after.max(), before.max()))
        if not runout.any():
            standard = stats.ks_1samp(cycles, fitted.cdf).statistic
            assert row["Distance, standard"] == approx(standard)
            assert row["Critical value, tabled"] == approx(stats.kstwo.isf(0.05, len(cycles)))
            own = literature.ks_test(cycles, literature.average_weibull(cycles))
            assert own.standard_distance == approx(standard)


def test_the_lives_and_the_count_of_earlier_failures(series):
    for row, cycles, runout in levels_in(series, "Lives by probability of failure"):
        fitted, pf = weibull_at(series, row["Stress"]), row["Probability of failure"]
        assert (row["Life"], row["Mean life"]) == approx((fitted.ppf(pf), fitted.mean()))
        assert row["Safety factor"] == approx(fitted.mean() / fitted.ppf(pf))
        assert row["Broke before it"] == np.sum(cycles[~runout] < fitted.ppf(pf))
        assert row["Expected"] == approx(11 * pf)


@pytest.mark.parametrize(("title", "y"), [("Single", np.array), ("Double", np.log10)])
def test_the_equations(series, title, y):
    for row in series[3][f"{title}-log equations"].to_dict("records"):
        lives = [weibull_at(series, s).ppf(row["Probability of failure"]) for s in LEVELS]
        line = stats.linregress(np.log10(lives), y(LEVELS))
        assert (row["a"], row["b"], row["R²"]) == approx(
            (line.intercept, line.slope, line.rvalue**2)
        )
        strength = row["Strength at 2,000,000 cycles"]
        assert y(strength) == approx(line.intercept + line.slope * np.log10(2e6))
        assert ("extrapolated" in row["Remark"]) == (strength < 31 or series[1].max() < 2e6)


def test_the_curves_through_all_specimens(series):
    stress, cycles, _, tables = series
    row, line = tables["Wöhler line"].iloc[0], stats.linregress(np.log10(cycles), stress)
    assert (row["a"], row["b"], row["R²"]) == approx((line.intercept, line.slope, line.rvalue**2))

    row, line = tables["Power law"].iloc[0], stats.linregress(np.log10(stress), np.log10(cycles))
    assert (row["m"], row["log C"], row["R²"]) == approx(
        (-line.slope, line.intercept, line.rvalue**2)
    )
    assert row["C"] * row["Strength at 2,000,000 cycles"] ** -row["m"] == approx(2e6)

    x, y = [], []
    for level, *own in levels_in(series, "Weibull parameters"):
        for life, rank in zip(*on_paper(*own), strict=True):
            x.append([1, np.log(level["Stress"]), np.log(-np.log(1 - rank))])
            y.append(np.log(np.log(life)))
    _, (squares,), *_ = np.linalg.lstsq(x, y)
    row = tables["McCall model"].iloc[0]
    assert row["R²"] == approx(1 - squares / (len(y) * np.var(y)))
    model = literature.McCallModel(row["a"], row["b"], row["c"])
    assert model.life(0.05, row["Strength at 2,000,000 cycles"]) == approx(2e6)


@pytest.mark.slow
def test_the_simulated_critical_value_is_that_of_refitting_each_sample():
    cycles = 1000 * np.random.default_rng(1).weibull(1.4, 8)
    fit = literature.average_weibull(cycles)
    samples = fit.life(np.random.default_rng(2).uniform(size=(3000, 8)))
    distances = [
        literature.ks_test(each, literature.average_weibull(each)).standard_distance
        for each in samples
    ]
    logs, failed = np.log(np.sort(samples)).T, np.ones((8, 3000), dtype=bool)
    _, at_once = fair_test._distances(logs, failed, *fair_test._averaged(logs, failed))
    assert at_once == approx(distances)

    row = literature.tables(None, cycles)["Kolmogorov-Smirnov test"].iloc[0]
    for distance, share in [
        (row["Critical value, simulated"], 0.05),
        (row["Distance, standard"], row["p-value"]),
    ]:
        error = np.sqrt(share * (1 - share) * (1 / 3000 + 1 / fair_test.DRAWS))  # of both shares
        assert np.mean(distances >= distance) == approx(share, abs=3 * error)


@pytest.mark.slow
@pytest.mark.parametrize("stop", [np.inf, 1.2])
def test_the_verdict_rejects_about_one_true_weibull_in_twenty(stop):
    lives = np.random.default_rng(3).weibull(1.5, (400, 10))
    stress = np.repeat(np.arange(1, 401), 10)
    table = literature.tables(stress, 1e4 * lives.ravel().clip(max=stop), lives.ravel() > stop)
    assert 0.02 < np.mean(table["Kolmogorov-Smirnov test"].Verdict == "rejected") < 0.08


def test_the_verdict_rejects_what_the_tabled_value_passes():
    two_batches = [100, 110, 120, 130, 140, 9000, 9500, 10_000, 10_500, 11_000]
    row = literature.tables(None, two_batches)["Kolmogorov-Smirnov test"].iloc[0]
    assert (
        row["Verdict"] == "rejected" and row["Distance, standard"] < row["Critical value, tabled"]
    )


def test_a_level_that_cannot_be_fitted_gets_its_reason_and_the_rest_goes_on():
    stress, cycles = [1, 0.9, 0.9, 0.8, 0.8, 0.6, 0.6], [49, 90, 300, 4e3, 9e3, 2e6, 2e6]
    tables = literature.tables(stress, cycles, [0, 0, 0, 0, 0, 1, 1])
    weibull = tables["Weibull parameters"]
    assert weibull["Shape, average"].notna().tolist() == [False, True, True, False]
    assert "one life" in weibull.Remark[0] and "run-out" in weibull.Remark[3]
    assert tables["Single-log equations"].Levels.tolist() == [2, 2]
    assert all("un-out" in table.attrs["note"] for table in tables.values())


def test_a_rising_line_gives_no_strength():
    tables = literature.tables([0.9, 0.9, 0.7, 0.7], [5e4, 9e4, 100, 300])
    for title in ("Wöhler line", "Power law", "Single-log equations", "McCall model"):
        assert tables[title]["Strength at 2,000,000 cycles"].isna().all()
        assert tables[title].Remark[0].startswith("No ")


@pytest.mark.parametrize("seed", range(25))
def test_any_small_series_gives_numbers_or_reasons(seed):
    rng = np.random.default_rng(seed)
    count = rng.integers(1, 20)
    stress = rng.choice(rng.uniform(0.5, 1, rng.integers(1, 30)), count) * rng.choice([1, 6000])
    cycles = np.exp(rng.uniform(0, rng.choice([0.01, 3, 20]), count)).round()
    for table in literature.tables(stress, cycles, cycles == cycles.max()).values():
        numbers = table.select_dtypes("number")
        assert not np.isinf(numbers.to_numpy(float)).any()
        assert all(table.Remark[numbers.isna().mean(axis=1) > 0.6])


@pytest.mark.parametrize("options", [{"pf": []}, {"pf": 5}, {"strength_at": 0}, {"strength_at": 1}])
def test_bad_options_are_refused(options):
    with pytest.raises(cf.DataError):
        literature.tables(None, [100, 200], **options)
