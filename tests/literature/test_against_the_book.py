"""On each paper's specimens, the command's workbook holds the values that the book recomputed."""

import json
import re
from decimal import Decimal

import pandas as pd
import pytest

import concrete_fatigue as cf
from concrete_fatigue._cli import main
from concrete_fatigue._report.papers import files
from concrete_fatigue.book import about


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Gives the sheets that the command writes for some specimens, saved as a plain CSV."""
    monkeypatch.setattr(files, "pictures", lambda collected: {})

    def run(specimens, shares=(), columns=("series", "stress", "cycles", "runout")):
        specimens[list(columns)].to_csv(path := tmp_path / "tests.csv", index=False)
        flags = [word for pf in shares for word in ("--pf", str(pf))]
        command = ["literature", str(path), "--group", "series", "--out", str(tmp_path), *flags]
        assert main(command) == 0
        sheets = pd.read_excel(tmp_path / "literature.xlsx", sheet_name=None, header=1)
        return {name: sheet[sheet.notna().sum(axis=1) > 1] for name, sheet in sheets.items()}

    return run


@pytest.fixture
def recorded(root):
    """Gives one column of a table in a chapter's record, by the rows' labels."""

    def recorded(paper, title, column=("Recomputed", "From the specimens", "Our nearest")):
        tables = json.loads((root / f"data/records/{paper}.json").read_text("utf-8"))["tables"]
        ((header, *rows),) = (rows for name, rows in tables.items() if name.startswith(title))
        at = next(i for i, name in enumerate(header) if name in column)
        return {row[0]: row[at] for row in rows}

    return recorded


def cell(sheet, column, **where):
    for name, value in where.items():
        sheet = sheet[sheet[name] == value]
    return sheet[column].iloc[0]


def assert_shown_as(value, text):
    shown = Decimal(text.replace(",", "").replace("−", "-"))
    assert abs(value - float(shown)) <= 0.501 * 10.0 ** shown.as_tuple().exponent


def matches(pattern, table, count):
    """The parts of each label that fits, and the recorded text. So many must fit."""
    found = [
        (*m.groups(), text) for label, text in table.items() if (m := re.fullmatch(pattern, label))
    ]
    assert len(found) == count
    return found


def test_oh_and_lee(run, recorded):
    sheet = run(cf.load_specimens("oh_lee"))["Weibull parameters"]
    table = {}
    for title in (" from probability", " by moments", " by maximum", ", averaged"):
        table |= recorded("oh_lee", f"Shape and scale (cycles){title}")
    for way, stress, name, text in matches(r"(?:maximum )?(\w+) at (.*), (\w+)", table, 24):
        assert_shown_as(cell(sheet, f"{name.title()}, {way}", Stress=float(stress)), text)


def test_singh(run, recorded):
    sheets = run(cf.load_specimens("singh"), [0.01, 0.05, 0.1])
    for mix, name, text in matches(r"(.*), (\w+)", recorded("singh", "The Wöhler lines"), 14):
        column = {"intercept": "a", "slope": "b"}[name]
        assert_shown_as(cell(sheets["Wöhler line"], column, Group=mix), text)
    table = recorded("singh", "Exponent m") | recorded("singh", "The scatter s")
    for mix, name, text in matches(r"(.*), (\w)", table, 21):
        assert_shown_as(cell(sheets["Power law"], name, Group=mix), text)
    table = recorded("singh", "Shape and scale (cycles) of 0.5%")
    for stress, name, text in matches(r"S = (.*), (\w+)", table, 6):
        column = f"{name.title()}, graphical"
        assert_shown_as(cell(sheets["Weibull parameters"], column, Stress=float(stress)), text)

    for mix, text in matches("(.*)", recorded("singh", "Three versions", ["corrected"]), 7):
        assert_shown_as(cell(sheets["Power law"], "Weibull shape", Group=mix), text)
    lives = sheets["Lives on the power law"]
    table = recorded("singh", "Two estimates of the 1%", ["By its method, corrected"])
    for mix, text in matches("(.*)", table, 7):
        own = lives[(lives.Group == mix) & (lives["Probability of failure"] == 0.01)]
        assert_shown_as(own.Life.iloc[1], text)
    for pf, own in lives.groupby("Probability of failure"):
        table = recorded("singh", "The number of beams that broke", [f"{pf:.0%} life"])
        assert_shown_as(own["Broke before it"].sum(), table["Its method, corrected"])
        assert_shown_as(own["Expected"].sum(), table["Expected if the life is right"])


def test_tao(run, recorded):
    sheets = run(cf.load_specimens("tao"), [0.5, 0.4, 0.3, 0.2, 0.1, 0.05])
    sheet = sheets["Moments as Tao et al. take them"]
    table = recorded("tao", "Weibull shape and scale")
    for group, name, stress, text in matches(r"(.*), (\w+) at S = (.*)", table, 36):
        assert_shown_as(cell(sheet, name.title(), Group=group, Stress=float(stress)), text)
    for group, stress, text in matches(r"(.*), S = (.*)", recorded("tao", "K-S distance D"), 18):
        assert_shown_as(cell(sheet, "K-S distance", Group=group, Stress=float(stress)), text)
    table = recorded("tao", "Safety factors at six")
    for stress, share, group, text in matches(r"S = (.*) and reliability (.*), (.*)", table, 108):
        column = f"Safety factor, {1 - float(share):.0%} failing"
        assert_shown_as(cell(sheet, column, Group=group, Stress=float(stress)), text)


def test_inoue(run, recorded):
    sheets = run(cf.load_specimens("inoue"))
    table = recorded("inoue", "The constants of the twenty")
    for kind, title, count in [
        ("lognormal", "Lognormal lines", 8),
        ("3-parameter Weibull", "Three-parameter Weibull lines", 12),
    ]:
        for stress, letter, text in matches(rf"{kind} at (\d+)%, \w+ ([ABC]).*", table, count):
            (column,) = (name for name in sheets[title] if name.endswith(f" {letter}"))
            assert_shown_as(
                cell(sheets[title], column, Group="Mix I", Stress=int(stress) / 100), text
            )
    for stress, text in matches(r"2-parameter Weibull at (\d+)%, slope A", table, 4):
        where = {"Group": "Mix I", "Stress": int(stress) / 100}
        assert_shown_as(cell(sheets["Weibull parameters"], "Shape, graphical", **where), text)
    table = recorded("inoue", "The fitted medians", ["Median"])
    for stress, text in matches(r"(\d+)%", table, 7):
        lines = sheets["Lognormal lines"].query("Group in ['Mix I', 'Mix II']")
        assert about(cell(lines, "Median life", Stress=int(stress) / 100)) == text


def test_hpfrc(run, recorded):
    beams = cf.load_specimens("hpfrc")
    line, table = run(beams)["Wöhler line"].iloc[0], recorded("hpfrc", "The S-N line and its")
    for column, text in zip(
        ["a", "b", "Strength at 2,000,000 cycles"], table.values(), strict=True
    ):
        assert_shown_as(line[column], text)

    # The paper merges four of its levels into two.
    merged = beams.assign(
        stress=beams.stress.replace({0.75: 0.779, 0.8: 0.779, 0.9: 0.925, 1: 0.925})
    )
    sheets, table = run(merged), recorded("hpfrc", "Weibull shape and scale")
    for name, stress, way, text in matches(r"(\w+) at (.*), (?:maximum )?(\w+)", table, 32):
        sheet = sheets["Run-outs counted as failures" if stress == "0.70" else "Weibull parameters"]
        assert_shown_as(cell(sheet, f"{name.title()}, {way}", Stress=float(stress)), text)
    table, tests = recorded("hpfrc", "K-S distance and its"), sheets["Kolmogorov-Smirnov test"]
    for stress, name, text in matches(r"S = (0\.85|0\.925), (.*)", table, 4):
        column = "Distance, as in the papers" if name == "distance" else "Critical value, tabled"
        assert_shown_as(cell(tests, column, Stress=float(stress)), text)
    as_failures = cell(sheets["Run-outs counted as failures"], "K-S distance", Stress=0.7)
    assert_shown_as(as_failures, table["S = 0.70, distance"])

    # Its McCall model has three beams a level, and counts every one as a failure.
    chosen = beams[beams.stress < 1].drop([6, 13])
    model = run(chosen, columns=["series", "stress", "cycles"])["McCall model"].iloc[0]
    for name, text in matches("([abc])", recorded("hpfrc", "The McCall model"), 3):
        assert_shown_as(model[name], text)
