"""One design life has one value: in its chapter, across the book, in the explorer and the tool."""

import json
import re
from pathlib import Path

import pytest

import concrete_fatigue as cf
from concrete_fatigue._analysis.overview.overview import overview
from concrete_fatigue.book import Chapter

ROOT = Path(__file__).parents[2]


def table(chapter, title):
    tables = json.loads((ROOT / f"data/records/{chapter}.json").read_text("utf-8"))["tables"]
    (found,) = (rows for name, rows in tables.items() if name.startswith(title))
    return found


@pytest.fixture(scope="module")
def advised():
    """Every design life in the five chapters' tables, by paper, series and stress."""
    lives = {}
    for level, life, *_ in table("oh_lee", "Our design life")[1:]:
        lives["Oh and Lee", "plain", level[-4:]] = life
    for mix, stress, life, _ in table("singh", "The recommended design life")[1:]:
        lives["Singh et al.", mix, stress] = life
    (_, *levels), *rows = table("tao", "Recommended design life")
    for series, *row in rows:
        for level, life in zip(levels, row, strict=True):
            lives["Tao et al.", f"{series[4:]} temperature cycles", level[-4:]] = life
    for stress, life in table("hpfrc", "The recommended design life")[1:]:
        lives["HPFRC paper", "pre-cracked", stress] = life
    for series, percent, life, *_ in table("inoue", "Our design life")[1:]:
        lives["Inoue et al.", series, f"0.{percent[:2]}"] = life
    assert len(lives) == 3 + 21 + 18 + 5 + 14
    return lives


def test_the_chapters_across_papers_agree(advised):
    for *key, life, _, _, _, _ in table("other_lives", "The design life and the 5% life")[1:]:
        assert advised[tuple(key)] == life, key
    headlines = [life for _, life, *_ in table("design_lives", "Our six design lives")[1:]]
    assert len(headlines) == 6 and set(headlines) <= set(advised.values())
    for paper, series, life, _, _, stress in table("straight_line", "Lower bounds in cycles")[1:]:
        assert advised[paper, series, stress] == life


def test_the_explorer_agrees(advised, site, page):
    page.goto(site + "book/together/generated/explorer.html")
    for (paper, series, stress), life in advised.items():
        page.locator("select[name=series]").select_option(f"{paper}, {series}")
        page.locator("input[name=stress]").fill(f"{float(stress):g}")
        page.get_by_text(re.compile(f"^Design life: {life} cycles?$")).wait_for(timeout=5000)


@pytest.mark.parametrize("key", [("HPFRC paper", "pre-cracked"), ("Inoue et al.", "Mix III")])
def test_the_tool_agrees(advised, key):
    rows = Chapter("none").series()[key][["stress", "cycles", "runout"]]
    wanted = {float(stress): life for (*own, stress), life in advised.items() if tuple(own) == key}
    design = overview(cf.analyse(cf.read_specimens(rows), stress=list(wanted))).design
    column = next(i for i, name in enumerate(design.header) if name.startswith("Design life"))
    assert sorted(row[column] for row in design.rows) == sorted(wanted.values())
