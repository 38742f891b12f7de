"""The tables of the S-N curves, which join the stress levels."""

from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from ..._models import inputs
from ..._models.inputs import DataError, Flags, Floats
from ..._models.ranks import plotting_positions
from .._curves import fit_mccall, fit_wohler
from .._power_law import PowerLaw, fit_power_law, weibull_from_curve
from .by_level import COUNTS_NOTE, LIFE_COLUMNS, life_rows
from .level import Level
from .table import PF, STRESS, Row, correlation, reason_in, remark, table

_AS_FAILURES = "Run-outs count as failures where their tests stopped, as in the papers."


@dataclass(frozen=True, eq=False)
class Curves:
    stress: Floats
    cycles: Floats
    runout: Flags
    levels: list[Level]
    shares: list[float]
    strength_at: float

    def wohler(self) -> pd.DataFrame:
        note = (
            "Least squares for S = a + b log N through all specimens (Singh et al., Eq. 1). "
            f"Logarithms are to base 10. {_AS_FAILURES}"
        )
        row: Row = {}
        with reason_in(row, "line"):
            self._require_a_curve()
            self._add_line(row, self.stress, self.cycles, logarithmic=False)
        return table([row], ["Equation", "a", "b", "R²", self._strength], note, has_lives=True)

    def equations(self, *, logarithmic: bool) -> pd.DataFrame:
        note = (
            f"For each probability, least squares for {'log ' * logarithmic}S = a + b log N "
            "through the levels' Weibull lives, as Inoue et al. fit their Eq. 8 to the medians. "
            "Logarithms are to base 10. R² is that of those few lives, and not of the specimens. A "
            "level with run-outs has its likelihood fit, and a level with no fit is left out."
        )
        fitted = {}
        for level in self.levels:
            with suppress(DataError):  # the table of lives gives the reason
                fitted[level.stress] = level.weibull
        rows = []
        for pf in self.shares:
            rows.append(row := dict[str, object]({PF: pf, "Levels": len(fitted)}))
            with reason_in(row, "line"):
                if len(fitted) < 2:
                    raise DataError("it needs a Weibull fit at two stress levels")
                lives = np.array([weibull.life(pf) for weibull in fitted.values()])
                self._add_line(row, np.array([*fitted]), lives, logarithmic=logarithmic)
                if len(fitted) == 2:
                    remark(row, "A line through two levels always has an R² of 1.")
        columns = [PF, "Levels", "Equation", "a", "b", "R²", self._strength]
        return table(rows, columns, note, has_lives=True)

    def power_law(self) -> pd.DataFrame:
        note = (
            "Least squares for log N = log C − m log S through all specimens (Singh et al., Eqs. 6 "
            "to 9). Logarithms are to base 10, and s is the standard error of log N about the "
            "line. The Weibull shape is π/(2.303 s √6): that formula needs natural logarithms, so "
            f"ours differs from the shape in their Table 3. {_AS_FAILURES}"
        )
        row: Row = {}
        with reason_in(row, "curve"):
            law, unit = self._law, self._unit
            log_c = np.log10(law.c) + law.m * np.log10(unit)
            row |= {"m": law.m, "C": 10**log_c, "log C": log_c, "s": law.deviation / np.log(10)}
            row["R²"] = correlation(np.log(self.stress), np.log(self.cycles)) ** 2
            strength = unit * np.power(law.c / self.strength_at, np.divide(1, law.m))
            self._add_strength(row, strength, falls=law.m > 0)
            row["Weibull shape"] = weibull_from_curve(law.c, law.deviation).shape
        columns = ["m", "C", "log C", "s", "Weibull shape", "R²", self._strength]
        return table([row], columns, note, has_lives=True)

    def lives_on_the_power_law(self) -> pd.DataFrame:
        note = (
            "Scales and lives in cycles, from the power law and its one Weibull shape (Singh et "
            f"al., Eqs. 10 to 12). {_AS_FAILURES} {COUNTS_NOTE}"
        )
        rows: list[Row] = []
        refused: Row = {}
        with reason_in(refused, "curve"):
            law = self._law
            for level in self.levels:
                weibull = weibull_from_curve(law.life(level.stress / self._unit), law.deviation)
                own = life_rows(level, weibull, self.shares)
                rows += [row | {"Scale": weibull.scale} for row in own]
        return table(rows or [refused], [STRESS, "Scale", *LIFE_COLUMNS], note, has_lives=True)

    def mccall(self, every_level: list[Level]) -> pd.DataFrame:
        note = (
            "The share that survives is L = 10^(−a S^b (log N)^c). The constants and R² are from "
            "least squares of log log N on log S and log(−log L), with the lives ranked within "
            "each level (the HPFRC paper, Eqs. 13 and 14). Run-outs adjust the ranks, and are not "
            "fitted."
        )
        rows: list[Row] = []
        refused: Row = {}
        with reason_in(refused, "model"):
            self._require_a_curve()
            model = fit_mccall(self.stress, self.cycles, self.runout)
            seen, fitted = [], []
            for level in every_level:
                pf = plotting_positions(level.cycles, level.runout)[~level.runout]
                seen.append(level.cycles[~level.runout])
                fitted.append(model.life(pf, level.stress))
            both = (np.log(np.log(np.concatenate(lives))) for lives in (seen, fitted))
            constants = vars(model) | {"R²": correlation(*both) ** 2}
            for share in self.shares:
                at_one = model.a * np.log10(self.strength_at) ** model.c
                strength = np.power(-np.log10(1 - share) / at_one, np.divide(1, model.b))
                rows.append(row := constants | {PF: share})
                self._add_strength(row, strength, falls=model.b > 0)
        columns = ["a", "b", "c", "R²", PF, self._strength]
        return table(rows or [refused], columns, note, has_lives=True)

    @property
    def _strength(self) -> str:
        return f"Strength at {self.strength_at:,.0f} cycles"

    @property
    def _unit(self) -> float:
        """A typical stress. In units of it, no power of a stress overflows."""
        return float(self.stress.max())

    @cached_property
    def _law(self) -> PowerLaw:
        self._require_a_curve()
        return fit_power_law(self.stress / self._unit, self.cycles)

    def _require_a_curve(self) -> None:
        inputs.require_failures(self.cycles, self.runout)
        if not np.ptp(self.stress) > 0:
            raise DataError("it needs two stress levels")

    def _add_line(self, row: Row, stress: Floats, lives: Floats, *, logarithmic: bool) -> None:
        if logarithmic:
            inputs.require_scatter(inputs.positive(lives, "lives"), np.zeros(lives.size, bool))
            b, a = np.polyfit(np.log10(lives), np.log10(stress), 1)
        else:
            line = fit_wohler(stress, lives)
            a, b = line.intercept, line.slope
        y, at_life = (
            (np.log10(stress) if logarithmic else stress),
            a + b * np.log10(self.strength_at),
        )
        equation = f"{'log ' * logarithmic}S = {a:.5g} {'−' if b < 0 else '+'} {abs(b):.5g} log N"
        row |= {"Equation": equation.replace("= -", "= −"), "a": a, "b": b}
        row["R²"] = correlation(np.log(lives), y) ** 2
        self._add_strength(row, np.power(10, at_life) if logarithmic else at_life, falls=b < 0)

    def _add_strength(self, row: Row, strength: float, *, falls: bool) -> None:
        failed_at = self.stress[~self.runout]
        if not falls:
            remark(row, "No strength: life does not fall as the stress rises.")
        elif not 0 < strength < np.inf:
            remark(row, "No strength: the line does not reach that life at any positive stress.")
        else:
            row[self._strength] = float(strength)
            is_tested = failed_at.min() <= strength <= failed_at.max()
            if not is_tested or self.strength_at > self.cycles.max():
                remark(row, "The strength is extrapolated.")
