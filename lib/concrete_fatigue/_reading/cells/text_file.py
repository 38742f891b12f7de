"""Rows from a text file, whatever its separator."""

import csv
import re
import string
from collections.abc import Iterator
from itertools import compress, islice
from sys import intern

from .. import vocabulary
from ..doubt import Remarks, ask
from ..numbers import is_number
from .pasted.headings import readings
from .pasted.lines import pasted_cells
from .programs import with_header_in_place
from .rows import MOST_COLUMNS, MOST_ROWS, Lines, Row, tidy, too_large

_SEPARATORS = {"\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas", " ": "spaces"}
_NO_SEPARATOR = "\x1f"  # a character that no line holds
# A line is empty if it holds only separators and empty quotes.
_EMPTY_LINES_THEN_LINE = re.compile(r'((?:(?:[ \t,;|]|"")*+(?:\n|\Z))*+)(.*)')
_COLUMNS = list(range(MOST_COLUMNS))


def text_rows(text: str, remarks: Remarks) -> tuple[list[Row], str | None]:
    lines = list(islice(_filled_lines(text), MOST_ROWS + 1))
    if len(lines) > MOST_ROWS:
        raise too_large()
    if lines and (declared := re.fullmatch(r'"?sep=([\t;|, ])"?[;,]*', lines[0][1], re.I)):
        lines, separator = lines[1:], declared[1]
    else:
        separator = _find_separator([(number, line[:500]) for number, line in lines[:200]])
    if separator == " " and _pads_only_some_columns([line for _, line in lines[:60]]):
        lines = [(number, " ".join(line.split())) for number, line in lines]
    if separator:
        remarks.notes.append(f"Columns are separated by {_SEPARATORS[separator]}.")
        gap = "  " if separator == " " and _is_aligned(lines) else separator
        lines = with_header_in_place(lines, separator, gap, remarks)

    is_pasted = separator == " " and not _is_aligned(lines) and not any('"' in t for _, t in lines)
    records = pasted_cells(lines, remarks) if is_pasted else None
    rows = []
    for number, fields in records or _records(lines, separator):
        if len(fields) > MOST_COLUMNS and any(fields[MOST_COLUMNS:]):
            raise too_large()
        if _swallows_rows(fields, separator):
            raise ask("A quotation mark is not closed on its row.", number)
        # On the last row, an open quotation swallows the cells after it and the line's end.
        if number == lines[-1][0] and re.fullmatch(r"[,;\t].*\d\d.*\n", fields[-1]):
            raise ask("A quotation mark is not closed on the last row.", number)
        rows.append(_row(number, fields))
    return rows, separator


def _filled_lines(text: str) -> Iterator[tuple[int, str]]:
    """Numbered lines, without the millions of empty ones that a spreadsheet may append."""
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    number = 1
    for found in _EMPTY_LINES_THEN_LINE.finditer(text):
        empty_lines, line = found.groups()
        number += empty_lines.count("\n")
        if line.strip():  # a page break or a no-break space is no content
            yield number, line


def _row(number: int, fields: list[str]) -> Row:
    # The columns' numbers and equal cells are shared among the rows, to save memory.
    numbered = compress(zip(_COLUMNS, fields, strict=False), fields)
    filled = {c: intern(cell) for c, field in numbered if (cell := tidy(field))}
    return Row(number, filled, len(fields))


def _records(lines: Lines, separator: str | None) -> Iterator[tuple[int, list[str]]]:
    """Each record, with the number of its first line."""
    texts = [  # a comment may hold a stray quotation mark
        line.replace('"', "'") if line.startswith("#") and line.count('"') % 2 else line
        for _, line in lines
    ]
    if separator == " ":
        cut = _aligned_cells(texts) if _is_aligned(lines) else [_split(t, " +") for t in texts]
        texts = ["\t".join(cells) for cells in cut]
    delimiter = {" ": "\t", None: _NO_SEPARATOR}.get(separator, separator or "")
    reader = csv.reader((line + "\n" for line in texts), delimiter=delimiter, skipinitialspace=True)
    start = 0
    try:
        for fields in reader:
            yield lines[start][0], fields
            start = reader.line_num
    except csv.Error:
        cause = "A cell is too long, or its quotation mark is not closed."
        raise ask(cause, lines[start][0]) from None


