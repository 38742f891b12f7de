"""Speak up for each column that is not in use, if it could change the result."""

import re
from collections.abc import Iterator

from .. import units, vocabulary
from ..cells.rows import DASHES, Uncalculated
from ..doubt import Doubt
from ..numbers import is_number, plain_code, signed
from ..specimens.counts import IS_IT_A_COUNT, are_mostly_ones, may_be_counts
from ..specimens.tested import Tested
from ..table.column_contents import holds_measurements, is_computed
from ..table.gaps import may_be_runout
from ..table.layout import Layout
from ..vocabulary import meaning, role, words
from .column import Column
from .pooling import pooling

_NEVER_COMPUTED = ("group", "condition", "minimum", "stress", "count")
_USUAL_CODES = {"-1", "0", "1", "2", "3", "4", "9"}
_UNUSED_CODES = "These codes were not used. Do they mark run-outs?"
_ONLY_THE_LONGEST = (
    "Only the longest lives have a value here. If they are run-outs, put + after them."
)
_SEVERAL = re.compile(r"(?i)\(?([2-9]|\d\d) ?(specimens|samples|pcs|proben|run.?outs)|[x×] [2-9]$")


def in_other_columns(layout: Layout, tests: list[Tested], given: set[str]) -> Iterator[Doubt]:
    """Warn of each column that is not in use and could change the result.

    `given` holds the options that have answered a question, which is then not put.
    """
    lives, levels = [test.cycles for test in tests], [test.level for test in tests]
    for index in [*([] if layout.runout is None else [layout.runout]), *layout.checked]:
        column = Column.of(layout, index, tests)
        if not any(column.cells):
            continue
        if any(isinstance(cell, Uncalculated) for cell in column.cells):
            yield Doubt("Its formulas were never calculated.", None, column.name)
        elif index == layout.runout:
            yield from _invalid_tests(layout, column, tests)
            yield from _earlier_counts(column, tests)
        elif role(column.name) in _NEVER_COMPUTED or not is_computed(
            column.name, column.cells, lives, levels
        ):
            yield from _in_unused(layout, column, tests, given)
    yield from _odd_labels(layout, tests)


def _in_unused(
    layout: Layout, column: Column, tests: list[Tested], given: set[str]
) -> Iterator[Doubt]:
    if "pooled" not in given:
        yield from pooling(column, tests, "group" in given)
    said = [
        *_invalid_tests(layout, column, tests),
        *_earlier_counts(column, tests),
        *_unused_words(column, tests, layout.count is not None),
    ]
    yield from said
    if len(layout.lives) == 1 and not said and "runout_column" not in given:
        yield from _runout_codes(column, tests)
    if len(layout.lives) == 1 and layout.count is None and "count_column" not in given:
        yield from _counts(column)


def _invalid_tests(layout: Layout, column: Column, tests: list[Tested]) -> Iterator[Doubt]:
    values = set(column.cells)
    # A note that is the same on all rows, or nearly all, describes the series and no one test.
    filled = [*filter(None, column.cells)]
    is_general = len(set(filled)) == 1 and len(filled) >= max(2, 0.75 * len(tests))
    is_telling = not is_general and not holds_measurements(column.cells)
    invalid = {*filter(vocabulary.says_invalid, values)} if is_telling else set()
    interrupted = {*filter(vocabulary.says_interrupted, values)} if is_telling else set()
    interrupted.discard(_word_for_failure(column, tests))
    if re.fullmatch(r"valid(ity)?|gultig|use|included?", words(column.name)):
        invalid |= {cell for cell in values if meaning(cell) == "no"}
    elif vocabulary.says_invalid(column.name):
        invalid |= {cell for cell in values if meaning(cell) == "yes"}
    for test, cell in zip(tests, column.cells, strict=True):
        if cell in interrupted and not test.runout and cell not in invalid:
            cause = (
                f"{cell[:60]!r} suggests that the test ended early, but the specimen is counted "
                "as a failure. If it was unbroken, put + after its life."
            )
            yield Doubt(cause, test.row.number, column.name)
        if cell not in invalid:
            continue
        cause = f"{cell[:60]!r} suggests an invalid test, but the specimen is counted"
        if not (test.runout or may_be_runout(layout, test.row)):
            yield Doubt(f"{cause}.", test.row.number, column.name, "leave_out")
        elif not test.runout:
            cause += " as a failure. If it was unbroken, put + after its life."
            yield Doubt(cause, test.row.number, column.name)
        elif not vocabulary.says_only_stopped(cell):
            cause += " as a run-out. That is right if it carried its load for so many cycles."
            yield Doubt(cause, test.row.number, column.name)


def _earlier_counts(column: Column, tests: list[Tested]) -> Iterator[Doubt]:
    """Round counts a little below round lives are likely to be the starts of intervals."""
    pairs = [
        (signed(c), t.cycles)
        for t, c in zip(tests, column.cells, strict=True)
        if c and not t.runout
    ]
    are_round = all(start < end and start % 50 == 0 == end % 50 for start, end in pairs)
    if are_round and sum(start >= end / 2 for start, end in pairs) >= max(2, len(pairs) / 3):
        cause = "These cycles were not used. If a specimen broke unseen between this count and "
        yield Doubt(cause + "its life, then that life is too long.", None, column.name)


