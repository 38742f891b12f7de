"""Curves whose scatter grows or shrinks steadily with stress."""

from ..curve_shape import Terms
from ..inputs import Floats
from .level_by_level import LevelByLevel
from .line import Line
from .quadratic import Quadratic

_SCATTER = "exp(log_sigma + scatter_slope S)"


class LineWithVaryingScatter(Line):
    name = "line with varying scatter"
    equation = Line.equation.replace("sigma", _SCATTER)
    head_start = 3

    def supported(self) -> bool:
        # A lone failure at one of two levels says nothing about the scatter there.
        return self.has(levels=2, failures=6) and self.failures.sum() - self.failures.max() > 1

    def scatter(self, stress: Floats) -> Terms:
        return {"scatter_slope": stress}


class QuadraticWithVaryingScatter(Quadratic):
    name = "quadratic curve with varying scatter"
    equation = Quadratic.equation.replace("sigma", _SCATTER)

    def supported(self) -> bool:
        return self.has(levels=3, failures=8)

    def scatter(self, stress: Floats) -> Terms:
        return {"scatter_slope": stress}


class LevelByLevelWithVaryingScatter(LevelByLevel):
    name = "level-by-level curve with varying scatter"
    equation = LevelByLevel.equation.replace("sigma", _SCATTER)

    def scatter(self, stress: Floats) -> Terms:
        return {"scatter_slope": stress}
