"""A mean or a standard deviation that stands among the lives would count as a specimen.

Some life is always near the mean of the others. So each match is given the chance of being a
coincidence, and the user is warned if the matches of all levels together are unlikely to be one.
"""

import math
from collections import defaultdict
from collections.abc import Iterator
from statistics import fmean, median
from typing import NamedTuple

from scipy import special

from ..._text import listed
from ..doubt import Doubt, few, rows_named
from ..specimens.tested import Tested
from ..table.column_contents import ROUNDING
from ..table.columns import holds_means
from ..table.layout import Layout
from ..vocabulary import MEANS, names_spread
from .suspects import to_take_out

_UNLIKELY = 0.001  # the chance below which we warn
_NOTABLE = 0.2  # and that below which a level's match is then named
_MOST_LIVES = 500  # among more, a summary changes little
_MOST_SUMMARIES = 6  # in a row, at one end of a level
# A match with a rarer summary counts for less, as there are many such to try.
_RARITY = {"mean": 2, "standard deviation": 5, "geometric mean": 5}
_RARITY_OF_OTHERS = 20
_RARITY_WITHOUT_MEAN = 5
_RARITY_IN_FRONT = 5  # summaries usually follow the lives


class _Match(NamedTuple):
    chance: float  #: of so close a match among real lives
    found: dict[Tested, str]  #: each suspect, with the summary that it equals


_NO_MATCH = _Match(1.0, {})


def among_the_lives(layout: Layout, tests: list[Tested]) -> Iterator[Doubt]:
    levels = defaultdict(list)
    for test in tests:
        levels[test.level].append(test)
    yield from _only_means(layout, is_one_a_level=len(levels) == len(tests))

    found, is_a_pattern = _suspects([*levels.values()], tests)
    if not found:
        return
    values = few((f"{test.cycles:,.10g}" for test in found), 6)
    cause = (
        f"The {listed([*dict.fromkeys(found.values())])} of the other lives "
        f"{'seems' if len({*found.values()}) == 1 else 'seem'} to count as "
        f"{'a specimen' if len(found) == 1 else 'specimens'}: {values}, "
        f"in {rows_named(test.row.number for test in found)}."
    )
    if is_a_pattern:
        yield to_take_out(cause, [*found], tests, "Delete such a value, or head its column 'Mean'.")
    else:  # some of these may be real lives, and some summaries may have been missed
        yield Doubt(f"{cause} Check every level, and delete each value that is no specimen's life.")


def _suspects(levels: list[list[Tested]], tests: list[Tested]) -> tuple[dict[Tested, str], bool]:
    """Each life that seems to be a summary, by name; and whether every level shows the same."""
    matches = [(level, _best_match(level)) for level in levels if 2 < len(level) <= _MOST_LIVES]
    if not _are_unlikely([match for _, match in matches]):
        of_all = _at_the_end(tests) if len(levels) > 1 and len(tests) <= _MOST_LIVES else _NO_MATCH
        return (of_all.found if _are_unlikely([of_all]) else {}), True

    # Summaries stand in the same place at every level, so the clearest shows where to look.
    clearest_level, clearest = min(matches, key=lambda pair: pair[1].chance)
    step = -1 if clearest_level[0] in clearest.found else 1
    found: dict[Tested, str] = {}
    for level, match in matches:
        alike = _last(level[::step], len(clearest.found))
        if sorted(alike.found.values()) == sorted(clearest.found.values()):
            found |= alike.found
        if match.chance < _NOTABLE:
            found |= match.found
    patterns = {_pattern(level, found) for level in levels}
    return {test: found[test] for test in tests if test in found}, len(patterns) == 1


def _pattern(level: list[Tested], found: dict[Tested, str]) -> tuple[int, bool, bool]:
    """How many suspects a level has, and whether they stand at its start and at its end."""
    return sum(test in found for test in level), level[0] in found, level[-1] in found


def _only_means(layout: Layout, is_one_a_level: bool) -> Iterator[Doubt]:
    if holds_means(layout):
        yield Doubt(f"Are these lives means? {MEANS}", None, layout.header.name(layout.lives[0]))
    spreads = [*filter(names_spread, layout.header.filled.values())]
    if spreads and is_one_a_level:
        yield Doubt(f"Are the lives beside this means? {MEANS}", None, spreads[0])


def _chance(match: _Match) -> float:
    return match.chance


def _are_unlikely(matches: list[_Match]) -> bool:
    """Whether the matches are too close for chance: one alone, or all by Fisher's method."""
    if not matches:
        return False
    chances = [min(max(match.chance, 1e-300), 1) for match in matches]
    together = special.chdtrc(2 * len(chances), -2 * sum(map(math.log, chances)))
    return bool(min(together, min(chances) * len(chances)) < _UNLIKELY)


