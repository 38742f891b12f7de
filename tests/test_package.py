import argparse
import os
import re
import subprocess
import sys
import zipfile

import pytest

import concrete_fatigue as cf
from concrete_fatigue._cli import analyse, app, literature, plan


def test_the_guide_lists_the_public_names_and_flags(root):
    listed = re.findall(
        r"auto(?:function|class|exception):: (\w+)", (root / "book/guide/api.md").read_text()
    )
    assert {*listed, "rules", "literature", "__version__"} == {*cf.__all__} - {
        *cf.literature.__all__
    }
    for command in (analyse, app, literature, plan):
        command.add_arguments(parser := argparse.ArgumentParser(add_help=False))
        flags = set(re.findall(r"--[a-z-]+", parser.format_help()))
        assert flags <= set(re.findall(r"--[a-z-]+", (root / "book/guide/commands.md").read_text()))


def test_every_public_name_can_be_imported_and_no_other():
    assert all(hasattr(cf, name) for name in cf.__all__) and set(cf.__all__) <= set(dir(cf))
    assert not hasattr(cf, "fit_cruve")


@pytest.mark.slow
def test_the_wheel_works_away_from_the_checkout(root, tmp_path):
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path]
    subprocess.run(build, cwd=root, check=True, capture_output=True)
    zipfile.ZipFile(next(tmp_path.glob("*.whl"))).extractall(tmp_path / "site")
    script = (
        "import pathlib, concrete_fatigue as cf; from concrete_fatigue._cli import main, book;"
        "print(cf.example_file(), len(cf.load_database())); book.write_sources(pathlib.Path('b'));"
        "main(['analyse', str(cf.example_file()), '--out', 'r'])"
    )
    environment = os.environ | {"PYTHONPATH": str(tmp_path / "site")}
    out = subprocess.check_output(
        [sys.executable, "-c", script], cwd=tmp_path, env=environment, text=True
    )
    assert out.startswith(str(tmp_path / "site")) and f" {len(cf.load_database())}\n" in out
    assert (tmp_path / "r/report.html").exists() and (tmp_path / "b/book/_static/book.css").exists()
