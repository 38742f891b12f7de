"""Fold away what a solution prints, as JupyterLab opens every output when it runs a cell."""

import io
import sys
from html import escape
from typing import Any, TextIO

from ._shell import running_shell

#: JupyterLab shows the first line of a folded cell, so that line gives nothing away.
FIRST_LINE = "# Solution: run the cells above first. Open this cell to see the code.\n"
_MARK = "# Solution:"  # with which the first line of every release begins


class _Folder:
    """Collects what a solution's cell prints, and shows it in a closed fold."""

    def __init__(self) -> None:
        self._printed = io.StringIO()
        self._screen: TextIO | None = None

    def before_cell(self, cell: Any) -> None:
        if cell.raw_cell.startswith(_MARK):
            self._printed = io.StringIO()
            self._screen, sys.stdout = sys.stdout, self._printed

    def after_cell(self, _result: Any) -> None:
        from IPython.display import display  # a dependency of notebooks only

        if self._screen is None:
            return
        sys.stdout, self._screen = self._screen, None
        text = self._printed.getvalue()
        fold = (
            '<details class="printed"><summary>What the solution prints</summary>'
            f"<pre>{escape(text)}</pre></details>"
        )
        display({"text/html": fold, "text/plain": text}, raw=True)


_FOLDER = _Folder()


def fold_solutions() -> None:
    """Start folding, if this is a notebook. To call it again does no harm."""
    shell = running_shell()
    if shell and _FOLDER.before_cell not in shell.events.callbacks["pre_run_cell"]:
        shell.events.register("pre_run_cell", _FOLDER.before_cell)
        shell.events.register("post_run_cell", _FOLDER.after_cell)
