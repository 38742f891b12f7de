"""`concrete-fatigue literature` reads as `analyse` does, and writes only its own files."""

import io

import numpy as np
import openpyxl
import pandas as pd
import pytest
from matplotlib import image

import concrete_fatigue as cf
from concrete_fatigue._cli import main
from concrete_fatigue._report.papers import figures
from concrete_fatigue._report.papers.collected import ESTIMATES, collect

NAMES = ["=1+1", "$a_$ <b>"]
LIVES = [(0.9, 900), (0.9, 2100), (0.9, 1500), (0.7, 710_000), (0.7, 480_000), (0.7, "2e6+")]
MIXES = "mix,stress,cycles\n" + "".join(f"{m},{s},{n}\n" for m in NAMES for s, n in LIVES)


def run(capsys, *arguments):
    return main([str(argument) for argument in arguments]), *capsys.readouterr()


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    path = tmp_path_factory.mktemp("mixes") / "mixes.csv"
    path.write_text(MIXES + "alone,0.8,5000\n")
    out = path.with_name("out")
    assert main(["literature", str(path), "--group", "mix", "--out", str(out)]) == 0
    return out


def test_the_workbook_has_all_digits_plain_text_and_one_caution_a_sheet(folder):
    book = openpyxl.load_workbook(folder / "literature.xlsx")
    table = cf.read_specimens(MIXES.encode(), group="mix").table[:6]
    for title, own in cf.literature.tables(table.stress, table.cycles, table.runout).items():
        _, header, first, *_ = book[title].iter_rows()
        assert (first[0].value, first[0].data_type) == ("=1+1", "s")
        written = {heading.value: cell.value for heading, cell in zip(header, first, strict=True)}
        for name, value in own.select_dtypes("number").iloc[0].dropna().items():
            assert written[name] == pytest.approx(value, rel=1e-14)
        texts = [value for row in book[title].values for value in row]
        assert texts.count(ESTIMATES) == (title != "Kolmogorov-Smirnov test")
    assert any("one life" in str(row) for row in book["Weibull parameters"].values)


def test_the_figures_are_one_column_wide_and_have_no_colour(folder):
    stems = {path.stem for path in folder.glob("*.svg")}
    assert len(stems) == 5 and "literature-groups" in stems
    for stem in stems:
        pixels = image.imread(folder / f"{stem}.png")[..., :3]
        assert pixels.shape[1] == 3.5 * 600 and np.ptp(pixels, axis=-1).max() < 0.01


def test_equal_groups_do_not_hide_each_other():
    collected = collect(cf.read_specimens(MIXES.encode(), group="mix"))
    figure, _ = figures._side_by_side(collected, {name: name for name in NAMES}, "Stress")
    first, second = ({*line.get_ydata()} for line in figure.axes[0].lines if line.get_gid())
    assert len(first) == len(second) == 2 and not first & second


@pytest.mark.parametrize(("groups", "levels"), [(2, 0), (2, 1), (9, 2), (2, 40)])
def test_any_shape_of_series_is_drawn(groups, levels):
    rng = np.random.default_rng(0)
    table = pd.DataFrame({"mix": np.repeat([f"Mix {i}" for i in range(groups)], 40)})
    table["cycles"] = rng.lognormal(9, 1, len(table)).round()
    if levels:
        table["stress"] = np.resize(np.linspace(0.9, 0.7, levels), len(table))
    collected = collect(cf.read_specimens(table, group="mix"))
    figure, caption = figures._side_by_side(collected, {m: m for m in table.mix}, "Stress")
    figure.savefig(io.BytesIO(), dpi=30)
    assert ("Only the first 7" in caption) == (groups > 7)


def test_neither_command_touches_the_others_files(capsys, write, tmp_path):
    path, out = write(MIXES), tmp_path / "out"
    assert run(capsys, "literature", path, "--group", "mix", "--out", out)[0] == 0
    papers = contents(out)
    assert run(capsys, "analyse", path, "--group", "none", "--out", out)[0] == 0
    report = {name: file for name, file in contents(out).items() if name not in papers}
    assert contents(out) == papers | report

    assert run(capsys, "literature", path, "--group", "none", "--out", out)[0] == 0
    assert report.items() <= contents(out).items() and "literature-groups.svg" not in contents(out)


def test_a_file_of_the_users_is_not_overwritten(capsys, write, tmp_path):
    mine = write("mine", "literature.xlsx")
    status, _, error = run(capsys, "literature", write(MIXES), "--out", tmp_path)
    assert status == 2 and "literature.xlsx" in error and mine.read_text() == "mine"


def test_the_questions_and_warnings_are_those_of_analyse(capsys, write):
    unclear = write("stress,log N\n0.9,3.1\n0.7,5.9\n")
    assert run(capsys, "literature", unclear) == run(capsys, "analyse", unclear)
    path = write(MIXES)
    ours, theirs = (run(capsys, command, path)[1] for command in ("literature", "analyse"))
    (warning,) = (line for line in ours.splitlines() if line.startswith("Warning"))
    assert "--group mix" in warning and warning in theirs


def test_a_file_with_nothing_to_fit_says_why(capsys, write):
    status, _, error = run(capsys, "literature", write("stress,cycles\n0.8,5000\n"))
    assert status == 2 and "nothing can be fitted" in error and "one life" in error


@pytest.mark.parametrize("groups", [1, 2])
def test_specimens_with_a_stress_each_get_their_curves(capsys, tmp_path, groups):
    rng = np.random.default_rng(0)
    table = pd.DataFrame({"mix": np.repeat(["A", "B"][:groups], 15)})
    table["stress"] = rng.uniform(3.5, 5, len(table)).round(4)
    table["cycles"] = np.exp(30 - 4.5 * table.stress + rng.normal(0, 0.5, len(table))).round()
    table.to_csv(path := tmp_path / "measured.csv", index=False)
    status, text, _ = run(capsys, "literature", path, "--group", "mix", "--out", tmp_path / "out")
    assert status == 0 and "in the curves only" in text and "Wöhler line" in text
    assert "Wöhler line" in openpyxl.load_workbook(tmp_path / "out/literature.xlsx").sheetnames
