"""Two levels cannot show a bend, so this curve assumes one as deep as concrete's often is."""

from ..curve_shape import CurveShape, Terms
from ..inputs import Floats


class Sagging(CurveShape):
    name = "sagging curve"
    # Halfway along, it lies below the line by a fifth of the line's whole fall.
    equation = (
        "ln N = intercept + slope (u + 0.8 u (1 - u)) + sigma e, "
        "where u runs from 0 to 1 across the stresses with failures"
    )

    def supported(self) -> bool:
        return self.levels.size > 1 and not self.has(levels=3, failures=8)

    def location(self, stress: Floats) -> Terms:
        u = (stress - self.levels[0]) / (self.levels[-1] - self.levels[0])
        return {"slope": u + 0.8 * (u * (1 - u)).clip(min=0)}
