"""A generated file that a release read rightly gives the same specimens today."""

import io
import json
import os
import re
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from file_generator import generated_file
from read_generated import seeds_read_rightly

HERE = Path(__file__).parent
FILES = 2000
RELEASES = re.search(r"RELEASES := (.*)", (HERE.parents[1] / "Makefile").read_text("utf-8"))[1]


@pytest.fixture(scope="module")
def right_today():
    return set(seeds_read_rightly(FILES))


# The release before the latest is tried too, in case the latest has lost a file.
@pytest.mark.parametrize("release", RELEASES.split()[-2:])
def test_what_a_release_read_rightly_is_still_read(
    release, right_today, root, tmp_path, unavailable
):
    try:
        archive = subprocess.check_output(
            ["git", "archive", "--format=zip", release, "lib"], cwd=root
        )
    except (OSError, subprocess.CalledProcessError):
        unavailable(f"the reader of release {release} needs the project's git history")
    zipfile.ZipFile(io.BytesIO(archive)).extractall(tmp_path)
    command = [sys.executable, HERE / "read_generated.py", str(FILES)]
    environment = os.environ | {"PYTHONPATH": str(tmp_path / "lib")}
    then = json.loads(subprocess.check_output(command, env=environment))

    assert Path(then["library"]).is_relative_to(tmp_path)
    assert len(then["right"]) > FILES / 3
    lost = [seed for seed in then["right"] if seed not in right_today]
    assert not lost, generated_file(lost[0]).content
