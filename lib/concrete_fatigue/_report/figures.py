"""The figures of a report."""

from contextlib import suppress
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .. import plots
from .._analysis.analysis import Analysis
from .._analysis.design import Life, of_first_share
from .._analysis.group import Group
from .._analysis.line import Line
from .._analysis.settings import Settings
from .._analysis.wording import DISTRIBUTIONS, StressWords
from .._inference.curve import CurveFit
from .._inference.life import fit_life
from .._inference.recommended import ModelSet
from .._models.inputs import DataError
from .._reading.read import Specimens
from .._text import capitalised, listed, percent, printable
from .drawing import labels, png, report_style, svg

_MOST_LEVELS = 7  # one for each colour
_MOST_OVERLAID = 14
_SIZE = (6.8, 3.5)
_MARGINS = {"left": 0.12, "right": 0.98, "bottom": 0.14, "top": 0.93}
_IN_ONE_ROW = {
    "loc": "lower center",
    "ncols": _MOST_LEVELS,
    "columnspacing": 1.0,
    "handletextpad": 0.4,
    "handlelength": 0.6,
}
_MARKERS = "os^DvPX"
_RUNOUTS = "Hollow points are run-outs; a number beside the arrow counts those that coincide."


@dataclass(frozen=True)
class Picture:
    caption: str
    svg: bytes
    png: bytes  #: empty unless it was asked for, as it takes the longest


Drawn = tuple[Figure, str]  #: with its caption


def group_pictures(analysis: Analysis, group: Group, with_png: bool) -> dict[str, Picture]:
    """The figures of one group, by the stems of their files' names."""
    if group.line is None:
        return {}
    settings, words, line = analysis._settings, analysis._words, group.line.model
    with report_style():
        drawn = {}
        if line.curve:
            drawn["psn"] = _psn(group, line, settings, words)
        if group.models and group.models.has_curve:
            figure, ax = _axes()
            plots.candidate_curves(group.models, settings.pf[0], settings.confidence, ax=ax)
            _label_stress(ax, words)
            caption = (
                f"The lower bound on the {percent(settings.pf[0])} life by each candidate. The "
                "design life can lie below them all, as it allows for not knowing which is true."
            )
            drawn["models"] = figure, caption
        drawn["probability"] = _probability(group.rows, line)
        if analysis._between:
            title = labels([each.name for each in analysis._groups])[group.name]
            for figure, _ in drawn.values():
                figure.suptitle(title, parse_math=False, fontsize=10)
        return {name: _picture(each, with_png) for name, each in drawn.items()}


def lead_picture(analysis: Analysis, with_png: bool = False) -> Picture:
    """The figure of the report's first page."""
    group, words = analysis._groups[0], analysis._words
    with report_style():
        if analysis._between or group.line is None:
            drawn = _overlaid(analysis, words)
        elif group.line.model.curve:
            drawn = _psn(group, group.line.model, analysis._settings, words)
        else:
            drawn = _probability(group.rows, group.line.model)
        return _picture(drawn, with_png)


def specimens_picture(specimens: Specimens) -> Picture:
    """The specimens as read, by group and with no fit. Its caption is only the key to names."""
    with report_style():
        figure, ax = _axes_with_room_for_names()
        names = [str(name) for name in specimens.table.group.unique()]
        shown = _plot_groups(ax, specimens.table, names, StressWords.of(specimens))
        key = _legend(figure, shown, names) if len(names) > 1 else ""
        return _picture((figure, key.strip()), with_png=False)


def _picture(drawn: Drawn, with_png: bool) -> Picture:
    figure, caption = drawn
    return Picture(caption, svg(figure), png(figure) if with_png else b"")


def _axes() -> tuple[Figure, Axes]:
    figure = Figure(figsize=_SIZE)
    return figure, figure.subplots(gridspec_kw=_MARGINS)


def _axes_with_room_for_names() -> tuple[Figure, Axes]:
    figure = Figure(figsize=(8.0, _SIZE[1]), layout="constrained")
    return figure, figure.subplots()


def _label_stress(ax: Axes, words: StressWords) -> None:
    ax.set_ylabel(printable(words.label), parse_math=False)


def _psn(group: Group, line: Line, settings: Settings, words: StressWords) -> Drawn:
    figure, ax = _axes()
    pf, confidence = settings.pf[0], settings.confidence
    if group.recommended and group.models:
        plots.recommended_curve(group.models, pf, confidence, ax=ax)
    elif line.curve:
        plots.sn_curve(line.curve, pf, confidence, seed=settings.seed, ax=ax)
    _label_stress(ax, words)
    caption = "The P-S-N curve. The design life is the lower bound."
    source = group.models if group.recommended else line.curve
    if source and _extend(ax, source, of_first_share(group.leading.lives), settings):
        caption += " Its dotted part is extrapolated."
    return figure, f"{caption} {_RUNOUTS}" if group.runouts else caption


