import importlib

import numpy as np
import pytest
from scipy import optimize, stats

import concrete_fatigue as cf
from concrete_fatigue import compare_groups

LEVELS = (0.7, 0.8, 0.9)


def mix(name, seed, levels=LEVELS, n=6, ratio=1.0, slope=-34.5, sigma=0.5, stop=np.inf):
    """Columns (group, stress, cycles, runout) of a line whose median life at 0.8 is known."""
    stress = np.repeat(levels, n)
    noise = np.random.default_rng(seed).normal(0, sigma, stress.size)
    cycles = ratio * 50_000 * np.exp(slope * (stress - 0.8) + noise)
    return np.full(stress.size, name), stress, np.minimum(cycles, stop), cycles > stop


def columns(*mixes):
    return [np.concatenate(column) for column in zip(*mixes, strict=True)]


def compare(*mixes, **options):
    return compare_groups(*columns(*mixes), **options)


def ends(difference):
    return difference.estimate, difference.low, difference.high


def test_without_stress_or_runouts_it_is_welchs_interval():
    a, b = [9, 14, 20, 31, 12], [60, 25, 430, 170]
    result = compare_groups([5] * 5 + [1] * 4, None, a + b, reference=5, distribution="lognormal")
    welch, found = stats.ttest_ind(np.log(b), np.log(a), equal_var=False), result.contrasts["1"]
    assert ends(found.central)[1:] == pytest.approx(np.exp(welch.confidence_interval()))
    assert found.p_value == pytest.approx(welch.pvalue)
    assert (result.stresses, found.central.stress, found.strength) == ((), None, None)
    assert result.median_life(5) == pytest.approx(stats.gmean(a))


def test_two_lines_without_runouts_agree_with_least_squares():
    """Five specimens are too few for a bend or for varying scatter."""
    stress = np.array([0.7, 0.7, 0.8, 0.9, 0.9])
    a, b = mix("A", 1, stress, n=1), mix("B", 2, stress, n=1, ratio=2, sigma=1)
    fits = [stats.linregress(stress - 0.72, np.log(cycles)) for _, stress, cycles, _ in (a, b)]
    variances = np.array([fit.intercept_stderr**2 for fit in fits])
    freedom = variances.sum() ** 2 / (variances**2 / 3).sum()
    gap = fits[1].intercept - fits[0].intercept
    expected = np.exp([gap, *stats.t.interval(0.9, freedom, gap, np.sqrt(variances.sum()))])
    result = compare(a, b, at=0.72, confidence=0.9, distribution="lognormal")
    assert ends(result.contrasts["B"].ratios[0]) == pytest.approx(expected)


@pytest.mark.parametrize("form", ["semilog", "power"])
def test_at_three_levels_the_ratios_are_those_of_the_geometric_means(form):
    a, b = mix("A", 1), mix("B", 2, ratio=1.5)
    a[2][6:12] /= 5  # a sharp bend
    means = [stats.gmean(cycles.reshape(3, -1), axis=1) for _, _, cycles, _ in (a, b)]
    found = compare(a, b, distribution="lognormal", form=form).contrasts["B"]
    assert [r.estimate for r in found.ratios] == pytest.approx(means[1] / means[0], rel=1e-4)
    assert min(means[1] / means[0]) < found.overall.estimate < max(means[1] / means[0])
    assert found.shared == (0.7, 0.9)


def likeliest_log_median(law, stress, cycles, runout):
    """A quadratic with varying scatter and its prior, by a general optimiser."""

    def at(p, stress):
        u = (stress - 0.8) / 0.2
        return law(np.polyval(p[:3], u), np.exp(np.polyval(p[3:], u)))

    def loss(p):
        lives, y = at(p, stress), np.log(cycles)
        return (p[3] / 0.5) ** 2 / 2 - np.where(runout, lives.logsf(y), lives.logpdf(y)).sum()

    best = optimize.minimize(loss, [0, -7, 11, 0, 0]).x
    return lambda stress: at(best, np.asarray(stress)).median()


@pytest.mark.parametrize(("name", "law"), [("weibull", stats.gumbel_l), ("lognormal", stats.norm)])
def test_estimates_with_runouts_agree_with_a_general_optimiser(name, law):
    mixes = mix("A", 1, stop=2e6), mix("B", 2, ratio=1.5, stop=2e6)
    assert all(m[3].any() for m in mixes)
    a, b = (likeliest_log_median(law, *m[1:]) for m in mixes)
    result = compare(*mixes, distribution=name, strength_at=1e5)
    found = result.contrasts["B"]
    expected = np.exp(b(result.stresses) - a(result.stresses))
    assert [r.estimate for r in found.ratios] == pytest.approx(expected, rel=1e-3)
    assert result.median_life("B", LEVELS) == pytest.approx(np.exp(b(LEVELS)), rel=1e-3)
    own, other = (optimize.brentq(lambda s, f=f: f(s) - np.log(1e5), 0.7, 0.9) for f in (b, a))
    assert found.strength.estimate == pytest.approx(own - other, abs=1e-4)
    # For nearly parallel lines, the interval on strength is that on life seen along the slope.
    width = np.log(found.central.high / found.central.low) / 34.5
    assert found.strength.high - found.strength.low == pytest.approx(width, rel=0.2)
    assert not found.strength.extrapolated


def test_the_same_specimens_stopped_at_another_count_have_a_ratio_of_one():
    found = compare(mix("A", 1, sigma=1), mix("B", 1, sigma=1, stop=1e6)).contrasts["B"]
    assert [ratio.estimate for ratio in found.ratios] == pytest.approx([1, 1, 1])


