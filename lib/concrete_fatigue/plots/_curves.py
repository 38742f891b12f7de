"""Fitted S-N curves with their lower bounds."""

from itertools import cycle
from textwrap import fill

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from .._inference.bootstrap import DRAWS
from .._inference.curve import CurveFit
from .._inference.recommended import ModelSet
from .._models.curves import shapes
from .._models.families import FAMILIES
from .._models.inputs import DataError, Floats
from .._text import percent
from ._specimens import specimens

_MOST_LEVELS = 12  # with more, the tested stresses are not given points of their own
_GREY, _FAINT = "#555555", "#c8c8c8"
# Okabe and Ito's colours and some of Tol's, without the orange of the recommended bound.
_PALETTE = [
    "#0072B2",
    "#CC79A7",
    "#009E73",
    "#000000",
    "#56B4E9",
    "#44AA99",
    "#E69F00",
    "#882255",
    "#332288",
    "#999933",
    "#AA4499",
]
_DASHES = {"weibull": "-", "lognormal": "--"}


def sn_curve(
    curve: CurveFit,
    pf: float = 0.05,
    confidence: float = 0.95,
    draws: int = DRAWS,
    seed: int = 0,
    *,
    ax: Axes | None = None,
) -> Axes:
    """Plot the specimens, the median life, the life at `pf` and its lower bound, if it has one."""
    ax = specimens(curve.stress, curve.cycles, curve.runout, label="specimens", ax=ax)
    # Few points, because the bound can take a simulation at each; more if the line is drawn bent.
    low, high = curve.stress.min(), curve.stress.max()
    if curve.form == "power":
        stress = np.geomspace(low, high, round(np.clip(8 * np.log(high / low), 9, 40)))
    else:
        stress = np.linspace(low, high, 9)
    stress = _through_levels(stress, curve.stress)
    try:
        lower = curve.lower_bound(pf, stress, confidence, draws, seed)
    except DataError:
        lower = None  # the legend then shows no bound
    _lives(ax, curve, pf, stress, lower, f"its {percent(confidence)} lower bound")
    return ax


def recommended_curve(
    models: ModelSet, pf: float = 0.05, confidence: float = 0.95, *, ax: Axes | None = None
) -> Axes:
    """Plot the specimens, the median life, the life at `pf` and the recommended bound on it.

    The curves span the stresses at which specimens failed.
    """
    ax, stress = _specimens_and_range(models, "specimens", ax)
    lower = models.lower_bound(pf, stress, confidence)
    _lives(ax, models, pf, stress, lower, f"design life ({percent(confidence)} lower bound)")
    return ax


def candidate_curves(
    models: ModelSet, pf: float = 0.05, confidence: float = 0.95, *, ax: Axes | None = None
) -> Axes:
    """Plot every candidate's lower bound on the life at `pf`, and the recommended one.

    Plausible candidates take a colour for their curve and a dash for their distribution.
    The others are grey.
    """
    ax, stress = _specimens_and_range(models, None, ax)
    for points in ax.lines:
        points.set(color=_GREY, markersize=3.5)
    for arrow in ax.texts:
        arrow.set_color(_GREY)
    lower = models.lower_bound(pf, stress, confidence)
    key = ax.plot(lower, stress, color="C1", lw=7, alpha=0.25, label="design life", zorder=1.5)

    # A curve has the same colour in every figure.
    colours = dict(zip((shape.name for shape in shapes()), cycle(_PALETTE)))
    for candidate in models.candidates:
        colour, layer = (colours[candidate.curve], 2) if candidate.plausible else (_FAINT, 1)
        bound = candidate.lower_bound(pf, stress, confidence)
        dash = _DASHES[candidate.distribution]
        ax.plot(bound, stress, dash, color=colour, lw=0.7 * layer, zorder=layer)

    plausible = dict.fromkeys(c.curve for c in models.candidates if c.plausible)
    key += [Line2D([], [], color=colours[name], label=fill(name, 22)) for name in plausible]
    if not all(candidate.plausible for candidate in models.candidates):
        key.append(Line2D([], [], color=_FAINT, label="not plausible"))
    for name, family in FAMILIES.items():
        style = "solid" if _DASHES[name] == "-" else "dashed"
        key.append(Line2D([], [], color=_GREY, ls=_DASHES[name], label=f"{style}: {family.title}"))
    title = f"{percent(confidence)} bounds on the {percent(pf)} life"
    ax.legend(handles=key, title=title, title_fontsize="small", loc="upper right")
    _set_limits(ax, lower.min() / 2, models.cycles)
    left, right = ax.get_xlim()
    ax.set_xlim(left, right * (right / left) ** 0.25)  # room for the legend
    return ax


def _specimens_and_range(
    models: ModelSet, label: str | None, ax: Axes | None
) -> tuple[Axes, Floats]:
    if models.stress is None or not models.has_curve:
        raise DataError("there are failures at one stress level only, so there is no curve to plot")
    ax = specimens(models.stress, models.cycles, models.runout, label=label, ax=ax)
    failed_at = models.stress[~models.runout]
    return ax, _through_levels(np.geomspace(failed_at.min(), failed_at.max(), 100), failed_at)


def _through_levels(stress: Floats, tested: Floats) -> Floats:
    """With the tested stresses added, so that a curve passes through the values in the tables."""
    levels = np.unique(tested)
    if levels.size > _MOST_LEVELS:
        return stress
    return np.union1d(levels, stress[~np.isclose(stress[:, None], levels, atol=0).any(axis=1)])


def _lives(
    ax: Axes, fit: CurveFit | ModelSet, pf: float, stress: Floats, lower: Floats | None, label: str
) -> None:
    life = fit.life(pf, stress)
    ax.plot(fit.life(0.5, stress), stress, color=_GREY, label="median life")
    ax.plot(life, stress, "--", color="C1", label=f"{percent(pf)} life")
    if lower is not None:
        ax.plot(lower, stress, color="C1", lw=2.2, label=label)
        ax.fill_betweenx(stress, lower, life, color="C1", alpha=0.12, linewidth=0)
    _set_limits(ax, (life if lower is None else np.minimum(life, lower)).min(), fit.cycles)
    ax.legend(loc="best")


def _set_limits(ax: Axes, shortest: float, cycles: Floats) -> None:
    ax.set_xlim(min(max(shortest / 2, 1), cycles.min() / 2), cycles.max() * 8)
