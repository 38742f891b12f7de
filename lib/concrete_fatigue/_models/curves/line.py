"""The two straight lines of `fit_curve`."""

import numpy as np

from ..curve_shape import CurveShape, Terms
from ..inputs import Floats


class Line(CurveShape):
    name = "line"
    equation = "ln N = intercept + slope S + sigma e"

    def supported(self) -> bool:
        return self.levels.size > 1

    def location(self, stress: Floats) -> Terms:
        return {"slope": stress}


class PowerLine(Line):
    name = "power line"
    equation = "ln N = intercept + slope ln S + sigma e"
    logarithmic = True

    def location(self, stress: Floats) -> Terms:
        return {"slope": np.log(stress)}
