"""A short design life comes with its true reason, and the report shows what it was made from."""

import io
import re

import numpy as np
import openpyxl
import pandas as pd
import pytest
from matplotlib.figure import Figure
from reading_back import number, prose, rows_with

import concrete_fatigue as cf
from concrete_fatigue import plots
from concrete_fatigue._report import figures
from concrete_fatigue._report.report import Report, TitleBlock

STATIC = {"static_cov": 0.05, "static_tests": 3}


def slab(life=2e6):
    """Fifteen beams, of which that in row 15 survived or broke after `life` cycles."""
    lives = [1850, 720, 3900, 2410, 1130, 24800, 9600, 61200, 17300, 38400]
    lives += [412_000, 168_000, 955_000, life, 287_000]
    table = pd.DataFrame({"stress": np.repeat([0.85, 0.775, 0.7], 5), "cycles": lives})
    return table.assign(runout=table.cycles == 2e6)


def notes(table, **options):
    return " ".join(cf.analyse(table, **options).to_dict()["notes"])


def design_life(table, **options):
    return cf.analyse(table, stress=0.7, **options).design.recommended_lower[0]


def mixes(**tables):
    table = pd.concat(each.assign(mix=name) for name, each in tables.items())
    return cf.read_specimens(table, group="mix")


def test_a_long_life_that_lowers_the_design_life_is_named_with_its_effect():
    said = notes(slab(), stress=0.7)
    assert "row 15 survived 2,000,000" in said and "no reason to leave a specimen out" in said
    ordinary, effect = re.search(r"about ([\d,]+)\..* about ([\d.]+) times", said).groups()
    tried = design_life(slab(number(ordinary))) / design_life(slab())
    assert float(effect) == pytest.approx(tried, rel=0.05)
    assert "long life" not in notes(slab(500_000), stress=0.7).lower()
    assert "design life of B (row 30)" in notes(mixes(A=slab(500_000), B=slab()))


def test_the_main_cause_is_that_of_the_largest_part_of_the_gap():
    near = notes(slab(), stress=0.55, **STATIC)
    assert "mainly because the scatter may change" in near and "already there at stress 0.7" in near
    assert "mainly because that limit trusts a straight line" in notes(slab(500_000), stress=0.4)
    assert "very early failures of a Weibull" in notes(cf.example_file())


def test_a_level_design_life_is_said_to_be_why_static_tests_hardly_matter():
    assert design_life(slab(), **STATIC) == pytest.approx(design_life(slab()), rel=0.01)
    said = notes(slab(), stress=0.7, **STATIC)
    assert "almost level from stress 0.7 to" in said and "static tests hardly matter" in said
    assert "level from" not in notes(slab(500_000), stress=0.7, **STATIC)


def test_the_supports_can_be_redone_from_the_report():
    page = Report(cf.analyse(slab())).page(TitleBlock()).decode()
    rows = [row for row in rows_with("Head start", page) if row["D"]]
    scores = [
        number(row["AIC above the lowest"]) - number(row["Head start"]) + number(row["Penalty"])
        for row in rows
    ]
    assert len(rows) > 10 and "(6 − D)/5" in prose(page)
    for row, score in zip(rows, scores, strict=True):
        support = np.clip((6 - (score - min(scores))) / 5, 0, 1)
        assert number(row["Support from D"][:-1]) == pytest.approx(100 * support, abs=1)


def test_static_tests_that_leave_no_bound_are_blamed_for_it():
    warnings = " ".join(cf.analyse(slab(), static_cov=0.1, static_tests=2).warnings)
    assert "static tests are too few" in warnings and "too few failures" not in warnings


def test_an_extrapolation_names_the_share_that_it_concerns():
    (warning,) = (w for w in cf.analyse(slab(500_000), pf=[0.05, 0.99]).warnings if "longest" in w)
    assert warning.startswith("Extrapolated at stress 0.7 for 99% failing")


def test_the_json_warns_of_a_common_stress_that_no_group_was_tested_at():
    table = slab(500_000)
    apart = mixes(A=table, B=table.assign(stress=table.stress - 0.2))
    assert any("Extrapolated at stress 0.675" in text for text in cf.analyse(apart).warnings)


def test_the_first_page_says_which_rows_were_left_out_and_why():
    analysis = cf.analyse(cf.read_specimens(slab(), leave_out=3))
    page = Report(analysis).page(TitleBlock(), appendices=False).decode()
    assert "Row 3 (on request): 0.85 | 720" in prose(page)


def test_the_text_of_the_first_sheet_is_wide_whatever_its_title():
    report = Report(cf.analyse(mixes(A=slab(), B=slab(500_000))))
    sheet = openpyxl.load_workbook(io.BytesIO(report.workbook(TitleBlock())))["about"]
    assert sheet.column_dimensions["B"].width > 90


@pytest.fixture
def drawn(monkeypatch):
    """Makes the report's functions give their axes, in place of a picture."""
    monkeypatch.setattr(figures, "_picture", lambda drawn, with_png: drawn[0].axes[0])


@pytest.mark.parametrize("model", [{}, {"form": "power"}])
def test_the_figure_reaches_the_stresses_asked_for(drawn, model):
    low, high = figures.lead_picture(cf.analyse(slab(), stress=[0.55, 0.88], **model)).get_ylim()
    assert low < 0.55 and high > 0.88


def test_a_mix_keeps_its_colour_whichever_is_the_reference(drawn):
    specimens = mixes(A=slab(500_000), B=slab(600_000))

    def colours(ax):
        return {line.get_xdata()[13]: line.get_color() for line in ax.lines if line.get_gid()}

    compared = figures.lead_picture(cf.analyse(specimens, reference="B"))
    assert colours(compared) == colours(figures.specimens_picture(specimens))


@pytest.mark.parametrize("distribution", ["weibull", "lognormal"])
def test_run_outs_stand_off_the_scale_of_probability(distribution):
    ax = Figure().subplots()
    for runout in ([0, 0, 1], [0, 0, 1], [0, 0, 1], [0, 0, 0]):
        plots.probability_plot([1e3, 5e3, 2e4], runout, distribution=distribution, ax=ax)
    top_of_scale = ax.transData.transform((1e3, 0.99))[1]
    hollow = [line for line in ax.lines if line.get_markerfacecolor() == "white"]
    heights = [line.get_transform().transform(line.get_xydata())[0, 1] for line in hollow]
    assert len(heights) == 3 and min(heights) > top_of_scale
    assert "run-outs" in [text.get_text() for text in ax.texts]
