"""Matplotlib set up for reports: one style, fonts for other scripts, and files that repeat."""

import io
import re
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib import font_manager
from matplotlib.figure import Figure

from .. import plots

_LONGEST_LABEL = 40
_MOST_ARROWS = 200
_MOST_POINTS = 500
_OTHER_SCRIPTS = (
    "Noto Sans CJK JP",
    "Microsoft YaHei",
    "Yu Gothic",
    "Malgun Gothic",
    "PingFang SC",
    "Hiragino Sans",
    "NanumGothic",
    "Arial Unicode MS",
)
_ONE_AT_A_TIME = threading.RLock()  # Matplotlib's settings are shared by all threads


@contextmanager
def report_style() -> Iterator[None]:
    style: Any = plots.STYLE | {
        "font.family": _fonts(),
        "svg.hashsalt": "",
        "text.usetex": False,
        # Working out a layout takes longer than drawing, so the figures have fixed margins.
        "figure.constrained_layout.use": False,
        "figure.autolayout": False,
    }
    with (
        _ONE_AT_A_TIME,
        mpl.rc_context(style),
        warnings.catch_warnings(action="ignore", category=UserWarning),
        np.errstate(over="ignore"),
    ):
        yield


def labels(names: list[str]) -> dict[str, str]:
    """What figures call each group: its name, or its number if the name cannot be drawn."""

    def drawable(name: str) -> bool:
        return len(name) <= _LONGEST_LABEL and all(ord(letter) in _letters() for letter in name)

    if all(map(drawable, names)):
        return {name: name for name in names}
    return {
        name: f"Group {i}: {name}" if drawable(name) else f"Group {i}"
        for i, name in enumerate(names, 1)
    }


def file_suffix(number: int, name: str) -> str:
    """What tells one group's files from another's, as in "-2-fibre"."""
    slug = re.sub(r"[^a-z0-9]+", "-", name.lower())[:40].strip("-")
    return f"-{number}-{slug}".rstrip("-")


def svg(figure: Figure) -> bytes:
    _lighten(figure)
    # No date, so that a report repeats exactly.
    figure.savefig(file := io.BytesIO(), format="svg", dpi=200, metadata={"Date": None})
    return file.getvalue()


def _lighten(figure: Figure) -> None:
    """Thousands of separate marks are a smear, and slow to write and to show."""
    for ax in figure.axes:
        if len(ax.texts) > _MOST_ARROWS:  # the run-outs are still hollow
            for arrow in list(ax.texts):
                arrow.remove()
        for line in ax.lines:
            line.set_rasterized(np.size(line.get_xdata()) > _MOST_POINTS)


def png(figure: Figure, dpi: int = 300) -> bytes:
    figure.savefig(file := io.BytesIO(), format="png", dpi=dpi, pil_kwargs={"compress_level": 3})
    return file.getvalue()


@cache
def _fonts() -> list[str]:
    installed = set(font_manager.fontManager.get_font_names())
    return ["DejaVu Sans", *(name for name in _OTHER_SCRIPTS if name in installed)]


@cache
def _letters() -> set[int]:
    files = (font_manager.findfont(font_manager.FontProperties(family=[name])) for name in _fonts())
    return {code for file in files for code in font_manager.get_font(file).get_charmap()}
