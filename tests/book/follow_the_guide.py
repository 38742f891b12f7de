"""Add the made-up paper to a copy of the project, by running what the guide says, as it stands.

`make test-guide` runs this. It builds and tests a whole book, so it is no part of `make test`.
"""

import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

from bs4 import BeautifulSoup

import concrete_fatigue as cf

ROOT = Path(__file__).resolve().parents[2]
GUIDE = (ROOT / "book/guide/add_a_paper.md").read_text("utf-8")
STEPS = GUIDE.partition("## Add a paper")[2].partition("\n## ")[0]
WORDS = {6: "six", 7: "seven", 8: "eight", 9: "nine"}
# These test the library on data of their own, and take most of the time.
LIBRARY_ONLY = ("reading", "app", "report", "inference", "released", "literature")
NOT_AGAIN = " ".join(f"--ignore tests/{name}" for name in LIBRARY_ONLY)


def follow(copy):
    shutil.copytree(
        ROOT, copy, ignore=shutil.ignore_patterns(".git", ".venv*", "_build", ".*_cache")
    )
    (copy / ".venv").symlink_to(ROOT / ".venv")
    environment = os.environ | {"PYTHONPATH": str(copy / "lib"), "PYTEST_ADDOPTS": NOT_AGAIN}
    environment.pop("REQUIRE_TOOLS", None)  # the guide prints no PDF
    for language, block in re.findall(r"```(bash|yaml)\n(.*?)```", STEPS, re.S):
        if language == "bash":
            subprocess.run(["bash", "-ec", block], cwd=copy, env=environment, check=True)
        else:
            toc, next_part = copy / "_toc.yml", "  - caption: Our own analysis\n"
            assert next_part.strip() in STEPS
            toc.write_text(toc.read_text("utf-8").replace(next_part, block + next_part), "utf-8")
    (checks,) = re.findall(r"In a clone, also run `(.*?)`", STEPS)
    subprocess.run(checks.split(), cwd=copy, env=environment, check=True)


def check(site):
    def text(page):
        found = BeautifulSoup((site / f"book/{page}.html").read_text("utf-8"), "html.parser")
        return " ".join(found.select_one("article").text.split())

    assert "cannot reproduce its scale: we get 29," in text("papers/sixth")
    papers, specimens = len(cf.papers()) + 1, len(cf.load_database()) + 12
    papers = WORDS.get(papers, papers)
    assert f"of {papers} papers from the specimens that they list, {specimens} in" in text("intro")
    assert f"the {papers} papers list {specimens}" in text("together/database")
    assert "Made-up paper, plain" in (site / "book/together/generated/explorer.html").read_text(
        "utf-8"
    )
    across = ("straight_line", "design_lives", "claims", "rules", "planning", "conclusions")
    for page in ["intro", *(f"together/{name}" for name in across)]:
        assert re.search("leave out: .*Made-up paper", text(page)), page


if __name__ == "__main__":
    if (ROOT / "data/sixth").exists():
        raise SystemExit("data/sixth exists already: give your paper a name of its own.")
    with tempfile.TemporaryDirectory() as folder:
        follow(Path(folder, "project"))
        check(Path(folder, "project/_build/html"))
    print("The guide's steps add a paper.")
