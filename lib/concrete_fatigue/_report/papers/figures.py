"""Figures for a journal: one column wide, and in black and white."""

from itertools import cycle
from typing import Any

import matplotlib as mpl
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from ... import plots
from ..._models.distribution import LifeDistribution
from ..._text import listed, percent, printable
from ...literature._tables.table import PF, STRESS
from ...literature._tables.tables import LIVES, SINGLE_LOG, WEIBULL, WOHLER
from ..drawing import file_suffix, labels, png, report_style, svg
from ..figures import Drawn, Picture
from .collected import Collected, Series

_WIDTH, _DPI = 3.5, 600  # inches: a column of 89 mm
_STYLE: dict[Any, Any] = {
    "font.size": 8,
    "legend.fontsize": 7,
    "legend.frameon": False,
    "legend.columnspacing": 1.2,
    "legend.handletextpad": 0.5,
    "axes.titlesize": 8,
    "axes.grid": False,
    "lines.linewidth": 0.9,
}
_MARKERS = "os^DvPX"
_DASHES: list[Any] = [
    "-",
    (0, (5, 2)),
    (0, (1, 1.5)),
    (0, (6, 2, 1, 2)),
    (0, (10, 3)),
    (0, (4, 1.5, 1, 1.5, 1, 1.5)),
    (0, (2.5, 1.5)),
]
_MOST_SERIES = len(_MARKERS)
_MOST_ROWS, _ROW_HEIGHT = 36, 0.15  # of mixes at levels, in inches
_RUNOUTS = " Hollow points with an arrow are run-outs, and a number counts those that coincide."


def pictures(collected: Collected) -> dict[str, Picture]:
    """The figures, by the stems of their files' names."""
    several, called = len(collected.groups) > 1, labels([*collected.groups])
    stress = printable(collected.words.label)
    found = {}

    def keep(name: str, drawn: Drawn | None, group: str = "") -> None:
        if drawn:
            figure, caption = drawn
            if group:
                figure.axes[0].set_title(called[group], parse_math=False)
                caption = f"{group}: {caption}"
            figure.draw_without_rendering()
            figure.set_layout_engine("none")  # the layout is slow, and serves both formats
            found[f"literature-{name}"] = Picture(caption, svg(figure), png(figure, _DPI))

    with report_style(), mpl.rc_context(_STYLE):
        for i, (name, series) in enumerate(collected.groups.items(), 1):
            suffix, title = (file_suffix(i, name), name) if several else ("", "")
            keep(f"probability{suffix}", _probability_paper(series), title)
            keep(f"psn{suffix}", _lines_by_probability(series, stress), title)
        if several:
            keep("groups", _side_by_side(collected, called, stress))
    return found


def _new_figure(height: float) -> Figure:
    return Figure(figsize=(_WIDTH, height), layout="constrained")


def _in_black(ax: Axes) -> None:
    """A white edge keeps apart the points that overlap."""
    for line in ax.lines:
        is_hollow = line.get_markerfacecolor() == "white"
        line.set(color="black", markersize=4.5, markeredgewidth=0.6 if is_hollow else 0.35)
        line.set_markeredgecolor("black" if is_hollow else "white")
    for text in ax.texts:
        text.set_color("black")


def _legend(figure: Figure, key: dict[str, Line2D], columns: int = 3) -> None:
    if max(map(len, key)) > 12:
        columns = 2 if max(map(len, key)) <= 20 else 1
    # The space keeps a name that begins with an underscore, which Matplotlib would skip.
    names = [f" {name}" for name in key]
    legend = figure.legend(
        key.values(), names, loc="outside lower center", ncols=columns, handlelength=3
    )
    for text in legend.get_texts():
        text.set_parse_math(False)


def _probability_paper(series: Series) -> Drawn | None:
    fitted = series.tables[WEIBULL].dropna(subset="Shape, graphical")
    if fitted.empty:
        return None
    figure, rows, key = _new_figure(3.1), series.rows, {}
    ax = figure.subplots()
    for level, dashes in zip(fitted.to_dict("records"), _DASHES, strict=False):
        own = rows if np.isnan(level[STRESS]) else rows[rows.stress == level[STRESS]]
        fit = LifeDistribution(level["Shape, graphical"], level["Scale, graphical"])
        first = len(ax.lines)
        plots.probability_plot(own.cycles, own.runout, fit=fit, ax=ax)
        ax.lines[-1].set(linestyle=dashes, zorder=1)
        marker = ax.lines[first].get_marker()
        key[f"S = {level[STRESS]:g}"] = Line2D([], [], color="k", ls=dashes, marker=marker, ms=4)
    _in_black(ax)
    drawn = rows if rows.stress.isna().all() else rows[rows.stress.isin(fitted[STRESS][: len(key)])]
    ax.set_xlim(drawn.cycles.min() / 3, drawn.cycles.max() * 5)
    if rows.stress.notna().all():
        _legend(figure, key)
    caption = "The lives on Weibull probability paper, with the lines of the graphical method."
    if len(key) < rows.stress.nunique():
        caption += f" Only {len(key)} of the {rows.stress.nunique()} levels are drawn."
    return figure, caption + _RUNOUTS * bool(drawn.runout.any())


