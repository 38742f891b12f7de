"""Speak up for each column that is not in use, if it could change the result."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from math import isnan

import numpy as np
from scipy import special

from .. import units, vocabulary
from ..cells.rows import Row, Uncalculated
from ..doubt import Doubt, ask, few, rows_named
from ..numbers import is_number, signed
from ..table.columns import counts_rows, holds_measurements
from ..table.header import Layout
from ..vocabulary import RATIO, meaning, role, words

_RETEST = re.compile(r"(?i)re-?test|tested again|second test|hochgesetzt|wiederhol")
_SEVERAL = re.compile(r"(?i)\(?([2-9]|\d\d) ?(specimens|samples|pcs|proben|run.?outs)|[x×] [2-9]$")


@dataclass(frozen=True)
class Tested:
    """One life as it was read."""

    row: Row
    group: str
    stress: float
    cycles: float
    runout: bool
    stated: bool  #: whether a column says how the test ended


@dataclass(frozen=True)
class _Column:
    name: str
    choice: str  #: as an option takes it
    cells: list[str]  #: one for each test

    def doubt(self, cause: str, option: str) -> Doubt:
        return Doubt(cause, None, self.name, option, (self.choice,))


def doubts_about(layout: Layout, tests: list[Tested], given: set[str]) -> Iterator[Doubt]:
    """At most one kind of doubt a column. A question that an option has answered is not put."""
    if layout.checked != layout.unused:
        yield Doubt(f"Only the first {len(layout.checked)} unused columns were checked.")
    one_a_row = len(layout.lives) == 1
    yield from (retests := [*_retests(layout, tests)] if one_a_row else [])
    again = {doubt.row for doubt in retests}
    tests = [test for test in tests if test.row.number not in again] or tests
    for index in [layout.runout, *layout.checked]:
        cells = [test.row[index] for test in tests]
        if index is None or not any(cells):
            continue
        column = _Column(layout.header.name(index), layout.choice(index), cells)
        if any(isinstance(cell, Uncalculated) for cell in cells):
            yield Doubt("Its formulas were never calculated.", None, column.name)
            continue
        found = [*_invalid_tests(column, tests), *_earlier_counts(column, tests)]
        if index != layout.runout:
            found += _unused_words(column, tests, layout.count is not None)
            if one_a_row and "runout_column" not in given:
                _require_agreement(layout, column, tests)
                found = found or list(_runout_codes(column, tests))
            if one_a_row and layout.count is None and "count_column" not in given:
                found += _counts(column)
            if "pooled" not in given:
                found = found or list(_pooling(column, tests, "group" in given))
        yield from found
    if 0 in layout.unused and role(layout.header[0]) != "group":
        yield from _odd_labels(tests)


def _invalid_tests(column: _Column, tests: list[Tested]) -> Iterator[Doubt]:
    values = set(column.cells)
    invalid = (
        set() if holds_measurements(column.cells) else {*filter(vocabulary.says_invalid, values)}
    )
    if re.fullmatch(r"valid(ity)?|gultig|use|included?", words(column.name)):
        invalid |= {cell for cell in values if meaning(cell) == "no"}
    elif vocabulary.says_invalid(column.name):
        invalid |= {cell for cell in values if meaning(cell) == "yes"}
    for test, cell in zip(tests, column.cells, strict=True):
        if cell in invalid:
            cause = f"{cell[:60]!r} suggests an invalid test, but the specimen is counted."
            yield Doubt(cause, test.row.number, column.name, "leave_out")


def _retests(layout: Layout, tests: list[Tested]) -> Iterator[Doubt]:
    """A run-out that is tested again is one specimen, and no longer a fresh one."""
    first: dict[tuple[str, str], Tested] = {}
    pairs = [(first.setdefault((t.group, t.row[layout.names]), t), t) for t in tests]
    again = {b: a for a, b in pairs if a is not b and b.row[layout.names]}
    named = all(a.runout for a in again.values())  # else the numbers only start anew at each level
    remarks = [c for c in layout.checked if role(layout.header[c]) in ("remark", "id", None)]
    for test in tests:
        if (named and test in again) or any(_RETEST.search(test.row[c]) for c in remarks):
            which = f" (that of row {again[test].row.number})" if named and test in again else ""
            cause = (
                f"This seems to be a second test of one specimen{which}, which then counts twice."
            )
            yield Doubt(cause, test.row.number, None, "leave_out")


def _earlier_counts(column: _Column, tests: list[Tested]) -> Iterator[Doubt]:
    """A second column of cycles, below the lives, may be the start of an interval."""
    name, failed = (
        words(column.name),
        [(t, c) for t, c in zip(tests, column.cells, strict=True) if not t.runout],
    )
    all_round = re.search(vocabulary.LIFE, name) and all(t.cycles % 100 == 0 for t, _ in failed)
    if all_round or re.search(r"inspect|^(from|start|von)\b|last (ok|check|seen)", name):
        below = [signed(cell) < test.cycles for test, cell in failed if cell]
        if len(below) > 1 and all(below) and len(set(column.cells)) > 1:
            cause = "These cycles were not used. If a specimen broke unseen between this count and "
            yield Doubt(cause + "its life, then that life is too long.", None, column.name)


def _unused_words(column: _Column, tests: list[Tested], counted: bool) -> Iterator[Doubt]:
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


def _require_agreement(layout: Layout, column: _Column, tests: list[Tested]) -> None:
    """Ticks under "broken" must be the opposite of those under "unbroken"."""
    meanings = list(map(meaning, column.cells)) if role(column.name) == "failed" else [None]
    if layout.runout is not None and all(meanings):
        pairs = zip(tests, meanings, strict=True)
        if rows := [t.row.number for t, m in pairs if t.runout == (m in ("yes", "failure"))]:
            cause = f"This disagrees with the run-out column in {rows_named(rows)}. Which is right?"
            choices = [layout.choice(layout.runout), column.choice]
            raise ask(cause, None, column.name, "runout_column", choices)


def _runout_codes(column: _Column, tests: list[Tested]) -> Iterator[Doubt]:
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


def _counts(column: _Column) -> Iterator[Doubt]:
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


def _pooling(column: _Column, tests: list[Tested], grouped: bool) -> Iterator[Doubt]:
    """Specimens that differ in their mix or in how they were tested share no S-N curve."""
    kind, values = role(column.name), dict.fromkeys(filter(None, column.cells))
    by_group: dict[str, list[tuple[Tested, str]]] = defaultdict(list)
    for test, cell in zip(tests, column.cells, strict=True):
        by_group[test.group].append((test, cell))
    varies = any(len({cell for _, cell in pairs} - {""}) > 1 for pairs in by_group.values())
    are_few = len(values) <= len(tests) / 3
    matters = (
        varies and kind == "group" and (are_few or not grouped) and not counts_rows(column.cells)
    )
    if kind in ("minimum", "condition") or (
        kind == "stress" and re.search(RATIO, words(column.name))
    ):
        matters = varies and _condition_varies(column, tests)
    if matters or any(
        _p_of_equal_lives(pairs) < 0.01 / len(by_group) for pairs in by_group.values()
    ):
        cause = (
            f"Specimens with different values here ({few((v[:30] for v in values), 4)}) are "
            "analysed together. If that affects their lives, they share no curve."
        )
        can_group = (all(column.cells) and (are_few or len(values) <= 3)) or kind == "group"
        yield column.doubt(cause, "group") if can_group else Doubt(cause, None, column.name)


def _p_of_equal_lives(pairs: list[tuple[Tested, str]]) -> float:
    """An F-test of whether the cells shift the failures' curve; 1 unless they do so by half."""
    if counts_rows([*{test.row: cell for test, cell in pairs}.values()], restarting=True):
        return 1.0  # specimens are often numbered in the order of their lives
    failed = [(test.stress, test.cycles, cell) for test, cell in pairs if not test.runout]
    sets = {cell for *_, cell in failed}
    if not 1 < len(sets) <= min(len(failed) / 2, len({test.row for test, _ in pairs}) / 2, 30):
        return 1.0
    stress, lives, cells = map(np.array, zip(*failed, strict=True))
    members, x = cells[:, None] == np.array([*sets]), np.log(np.nan_to_num(stress, nan=1))
    if np.ptp(x) and all(np.ptp(x[each]) < np.ptp(x) / 10 for each in members.T):
        return 1.0  # the cells only name the stress levels
    curve = np.vander(x - x.mean(), 3 if len(failed) > 8 else 2)
    (left, rank, _), (within, more, shifts) = (
        (np.sum((design @ b - np.log(lives)) ** 2), rank, b[-len(sets) :])
        for design in (curve, np.hstack([curve, members]))
        for b, _, rank, _ in [np.linalg.lstsq(design, np.log(lives))]
    )
    if not rank < more < len(failed) or np.ptp(shifts) < np.log(1.5):
        return 1.0
    return float(special.betainc((len(failed) - more) / 2, (more - rank) / 2, within / left))


