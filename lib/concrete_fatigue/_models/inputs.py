"""Checks on the numbers that callers hand in."""

import warnings
from collections.abc import Collection
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]

LIFE_RISES = "Life rises with stress in these data: check the stress and life columns."
# Times the tested stresses. Service loads can lie far below the tests, but not far above them.
_FAR_BELOW, _FAR_ABOVE = 1 / 20, 3


class DataError(ValueError):
    """The data cannot be read, or cannot support what was asked. The message says why."""

    def _render_traceback_(self) -> list[str]:
        """A notebook shows this in place of a traceback, as the cause lies in the data."""
        return f"{type(self).__name__}: {self}".splitlines()


def refuse_masked(values: object, name: str) -> None:
    """NumPy's conversions drop a mask, which would bring the masked values back."""
    if np.ma.is_masked(values):
        raise DataError(
            f"{name} must hold no masked values. Take them out of every array first, "
            "as in values[~mask]"
        )


def as_numbers(values: ArrayLike, name: str) -> Floats:
    refuse_masked(values, name)
    try:
        return np.asarray(values, dtype=float)
    except (TypeError, ValueError) as error:
        raise DataError(f"{name} must be numbers: {error}") from None


def positive(values: ArrayLike, name: str) -> Floats:
    array = as_numbers(values, name)
    good = np.isfinite(array) & (array > 0)
    if not good.all():
        position = int(np.argmin(good))
        where = f" at position {position}" if array.size > 1 else ""
        wrong = array.flat[position]
        raise DataError(f"{name} must be positive and finite; found {wrong:g}{where}")
    return array


def probability(values: ArrayLike, name: str) -> Floats:
    refuse_masked(values, name)
    array = np.asarray(values, dtype=float)
    if not ((array > 0) & (array < 1)).all():
        wrong = array.flat[np.argmin((array > 0) & (array < 1))]
        raise DataError(f"{name} must lie between 0 and 1, as 0.05 does for 5%; got {wrong:g}")
    return array


def confidence_level(value: float) -> float:
    if not 0.5 <= value < 1:
        raise DataError(f"confidence must be from 0.5 to under 1, as in 0.95; got {value}")
    return float(value)


def one_of(value: str, allowed: Collection[str], name: str) -> str:
    if value not in allowed:
        raise DataError(f"unknown {name} {value!r}; choose from {', '.join(allowed)}")
    return value


def plain(values: ArrayLike) -> Any:
    """A float for a scalar, otherwise the array."""
    array = np.asarray(values)
    return float(array) if array.ndim == 0 else array


def lives(cycles: ArrayLike, runout: ArrayLike | None) -> tuple[Floats, Flags]:
    """Validated copies of the cycle counts and their run-out flags."""
    counts = positive(cycles, "lives").copy()
    if counts.ndim != 1:
        raise DataError("lives must be a flat list, one number a specimen")
    if counts.size == 0:
        raise DataError("there are no lives to fit")
    if runout is None:
        return counts, np.zeros(counts.size, dtype=bool)
    refuse_masked(runout, "run-out flags")
    flags = np.asarray(runout)
    if flags.shape != counts.shape:
        raise DataError(f"there are {counts.size} lives but {flags.size} run-out flags")
    if flags.dtype != bool and not set(flags.tolist()) <= {0, 1}:
        raise DataError("run-out flags must be True or 1 (unbroken) and False or 0 (failed)")
    return counts, flags.astype(bool)


def stresses(stress: ArrayLike, cycles: Floats) -> Floats:
    levels = positive(stress, "stress")
    if levels.shape != cycles.shape:
        raise DataError(f"there are {cycles.size} lives but {levels.size} stresses")
    return levels.copy()


def require_scatter(cycles: Floats, runout: Flags) -> None:
    """Refuse a single sample whose likelihood has no finite maximum."""
    require_failures(cycles, runout)
    if cycles[~runout].min() < cycles.max():
        return
    if cycles.size == 1:
        raise DataError("one life says nothing about scatter")
    if cycles.min() == cycles.max():
        raise DataError("all lives are equal, so the scatter cannot be estimated")
    subject = "the only failure is" if (~runout).sum() == 1 else "every failure is at"
    raise DataError(f"{subject} the longest life, so the likelihood has no finite maximum")


def require_failures(cycles: Floats, runout: Flags) -> None:
    if runout.all():
        hint = "; check which specimens are marked" if len(np.unique(cycles)) > 2 else ""
        raise DataError(f"there are no failures: every specimen is a run-out{hint}")


def warn_if_inverted(cycles: Floats, runout: Flags) -> None:
    unbroken, broken = cycles[runout], cycles[~runout]
    if unbroken.size < 2 or broken.size == 0:
        return
    all_shorter = unbroken.max() <= broken.min() and unbroken.min() < unbroken.max()
    mostly_shorter = unbroken.size > broken.size and np.median(unbroken) < np.median(broken)
    # A test that is stopped early is ordinary. Failures that tie, as at a stopping count, are not.
    ends_as_usual = unbroken.max() > broken.max() and np.unique(broken).size == broken.size
    if all_shorter or (mostly_shorter and not ends_as_usual):
        message = "The run-out flag looks inverted: the run-outs are shorter than the failures."
        warnings.warn(message, stacklevel=3)


def in_other_unit(asked: ArrayLike, tested: Floats) -> bool:
    """Whether every stress asked for lies absurdly far from the tested ones."""
    wanted = positive(asked, "stress")
    far = (wanted < _FAR_BELOW * tested.min()) | (wanted > _FAR_ABOVE * tested.max())
    return bool(far.size and far.all())


def warn_if_other_unit(asked: ArrayLike | None, tested: Floats | None, stacklevel: int = 3) -> None:
    if asked is not None and tested is not None and in_other_unit(asked, tested):
        message = (
            "Every stress asked for lies far from the tests, which ran from "
            f"{tested.min():g} to {tested.max():g}. Check that both are in the same unit: one may "
            "be a ratio, and the other in per cent or MPa."
        )
        warnings.warn(message, stacklevel=stacklevel)