def _split(line: str, gap: str) -> list[str]:
    return re.split(gap, line.strip())


def _aligned_cells(texts: list[str]) -> list[list[str]]:
    """The cells between wide gaps. A long life that fills its field leaves only one space."""
    rows = [_split(text, " {2,}") for text in texts]
    patterns = [tuple(map(is_number, cells)) for cells in rows]
    usual = max((each for each in patterns if sum(each) > 1), key=len, default=())
    for i, (text, pattern) in enumerate(zip(texts, patterns, strict=True)):
        if len(pattern) < len(usual):
            words = _split(text, " +")
            keeps_its_numbers = all(cell in words for cell in compress(rows[i], pattern))
            if keeps_its_numbers and tuple(map(is_number, words)) == usual:
                rows[i] = words
    return rows


def _is_aligned(lines: Lines) -> bool:
    """Whether wider gaps part the columns, so that a single space stands within a cell."""
    return sum("  " in line.strip() for _, line in lines) > len(lines) / 2


def _pads_only_some_columns(texts: list[str]) -> bool:
    """Whether NumPy has left one space between two columns, as with the format "%.2f %7d %d"."""
    rows = [text for text in texts if not text.startswith("#")]
    if not texts[0].startswith("#") or len({len(row.split()) for row in rows}) != 1:
        return False
    joined = sum(any(map(_holds_two_numbers, _split(row, " {2,}"))) for row in rows)
    return joined > len(rows) / 2 and all(is_number(word) for row in rows for word in row.split())


def _swallows_rows(fields: list[str], separator: str | None) -> bool:
    """Whether a quoted cell runs on over a line that looks like another row of the table."""
    for column, field in compress(enumerate(fields), fields):
        if "\n" in field:
            numeric = {c for c in range(min(column, 20)) if is_number(fields[c])}
            later_lines = field.split("\n")[1:20]
            if any(_is_like_a_row(line, separator, numeric) for line in later_lines):
                return True
    return False


def _is_like_a_row(line: str, separator: str | None, numeric_columns: set[int]) -> bool:
    """Whether it has numbers in these columns, or else if it has two numbers or is one."""
    cells = line.split(separator or _NO_SEPARATOR)
    numbers = {c for c, cell in enumerate(cells[:20]) if is_number(cell.strip())}
    alike = numeric_columns <= numbers if numeric_columns else len(numbers) >= min(len(cells), 2)
    # "3,4" goes on with a remark; a life has more digits.
    return alike and any(re.search(r"\d[.,\d]\d", cells[c]) for c in numbers)


def _find_separator(lines: Lines) -> str | None:
    """The first separator that splits many lines of numbers; None for a single column."""
    tables = {name: [_row(*record) for record in _records(lines, name)] for name in _SEPARATORS}
    counts = {name: len(_split_rows_of_numbers(rows)) for name, rows in tables.items()}
    if _commas_belong_to_numbers(lines, tables[","]) or _only_lists_lives(tables[","]):
        counts[","] = 0
    if _only_lists_lives(tables[";"]):
        counts[";"] = counts[","] = 0
    elif _lists_lives_after_a_comma(tables[";"]):
        counts[";"] = 0
    most = max(counts.values())
    if most == 0:
        return None
    # A decimal comma splits as many rows as the semicolon beside it, so order decides.
    separator = next(name for name, count in counts.items() if count >= most / 2)
    lone_numbers = [number for number, line in lines if is_number(line.strip(' "'))]
    may_be_one_column = separator in (",", " ") and len(lone_numbers) >= most / 2
    if may_be_one_column and _is_one_column(tables[separator], separator, lone_numbers, most):
        return None
    return separator