def _condition_varies(column: _Column, tests: list[Tested]) -> bool:
    """Whether it differs within a group by over a tenth, or a temperature by over 5 degrees."""
    numbers = list(map(signed, column.cells))

    def differ(values: list[float], least: float = 0) -> bool:
        groups = defaultdict(list)
        for test, value in zip(tests, values, strict=True):
            if not isnan(value):
                groups[test.group].append(value)
        spans = [(min(each), max(each)) for each in groups.values()]
        return not spans or any(b - a > max(-a / 10, b / 10, least) for a, b in spans)

    if role(column.name) == "condition":
        return differ(numbers, least=5 if re.search(r"(?i)temp|°|^t$|温度", column.name) else 0)
    # A minimum that is a fixed share of the stress, or the stress over a strength, is nothing new.
    return differ(numbers) and differ([n / t.stress for n, t in zip(numbers, tests, strict=True)])


def _odd_labels(tests: list[Tested]) -> Iterator[Doubt]:
    """Among numbered specimens, a row with another kind of label may be no specimen at all."""
    kinds = {t.row: (bool(re.search(r"\d", t.row[0])), t.row[0].startswith("#")) for t in tests}
    usual = Counter(kinds.values()).most_common(1)[0][0]
    for row in [row for row in kinds if usual[0] and row[0] and kinds[row] != usual]:
        cause = f"This is labelled {row[0][:40]!r}, but is read as data."
        yield Doubt(cause, row.number, None, "leave_out")
