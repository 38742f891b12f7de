"""The headings, and the way to cut the rows, that give the same columns."""

import re
from dataclasses import dataclass
from functools import cached_property
from statistics import median_low

from ...vocabulary import role
from . import headings as heads
from .parts import CUTS, Cut, Parts, is_value, name_form

_MOST_WORDS_IN_FRONT = 4  # of a row's first number; a line with more is a note


@dataclass(frozen=True)
class Columns:
    """Headings and a way to cut the rows that agree with each other."""

    headings: list[str]
    cut: Cut
    lead: int  #: the number of columns of words in front
    full_rows: list[Parts]  #: those with no gap among their numbers

    @property
    def body(self) -> int:
        """The number of columns from the first number to the last."""
        return len(self.full_rows[0].body)

    @property
    def tail(self) -> int:
        """The number of columns of words behind them."""
        return len(self.headings) - self.lead - self.body

    @cached_property
    def most_words_in_front(self) -> int:
        return max(len(row.lead) for row in self.full_rows)

    @cached_property
    def name_forms(self) -> set[str]:
        """The forms of the names that stand among the numbers."""
        cells = (cell for row in self.full_rows for cell in row.body)
        return {name_form(cell) for cell in cells if not is_value(cell)}

    @property
    def is_exact(self) -> bool:
        """Whether words follow the numbers just where the header has a column for them."""
        has_words = any(row.tail for row in self.full_rows)
        last_may_be_empty = self.tail == 1 and role(self.headings[-1]) == "remark"
        return has_words == (self.tail > 0) or last_may_be_empty


def agreeing_columns(header: str, rows: list[str], are_lists: bool) -> Columns | None:
    """The fewest headings that the rows can be cut to fit, with the simplest cut that does."""
    # One heading may span several columns of lives, which "run on" under it. Unless the lives are
    # written as lists, that is the last resort. It is not tried if the header has a second
    # line, which may name those columns.
    has_second_line = not rows or not Parts.of(rows[0], CUTS[0]).body
    ways = [True, False] if are_lists else [False, True]
    for may_run_on in [False] if has_second_line else ways:
        fits = [
            found
            for headings in heads.readings(header)
            for cut in CUTS
            if (found := _fit(headings, rows, cut, may_run_on))
            # A heading with nothing below it may be that of digits which were joined to a life.
            if found.is_exact or not (cut.joins_thousands and found.tail > 0)
        ]
        if fits:
            return next((each for each in fits if each.is_exact), fits[0])
    return None


def _fit(headings: list[str], rows: list[str], cut: Cut, may_run_on: bool) -> Columns | None:
    """The columns, if every heading that needs numbers stands over the rows' numbers."""

    def cut_rows(width: int) -> list[Parts]:
        parts = (Parts.of(row, cut, width) for row in rows)
        numeric = [each for each in parts if each.body and len(each.lead) <= _MOST_WORDS_IN_FRONT]
        # The foot of a journal's page has numbers too, but behind more words than the rows have.
        usual = median_low([len(each.lead) for each in numeric] or [0])
        return [each for each in numeric if len(each.lead) <= usual + 2]

    width = max((len(each.body) for each in cut_rows(0)), default=0)
    parts = cut_rows(width)
    full = [each for each in parts if len(each.body) == width]
    if not full or (has_spaced_zeros(rows) and not cut.joins_thousands):
        return None
    # If spaces may group thousands, only the count of the columns shows where a number ends.
    is_sure = len(full) == len(parts) and not may_run_on
    if not is_sure and (cut.joins_thousands or _may_have_spaced_thousands(rows)):
        return None

    words_in_front = min(len(each.lead) for each in full)
    for lead in range(words_in_front, 0, -1) if words_in_front else [0]:
        own = _with_room_to_run_on(headings, lead + width) if may_run_on else headings
        over_numbers, over_words = own[lead : lead + width], own[:lead] + own[lead + width :]
        is_covered = len(over_numbers) == width and role(over_numbers[-1]) != "remark"
        if is_covered and not any(map(heads.heads_numbers, over_words)):
            return Columns(own, cut, lead, full)
    return None


def has_spaced_zeros(rows: list[str]) -> bool:
    """Whether digits stand as in 2 000 000, which can be nothing but one number."""
    return any(re.search(r"\d 0\d\d(?![\d.,])", row) for row in rows)


def _may_have_spaced_thousands(rows: list[str]) -> bool:
    """Whether digits stand as in 41 200 in most rows; or in some, and nowhere as in 41200."""
    spaced = sum(bool(re.search(r"(?<![\d.,])[1-9]\d{0,2} \d{3}(?![\d.,])", row)) for row in rows)
    unspaced = any(re.search(r"(?<![\d.,])(\d{5}|[1-9]\d*,\d{3})", row) for row in rows)
    return spaced > (len(rows) / 2 if unspaced else 0)


def _with_room_to_run_on(headings: list[str], width: int) -> list[str]:
    """The headings, with empty ones after that of the lives for further lives to stand under."""
    roles = [*map(role, headings)]
    if "stress" not in roles or roles.count("cycles") != 1 or "id" in roles:
        return headings
    after = roles.index("cycles") + 1
    over_numbers = sum(kind not in ("remark", "status") for kind in roles)
    return [*headings[:after], *[""] * (width - over_numbers), *headings[after:]]