def _extend(ax: Axes, source: ModelSet | CurveFit, lives: list[Life], settings: Settings) -> bool:
    """Carry the design life on to the stresses asked for beyond the tests. Says if it did."""
    assert source.stress is not None
    failed_at = source.stress[~source.runout]
    beyond = [(life.stress, life.lower) for life in lives if life.outside_stresses and life.lower]
    style: dict[str, Any] = {"color": "C1", "ls": ":", "lw": 2.2, "marker": "D", "markevery": [-1]}
    for stress, lower in beyond:
        assert stress is not None
        way = np.linspace(np.clip(stress, failed_at.min(), failed_at.max()), stress, 5)
        with suppress(DataError):  # some stress on the way has no bound
            bounds = source.lower_bound(lives[0].pf, way, settings.confidence, seed=settings.seed)
            ax.plot(bounds, way, **style)
            left, right = ax.get_xlim()
            ax.set_xlim(min(left, lower / 2), max(right, lower * 2))
    return bool(beyond)


def _overlaid(analysis: Analysis, words: StressWords) -> Drawn:
    table, comparison = analysis.specimens.table, analysis.comparison
    names = [group.name for group in analysis._groups]
    reference = comparison.reference if comparison else names[0]
    figure, ax = _axes_with_room_for_names()
    shown = _plot_groups(ax, table, _with_reference(names, reference), words)
    caption = "The specimens of each group."
    if comparison and table.stress.nunique() > 1:
        caption = "The specimens of each group, and the median curves that are compared."
        for name, points in shown.items():
            failed = table.stress[(table.group == name) & ~table.runout]
            if failed.nunique() > 1:
                stress = np.linspace(failed.min(), failed.max(), 40)
                style = {"color": points.get_color(), "lw": 2.4 if name == reference else 1.2}
                ax.plot(comparison.median_life(name, stress), stress, **style)
    caption += _legend(figure, shown, names)
    return figure, f"{caption} {_RUNOUTS}" if table.runout.any() else caption


def _with_reference(names: list[str], reference: str) -> list[str]:
    """The groups to draw: in the file's order, so that each keeps its colour in every figure."""
    drawn = names[:_MOST_OVERLAID]
    return drawn if reference in drawn else [*drawn[:-1], reference]


def _plot_groups(
    ax: Axes, table: pd.DataFrame, names: list[str], words: StressWords
) -> dict[str, Any]:
    """Against stress, or on probability paper if there is one level. Gives each one's points."""
    shown = {}
    for i, name in enumerate(names[:_MOST_OVERLAID]):
        rows, before = table[table.group == name], len(ax.lines)
        if table.stress.nunique() > 1:
            plots.specimens(rows.stress, rows.cycles, rows.runout, ax=ax)
            _label_stress(ax, words)
        else:
            plots.probability_plot(rows.cycles, rows.runout, ax=ax)
        for points in ax.lines[before:]:  # when the colours come round again, the markers shift
            points.set(marker=_MARKERS[(i + i // len(_MARKERS)) % len(_MARKERS)], markersize=4)
        shown[name] = ax.lines[before]
    return shown


def _legend(figure: Figure, shown: dict[str, Any], names: list[str]) -> str:
    """Gives what the caption must add: which groups are missing, and which go by a number."""
    called = labels(names)
    # The space keeps a name that begins with an underscore, which Matplotlib would skip.
    texts = [f" {called[name]}" for name in shown]
    legend = figure.legend(shown.values(), texts, loc="outside right upper", handletextpad=0.2)
    for text in legend.get_texts():
        text.set_parse_math(False)
    key = ""
    if len(shown) < len(names):
        key += f" Only {len(shown)} of the {len(names)} groups are drawn."
    if numbered := [f"{called[name]} is {name}" for name in shown if name not in called[name]]:
        key += f" {listed(numbered)}."
    return key


def _probability(rows: pd.DataFrame, line: Line) -> Drawn:
    if rows.stress.isna().all():
        samples = {"specimens": (rows.cycles, rows.runout)}
    elif rows.stress.nunique() <= _MOST_LEVELS:
        samples = {
            f"S = {stress:g}": (level.cycles, level.runout)
            for stress, level in reversed(list(rows.groupby("stress")))
        }
    else:
        stress = rows.stress[~rows.runout].median()
        samples = {f"S = {stress:g}": (line.fit.cycles, line.fit.runout)}
        if line.curve:
            moved = rows.cycles * line.curve.life(0.5, stress) / line.curve.life(0.5, rows.stress)
            samples = {f"lives moved along the line to S = {stress:g}": (moved, rows.runout)}

    figure = Figure(figsize=_SIZE)
    margins = _MARGINS | {"bottom": 0.23, "top": 0.88, "wspace": 0.32}
    axes = dict(zip(DISTRIBUTIONS, figure.subplots(1, 2, gridspec_kw=margins), strict=True))
    for (name, ax), (label, (cycles, runout)) in product(axes.items(), samples.items()):
        fit = fit_life(cycles, runout, name) if np.unique(cycles[~runout]).size > 1 else None
        plots.probability_plot(cycles, runout, fit=fit, distribution=name, label=label, ax=ax)
    lives = np.concatenate([cycles for cycles, _ in samples.values()])
    for name, ax in axes.items():
        title = f"{capitalised(DISTRIBUTIONS[name])} paper"
        ax.set(title=title, xlim=(lives.min() / 3, lives.max() * 4))
    figure.legend(*axes["weibull"].get_legend_handles_labels(), **_IN_ONE_ROW)
    caption = "Probability plots. Points follow their fitted line where the distribution suits."
    if rows.runout.any():
        caption += " Run-outs have no probability, and stand in the band above the scale."
    return figure, caption
