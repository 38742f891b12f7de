"""The checks can fail: each kind of damage is done to a copy, and a real chapter is run on it."""

import ast
import json
import re
import shutil
import subprocess
import sys

import matplotlib as mpl
import pandas as pd
import pytest
from IPython import display as ipython
from matplotlib.figure import Figure

import concrete_fatigue as cf
from concrete_fatigue.book import AuditError, Chapter


def edit(path, old, new):
    text = path.read_text("utf-8")
    assert old in text
    path.write_text(text.replace(old, new, 1), "utf-8")


@pytest.fixture
def run(root, data_copy, monkeypatch):
    """Runs all but a chapter's last cell. Returns the markup shown, and that cell as a function."""
    mpl.use("agg")
    shown = []
    monkeypatch.setattr(ipython, "display", lambda *things, **_: shown.extend(things))
    monkeypatch.setattr(Figure, "savefig", lambda *_, **__: None)  # pixels take the most time

    def run_chapter(paper="oh_lee", old="", new=""):
        cells = json.loads((root / f"book/papers/{paper}.ipynb").read_text("utf-8"))["cells"]
        *code, last = ["".join(cell["source"]) for cell in cells if cell["cell_type"] == "code"]
        assert any(old in source for source in code)
        names = {}
        for source in code:
            cell = ast.parse(source.replace(old, new))
            value = cell.body.pop() if isinstance(cell.body[-1], ast.Expr) else "None"
            exec(ast.unparse(cell), names)
            shown.append(eval(value if value == "None" else ast.unparse(value), names))
        return "".join(getattr(thing, "markup", "") for thing in shown), lambda: eval(last, names)

    with mpl.rc_context():
        yield run_chapter


def test_the_undamaged_chapter_passes(run):
    markup, finish = run()
    assert "2,118" in markup and "<mark>" not in markup
    assert "agrees" in finish().markup


def test_a_changed_life_is_marked_and_only_the_last_cell_objects(run, root, tmp_path):
    shutil.copytree(root / "book/papers", tmp_path / "book/papers")
    markup, finish = run(old="# beams.loc[0", new="beams.loc[0")
    assert "<mark>500</mark> <small>(was 1,038)</small>" in markup
    assert "(was 2,118)" in markup and "This figure has moved" in markup
    with pytest.raises(
        AuditError, match="the highest load is” is now 2,086; the text says 2,118"
    ) as raised:
        finish()
    box, rest = str(raised.value).split("\n\n", 2)[1:]
    assert box.startswith("In the opening box") and "the text says 99,200" in box
    assert " more." not in rest and not re.search(r"\de[+-]\d|basis", rest)
    assert "ends_by_chance" not in str(raised.value)
    assert raised.value._render_traceback_()[0] == "This run differs from the book's record."


@pytest.mark.slow
@pytest.mark.parametrize("paper", cf.papers())
def test_every_chapter_runs_to_its_end_with_a_changed_life(run, data_copy, paper):
    path = data_copy / paper / "specimens.csv"
    specimens = pd.read_csv(path, dtype=str)
    specimens.loc[1, "cycles"] = str(int(specimens.cycles[1]) // 3)
    specimens.to_csv(path, index=False)
    markup, finish = run(paper)
    assert "<mark>" in markup
    with pytest.raises(AuditError, match="the transcription has changed"):
        finish()


@pytest.mark.parametrize("paper", cf.papers())
def test_every_chapter_runs_to_its_end_with_a_specimen_left_out(run, root, paper):
    text = (root / f"book/papers/{paper}.ipynb").read_text("utf-8")
    if suggested := re.search(r"# (\w+ = \w+\.drop\(\d+\))", text):
        markup, finish = run(paper, old=suggested[0], new=suggested[1])
        assert "<mark>" in markup
        with pytest.raises(AuditError, match="This run differs"):
            finish()
    else:
        assert paper not in ("oh_lee", "singh", "tao", "hpfrc", "inoue")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (
            "cycles / np.median(cycles)",
            "cycles / np.mean(cycles)",
            "figure .* plots something else",
        ),
        ("[theirs, ours], [", "[ours, theirs], [", "figure .* plots something else"),
        ('method="moments") for', 'method="mle") for', "moments at .* The verdict is now"),
        ("by_chance > 0.1", "by_chance < 0.1", "No longer true: Chance cannot be ruled out"),
        ("stepwise=average(printed),", "", "average at .* (verdict is now|the book goes step)"),
        ('"position": ', '"place": ', "The cause 'position' needs both rows and a sentence"),
    ],
)
def test_a_wrong_figure_method_or_claim_fails(run, old, new, message):
    _, finish = run(old=old, new=new)
    with pytest.raises(AuditError, match=message):
        finish()


