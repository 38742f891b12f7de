"""The columns of lives in a table that has one row for each stress level."""

import re
from itertools import takewhile

from ..cells.rows import Row
from ..numbers import is_number, roughly
from ..vocabulary import LIFE, names_computed, names_means, role, words
from .column_contents import is_like_lives, is_mean_of

_MOST_LEVELS = 60
_NUMBERED = re.compile(
    rf"(n ?f?|.*({LIFE}).*?|(specimen|sample|test|beam|probe|rep)\w*( no)?|no)? ?(?P<k>\d{{1,3}})"
)


def replicates(header: Row, body: list[Row]) -> list[int]:
    """The columns of lives, if this row heads such a table; else none."""
    if "stress" not in map(role, header.filled.values()) or not body:
        return []
    found = {c: _NUMBERED.fullmatch(words(cell)) for c, cell in header.filled.items()}
    numbers = {column: int(match["k"]) for column, match in found.items() if match}
    if len(numbers) > 1:
        return _numbered(header, numbers)
    return _running_on(header, body) if len(body) <= _MOST_LEVELS else []


def _numbered(header: Row, numbers: dict[int, int]) -> list[int]:
    """Columns such as N1, N2 and N3."""
    beside = [cell for column, cell in header.filled.items() if column not in numbers]
    # Their number n, their mean and its logarithm are no column of lives.
    others = {role(c) for c in beside if not (c == "n" or names_means(c) or names_computed(c))}
    # N1 and N2 beside a column of lives or of specimens are two stages of one test.
    are_stages = "cycles" in others or ("id" in others and len(numbers) == 2)
    in_order = list(numbers.values()) == list(range(1, len(numbers) + 1))
    return list(numbers) if in_order and not are_stages else []


def _running_on(header: Row, body: list[Row]) -> list[int]:
    """The columns that one heading "cycles" spans, or over which it is repeated."""
    first = next((c for c, cell in header.filled.items() if role(cell) == "cycles"), None)
    rows = [row for row in body if row.holds_number]
    if first is None or not rows:
        return []
    onward = range(first + 1, max(max(row.filled) for row in rows) + 1)
    spanned = takewhile(lambda column: header[column] in ("", header[first]), onward)
    filled = (column for column in spanned if any(row[column].strip("-–") for row in rows))
    columns = list(takewhile(lambda column: _holds_lives(rows, first, column), filled))
    if len(columns) > 1 and _is_their_mean(rows, [first, *columns[:-1]], columns[-1]):
        columns.pop()
    # Beside the specimens' names, a second count may be another stage of the same test.
    fewest = 2 if "id" in map(role, header.filled.values()) else 1
    return [first, *columns] if len(columns) >= fewest and has_one_row_a_level(header, rows) else []


def _holds_lives(rows: list[Row], first: int, column: int) -> bool:
    """Lives at one stress are alike in size, which a code or a logarithm beside them is not."""
    if any(is_number(row[column]) and is_number(row[first]) for row in rows):
        return is_like_lives(rows, first, column)
    return any(re.search(r"\d{3}", row[column]) for row in rows)  # such as 2000000a


def has_one_row_a_level(header: Row, rows: list[Row]) -> bool:
    """Whether no two rows agree in their stress, their mix and their conditions."""
    describing = [c for c, cell in header.filled.items() if role(cell) not in ("id", "cycles")]
    first_life = min((c for c, cell in header.filled.items() if role(cell) == "cycles"), default=0)
    in_front = [column for column in describing if column < first_life] or describing
    return len({tuple(row[column] for column in in_front) for row in rows}) == len(rows)


def _is_their_mean(rows: list[Row], columns: list[int], last: int) -> bool:
    def is_mean(row: Row) -> bool:
        lives = [life for column in columns if (life := roughly(row[column]))]
        return is_mean_of(lives, roughly(row[last]))

    return all(map(is_mean, rows))
