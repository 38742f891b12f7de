"""Find each life in the blocks of a table, with its stress and its group."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import pairwise

from ..cells.rows import DASHES, MOST_SPECIMENS, Row
from ..doubt import LeftOut, Remarks, ask, few, refuse_option, rows_named
from .blocks import Block, find_blocks
from .header import spread
from .layout import Layout
from .titles import name_blocks

NOTHING = re.compile(r"[-–—]*|n/?a|nan", re.IGNORECASE)
_DITTO = ('"', "''", "〃", "„", "ditto", "do.")


@dataclass(frozen=True)
class Place:
    """Where one life is written."""

    row: Row
    column: int
    level: tuple[Row, int, str] | None  #: the row, the column and the text of its stress
    group: str


def rows_to_leave_out(leave_out: Iterable[object], rows: list[Row]) -> set[int]:
    """The numbers of the rows that are named as in 5, "5,7" or "9-12"."""
    numbers, present = set(), {row.number for row in rows}
    parts = [(item, part.strip()) for item in leave_out for part in str(item).split(",")]
    for item, part in parts:
        if not part:
            continue
        found = re.fullmatch(r"(\d{1,9})(?: ?[-–] ?(\d{1,9}))?", part)
        if not found:
            cause = f"{part!r} is not a row's number or a range like 9-12."
            raise refuse_option("leave_out", item, cause)
        first, last = int(found[1]), int(found[2] or found[1])
        meant = present & {first} if first == last else {n for n in present if first <= n <= last}
        if not meant:
            raise refuse_option("leave_out", item, f"There is no row {part} below the header.")
        numbers |= meant
    return numbers


def find_places(
    layout: Layout, unwanted: set[int], pooled: bool, remarks: Remarks
) -> tuple[list[Place], list[Row]]:
    """The place of each life, and the titles and notes around them."""
    blocks, asides = find_blocks(layout, unwanted, remarks)
    names = name_blocks(layout, blocks, remarks)
    carried = [column for column in (layout.stress, *layout.groups) if column is not None]
    places: list[Place] = []
    for column in carried:
        _carry_down(layout, blocks, column, remarks)
    for block, (title, title_level) in zip(blocks, names, strict=True):
        over, start = _names_over_levels(layout, block), len(places)
        for row in block.rows:
            if row.number in unwanted:
                continue
            for column in layout.groups:
                if not row[column]:
                    raise ask("The group is empty.", row.number, layout.header.name(column))
            for column in _life_columns(layout, block, row):
                level = title_level
                if block.levels:
                    level = block.header, column, block.levels[column]
                elif layout.stress is not None:
                    level = row, layout.stress, row[layout.stress]
                parts = [row[c] for c in layout.groups]
                if not pooled:
                    parts = [title, over.get(column, ""), *parts]
                places.append(Place(row, column, level, ", ".join(filter(None, parts)) or "all"))
            if len(places) > MOST_SPECIMENS:
                raise ask(f"The table has too many specimens. The limit is {MOST_SPECIMENS:,}.")
        if block.levels:
            places[start:] = sorted(places[start:], key=lambda place: place.column)
    heads = {
        (p.group, p.level[0], p.level[2], p.column) for p in places if layout.levels and p.level
    }
    if len(heads) > len({head[:3] for head in heads}):
        remarks.warn(
            "Columns with the same stress are analysed together. "
            "To keep mixes apart, write each mix's name above its columns."
        )
    if not layout.groups and len({place.group for place in places}) > 1:
        remarks.notes.append(f"The titles name groups: {few(repr(p.group) for p in places)}.")

    if named := [row for row in layout.body if row.number in unwanted]:
        remarks.left_out += [LeftOut(row.number, row.short, "on request") for row in named]
        remarks.notes.append(f"Left out on request: {rows_named(row.number for row in named)}.")
    asides = sorted([*layout.titles, *asides], key=lambda row: row.number)
    remarks.notes += [f"Row {row.number} is not data: {row.short!r}." for row in asides[:10]]
    if asides[10:]:
        remarks.notes.append(f"Nor are {rows_named(row.number for row in asides[10:])}.")
    return places, asides


def _life_columns(layout: Layout, block: Block, row: Row) -> list[int]:
    """Where a row has several lives, a gap among them is no test."""
    if len(layout.lives) == 1:
        return layout.lives
    columns = [c for c in row.filled if c in layout.life_set and not NOTHING.fullmatch(row[c])]
    if block.levels and not set(columns) <= block.levels.keys():
        raise ask("A life stands in a column that has no stress level above it.", row.number)
    return columns


def _names_over_levels(layout: Layout, block: Block) -> dict[int, str]:
    """The mixes that span the columns, where the same stress heads more than one."""
    if layout.titles and len(set(block.levels.values())) < len(block.levels):
        names = spread(layout.titles[-1], block.levels)
        if len(set(names.values())) > 1 and all(names.values()):
            return names
    return {}


def _carry_down(layout: Layout, blocks: list[Block], column: int, remarks: Remarks) -> None:
    """Repeat a value that is written once for the rows below it, but fill no stray gap."""

    def cell(row: Row) -> str:
        """A dash in place of a stress is a gap. As a mix, it may be a name."""
        return "" if column == layout.stress and row[column] in DASHES else row[column]

    pairs = [(cell(a), cell(b)) for block in blocks for a, b in pairwise(block.rows)]
    written = sum(bool(cell(row)) for block in blocks for row in block.rows)
    once = sum(bool(a and not b) for a, b in pairs) >= written / 2
    fillers = (*_DITTO, "") if once and not any(a and a == b for a, b in pairs) else _DITTO
    changed = False
    for block in blocks:
        above = ""
        for i, row in enumerate(block.rows):
            if cell(row) not in fillers:
                above = row[column]
            elif above:
                block.rows[i] = replace(
                    row, filled=dict(sorted((row.filled | {column: above}).items()))
                )
                changed = True
    if changed:
        name = layout.header.name(column)
        remarks.notes.append(f"Each value in column {name!r} carries down to the rows below it.")
