"""Numbers as people type them: 1,038 and 1.038,5 and 2×10⁶ and >2e6 and 85 %."""

import math
import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, lru_cache

_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")
_NUMBER = re.compile(
    r"""
    (?P<before>>=?|≥)?\ ?
    (?P<sign>[-+])?
    (?P<digits>\d+(?:[.,]\d+|[ '’]\d{3})*\.?|[.,]\d+)
    (?:\ ?(?:e|[x×*·]\ ?10\ ?(?:\^|\*\*))(?P<exponent>[-+]?\d{1,3}))?
    \ ?(?P<unit>%|[kmg]pa|n/mm\^?2|[kp]si|kn|με|k|m|million|mio\.?|万)?
    (?:\ ?(?:cycles?|zyklen|lastwechsel|ciclos|次|回))?
    \ ?(?P<after>[+→↑↗⇒➔*†‡]|-+>|\(\+\)
        |\(?(?:run[- ]?out|r\.?o\.?|dl|no\ failure|not\ failed|unbroken|durchläufer)\)?)?
    """,
    re.VERBOSE,
)
_MULTIPLES = {"k": 3, "m": 6, "million": 6, "mio": 6, "mio.": 6, "万": 4}


@dataclass(frozen=True)
class Typed:
    """A cell taken apart, before its points and commas are understood."""

    sign: str
    digits: str
    exponent: int
    unit: str
    mark: str  #: a run-out mark or a footnote sign

    def value(self, decimal: str, exponent: int = 0) -> float | None:
        """The number with this decimal mark, times 10 ** exponent; None if that reading is void."""
        whole, _, fraction = self.digits.partition(decimal)
        if (whole + fraction).isdecimal():
            return float(f"{self.sign}{whole}.{fraction}e{self.exponent + exponent}")
        grouped = re.fullmatch(r"\d*|[1-9]\d{0,2}(\D\d{3})+|[1-9]\d?(,\d\d)+,\d{3}", whole)
        if not grouped or re.search(r"[.,]", fraction):
            return None
        whole, fraction = (re.sub(r"\D", "", part) or "0" for part in (whole, fraction))
        return float(f"{self.sign}{whole}.{fraction}e{self.exponent + exponent}")

    @cached_property
    def decimal_marks(self) -> set[str]:
        """The decimal marks under which this is a number."""
        if self.exponent and (own := re.fullmatch(r"\d+([.,])\d+", self.digits)):
            return {own[1]}  # a mantissa has no thousands
        return {mark for mark in ".," if self.value(mark) is not None}

    @cached_property
    def ambiguous(self) -> bool:
        return len(self.decimal_marks) == 2 and self.value(".") != self.value(",")


def normalise(text: str) -> str:
    """The text in lower case, with superscripts as ^6 and with plain spaces and signs."""
    if text.isascii():
        return " ".join(text.lower().split())
    text = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+", lambda found: "^" + found[0].translate(_SUPERSCRIPTS), text)
    return " ".join(unicodedata.normalize("NFKC", text).replace("−", "-").casefold().split())


@lru_cache(maxsize=20_000)  # each cell is looked at several times
def take_apart(cell: str) -> Typed | None:
    if len(cell) > 60:
        return None
    if cell.isascii() and cell.isdigit():
        return Typed("", cell, 0, "", "")
    text = re.sub(r"^(?:'|=\"(?=.*\"$))|\"$", "", normalise(cell))  # a spreadsheet's text guards
    found = _NUMBER.fullmatch(re.sub(r"^([>≥= ]*)10\^", r"\g<1>1e", text))
    if not found:
        return None
    unit = found["unit"] or ""
    exponent = int(found["exponent"] or 0) + _MULTIPLES.get(unit, 0)
    mark = found["before"] or found["after"] or ""
    typed = Typed(found["sign"] or "", found["digits"], exponent, unit, mark)
    return typed if typed.decimal_marks else None


def is_number(cell: str) -> bool:
    return (cell.isascii() and cell.isdigit() and len(cell) <= 60) or take_apart(cell) is not None


@lru_cache(maxsize=20_000)
def signed(cell: str, pick: Callable[..., float] = max) -> float:
    """A number before its decimal mark is settled, to compare with others; NaN for other text."""
    if (typed := take_apart(cell)) is None:
        return math.nan
    return pick((typed.value(mark) or 0 for mark in typed.decimal_marks), key=abs)


def roughly(cell: str) -> float:
    """The size of such a number; 0 for other text."""
    return abs(signed(cell)) if is_number(cell) else 0


def plain_code(cell: str) -> str:
    """A whole number without the zeros that a program adds; any other text as it is.

    >>> [plain_code(cell) for cell in ("1,00", "1.000000000000000000e+00", "1.5", "yes")]
    ['1', '1', '1.5', 'yes']
    """
    if re.fullmatch(r"-?\d\.\d+[eE]\+0\d", cell) and float(cell).is_integer():
        return str(int(float(cell)))
    return re.sub(r"^(-?\d+)[.,]0+$", r"\1", cell)
