"""A real spreadsheet, given only what the report's section prints, gets the section's limits."""

import csv
import html
import re
import shutil
import subprocess

import numpy as np
import openpyxl
import pytest
from reading_back import rows_with

import concrete_fatigue as cf
from concrete_fatigue import literature
from concrete_fatigue._report.report import Report, TitleBlock
from concrete_fatigue._text import whole_cycles

ONE_LEVEL = b"N\n5000\n7000\n8100\n9500\n20000+\n"


def section_of(analysis):
    first, rest = Report(analysis).page(TitleBlock()).decode().split("Method", 1)
    assert "Tolerance limit" not in first
    return rest.split("The classical limits, for a checker")[1].split("<h3>")[0]


def rows_of(section):
    return rows_with("Tolerance limit", section)


def formula(name, definitions):
    """The definition of `name`, with those of its symbols written out."""

    def written_out(symbol):
        return f"({formula(symbol[0], definitions)})" if symbol[0] in definitions else symbol[0]

    return re.sub(r"[A-Za-z.]*[A-Za-z]", written_out, definitions[name])


@pytest.mark.parametrize(
    ("file", "form"),
    [(cf.example_file(), None), (cf.example_file(), "power"), (ONE_LEVEL, None)],
    ids=["line", "power line", "one level"],
)
@pytest.mark.slow
def test_a_spreadsheet_gets_the_sections_numbers(file, form, tmp_path, unavailable):
    if not shutil.which("soffice"):
        unavailable("LibreOffice is not installed")
    section = section_of(cf.analyse(file, pf=[0.05, 0.1], confidence=0.9, form=form))
    printed = dict(html.unescape(c).split(" = ") for c in re.findall("<code>(.*?)</code>", section))
    symbols = [*printed, "S", "k"]
    assert len({symbol.lower() for symbol in symbols}) == len(symbols)
    book, rows = openpyxl.Workbook(), rows_of(section)
    for row in rows:
        known = printed | {"S": row.get("Stress", ""), "Failing": row["Failing"]}
        factors = printed["k for prediction"], row["k for tolerance"]
        limits = [formula("limit", known | {"k": k}) for k in factors]
        book.active.append([f"={text}".replace("T.INV", "_xlfn.T.INV") for text in limits])
    book.save(tmp_path / "check.xlsx")
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "csv", "check.xlsx"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    results = csv.reader((tmp_path / "check.csv").read_text().splitlines())
    assert [[whole_cycles(float(cell)) for cell in row] for row in results] == [
        [row["Prediction limit"], row["Tolerance limit"]] for row in rows
    ]


def test_the_limits_are_the_librarys_and_run_outs_are_accounted_for():
    analysis = cf.analyse(cf.example_file(), stress=0.75, pf=0.1, confidence=0.9)
    section, tests = section_of(analysis), analysis.specimens.table
    (row,), line = rows_of(section), {"stress": tests.stress, "at": 0.75}
    assert (row["Prediction limit"], row["Tolerance limit"]) == (
        whole_cycles(literature.prediction_limit(tests.cycles, 0.1, **line)),
        whole_cycles(literature.tolerance_limit(tests.cycles, 0.1, 0.9, **line)),
    )
    assert f"each of the {tests.runout.sum()} run-outs is counted as a failure" in section
    assert "No compliance" in section


def test_the_limits_follow_a_named_form():
    analysis = cf.analyse(cf.example_file(), stress=0.75, form="power")
    (row,), tests = rows_of(section_of(analysis)), analysis.specimens.table
    on_ln_s = {"stress": 5 + np.log(tests.stress), "at": 5 + np.log(0.75)}
    assert row["Tolerance limit"] == whole_cycles(
        literature.tolerance_limit(tests.cycles, **on_ln_s)
    )


def test_the_limits_are_defined_though_the_first_group_cannot_be_fitted():
    content = b"mix,N\nA,500\nB,500\nB,700\nB,950\n"
    assert "<b>tolerance limit</b>" in section_of(
        cf.analyse(cf.read_specimens(content, group="mix"))
    )
