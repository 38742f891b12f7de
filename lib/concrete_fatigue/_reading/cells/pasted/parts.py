"""The ways to cut one line into cells."""

import re
from dataclasses import dataclass
from functools import cached_property, lru_cache

from ...numbers import is_number
from ..rows import DASHES

_PLAIN_DIGITS = r"\d[\d.,]*"
_SPACED_DIGITS = r"(?:[1-9]\d{0,2}(?: \d{3})+|\d[\d.,]*)"
_NEARLY_A_NUMBER = re.compile(r"[>≥]? ?\d([\d.,/ -]{2,}[a-z]?|[\d.]* ?[x×·] ?10\d)( \(.*)?")
_NUMBERED_NAME = r"^[^\W\d]+ \d{1,3}(?!\S)"


@dataclass(frozen=True)
class Cut:
    """One way to cut a row into cells."""

    joins_thousands: bool  #: 1 384 600 is one number
    joins_name: bool  #: Beam 12, at the start of the row, is one name

    @cached_property
    def pattern(self) -> re.Pattern[str]:
        """A number with its sign, power of ten, unit and mark is one cell; else each word is."""
        digits = _SPACED_DIGITS if self.joins_thousands else _PLAIN_DIGITS
        number = (
            rf"(?:[>≥] ?)?[-−]?{digits}(?: ?[x×·] ?10\S*)?(?: ?(?:%|MPa|kN|Hz|cycles))?"
            r"(?:[a-e]| ?[+→*])?(?: \(\D[^)]*\))?(?!\S)"
        )
        return re.compile("|".join([_NUMBERED_NAME] * self.joins_name + [number, r"\S+"]))


#: The simplest first.
CUTS = [Cut(thousands, name) for name in (False, True) for thousands in (False, True)]


@dataclass(frozen=True)
class Parts:
    """One line: the words in front, the cells from its first number to its last, and the rest."""

    lead: list[str]
    body: list[str]
    tail: list[str]

    @classmethod
    @lru_cache(maxsize=500)  # the first lines are cut anew for each way to read the header
    def of(cls, line: str, cut: Cut, width: int = 0) -> "Parts":
        """Dashes after the last number stand for gaps, until the body has `width` cells."""
        cells = cut.pattern.findall(line)
        if not any(map(is_value, cells)):
            return cls(cells, [], [])
        filled = [i for i, cell in enumerate(cells) if is_value(cell) or cell in DASHES]
        first = end = filled[0]
        for i in filled:
            if i - end > 1:  # two words in a row begin a remark, which may hold numbers
                break
            end = i + 1
        while end - first > max(width, 1) and cells[end - 1] in DASHES:
            end -= 1
        return cls(cells[:first], cells[first:end], cells[end:])


def is_value(cell: str) -> bool:
    """A number, even with a footnote's letter or a remark on it, or a pair such as 0.85/0.05."""
    return is_number(cell) or bool(_NEARLY_A_NUMBER.fullmatch(cell))


def name_form(name: str) -> str:
    """The same for names that differ only in their numbers, or in a last capital letter."""
    return re.sub(r"\d+|[A-Z]$", "0", name)
