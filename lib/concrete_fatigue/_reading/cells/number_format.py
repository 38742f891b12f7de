"""What a spreadsheet shows for a number: its marks and its scale, but all of its digits."""

import operator
import re
from functools import lru_cache
from itertools import takewhile
from typing import NamedTuple

from openpyxl.styles.numbers import is_date_format
from openpyxl.utils.datetime import from_excel

from ..numbers import normalise, take_apart
from ..vocabulary import says_runout
from .rows import Exact, Formatted, tidy

_TOKEN = re.compile(r'"[^"]*"|\[[^\]]*\]|[\\_*].|general|e[-+]|.', re.IGNORECASE)
_CONDITION = re.compile(r"\[([<>=]+) ?(-?\d+\.?\d*(?:e[-+]?\d+)?)\]", re.IGNORECASE)
_COMPARISONS = {
    ">": operator.gt,
    ">=": operator.ge,
    "<": operator.lt,
    "<=": operator.le,
    "=": operator.eq,
    "<>": operator.ne,
}
_DIGITS = ("0", "#", "?", "@", "general")
_DAYS_1900_TO_1904 = 1462
_LAST_DAY = 2e6  # of Excel's count of days, well before Python's last date


class _Section(NamedTuple):
    """One part of a format code."""

    condition: re.Match[str] | None  #: such as [>=2000000]
    before: str  #: the text in front of the digits
    after: str | None  #: the text behind them; None if the section shows no digits
    scale: int  #: the power of ten by which the number is divided for display


@lru_cache(maxsize=20_000)
def formatted(value: float, code: str, from_1904: bool = False) -> str:
    """The cell for a number with one of Excel's format codes.

    >>> formatted(2e6, '[>=2000000]#,##0"+";#,##0'), formatted(13320, "#,##0,")
    ('2000000+', '13.32')
    """
    if code == "General":
        return Exact(f"{value:.15g}")
    if is_date_format(code[:255]):
        days = value + (_DAYS_1900_TO_1904 if from_1904 else 0)
        return str(from_excel(days)) if 0 <= value < _LAST_DAY else "#VALUE!"
    section = _section_for(value, _sections(code[:255]))
    return shown(value, section.before, section.after, section.scale)


def _section_for(value: float, sections: list[_Section]) -> _Section:
    """The section that shows this value. Without conditions, they go by its sign: +, − and 0."""
    has_conditions = any(section.condition for section in sections)
    for section, has_its_sign in zip(sections, (value > 0, value < 0, value == 0), strict=False):
        if section.condition:
            sign, limit = section.condition.groups()
            if _COMPARISONS.get(sign, operator.eq)(value, float(limit)):
                return section
        elif has_conditions or has_its_sign:
            return section
    # A number that meets no condition is shown as it is.
    return _Section(None, "", "", 0) if has_conditions else sections[0]


def shown(value: float, before: str, after: str | None, scale: int) -> str:
    """A number between the texts of its format. With no `after`, the format shows no digits."""
    if after is None and before.strip():
        return tidy(before)
    number = f"{value / 10**scale:.15g}"
    after = re.sub(rf"^ ?[x×·*] ?10\^{scale}", "", normalise(after or ""))  # it says the scale
    cell, label = Formatted(number), tidy(f"{before} {after}")
    if not (label or scale):
        return Exact(number)
    # The texts are a mark or a unit that we can read, or say "run-out", or are kept as a label.
    if label and (typed := take_apart(before + number + after)) and typed.digits in number:
        cell = Formatted(tidy(before + number + after))
    elif says_runout(label):
        cell = Formatted(number + "+")
    else:
        cell.label = label
    cell.scale = scale
    return cell


@lru_cache(maxsize=256)
def _sections(code: str) -> list[_Section]:
    """A format has up to three parts for numbers, with semicolons between them."""
    parts: list[list[str]] = [[]]
    for token in _TOKEN.findall(code):
        if token == ";":
            parts.append([])
        else:
            parts[-1].append(token)
    return [_section(tokens) for tokens in parts[:3]]


def _section(tokens: list[str]) -> _Section:
    condition = next(filter(None, map(_CONDITION.fullmatch, tokens)), None)
    digits = [i for i, token in enumerate(tokens) if token.lower() in _DIGITS]
    if not digits:
        return _Section(condition, _literal(tokens), None, 0)
    before, after = tokens[: digits[0]], tokens[digits[-1] + 1 :]
    # Each comma that follows the digits divides by a thousand.
    commas = len(list(takewhile(lambda token: token == ",", after)))
    # A point that is only a letter, as in 0"."0 for tens of thousands, shifts the digits too.
    points = [i for i in range(digits[0], digits[-1]) if tokens[i] in ('"."', "\\.")]
    shifted = sum(i > points[0] for i in digits) if points else 0
    return _Section(condition, _literal(before), _literal(after), 3 * min(commas, 4) + shifted)


def _literal(tokens: list[str]) -> str:
    """The text that the tokens show, without a true % sign, as the stored number is the ratio."""
    kept = (token for token in tokens if token[0] not in "[_*%.,")
    return "".join(token.strip('"').removeprefix("\\") for token in kept)