def _best_match(level: list[Tested]) -> _Match:
    chance, found = _at_the_end(level[::-1])
    in_front = _Match(_RARITY_IN_FRONT * chance, found)
    return min(_at_the_end(level), in_front, _anywhere(level), key=_chance)


def _at_the_end(level: list[Tested]) -> _Match:
    """The least likely run of summaries that follows the lives."""
    # Several summaries are given only for three lives or more.
    counts = [1, *range(2, min(_MOST_SUMMARIES, len(level) - 3) + 1)]
    return min((_last(level, count) for count in counts), key=_chance)


def _last(level: list[Tested], count: int) -> _Match:
    """The last `count` values as summaries of those before them."""
    lives, suspects = level[:-count], level[-count:]
    if any(test.runout for test in suspects):
        return _NO_MATCH
    # A laboratory may leave the run-outs out of its means.
    failures = [test for test in lives if not test.runout]
    ways = [lives] if failures == lives else [lives, failures]
    matches = [_match([test.cycles for test in way], suspects) for way in ways]
    return min(matches, key=lambda match: (not match.found, match.chance))


def _match(lives: list[float], suspects: list[Tested]) -> _Match:
    if len(set(lives)) < 2:
        return _NO_MATCH
    summaries, spread = _summaries(lives), _spread([*map(math.log, lives)])
    chance, found = 1.0, dict[Tested, str]()
    for test in suspects:
        near = [
            (_RARITY.get(name, _RARITY_OF_OTHERS) * _coincidence(test.cycles, value, spread), name)
            for name, value in summaries
            if name not in found.values()
        ]
        own, found[test] = min(near)
        if own == math.inf:
            return _NO_MATCH
        chance *= min(own, 1)
    if not any("mean" in name for name in found.values()):
        chance *= _RARITY_WITHOUT_MEAN
    # Two lives are often equal where they are rounded, so a repeated life alone shows nothing.
    is_repeat = all(test.cycles in lives for test in suspects)
    return _Match(1.0 if is_repeat else chance, found)


def _anywhere(level: list[Tested]) -> _Match:
    """The life that is nearest to the mean of all the others."""
    lives = [test.cycles for test in level]
    if len(set(lives)) < 3:
        return _NO_MATCH
    logs, others = [*map(math.log, lives)], len(lives) - 1
    total, log_total, spread = sum(lives), sum(logs), _spread(logs)
    matches = [_NO_MATCH]
    for test, log in zip(level, logs, strict=True):
        means = {
            "mean": (total - test.cycles) / others,
            "geometric mean": math.exp((log_total - log) / others),
        }
        for name, mean in means.items():
            chance = len(lives) * _RARITY[name] * _coincidence(test.cycles, mean, spread)
            if chance < 1 and not test.runout:
                matches.append(_Match(chance, {test: name}))
    return min(matches, key=_chance)


def _summaries(lives: list[float]) -> list[tuple[str, float]]:
    mean, spread, count = fmean(lives), _spread(lives), len(lives)
    deviations = [spread * math.sqrt(count / (count - 1)), spread]
    return [
        ("mean", mean),
        ("geometric mean", math.exp(fmean(map(math.log, lives)))),
        ("median", median(lives)),
        ("sum", mean * count),
        ("least", min(lives)),
        ("greatest", max(lives)),
        ("number", count),
        *(("standard deviation", each) for each in deviations),
        *(("coefficient of variation", k * each / mean) for each in deviations for k in (1, 100)),
    ]


def _spread(values: list[float]) -> float:
    """The standard deviation, with n below the line. That of `statistics` is far slower."""
    mean = fmean(values)
    return math.sqrt(fmean((value - mean) ** 2 for value in values))


def _coincidence(life: float, summary: float, log_spread: float) -> float:
    """The chance that a life lies so near the summary; infinite if it is no rounding of it."""
    gap = abs(life - summary)
    if gap > ROUNDING * summary + 0.5:
        return math.inf
    # A round number, such as 1,500 between 1,200 and 1,800, matches more easily.
    digits = f"{life:.6f}".rstrip("0").removesuffix(".")
    step = 10.0 ** (len(digits) - len(digits.rstrip("0")) - len(digits.partition(".")[2]))
    density = 1 / (math.sqrt(2 * math.pi) * max(log_spread, 1e-6))  # of ln N, at its peak
    return max(2 * gap, step) / life * density
