"""Why a design life lies far under the classical tolerance limit, and what would raise it."""

import math
from collections import defaultdict
from contextlib import suppress
from itertools import pairwise

from ..._models.inputs import DataError
from ..._text import capitalised, listed, whole_cycles
from ..classical import Limits, classical_limits
from ..design import Life
from ..group import Group
from ..settings import Settings
from ..wording import StressWords, bound_in_words

_FAR = 5  # the tolerance limit over the design life; 2 or 3 is usual
_FEW = "so few failures leave the scatter in doubt."
_WEIBULL = (
    "it allows for the very early failures of a Weibull distribution. That limit takes the lives "
    "as lognormal, which has fewer of them."
)
_SCATTER = (
    "the scatter may change with the {stress}. That limit is a simpler rule, which assumes the "
    "same scatter everywhere."
)
_BEND = "the S-N curve may bend. That limit is a simpler rule, which assumes a straight line."


def far_under_sentences(
    shown: list[tuple[Group, list[Life]]], settings: Settings, words: StressWords
) -> list[str]:
    """A sentence for each cause. A group's lowest such stress stands for it, as in the headline."""
    by_cause = defaultdict(list)
    for group, lives in shown:
        classical = classical_limits(group, lives, settings)
        far = [each for each in (classical.limits if classical else []) if _shortfall(each) >= _FAR]
        if far:
            first = min(far, key=lambda each: (each.life.extrapolated, each.life.stress or 0))
            name = group.name if len(shown) > 1 else ""
            by_cause[_cause(group, first, settings, words)].append(_gap(name, first, words))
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
        f"({bound_in_words(life.lower)} against {whole_cycles(limits.tolerance.cycles)})"
    )


def _cause(group: Group, limits: Limits, settings: Settings, words: StressWords) -> str:
    """The rest of the sentence: the cause of the largest part of the gap, and what would help."""
    life, nearest = limits.life, _at_nearest_test(group, limits, settings)
    static = (life.lower_if_exact or 0) / (life.lower or 1)
    tested = nearest.tolerance.cycles / (nearest.life.lower_if_exact or 1)
    extrapolation = _shortfall(limits) / static / tested
    if static > max(tested, extrapolation):
        return (
            "mainly because that limit takes the static strength as exact. More static tests "
            "would raise the design life."
        )
    if extrapolation > tested:
        return (
            "mainly because that limit trusts a straight line beyond the tests. Specimens that are "
            f"run to failure at that {words.name} would settle it."
        )
    factors = _factors_of_the_model(group, nearest.life, settings)
    factors[_FEW] = tested / math.prod(factors.values())
    cause = max(factors, key=factors.__getitem__).format(stress=words.name)
    there = f" at that {words.name}" if life.stress else ""
    if nearest is not limits:
        there = words.at(nearest.life.stress)
        cause += f" Most of the gap is already there{there}, within the tests."
    return f"mainly because {cause} More specimens{there} would usually raise the design life."


def _at_nearest_test(group: Group, limits: Limits, settings: Settings) -> Limits:
    """The limits at the nearest stress with a failure, if these lie outside such stresses."""
    life = limits.life
    if not (life.outside_stresses and life.governing and life.stress):
        return limits
    failed_at = group.rows.stress[~group.rows.runout]
    stress = float(min(max(life.stress, failed_at.min()), failed_at.max()))
    lives = [each for each in group.lives_at([stress], settings) if each.pf == life.pf]
    classical = classical_limits(group, lives, settings)
    return classical.limits[0] if classical else limits


def _factors_of_the_model(group: Group, life: Life, settings: Settings) -> dict[str, float]:
    """By how much each step from the lognormal line to the leading model lowers the bound."""
    if group.models is None:
        return {}
    leading = life.governing.candidate if life.governing else None
    distribution = (leading or settings).distribution
    candidates = {(c.distribution, c.curve): c for c in group.models._with_static(None).candidates}
    line = "line" if group.models.has_curve else next(iter(candidates))[1]
    steps = {"": ("lognormal", line), _WEIBULL: (distribution, line)}
    if leading and "scatter_slope" in leading.parameters:
        steps[_SCATTER] = distribution, "line with varying scatter"
    if leading:
        steps[_BEND] = distribution, leading.curve
    bounds = {}
    for cause, model in steps.items():
        with suppress(DataError, KeyError):  # that model has no fit, or no bound
            bounds[cause] = candidates[model].lower_bound(
                life.pf, life.stress, settings.confidence, seed=settings.seed
            )
    return {cause: bounds[before] / bounds[cause] for before, cause in pairwise(bounds)}
