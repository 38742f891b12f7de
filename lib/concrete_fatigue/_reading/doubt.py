"""What the reader tells the user: doubts, notes and the rows that it left out."""

import hashlib
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from .._models.inputs import DataError
from .._text import capitalised, listed, ranges

_PLAIN_LAYOUT = """\
The plainest layout has three columns, and one row for each specimen:
  stress,cycles,runout
  0.85,1240,no
  0.65,2000000,yes"""


@dataclass(frozen=True)
class Doubt:
    """Something in a file that is wrong or unclear, and what would settle it."""

    cause: str  #: in full sentences
    row: int | None = None  #: as an editor or a spreadsheet numbers it
    column: str | None = None  #: its header, or its number if it has none
    option: str | None = None  #: the argument of `read_specimens` that settles it, if any does
    choices: tuple[str, ...] = ()  #: values for that argument, the likeliest first

    @property
    def code(self) -> str:
        """What `accept` takes, to say that a warning is no fault. It changes with the wording."""
        return hashlib.sha256(str(self).encode(errors="replace")).hexdigest()[:6]

    def __str__(self) -> str:
        place = [f"row {self.row}"] if self.row else []
        if self.column:
            place.append(f"column {self.column if self.column.isdecimal() else repr(self.column)}")
        return f"{capitalised(', '.join(place))}: {self.cause}" if place else self.cause


class ReadingError(DataError):
    """A file cannot be read until its `doubt` is settled."""

    def __init__(self, doubt: Doubt) -> None:
        super().__init__(doubt)
        self.doubt = doubt

    def __str__(self) -> str:
        if (option := self.doubt.option) is None:
            return str(self.doubt)
        answers = " or ".join(f"{option}={choice!r}" for choice in self.doubt.choices)
        return f"{self.doubt} Settle it with {answers or option}."


class WrongOptionError(ReadingError):
    """The fault lies in the `value` of an option, and not in the file."""

    def __init__(self, doubt: Doubt, value: str = "") -> None:
        super().__init__(doubt)
        self.value = value


def refuse_option(
    option: str, value: object, cause: str, choices: Iterable[object] = ()
) -> WrongOptionError:
    """The error for a value that the user gave. The caller raises it."""
    return WrongOptionError(ask(cause, option=option, choices=choices).doubt, str(value))


def ask(
    cause: str,
    row: int | None = None,
    column: str | None = None,
    option: str | None = None,
    choices: Iterable[object] = (),
) -> ReadingError:
    """The error that puts a question to the user. The caller raises it."""
    return ReadingError(Doubt(cause, row, column, option, tuple(map(str, choices))))


@contextmanager
def showing_the_plain_layout() -> Iterator[None]:
    """Where no option can settle an error, add the layout that needs none."""
    try:
        yield
    except ReadingError as error:
        if error.doubt.option:
            raise
        cause = f"{error.doubt.cause}\n{_PLAIN_LAYOUT}"
        raise ReadingError(replace(error.doubt, cause=cause)) from None


class LeftOut(NamedTuple):
    """A row of the table that gave no specimen."""

    row: int
    text: str
    reason: str


@dataclass
class Remarks:
    notes: list[str] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)
    left_out: list[LeftOut] = field(default_factory=list)

    def warn(self, cause: str, *place: Any, **remedy: Any) -> None:
        self.doubts.append(ask(cause, *place, **remedy).doubt)

    def one_of_a_kind(self) -> list[Doubt]:
        """Doubts are of one kind if they differ only in their place, or in what they quote."""
        kinds: dict[object, list[Doubt]] = {}
        for doubt in dict.fromkeys(self.doubts):
            kind = re.sub(r"(?<!\w)['\"(].*['\")]", "", doubt.cause), doubt.option
            kinds.setdefault(kind if doubt.row or doubt.column else doubt, []).append(doubt)
        return [together(alike) for alike in kinds.values()]


def together(alike: list[Doubt]) -> Doubt:
    """The first doubt, with the places of the rest, and with a choice that settles them all."""
    first, rows = alike[0], {doubt.row for doubt in alike if doubt.row}
    columns = [repr(d.column) for d in alike if d.column and d.column != first.column]
    choices = tuple(dict.fromkeys(choice for doubt in alike for choice in doubt.choices))
    if rows and first.option == "leave_out":
        choices = (ranges(rows),)
    if (others := rows - {first.row}) or columns:
        where = (
            rows_named(others)
            if others
            else f"the column{'s' * (len(set(columns)) > 1)} {few(columns)}"
        )
        first = replace(first, cause=f"{first.cause} The same goes for {where}.")
    return replace(first, choices=choices)


def few(items: Iterable[object], most: int = 10) -> str:
    """The different items for a sentence, as in "3, 4 and 2 more"."""
    texts = [str(item) for item in dict.fromkeys(items)]
    return listed(
        texts if len(texts) <= most + 1 else [*texts[:most], f"{len(texts) - most:,} more"]
    )


def rows_named(numbers: Iterable[int]) -> str:
    distinct = sorted(set(numbers))
    return f"{'rows' if len(distinct) > 1 else 'row'} {few(distinct)}"
