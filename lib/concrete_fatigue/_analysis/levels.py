"""Each stress level alone, and the methods of the literature. No design life rests on these."""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd

from .._inference.life import RUNOUT_TREATMENT, fit_life
from .._models.inputs import DataError, Flags, Floats
from ..literature import McCallModel, WohlerLine, fit_mccall, fit_wohler

METHODS = [
    ("weibull", "mle"),
    ("lognormal", "mle"),
    ("weibull", "graphical"),
    ("weibull", "moments"),
    ("weibull3", "graphical"),
]


@dataclass(frozen=True)
class MethodFit:
    """The parameters by one method, or the reason why there are none."""

    distribution: str
    method: str
    shape: float | None
    scale: float | None
    threshold: float | None
    reason: str | None
    runout_treatment: str


@dataclass(frozen=True)
class Level:
    stress: float | None
    specimens: int
    runouts: int
    methods: list[MethodFit]  #: in the order of METHODS


@dataclass(frozen=True)
class NoFit:
    reason: str


@dataclass(frozen=True)
class Literature:
    wohler: WohlerLine | NoFit
    mccall: McCallModel | NoFit


def fit_levels(rows: pd.DataFrame) -> list[Level]:
    """Fit each stress level by every method, from the highest stress down."""
    stress, cycles, runout = (rows[name].to_numpy() for name in ("stress", "cycles", "runout"))
    levels = []
    for level in np.unique(stress)[::-1].tolist():
        at = np.isnan(stress) if math.isnan(level) else stress == level
        methods = [_fit(cycles[at], runout[at], *method) for method in METHODS]
        counts = int(at.sum()), int(runout[at].sum())
        levels.append(Level(None if math.isnan(level) else level, *counts, methods))
    return levels


def _fit(cycles: Floats, runout: Flags, distribution: str, method: str) -> MethodFit:
    treatment = RUNOUT_TREATMENT[method]
    try:
        fit = fit_life(cycles, runout, distribution, method)
    except DataError as error:
        return MethodFit(distribution, method, None, None, None, str(error), treatment)
    return MethodFit(distribution, method, fit.shape, fit.scale, fit.threshold, None, treatment)


def fit_literature(rows: pd.DataFrame) -> Literature:
    wohler: WohlerLine | NoFit
    mccall: McCallModel | NoFit
    try:
        wohler = fit_wohler(rows.stress, rows.cycles)
    except DataError as error:
        wohler = NoFit(str(error))
    try:
        mccall = fit_mccall(rows.stress, rows.cycles, rows.runout)
    except DataError as error:
        mccall = NoFit(str(error))
    return Literature(wohler, mccall)