def test_swapping_the_reference_inverts_the_ratio_and_units_do_not_matter():
    group, stress, cycles, runout = columns(mix("A", 1, stop=1e6), mix("B", 2, ratio=0.2))
    one = compare_groups(group, stress, cycles, runout).contrasts["B"]
    other = compare_groups(group, 40 * stress, cycles, runout, reference="B").contrasts["A"]
    assert (one.verdict, other.verdict) == ("shorter", "longer")
    assert one.central.low == pytest.approx(1 / other.central.high)
    assert 40 * one.strength.low == pytest.approx(-other.strength.high)


def test_the_verdict_allows_for_the_number_of_groups_but_not_for_the_stresses_asked():
    a, b = mix("A", 1), mix("B", 2, ratio=1.4)
    alone = compare(a, b).contrasts["B"]
    among = compare(a, b, *(mix(f"C{i}", 1) for i in range(20))).contrasts["B"]
    assert (alone.verdict, among.verdict) == ("longer", "cannot tell")
    assert among.p_value == pytest.approx(21 * alone.p_value)
    assert among.central == alone.central
    assert compare(a, b, at=[0.3, 0.5]).contrasts["B"].p_value == alone.p_value


@pytest.mark.parametrize(
    ("ratio", "verdict"), [(1, "depends on stress"), (2.5, "depends on stress"), (30, "longer")]
)
def test_slopes_that_differ(ratio, verdict):
    found = compare(mix("A", 1), mix("B", 2, slope=-55, ratio=ratio)).contrasts["B"]
    assert (found.verdict, found.slopes_differ) == (verdict, True)


def test_stresses_that_do_not_overlap():
    result = compare(mix("A", 1, levels=(0.6, 0.7)), mix("B", 2, levels=(0.8, 0.9)))
    found = result.contrasts["B"]
    assert (result.stresses, found.overlap, found.central.extrapolated) == ((0.75,), False, True)


def test_groups_tested_at_one_level():
    line, point, other = mix("A", 1), mix("B", 2, (0.85,), ratio=4), mix("C", 3, (0.75,))
    result = compare(line, point)
    found = result.contrasts["B"]
    assert (found.verdict, found.overlap, found.strength) == ("longer", True, None)
    assert [ratio.stress for ratio in found.ratios] == [0.85]
    assert np.isnan(result.median_life("B", 0.8))
    contrasts = compare(line, point, other, reference="B").contrasts
    assert (contrasts["A"].verdict, contrasts["C"].verdict) == ("shorter", "not compared")


def test_a_group_that_cannot_be_fitted_is_named_and_the_rest_go_on():
    mixes = mix("unbroken", 1, stop=1), mix("A", 2), mix("pair", 3, (0.8, 0.9), 1), mix("B", 4)
    result = compare(*mixes)
    assert (result.reference, list(result.contrasts)) == ("A", ["unbroken", "pair", "B"])
    assert "no failures" in result.contrasts["unbroken"].reason
    assert "too few failures" in result.contrasts["pair"].reason
    assert result.contrasts["B"] == compare(mixes[1], mixes[3]).contrasts["B"]
    with pytest.raises(cf.DataError, match="'unbroken' cannot be fitted: there are no failures"):
        compare(*mixes, reference="unbroken")


def test_a_line_that_may_be_level_has_no_strength():
    assert compare(mix("A", 1), mix("B", 2, slope=-0.5)).contrasts["B"].strength is None


def test_the_distribution_follows_the_data():
    rng, group = np.random.default_rng(0), np.repeat(["A", "B"], 100)
    assert compare_groups(group, None, rng.weibull(1.5, 200)).distribution == "weibull"
    assert compare_groups(group, None, rng.lognormal(size=200)).distribution == "lognormal"


@pytest.mark.parametrize(
    ("group", "options", "message"),
    [
        ("AAAA", {}, "only one group"),
        ("AAB", {}, "4 lives but 3 group names"),
        (["A", "A", np.nan, "B"], {}, "position 2 has no group"),
        ("AABB", {"reference": "C"}, "choose from A, B"),
        ("AABB", {"at": 0.8}, "no stress"),
        ("AABB", {"confidence": 95}, "confidence"),
    ],
)
def test_bad_input_is_named(group, options, message):
    with pytest.raises(cf.DataError, match=message):
        compare_groups(list(group), None, [10, 20, 30, 50], **options)


@pytest.fixture
def benchmark_study(root, monkeypatch):
    """The tests below are small versions of it; their limits are about two standard errors wide."""
    monkeypatch.syspath_prepend(root / "benchmarks")
    return importlib.import_module("comparison_coverage")


@pytest.mark.parametrize(("lives", "scatter"), [("Weibull", "equal"), ("lognormal", "unequal")])
@pytest.mark.slow
def test_intervals_and_verdicts_err_as_often_as_they_say(benchmark_study, lives, scatter):
    study = benchmark_study.Study(lives, scatter, per_level=3)
    assert min(benchmark_study.coverage(study, 150).values()) >= 0.91
    assert benchmark_study.called_different(study, [1] * 6, 40) <= 0.15
    assert benchmark_study.called_different(study, [3], 100) >= 0.25  # so they are not too wide


@pytest.mark.parametrize(
    "design",
    ["one level lower than the other", "levels twice as far apart", "12, 4, 3 against 3, 4, 12"],
)
@pytest.mark.slow
def test_equal_mixes_on_a_bent_curve_are_not_told_apart_by_their_tests(benchmark_study, design):
    apart, held = benchmark_study.on_a_bent_curve(design, "lognormal", 200)
    assert apart <= 0.1 and held >= 0.9


def test_the_halves_of_a_real_series_are_not_told_apart(benchmark_study):
    apart, held = benchmark_study.split_at_random("Mix I", (0, 1, 2), (1, 2, 3), 100)
    assert apart <= 0.1 and held >= 0.9
