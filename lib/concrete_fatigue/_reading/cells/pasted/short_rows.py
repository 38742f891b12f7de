"""Where the gaps are in a row that has fewer numbers than the table has columns."""

import math
import re
from itertools import combinations, islice

from ... import units
from ...doubt import Remarks, ask
from ...numbers import is_number, roughly
from ...vocabulary import is_summary
from . import headings as heads
from .columns import Columns
from .parts import is_value

# One placing of a row's numbers beats another if they lie 10, or 100, times nearer their columns.
_CLEARLY_NEARER, _FAR_NEARER = math.log(10), math.log(100)
_MOST_PLACINGS = 1_000


def placed(body: list[str], columns: Columns, number: int, remarks: Remarks) -> list[str]:
    """A row with gaps does not show where they are, so its numbers go among those like them."""
    if len(body) >= columns.body:
        return body
    headings = columns.headings[columns.lead :]
    # How far each cell lies from the numbers of each column.
    distances = [[_distance(cell, columns, c) for c in range(columns.body)] for cell in body]

    def misfit(places: tuple[int, ...]) -> float:
        return sum(own[place] for own, place in zip(distances, places, strict=True))

    def kinds(places: tuple[int, ...]) -> list[str | None]:
        return [_kind_of_column(headings[place]) for place in places]

    placings = list(islice(combinations(range(columns.body), len(body)), _MOST_PLACINGS))
    are_all_alike = len(set(kinds(tuple(range(1, columns.body))))) == 1
    are_all_tried = len(placings) < _MOST_PLACINGS or are_all_alike
    at_the_end = headings[len(body) : columns.body]
    is_dispensable = not any(heads.heads_numbers(h) or not h or is_summary(h) for h in at_the_end)
    best = min(placings, key=misfit)
    if is_dispensable and misfit(placings[0]) < misfit(best) + _FAR_NEARER:
        return body + [""] * len(at_the_end)  # a column such as a residual strength, seldom filled
    rivals = (each for each in placings if kinds(each) != kinds(best))
    has_near_rival = any(misfit(each) < misfit(best) + _CLEARLY_NEARER for each in rivals)
    loses_a_life = is_dispensable and "life" in kinds(placings[0]) and "life" not in kinds(best)
    if has_near_rival or loses_a_life or not are_all_tried:
        return _in_doubt(body, columns, number, remarks)
    remarks.notes.append("In a row with a gap, each number is put in the column that it resembles.")
    cells = dict(zip(best, body, strict=True))
    return [cells.get(column, "") for column in range(columns.body)]


def _in_doubt(body: list[str], columns: Columns, number: int, remarks: Remarks) -> list[str]:
    """Under headings of one word, earlier releases filled a row from the left, so we still do."""
    cause = "This row has a gap, and spaces do not show where."
    if any(" " in heading or not heading for heading in columns.headings):
        raise ask(f"{cause} Write a dash in it.", number)
    remarks.warn(f"{cause} We took it to be at the end. If it is not, write a dash in it.", number)
    return body


def _kind_of_column(heading: str) -> str | None:
    """Columns of one kind can change places and give the same specimens."""
    return units.level_in(heading) or (
        "life" if not heading or heads.heads_lives(heading) else heading
    )


def _distance(cell: str, columns: Columns, column: int) -> float:
    """From the range of the column's numbers, on a logarithmic scale."""
    sizes = [size for row in columns.full_rows if (size := roughly(row.body[column]))]
    is_word_among_numbers = bool(sizes) and cell[0].isalpha()
    if is_word_among_numbers or (is_number(cell) and _holds_names(columns, column)):
        return _FAR_NEARER
    if not sizes or not (own := roughly(cell)):
        return 0.0
    return max(math.log(min(sizes) / own), math.log(own / max(sizes)), 0.0)


def _holds_names(columns: Columns, column: int) -> bool:
    cells = (row.body[column] for row in columns.full_rows)
    return all(re.search(r"[^\W\d]", cell) and not is_value(cell) for cell in cells)
