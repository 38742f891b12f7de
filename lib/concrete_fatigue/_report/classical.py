"""The classical limits, with the few numbers from which a spreadsheet gives them again."""

import math
from dataclasses import dataclass

from .._analysis.classical import Classical, classical_limits
from .._analysis.design import Life
from .._analysis.group import Group
from .._analysis.overview.table import Table, life_cell, stress_cell, table_of
from .._analysis.settings import Settings
from .._analysis.wording import StressWords
from .._text import percent, whole_cycles


@dataclass(frozen=True)
class ClassicalSection:
    on_line: bool
    runouts: int
    constants: dict[str, str]  #: by the symbols of the formulas
    table: Table


def classical_section(
    group: Group, lives: list[Life], settings: Settings, words: StressWords
) -> ClassicalSection | None:
    if (classical := classical_limits(group, lives, settings)) is None:
        return None
    rows = [
        {
            words.label: stress_cell(each.life.stress),
            "Failing": percent(each.life.pf),
            "k for prediction": f"{each.prediction.factor:.5f}",
            "Prediction limit": _cycles(each.prediction.cycles),
            "k for tolerance": f"{each.tolerance.factor:.5f}",
            "Tolerance limit": _cycles(each.tolerance.cycles),
            "Design life": life_cell(each.life.lower),
        }
        for each in classical.limits
    ]
    table = table_of("The classical limits beside the design life, in cycles", rows)
    on_line = classical.fit.stress is not None
    return ClassicalSection(on_line, classical.runouts, _constants(classical), table)


def _cycles(limit: float) -> str:
    if not math.isfinite(limit):
        return "no limit"
    return whole_cycles(limit) if limit >= 1 else "under 1"


def _constants(classical: Classical) -> dict[str, str]:
    fit = classical.fit
    # No two symbols differ in case alone, which a spreadsheet ignores.
    values = {"n": fit.specimens, "m": fit.mean_log_life, "sd": fit.deviation}
    if fit.stress is not None:
        values |= {"b": fit.slope, "xmean": fit.mean_x, "Sxx": fit.x_squares}
    return {symbol: f"{value:.7g}" for symbol, value in values.items()}
