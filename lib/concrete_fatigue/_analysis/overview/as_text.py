"""The overview and its tables as plain text."""

import textwrap

from ..._text import aligned, printable
from .overview import Overview
from .table import Table

_WIDTH, _NOTEBOOK_WIDTH = 100, 88


def notebook_text(view: Overview) -> str:
    def wrapped(sentences: list[str]) -> list[str]:
        return [textwrap.fill(text, _NOTEBOOK_WIDTH) for text in sentences]

    tables = [table_lines(table, _NOTEBOOK_WIDTH) for table in tables_of(view)]
    return as_paragraphs(
        [wrapped(opening_lines(view, view.warnings)), *tables, wrapped(view.verdicts)]
    )


def opening_lines(view: Overview, warnings: list[str]) -> list[str]:
    return [view.headline, view.basis, *view.notes, *(f"Warning: {text}" for text in warnings)]


def tables_of(view: Overview) -> list[Table | None]:
    return [view.design, view.strength, view.static, view.comparison]


def as_paragraphs(blocks: list[list[str]]) -> str:
    return printable("\n\n".join("\n".join(filter(None, block)) for block in blocks if any(block)))


def table_lines(table: Table | None, width: int = _WIDTH) -> list[str]:
    if table is None or not table.rows:
        return []
    cells = aligned([table.header, *table.rows], table.text_columns)
    note = textwrap.wrap(table.note, width, initial_indent="  ", subsequent_indent="  ")
    return [f"{table.caption}:", *cells, *note]
