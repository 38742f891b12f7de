"""A reader's own run: the tutorial on another file, several checks in a cell, and a new paper."""

import json
import shutil
import subprocess

import nbformat
import pandas as pd
import pytest
from nbclient import NotebookClient

import concrete_fatigue as cf
from concrete_fatigue._cli.book import write_sources
from concrete_fatigue.book import at_least

pytestmark = pytest.mark.slow


def executed(notebook, folder):
    NotebookClient(notebook, resources={"metadata": {"path": folder}}).execute()
    return [cell for cell in notebook.cells if cell.cell_type == "code"]


@pytest.mark.parametrize(
    ("name", "series", "unit", "stresses"),
    [
        ("my-tests.csv", "Mix II", 1, [0.82, 0.74]),
        ("my-tests.xlsx", "Mix I", 24.1, [19.0]),
        ("my-tests.csv", "Mix III", 1, [0.77]),  # which was tested at one stress
    ],
)
def test_the_tutorial_runs_on_a_readers_file(root, tmp_path, name, series, unit, stresses):
    rows = cf.load_specimens("inoue").query("series == @series")
    heading = "Stress level" if unit == 1 else "Stress (MPa)"
    table = pd.DataFrame({heading: rows.stress * unit, "Cycles": rows.cycles})
    (table.to_csv if name.endswith("csv") else table.to_excel)(tmp_path / name, index=False)

    notebook = nbformat.read(root / "book/guide/tutorial.ipynb", 4)
    (inputs,) = (cell for cell in notebook.cells if "path = cf.example_file()" in cell.source)
    inputs.source = inputs.source.replace("cf.example_file()", repr(name))
    inputs.source = inputs.source.replace("[0.80, 0.70, 0.65]", str(stresses))
    cells = executed(notebook, tmp_path)

    shown = json.dumps([cell.outputs for cell in cells if "jupyter" not in cell.metadata])
    models = cf.fit_models(table[heading], table.Cycles)
    assert all(at_least(models.lower_bound(0.05, stress)) in shown for stress in stresses)
    assert ("image/png" in shown) == models.has_curve
    assert "289,000" not in shown and "static tests allow" not in shown
    report = (tmp_path / "generated/report/report.html").read_text("utf-8")
    assert name in report and "Simulated" not in report


def test_every_check_in_a_cell_is_shown_once_and_in_order(tmp_path):
    source = """
from IPython.display import display
from concrete_fatigue.book import Chapter
chapter, item = Chapter("oh_lee"), {"survival at the scale": 0.5}
chapter.check("Eq. 7", item, title="First")
display(chapter.check("Eq. 7", item, title="Second"))
last = chapter.check("Eq. 7", item, title="Third")
last"""
    notebook = nbformat.v4.new_notebook(cells=[*map(nbformat.v4.new_code_cell, [source, "last"])])
    titles = [
        [output.data["text/html"].split("<b>")[1].split()[0] for output in cell.outputs]
        for cell in executed(notebook, tmp_path)
    ]
    assert titles == [["First", "Second", "Third"], ["Third"]]


def test_a_paper_is_recorded_in_a_folder_that_the_command_wrote(tmp_path, unavailable):
    if not shutil.which("make"):
        unavailable("make is not installed")
    folder = tmp_path / "my book"
    write_sources(folder)
    shutil.copytree(folder / "book/_template/sixth", folder / "data/sixth", dirs_exist_ok=True)
    shutil.copy(folder / "book/_template/sixth.ipynb", folder / "book/papers")
    published = folder / "data/sixth/published.csv"
    rows = pd.read_csv(published, dtype=str)
    rows[["source", "item", "printed"]].to_csv(published, index=False)

    def record():
        command = ["make", "record", "PAPER=sixth"]
        return subprocess.run(command, cwd=folder, capture_output=True, text=True)

    assert "scale: published.csv needs a note" in record().stderr
    recorded = pd.read_csv(published, dtype=str)
    assert list(recorded.status) == ["reproduced", "differs"]
    recorded.assign(note=rows.note).to_csv(published, index=False)
    assert record().returncode == 0
