"""Headers as NumPy and R write them, which do not stand over their columns."""

import csv
import re
from itertools import pairwise

from .. import units
from ..doubt import Remarks
from ..numbers import is_number, roughly
from ..vocabulary import role
from .pasted.headings import readings
from .rows import DASHES, Lines

_SEARCHED_LINES = 60


def with_header_in_place(lines: Lines, separator: str, gap: str, remarks: Remarks) -> Lines:
    """The lines, with such a header moved over its columns and `gap` between its headings."""
    texts = [text for _, text in lines[:_SEARCHED_LINES]]
    rows = [_cells(text, separator) for text in texts]
    is_data = [
        not t.startswith("#") and any(map(is_number, r)) for t, r in zip(texts, rows, strict=True)
    ]
    if True not in is_data or (first := is_data.index(True)) == 0:
        return lines
    data = [i for i in range(first, len(rows)) if not texts[i].startswith("#")]
    body = [rows[i] for i in data]
    if len({len(row) for row in body}) > 1:  # both programs fill every row
        return lines

    # Of lines that are equally like a header, the one nearest to the numbers is it.
    at = max(range(first), key=lambda i: (_likeness_to_a_header(texts[i], separator, body), i))
    mended = {}
    if not texts[at].startswith("#"):
        if _has_row_names(rows[at], body, all(texts[i].startswith('"') for i in data)):
            mended[at] = f"Row{gap}{texts[at]}"
            remarks.notes.append(
                "The header is one cell short, as R writes it: rows begin with names."
            )
    elif headings := _behind_the_hash(texts[at], separator, body):
        # Bare ratios would pass for a row of data below another comment.
        are_ratios = all(is_number(each) and units.level_in(each) for each in headings)
        mended[at] = gap.join(f"S={each}" if are_ratios else each for each in headings)
        remarks.notes.append("The # in front of the header is no column, as NumPy writes it.")
    if separator == " " and at + 1 < first and texts[at + 1].startswith("#"):
        below = _headings(texts[at + 1], separator, len(body[0]))
        if any(map(units.is_unit, below)) and not any(map(is_number, below)):
            mended[at + 1] = gap.join(below)
    return [(number, mended.get(i, text)) for i, (number, text) in enumerate(lines)]


def _likeness_to_a_header(text: str, separator: str, body: list[list[str]]) -> float:
    """From 2 for a line that names the stress and the lives, to -1 for a specimen behind #."""
    headings = _headings(text, separator, len(body[0]))
    if not text.startswith("#") and not headings:  # R's header is one cell short
        headings = _headings(text, separator, len(body[0]) - 1)
    if not headings:
        return 0.5 if not text.startswith("#") and role(text) == "cycles" else -0.5
    if text.startswith("#") and re.search(r" (and|the) ", text):  # a sentence
        return -1 if _may_be_levels([*map(roughly, body[0])]) else 0.25
    levels = [roughly(level) for level in map(units.level_in, headings) if level]
    if _may_be_levels(levels):
        return 2
    numbers = [roughly(heading) for heading in headings if is_number(heading)]
    if _may_be_levels(numbers):  # unless one is like the number below it, as a stress would be
        pairs = zip(map(roughly, headings), map(roughly, body[0]), strict=False)
        return 0 if any(below / 1.5 < own < below * 1.5 for own, below in pairs) else 1
    return len({*map(role, headings)} & {"stress", "cycles"}) or (-1 if numbers else 0)


def _may_be_levels(values: list[float]) -> bool:
    return len(values) > 1 and max(values) <= 4 * min(values)


def _headings(line: str, separator: str, count: int) -> list[str]:
    """The line cut into so many headings, without its #; none if it cannot be."""
    text = re.sub(r"(?i)^(columns|fields): *", "", line.lstrip("# "))
    aligned = re.split(" {2,}", text.strip())
    ways = [re.split(r" ?[,;\t] ?", text), aligned]
    if len(aligned) <= count:  # no heading runs over a wide gap
        ways += readings(text)
    if separator != " ":
        ways.insert(0, _cells(text, separator))
    return next((way for way in ways if len(way) == count), [])


def _cells(text: str, separator: str) -> list[str]:
    try:
        cells = next(csv.reader([text.strip(" ")], delimiter=separator, skipinitialspace=True))
    except csv.Error:  # to be explained when the file is read in earnest
        return []
    return [cell.strip() for cell in cells]


def _behind_the_hash(header: str, separator: str, body: list[list[str]]) -> list[str]:
    """The headings, if there is one for each column; none if # heads the specimens' numbers."""
    likeness = _likeness_to_a_header(header, separator, body)
    if likeness < 0:
        return []
    headings, first = _headings(header, separator, len(body[0])), [row[0] for row in body]
    if separator != " " and (likeness < 1 or len(_cells(header, separator)) > 1):
        return []  # it is prose, or stands over its columns as it is
    is_label = _steps_by_one(first) or not all(is_number(c) or c in DASHES for c in first)
    return [] if is_label and role(headings[0]) != "id" else headings


def _has_row_names(header: list[str], body: list[list[str]], first_is_quoted: bool) -> bool:
    """Whether the column without a heading is the first, and not the last."""
    first = [row[0] for row in body]
    if len(body[0]) != len(header) + 1 or len(set(first)) < len(first):
        return False
    if not all(row[-1] for row in body) or not _fits(header, [row[1:] for row in body]):
        return False
    if first_is_quoted and all(map(str.isdecimal, first)):
        return True
    if not _fits(header, body):
        return True
    if role(header[0]) in ("stress", "cycles") and _steps_by_one(sorted(first, key=roughly)):
        return True
    return all(map(str.isdecimal, first)) and _has_lives_one_further(header, body)


def _has_lives_one_further(header: list[str], body: list[list[str]]) -> bool:
    """Whether the heading of the lives stands over numbers that hardly differ, beside lives."""
    column = next((c for c, heading in enumerate(header) if role(heading) == "cycles"), None)
    if column is None:
        return False
    under, beside = ([roughly(row[c]) for row in body] for c in (column, column + 1))
    return _may_be_levels(under) and max(under) <= 1000 and max(beside) > 10 * max(under)


def _fits(header: list[str], body: list[list[str]]) -> bool:
    """Whether the stress and the lives are named, and stand over numbers."""
    columns = [c for c, heading in enumerate(header) if role(heading) in ("stress", "cycles")]
    counts = [sum(is_number(row[column]) for row in body) for column in columns]
    return bool(counts) and min(counts) > len(body) / 2


def _steps_by_one(cells: list[str]) -> bool:
    if len(cells) < 2 or not all(cell.isdecimal() and len(cell) < 9 for cell in cells):
        return False
    return all(b == a + 1 for a, b in pairwise(map(int, cells)))
