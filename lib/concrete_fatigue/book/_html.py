"""Markup, and numbers as text, for the tables of a notebook."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

import pandas as pd

from .._text import number
from ._shell import running_shell
from ._verdicts import Verdict, last_digit

# Every status has a sign as well as a colour.
SIGNS = {"reproduced": "✓", "approximate": "≈", "explained": "◆", "differs": "✗", "no-data": "–"}


@dataclass(frozen=True)
class Html:
    """Markup that a notebook displays."""

    markup: str

    def _repr_html_(self) -> str:
        return self.markup

    def __repr__(self) -> str:
        return "<table>"


@dataclass(frozen=True, repr=False)
class _Shown(Html):
    """Markup that the cell with this count has displayed, and need not display again."""

    cell_count: int

    def _ipython_display_(self) -> None:
        if running_shell().execution_count != self.cell_count:
            show(Html(self.markup))


def show(html: Html) -> Html:
    """Display it at once in a notebook, which by itself shows only a cell's last value."""
    if (shell := running_shell()) is None:
        return html
    from IPython.display import display  # a dependency of notebooks only

    display(html)
    return _Shown(html.markup, shell.execution_count)


def frame_as_text(
    frame: pd.DataFrame, formats: str | Mapping[Any, str]
) -> tuple[list[str], list[list[str]]]:
    """The header and the rows, each of which begins with its labels from the index."""
    specs = dict.fromkeys(frame, formats) if isinstance(formats, str) else formats

    def cell(value: Any, spec: str = "") -> str:
        return format(value, spec) if spec and pd.notna(value) else number(value)

    rows = [
        [*map(cell, label if isinstance(label, tuple) else [label])]
        + [cell(value, specs.get(name, "")) for name, value in zip(frame, values, strict=True)]
        for label, *values in frame.itertuples(name=None)
    ]
    return [*(str(name or "") for name in frame.index.names), *map(str, frame)], rows


def marked(status: str, text: str) -> str:
    return f'<span class="status {status}" title="{status}">{text}</span>'


def tally(verdicts: Sequence[Verdict]) -> str:
    statuses = [verdict.status for verdict in verdicts]
    return " ".join(
        marked(status, f"{sign} {statuses.count(status)} {status}")
        for status, sign in SIGNS.items()
        if status in statuses
    )


def as_printed(v: Verdict) -> str:
    return v.printed if "e" in v.printed else f"{Decimal(v.printed):,}"


def like(value: float | None, printed: str) -> str:
    """The value to the paper's precision, and to at least three digits."""
    if value is None:
        return ""
    if "e" in printed:
        return f"{value:.2e}".replace("e-0", "e-")
    places = len(printed.partition(".")[2])
    places += abs(float(printed)) < 100 * last_digit(printed)
    # Rounding must not make a value look as if it were within one unit of the last digit.
    unit, gap = last_digit(printed), abs(value - float(printed))
    while places < 12 and abs(round(value, places) - float(printed)) < 1.0001 * unit < gap:
        places += 1
    return f"{value:z,.{places}f}"


def change(v: Verdict) -> str:
    if v.judged is None or v.status == "reproduced" or float(v.printed) == 0:
        return ""
    change = v.judged / float(v.printed) - 1
    return f"{change:+.2%}" if abs(change) < 0.01 else f"{change:+.1%}"
