"""A table's rows, in which a method that fails leaves its reason, and the table's note."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
import pandas as pd

from ..._models.inputs import DataError, Floats
from ..._text import capitalised

STRESS, PF, REMARK = "Stress", "Probability of failure", "Remark"

Row = dict[str, Any]


def remark(row: Row, text: str) -> None:
    if text not in row.setdefault(REMARK, ""):
        row[REMARK] = f"{row[REMARK]} {text}".strip()


@contextmanager
def reason_in(row: Row, method: str = "") -> Iterator[None]:
    """Turn a refusal into the row's remark, so that the rest of the table goes on."""
    try:
        yield
    except DataError as error:
        if f": {error}." not in row.get(REMARK, ""):
            remark(row, capitalised(f"no {method or 'fit'}: {error}."))


def table(rows: list[Row], columns: list[str], note: str, *, has_lives: bool) -> pd.DataFrame:
    """The rows under these columns and a last one of remarks. Endless values become missing."""
    frame = pd.DataFrame(rows, columns=[*columns, REMARK]).replace([np.inf, -np.inf], np.nan)
    frame[REMARK] = [row.get(REMARK, "") for row in rows]
    frame.attrs = {"note": note, "has_lives": has_lives}
    return frame


def correlation(x: Floats, y: Floats) -> float:
    return float(np.corrcoef(x, y)[0, 1])
