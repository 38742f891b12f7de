"""The overview as text, for the command and for a notebook."""

import textwrap
from collections.abc import Callable
from typing import TYPE_CHECKING

from ..._reading.doubt import Doubt
from ..._text import aligned, printable
from .equations import line_equation
from .overview import Overview
from .table import Table

if TYPE_CHECKING:
    from ..analysis import Analysis

_WIDTH, _NOTEBOOK_WIDTH = 100, 88


def terminal_text(analysis: "Analysis", word: Callable[[Doubt, bool], str]) -> str:
    """`word` turns a warning into text, with its flags. It is told if the user may accept it."""
    view, specimens = analysis._overview, analysis.specimens
    warnings = [word(doubt, doubt in specimens.doubts) for doubt in view.doubts]
    blocks = [
        [f"Read {specimens.name}", *(f"  {note}" for note in specimens.notes)],
        _opening(view, warnings),
        *map(_lines, _tables(view)),
        view.verdicts,
    ]
    for group in analysis._groups:
        block = [f"{group.name}: {group.counts}" if view.groups else group.counts]
        if group.line and not group.recommended:
            block.append(line_equation(group.line, greek=False))
        if view.groups:
            block += _lines(view.groups[group.name].design)[1:]
        blocks.append(block)
    return _joined(blocks)


def notebook_text(view: Overview) -> str:
    def wrapped(sentences: list[str]) -> list[str]:
        return [textwrap.fill(text, _NOTEBOOK_WIDTH) for text in sentences]

    tables = [_lines(table, _NOTEBOOK_WIDTH) for table in _tables(view)]
    return _joined([wrapped(_opening(view, view.warnings)), *tables, wrapped(view.verdicts)])


def _opening(view: Overview, warnings: list[str]) -> list[str]:
    return [view.headline, view.basis, *view.notes, *(f"Warning: {text}" for text in warnings)]


def _tables(view: Overview) -> list[Table | None]:
    return [view.design, view.strength, view.static, view.comparison]


def _joined(blocks: list[list[str]]) -> str:
    return printable("\n\n".join("\n".join(filter(None, block)) for block in blocks if any(block)))


def _lines(table: Table | None, width: int = _WIDTH) -> list[str]:
    if table is None or not table.rows:
        return []
    cells = aligned([table.header, *table.rows], table.text_columns)
    note = textwrap.wrap(table.note, width, initial_indent="  ", subsequent_indent="  ")
    return [f"{table.caption}:", *cells, *note]
