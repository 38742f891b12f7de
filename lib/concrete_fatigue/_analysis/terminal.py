"""What `concrete-fatigue analyse` prints."""

from collections.abc import Callable

from .._reading.doubt import Doubt
from .analysis import Analysis
from .overview.as_text import as_paragraphs, opening_lines, table_lines, tables_of
from .overview.equations import line_equation


def terminal_text(analysis: Analysis, word: Callable[[Doubt, bool], str]) -> str:
    """`word` turns a warning into text, with its flags. It is told if the user may accept it."""
    view, specimens = analysis._overview, analysis.specimens
    warnings = [word(doubt, doubt in specimens.doubts) for doubt in view.doubts]
    blocks = [
        [f"Read {specimens.name}", *(f"  {note}" for note in specimens.notes)],
        opening_lines(view, warnings),
        *map(table_lines, tables_of(view)),
        view.verdicts,
    ]
    for group in analysis._groups:
        block = [f"{group.name}: {group.counts}" if view.groups else group.counts]
        if group.line and not group.recommended:
            block.append(line_equation(group.line, greek=False))
        if view.groups:
            block += table_lines(view.groups[group.name].design)[1:]
        blocks.append(block)
    return as_paragraphs(blocks)
