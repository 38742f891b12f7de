"""What a spreadsheet shows for a number: its marks and its scale, but all of its digits."""

import operator
import re
from functools import lru_cache

from openpyxl.styles.numbers import is_date_format
from openpyxl.utils.datetime import from_excel

from ..numbers import normalise, take_apart
from ..vocabulary import says_runout
from .rows import Exact, Formatted, tidy

_TOKEN = re.compile(r'"[^"]*"|\[[^\]]*\]|[\\_*].|general|e[-+]|.', re.IGNORECASE)
_CONDITION = re.compile(r"\[([<>=]+) ?(-?\d+\.?\d*(?:e[-+]?\d+)?)\]", re.IGNORECASE)
_TESTS = {">": operator.gt, ">=": operator.ge, "<": operator.lt, "<=": operator.le}
_TESTS |= {"=": operator.eq, "<>": operator.ne}


@lru_cache(maxsize=20_000)
def formatted(value: float, code: str, from_1904: bool = False) -> str:
    """The cell for a number with one of Excel's format codes.

    >>> formatted(2e6, '[>=2000000]#,##0"+";#,##0'), formatted(13320, "#,##0,")
    ('2000000+', '13.32')
    """
    if code == "General":
        return Exact(f"{value:.15g}")
    if is_date_format(code[:255]):
        return str(from_excel(value + 1462 * from_1904)) if 0 <= value < 2e6 else "#VALUE!"
    sections = _sections(code[:255])
    conditional = any(condition for condition, *_ in sections)
    for i, (condition, before, after, scale) in enumerate(sections):
        if condition:
            applies = _TESTS.get(condition[1], operator.eq)(value, float(condition[2]))
        else:
            applies = conditional or (value > 0, value < 0, value == 0)[i]
        if applies:
            return shown(value, before, after, scale)
    return shown(value, *sections[0][1:])


def shown(value: float, before: str, after: str | None, scale: int) -> str:
    """A number between the texts of its format. With no `after`, the format shows no digits."""
    if after is None and before.strip():
        return tidy(before)
    number = f"{value / 10**scale:.15g}"
    after = re.sub(rf"^ ?[x×·*] ?10\^{scale}", "", normalise(after or ""))  # it says the scale
    cell, label = Formatted(number), tidy(f"{before} {after}")
    if not (label or scale):
        return Exact(number)
    if label and (typed := take_apart(before + number + after)) and typed.digits in number:
        cell = Formatted(tidy(before + number + after))
    elif says_runout(label):
        cell = Formatted(number + "+")
    else:
        cell.label = label
    cell.scale = scale
    return cell


@lru_cache(maxsize=256)
def _sections(code: str) -> list[tuple[re.Match[str] | None, str, str | None, int]]:
    """For each part of a format: its condition, the texts around the digits, and the scale."""
    parts: list[list[str]] = [[]]
    for token in _TOKEN.findall(code):
        if token == ";":
            parts.append([])
        else:
            parts[-1].append(token)
    sections: list[tuple[re.Match[str] | None, str, str | None, int]] = []
    for tokens in parts[:3]:
        condition = next(filter(None, map(_CONDITION.fullmatch, tokens)), None)
        digits = [i for i, t in enumerate(tokens) if t.lower() in ("0", "#", "?", "@", "general")]
        if not digits:
            sections.append((condition, _literal(tokens), None, 0))
            continue
        before, after = tokens[: digits[0]], tokens[digits[-1] + 1 :]
        commas = next((i for i, token in enumerate(after) if token != ","), len(after))
        # A point that is only a letter, as in 0"."0 for tens of thousands, shifts the digits too.
        point = next(
            (i for i in range(digits[0], digits[-1]) if tokens[i] in ('"."', "\\.")), len(tokens)
        )
        scale = 3 * min(commas, 4) + sum(i > point for i in digits)
        sections.append((condition, _literal(before), _literal(after), scale))
    return sections


def _literal(tokens: list[str]) -> str:
    """Without colours and padding. A true % sign goes too, as the stored number is the ratio."""
    kept = (token for token in tokens if token[0] not in "[_*%.,")
    return "".join(token.strip('"').removeprefix("\\") for token in kept)
