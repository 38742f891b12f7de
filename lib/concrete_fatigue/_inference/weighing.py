"""One life and one bound from many candidates, whose say fades as they fall behind the best.

The first axis of each array counts candidates. `behind` is in units of AIC, and every result is
continuous in it. The constants were chosen by simulation: see benchmarks/recommended_coverage.py.
"""

import numpy as np
from scipy import special

from .._models.inputs import Floats

OUT = 6.0  # a candidate so far behind has no say
FULL = 1.0  # and up to here it has a full one
_EASING = 0.3


def support(behind: Floats) -> Floats:
    """Each candidate's say in the bound, from 1 for a full say to 0 for none."""
    return ((OUT - behind) / (OUT - FULL)).clip(0, 1)


def confidence_asked(confidence: float, behind: Floats) -> Floats:
    """The confidence at which each curve is bounded.

    The best fit is flattered by having been chosen, so it is allowed only half the risk. A curve
    that is less likely to be the true one needs less of a margin.
    """
    return special.ndtr(special.ndtri((1 + confidence) / 2) * np.exp(-_EASING * behind))


def shares(bounds: Floats, behind: Floats) -> Floats:
    """Each candidate's share in the recommended bound.

    The one with the lowest bound takes a share equal to its support. Each higher one then takes
    what its support adds to that, until the shares make 1.
    """
    order = np.argsort(bounds, axis=0, kind="stable")
    supports = np.take_along_axis(np.broadcast_to(support(behind), bounds.shape), order, axis=0)
    taken = np.diff(np.maximum.accumulate(supports), axis=0, prepend=0)
    return np.take_along_axis(taken, np.argsort(order, axis=0), axis=0)


def recommended_bound(bounds: Floats, behind: Floats) -> Floats:
    """The mean of the `bounds`, weighted by their shares. All are in ln N."""
    return (shares(bounds, behind) * bounds).sum(axis=0)


def recommended_life(lives: Floats, behind: Floats) -> Floats:
    """The mean ln N with Akaike's weights, which the support brings smoothly to zero."""
    weights = np.exp(-behind / 2) * support(behind)
    return (weights * lives).sum(axis=0) / weights.sum(axis=0)
