import argparse
import io
import json
import os
import shlex
import subprocess
import sys

import pytest

import concrete_fatigue as cf
from concrete_fatigue._cli import analyse, book, main, options
from concrete_fatigue._cli.flags import command_line


def run(capsys, *arguments):
    status = main([str(argument) for argument in arguments])
    return status, *capsys.readouterr()


def python(script, **environment):
    command = [sys.executable, "-c", f"from concrete_fatigue._cli import main\n{script}"]
    return subprocess.run(command, capture_output=True, env=os.environ | environment)


@pytest.mark.parametrize("command", [[], ["analyse"], ["literature"], ["plan"], ["app"], ["book"]])
def test_help_has_examples_and_loads_nothing_slow(command):
    report = "print({'numpy', 'pandas', 'scipy', 'matplotlib'} & set(sys.modules))"
    done = python(f"import sys\ntry: main({[*command, '--help']})\nfinally: {report}")
    assert done.stdout.split()[-1] == b"set()"
    assert b"examples:" in done.stdout


def test_the_choices_in_the_help_are_the_librarys():
    from concrete_fatigue._inference.curve import FORMS
    from concrete_fatigue._models.families import FAMILIES

    assert (FORMS, tuple(FAMILIES)) == (analyse.FORMS, options.DISTRIBUTIONS)


def test_ctrl_c_during_start_up_is_quiet():
    done = python(
        "import signal, sys\n"
        "signal.signal(signal.SIGINT, signal.default_int_handler)\n"
        "sys.addaudithook(lambda event, details: event == 'import' and details[0] == 'numpy'"
        " and signal.raise_signal(signal.SIGINT))\n"
        "main(['plan'])"
    )
    assert (done.returncode, done.stdout, done.stderr) == (130, b"", b"")


def test_an_unusable_folder_is_found_before_the_file_is_read(capsys, write):
    status, _, err = run(capsys, "analyse", "missing.csv", "--out", write("") / "report")
    assert status == 2 and "tests.csv is a file" in err


def test_the_results_are_printed_though_the_report_cannot_be_written(capsys, write, tmp_path):
    write("mine", "probability.png")
    status, out, err = run(capsys, "analyse", write("N\n500\n700\n900\n"), "--out", tmp_path)
    assert status == 2 and "With 95% confidence" in out and "not from an earlier report" in err


def test_a_doubt_names_the_flag_that_settles_it(capsys, write):
    path = write("S,N,censor\n.8,900,1\n.8,2100,1\n.7,31000,1\n.7,52000,1\n.6,2000000,0\n")
    status, _, err = run(capsys, "analyse", path)
    assert status == 2 and "--runout-value 0" in err
    status, out, _ = run(capsys, "analyse", path, "--runout-value", 0, "--leave-out", 2, "--json")
    result = json.loads(out, parse_constant=pytest.fail)
    assert (result["groups"][0]["specimens"], result["groups"][0]["runouts"]) == (4, 1)
    assert [each["row"] for each in result["left_out"]] == [2]


@pytest.mark.skipif(os.name == "nt", reason="splits the line as a POSIX shell does")
def test_the_command_line_gives_back_its_options():
    given = {"group": ["Mix A", "-1"], "pf": [0.01, 1e-05], "runout_at": 1234567.0, "title": "it's"}
    analyse.add_arguments(parser := argparse.ArgumentParser())
    parsed = vars(parser.parse_args(shlex.split(command_line("-my tests.csv", given))[2:]))
    assert given.items() <= parsed.items() and parsed["file"].name == "-my tests.csv"


def test_names_stay_apart_in_an_output_that_lacks_their_letters(write, monkeypatch):
    path = write("mix,N\n" + "".join(f"{x},{n}\n" for x in ("普通", "高强") for n in (50, 70, 90)))
    monkeypatch.setattr(sys, "stdout", pipe := io.TextIOWrapper(io.BytesIO(), "cp1252"))
    assert main(["analyse", str(path), "--group", "mix"]) == 0
    assert rb"cannot tell \u9ad8\u5f3a apart from \u666e\u901a" in pipe.buffer.getvalue()


def test_the_readme_shows_what_the_command_prints(capsys, root):
    _, out, _ = run(capsys, "analyse", cf.example_file())
    shown = (root / "README.md").read_text("utf-8").split("```text\n")[1].split("```")[0]
    assert shown in out
    assert "lives in column 'Cycles to failure'" in out


def test_names_cannot_control_the_terminal(capsys, write):
    path = write("mix,N\n" + "".join(f"\x1b[2J{x},{n}\n" for x in "xy" for n in (50, 70, 90)))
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
        (["analyse", cf.example_file(), "--reference", "A"], "needs several groups"),
        (["plan", "--specimens", "2"], "from 3 to"),
        (["plan", "--shape", "0"], "--shape"),
        (["plan", "--confidence", "0.05"], "from 0.5"),
        (["plan", "--level", "0.9", "--level", "0.8", "--stress", "70"], "check its unit"),
        (["plan", "--shape", ".1", "--pf", "1e-40", "--estimators"], "too short"),
    ],
)
def test_unusable_input_exits_with_2_and_a_message(capsys, arguments, message):
    status, out, err = run(capsys, *arguments)
    assert (status, out) == (2, "") and message in err


def test_plan_gives_the_librarys_figures(capsys):
    flags = ["--specimens", 5, "--level", 0.9, "--level", 0.7, "--shape", 2]
    (plan,) = json.loads(run(capsys, "plan", *flags, "--json")[1])["plans"]
    assert plan["typical"] == cf.plan_tests(5, 2, levels=[0.9, 0.7]).typical
    text = run(capsys, "plan", *flags, "--estimators")[1]
    assert all(each in text for each in (f"{plan['typical']:.1%}", "graphical", "moments", "mle"))


def test_writing_the_book_again_keeps_edits(tmp_path):
    book.write_sources(tmp_path)
    (tmp_path / "book/reading.md").write_text("mine")
    book.write_sources(tmp_path)
    assert (tmp_path / "book/reading.md").read_text() == "mine"
    assert (tmp_path / "data/tao/published.csv").exists() and (tmp_path / "_config.yml").exists()


def test_the_book_is_not_written_into_a_folder_that_holds_something_else():
    with pytest.raises(cf.DataError, match="holds something else"):
        book.write_sources(cf.example_file().parent)


@pytest.mark.parametrize(
    ("cov", "status", "said"),
    [("4%", 0, "scatter of 4%"), ("4", 2, "0.04 stands for 4%"), ("-4%", 2, "not negative")],
)
def test_the_static_tests_are_given_by_flag(root, capsys, cov, status, said):
    file = str(root / "tests/released/two-mixes.csv")
    flags = ["--group", "mix", "--static-cov", cov, "--static-tests", "3"]
    assert main(["analyse", file, *flags]) == status
    assert said in "".join(capsys.readouterr())


def test_a_repeated_flag_is_said_to_serve_every_group(capsys, root):
    command = ["analyse", root / "tests/released/two-mixes.csv", "--group", "mix", "--json"]
    first, last = (["--static-cov", cov, "--static-tests", m] for cov, m in [("8%", 3), ("2%", 12)])
    once, same, twice = (
        json.loads(run(capsys, *command, *flags)[1]) for flags in (last, last + last, first + last)
    )
    assert once == same and twice["groups"] == once["groups"]
    (warning,) = set(twice["warnings"]) - set(once["warnings"])
    assert "for every group: --static-cov 0.02 --static-tests 12" in warning
