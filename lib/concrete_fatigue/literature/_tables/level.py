"""One stress level, and the Weibull distribution from which its lives are taken."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..._inference.life import fit_life
from ..._models.distribution import LifeDistribution
from ..._models.inputs import Flags, Floats
from .._one_level import average_weibull


@dataclass(frozen=True, eq=False)
class Level:
    stress: float  #: NaN if the tests give none
    cycles: Floats
    runout: Flags

    @property
    def has_runouts(self) -> bool:
        return bool(self.runout.any())

    @cached_property
    def weibull(self) -> LifeDistribution:
        """The average of the three methods; or the likelihood fit, which can use run-outs."""
        if self.has_runouts:
            return fit_life(self.cycles, self.runout)
        return average_weibull(self.cycles)

    @property
    def method(self) -> str:
        return "likelihood" if self.has_runouts else "average"

    def all_failed(self) -> "Level":
        """The same level, with each run-out counted as a failure where its test stopped."""
        return Level(self.stress, self.cycles, np.zeros_like(self.runout))


def levels_of(stress: Floats, cycles: Floats, runout: Flags) -> list[Level]:
    """The levels from the highest stress down."""
    values, counts = np.unique(stress, return_counts=True)
    members = np.split(np.argsort(stress, kind="stable"), np.cumsum(counts)[:-1])
    pairs = zip(values.tolist(), members, strict=True)
    return [Level(value, cycles[at], runout[at]) for value, at in pairs][::-1]