def _lines_by_probability(series: Series, stress: str) -> Drawn | None:
    rows = series.rows
    if rows.stress.nunique() < 2:
        return None
    figure, key = _new_figure(2.9), {}
    ax = plots.specimens(rows.stress, rows.cycles, rows.runout, ax=figure.subplots())
    lines = series.tables[SINGLE_LOG].dropna(subset="a")
    levels = series.tables[LIVES].dropna(subset="Life")[STRESS]
    for line, dashes in zip(lines.to_dict("records"), _DASHES, strict=False):
        key[f"{percent(line[PF])} failing"] = _draw_line(ax, line, levels, dashes)
    caption = "The specimens, and the single-log line for each probability of failure."
    if len(key) < len(lines):
        caption += f" Only the first {len(key)} lines are drawn."
    if not key:
        caption = "The specimens and their Wöhler line. Too few levels have a fit of their own."
        for line in series.tables[WOHLER].dropna(subset="a").to_dict("records"):
            key["Wöhler line"] = _draw_line(ax, line, rows.stress, "-")
    _in_black(ax)
    _finish(ax, rows, stress)
    if key:
        _legend(figure, key)
    return figure, f"{caption} The lines are estimates." + _RUNOUTS * bool(rows.runout.any())


def _draw_line(ax: Axes, line: dict[Any, Any], stresses: pd.Series, dashes: Any) -> Line2D:
    """Draw S = a + b log N across these stresses."""
    ends = np.array([stresses.min(), stresses.max()])
    lives = 10 ** np.clip((ends - line["a"]) / (line["b"] or np.nan), -20, 20)
    return ax.plot(lives, ends, color="black", linestyle=dashes, zorder=1)[0]


def _finish(ax: Axes, rows: pd.DataFrame, stress: str) -> None:
    """Label the stress, and leave room for the arrows but none for a line that runs far out."""
    ax.set_ylabel(stress, parse_math=False)
    left, right = ax.get_xlim()
    shortest, longest = rows.cycles.min(), rows.cycles.max()
    ax.set_xlim(max(left, shortest / 100), min(max(right, longest * 5), longest * 100))


def _side_by_side(collected: Collected, called: dict[str, str], stress: str) -> Drawn:
    """A row for each group at each level, above the groups' Wöhler lines."""
    names = [*collected.groups][:_MOST_SERIES]
    table = collected.specimens.table
    table = table[table.group.isin(names)].assign(level=lambda rows: rows.stress.fillna(1))
    places = sorted({*zip(-table.level, map(names.index, table.group), strict=True)})
    has_rows, has_lines = len(places) <= _MOST_ROWS, table.stress.nunique() > 1
    heights = [_ROW_HEIGHT * (len(places) + table.level.nunique())] * has_rows + [1.7] * has_lines
    figure = _new_figure(sum(heights) + 0.7 + 0.15 * len(names))
    axes = figure.subplots(len(heights), sharex=True, height_ratios=heights, squeeze=False)[:, 0]

    captions, key = [], {}
    if has_rows:
        _draw_rows(axes[0], table, names, places, stress)
        captions.append("The lives of each group, in a row of their own at each level.")
    for name, marker, dashes in zip(names, cycle(_MARKERS), _DASHES):
        series = collected.groups[name]
        key[called[name]] = Line2D(
            [], [], color="k", ls=dashes if has_lines else "", marker=marker, ms=4
        )
        if not has_rows:
            plots.specimens(series.rows.stress, series.rows.cycles, series.rows.runout, ax=axes[0])
        for line in series.tables[WOHLER].dropna(subset="a").to_dict("records"):
            _draw_line(axes[-1], line, series.rows.stress, dashes).set_marker(
                marker if has_rows else ""
            )
    if has_lines:
        captions.append("The lines are the groups' Wöhler lines, which are estimates.")
        axes[-1].set_xlabel(axes[0].get_xlabel())
        _finish(axes[-1], table, stress)
    for ax in axes:
        _in_black(ax)
        ax.label_outer()
    _legend(figure, key)

    if len(names) < len(collected.groups):
        captions.append(f"Only the first {len(names)} groups are drawn.")
    if numbered := [f"{called[name]} is {name}" for name in names if name not in called[name]]:
        captions.append(f"{listed(numbered)}.")
    return figure, " ".join(captions) + _RUNOUTS * bool(table.runout.any())


def _draw_rows(
    ax: Axes, table: pd.DataFrame, names: list[str], places: list[tuple[float, int]], stress: str
) -> None:
    """`places` holds minus the level and the group's number, for each row from the top."""
    levels = [*dict.fromkeys(level for level, _ in places)]
    depth = {place: 1 + i + levels.index(place[0]) for i, place in enumerate(places)}
    for i, name in enumerate(names):
        own = table[table.group == name]
        plots.specimens([depth[-level, i] for level in own.level], own.cycles, own.runout, ax=ax)
    spans = [[row for place, row in depth.items() if place[0] == level] for level in levels]
    for span in spans[:-1]:
        ax.hlines(span[-1] + 1, 0, 1, "#bbbbbb", lw=0.5, transform=ax.get_yaxis_transform())
    ax.set_yticks([np.mean(span) for span in spans], [f"{-level:g}" for level in levels])
    ax.set(ylim=(spans[-1][-1] + 1, 0), xlim=(table.cycles.min() / 2, table.cycles.max() * 5))
    ax.set_ylabel(stress, parse_math=False)
    ax.tick_params(axis="y", length=0)
    ax.yaxis.set_visible(bool(table.stress.notna().any()))
