"""Whether the stresses and lives look like those of fatigue tests."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise
from math import isnan

from ..doubt import Doubt, rows_named
from ..numbers import is_number
from ..specimens.readings import Readings
from ..specimens.tested import Tested
from ..table.layout import Layout
from ..vocabulary import says_static
from .suspects import to_take_out

_LONGEST_STATIC = 2  # cycles; a static test is entered as one cycle, or as a part of one
_FEW_CYCLES = 100
_FEWEST_TO_JUDGE = 5
_LEAST_SPREAD = 1.25  # of the longest life over the shortest
_WIDEST_STRESSES = 50  # the highest over the lowest


def unlike_fatigue(layout: Layout, readings: Readings) -> Iterator[Doubt]:
    tests = readings.lives
    decimals = _with_decimals(tests) if readings.life_unit == "cycles" else []
    name = layout.header.name(layout.lives[0])
    if decimals:
        yield _about_decimals(decimals, tests, name)
    # Among lives that seem to be in another unit, a small number alone shows no static test.
    if static := _static_tests(tests, longest=0 if decimals else _LONGEST_STATIC):
        rows = rows_named(test.row.number for test in static)
        cause = (
            f"Static tests seem to stand among the lives, in {rows}. They count as fatigue "
            "failures, which changes the whole curve."
        )
        yield to_take_out(cause, static, tests, "Delete them if they are static tests.")
    if _have_no_scatter(tests):
        cause = "Fatigue lives scatter widely, but these hardly differ."
        yield _wrong_column(cause, layout, layout.lives[0], "cycles_column")
    if fault := _fault_of_stresses(tests):
        cause = f"The stresses {fault}, which is unlike a series of fatigue tests."
        yield _wrong_column(cause, layout, layout.stress, "stress_column")


def _wrong_column(cause: str, layout: Layout, column: int | None, option: str) -> Doubt:
    """Offer the unused columns of numbers in its place."""
    if column is None or layout.levels:
        return Doubt(f"{cause} Do the headings stand over the right columns?")
    others = [c for c in layout.checked if all(is_number(row[c]) for row in layout.body[:3])]
    choices = tuple(map(layout.choice, others[:10]))
    cause += " Is this the right column?"
    return Doubt(cause, None, layout.header.name(column), option if choices else None, choices)


def _static_tests(tests: list[Tested], longest: float) -> list[Tested]:
    # Where other specimens failed within a few cycles, one that fails at once is a fatigue test
    # too, and to leave it out would be unsafe.
    brief = {t.level for t in tests if _LONGEST_STATIC < t.cycles < 10 * _FEW_CYCLES}

    def is_static(test: Tested) -> bool:
        is_said = any(map(says_static, test.row.filled.values()))
        is_among_others = test.level in brief and not isnan(test.stress)
        is_at_the_strength = test.stress == 1 and test.cycles < 10
        return is_said or is_at_the_strength or (test.cycles <= longest and not is_among_others)

    return [t for t in tests if not t.runout and t.cycles < _FEW_CYCLES and is_static(t)]


def _with_decimals(tests: list[Tested]) -> list[Tested]:
    """Long lives may have decimals because they were computed, as from a time and a frequency."""
    broken = [t for t in tests if not t.cycles.is_integer() and t.cycles not in (0.25, 0.5)]
    are_many = len(broken) > len(tests) / 3 and max(test.cycles for test in tests) < 1e5
    if are_many:
        return broken
    return [
        t for t in broken if t.cycles < 1 or (t.cycles < 1000 and round(t.cycles, 3) == t.cycles)
    ]


def _about_decimals(broken: list[Tested], tests: list[Tested], column: str) -> Doubt:
    cause = (
        f"Lives such as {broken[0].cycles:.10g} do not look like counts of cycles "
        f"({rows_named(test.row.number for test in broken)}). If a spreadsheet took a thousands "
        "mark for a decimal mark, type them again without it."
    )
    # Beside 840 or 1,430,221, which are cycles as they stand, no one unit suits all the lives.
    whole = [test.cycles for test in tests if test.cycles.is_integer() and not test.runout]
    if any(100 <= life < 1000 or life >= 1e5 for life in whole):
        return Doubt(cause, None, column)
    cause += " Or are all the lives in a larger unit?"
    return Doubt(cause, None, column, "life_unit", ("thousands", "millions"))


def _have_no_scatter(tests: list[Tested]) -> bool:
    """As ages have none, or the stresses, or lives that were read from a curve."""
    failures = [test for test in tests if not test.runout]
    if len(lives := [test.cycles for test in failures]) >= _FEWEST_TO_JUDGE:
        spread, are_few_values = max(lives) / min(lives), len(set(lives)) <= len(lives) / 2
        if spread < (2 if are_few_values else _LEAST_SPREAD) or _count_rows(lives):
            return True
    levels = defaultdict(list)
    for test in failures:
        levels[test.level].append(test.cycles)
    repeated = [own for own in levels.values() if len(own) > 1]
    return len(repeated) > 1 and all(len(set(own)) == 1 for own in repeated)


def _fault_of_stresses(tests: list[Tested]) -> str | None:
    stresses = [test.stress for test in tests if not isnan(test.stress)]
    if len(stresses) >= _FEWEST_TO_JUDGE and _count_rows(stresses):
        return "count the rows"
    if stresses and max(stresses) > _WIDEST_STRESSES * min(stresses):
        return f"run from {min(stresses):g} to {max(stresses):g}"
    return None


def _count_rows(values: list[float]) -> bool:
    """Whether they rise by one, from any number, or start again at 1."""
    return all(b == a + 1 or b == 1 < a for a, b in pairwise(values))
