"""Speak up for each column that is not in use, if it could change the result."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator

from .. import units, vocabulary
from ..cells.rows import Uncalculated
from ..doubt import Doubt, ask, rows_named
from ..numbers import is_number, signed
from ..table.gaps import may_be_runout
from ..table.layout import Layout
from ..table.likeness import counts_rows, holds_measurements, is_computed
from ..vocabulary import meaning, role, words
from .means import means_among_lives
from .pooling import Column, Tested, pooling

_NEVER_COMPUTED = ("group", "condition", "minimum", "stress", "count")
_RETEST = re.compile(r"(?i)(?<!not )\b(re-?(test|load|run)|tested again|second test|hochgesetzt)")
_SEVERAL = re.compile(r"(?i)\(?([2-9]|\d\d) ?(specimens|samples|pcs|proben|run.?outs)|[x×] [2-9]$")


def doubts_about(layout: Layout, tests: list[Tested], given: set[str]) -> Iterator[Doubt]:
    """A question that an option has answered is not put."""
    if layout.checked != layout.unused:
        yield Doubt(f"Only the first {len(layout.checked)} unused columns were checked.")
    one_a_row = len(layout.lives) == 1
    twice = []
    if one_a_row:
        twice = [*_repeated_rows(layout, tests)] or [*_retests(layout, tests)]
    yield from twice
    yield from means_among_lives(tests)
    again = {doubt.row for doubt in twice}
    tests = [test for test in tests if test.row.number not in again] or tests
    lives = [test.cycles for test in tests]
    levels = [(test.group, str(test.stress)) for test in tests]
    for index in [layout.runout, *layout.checked]:
        cells = [test.row[index] for test in tests]
        if index is None or not any(cells):
            continue
        column = Column(layout.header.name(index), layout.choice(index), cells)
        if any(isinstance(cell, Uncalculated) for cell in cells):
            yield Doubt("Its formulas were never calculated.", None, column.name)
            continue
        may_be_computed = index != layout.runout and role(column.name) not in _NEVER_COMPUTED
        if may_be_computed and is_computed(column.name, cells, lives, levels):
            continue
        found = [*_invalid_tests(layout, column, tests), *_earlier_counts(column, tests)]
        if index != layout.runout:
            found += _unused_words(column, tests, layout.count is not None)
            if one_a_row and "runout_column" not in given:
                _require_agreement(layout, column, tests)
                found = found or list(_runout_codes(column, tests))
            if one_a_row and layout.count is None and "count_column" not in given:
                found += _counts(column)
            if "pooled" not in given:
                found[:0] = pooling(column, tests, "group" in given)
        yield from found
    spreads = [name for name in layout.header.filled.values() if vocabulary.names_spread(name)]
    if spreads and len({(test.group, test.stress) for test in tests}) == len(tests):
        yield Doubt(f"Are the lives beside this means? {vocabulary.MEANS}", None, spreads[0])
    if 0 in layout.unused and role(layout.header[0]) != "group":
        yield from _odd_labels(tests)


def _invalid_tests(layout: Layout, column: Column, tests: list[Tested]) -> Iterator[Doubt]:
    values = set(column.cells)
    invalid = (
        set() if holds_measurements(column.cells) else {*filter(vocabulary.says_invalid, values)}
    )
    if re.fullmatch(r"valid(ity)?|gultig|use|included?", words(column.name)):
        invalid |= {cell for cell in values if meaning(cell) == "no"}
    elif vocabulary.says_invalid(column.name):
        invalid |= {cell for cell in values if meaning(cell) == "yes"}
    for test, cell in zip(tests, column.cells, strict=True):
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


def _repeated_rows(layout: Layout, tests: list[Tested]) -> Iterator[Doubt]:
    """A specimen may have several rows, one for each reading, with its life in them all."""
    mixes = [column for column in layout.checked if role(layout.header[column]) == "group"]
    alike: dict[object, list[Tested]] = defaultdict(list)
    for test in tests:
        if name := test.row[layout.names]:
            alike[test.group, name, str(test.stress), *(test.row[c] for c in mixes)].append(test)
    lives = [{test.cycles for test in same} for same in alike.values()]
    names_are_specimens = all(len(own) == 1 for own in lives)
    for same in alike.values():
        first_rows: dict[float, int] = {}
        for test in same:
            first = first_rows.setdefault(test.cycles, test.row.number)
            # Run-outs end alike, so two of them with one name may well be two specimens.
            if first != test.row.number and (names_are_specimens or not test.runout):
                cause = (
                    f"This has the name, stress and life of an earlier row (row {first}), so one "
                    "specimen seems to count twice."
                )
                yield Doubt(cause, test.row.number, None, "leave_out")


def _retests(layout: Layout, tests: list[Tested]) -> Iterator[Doubt]:
    """A run-out that is tested again is one specimen, and no longer a fresh one."""
    named = defaultdict(list)
    for test in sorted(tests, key=lambda test: test.stress):
        named[
            test.group, re.sub(r"(?<=\d) ?(r|\*|\(2\))$", "", test.row[layout.names].lower())
        ].append(test)
    repeats = [same for (_, name), same in named.items() if name and same[1:]]
    # Otherwise the numbers only start anew at each level.
    are_retests = len(repeats) < len(named) / 2 and all(same[0].runout for same in repeats)
    first = {test: same[0] for same in repeats for test in same[1:] if are_retests}
    remarks = [c for c in layout.checked if role(layout.header[c]) in ("remark", "id", None)]
    for test in tests:
        if test in first or (not test.runout and any(_RETEST.search(test.row[c]) for c in remarks)):
            which = f" (that of row {first[test].row.number})" if test in first else ""
            cause = f"This seems to be a second test of one specimen{which}, which counts twice."
            yield Doubt(cause, test.row.number, None, "leave_out")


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
    """Words that speak of a unit, of several specimens or of a run-out."""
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
        for cell in [c for c in failed if vocabulary.mentions_runout(c) or c in ("+", ">")]:
            cause = f"{cell[:60]!r} was not used. If it means a run-out, put + after the life."
            yield Doubt(cause, failed[cell].row.number, column.name)


def _require_agreement(layout: Layout, column: Column, tests: list[Tested]) -> None:
    """Ticks under "broken" must be the opposite of those under "unbroken"."""
    meanings = list(map(meaning, column.cells)) if role(column.name) == "failed" else [None]
    if layout.runout is not None and all(meanings):
        pairs = zip(tests, meanings, strict=True)
        if rows := [t.row.number for t, m in pairs if t.runout == (m in ("yes", "failure"))]:
            cause = f"This disagrees with the run-out column in {rows_named(rows)}. Which is right?"
            choices = [layout.choice(layout.runout), column.choice]
            raise ask(cause, None, column.name, "runout_column", choices)


def _runout_codes(column: Column, tests: list[Tested]) -> Iterator[Doubt]:
    """Codes, or words in any language or code page, that could mark the run-outs."""
    values, kind = set(column.cells), role(column.name)
    if len(values) < 2 or kind in ("group", "condition") or any(test.runout for test in tests):
        return
    if all(map(meaning, values)):
        yield column.doubt("These codes were not used. Do they mark run-outs?", "runout_column")
    elif kind in ("remark", "id", None) and len(values) <= max(3, len(tests) / 2):
        lives = sorted(zip((test.cycles for test in tests), column.cells, strict=True))
        longest, word = lives[-1]
        early = {cell for cycles, cell in lives if cycles < longest / 2}
        if not early or word in early or meaning(word) == "failure":
            return
        what = repr(word[:60]) if word else "An empty cell"
        cause = f"{what} stands only beside the longest lives. Does it mark run-outs?"
        is_label = kind == "id" and (len(values) > 2 or re.search(r"\d", word))
        if values == {"1", "2"} or not (is_number(word) or is_label):
            yield column.doubt(cause, "runout_column")
        elif early == {""}:  # such as the strength that was left after the test
            cause = (
                "Only the longest lives have a value here. If they are run-outs, put + after them."
            )
            yield Doubt(cause, None, column.name)


def _counts(column: Column) -> Iterator[Doubt]:
    cells = [cell or "1" for cell in column.cells]
    cause = "Does this say how many specimens each row stands for?"
    if len(set(cells)) < 2 or not all(re.fullmatch(r"[1-9]\d{0,2}", cell) for cell in cells):
        return
    if counts_rows(cells, restarting=True):
        return
    mostly_ones = cells.count("1") >= len(cells) / 2 and (
        all(column.cells) or max(map(int, cells)) < 10
    )
    names = (
        r"n|num(ber)?( of .*)?|freq(uency)?|weights?|(anzahl|nombre|pieces)\b.*|replicates|times"
    )
    like_a_count = re.fullmatch(names, words(column.name))
    if role(column.name) == "condition" and len(set(cells)) <= 3 and not mostly_ones:
        return  # a frequency in hertz
    if like_a_count and mostly_ones:
        raise ask(cause, None, column.name, "count_column", [column.choice, "none"])
    if like_a_count or (mostly_ones and role(column.name) is None):
        yield column.doubt(cause + " It was not used.", "count_column")


def _odd_labels(tests: list[Tested]) -> Iterator[Doubt]:
    """Among numbered specimens, a row with another kind of label may be no specimen at all."""
    kinds = {t.row: (bool(re.search(r"\d", t.row[0])), t.row[0].startswith("#")) for t in tests}
    usual = Counter(kinds.values()).most_common(1)[0][0]
    for row in [row for row in kinds if usual[0] and row[0] and kinds[row] != usual]:
        cause = f"This is labelled {row[0][:40]!r}, but is read as data."
        yield Doubt(cause, row.number, None, "leave_out")
