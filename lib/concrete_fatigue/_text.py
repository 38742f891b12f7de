"""Numbers and users' names as text."""

import math
import numbers
import re
import unicodedata
from collections.abc import Iterable, Sequence
from decimal import ROUND_FLOOR, Context
from itertools import groupby


def number(value: object) -> str:
    """Three significant digits for a float, with no exponent in the range that lives take.

    >>> [number(x) for x in (1234567.8, 1234567, 0.85, 0.012345, None, True)]
    ['1,230,000', '1,234,567', '0.85', '0.0123', '–', 'yes']
    """
    if value is None or (isinstance(value, float) and math.isnan(value)):
        return "–"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, numbers.Integral):
        return f"{value:,}"
    if isinstance(value, float):
        return f"{float(f'{value:.3g}'):,.0f}" if 100 <= abs(value) < 1e12 else f"{value:.3g}"
    return str(value)


def at_least(bound: float) -> str:
    """A positive lower bound as `number` writes it, but never rounded up.

    >>> at_least(622_910.0), at_least(0.55291)
    ('622,000', '0.552')
    """
    return number(rounded_down(bound))


def rounded_down(bound: float) -> float:
    return float(Context(prec=3, rounding=ROUND_FLOOR).create_decimal(str(bound)))


def design_life(cycles: float) -> float:
    """A design life in whole cycles, to three digits and never rounded up.

    >>> design_life(71_675.0), design_life(94.9), design_life(0.4)
    (71600.0, 94.0, 0.0)
    """
    return rounded_down(math.floor(cycles))


def whole_cycles(bound: float) -> str:
    """A bound on life as text.

    >>> whole_cycles(71_675.0), whole_cycles(94.9), whole_cycles(1.239e25)
    ('71,600', '94', '1.23e+25')
    """
    return number(design_life(bound))


def percent(share: float) -> str:
    return f"{100 * share:g}%"


def printable(text: str) -> str:
    """The text without control characters, which a terminal or an SVG file would act on."""
    return re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]", " ", text)


def listed(items: Sequence[str]) -> str:
    """The items as a sentence lists them.

    >>> listed(["a"]), listed(["a", "b", "c"])
    ('a', 'a, b and c')
    """
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def ranges(numbers: Iterable[int]) -> str:
    """Whole numbers as a printer's dialogue takes its pages.

    >>> ranges([9, 5, 10, 11, 7, 12])
    '5,7,9-12'
    """
    runs = [
        [n for _, n in run]
        for _, run in groupby(enumerate(sorted(set(numbers))), lambda pair: pair[1] - pair[0])
    ]
    return ",".join(f"{r[0]}-{r[-1]}" if len(r) > 2 else ",".join(map(str, r)) for r in runs)


def aligned(table: Sequence[Sequence[str]], text_columns: int = 0) -> list[str]:
    """Lines for a terminal: the first `text_columns` to the left, and the others to the right."""
    widths = [max(map(_width, column)) for column in zip(*table, strict=True)]

    def padded(i: int, cell: str) -> str:
        gap = " " * (widths[i] - _width(cell))
        return cell + gap if i < text_columns else gap + cell

    return [("  " + "  ".join(padded(*cell) for cell in enumerate(row))).rstrip() for row in table]


def _width(text: str) -> int:
    return sum(2 if unicodedata.east_asian_width(c) in "WF" else 1 for c in text)


def capitalised(text: str) -> str:
    """The text with a capital first. Unlike `str.capitalize`, it leaves "Weibull" alone."""
    return text[:1].upper() + text[1:]
