"""The tables that take each stress level by itself."""

import numpy as np
import pandas as pd
from scipy import special

from ..._inference.life import fit_life
from ..._models.distribution import LifeDistribution
from ..._models.families import WEIBULL
from ..._models.ranks import plotting_positions
from ..._text import percent
from .._kolmogorov import ks_test, tabled_critical_value
from .._one_level import average_weibull
from .fair_test import SIGNIFICANCE, fair_test
from .level import Level
from .table import PF, STRESS, Row, correlation, reason_in, remark, table

LIFE_COLUMNS = ["Mean life", PF, "Life", "Safety factor", "Broke before it", "Expected"]
COUNTS_NOTE = (
    "The safety factor is the mean life over the life (Tao et al., Eqs. 16 to 18), and is no "
    "margin of safety. If a life is right, about as many specimens broke before it as expected."
)
_RANKS = "at the mean ranks i/(n + 1)"
_ADJUSTED = "A run-out is not plotted, but raises the ranks of longer lives (Johnson's ranks)."
_METHODS = {"graphical": "graphical", "moments": "moments", "likelihood": "mle"}


def weibull_parameters(levels: list[Level]) -> pd.DataFrame:
    note = (
        "The methods of Oh and Lee, Eqs. 3 to 15. Graphical: least squares of ln(−ln(1 − F)) on ln "
        f"N, {_RANKS}. Moments: shape = V^−1.08, with n − 1 in the standard deviation. Scales are "
        "in cycles. Run-outs adjust the ranks of the graphical method, count as failures in the "
        "moments, and count as unbroken in the likelihood. A level with run-outs has no average."
    )
    rows = [_three_methods(level) for level in levels]
    return table(rows, [STRESS, "Specimens", "Run-outs", *_weibull_columns()], note, has_lives=True)


def with_runouts_as_failures(levels: list[Level]) -> pd.DataFrame:
    note = (
        "The same methods, with each run-out counted as a failure where its test stopped, as in "
        "the HPFRC paper's Table 4. That tends to understate both life and scatter, so use this "
        "table only to check such a paper. The K-S distance is the papers' own, for the average."
    )
    rows = []
    for level in (level.all_failed() for level in levels if level.has_runouts):
        rows.append(row := _three_methods(level))
        with reason_in(row):
            row["K-S distance"] = ks_test(level.cycles, level.weibull).distance
    columns = [STRESS, "Specimens", *_weibull_columns(), "K-S distance"]
    return table(rows, columns, note, has_lives=True)


def _weibull_columns() -> list[str]:
    columns = [f"{name}, {way}" for way in [*_METHODS, "average"] for name in ("Shape", "Scale")]
    return [*columns[:2], "R², graphical", *columns[2:]]


def _three_methods(level: Level) -> Row:
    row = _row_of(level) | {"Run-outs": int(level.runout.sum())}
    for name, method in _METHODS.items():
        with reason_in(row):
            fit = fit_life(level.cycles, level.runout, method=method)
            row |= {f"Shape, {name}": fit.shape, f"Scale, {name}": fit.scale}
            if name == "graphical":
                row["R², graphical"] = _straightness(level, fit) ** 2
    if not level.has_runouts:
        with reason_in(row):
            average = average_weibull(level.cycles)
            row |= {"Shape, average": average.shape, "Scale, average": average.scale}
    return row


def _row_of(level: Level) -> Row:
    return {STRESS: level.stress, "Specimens": len(level.cycles)}


def _straightness(level: Level, fit: LifeDistribution) -> float:
    """The correlation of the failures on the probability paper of this fit."""
    failed = ~level.runout
    positions = plotting_positions(level.cycles, level.runout)[failed]
    quantile = WEIBULL.quantile if fit.distribution == "weibull" else special.ndtri
    return correlation(np.log(level.cycles[failed] - fit.threshold), quantile(positions))


def lognormal_lines(levels: list[Level]) -> pd.DataFrame:
    note = (
        "Least squares for t = A log N + B, where t is the standard normal quantile of the "
        f"probability of failure {_RANKS} (Inoue et al., Eqs. 1 to 7). Logarithms are to base 10. "
        f"{_ADJUSTED}"
    )
    columns = ["Slope A", "Intercept B", "Median life", "Deviation of log N", "Correlation"]
    rows = []
    for level in levels:
        rows.append(row := _row_of(level))
        with reason_in(row):
            fit = fit_life(level.cycles, level.runout, "lognormal", "graphical")
            deviation = fit.shape / np.log(10)
            line = 1 / deviation, -np.log10(fit.scale) / deviation
            values = *line, fit.scale, deviation, _straightness(level, fit)
            row |= dict(zip(columns, values, strict=True))
    return table(rows, [STRESS, "Specimens", *columns], note, has_lives=True)


