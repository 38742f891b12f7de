"""The summary that the command prints."""

import textwrap
from collections.abc import Callable

from .._analysis.analysis import Analysis
from .._analysis.group import Group
from .._reading.doubt import Doubt
from .._text import aligned, printable
from .equations import line_equation
from .overview import overview
from .tables import Table, design_table

_WIDTH = 100


def terminal_text(analysis: Analysis, word: Callable[[Doubt, bool], str], unit: str = "") -> str:
    """`word` turns a warning into text, with its flags. It is told if the user may accept it."""
    view, specimens, groups = overview(analysis, unit), analysis.specimens, analysis._groups
    settings, words = analysis._settings, analysis._words(unit)
    warnings = [f"Warning: {word(doubt, doubt in specimens.doubts)}" for doubt in view.doubts]
    blocks = [
        [f"Read {specimens.name}", *(f"  {note}" for note in specimens.notes)],
        [view.headline, view.basis, *warnings],
        _lines(view.design),
        _lines(view.strength),
        _lines(view.comparison),
        view.verdicts,
    ]
    for group in groups:
        block = [f"{group.name}: {_counts(group)}" if len(groups) > 1 else _counts(group)]
        if group.line and not group.recommended:
            block.append(line_equation(group.line, greek=False))
        if len(groups) > 1:
            block += _lines(design_table(group, settings, words))[1:]
        blocks.append(block)
    return printable("\n\n".join("\n".join(filter(None, block)) for block in blocks if any(block)))


def _counts(group: Group) -> str:
    return f"{len(group.rows)} specimens, {group.runouts} of them run-outs."


def _lines(table: Table | None) -> list[str]:
    if table is None or not table.rows:
        return []
    cells = aligned([table.header, *table.rows], table.text_columns)
    note = textwrap.wrap(table.note, _WIDTH, initial_indent="  ", subsequent_indent="  ")
    return [f"{table.caption}:", *cells, *note]
