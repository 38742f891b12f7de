"""Speak up for each column that is not in use, if it could change the result."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from math import isnan

from .. import units, vocabulary
from ..cells.rows import Row, Uncalculated
from ..doubt import Doubt, ask, listed, rows_named
from ..numbers import is_number, signed
from ..table.columns import counts_rows, holds_measurements
from ..table.header import Layout
from ..vocabulary import RATIO, meaning, role, words

_BOOKKEEPING = r"^(date|datum|fecha|operator|technician|tested|rep(licate)?)\b"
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
    for index in [layout.runout, *layout.checked]:
        cells = [test.row[index] for test in tests]
        if index is None or not any(cells):
            continue
        column = _Column(layout.header.name(index), layout.choice(index), cells)
        if any(isinstance(cell, Uncalculated) for cell in cells):
            yield Doubt("Its formulas were never calculated.", None, column.name)
            continue
        found = list(_invalid_tests(column, tests))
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
    said = {
        t.row.number: cell for t, cell in zip(tests, column.cells, strict=True) if cell in invalid
    }
    if said:
        first, *others = said
        cause = f"{said[first][:60]!r} suggests an invalid test, but the specimen is counted."
        if others:
            cause += f" The same goes for {rows_named(others)}."
        yield Doubt(cause, first, column.name, "leave_out", (",".join(map(str, said)),))


def _unused_words(column: _Column, tests: list[Tested], counted: bool) -> Iterator[Doubt]:
    """Words that speak of a unit, of several specimens or of a run-out."""
    if not holds_measurements(column.cells):
        rows = {cell: t.row.number for t, cell in zip(tests, column.cells, strict=True)}
        if re.search(r"(?i)\bunits?$|^einheit", column.name):
            for cell in [c for c in rows if units.life_unit_in_note(f"N ({c})")][:1]:
                cause = f"{cell[:60]!r} was not used. Give the unit in the header of the lives."
                yield Doubt(cause, rows[cell], column.name)
        for cell in [c for c in rows if not counted and _SEVERAL.match(c)][:3]:
            cause = f"This row counts once, though it says {cell[:60]!r}. Add a column 'count'."
            yield Doubt(cause, rows[cell], column.name)
        failed = {cell: t for t, cell in zip(tests, column.cells, strict=True) if not t.runout}
        for cell in [c for c in failed if vocabulary.mentions_runout(c) or c in ("+", ">")][:3]:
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
    by_group, by_level = defaultdict(set), defaultdict(set)
    for test, cell in zip(tests, column.cells, strict=True):
        if cell:
            by_group[test.group].add(cell)
            by_level[test.group, str(test.stress)].add(cell)
    if max(map(len, by_group.values())) < 2 or counts_rows(column.cells):
        return
    few, name = len(values) <= len(tests) / 3, words(column.name)
    if kind == "group":
        matters = few or not grouped
    elif kind in ("minimum", "condition") or (kind == "stress" and re.search(RATIO, name)):
        matters = _condition_varies(column, tests)
    else:
        splits_levels = all(column.cells) and max(map(len, by_level.values())) > 1
        matters = kind in (None, "stress") and few and splits_levels
        if matters and re.search(r"\b(mm|kg)\b", name):  # sizes, which scatter a little
            matters = _condition_varies(column, tests)
    if matters and not re.search(_BOOKKEEPING, name):
        cause = (
            f"Specimens with different values here ({listed((v[:30] for v in values), 4)}) are "
            "analysed together. If that affects their lives, they share no curve."
        )
        can_group = few or kind == "group" or len(values) <= 3
        yield column.doubt(cause, "group") if can_group else Doubt(cause, None, column.name)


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
    for row in [row for row in kinds if usual[0] and row[0] and kinds[row] != usual][:10]:
        cause = f"This is labelled {row[0][:40]!r}, but is read as data."
        yield Doubt(cause, row.number, None, "leave_out", (str(row.number),))
