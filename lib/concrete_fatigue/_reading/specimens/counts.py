"""How many specimens a row stands for."""

import re
from collections import Counter

from ..cells.rows import MOST_SPECIMENS
from ..doubt import Remarks, ask
from ..numbers import plain_code
from ..table.column_contents import counts_rows
from ..table.layout import Layout
from ..table.places import Place
from ..vocabulary import MEANS, names_count
from .tested import Tested

IS_IT_A_COUNT = "Does this say how many specimens each row stands for?"


def counts(
    layout: Layout, places: list[Place], unbroken: list[bool], named: bool, remarks: Remarks
) -> list[int]:
    """How many specimens each life stands for."""
    column = layout.count
    cells = [place.row[column] for place in places]
    cells = [plain_code(cell) if "e+" in cell else cell for cell in cells]  # as NumPy writes them
    if column is None or not any(cells):
        return [1] * len(places)
    name, choices = layout.header.name(column), [layout.choice(column), "none"]
    levels = [(place.group, place.level and place.level[2]) for place in places]
    sizes = Counter(levels)
    # The size of each level, written beside its lives, multiplies nothing.
    only_sizes = all(c in ("", str(sizes[level])) for c, level in zip(cells, levels, strict=True))
    if only_sizes and not named:
        remarks.notes.append(f"Column {name!r} only counts the specimens of each level.")
        return [1] * len(places)
    if not named and not all(cells):
        cause = "Does this say how many specimens each row stands for, with an empty cell for one?"
        raise ask(cause, None, name, "count_column", choices)
    cells = [cell or "1" for cell in cells]
    for place, cell in zip(places, cells, strict=True):
        if not re.fullmatch(r"\d{1,9}([.,]00?)?", cell):
            cause = f"{cell[:60]!r} is not a number of specimens. Mend it, or use no such column."
            raise ask(cause, place.row.number, name, "count_column", ["none"])
    numbers = [int(re.split(r"[.,]", cell)[0]) for cell in cells]
    if not 0 < sum(numbers) <= MOST_SPECIMENS:
        cause = f"This adds up to {sum(numbers):,} specimens; the limit is {MOST_SPECIMENS:,}."
        raise ask(cause, None, name, "count_column", ["none"])
    if not named and max(numbers) > 1 and counts_rows(cells, restarting=True):
        cause = "Does this say how many specimens each row stands for, or only number them?"
        raise ask(cause, None, name, "count_column", choices)
    failed = [n for n, runout in zip(numbers, unbroken, strict=True) if not runout]
    one_a_level = max(sizes.values()) == 1 and failed.count(1) < len(failed) / 2
    if one_a_level or (failed[1:] and len(set(failed)) == 1 and failed[0] > 2):
        raise ask(MEANS, None, layout.header.name(layout.lives[0]))
    remarks.notes.append(f"Column {name!r} counts each row's specimens: {sum(numbers)} in all.")
    return numbers


def require_no_unused_count(layout: Layout, tests: list[Tested]) -> None:
    """Ask about a column that is a count by its cells, and may be one by its heading."""
    for column in layout.checked:
        heading = layout.header[column]
        if names_count(heading) and are_mostly_ones([test.row[column] for test in tests]):
            raise ask(IS_IT_A_COUNT, None, heading, "count_column", [layout.choice(column), "none"])


def may_be_counts(cells: list[str]) -> bool:
    filled = [cell or "1" for cell in cells]
    are_small = all(re.fullmatch(r"[1-9]\d{0,2}", cell) for cell in filled)
    return are_small and len(set(filled)) > 1 and not counts_rows(filled, restarting=True)


def are_mostly_ones(cells: list[str]) -> bool:
    """As counts of specimens are. An empty cell may stand for one."""
    if not may_be_counts(cells) or cells.count("1") + cells.count("") < len(cells) / 2:
        return False
    return all(cells) or max(int(cell or 1) for cell in cells) < 10