def _unused_words(column: Column, tests: list[Tested], counted: bool) -> Iterator[Doubt]:
    """Warn of words that speak of a unit, of several specimens or of a run-out."""
    if not holds_measurements(column.cells):
        rows = {cell: t.row.number for t, cell in zip(tests, column.cells, strict=True)}
        if re.search(r"(?i)\bunits?$|^einheit", column.name):
            for cell in [c for c in rows if units.life_unit_in_note(f"N ({c})")][:1]:
                cause = f"{cell[:60]!r} was not used. Give the unit in the header of the lives."
                yield Doubt(cause, rows[cell], column.name)
        for cell in [c for c in rows if not counted and _SEVERAL.match(c)]:
            cause = f"This row counts once, though it says {cell[:60]!r}. Add a column 'count'."
            yield Doubt(cause, rows[cell], column.name)
        failed = {cell: t for t, cell in zip(tests, column.cells, strict=True) if not t.runout}
        failed.pop(_word_for_failure(column, tests), None)
        for cell in [c for c in failed if vocabulary.mentions_runout(c) or c in ("+", ">")]:
            cause = f"{cell[:60]!r} was not used. If it means a run-out, put + after the life."
            yield Doubt(cause, failed[cell].row.number, column.name)


def _word_for_failure(column: Column, tests: list[Tested]) -> str:
    """A word such as a machine's "Stopped", if it stands beside all but the longest lives."""
    longest = max(test.cycles for test in tests)
    pairs = zip(tests, column.cells, strict=True)
    cells = [cell for test, cell in pairs if not test.runout and test.cycles < longest / 2]
    is_usual = len(cells) > 2 and len(set(cells)) == 1 and not vocabulary.says_runout(cells[0])
    return cells[0] if is_usual else ""


def _runout_codes(column: Column, tests: list[Tested]) -> Iterator[Doubt]:
    """Where no run-out is marked, warn of a column that could mark them in any language."""
    values, kind = set(column.cells), role(column.name)
    if len(values) < 2 or kind in ("group", "condition") or any(test.runout for test in tests):
        return
    if all(map(meaning, values)):  # such as yes and no
        yield column.doubt(_UNUSED_CODES, "runout_column")
    elif _is_measured_only_after_long_lives(column, tests):
        yield Doubt(_ONLY_THE_LONGEST, None, column.name)
    elif kind in ("remark", "id", None) and len(values) <= max(3, len(tests) / 2):
        yield from _only_beside_long_lives(column, tests)


def _is_measured_only_after_long_lives(column: Column, tests: list[Tested]) -> bool:
    """Whether it is filled as the strength of unbroken specimens would be."""
    half = max(test.cycles for test in tests) / 2
    pairs = zip(tests, column.cells, strict=True)
    filled = [(test.cycles, cell) for test, cell in pairs if cell not in ("", *DASHES)]
    are_measured = all(is_number(c) and plain_code(c) not in _USUAL_CODES for _, c in filled)
    are_long = all(cycles >= half for cycles, _ in filled)
    return bool(filled) and are_measured and are_long and any(t.cycles < half for t in tests)


def _only_beside_long_lives(column: Column, tests: list[Tested]) -> Iterator[Doubt]:
    """Warn if the cell beside the longest life stands beside no life under half as long."""
    lives = sorted(zip((test.cycles for test in tests), column.cells, strict=True))
    longest, word = lives[-1]
    beside_short_lives = {cell for cycles, cell in lives if cycles < longest / 2}
    if not beside_short_lives or word in beside_short_lives or meaning(word) == "failure":
        return

    codes, holds_names = {*map(plain_code, column.cells)}, role(column.name) == "id"
    are_codes = not holds_names and len(beside_short_lives) == 1 and codes <= _USUAL_CODES
    is_a_name = holds_names and (len(set(column.cells)) > 2 or re.search(r"\d", word))
    if are_codes and "0" in codes:
        yield column.doubt(_UNUSED_CODES, "runout_column")
    elif are_codes or not (is_number(word) or is_a_name):
        what = repr(word[:60]) if word else "An empty cell"
        cause = f"{what} stands only beside the longest lives. Does it mark run-outs?"
        yield column.doubt(cause, "runout_column")
    elif beside_short_lives == {""}:
        yield Doubt(_ONLY_THE_LONGEST, None, column.name)


def _counts(column: Column) -> Iterator[Doubt]:
    cells, kind = column.cells, role(column.name)
    is_frequency = kind == "condition" and len(set(cells)) <= 3  # in hertz
    by_heading = vocabulary.names_count(column.name) and may_be_counts(cells) and not is_frequency
    if by_heading or (kind is None and are_mostly_ones(cells)):
        yield column.doubt(f"{IS_IT_A_COUNT} It was not used.", "count_column")


def _odd_labels(layout: Layout, tests: list[Tested]) -> Iterator[Doubt]:
    """Warn of rows behind # where others are not, and of a word among numbered specimens."""
    labels = {test.row: test.row[0] for test in tests}
    odd = [row for row, label in labels.items() if label.startswith("#")]
    if len(odd) == len(labels):
        odd = []
    if 0 in layout.unused and role(layout.header[0]) != "group":
        numbered = {row for row, label in labels.items() if re.search(r"\d", label)}
        if len(numbered) > len(labels) / 2:
            named = (row for row, label in labels.items() if any(map(str.isalpha, label)))
            odd += [row for row in named if row not in numbered]
    for row in odd:
        cause = f"This is labelled {row[0][:40]!r}, but is read as data."
        yield Doubt(cause, row.number, None, "leave_out")
