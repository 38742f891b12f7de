"""No curve: all the failures are at one stress."""

from ..curve_shape import CurveShape, Terms
from ..inputs import Floats


class OneLevel(CurveShape):
    name = "one level"
    equation = "ln N = intercept + sigma e"

    def supported(self) -> bool:
        return self.levels.size == 1

    def location(self, stress: Floats) -> Terms:
        return {}
