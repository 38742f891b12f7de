"""A curve that may turn either way, with equal scatter at every stress."""

from ..curve_shape import CurveShape, Terms
from ..inputs import Floats


class Quadratic(CurveShape):
    name = "quadratic curve"
    equation = "ln N = intercept + slope S + curvature S^2 + sigma e"
    head_start = 1

    def supported(self) -> bool:
        return self.has(levels=3, failures=6)

    def location(self, stress: Floats) -> Terms:
        return {"slope": stress, "curvature": stress**2}
