import json
from pathlib import Path

import pytest

import concrete_fatigue as cf

ROOT = Path(__file__).parents[2]
NOTEBOOKS = sorted(
    path for path in (ROOT / "book").rglob("*.ipynb") if "checkpoint" not in path.name
)


def cells(path, kind):
    return [
        cell for cell in json.loads(path.read_text("utf-8"))["cells"] if cell["cell_type"] == kind
    ]


def text(path, kind):
    return "\n".join("".join(cell["source"]) for cell in cells(path, kind))


@pytest.mark.parametrize("paper", cf.papers())
def test_each_paper_is_audited_and_each_cause_explained(paper):
    notebook, rows = ROOT / f"book/papers/{paper}.ipynb", cf.load_published(paper)
    assert f'Audit("{paper}")' in text(notebook, "code") and "audit.finish()" in text(
        notebook, "code"
    )
    assert ((rows.note == "") == (rows.status == "reproduced")).all()
    assert [
        key for key in set(rows.note) - {""} if f"`{key}`" not in text(notebook, "markdown")
    ] == []


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_each_notebook_is_in_the_book_and_its_figures_are_described(path):
    assert path.relative_to(ROOT).with_suffix("").as_posix() in (ROOT / "_toc.yml").read_text()
    for cell in cells(path, "code"):
        if any("image/png" in output.get("data", {}) for output in cell["outputs"]):
            described = cell["metadata"]["mystnb"]
            assert described["figure"]["caption"] and described["image"]["alt"]
