"""Write the book's sources into a folder, and build the site there."""

import argparse
import importlib.util
import os
import shutil
import subprocess
import sys
from pathlib import Path

EXAMPLES = """examples:
  concrete-fatigue book my-book    # then open my-book/_build/html/index.html"""
_NEEDED = (
    "jupyter_book",
    "sphinx-mathjax-offline",
    "statsmodels",
    "altair",
    "rainflow",
    "vl_convert",
)
# The project's own Makefile sets up a clone. This one uses the installed package.
_MAKEFILE = """\
PYTHON ?= {python}

.PHONY: book refresh record

book:
\t"$(PYTHON)" -c "import sys; from concrete_fatigue._cli import main; sys.exit(main())" book .

refresh:
\t"$(PYTHON)" book/_tools/refresh.py $(NOTEBOOKS)

record:
\t@test -n "$(PAPER)" || {{ echo "usage: make record PAPER=name"; exit 2; }}
\t"$(PYTHON)" book/_tools/refresh.py --verdicts book/papers/$(PAPER).ipynb
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, metavar="DIR", help="new, empty, or written before")


def run(options: argparse.Namespace) -> int:
    # Imported here, so that --help need not wait for pandas.
    from .. import _datasets
    from .._models.inputs import DataError

    if missing := [name for name in _NEEDED if importlib.util.find_spec(name) is None]:
        raise DataError(
            f"the book needs {', '.join(missing)}: install the package with its extra, "
            "as in: pip install '.[book]'"
        )
    folder = options.folder.resolve()
    write_sources(folder)
    # The kernel is started as `python`, which must be this environment's.
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ.get("PATH", "")])
    environment = os.environ | {_datasets.DATA_VARIABLE: str(folder / "data"), "PATH": path}
    build = [sys.executable, "-c", "from jupyter_book.cli.main import main; main()", "build"]
    if subprocess.run([*build, str(folder), "--all", "-W"], env=environment).returncode:
        print("concrete-fatigue: the build failed; its log is above", file=sys.stderr)
        return 1
    return 0


def write_sources(folder: Path) -> None:
    """Copy the sources, unless an earlier copy is there, with whatever was edited in it."""
    from .. import _datasets
    from .._models.inputs import DataError

    if _datasets.is_book(folder):
        print(f"Building the sources that are already in {folder}.")
        return
    if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        raise DataError(f"{folder} holds something else; give a new or empty folder")
    leave = shutil.ignore_patterns("__pycache__", ".ipynb_checkpoints", "generated")
    for name in ("data", "book"):
        shutil.copytree(_datasets.sources() / name, folder / name, ignore=leave)
    for name in ("_config.yml", "_toc.yml"):
        shutil.copyfile(_datasets.sources() / name, folder / name)
    (folder / "Makefile").write_text(_MAKEFILE.format(python=sys.executable), "utf-8")
