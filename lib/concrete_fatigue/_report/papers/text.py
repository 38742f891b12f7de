"""What `concrete-fatigue literature` prints."""

import textwrap
from collections.abc import Callable

import pandas as pd

from ..._analysis.overview.as_text import as_paragraphs
from ..._reading.doubt import Doubt
from ..._text import aligned, percent
from ...literature._tables.table import PF, REMARK
from .collected import ESTIMATES, GROUP, Collected

_WIDTH, _HEADING_WIDTH = 100, 11


def terminal_text(collected: Collected, word: Callable[[Doubt, bool], str]) -> str:
    """`word` turns a warning into text, with its flags. It is told if the user may accept it."""
    specimens = collected.specimens
    warnings = [f"Warning: {word(each, each in specimens.doubts)}" for each in collected.doubts]
    blocks = [
        [f"Read {specimens.name}", *(f"  {note}" for note in specimens.notes)],
        [ESTIMATES, *warnings],
    ]
    for i, (title, table) in enumerate(collected.tables.items(), 1):
        blocks.append([f"Table {i}. {title}", *_lines(table)])
    return as_paragraphs(blocks)


def _lines(table: pd.DataFrame) -> list[str]:
    """The table and its note. A remark stands below it, with a number that its rows carry."""
    remarks = [*dict.fromkeys(filter(None, table.get(REMARK, [])))]
    marks = {text: f"({i})" for i, text in enumerate(remarks, 1)} | {"": ""}
    headings = [
        [] if name == REMARK else textwrap.wrap(name, _HEADING_WIDTH, break_long_words=False)
        for name in table
    ]
    depth = max(map(len, headings))
    header = zip(*([""] * (depth - len(lines)) + lines for lines in headings), strict=True)
    rows = [
        [marks[value] if name == REMARK else _text(value, name) for name, value in row.items()]
        for row in table.to_dict("records")
    ]
    notes = [*(f"{marks[text]} {text}" for text in remarks), table.attrs["note"]]
    wrapped = [
        f"  {line}"
        for note in notes
        for line in textwrap.wrap(note, _WIDTH, break_on_hyphens=False)
    ]
    return [*aligned([*header, *rows], text_columns=GROUP in table), *wrapped]


def _text(value: object, column: str) -> str:
    """Five digits, as the constant of an S-N line needs them, or whole cycles."""
    if isinstance(value, str):
        return value
    if not isinstance(value, int | float) or pd.isna(value):
        return "–"
    if column == PF:
        return percent(value)
    return f"{value:,.0f}" if 1000 <= abs(value) < 1e12 else f"{value:.5g}"
