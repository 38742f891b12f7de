"""Every design value that a user is shown is the library's bound, for the options asked."""

import io
import re

import numpy as np
import openpyxl
import pandas as pd
import pytest
from reading_back import rows_with

import concrete_fatigue as cf
from concrete_fatigue._analysis.terminal import terminal_text
from concrete_fatigue._report import figures
from concrete_fatigue._report.report import Report, TitleBlock
from concrete_fatigue._text import at_least, design_life, rounded_down, whole_cycles

PF, CONFIDENCE, CYCLES, LEVELS = 0.1, 0.9, 1e5, [0.85, 0.75, 0.65]
OPTIONS = {"pf": PF, "confidence": CONFIDENCE, "strength_at": CYCLES}
STATIC = {"static_cov": 0.05, "static_tests": 4}
BEAMS = cf.load_specimens("oh_lee")[["stress", "cycles"]]
MIXES = {"A": BEAMS, "B": BEAMS[::2].assign(cycles=3 * BEAMS.cycles)}


class Case:
    """An analysis with its files, beside the values that the library gives directly."""

    def __init__(self, names, **model):
        table = pd.concat([MIXES[name].assign(mix=name) for name in names])
        self.analysis = cf.analyse(cf.read_specimens(table, group="mix"), **OPTIONS, **model)
        self.files = Report(self.analysis).files(TitleBlock())
        self.prefix = "" if model.keys() - STATIC.keys() else "recommended_"
        fit = cf.fit_curve if not self.prefix else cf.fit_models
        fits = [fit(MIXES[name].stress, MIXES[name].cycles, **model) for name in names]
        self.lives = np.array([each.lower_bound(PF, LEVELS, CONFIDENCE) for each in fits])
        self.strengths = [each.strength_lower_bound(PF, CYCLES, CONFIDENCE) for each in fits]

    def column(self, heading):
        """Its cells in every table of the page, less the marks that refer to a note."""
        rows = rows_with(heading, self.files["report.html"].decode())
        return [row[heading].rstrip("*†") for row in rows]


@pytest.fixture(
    scope="module",
    params=[
        ("A", {}),
        ("A", {"distribution": "lognormal"}),
        ("AB", {}),
        ("AB", STATIC),
        ("A", STATIC | {"form": "power"}),
    ],
    ids=["recommended", "named", "groups", "groups with static tests", "named with static tests"],
)
def case(request):
    names, model = request.param
    return Case(names, **model)


def test_the_page(case):
    lives, strengths = [*map(whole_cycles, case.lives.flat)], [*map(at_least, case.strengths)]
    assert case.column("Design life (90% bound)") == case.column("Design life") == lives
    assert case.column("Design strength (90% bound)") == strengths
    headlines = re.findall(r"fail before ([\d,]+) cycles", case.files["report.html"].decode())
    assert headlines == lives[2::3]
    if len(strengths) > 1:
        assert case.column("Strength") == strengths
        for i, level in enumerate(LEVELS):
            assert case.column(f"At {level}") == lives[i::3]


def test_the_terminal(case):
    text = terminal_text(case.analysis, lambda doubt, _: str(doubt))
    lives = re.findall(r"^ +0\.\d5 +10% +([\d,]+) ", text, re.M)
    assert lives == [*map(whole_cycles, case.lives.flat)]
    pattern = r"^ +100,000 +10% +([\d.]+) " if len(case.lives) == 1 else r"^ +[AB] +10% .* ([\d.]+)"
    assert re.findall(pattern, text, re.M) == [*map(at_least, case.strengths)]


def test_the_workbook(case):
    book = openpyxl.load_workbook(io.BytesIO(case.files["tables.xlsx"]))

    def design_column(sheet):
        (cells,) = (c for c in zip(*book[sheet].values, strict=True) if c[0].startswith("Design"))
        return list(cells[1:])

    assert design_column("design") == [*map(design_life, case.lives.flat)]
    assert design_column("strength") == [*map(rounded_down, case.strengths)]


def test_the_csv_files(case):
    for name, expected in {"design": case.lives.ravel(), "strength": case.strengths}.items():
        table = pd.read_csv(io.BytesIO(case.files[f"{name}.csv"]))
        assert table[f"{case.prefix}lower"].tolist() == pytest.approx(expected, rel=1e-9)


def test_the_figure(case, monkeypatch):
    drawn = []
    monkeypatch.setattr(figures, "svg", lambda figure: drawn.append(figure) or b"")
    figures.group_pictures(case.analysis, case.analysis._groups[0], with_png=False)
    for figure in drawn[: 2 if case.prefix else 1]:
        (line,) = (
            line
            for line in figure.axes[0].lines
            if re.search("design life|lower bound", line.get_label())
        )
        cycles, stress = line.get_data()
        assert np.interp(LEVELS, stress, cycles) == pytest.approx(case.lives[0])


@pytest.mark.parametrize("fit", [cf.fit_models, cf.fit_curve])
def test_a_bound_on_strength_is_where_the_bound_on_life_has_that_confidence(fit):
    fitted = fit(BEAMS.stress, BEAMS.cycles)
    strengths = [fitted.strength_lower_bound(PF, CYCLES, sure) for sure in (0.75, 0.99)]
    assert fitted.strength(PF, CYCLES) > strengths[0] > strengths[1]
    for strength, sure in zip(strengths, (0.75, 0.99), strict=True):
        assert fitted.lower_bound(PF, strength, sure) == pytest.approx(CYCLES, rel=0.01)


def test_a_named_model_at_one_level():
    beams = BEAMS[BEAMS.stress == 0.65]
    analysis = cf.analyse(cf.read_specimens(beams), **OPTIONS, distribution="lognormal")
    expected = cf.fit_life(beams.cycles, distribution="lognormal").lower_bound(PF, CONFIDENCE)
    assert analysis.design.lower.tolist() == pytest.approx([expected])


def test_the_table_of_candidates():
    models = cf.fit_models(BEAMS.stress, BEAMS.cycles)
    expected = [whole_cycles(each.lower_bound(PF, 0.65, CONFIDENCE)) for each in models.candidates]
    assert Case("A").column("90% bound")[-len(expected) :] == expected
