"""What the user has said about a file."""

from collections.abc import Iterable
from dataclasses import dataclass

from .doubt import refuse_option
from .numbers import take_apart

DECIMALS = {"point": ".", "comma": ","}


@dataclass(frozen=True)
class Options:
    named: list[tuple[str, str]]  #: each option that names a column, with that name or number
    leave_out: list[str | int]
    stop: float | None
    runout_value: str | None
    life_unit: str | None
    decimal: str | None  #: the mark itself


def several(value: str | int | Iterable[str | int] | None) -> list[str | int]:
    if value is None:
        return []
    return list(value) if isinstance(value, Iterable) and not isinstance(value, str) else [value]


def one_of(value: str | None, choices: tuple[str, ...], option: str) -> str | None:
    if value is None or str(value).casefold() in choices:
        return value and value.casefold()
    raise refuse_option(option, value, f"{value!r} is not one of the choices.", choices)


def stopping_count(value: float | str) -> float:
    """A number, or one typed as 2e6 or 2,000,000; but not 2.000, which could be two numbers."""
    typed = take_apart(value if isinstance(value, str) else f"{value:.15e}")
    if typed and not (typed.ambiguous and "." in typed.digits):
        count = typed.value("." if "." in typed.decimal_marks else ",") or 0
        if 0 < count < float("inf"):
            return count
    raise refuse_option("runout_at", value, f"{value!r} is not a positive number of cycles.")
