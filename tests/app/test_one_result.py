"""The report's first page says the same as the page, the terminal, the workbook and the JSON."""

import io
import json
import re

import numpy as np
import openpyxl
import pandas as pd
import pytest
from reading_back import number, prose, tables

import concrete_fatigue as cf
from concrete_fatigue._analysis.terminal import terminal_text
from concrete_fatigue._app.views import show_analysis
from concrete_fatigue._report.report import Report, TitleBlock

NUMBER = r"[−+]?\d[\d,]*(?:\.\d+)?(?:e[-+]\d+)?%?"


def random_analysis(seed):
    rng = np.random.default_rng(seed)
    unit = "MPa" if seed % 3 == 1 else ""
    scale = 40 if unit else 1
    rows = [("Unfitted", 0.8 * scale, 5000)] if seed % 4 == 2 else []
    for name in ["Plain", "Fibre", "Light"][: 1 + seed % 3 + (seed % 3 == 0 < seed)]:
        strength = rng.uniform(0.93, 1.07)
        for level in rng.choice([0.65, 0.7, 0.75, 0.8, 0.85, 0.9], 3, replace=False):
            lives = np.exp(36 - 32 * level / strength + rng.normal(0, 0.7, 4))
            rows += [(name, round(level * scale, 2), round(life)) for life in lives]
    options = {"pf": rng.choice([0.01, 0.05, 0.5], 1 + seed % 2, replace=False), "unit": unit}
    if not unit and seed % 5 < 3:
        options |= {"static_cov": 0.04, "static_tests": 4, "static_shared": seed == 5}
    if seed % 4 == 3:
        options["stress"] = [0.6 * scale, 0.8 * scale]
    if seed == 7:
        options["form"] = "power"
    table = pd.DataFrame(rows, columns=["mix", "stress", "cycles"])
    return cf.analyse(cf.read_specimens(table, group="mix"), **options)


def numbers_in(cells):
    """Those that a spreadsheet should hold as numbers. A range of stresses is a label."""
    cells = [cell for cell in cells if re.match(NUMBER, cell) and not re.match(r"\S+ to ", cell)]
    found = re.findall(NUMBER, " ".join(cells))
    return [number(text[:-1]) / 100 if text.endswith("%") else number(text) for text in found]


def holds_in_order(row, numbers):
    cells = iter(row)
    return all(any(cell == pytest.approx(wanted) for cell in cells) for wanted in numbers)


@pytest.mark.parametrize("seed", range(9))
def test_the_five_ways_agree(seed):
    analysis = random_analysis(seed)
    report = Report(analysis)
    whole = report.page(TitleBlock(), appendices=False).decode()
    first = whole[whole.index('<p class="headline">') : whole.index("<p>These results hold")]
    page = str(show_analysis(analysis, {}).html)
    terminal = " ".join(terminal_text(analysis, lambda doubt, _: str(doubt)).split())
    book = openpyxl.load_workbook(io.BytesIO(report.workbook(TitleBlock())))
    about = " ".join(str(text) for _, text in book["about"].values)
    sheet_rows = [row for sheet in book.worksheets[1:6] for row in sheet.values]

    sentences = [
        prose(re.sub("<b>.*?</b>", "", text)) for text in re.findall(r"<p\b.*?</p>", first)
    ]
    assert len(sentences) >= 2 + len(analysis._overview.verdicts)
    for sentence in sentences:
        assert sentence in prose(page) and sentence in terminal
        assert sentence.removesuffix("in the table.") in about

    result = json.loads(json.dumps(analysis.to_dict()))
    printed = terminal_text(analysis, lambda doubt, _: str(doubt)).splitlines()
    warnings = [line.removeprefix("Warning: ") for line in printed if line.startswith("Warning: ")]
    assert result["warnings"] == warnings == analysis.warnings
    assert len(warnings) == first.count('class="warning"')
    assert all(note in sentences for note in result["notes"])

    assert sorted(map(str, tables(first))) == sorted(map(str, tables(page)))
    for row in (row for table in tables(first) for row in table):
        assert " ".join(filter(None, row.values())) in terminal
        named = [each for each in sheet_rows if row.get("Group", each[0]) == each[0]]
        assert any(holds_in_order(each, numbers_in(row.values())) for each in named), row
