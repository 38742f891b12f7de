"""Run notebooks, store their outputs and records, and renew the numbers in the prose."""

import argparse
import os
import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import nbformat
import prose
from data_rules import broken_rules
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError
from nbformat import NotebookNode

ROOT = Path(__file__).resolve().parents[2]


def run(path: Path) -> str | None:
    """Run the notebook in place, and return what went wrong, if anything."""
    notebook, error = nbformat.read(path, 4), None
    client = NotebookClient(
        notebook,
        timeout=600,
        record_timing=False,
        resources={"metadata": {"path": path.parent}},
    )
    try:
        client.execute()
    except CellExecutionError as failure:
        error = f"{path.name}: {failure}"
    for cell in notebook.cells:
        if cell.cell_type == "code":
            present(cell)
    write(notebook, path)
    return error


def present(cell: NotebookNode) -> None:
    """Turn a cell's tags and figure into what JupyterLab and the site each look for."""
    tags = cell.metadata.get("tags", [])
    for key in ("jupyter", "collapsed"):
        cell.metadata.pop(key, None)
    if {"hide-input", "remove-input", "remove-cell", "solution"} & set(tags):
        cell.metadata.jupyter = {"source_hidden": True}
    for output in cell.outputs:
        # An open cell that draws has its description typed into its metadata.
        if "image/png" in output.get("data", {}) and "chapter.figure" in cell.source:
            cell.metadata.mystnb = {"image": {"alt": output.data["text/plain"]}}


def fill(page: Path) -> None:
    if page.suffix == ".ipynb":
        notebook = nbformat.read(page, 4)
        for cell in notebook.cells:
            if cell.cell_type == "markdown":
                cell.source = prose.filled(ROOT, page, cell.source)
        write(notebook, page)
    else:
        page.write_text(
            prose.filled(ROOT, page, page.read_text("utf-8")), "utf-8", newline="\n"
        )


def write(notebook: NotebookNode, path: Path) -> None:
    path.write_text(nbformat.writes(notebook) + "\n", "utf-8", newline="\n")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("notebooks", nargs="*", type=Path, help="default: all")
    parser.add_argument(
        "--verdicts",
        action="store_true",
        help="also write published.csv and checksums.csv",
    )
    options = parser.parse_args()
    os.environ["CONCRETE_FATIGUE_RECORD"] = "1" if options.verdicts else "outputs"

    folders = sorted(path.parent for path in ROOT.glob("data/*/specimens.csv"))
    folders += [
        ROOT / "data" / path.stem for path in options.notebooks if options.verdicts
    ]
    if faults := [f for folder in dict.fromkeys(folders) for f in broken_rules(folder)]:
        print(*faults, sep="\n", file=sys.stderr)
        return 1

    everything = prose.pages(ROOT)
    notebooks = options.notebooks or [p for p in everything if p.suffix == ".ipynb"]
    with ProcessPoolExecutor(min(os.cpu_count() or 1, 4)) as pool:
        problems = list(filter(None, pool.map(run, notebooks)))
    for page in everything:
        if any(prose.stale(ROOT, page)):
            fill(page)
            problems += prose.stale(ROOT, page)
    for problem in problems:
        print(problem, file=sys.stderr)
    return 1 if problems else 0


if __name__ == "__main__":
    sys.exit(main())