def _commas_belong_to_numbers(lines: Lines, by_commas: list[Row]) -> bool:
    """Whether the commas group digits, as in "C1 0.85 1,240", and part no columns."""
    texts, spaced = dict(lines), []
    # A line that is one number as it stands tells nothing.
    rows = [row for row in _split_rows_of_numbers(by_commas) if not is_number(texts[row.number])]
    for row in rows:
        words = texts[row.number].split()
        with_commas = [word for word in words if re.search(r"\d,\d", word)]
        if len(words) > 1 and with_commas and all(map(_is_one_number, with_commas)):
            spaced.append(row)
    if len(spaced) <= len(rows) / 2:
        return False
    header_has_commas = any(row.width > 1 for row in by_commas if row.number < spaced[0].number)
    # "Beam 1,240" under "Beam,N" is two cells. But no cell is "0.85 1" or "C1 85 1".
    garbled = [row for row in spaced if any(map(_holds_two_numbers, row.filled.values()))]
    return not header_has_commas or len(garbled) > len(spaced) / 2


def _only_lists_lives(rows: list[Row]) -> bool:
    """Whether the separator only parts lives, as the comma does in "0.85 1240, 3310"."""
    split = _split_rows_of_numbers(rows)
    listing = [row for row in split if _is_stress_and_life(row[0]) and row[1]]
    if len(listing) <= len(split) / 2:
        return False
    return all(row.width == 1 for row in rows if row.number < split[0].number)


def _lists_lives_after_a_comma(by_semicolons: list[Row]) -> bool:
    """Whether a comma parts the columns, and semicolons the lives, as in "0.85,1240; 3310"."""
    split = _split_rows_of_numbers(by_semicolons)
    listing = [row for row in split if re.search(r'(^|,)0?\.\d+, ?"?\d{2,}$', row[0])]
    return len(listing) > len(split) / 2


def _is_stress_and_life(cell: str) -> bool:
    """Whether it holds two numbers, which are not just the two halves of one such as 41 200."""
    has_spaced_thousands = re.fullmatch(r"[1-9]\d{0,2}( \d{3})+", cell)
    return sum(map(is_number, cell.split())) > 1 and not has_spaced_thousands


def _is_one_number(word: str) -> bool:
    """A footnote's letter may follow it, and "S=" may stand in front."""
    return is_number(word.rpartition("=")[2].rstrip(string.ascii_lowercase))


def _holds_two_numbers(cell: str) -> bool:
    return not is_number(cell) and sum(map(is_number, cell.split())) > 1


def _split_rows_of_numbers(rows: list[Row]) -> list[Row]:
    return [row for row in rows if row.width > 1 and row.holds_number]


def _is_one_column(rows: list[Row], separator: str, lone_numbers: list[int], most: int) -> bool:
    """Whether "1,038" or "1 038" is one number: it is, unless the header names two columns.

    `lone_numbers` are the lines that can be read as one number. `most` is the highest count of
    lines that any separator splits.
    """
    above = [row for row in reversed(rows) if row.number < lone_numbers[0]]
    naming_both = [row for row in above if {"id", "cycles"} <= _roles(row)]
    header = next(iter(naming_both + above), None)
    split = [row for row in _split_rows_of_numbers(rows) if row.number in lone_numbers]
    if separator == " " and any({"stress", "cycles"} <= _pasted_roles(row) for row in above):
        return False  # a stress may be written once, for the lives below it
    if not split:  # the separator cuts none of the lone numbers, so the other lines decide
        return len(lone_numbers) > most or header is None or header.width < 2
    if header is None:
        return separator == " "
    if separator == ",":
        return header.width == 1 or _roles(header) == {"cycles"}
    return header.width != split[0].width or not _roles(header) & {"stress", "id"}


def _roles(header: Row) -> set[str | None]:
    return {vocabulary.role(header[column]) for column in range(header.width)}


def _pasted_roles(header: Row) -> set[str | None]:
    return set(map(vocabulary.role, next(readings(header.text))))
