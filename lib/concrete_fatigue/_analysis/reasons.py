"""Two things about a recommended design life that surprise its user, and how they are found."""

from contextlib import suppress
from dataclasses import dataclass

import numpy as np
import pandas as pd

from .._inference.recommended import ModelSet
from .._models.inputs import DataError
from .design import Life
from .line import AtOneLevel, fit_line
from .settings import Settings

_LEAST_EFFECT = 2  # as a factor on the design life
_MOST_SPECIMENS = 1_000  # among more, a few lives have no such effect
_STEP = 1.01  # as a factor on the stress
_LEVEL = 0.15  # the fall of the bound's logarithm with stress, over that of the median's


@dataclass(frozen=True)
class LongLives:
    """The longest lives lower the design life, as they widen the scatter."""

    rows: tuple[int, ...]
    cycles: float
    unbroken: bool
    ordinary: float  #: the median life that the other specimens suggest for them
    stress: float | None  #: of the design life
    effect: float  #: the design life with ordinary lives in their place, over the real one


@dataclass(frozen=True)
class LevelBound:
    """The design life hardly changes between two stresses, though the median life does."""

    low: float
    high: float
    scatter_grows: bool  #: towards the lower stress, in the governing model


def long_lives(rows: pd.DataFrame, life: Life, settings: Settings) -> LongLives | None:
    """Find out by trial: give the longest-lived specimens an ordinary life, and fit again."""
    if len(rows) > _MOST_SPECIMENS or not life.lower:
        return None
    is_long = rows.cycles == rows.cycles.max()
    if is_long.all() or (rest := fit_line(rows[~is_long], settings, [])) is None:
        return None
    long = rows[is_long]
    if isinstance(rest, AtOneLevel) and (abs(long.stress - (rest.stress or 0)) > 0).any():
        return None  # the others say nothing of that stress
    ordinary = long.stress.map(lambda stress: rest.source.life(0.5, stress))
    if (shortened := ordinary[ordinary < long.cycles]).empty:
        return None

    trial = rows.astype({"cycles": float})
    trial.loc[shortened.index, "cycles"] = shortened
    trial.loc[shortened.index, "runout"] = False
    with suppress(DataError):  # the trial gives no design life to compare with
        if line := fit_line(trial, settings, []):
            models = line.candidates()
            bound = models.lower_bound(
                life.pf, life.stress, settings.confidence, seed=settings.seed
            )
            if bound >= _LEAST_EFFECT * life.lower:
                changed = rows.loc[shortened.index]
                return LongLives(
                    rows=tuple(dict.fromkeys(changed.row.tolist())),
                    cycles=float(changed.cycles.max()),
                    unbroken=bool(changed.runout.all()),
                    ordinary=float(shortened.max()),
                    stress=life.stress,
                    effect=bound / life.lower,
                )
    return None


def level_bound(models: ModelSet, life: Life, settings: Settings) -> LevelBound | None:
    """The level stretch that begins at the stress of this life, if there is one."""
    if not (models.has_curve and life.stress and life.lower and life.governing):
        return None
    stresses = life.stress * _STEP ** np.arange(50)
    bounds = np.log(models._with_static(None).lower_bound(life.pf, stresses, settings.confidence))
    medians = np.log(models.life(0.5, stresses))
    is_level = bounds[0] - bounds[1:] < _LEVEL * (medians[0] - medians[1:])
    steps = int(np.cumprod(is_level).sum())
    if steps < 2:
        return None
    parameters = life.governing.candidate.parameters
    grows = parameters.get("scatter_slope", 0) < 0 or "lambda" in parameters
    return LevelBound(life.stress, float(f"{stresses[steps]:.3g}"), grows)
