"""Why a design life lies far under the classical tolerance limit, and what would raise it."""

import math
from collections import defaultdict

from ..._text import capitalised, listed, whole_cycles
from ..classical import Limits, classical_limits
from ..design import Life
from ..group import Group
from ..settings import Settings
from ..wording import StressWords

_FAR = 5  # the tolerance limit over the design life; 2 or 3 is usual


def far_under_sentences(
    shown: list[tuple[Group, list[Life]]], settings: Settings, words: StressWords
) -> list[str]:
    """One for each cause. A group's lowest such stress stands for it, as in the headline."""
    by_cause = defaultdict(list)
    for group, lives in shown:
        classical = classical_limits(group, lives, settings)
        far = [each for each in (classical.limits if classical else []) if _shortfall(each) >= _FAR]
        if far:
            first = min(far, key=lambda each: (each.life.extrapolated, each.life.stress or 0))
            name = group.name if len(shown) > 1 else ""
            by_cause[_cause(first, settings, words)].append(_gap(name, first, words))
    return [
        f"{capitalised(listed(gaps))} {'lie' if len(gaps) > 1 else 'lies'} far under the classical "
        f"tolerance limit, {cause}"
        for cause, gaps in by_cause.items()
    ]


def _shortfall(limits: Limits) -> float:
    """Zero where there is no design life, which has a warning of its own."""
    lower, limit = limits.life.lower, limits.tolerance.cycles
    return limit / lower if lower and math.isfinite(limit) else 0


def _gap(name: str, limits: Limits, words: StressWords) -> str:
    life = limits.life
    return (
        f"the design life{f' of {name}' if name else ''}{words.at(life.stress)} "
        f"({whole_cycles(life.lower or 0)} cycles against {whole_cycles(limits.tolerance.cycles)})"
    )


def _cause(limits: Limits, settings: Settings, words: StressWords) -> str:
    """The rest of the sentence, and the test that would help."""
    life = limits.life
    allowance = (life.lower_if_exact or 0) / (life.lower or 1)
    if allowance**2 > _shortfall(limits):
        return (
            "mainly because that limit takes the static strength as exact. More static tests "
            "would raise the design life."
        )
    if life.outside_stresses and life.governing:
        return (
            "because that limit trusts a straight line beyond the tests. Specimens that are run "
            f"to failure at that {words.name} would settle it."
        )
    there = f" at that {words.name}" if life.stress else ""
    if not (doubts := _not_in_the_limit(life, settings, words)):
        return (
            "because so few failures leave the scatter in doubt. More specimens that are run to "
            f"failure{there} would usually raise the design life."
        )
    subject = "the tests cannot rule out" if life.governing else "the model has"
    exact = ", and an exact static strength" if life.allowance else ""
    return (
        f"because {subject} {', or '.join(doubts)}. That limit assumes lognormal lives of equal "
        f"scatter{exact}. More specimens{there} would usually raise the design life."
    )


def _not_in_the_limit(life: Life, settings: Settings, words: StressWords) -> list[str]:
    """How the governing model departs from lognormal lives of equal scatter about a line."""
    candidate = life.governing.candidate if life.governing else None
    doubts = []
    if (candidate or settings).distribution == "weibull":
        doubts.append("the early failures of a Weibull distribution")
    if candidate and "curve" in candidate.curve:
        doubts.append("a bend in the S-N curve")
    if candidate and "scatter_slope" in candidate.parameters:
        doubts.append(f"scatter that changes with the {words.name}")
    return doubts
