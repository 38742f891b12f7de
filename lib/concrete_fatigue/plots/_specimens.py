"""Specimens as points: against stress, or on probability paper."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, NullLocator
from matplotlib.transforms import ScaledTranslation, Transform
from numpy.typing import ArrayLike

from .._models import inputs
from .._models.distribution import LifeDistribution
from .._models.families import family_named
from .._models.ranks import plotting_positions
from .._text import percent
from ._life_axis import set_life_axis
from ._style import COLOURS, MARKERS

_PROBABILITIES = np.array([0.001, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 0.8, 0.95, 0.999])
_OVERLAP = 1.1  # points whose lives are within this ratio hide each other
_SCALE = (0.01, 0.99)
_BAND, _BAND_HEIGHT = "run-outs", 0.14  # as a share of the axes


def specimens(
    stress: ArrayLike,
    cycles: ArrayLike,
    runout: ArrayLike | None = None,
    *,
    label: str | None = None,
    faint: bool = False,
    ax: Axes | None = None,
) -> Axes:
    """Plot stress against life. Run-outs are hollow and carry an arrow.

    `faint` makes the points small and pale, for many specimens or as a background.
    """
    ax = _life_axes(ax)
    counts, unbroken = inputs.lives(cycles, runout)
    levels = inputs.stresses(stress, counts)
    style = _next_series(ax)
    if faint:
        style.update(markersize=3.5, alpha=0.5)
    ax.plot(counts[~unbroken], levels[~unbroken], label=label, **style)
    _runouts(ax, counts[unbroken], levels[unbroken], style, ax.transData)
    ax.set_ylabel("Stress level S")
    return ax


def probability_plot(
    cycles: ArrayLike,
    runout: ArrayLike | None = None,
    *,
    fit: LifeDistribution | None = None,
    distribution: str | None = None,
    label: str | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Plot one stress level on probability paper: that of `distribution`, or else of `fit`.

    Run-outs have no probability of their own, and stand in a band above the scale.
    """
    ax = _life_axes(ax)
    _probability_axis(ax, distribution or (fit.distribution if fit else "weibull"))
    counts, unbroken = inputs.lives(cycles, runout)
    positions = plotting_positions(counts, unbroken)
    style = _next_series(ax)
    ax.plot(counts[~unbroken], positions[~unbroken], label=label, **style)
    if unbroken.any() or any(patch.get_gid() == _BAND for patch in ax.patches):
        _band_for_runouts(ax)
    top = np.full(unbroken.sum(), 0.965 - 0.035 * (_series_count(ax) % 3))
    _runouts(ax, counts[unbroken], top, style | {"zorder": 3}, ax.get_xaxis_transform())
    if fit is not None:
        pf = np.linspace(*_SCALE, 200)
        ax.plot(fit.life(pf), pf, color=style["color"])
    return ax


def _probability_axis(ax: Axes, distribution: str) -> None:
    """Scale the y axis so that the distribution is a straight line against log life."""
    family = family_named(distribution)

    def forward(pf: Any) -> Any:
        return family.quantile(np.clip(pf, 1e-12, 1 - 1e-12))

    ax.set_yscale("function", functions=(forward, family.cdf))
    ax.set_yticks(_PROBABILITIES)
    ax.yaxis.set_major_formatter(FuncFormatter(lambda pf, _: percent(pf)))
    ax.yaxis.set_minor_locator(NullLocator())
    ax.set(ylim=_SCALE, ylabel="Probability of failure")


def _band_for_runouts(ax: Axes) -> None:
    """Make room above the scale of probability, and set it off in grey with its own label."""
    scale = ax.yaxis.get_transform()
    low, high = scale.transform(np.array(_SCALE))
    (top,) = scale.inverted().transform(np.array([low + (high - low) / (1 - _BAND_HEIGHT)]))
    ax.set_yticks([0.01, 0.05, 0.1, 0.2, 0.5, 0.8, 0.95])
    ax.set_ylim(_SCALE[0], top)
    if not any(patch.get_gid() == _BAND for patch in ax.patches):
        ax.axhspan(_SCALE[1], top, facecolor="#eeeeee", edgecolor="#555555", gid=_BAND, zorder=2.2)
        place: dict[str, Any] = {"transform": ax.transAxes, "va": "center", "fontsize": "small"}
        ax.text(0.02, 1 - _BAND_HEIGHT / 2, _BAND, color="#555555", **place)


def _current_axes() -> Axes:
    from matplotlib import pyplot  # not at the top: it would choose a window system

    return pyplot.gca()


def _life_axes(ax: Axes | None) -> Axes:
    ax = ax or _current_axes()
    set_life_axis(ax)
    return ax


def _series_count(ax: Axes) -> int:
    return sum(line.get_gid() is not None for line in ax.lines)


def _next_series(ax: Axes) -> dict[str, Any]:
    i = _series_count(ax)
    colour, marker = COLOURS[i % len(COLOURS)], MARKERS[i % len(MARKERS)]
    return {"color": colour, "marker": marker, "linestyle": "none", "gid": f"series-{i}"}


def _runouts(
    ax: Axes, x: inputs.Floats, y: inputs.Floats, style: dict[str, Any], transform: Transform
) -> None:
    if x.size == 0:
        return
    hollow: dict[str, Any] = style | {"gid": None, "markerfacecolor": "white"}
    ax.plot(x, y, transform=transform, **hollow)
    beside = transform + ScaledTranslation(3 / 72, 0, ax.figure.dpi_scale_trans)
    for (at, height), count in _heaps(x, y).items():
        arrow = "→" if count == 1 else f"→{count}"
        ax.text(at, height, arrow, color=style["color"], transform=beside, va="center_baseline")


def _heaps(x: inputs.Floats, y: inputs.Floats) -> dict[tuple[float, float], int]:
    """Count the points that hide each other, under the place of the one furthest to the right."""
    counts: dict[tuple[float, float], int] = {}
    rightmost: dict[float, float] = {}
    for at, height in sorted(zip(x, y, strict=True), reverse=True):
        if at * _OVERLAP < rightmost.setdefault(height, at):
            rightmost[height] = at
        place = rightmost[height], height
        counts[place] = counts.get(place, 0) + 1
    return counts
