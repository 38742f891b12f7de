import numpy as np
import pandas as pd
import pytest

import concrete_fatigue as cf
from concrete_fatigue._analysis.overview.overview import overview
from concrete_fatigue._text import at_least

SCATTER = np.exp([-0.3, -0.1, 0.1, 0.3])


def mixes(**lines):
    """Each mix is given by its levels, its median life at 0.8, and its slope."""
    rows = [
        (name, stress, round(life * np.exp(slope * (stress - 0.8)) * scatter))
        for name, (levels, life, slope) in lines.items()
        for stress in levels
        for scatter in SCATTER
    ]
    return cf.read_specimens(pd.DataFrame(rows, columns=["mix", "stress", "cycles"]), group="mix")


def test_several_groups_lead_with_one_table_at_common_stresses():
    analysis = cf.analyse(mixes(A=([0.9, 0.8, 0.7], 1e4, -30), B=([0.85, 0.75], 1e5, -30)))
    table = overview(analysis).design
    assert table.header[:5] == ["Group", "Failing", "At 0.85", "At 0.8", "At 0.75"]
    for row, (name, models) in zip(table.rows, analysis.models.items(), strict=True):
        bounds = [at_least(models.lower_bound(0.05, stress)) for stress in (0.85, 0.8, 0.75)]
        bounds[1] += "†" * (name == "B")  # between its only two levels
        assert row[:5] == [name, "5%", *bounds]


def test_each_groups_own_lowest_level_is_given_too():
    analysis = cf.analyse(mixes(A=([0.9, 0.8, 0.7], 1e4, -30), B=([0.95, 0.9, 0.8], 1e5, -30)))
    table = overview(analysis).design
    row = dict(zip(table.header, table.rows[0], strict=True))
    assert "At 0.7" not in row and row["Its lowest level"] == "0.7"
    assert row["At that level"] == at_least(analysis.models["A"].lower_bound(0.05, 0.7))


def test_a_warning_of_one_kind_is_given_once_for_all_groups():
    view = overview(cf.analyse(mixes(A=([0.9, 0.7], 1e4, -30), B=([0.85, 0.7], 1e5, -30))))
    assert [text[:8] for text in view.warnings if "two levels" in text] == ["A and B:"]


def test_the_comparison_is_said_in_words():
    levels = [0.9, 0.8, 0.7]
    specimens = mixes(
        Plain=(levels, 1e4, -30),
        Same=(levels, 1e4, -30),
        Strong=(levels, 1e5, -30),
        Weak=(levels, 1e3, -30),
        Steep=(levels, 1e4, -50),
        Low=([0.6, 0.55], 1e4, -30),
    )
    words = " ".join(overview(cf.analyse(specimens, stress=0.8)).verdicts)
    for sentence in [
        "Strong has a longer median life than Plain",
        "Weak has a shorter median life than Plain",
        "Whether the median life of Steep exceeds that of Plain depends on the stress",
        "cannot tell Same and Low apart from Plain",
        "For Steep, the slope differs",
        "For Low, the tested levels do not overlap",
    ]:
        assert sentence in words


def test_a_longer_median_with_a_shorter_design_life_is_said_to_be_so():
    levels, wide = [0.9, 0.8, 0.7], np.tile(SCATTER**4, 3)
    table = mixes(Plain=(levels, 1e4, -30), Fibre=(levels, 5e4, -30)).table
    narrow = overview(
        cf.analyse(cf.read_specimens(table[["group", "stress", "cycles"]], group="group"))
    )
    assert not any("design life" in sentence for sentence in narrow.verdicts)
    table.loc[table.group == "Fibre", "cycles"] = (table.cycles[12:] * wide).round()
    view = overview(
        cf.analyse(cf.read_specimens(table[["group", "stress", "cycles"]], group="group"))
    )
    assert "Fibre has a longer median life" in view.verdicts[0]
    assert view.verdicts[1].startswith("Yet the design life of Fibre is shorter")