def three_parameter_lines(levels: list[Level]) -> pd.DataFrame:
    note = (
        f"Least squares for ln(−ln(1 − F)) = A ln(N − C) + B, {_RANKS}. The threshold C, from zero "
        "up, is that with the highest correlation (Inoue et al., Eqs. 1 to 6). The scale is in "
        f"cycles beyond C. {_ADJUSTED}"
    )
    columns = ["Shape A", "Intercept B", "Threshold C", "Scale", "Correlation"]
    rows = []
    for level in levels:
        rows.append(row := _row_of(level))
        with reason_in(row):
            fit = fit_life(level.cycles, level.runout, "weibull3", "graphical")
            line = fit.shape, -fit.shape * np.log(fit.scale), fit.threshold
            row |= dict(zip(columns, (*line, fit.scale, _straightness(level, fit)), strict=True))
    return table(rows, [STRESS, "Specimens", *columns], note, has_lives=True)


def kolmogorov_smirnov(levels: list[Level], seed: int) -> pd.DataFrame:
    note = (
        "The papers' distance looks only just after each failure (Tao et al., Eqs. 10 to 12). The "
        "standard one, as in R and SciPy, also looks just before. The tabled critical value, at "
        f"{percent(SIGNIFICANCE)}, is for a distribution that was chosen in advance, and passes a "
        "fitted one too easily. So the verdict is on the standard distance, against simulated "
        "tests that are each fitted again. With few specimens, a pass is weak evidence. With "
        "run-outs, the likelihood fit is tested against Kaplan and Meier's estimate, and no table "
        "applies."
    )
    distances = ["Distance, as in the papers", "Distance, standard"]
    fair = ["Critical value, simulated", "p-value"]
    rows = []
    for level in levels:
        rows.append(row := _row_of(level))
        with reason_in(row, "test"):
            test = fair_test(level, seed)
            row |= {"Fit": level.method} | dict(zip(distances + fair, test, strict=True))
            if not level.has_runouts:
                row["Critical value, tabled"] = tabled_critical_value(
                    SIGNIFICANCE, len(level.cycles)
                )
            if np.sum(~level.runout) < 3:  # any two lives lie alike about their own fit
                row |= dict.fromkeys(fair, np.nan) | {"Verdict": "too few failures"}
            else:
                row["Verdict"] = "rejected" if test.p_value <= SIGNIFICANCE else "not rejected"
    columns = [STRESS, "Specimens", "Fit", *distances, "Critical value, tabled", *fair, "Verdict"]
    return table(rows, columns, note, has_lives=False)


def lives(levels: list[Level], shares: list[float]) -> pd.DataFrame:
    note = (
        "Lives in cycles, from each level's averaged Weibull distribution (Singh et al., Eqs. 11 "
        "and 12). A level with run-outs uses its likelihood fit, which counts them as unbroken. "
        f"{COUNTS_NOTE}"
    )
    rows = []
    for level in levels:
        refused: Row = {STRESS: level.stress}
        with reason_in(refused):
            rows += [row | {"Fit": level.method} for row in life_rows(level, level.weibull, shares)]
            continue
        rows.append(refused)
    return table(rows, [STRESS, "Fit", *LIFE_COLUMNS], note, has_lives=True)


def life_rows(level: Level, weibull: LifeDistribution, shares: list[float]) -> list[Row]:
    """The life at each probability, with the number of the level's specimens that broke sooner."""
    rows = []
    for pf in shares:
        life, mean = weibull.life(pf), weibull.mean_life()
        sooner = level.cycles < life
        broke, expected = int(np.sum(sooner & ~level.runout)), pf * len(level.cycles)
        values = mean, pf, life, np.divide(mean, life), broke, expected
        rows.append(row := {STRESS: level.stress} | dict(zip(LIFE_COLUMNS, values, strict=True)))
        if life > level.cycles.max() and level.has_runouts:
            remark(row, "Extrapolated: the tests were stopped before this life.")
        elif np.any(sooner & level.runout):
            remark(row, "A run-out was stopped before this life, so the count may be too low.")
    return rows


def taos_moments(levels: list[Level], shares: list[float]) -> pd.DataFrame:
    note = (
        "The method of moments with n in the standard deviation, and the papers' K-S distance and "
        "the safety factors for that fit (Tao et al., Tables 5, 7 and 10). A safety factor is the "
        "mean life over the life, and is no margin of safety. Run-outs count as failures."
    )
    factors = {f"Safety factor, {percent(pf)} failing": pf for pf in shares}
    rows = []
    for level in levels:
        rows.append(row := _row_of(level))
        with reason_in(row):
            fit = fit_life(level.cycles, level.runout, method="moments-population")
            row |= {"Shape": fit.shape, "Scale": fit.scale}
            row["K-S distance"] = ks_test(level.cycles, fit).distance
            row |= {name: np.divide(fit.mean_life(), fit.life(pf)) for name, pf in factors.items()}
    columns = [STRESS, "Specimens", "Shape", "Scale", "K-S distance", *factors]
    return table(rows, columns, note, has_lives=True)
