"""What a candidate model has to say about itself. Fits, bounds and checks follow from it."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from .inputs import Floats

#: Each coefficient's name, and what it multiplies at each stress.
Terms = dict[str, Floats]

_LEAST_GAP = 0.08  # of the range of ln S; measured stresses closer than this are one level


@dataclass(frozen=True, eq=False)
class CurveShape(ABC):
    """g(N) = location + sigma e, where g(N) is ln N, or (N^lambda - 1) / lambda if it `bends`.

    The location and ln sigma are each a constant plus the terms given here. To add a model,
    put a subclass in a new file in `curves/`.
    """

    levels: Floats  #: the stresses at which specimens failed, in rising order
    failures: Floats  #: how many failed at each

    name: ClassVar[str]  #: follows "Weibull" or "lognormal" in a sentence
    equation: ClassVar[str]  #: in N, S, e and the names of the parameters
    bends: ClassVar[bool] = False
    #: Taken off its AIC. A small series seldom shows a bend or a change of scatter that is there.
    head_start: ClassVar[float] = 0
    #: The deviation of the prior on ln(sigma at one end / sigma at the other), if sigma varies.
    scatter_prior: ClassVar[float] = 1
    #: Whether it runs on beyond the tests straight against ln S, and not against S.
    logarithmic: ClassVar[bool] = False

    @abstractmethod
    def supported(self) -> bool:
        """Whether there are enough levels and failures to try this shape."""

    @abstractmethod
    def location(self, stress: Floats) -> Terms:
        """The terms of the location, besides the intercept."""

    def scatter(self, stress: Floats) -> Terms:
        """The terms of ln sigma, besides the constant."""
        return {}

    def has(self, levels: int, failures: int) -> bool:
        """Whether this many specimens failed, at this many levels that are well apart."""
        return len(well_apart(self.levels)) >= levels and self.failures.sum() >= failures


def well_apart(levels: Floats) -> list[float]:
    """The first of each run of rising stresses that are so close as to count as one level."""
    firsts = [float(levels[0])]
    for level in levels.tolist():
        if level > firsts[-1] * (levels[-1] / levels[0]) ** _LEAST_GAP:
            firsts.append(level)
    return firsts


def with_constant(terms: Terms, stress: Floats) -> Floats:
    """The design matrix: a row for each stress, which starts with a one."""
    return np.column_stack([np.ones(stress.size), *terms.values()])