def test_what_the_tests_cannot_support_is_said_beside_the_number():
    two = overview(cf.analyse(mixes(A=([0.9, 0.7], 1e4, -30)), stress=[0.9, 0.8, 0.6]))
    assert [row[-1] for row in two.design.rows] == ["", "two levels only", "extrapolated"]
    assert any("test 3 or more specimens at stress 0.8" in text for text in two.warnings)
    assert "not for design" in two.design.note and "cautious rule" in two.design.note

    few = overview(cf.analyse(cf.example_file()))
    assert [row[-1] for row in few.design.rows] == ["", "", "", "few failures"]
    assert "few failures" in few.headline and "at or near stress 0.7," in few.warnings[0]
    assert "cautious rule" in few.strength.note and "rule" not in few.design.note
    assert not overview(cf.analyse(mixes(A=([0.9, 0.8, 0.7], 1e4, -30)))).warnings


def test_a_named_model_leads_in_place_of_the_recommended_one():
    analysis = cf.analyse(cf.example_file(), stress=0.7, form="power")
    view = overview(analysis)
    assert at_least(analysis.design.lower[0]) in view.headline and "power" in view.basis
    assert "Governed by" not in view.design.header


def test_a_missing_bound_is_not_called_one_cycle():
    table = mixes(Plain=([0.9, 0.8, 0.7], 1e3, -30), Fibre=([0.9, 0.8, 0.7], 3e5, -30)).table
    table.loc[table.group == "Fibre", "cycles"] = (
        table.cycles[12:] * np.tile(SCATTER**11, 3)
    ).round()
    specimens = cf.read_specimens(table[["group", "stress", "cycles"]], group="group")
    assert "no useful bound against" in overview(cf.analyse(specimens, pf=0.01)).verdicts[1]


def test_a_difference_in_ratios_comes_with_the_static_error_that_would_explain_it():
    specimens = mixes(A=([0.9, 0.8, 0.7], 1e4, -30), B=([0.9, 0.8, 0.7], 3e4, -30))
    analysis = cf.analyse(specimens)
    error = analysis.comparison.contrasts["B"].explained_by
    words = " ".join(overview(analysis).verdicts)
    assert f"whole average difference is {error:.1%}." in words and "data show" not in words
    assert analysis.to_dict()["verdicts"][0]["explained_by"] == error

    in_mpa = " ".join(overview(cf.analyse(specimens, unit="MPa")).verdicts)
    assert "The data show" in in_mpa and "static" not in in_mpa

    allowing = " ".join(overview(cf.analyse(specimens, static_cov=0.04, static_tests=3)).verdicts)
    assert "cannot tell B apart" in allowing and "3 tests with a scatter of 4%" in allowing


def test_static_tests_that_cannot_be_used_are_not_ignored():
    static = {"static_cov": 0.04, "static_tests": 3}
    labelled = cf.analyse(
        cf.read_specimens(mixes(A=([0.9, 0.8], 1e4, -30)).table[["stress", "cycles"]]),
        unit="MPa",
        **static,
    )
    assert any("labelled MPa" in text for text in labelled.warnings)
    in_mpa = cf.read_specimens(
        b"mix,S (MPa),N\nA,30,100\nA,30,300\nB,30,500\nB,30,900\n", group="mix"
    )
    with pytest.raises(cf.DataError, match="ratio"):
        cf.analyse(in_mpa, **static)


def test_groups_that_share_a_static_strength_get_the_allowance_and_no_wider_comparison():
    specimens = mixes(A=([0.9, 0.8, 0.7], 1e4, -30), B=([0.9, 0.8, 0.7], 3e4, -30))
    static = {"static_cov": 0.04, "static_tests": 3}
    exact, own, shared = (
        cf.analyse(specimens, **options)
        for options in ({}, static, static | {"static_shared": True})
    )
    assert shared.to_dict()["comparisons"] == exact.to_dict()["comparisons"]
    assert own.to_dict()["comparisons"] != exact.to_dict()["comparisons"]
    assert shared.design.equals(own.design)
    assert (own.design.recommended_lower < exact.design.recommended_lower).all()
    assert "error in one static strength" not in " ".join(overview(shared).verdicts)