def check_table_6():
    """The heart of the chapter on Oh and Lee, which is much quicker than the whole."""
    chapter, beams = Chapter("oh_lee"), cf.load_specimens("oh_lee")
    methods = {"graphical": "graphical", "moments": "moments", "maximum likelihood": "mle"}
    for name, method in methods.items():
        fits = {s: cf.fit_life(n, method=method) for s, n in beams.groupby("stress").cycles}
        values = {
            f"{name} at {stress:.2f}, {part}": getattr(fit, part)
            for stress, fit in fits.items()
            for part in ("shape", "scale")
        }
        show = chapter.no_data if method == "graphical" else chapter.check
        show("Table 6", values, title=name)
    chapter.finish()


@pytest.mark.parametrize(
    ("file", "old", "new", "message"),
    [
        ("specimens", ",1038,", ",1039,", "Table 6, graphical at 0.85, shape: .* The book has"),
        ("specimens", ",164097,", ",164098,", "specimens of plain at 0.65: .* has changed"),
        (
            "published",
            ",2122,",
            ",2222,",
            "Table 6, moments at 0.85, scale: .* “differs”; .* “repro",
        ),
        ("published", ",2122,", ",2123,", "Table 6: the transcription has changed"),
        ("published", ",2122,", ",2l22,", "moments at 0.85, scale: .* is not a number"),
        (
            "published",
            "1860,differs",
            "1860,explained",
            "scale: .* “differs”; the book has “explained",
        ),
        ("published", "2118.14", "2119", "maximum likelihood at 0.85, scale: .* has 2,119"),
        ("published", "1860,specimens", "1860,printed", "the book goes step by step"),
        ("published", "basis\n", "basis\nTable 9,new,1,reproduced,,,\n", "9, new: no cell checks"),
        ("published", "basis\n", "basis\nTable 9,new,1,no-data,,,\n", "9, new: no cell checks"),
        ("published", "moments at 0.85", "moment at 0.85", "moments at 0.85, .* no such row"),
        ("published", "smallest shape", "largest shape", "Abstract, largest shape: listed twice"),
    ],
)
def test_damaged_data_fail(data_copy, file, old, new, message):
    edit(data_copy / "oh_lee" / f"{file}.csv", old, new)
    with pytest.raises(AuditError, match=message), mpl.rc_context():
        check_table_6()


def test_a_record_of_another_release_is_marked_but_still_builds(data_copy, monkeypatch):
    def chapter(life):
        chapter = Chapter("mine")
        chapter.quote(life=life)
        return chapter.finish().markup

    with pytest.raises(AuditError, match="no record yet"):
        chapter("5")
    monkeypatch.setenv("CONCRETE_FATIGUE_RECORD", "outputs")
    chapter("5")
    monkeypatch.delenv("CONCRETE_FATIGUE_RECORD")
    with pytest.raises(AuditError, match="is now 6; the text says 5"):
        chapter("6")
    edit(data_copy / "records/mine.json", cf.__version__, "0.0.1")
    assert "is now 6; the text says 5" in chapter("6")


def lax_nbval(root, folder, change, *options):
    notebook = json.loads((root / "book/papers/oh_lee.ipynb").read_text("utf-8"))
    for cell in notebook["cells"]:
        cell |= change if cell["cell_type"] == "code" else {}
    (folder / "oh_lee.ipynb").write_text(json.dumps(notebook))
    shutil.copy(root / "book/conftest.py", folder)
    command = [sys.executable, "-m", "pytest", "--nbval-lax", "--nbval-current-env", "oh_lee.ipynb"]
    return subprocess.run([*command, *options], cwd=folder, capture_output=True, text=True)


@pytest.mark.slow
def test_a_changed_life_fails_one_cell_under_lax_nbval(root, data_copy, tmp_path):
    edit(data_copy / "oh_lee/specimens.csv", ",15210,", ",12510,")
    done = lax_nbval(root, tmp_path, {})
    assert done.returncode == 1 and "1 failed" in done.stdout
    assert "chapter.finish()" in done.stdout and "Table 6, graphical at 0.75" in done.stdout


@pytest.mark.parametrize("change", [{"outputs": []}, {"outputs": [], "execution_count": None}])
@pytest.mark.slow
def test_a_stripped_notebook_fails_under_lax_nbval(root, tmp_path, change):
    done = lax_nbval(root, tmp_path, change, "-k", "stored")
    assert done.returncode == 1 and "no stored output" in done.stdout
