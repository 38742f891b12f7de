"""A Box-Cox transform of life is straight, so the strength at a given life has constant scatter.

With lambda < 0 the curve flattens towards low stress, where the scatter in life grows and some
specimens never fail.
"""

import numpy as np

from ..curve_shape import CurveShape, Terms
from ..inputs import Floats


class Bent(CurveShape):
    name = "bent curve"
    equation = "(N^lambda - 1) / lambda = intercept + slope S + sigma e"
    bends = True
    head_start = 2

    def supported(self) -> bool:
        return self.has(levels=2, failures=6)

    def location(self, stress: Floats) -> Terms:
        return {"slope": stress}


class BentPower(Bent):
    name = "bent power curve"
    equation = "(N^lambda - 1) / lambda = intercept + slope ln S + sigma e"
    logarithmic = True

    def location(self, stress: Floats) -> Terms:
        return {"slope": np.log(stress)}
