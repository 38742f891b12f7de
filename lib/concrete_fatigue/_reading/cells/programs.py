"""Headers as NumPy and R write them, which do not stand over their columns."""

import csv
import re
from itertools import pairwise

from ..doubt import Remarks
from ..numbers import is_number
from ..vocabulary import role
from .pasted.headings import readings
from .rows import Lines

_SEARCHED_LINES = 60


def with_header_in_place(lines: Lines, separator: str, gap: str, remarks: Remarks) -> Lines:
    """`gap` is what to write between two headings."""
    texts = [text for _, text in lines[:_SEARCHED_LINES]]
    rows = [_cells(text, separator) for text in texts]
    is_data = [
        not t.startswith("#") and any(map(is_number, r)) for t, r in zip(texts, rows, strict=True)
    ]
    if True not in is_data or (at := is_data.index(True) - 1) < 0:
        return lines
    data = [i for i in range(at + 1, len(rows)) if not texts[i].startswith("#")]
    header, body = texts[at], [rows[i] for i in data]
    if len({len(row) for row in body}) > 1:  # both programs fill every row
        return lines

    if header.startswith("#"):
        if separator != " " or not (headings := _behind_the_hash(header, body)):
            return lines
        header = gap.join(headings)
        remarks.notes.append("The # in front of the header is no column, as NumPy writes it.")
    elif _has_row_names(rows[at], body, all(texts[i].startswith('"') for i in data)):
        header = f"Row{gap}{header}"
        remarks.notes.append("The header is one cell short, as R writes it: rows begin with names.")
    else:
        return lines
    return [*lines[:at], (lines[at][0], header), *lines[at + 1 :]]


def _cells(text: str, separator: str) -> list[str]:
    try:
        cells = next(csv.reader([text.strip(" ")], delimiter=separator, skipinitialspace=True))
    except csv.Error:  # to be explained when the file is read in earnest
        return []
    return [cell.strip() for cell in cells]


def _behind_the_hash(header: str, body: list[list[str]]) -> list[str]:
    """The headings, if there is one for each column; none if # heads the specimens' numbers."""
    text = header.lstrip("# ")
    ways = [re.split(r" ?[,;\t] ?", text), *readings(text)]
    headings = next((way for way in ways if len(way) == len(body[0])), [])
    first = [row[0] for row in body]
    is_label = _steps_by_one(first) or not all(map(is_number, first))
    return [] if headings and is_label and role(headings[0]) != "id" else headings


def _has_row_names(header: list[str], body: list[list[str]], first_is_quoted: bool) -> bool:
    """Whether the column without a heading is the first, and not the last."""
    first = [row[0] for row in body]
    if len(body[0]) != len(header) + 1 or len(set(first)) < len(first):
        return False
    if not all(row[-1] for row in body) or not _fits(header, [row[1:] for row in body]):
        return False
    if first_is_quoted and all(map(str.isdecimal, first)):
        return True
    heads_numbers = role(header[0]) in ("stress", "cycles")
    return not _fits(header, body) or (heads_numbers and _steps_by_one(first))


def _fits(header: list[str], body: list[list[str]]) -> bool:
    """Whether the stress and the lives are named, and stand over numbers."""
    columns = [c for c, heading in enumerate(header) if role(heading) in ("stress", "cycles")]
    counts = [sum(is_number(row[column]) for row in body) for column in columns]
    return bool(counts) and min(counts) > len(body) / 2


def _steps_by_one(cells: list[str]) -> bool:
    if len(cells) < 2 or not all(cell.isdecimal() and len(cell) < 9 for cell in cells):
        return False
    return all(b == a + 1 for a, b in pairwise(map(int, cells)))
