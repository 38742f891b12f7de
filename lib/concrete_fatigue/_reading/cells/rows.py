"""Rows of cells, as every format gives them, and the limits on their number."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from ..doubt import ReadingError, ask
from ..numbers import is_number

MOST_BYTES = 5_000_000
MOST_SPECIMENS = 10_000
MOST_ROWS = 2 * MOST_SPECIMENS + 1_000  # room for titles and notes
MOST_COLUMNS = 1_000
MOST_CELLS = MOST_BYTES // 2  # as many as a text file can hold
_LONGEST_TEXT = 500
DASHES = ("-", "–", "—")  # each stands for an empty cell
INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\x1a"))
_RAISED = str.maketrans("0123456789-−+", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁻⁺")

#: The lines of a text file that are not empty, each with its number in the file.
Lines = list[tuple[int, str]]


def too_large() -> ReadingError:
    return ask(
        f"The table is too large. The limits are 5 MB, {MOST_SPECIMENS:,} specimens and "
        f"{MOST_COLUMNS:,} columns. Leave out the sheets and columns that are not needed."
    )


class Exact(str):
    """A number from a spreadsheet cell, whose point is known to be a decimal point."""

    __slots__ = ()  # there can be a million


class Formatted(Exact):
    """Such a number whose format scales it, or shows text beside it."""

    label = ""  #: text that its format shows beside it, and that is not understood
    scale = 0  #: its format has divided it by this power of ten


class Uncalculated(str):
    """A formula that was saved without its result."""


class Struck(str):
    """Text that is struck through from end to end."""


class Corrected(str):
    """What is left of a text when the part that is struck through is taken out."""

    struck = ""  #: that part


class Run(NamedTuple):
    """A piece of a cell's text, in one font."""

    text: str
    raised: bool = False  #: as a superscript
    struck: bool | None = None  #: None if it has the font of its cell


def tidy(text: str) -> str:
    """The text with single spaces, cut short if it is far longer than any heading or remark."""
    return " ".join(text.strip()[:_LONGEST_TEXT].split())


def joined(runs: Iterable[Run], cell_is_struck: bool = False) -> str:
    """A cell's text from its pieces."""
    kept: list[str] = []
    struck: list[str] = []
    for run in runs:
        text = run.text.translate(_RAISED) if run.raised else run.text
        is_struck = cell_is_struck if run.struck is None else run.struck
        (struck if is_struck else kept).append(text)
    kept_text = tidy("".join(kept).translate(INVISIBLE))
    if not struck or not (struck_text := tidy("".join(struck).translate(INVISIBLE))):
        return kept_text
    if not kept_text:
        return Struck(struck_text)
    corrected = Corrected(kept_text)
    corrected.struck = struck_text
    return corrected


@dataclass(frozen=True)
class Look:
    """What a spreadsheet shows of a row, beyond its text. The sets hold columns."""

    is_hidden: bool = False
    hidden_columns: frozenset[int] = frozenset()
    struck: frozenset[int] = frozenset()
    continued: frozenset[int] = frozenset()  #: where a cell is merged down from the row above
    spanned: frozenset[int] = frozenset()  #: where a cell is merged across from the left

    def within(self, columns: range) -> "Look":
        """The same for a part of the row, whose columns are counted from 0 again."""

        def part(own: frozenset[int]) -> frozenset[int]:
            return frozenset(column - columns.start for column in own if column in columns)

        sets = self.hidden_columns, self.struck, self.continued, self.spanned
        return Look(self.is_hidden, *map(part, sets))


@dataclass(frozen=True, eq=False)
class Row:
    number: int  #: as an editor or a spreadsheet shows it
    filled: dict[int, str]  #: by column, from 0 and in order
    width: int = 0  #: the number of fields in a line of text, with the empty ones; else 0
    look: Look = Look()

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


class Merge(NamedTuple):
    """The first and last rows and columns of a merged cell."""

    top: int
    bottom: int
    left: int
    right: int


@dataclass
class Sheet:
    cells: dict[int, dict[int, str]] = field(default_factory=dict)  #: by row, then by column
    merged: list[Merge] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    struck: dict[int, set[int]] = field(default_factory=dict)  #: the columns, by row
    size: int = 0  #: the number of cells that were put

    def put(self, row: int, column: int, text: str, struck: bool = False) -> None:
        """Store a cell, unless it is empty. Raises if that would pass a limit."""
        if not text:
            return
        if column >= MOST_COLUMNS or len(self.cells) > MOST_ROWS or self.size >= MOST_CELLS:
            raise too_large()
        self.size += 1
        self.cells.setdefault(row, {})[column] = text
        if isinstance(text, Struck) or (struck and not isinstance(text, Corrected)):
            self.struck.setdefault(row, set()).add(column)


class Tab(NamedTuple):
    """A sheet that is read only when called for, as another may be a machine's long log."""

    read: Callable[[], Sheet]
    is_hidden: bool


Sheets = dict[str, Tab]  #: by name
