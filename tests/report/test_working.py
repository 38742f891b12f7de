"""A checker who has only the report's numbers and formulas gets its design values."""

import math
import re
from itertools import groupby

import pytest
from reading_back import number, prose, rows_with
from scipy import stats

import concrete_fatigue as cf
from concrete_fatigue._report.report import Report, TitleBlock


def page_of(**options):
    return Report(cf.analyse(cf.example_file(), **options)).page(TitleBlock()).decode()


def assert_printed_as(text, cycles):
    assert number(text) * 0.9995 <= cycles < max(number(text) * 1.0105, number(text) + 1)


def extended(row):
    share_of_end, start, slope = (
        number(row["S"]) / number(row["S₀"]),
        number(row["N₀"]),
        number(row["b"]),
    )
    if row["Straight against"] == "ln S":
        return start * share_of_end**-slope
    return start * math.exp(-slope * (share_of_end - 1))


def test_the_extension_gives_each_life_beyond_the_tests():
    page = page_of(stress=[0.2, 0.6, 0.75, 0.87], pf=[0.05, 0.5])
    design = {
        (row["Stress"], row["Failing"]): row["Design life (95% bound)"]
        for row in rows_with("Estimated life", page)
    }
    traced = {}
    for point, rows in groupby(rows_with("N₀", page), lambda row: (row["S"], row["Failing"])):
        rows = list(rows)
        traced[point] = rows[0]["Result"]
        assert_printed_as(
            traced[point], math.prod(extended(row) ** number(row["Share"]) for row in rows)
        )
    beyond = {point: life for point, life in design.items() if point[0] != "0.75"}
    assert len(beyond) == 6 and beyond.items() <= traced.items()
    strength = rows_with("Estimated strength", page)[0]["Design strength (95% bound)"]
    assert 2e6 <= number(traced[strength, "5%"]) < 2.1e6
    assert "It holds for S from 0.7 to 0.85" in prose(page)


def test_the_shares_give_the_design_life_from_the_candidates():
    page = page_of(stress=0.8)
    rows = [row for row in rows_with("Bound as counted", page) if row["Share"]]
    life = math.prod(
        number(row["Bound as counted"].split()[0]) ** (number(row["Share"][:-1]) / 100)
        for row in rows
    )
    (design,) = rows_with("Estimated life", page)
    assert life == pytest.approx(number(design["Design life (95% bound)"]), rel=0.015)


@pytest.mark.parametrize("model", [{}, {"form": "power"}])
def test_the_steps_give_each_life_with_its_allowance(model):
    page = page_of(static_cov=0.05, static_tests=6, **model)
    margin = float(re.search(r"static strength is d = (\d\.\d+)", prose(page))[1])
    assert margin == pytest.approx(stats.t.ppf(0.95, 5) * 0.05 / 6**0.5, rel=1e-4)
    steps = {row["S"]: row for row in rows_with("Raised S", page)}
    for design in rows_with("Estimated life", page):
        row = steps[design["Stress"]]
        w, estimate, bound = (number(row[name]) for name in ("w", "Estimate there", "Bound there"))
        raised = number(row["S"]) * (1 + margin * math.sqrt(1 - w**2))
        assert number(row["Raised S"]) == pytest.approx(raised, rel=1e-4)
        assert_printed_as(design["Design life (95% bound)"], estimate ** (1 - w) * bound**w)


def test_what_more_static_tests_would_gain_is_what_they_give():
    rows = rows_with("Without the allowance", page_of(static_cov=0.05, static_tests=3))
    for heading, static in {
        "With 6 static tests": {"static_cov": 0.05, "static_tests": 6},
        "Without the allowance": {},
    }.items():
        lives = cf.analyse(cf.example_file(), **static).design.recommended_lower
        for row, life in zip(rows[:-1], lives, strict=True):
            assert_printed_as(row[heading], life)
