import json

import pytest

import concrete_fatigue as cf
from concrete_fatigue._cli import book, main


def run(capsys, *arguments):
    status = main([str(argument) for argument in arguments])
    return status, *capsys.readouterr()


def test_json_keeps_its_contract(capsys, root, tmp_path):
    flags = ["--json", "--pf", "0.05", "--pf", "50%", "--stress", "0.8", "--out", tmp_path]
    status, out, _ = run(capsys, "analyse", root / "data/hpfrc/specimens.csv", *flags)
    result = json.loads(out, parse_constant=pytest.fail)
    (group,) = result["groups"]
    assert status == 0 and all(isinstance(text, str) for text in result["warnings"])
    assert (group["name"], group["specimens"], group["runouts"]) == ("all", 21, 5)
    assert {"distribution", "form", "intercept", "slope", "sigma"} <= set(group["curve"])
    assert [(row["stress"], row["pf"]) for row in group["design"]] == [(0.8, 0.05), (0.8, 0.5)]
    assert all(r["lower"] < r["life"] and r["extrapolated"] is False for r in group["design"])
    level = next(level for level in group["levels"] if level["stress"] == 0.7)
    assert (level["specimens"], level["runouts"], round(level["weibull"]["shape"], 2)) == (
        4,
        2,
        0.89,
    )
    assert (tmp_path / "report.html").exists()


def test_the_readme_shows_what_the_command_prints(capsys, root):
    _, out, _ = run(capsys, "analyse", cf.example_file())
    shown = (root / "README.md").read_text("utf-8").split("```text\n")[1].split("```")[0]
    assert shown in out
    assert "lives in column 'Cycles to failure'" in out


def test_names_cannot_control_the_terminal(capsys, write):
    path = write("mix,N\n" + "".join(f"\x1b[2Jx,{n}\n" for n in (5, 7, 9)))
    status, out, _ = run(capsys, "analyse", path, "--group", "mix")
    assert status == 0 and "[2Jx" in out and "\x1b" not in out


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["analyse", "missing.csv"], "cannot read missing.csv"),
        (["analyse", "."], "cannot read"),
        (["analyse", cf.example_file(), "--pf", "5"], "0.05 does for 5%"),
        (["analyse", cf.example_file(), "--confidence", "0.05"], "from 0.5"),
        (["analyse", cf.example_file(), "--stress", "nan"], "positive and finite"),
        (["analyse", cf.example_file(), "--group", "mix"], "no column 'mix'"),
        (["analyse", cf.example_file(), "--runout-at", "1"], "no failures"),
        (["analyse", cf.example_file(), "--out", cf.example_file()], "is a file"),
        (["plan", "--specimens", "2"], "from 3 to"),
        (["plan", "--shape", "0"], "--shape"),
        (["plan", "--confidence", "0.05"], "from 0.5"),
        (["plan", "--level", "0.9", "--level", "0.8", "--stress", "70"], "check its unit"),
        (["plan", "--shape", ".1", "--pf", "1e-40", "--estimators"], "too short"),
        (["book", cf.example_file().parent], "holds something else"),
    ],
)
def test_unusable_input_exits_with_2_and_a_message(capsys, arguments, message):
    status, out, err = run(capsys, *arguments)
    assert (status, out) == (2, "") and message in err


def test_plan_gives_the_librarys_figures(capsys):
    flags = ["--specimens", 5, "--level", 0.9, "--level", 0.7, "--shape", 2, "--estimators"]
    (plan,) = json.loads(run(capsys, "plan", *flags, "--json")[1])["plans"]
    assert plan["typical"] == cf.plan_tests(5, 2, levels=[0.9, 0.7]).typical
    assert set(plan["estimators"]) == {"graphical", "moments", "mle"}
    assert f"{plan['typical']:.1%}" in run(capsys, "plan", *flags)[1]


def test_writing_the_book_again_keeps_edits(tmp_path):
    book.write_sources(tmp_path)
    (tmp_path / "book/reading.md").write_text("mine")
    book.write_sources(tmp_path)
    assert (tmp_path / "book/reading.md").read_text() == "mine"
    assert (tmp_path / "data/tao/published.csv").exists() and (tmp_path / "_config.yml").exists()
