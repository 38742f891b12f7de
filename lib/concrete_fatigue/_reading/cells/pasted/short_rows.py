"""Where the gaps are in a row that has fewer numbers than the table has columns."""

import math
import re
from dataclasses import dataclass
from itertools import combinations, islice

import numpy as np
from numpy.typing import NDArray

from ... import units
from ...doubt import Remarks, ask
from ...numbers import is_number, roughly
from ...vocabulary import is_summary
from . import headings as heads
from .columns import Columns
from .parts import is_value

# One placing of a row's numbers beats another if they lie 10, or 100, times nearer their columns.
_CLEARLY_NEARER, _FAR_NEARER = math.log(10), math.log(100)
# The work for one row has a limit, so that the time grows only as the size of the table does.
_MOST_PLACINGS, _MOST_CELLS_PLACED = 1_000, 10_000
_LIFE = "life"


@dataclass(frozen=True)
class _Placings:
    """The ways to put a row of some length into the columns. The first leaves gaps at the end."""

    places: NDArray[np.intp]  #: one row a way, with the column of each cell
    are_all: bool  #: whether they cover every way that gives other specimens
    end_is_dispensable: bool  #: as a column such as a residual strength is, which is seldom filled


class ShortRows:
    """A row with gaps does not show where they are, so its numbers go among those like them."""

    def __init__(self, columns: Columns, remarks: Remarks) -> None:
        self._remarks = remarks
        self._headings = columns.headings[columns.lead :][: columns.body]
        self._has_plain_headings = all(h and " " not in h for h in columns.headings)
        self._placings: dict[int, _Placings] = {}

        kinds = [*map(_kind_of_column, self._headings)]
        self._kinds = np.unique(kinds, return_inverse=True)[1]
        self._is_life = np.array([kind == _LIFE for kind in kinds])
        cells = [*zip(*(row.body for row in columns.full_rows), strict=True)]
        sizes = [[math.log(size) for size in map(roughly, own) if size] for own in cells]
        self._has_numbers = np.array([*map(bool, sizes)])
        self._holds_names = np.array([*map(_are_names, cells)])
        self._lowest = np.array([min(own, default=-math.inf) for own in sizes])
        self._highest = np.array([max(own, default=math.inf) for own in sizes])
        if self._is_life.any():  # a life may stand in any of their columns
            self._lowest[self._is_life] = self._lowest[self._is_life].min()
            self._highest[self._is_life] = self._highest[self._is_life].max()

    def placed(self, body: list[str], number: int) -> list[str]:
        """The cells of row `number`, with an empty one for each gap."""
        width = len(self._headings)
        if len(body) >= width:
            return body
        if len(body) not in self._placings:
            self._placings[len(body)] = self._ways_to_place(len(body))
        ways = self._placings[len(body)]
        misfits = self._distances(body, ways.places).sum(axis=1)
        if ways.end_is_dispensable and misfits[0] < misfits.min() + _FAR_NEARER:
            return body + [""] * (width - len(body))

        from_the_left, best = ways.places[0], ways.places[misfits.argmin()]
        are_rivals = (self._kinds[ways.places] != self._kinds[best]).any(axis=1)
        has_near_rival = (misfits[are_rivals] < misfits.min() + _CLEARLY_NEARER).any()
        loses_a_life = self._is_life[from_the_left].any() and not self._is_life[best].any()
        if has_near_rival or (ways.end_is_dispensable and loses_a_life) or not ways.are_all:
            return self._in_doubt(body, number)
        note = "In a row with a gap, each number is put in the column that it resembles."
        self._remarks.notes.append(note)
        cells = dict(zip(best.tolist(), body, strict=True))
        return [cells.get(column, "") for column in range(width)]

    def _ways_to_place(self, length: int) -> _Placings:
        width = len(self._headings)
        most = min(_MOST_PLACINGS, _MOST_CELLS_PLACED // length + 1)
        places = [*islice(combinations(range(width), length), most)]
        # If the columns after the first are alike, all that matters is whether the first is filled.
        are_all = math.comb(width, length) <= most or len(set(self._kinds[1:])) == 1
        places.append(tuple(range(1, length + 1)))
        at_the_end = self._headings[length:]
        is_needed = any(not h or heads.heads_numbers(h) or is_summary(h) for h in at_the_end)
        return _Placings(np.array(places), are_all, not is_needed)

    def _distances(self, body: list[str], places: NDArray[np.intp]) -> NDArray[np.float64]:
        """How far each cell lies from the range of its column's numbers, on a log scale."""
        sizes = np.array([math.log(roughly(cell) or math.nan) for cell in body])
        outside = np.fmax(self._lowest[places] - sizes, sizes - self._highest[places])
        are_words = np.array([cell[0].isalpha() for cell in body])
        are_numbers = np.array([*map(is_number, body)])
        is_misplaced = (are_words & self._has_numbers[places]) | (
            are_numbers & self._holds_names[places]
        )
        return np.where(is_misplaced, _FAR_NEARER, np.fmax(outside, 0))

    def _in_doubt(self, body: list[str], number: int) -> list[str]:
        """The row filled from the left, where earlier releases did that; else a question."""
        cause = "This row has a gap, and spaces do not show where."
        if not self._has_plain_headings and any(self._headings[len(body) :]):
            raise ask(f"{cause} Write a dash in it.", number)
        cause += " We took it to be at the end. If it is not, write a dash in it."
        self._remarks.warn(cause, number)
        return body


def _kind_of_column(heading: str) -> str:
    """Columns of one kind can change places and give the same specimens."""
    if level := units.level_in(heading):
        return level
    return _LIFE if not heading or heads.heads_lives(heading) else heading


def _are_names(cells: tuple[str, ...]) -> bool:
    return all(re.search(r"[^\W\d]", cell) and not is_value(cell) for cell in cells)
