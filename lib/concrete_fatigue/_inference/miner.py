"""Miner's rule: a cycle at a stress whose life is N uses up one part in N of the specimen."""

from collections.abc import Callable
from dataclasses import InitVar, dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from .._models.inputs import DataError, Floats, positive, refuse_masked

if TYPE_CHECKING:
    import pandas


@dataclass(frozen=True)
class MinerSum:
    """The damage that a load spectrum does. By Miner's rule, the life is used up at 1."""

    estimate: float  #: the sum of the counts over the estimated lives; not for design
    upper: float  #: its upper confidence bound: the same sum over the design lives
    extrapolated: float  #: the share of `upper` from stresses outside the failures' range
    # Not a field, so that the sum stays three numbers in `asdict` and `astuple`.
    _columns: InitVar[dict[str, Any] | None] = None

    def __post_init__(self, _columns: dict[str, Any] | None) -> None:
        vars(self)["_blocks"] = _columns

    @property
    def blocks(self) -> "pandas.DataFrame":
        """One row for each `stress` that was given, in the order given.

        Its `damage` is its `count` over the design `life` there, and these add up to `upper`.
        It is `extrapolated` outside the range in which specimens failed.
        """
        import pandas  # only to show the result

        return pandas.DataFrame(vars(self)["_blocks"])


def add_up_damage(
    stress: ArrayLike,
    counts: ArrayLike,
    estimate: Callable[[Floats], Floats],
    design_life: Callable[[Floats], Floats],
    extrapolates: Callable[[float], bool],
) -> MinerSum:
    """A stress that has no cycles does no damage, and no life is worked out for it."""
    levels, times = _spectrum(stress, counts)
    used = times > 0
    lives, damage = np.full(levels.size, np.nan), np.zeros(levels.size)
    with np.errstate(over="ignore", divide="ignore"):  # far above the tests, damage is endless
        lives[used] = design_life(levels[used])
        damage[used] = times[used] / lives[used]
        estimated = float(np.sum(times[used] / estimate(levels[used])))
        outside = np.array([extrapolates(level) for level in levels])
        upper, from_outside = float(damage.sum()), float(damage[outside].sum())
    share = 1.0 if np.isinf(from_outside) or upper == 0 else from_outside / upper
    columns = {"stress": levels, "count": times, "life": lives, "damage": damage}
    return MinerSum(estimated, upper, share, columns | {"extrapolated": outside})


def loaded(stress: ArrayLike, counts: ArrayLike) -> Floats:
    """The stresses that have any cycles."""
    levels, times = _spectrum(stress, counts)
    return levels[times > 0]


def _spectrum(stress: ArrayLike, counts: ArrayLike) -> tuple[Floats, Floats]:
    levels = np.atleast_1d(positive(stress, "stress"))
    refuse_masked(counts, "counts")
    try:
        times = np.atleast_1d(np.asarray(counts, dtype=float))
    except (TypeError, ValueError) as error:
        raise DataError(f"counts must be numbers: {error}") from None
    if times.shape != levels.shape:
        raise DataError(f"there are {levels.size} stresses but {times.size} counts")
    if not (np.isfinite(times) & (times >= 0)).all() or not times.any():
        raise DataError("counts must be finite and not negative, and one must be above zero")
    return levels.flatten(), times.flatten()
