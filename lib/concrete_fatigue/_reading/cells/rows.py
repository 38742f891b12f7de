"""Rows of cells, as every format gives them, and the limits on their number."""

import re
from dataclasses import dataclass
from functools import cached_property

from ..doubt import ReadingError, ask
from ..numbers import is_number

MOST_BYTES = 5_000_000
MOST_SPECIMENS = 10_000
MOST_ROWS = 2 * MOST_SPECIMENS + 1_000  # room for titles and notes
MOST_COLUMNS = 1_000
MOST_CELLS = 300_000
MOST_TEXT = 1_200_000  # bytes of remarks and names, each counted once
_LONGEST_TEXT = 500
INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\x1a"))


def too_large() -> ReadingError:
    return ask(
        f"The table is too large. The limits are 5 MB, {MOST_SPECIMENS:,} specimens, "
        f"{MOST_COLUMNS:,} columns, {MOST_CELLS:,} cells and 1.2 MB of remarks. "
        "Leave out the columns that the analysis does not need."
    )


class Exact(str):
    """A number from a spreadsheet cell, whose point is known to be a decimal point."""

    label = ""  #: text that its format shows beside it, and that is not understood
    scale = 0  #: its format has divided it by this power of ten


class Uncalculated(str):
    """A formula that was saved without its result."""


def tidy(text: str) -> str:
    return " ".join(text.strip()[:_LONGEST_TEXT].split())


@dataclass(frozen=True, eq=False)
class Row:
    number: int  #: as an editor or a spreadsheet shows it
    filled: dict[int, str]  #: by column, from 0 and in order
    width: int = 0  #: the fields of a line of text, empty ones included

    def __getitem__(self, column: int | None) -> str:
        return "" if column is None else self.filled.get(column, "")

    def name(self, column: int) -> str:
        """What to call a column, if this row is the header."""
        return self[column] or str(column + 1)

    @cached_property
    def holds_number(self) -> bool:
        return any(map(is_number, self.filled.values()))

    @property
    def is_rule(self) -> bool:
        """Whether the row holds only dashes or the like."""
        return all(re.fullmatch(r"[-–=_:+| ]+", cell) for cell in self.filled.values())

    @property
    def text(self) -> str:
        return " ".join(self.filled.values())[:_LONGEST_TEXT]

    @property
    def short(self) -> str:
        text = " | ".join(self.filled.values())
        return text if len(text) <= 70 else text[:67] + "..."
