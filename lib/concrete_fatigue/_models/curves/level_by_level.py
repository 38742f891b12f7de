"""No smooth curve: each stress level has its own mean, and straight lines join them."""

import numpy as np

from ..curve_shape import CurveShape, Terms
from ..inputs import Floats

_MOST_LEVELS = 8


class LevelByLevel(CurveShape):
    name = "level-by-level curve"
    equation = "ln N = intercept + shift at S + sigma e, with no shift at the lowest stress"
    head_start = 1

    def supported(self) -> bool:
        # At three levels this is the quadratic curve.
        count = self.levels.size
        return 4 <= count <= _MOST_LEVELS and self.has(levels=count, failures=3 * count)

    def location(self, stress: Floats) -> Terms:
        # The end pieces run on, to levels at which nothing failed.
        left = (np.searchsorted(self.levels, stress) - 1).clip(0, self.levels.size - 2)
        along = (stress - self.levels[left]) / np.diff(self.levels)[left]
        return {
            f"shift at {level:g}": np.select([left == i, left == i - 1], [1 - along, along])
            for i, level in enumerate(self.levels[1:], start=1)
        }
