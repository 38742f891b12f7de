"""Find the header, and give each line its cells."""

import re

from ... import units
from ...doubt import Remarks, ask
from ...numbers import is_number, roughly
from ...vocabulary import role
from ..rows import MOST_COLUMNS, Lines, too_large
from . import headings as heads
from .columns import Columns, agreeing_columns, has_spaced_zeros
from .parts import Cut, Parts, is_value, name_form
from .short_rows import ShortRows

_SEARCHED_LINES = 60
_LIST_MARK = re.compile(r"(?<=[\d+*])[,;](?= [>≥]? ?\d)")  # between two lives, as in 1240, 3310


def pasted_cells(lines: Lines, remarks: Remarks) -> list[tuple[int, list[str]]] | None:
    """The cells of each numbered line; None if there is no header that tells the columns."""
    texts = [_LIST_MARK.sub("", " ".join(line.split())) for _, line in lines]
    if any(map(_is_too_wide, texts)):
        raise too_large()
    if (at := _header_line(texts)) is None:
        return None
    header_number, header = lines[at][0], texts[at]
    below = texts[at + 1 : at + _SEARCHED_LINES]
    rows = [text for text in below if not text.startswith("# ")] or below
    are_lists = any(_LIST_MARK.search(line) for _, line in lines[at + 1 : at + 3])
    columns = agreeing_columns(header, rows, are_lists)
    has_long_headings = next(heads.readings(header)) != header.split()
    if columns is None:
        if has_long_headings or has_spaced_zeros(rows):
            raise ask("Spaces do not show which heading belongs to which column.", header_number)
        return None

    records, short_rows = [], ShortRows(columns, remarks)
    for i, ((number, _), text) in enumerate(zip(lines, texts, strict=True)):
        parts = Parts.of(text, columns.cut, columns.body)
        if i > at and _begins_at_its_name(parts, columns):
            parts = Parts([], parts.lead + parts.body, parts.tail)
        if text == header:
            cells = columns.headings
        elif i > at and _is_row(parts, columns):
            body = short_rows.placed(parts.body, number)
            cells = [*_lead_cells(parts.lead, columns), *body, *_tail_cells(parts.tail, columns)]
        else:
            cells = text.split()
            is_line_of_units = i > at and texts[i - 1] == header and all(map(units.is_unit, cells))
            if is_line_of_units and has_long_headings and len(cells) != len(columns.headings):
                raise ask("Spaces do not show which unit belongs to which column.", number)
            if not parts.body and not is_line_of_units:
                cells = [text]  # a title or a note
        records.append((number, cells))
    return records


def _is_too_wide(text: str) -> bool:
    if text.count(" ") < MOST_COLUMNS:
        return False
    # Only digits such as those of 2 000 000 prove that spaces group the thousands.
    cut = Cut(joins_thousands=has_spaced_zeros([text]), joins_name=False)
    return sum(map(is_value, cut.pattern.findall(text))) > MOST_COLUMNS


def _header_line(texts: list[str]) -> int | None:
    """The last line that names the lives or the stress levels, before the numbers begin."""
    found, has_stress_heading = None, False
    for i, text in enumerate(texts[:_SEARCHED_LINES]):
        if found is not None and text.startswith("# ") and not texts[found].startswith("#"):
            continue  # a comment under the header
        headings, *_, finest = heads.readings(text)
        numbers = [heading for heading in headings if is_number(heading)]
        # Below a title, but not below a heading of stress, a row of ratios gives the levels.
        gives_levels = _are_levels(headings, numbers) and not (numbers and has_stress_heading)
        if found is not None and numbers and not gives_levels:
            break
        has_life_heading = any(map(heads.heads_lives, [*headings, *finest])) and not numbers
        only_units = found is not None and all(map(units.is_unit, text.split()))
        if len(finest) > 1 and not only_units and (has_life_heading or gives_levels):
            found, has_stress_heading = i, "stress" in map(role, headings)
    return found


def _are_levels(headings: list[str], numbers: list[str]) -> bool:
    are_ratios = all(roughly(each) <= units.HIGHEST_RATIO or "%" in each for each in numbers)
    are_stresses = all(units.stress_unit(each) for each in numbers)
    return sum(map(bool, map(units.level_in, headings))) > 1 and (are_ratios or are_stresses)


def _is_row(parts: Parts, columns: Columns) -> bool:
    """A title or a note may hold a number too, but it has more words in front than any row."""
    return bool(parts.body) and len(parts.lead) <= columns.most_words_in_front


def _begins_at_its_name(parts: Parts, columns: Columns) -> bool:
    """Whether the row omits its stress, as "C2 3,310" does below "0.85 C1 1,240"."""
    if not parts.lead or not 0 < len(parts.body) < columns.body - 1:
        return False
    return len(parts.lead) == 1 and name_form(parts.lead[0]) in columns.name_forms


def _lead_cells(lead: list[str], columns: Columns) -> list[str]:
    """The cells in front of the numbers. Spare words join the first, as in "Mix A"."""
    if len(lead) <= columns.lead:
        return [""] * (columns.lead - len(lead)) + lead
    in_first = len(lead) - columns.lead + 1
    return [" ".join(lead[:in_first]), *lead[in_first:]]


def _tail_cells(tail: list[str], columns: Columns) -> list[str]:
    """The cells behind the numbers. Spare words join the last, which may be a remark."""
    before_last = max(columns.tail - 1, 0)
    return [*tail[:before_last], " ".join(tail[before_last:])] if tail else []