@pytest.mark.parametrize("model", [{}, {"distribution": "lognormal"}])
def test_the_json_keeps_the_values_without_the_allowance(model):
    exact, allowing = (
        cf.analyse(cf.example_file(), **model, **static).to_dict()["groups"][0]
        for static in ({}, {"static_cov": 0.05, "static_tests": 6})
    )
    rows = [*zip(*(each["design"] + each["strength"] for each in (exact, allowing)), strict=True)]
    if not model:
        rows += [(before["recommended"], after["recommended"]) for before, after in rows]
    for before, after in rows:
        assert after["lower"] < after["lower_without_static"] == before["lower"]


@pytest.mark.parametrize("file", [b"N\n500\n700\n950\n", b"S,N\n0.8,500\n0.8,700\n0.8,950\n"])
def test_one_level_is_said_to_have_no_allowance(file):
    allowing = cf.analyse(file, static_cov=0.05, static_tests=3)
    assert any("no allowance for the static tests" in text for text in allowing.warnings)
    assert allowing.design.recommended_lower.equals(cf.analyse(file).design.recommended_lower)
    assert not any("static" in text for text in overview(allowing).notes)


@pytest.mark.parametrize(
    ("heading", "unit", "said"),
    [("S", "", 1), ("S", "ratio", 1), ("S", "MPa", 0), ("S", "kgf/cm2", 0), ("S (MPa)", "", 0)],
)
def test_an_exact_static_strength_is_named_once_unless_the_stress_has_a_unit(heading, unit, said):
    table = mixes(A=([0.9, 0.8, 0.7], 1e4, -30)).table[["stress", "cycles"]]
    shown = repr(cf.analyse(table.rename(columns={"stress": heading}), unit=unit))
    assert shown.count("static") == shown.count("static strength is taken as exact") == said


def test_the_headline_keeps_to_the_first_share():
    table = mixes(A=([0.9, 0.8, 0.7], 1e3, -30)).table[["stress", "cycles"]]
    table["cycles"] = (table.cycles * np.tile(SCATTER**4, 3)).round()
    for stress in (None, 0.95):
        for first, second in [(0.001, 0.5), (0.5, 0.001)]:
            alone, both = (
                overview(cf.analyse(table, pf=pf, stress=stress)).headline
                for pf in ([first], [first, second])
            )
            assert both.startswith(alone.removesuffix("."))


FAR_UNDER = b"""S=0.85,S=0.80,S=0.75,S=0.70
312,2140,18650,96400
845,5930,41200,388000
1420,9870,77900,742500
2310,16400,131000,1315000
3050,24800,205300,2000000+
5780,47100,398000,2000000+
"""


def test_a_life_far_under_the_tolerance_limit_comes_with_its_reason_and_a_test():
    (note,) = [text for text in overview(cf.analyse(FAR_UNDER)).notes if "tolerance" in text]
    assert "at stress 0.7 (2,250 cycles against 52,000) lies far under" in note
    assert "scatter may change" in note and "More specimens at that stress" in note
    even = mixes(A=([0.9, 0.8, 0.7], 1e4, -30))
    assert "tolerance" not in " ".join(overview(cf.analyse(even)).notes)
    few_static = cf.analyse(even, static_cov=0.08, static_tests=3)
    assert "More static tests" in " ".join(overview(few_static).notes)


def test_a_notebook_shows_the_result_in_short_lines():
    analysis = cf.analyse(cf.example_file())
    for shown in map(repr, (analysis, analysis.models["all"])):
        assert all(at_least(int(life)) in shown for life in analysis.design.recommended_lower)
        assert max(map(len, shown.splitlines())) <= 120
