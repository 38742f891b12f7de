"""Tell a reader, under a cell that they have changed, that the text does not follow it."""

import hashlib
from collections.abc import Collection
from typing import Any

from ._html import Html, show
from ._shell import has_a_reader, running_shell

NOTE = (
    '<p class="changed-cell"><mark><b>You have changed this cell.</b> The text of this page still '
    "gives the book’s numbers, and may not be true of yours. Choose <i>Run All Cells</i>: the "
    "last cell then lists what has moved.</mark></p>"
)


def fingerprint(source: str) -> str:
    """A short name for a cell's code, whatever its white space."""
    return hashlib.sha256("".join(source.split()).encode()).hexdigest()[:8]


def cells_run() -> list[str]:
    """The fingerprint of every cell that this notebook has run, the present one included."""
    shell = running_shell()
    sources = shell.history_manager.input_hist_raw if shell else []
    return [fingerprint(source) for source in sources if source.strip()]


class _Watcher:
    def __init__(self) -> None:
        self.recorded: Collection[str] = ()
        self.saw_a_change = False

    def after_cell(self, result: Any) -> None:
        source = result.info.raw_cell if result and result.success else ""
        is_cell_to_copy = "my_lives" in source  # which is meant to be typed over, and feeds nothing
        if not self.recorded or not source.strip() or is_cell_to_copy or not has_a_reader():
            return
        if fingerprint(source) not in self.recorded:
            self.saw_a_change = True
            show(Html(NOTE))


WATCHER = _Watcher()


def watch_cells(recorded: Collection[str]) -> None:
    """From now on, put the note under any cell whose fingerprint is not among `recorded`."""
    WATCHER.recorded, WATCHER.saw_a_change = recorded, False
    shell = running_shell()
    if shell and WATCHER.after_cell not in shell.events.callbacks["post_run_cell"]:
        shell.events.register("post_run_cell", WATCHER.after_cell)
