"""What the page's controls mean, as keywords of `read_specimens` and `analyse`."""

import re
from dataclasses import dataclass
from typing import Any

from .._cli.options import count, share
from .._inference.static_strength import HIGHEST_COV
from .._models.inputs import DataError
from .._reading.doubt import WrongOptionError
from .._reading.units import LIFE_UNITS

Answers = dict[str, list[str]]  # for each keyword of `read_specimens`, what the user chose


@dataclass(frozen=True)
class ReadingControl:
    label: str
    example: str = ""
    choices: tuple[str, ...] = ()
    of_columns: bool = False  #: it also offers the file's columns
    adds: bool = False  #: a new answer joins the earlier ones


READING = {
    "group": ReadingControl("Group by", choices=("none",), of_columns=True, adds=True),
    "stress_column": ReadingControl("Stress column", choices=("none",), of_columns=True),
    "cycles_column": ReadingControl("Life column", of_columns=True),
    "life_unit": ReadingControl("Unit of life", choices=tuple(LIFE_UNITS)),
    "runout_column": ReadingControl("Run-out column", choices=("none",), of_columns=True),
    "runout_value": ReadingControl("Value that marks a run-out", example="yes"),
    "runout_at": ReadingControl("Run-out from this many cycles", example="2000000"),
    "count_column": ReadingControl("Column of specimen counts", choices=("none",), of_columns=True),
    "leave_out": ReadingControl("Leave out rows", example="5, 9-12", adds=True),
    "accept": ReadingControl("Right as it is", adds=True),
    "decimal": ReadingControl("Decimal mark", choices=("point", "comma")),
    "sheet": ReadingControl("Sheet", example="Results"),
    "encoding": ReadingControl("Text encoding", example="cp1250"),
}


def with_answer(answers: Answers, option: str, value: str) -> Answers:
    kept = answers.get(option, []) if READING[option].adds and value != "none" else []
    return answers | {option: [*(old for old in kept if old not in (value, "none")), value]}


def without_answer(answers: Answers, option: str, value: str) -> Answers:
    rest = answers | {option: [old for old in answers.get(option, []) if old != value]}
    return {name: values for name, values in rest.items() if values}


def wrong_entry(answers: Answers, error: DataError | None) -> tuple[str, str] | None:
    """The option and the value of the user's own entry, if that is what the reader refuses."""
    if not isinstance(error, WrongOptionError) or error.doubt.option not in answers:
        return None
    option = str(error.doubt.option)
    entries = answers[option]
    return option, error.value if error.value in entries else entries[-1]


def reading_options(answers: Answers) -> dict[str, Any]:
    return {name: values if READING[name].adds else values[0] for name, values in answers.items()}


def analysis_options(pf: str, confidence: str, stresses: str, strength_at: str) -> dict[str, Any]:
    """The keywords of `analyse`, from the boxes. The probability and confidence are in per cent."""
    if not 0 < (failing := _from_percent(pf)) < 1:
        raise DataError("Give a probability of failure between 0 and 100%, such as 5.")
    if not 0.5 <= (sure := _from_percent(confidence)) < 1:
        raise DataError("Give a confidence from 50 to under 100%, such as 95.")
    try:
        levels = [share(word) for word in re.split(r",?\s+|;", stresses.strip(" ,")) if word]
    except ValueError:
        raise DataError(
            "Write the stresses with a decimal point and a space between them, such as 0.7 0.75."
        ) from None
    try:
        life = count(strength_at.strip())
    except ValueError:
        raise DataError("Write the life for the strength as a number, such as 2000000.") from None
    return {
        "pf": [failing],
        "confidence": sure,
        "stress": levels or None,
        "strength_at": life,
    }


def static_options(scatter: str, tests: str) -> dict[str, Any]:
    """The keywords for the static tests, from their two boxes; none if both are empty."""
    if not (scatter + tests).strip():
        return {}
    cov = _from_percent(scatter)
    if not 0 <= cov < HIGHEST_COV:
        raise DataError(
            f"Give the scatter of the static tests from 0 to under {HIGHEST_COV:.0%}, such as 4."
        )
    if 0 < 100 * cov < HIGHEST_COV and "%" not in scatter:
        raise DataError(
            f"A scatter of {scatter.strip()} could be a share or a percentage. Write it with its "
            "sign, such as 4%."
        )
    if not tests.strip().isdecimal():
        raise DataError("Give the number of static tests, such as 3.")
    return {"static_cov": cov, "static_tests": int(tests)}


def _from_percent(typed: str) -> float:
    """NaN unless it is a number. A percentage has no thousands, so a comma is a decimal mark."""
    found = re.fullmatch(r"\s*([0-9]+[.,]?[0-9]*|[.,][0-9]+)\s*%?\s*", typed)
    return float(found[1].replace(",", ".") + "e-2") if found else float("nan")
