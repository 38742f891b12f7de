"""The group and the stress that the titles above each block give."""

import re
from itertools import pairwise
from typing import NamedTuple

from ..._text import ranges
from .. import units
from ..cells.rows import Row
from ..doubt import Remarks, ask, rows_named
from .blocks import Block
from .layout import Layout


class Title(NamedTuple):
    group: str = ""
    level: tuple[Row, int, str] | None = None  #: the row, the column and the text of a stress


def name_blocks(layout: Layout, blocks: list[Block], remarks: Remarks) -> list[Title]:
    if len(blocks) < 2 or not any(block.titles for block in blocks):
        return [Title()] * len(blocks)
    _require_first_title(layout, blocks)
    if _each_has_its_own_stress(layout, blocks):  # so the titles only repeat the stress column
        return [Title()] * len(blocks)

    titles = _titles(layout, blocks)
    if any(title.level for title in titles):
        if not all(title.level for title in titles):
            raise ask("The titles give a stress for some blocks, but not for the first.")
        remarks.notes.append("The stress of each block is taken from its title.")
    if len({title.group for title in titles}) == 1:
        return [Title(level=title.level) for title in titles]
    _warn_if_only_a_note(layout, blocks, titles, remarks)
    return titles


def _require_first_title(layout: Layout, blocks: list[Block]) -> None:
    if blocks[0].titles or layout.titles:
        return
    rows = [title for block in blocks for title in block.titles]
    numbers = [row.number for row in rows]
    raise ask(
        f"{rows[0].short!r} is no specimen. If it is the title of a block, give the first "
        f"block a title too. If it is only a note, leave out {rows_named(numbers)}.",
        rows[0].number,
        option="leave_out",
        choices=[ranges(numbers)],
    )


def _each_has_its_own_stress(layout: Layout, blocks: list[Block]) -> bool:
    stresses = [{row[layout.stress] for row in block.rows} - {""} for block in blocks]
    return all(len(each) == 1 for each in stresses) and all(a != b for a, b in pairwise(stresses))


def _titles(layout: Layout, blocks: list[Block]) -> list[Title]:
    """What a block's title does not say carries on from the block before."""
    # The first block's title may stand above the header, in as many rows as the second's takes.
    first = blocks[0].titles or layout.titles[-len(blocks[1].titles) :]
    titles, before = [], Title()
    for rows in [first, *(block.titles for block in blocks[1:])]:
        own = _title_in(rows, may_give_stress=layout.stress is None and not layout.levels)
        before = Title(own.group or before.group, own.level or before.level)
        titles.append(before)
    return titles


def _title_in(rows: list[Row], may_give_stress: bool) -> Title:
    texts, level = [], None
    for row in rows:
        for part in re.split(r"[,;] (?=\D)| [-–] ", row.text):
            if may_give_stress and (stress := units.level_in(part)):
                level = row, min(row.filled), stress + units.stress_unit(part)
            elif not re.search(r"(?i)\bcont(inued|d)\b", row.text):
                texts.append(part.rstrip(":"))
    return Title(", ".join(texts), level)


def _warn_if_only_a_note(
    layout: Layout, blocks: list[Block], titles: list[Title], remarks: Remarks
) -> None:
    """A note among the rows looks like a title, if the table has a title above its header."""
    first, second = blocks[:2]
    begin_alike = titles[0].group.split()[:1] == titles[1].group.split()[:1]
    if second.titles and second.header is layout.header and not (first.titles or begin_alike):
        row = second.titles[0]
        cause = f"{row.short!r} was taken for the title of a new group. Is it only a note?"
        remarks.warn(cause, row.number, None, "leave_out", [row.number])
