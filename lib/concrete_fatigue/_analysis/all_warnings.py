"""The one list of warnings, which the terminal, the page, the report and the JSON all give."""

from collections import defaultdict

from .._reading.doubt import Doubt
from .between_groups import BetweenGroups
from .design import cautions
from .findings import (
    BeyondLongestTest,
    FewFailures,
    Finding,
    NoUsefulBound,
    OutsideTestedStresses,
    StrengthFarBelow,
    TooFewStaticTests,
    TwoLevels,
)
from .group import Group
from .results import Results
from .wording import StressWords, of_groups, worded

_OnSingleLives = (
    NoUsefulBound | TooFewStaticTests | OutsideTestedStresses | BeyondLongestTest | FewFailures
)


def all_warnings(results: Results) -> list[Doubt]:
    """Those about the file come first, then the general ones, then those about the groups."""
    words, groups = results._words, results._groups
    if results._between:
        own = _of_groups(groups, results._between, words)
    else:
        own = [worded(finding, words) for finding in groups[0].findings]
    general = [worded(finding, words) for finding in results._findings]
    return [*results.specimens.doubts, *results._about_options, *general, *own]


def _of_groups(groups: list[Group], between: BetweenGroups, words: StressWords) -> list[Doubt]:
    """One warning of each kind, which names the groups that it concerns."""
    kinds: dict[object, dict[str, Finding]] = defaultdict(dict)
    for group in groups:
        general = [each for each in group.findings if not isinstance(each, _OnSingleLives)]
        lives = between.shown(group) + group.leading.lives
        for finding in general + cautions(lives, group.rows.cycles.max()):
            alike = isinstance(finding, _OnSingleLives | TwoLevels | StrengthFarBelow)
            kinds[type(finding) if alike else finding][group.name] = finding
    return [of_groups(found, worded(_as_one(*found.values()), words)) for found in kinds.values()]


def _as_one(first: Finding, *others: Finding) -> Finding:
    """One finding that stands for several groups. The table marks the stresses of each."""
    if all(other == first for other in others):
        return first
    if isinstance(first, TwoLevels):
        return TwoLevels(None)
    if isinstance(first, StrengthFarBelow):
        alike = [each for each in (first, *others) if isinstance(each, StrengthFarBelow)]
        levels = tuple(stress for each in alike for stress in each.next_stresses)
        return StrengthFarBelow(first.cycles, levels, all(each.tests_stop_short for each in alike))
    stresses = tuple(dict.fromkeys(s for each in (first, *others) for s in vars(each)["stresses"]))
    if isinstance(first, BeyondLongestTest):
        own = [each.shares for each in (first, *others) if isinstance(each, BeyondLongestTest)]
        shares = tuple(sorted(set().union(*own))) if all(own) else ()
        return BeyondLongestTest(stresses, None, shares)
    assert isinstance(first, _OnSingleLives)
    return type(first)(stresses)
