"""Split the rows below the header into blocks, and set titles, summaries and notes aside."""

import re
from dataclasses import dataclass, field

from .. import units, vocabulary
from ..cells.rows import Row
from ..doubt import LeftOut, Remarks, ask
from ..numbers import is_number
from ..vocabulary import role
from .comments import COMMENT
from .header import header_score, levels_in
from .layout import Layout

_NOTE = re.compile(rf"{COMMENT}|(?i:notes?|remarks?) ?:")
_LONGEST_GAP = 2000


@dataclass
class Block:
    """Rows under one title or header."""

    titles: list[Row]
    header: Row
    levels: dict[int, str]
    rows: list[Row] = field(default_factory=list)


def find_blocks(
    layout: Layout, unwanted: set[int], remarks: Remarks
) -> tuple[list[Block], list[Row]]:
    rows, asides = _without_asides(layout, unwanted, remarks)
    blocks = [Block([], layout.header, layout.levels)]
    waiting: list[Row] = []  # rows without a life, which are titles if a header follows
    repeated = False
    for i, row in enumerate(rows):
        block = blocks[-1]
        titles_above = layout.titles and not blocks[0].titles
        levels = {}
        if layout.levels and ((waiting and titles_above) or not layout.has_life(row)):
            levels = levels_in([], row, rows[i + 1 : i + 20])
        if levels or _same_words(row, layout.header):
            if not levels.keys() <= layout.life_set:
                raise ask("This block has more stress levels than the first.", row.number)
            while any(_may_be_specimen(each, layout) for each in waiting):
                block.rows.append(waiting.pop(0))
            asides += [*waiting, row]
            if waiting or levels:
                blocks.append(Block(waiting, row, levels or layout.levels))
            elif block.rows and row.number != block.header.number and not repeated:
                repeated = True
                cause = "The header comes again, with no title. All rows are analysed together."
                remarks.warn(cause + " To keep blocks apart, give each a title.", row.number)
            waiting = []
        elif not layout.has_life(row) or _is_numbered_title(rows[i : i + 2], layout):
            if role(row[layout.lives[0]]) and not row.holds_number and header_score(row, []) > 1:
                cause = f"This header differs from the one in row {layout.header.number}."
                raise ask(cause + " Give all blocks the same columns.", row.number)
            waiting.append(row)
            if len(waiting) > _LONGEST_GAP:
                raise ask(f"No life follows for over {_LONGEST_GAP:,} rows.", waiting[0].number)
        else:
            around = [row, *block.rows[-1:]]
            if titles := [each for each in waiting if _is_title(each, around, layout)]:
                waiting = [each for each in waiting if not _is_title(each, around, layout)]
                blocks.append(Block(titles, block.header, block.levels))
                asides += titles
            block.rows += waiting
            blocks[-1].rows.append(row)
            waiting = []
    blocks[-1].rows += waiting
    return [block for block in blocks if block.rows], asides


def _same_words(row: Row, header: Row) -> bool:
    pairs = zip(row.filled.values(), header.filled.values(), strict=False)
    same = (vocabulary.words(a) == vocabulary.words(b) for a, b in pairs)
    return row.filled.keys() == header.filled.keys() and all(same)


def _without_asides(
    layout: Layout, unwanted: set[int], remarks: Remarks
) -> tuple[list[Row], list[Row]]:
    rows, asides, summaries = [], [], []
    groups = {*layout.groups, *(c for c in layout.columns if role(layout.header[c]) == "group")}
    after_summary = False
    for row in layout.body:
        column, first = next(iter(row.filled.items()))
        has_stress, has_life = is_number(row[layout.stress]), layout.has_life(row)
        if row.number in unwanted:
            if has_stress:  # which the rows below may share
                rows.append(row)
            continue
        # "Total replacement" in a column of mixes is a name; "Total" alone is not.
        is_name = column in groups and has_stress and " " in first
        labels = ["" if is_name else first, row[layout.stress]]
        if layout.stress is not None and not has_stress:
            labels += [cell for cell in row.filled.values() if cell.replace(" ", "").isalpha()][:5]
        # "SD" or "Max" may name a mix, so on a row with a stress it takes more than that.
        after_summary = has_life and (
            any(map(vocabulary.is_mean_or_total, labels))
            or (vocabulary.is_summary(first) and (after_summary or not has_stress))
        )
        if after_summary:
            summaries.append(row)
        elif row.is_rule or (not (has_life or has_stress) and _NOTE.match(first)):
            asides.append(row)
        else:
            rows.append(row)
    while rows and _is_footnote(rows[-1], layout):
        asides.append(rows.pop())
    remarks.left_out += [LeftOut(row.number, row.short, "a summary") for row in summaries]
    for row in summaries:
        remarks.warn(f"This was left out as a summary: {row.short!r}.", row.number)
    return rows, asides


def _is_footnote(row: Row, layout: Layout) -> bool:
    """A last row is a note unless it could be a specimen with a typing error."""
    first = next(iter(row.filled.values()))
    cells = [cell for c, cell in row.filled.items() if c == layout.stress or c in layout.life_set]
    if is_number(row[layout.stress]):
        return False
    is_prose = len(re.findall(r"[^\W\d]{2,}", first)) > 2 or bool(
        re.match(r"[*†+⁺]|\w+:|\(?[a-eᵃᵇᶜ]\)? ?[A-Z ]", first)
    )
    if is_prose and (len(row.filled) == 1 or not any(map(is_number, cells))):
        return True
    return not any(re.search(r"\d|^[#=]", c) or vocabulary.mentions_runout(c) for c in cells)


def _is_numbered_title(rows: list[Row], layout: Layout) -> bool:
    """As "Series | 2" is, above a header, when the table began with "Series | 1"."""
    if len(rows) < 2 or not layout.titles or not _same_words(rows[1], layout.header):
        return False
    title = layout.titles[-1]
    return rows[0].filled.keys() == title.filled.keys() and rows[0][0] == title[0] != ""


def _may_be_specimen(row: Row, layout: Layout) -> bool:
    """A row with no life is still no title if it has a stress, an outcome or a mistyped life."""
    if is_number(row[layout.stress]):
        return not (layout.titles and row[0] == layout.titles[-1][0] != "")
    cells = [row[column] for column in row.filled.keys() & layout.life_set]
    is_mistyped = not layout.has_life(row) and any(re.match(r"[#=~<(]|\d\S*$", c) for c in cells)
    return is_mistyped or vocabulary.says_runout(row.text) or vocabulary.says_invalid(row.text)


def _is_title(row: Row, specimens: list[Row], layout: Layout) -> bool:
    """One text on a row of its own, unless it is a label like those of the specimens around it."""
    column, text = next(iter(row.filled.items()))
    if len(row.filled) > 1 or column > min(specimens[0].filled) or is_number(text):
        return False
    if column in layout.lives and not (units.level_in(text) or re.search(r"[^\W\d]{3} ", text)):
        return False
    is_outcome = vocabulary.mentions_runout(text) or vocabulary.says_invalid(text)
    own, *others = (re.sub(r"\d+", "0", each[column]) for each in (row, *specimens))
    return own not in others and not is_outcome and not text.startswith(("#", "="))
