"""Every number like a life is used, or explained, or warned of."""

import re
from collections.abc import Iterator
from itertools import pairwise, permutations
from statistics import median

from ..cells.rows import Row
from ..doubt import Doubt, rows_named
from ..numbers import is_number, roughly, take_apart
from ..specimens.tested import Tested
from ..table.column_contents import follows_lives, holds_measurements, is_computed, is_like_lives
from ..table.layout import Layout
from ..table.replicates import replicates
from ..table.table import Table
from ..vocabulary import names_no_life, names_other_count, role, words

_SAMPLE = 200  # rows are enough to judge a column by
_MOST_COUNTERS = 20  # columns, of which every pair is tried
_REACH = 10  # a number within this factor of the lives that were read could be another


def unused_lives(table: Table, tests: list[Tested]) -> Iterator[Doubt]:
    layout = table.layout
    if layout.checked != layout.unused:
        yield Doubt(f"Only the first {len(layout.checked)} unused columns were checked.")
    if not layout.levels:  # beside stress levels, a column of numbers has been asked about
        yield from _in_columns(layout, tests)
    yield from _in_notes(layout, tests, table.asides)
    yield from _in_slipped_rows(layout)


def _in_columns(layout: Layout, tests: list[Tested]) -> Iterator[Doubt]:
    numbered = replicates(layout.header, layout.body) if layout.unused else []
    counters = _counters(layout, tests[:_SAMPLE])
    # A run-out's count has been taken from its own column into that of the lives.
    body = {row.number: row for row in [*layout.body, *(test.row for test in tests)]}.values()
    look = layout.header.look
    for column in layout.checked:
        rows = [row for row in body if row[column]]
        if not any(is_number(row[column]) for row in rows[:_SAMPLE]):
            continue
        rows = [row for row in rows if is_number(row[column])]
        is_replicate = column in numbered and layout.lives[0] in numbered
        if column in counters or column in look.hidden_columns | look.struck:
            continue
        if is_replicate or _may_hold_lives(layout, column, rows, tests):
            cause = (
                f"This holds numbers like the lives ({rows_named(row.number for row in rows)}), "
                "which are not used. If they are the lives of more specimens, give each its own "
                "row below the others."
            )
            if not layout.header[column]:
                cause += " If not, give the column a heading."
            yield Doubt(cause, None, layout.choice(column))


def _may_hold_lives(layout: Layout, column: int, rows: list[Row], tests: list[Tested]) -> bool:
    heading, first = layout.header[column], layout.lives[0]
    if heading and _repeats_a_heading(layout, heading):
        return True
    kind = role(heading)
    if kind == "id" or names_other_count(heading):
        return False
    cells = [row[column] for row in rows[:_SAMPLE]]
    if any(typed.mark for cell in cells if (typed := take_apart(cell))):
        return True
    if _is_made_from_lives(layout, column, tests):
        return False
    sizes = [*map(roughly, cells)]
    if len(sizes) > 2 and min(sizes) == max(sizes):  # such as the count at which tests stop
        return False
    if kind == "cycles":
        return max(sizes) >= 100 and _is_within_reach(median(sizes), tests)
    if names_no_life(heading) or _are_serial(sizes):
        return False
    if follows_lives(rows, first, column):
        return True
    # With no heading to go by, size alone is enough.
    is_spanned = first < column and not any(layout.header[c] for c in range(first + 1, column + 1))
    is_next = is_spanned and is_like_lives(rows, first, column)
    scatters = max(sizes) > max(3 * min(sizes), 1000)
    return not heading and (is_next or (scatters and _is_within_reach(max(sizes), tests)))


def _repeats_a_heading(layout: Layout, heading: str) -> bool:
    """Whether this is the heading of some lives again, as "Cycles.1" or "Cycles (continued)" is."""
    stem = re.sub(r"\.\d+$| ?\(?cont(inued|d?\.?)\)?$", "", heading)
    return any(words(stem) == words(layout.header[column]) for column in layout.lives)


def _is_within_reach(size: float, tests: list[Tested]) -> bool:
    """The other part of a table may hold the lower stresses, and so far longer lives."""
    written = [roughly(test.row[test.column]) for test in tests]
    return min(written) / _REACH**2 <= size <= max(*written, 1e7) * _REACH


def _is_made_from_lives(layout: Layout, column: int, tests: list[Tested]) -> bool:
    cells = [test.row[column] for test in tests]
    lives, levels = [test.cycles for test in tests], [test.level for test in tests]
    return is_computed(layout.header[column], cells, lives, levels)


def _are_serial(sizes: list[float]) -> bool:
    """Whether the numbers mostly rise by one step, as those of specimens do."""
    steps = [b - a for a, b in pairwise(sizes)]
    return len(steps) > 2 and steps.count(median(steps)) > len(steps) / 2 and median(steps) > 0


def _counters(layout: Layout, tests: list[Tested]) -> set[int]:
    """The columns that read a machine's counter, which goes up by each life."""
    if len(layout.lives) > 1 or len(tests) < 3:
        return set()
    cells = {c: [test.row[c] for test in tests] for c in layout.checked[:_MOST_COUNTERS]}
    readings = {c: [*map(roughly, own)] for c, own in cells.items() if holds_measurements(own)}
    lives = [roughly(test.row[test.column]) for test in tests]

    def differ_by_lives(starts: list[float], ends: list[float], lives: list[float]) -> bool:
        matches = sum(abs(b - a - n) <= 1 for a, b, n in zip(starts, ends, lives, strict=True))
        return matches > max(len(lives) / 2, 1)

    found = set()
    for column, own in readings.items():
        if any(differ_by_lives(own[:-1], own[1:], each) for each in (lives[:-1], lives[1:])):
            found.add(column)
    for start, end in permutations(readings, 2):
        if any(readings[start]) and differ_by_lives(readings[start], readings[end], lives):
            found |= {start, end}
    return found


def _in_notes(layout: Layout, tests: list[Tested], asides: list[Row]) -> Iterator[Doubt]:
    """A row above the header, or among the notes, that reads as a specimen."""
    written = [roughly(test.row[test.column]) for test in tests]
    low, high = min(written) / _REACH, max(written) * _REACH
    stresses = {test.stress for test in tests}
    for row in asides:
        lives = [roughly(cell) for column, cell in row.filled.items() if column in layout.life_set]
        if layout.stress is None:
            is_data = all(map(is_number, row.filled.values())) and stresses.isdisjoint(lives)
        else:
            is_data = is_number(row[layout.stress])
        if is_data and any(max(low, _REACH**2) <= life <= high for life in lives):
            cause = f"This looks like a specimen, but is not read: {row.short!r}."
            yield Doubt(f"{cause} If it is one, move it below the header.", row.number)


def _in_slipped_rows(layout: Layout) -> Iterator[Doubt]:
    """Such a row may have been taken for a note, or for lives at the stress above it."""
    for row in filter(layout.has_slipped, layout.body):
        cause = f"This row seems to have slipped sideways: {row.short!r}."
        yield Doubt(f"{cause} Move its cells under their headings.", row.number)
