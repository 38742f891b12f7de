import re

import numpy as np
import pandas as pd
import pytest

import concrete_fatigue as cf
from concrete_fatigue._analysis.overview.overview import overview
from concrete_fatigue._report.report import Report, TitleBlock
from concrete_fatigue._text import at_least, design_life

ORDINARY = (
    "stress,cycles\n0.85,1200\n0.85,3100\n0.85,5400\n0.75,42000\n0.75,97000\n0.75,260000\n"
    "0.70,380000\n0.70,1100000\n"
)


def said(analysis, words):
    return [text for text in overview(analysis).warnings if words in text]


def test_a_bound_under_one_cycle_is_withheld(write):
    analysis = cf.analyse(write("cycles\n10\n900\n40000\n"))
    assert analysis.to_dict()["groups"][0]["design"][0]["lower"] is None
    assert "No useful bound" in analysis.warnings[0]


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("S,N\n0.9,9000\n0.9,7000\n0.7,100\n0.7,300\n", "rises with stress"),
        ("N\n1000\n1001\n", "too few failures to check"),
        ("S,N\n0.8,100\n0.7,1000\n0.7,1001\n", "scatter far less"),
    ],
)
def test_suspicious_data_get_one_warning(write, text, warning):
    assert sum(warning in each for each in cf.analyse(write(text)).warnings) == 1


def test_run_outs_that_look_inverted_are_warned_of_though_the_user_insists(write):
    path = write("S,N,runout\n0.9,10,1\n0.9,20,1\n0.8,50,1\n0.9,700,0\n0.8,900,0\n0.8,800,0\n")
    assert len(said(cf.analyse(cf.read_specimens(path, runout_value="1")), "inverted")) == 1


def test_a_stress_in_the_wrong_unit_gets_no_wild_number(root):
    analysis = cf.analyse(root / "data/oh_lee/specimens.csv", stress=[75, 0.75])
    assert analysis.design.stress.tolist() == [0.75] and "Check its unit" in analysis.warnings[0]


def test_a_failed_check_of_the_line_stands_beside_the_headline_only_if_the_line_leads(root):
    path = root / "data/hpfrc/specimens.csv"
    recommended, named = cf.analyse(path), cf.analyse(path, form="semilog")
    assert said(named, "not straight") and not said(recommended, "not straight")
    # Scripts that read the line's own bound still get its warning.
    (group,) = recommended.to_dict()["groups"]
    assert "not straight" in " ".join(group["line_warnings"])
    assert "not straight" not in " ".join(recommended.warnings + group["warnings"])
    first, appendix = Report(recommended).page(TitleBlock()).decode().split("Appendix 1")
    assert "not straight" in appendix.split("customary Weibull fit")[1]
    assert "not straight" not in first
    assert not re.search("--|try ", " ".join(named.warnings + recommended.warnings), re.I)


def test_a_named_model_well_above_the_recommended_bound_is_warned_of():
    recommended = cf.analyse(cf.example_file(), stress=0.75).design.recommended_lower[0]
    hopeful = cf.analyse(cf.example_file(), stress=0.75, distribution="lognormal")
    (warning,) = said(hopeful, "well above")
    assert at_least(recommended) in warning and at_least(hopeful.design.lower[0]) in warning
    assert not said(cf.analyse(cf.example_file(), stress=0.7, distribution="weibull"), "well above")


def test_no_candidate_fits_two_batches_mixed():
    rng = np.random.default_rng(0)
    lives = np.repeat([1e3, 1e6], 20) * rng.lognormal(0, 0.3, 40)
    assert said(cf.analyse(pd.DataFrame({"cycles": lives.round()})), "None of the candidate")
    one_batch = pd.DataFrame({"cycles": lives[20:].round()})
    assert not said(cf.analyse(one_batch), "None of the candidate")


@pytest.mark.parametrize("model", [{}, {"distribution": "weibull"}])
@pytest.mark.parametrize(("life", "how"), [(97, "shorter"), (97_000_000, "longer")])
def test_an_outlier_stays_in_and_its_row_and_effect_are_named(write, model, life, how):
    column = "lower" if model else "recommended_lower"
    without = cf.analyse(write(ORDINARY), stress=0.7, **model)
    analysis = cf.analyse(write(f"{ORDINARY}0.75,{life}\n"), stress=0.7, **model)
    (warning,) = said(analysis, "row 10")
    bounds = (each.design[column][0] for each in (without, analysis))
    after, before = (
        "no useful bound" if pd.isna(x) else f"{design_life(x):,.0f} cycles" for x in bounds
    )
    assert how in warning and f"{after} in place of {before}" in warning
    assert analysis.to_dict()["doubts"] == [
        {"warning": warning, "option": "leave_out", "choices": ["10"]}
    ]
    assert not said(without, "row")


def test_a_life_beyond_the_longest_test_is_extrapolated(write):
    path = write("cycles\n31000\n58000\n77000\n90000\n" + "100000+\n" * 18)
    analysis = cf.analyse(path, pf=[0.5, 0.05])
    assert analysis.design.extrapolated.tolist() == [True, False]
    assert [row[-1] for row in overview(analysis).design.rows] == ["extrapolated", ""]
    assert said(analysis, "beyond the longest test, which ran for 100,000 cycles")


def test_a_cycle_or_two_where_specimens_ran_out_is_no_useful_bound(write):
    lives = "0.79,1914\n0.79,1252\n0.79,2414\n0.9,248\n0.9,158\n0.9,811\n"
    analysis = cf.analyse(write("S,N\n" + "0.68,2000000+\n" * 3 + lives))
    assert 1 <= analysis.models["all"].lower_bound(0.05, 0.68) < 3
    assert analysis.design.recommended_lower.isna().all()
    assert overview(analysis).headline == "These data give no useful design life."


def test_a_cycle_or_two_is_never_the_headline(write):
    analysis = cf.analyse(write("N\n20\n28\n36\n45\n60\n85\n"))
    assert 1 <= analysis.design.recommended_lower[0] < 3
    assert overview(analysis).headline == "These data give no useful design life."


def test_a_ratio_asked_of_tests_in_mpa_is_warned_of(write):
    path = write("S (MPa),N\n34,1200\n34,3100\n30,42000\n30,97000\n28,380000\n28,1100000\n")
    assert said(cf.analyse(path, stress=0.7), "Check its unit")
    assert not said(cf.analyse(path, stress=12), "Check its unit")


def test_a_strength_far_below_the_tests_names_a_level_that_raises_it():
    def series(levels, rng):
        stress = np.repeat(levels, 5)
        lives = np.exp(32 - 28 * stress + rng.normal(0, 0.7, stress.size)).round()
        return pd.DataFrame(
            {"stress": stress, "cycles": lives.clip(max=1e7), "runout": lives > 1e7}
        )

    rng, gains = np.random.default_rng(1), []
    for _ in range(8):
        before = cf.analyse(tests := series([0.8, 0.85, 0.9], rng))
        for warning in said(before, "the tests stop too far from 2,000,000 cycles"):
            level = float(re.search(r"at stress ([\d.]+),", warning)[1])
            more = pd.concat([tests, series([level], rng)])
            after = cf.fit_models(more.stress, more.cycles, more.runout)
            old = before.models["all"].strength_lower_bound(0.05)
            gains.append(after.strength_lower_bound(0.05) / old)
    assert len(gains) >= 4 and np.median(gains) > 1.2
