"""Failures at what looks like the count where testing stopped."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from ..cells.rows import Row
from ..doubt import Doubt, rows_named
from ..specimens.tested import Tested
from ..table.gaps import SHORTEST_STOP, USUAL_STOPS
from ..vocabulary import mentions_runout

# How far past its limit a counter may run: at once, or until someone comes to stop the machine.
_OVERRUN, _LONG_OVERRUN = 1.001, 1.08


def unmarked_runouts(tests: list[Tested], asides: list[Row]) -> Iterator[Doubt]:
    longest: dict[str, float] = defaultdict(float)
    for test in tests:
        longest[test.group] = max(longest[test.group], test.cycles)
    none_marked = not any(test.runout for test in tests)
    failed = [test for test in tests if not test.runout and (none_marked or not test.stated)]
    ties = Counter((test.group, test.cycles) for test in failed if not test.stated)
    stops = {n for (group, n), count in ties.items() if count > 1 and n == longest[group]}
    stops = {n for n in stops if n >= SHORTEST_STOP}
    stops |= {n for (_, n), count in ties.items() if count > 2 and n % 100_000 == 0}
    for stop in sorted({*USUAL_STOPS, *sorted(stops)[-10:]}):
        reach = _OVERRUN * stop if stop in USUAL_STOPS else stop
        if overran := stop in USUAL_STOPS and _end_just_past(stop, failed, longest):
            reach = _LONG_OVERRUN * stop
        there = [test for test in failed if stop <= test.cycles <= reach]
        # In a large series some lives fall there by chance, as they do just short of it.
        by_chance = sum(0.99 * stop < test.cycles < stop for test in failed)
        is_longest = any(test.cycles == longest[test.group] for test in there)
        if len(there) < 2 + by_chance and not is_longest:
            continue
        many = f"{len(there)} lives are" if len(there) > 1 else "The longest life is"
        cause = (
            f"{many} {'just past' if overran else 'at'} {stop:,.0f} cycles with no mark of a "
            f"run-out ({rows_named(test.row.number for test in there)}). "
            "If testing stopped there, the fit is wrong."
        )
        if all(test.stated for test in there):
            yield Doubt(cause + " Check the run-out column.")
            continue
        if any(test.cycles > reach for test in failed):
            cause += " If a longer life was a failure, mark each run-out with + instead."
        yield Doubt(cause, option="runout_at", choices=(f"{stop:.0f}",))
    if none_marked:
        for row in [row for row in asides[:200] if mentions_runout(row.text)][:1]:
            yield Doubt("This speaks of run-outs, but no specimen is marked as one.", row.number)


def _end_just_past(stop: float, failed: list[Tested], longest: dict[str, float]) -> bool:
    """Whether the longest lives gather a little past this count, more than just short of it."""
    past = [
        t.cycles for t in failed if stop <= t.cycles <= longest[t.group] <= _LONG_OVERRUN * stop
    ]
    short = sum(stop / _LONG_OVERRUN < test.cycles < stop for test in failed)
    return len(past) >= max(2, short + 1) and max(past) > _OVERRUN * stop
