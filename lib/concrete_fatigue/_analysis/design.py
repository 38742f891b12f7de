"""Design lives and strengths, worked out alike from one model and from the set of candidates."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any, Protocol

import numpy as np
import pandas as pd

from .._inference.curve import CurveFit
from .._inference.recommended import Governing, ModelSet
from .._models.curve_shape import well_apart
from .._models.inputs import DataError
from .findings import (
    BeyondLongestTest,
    FewFailures,
    Finding,
    NoUsefulBound,
    OutsideTestedStresses,
    StrengthFarBelow,
    Stresses,
    TooFewStaticTests,
    TwoLevels,
    refusal_to,
)
from .settings import Settings

ENOUGH_FAILURES = 3
MORE_STATIC_TESTS = 2
_NEARBY = 0.2  # of the range of stress in which specimens failed
_A_FEW_CYCLES = 10
_LEAST_HEADLINE = 3  # cycles; one or two are a static test
_FAR_UNDER = 0.7  # a design strength over its estimate
_LONGEST_TEST = 4  # that we would advise, over the life for which the strength is wanted


class Source(Protocol):
    def life(self, pf: float, stress: Any) -> float: ...
    def lower_bound(self, pf: float, stress: Any, confidence: float, *, seed: int) -> float: ...
    def extrapolates(self, stress: Any) -> bool: ...


@dataclass(frozen=True)
class Tests:
    """How far a group's tests went."""

    longest: float  #: in cycles
    highest_runout: float  #: the highest stress at which a specimen ran out; 0 if none did

    @classmethod
    def of(cls, rows: pd.DataFrame) -> "Tests":
        ran_out_at = rows.stress[rows.runout].fillna(np.inf)
        return cls(float(rows.cycles.max()), float(max(ran_out_at, default=0)))

    def least_useful_life(self, stress: float | None) -> float:
        """The shortest bound worth giving.

        Where specimens ran out, a bound of a few cycles says only that the fit is poor.
        """
        ran_out = self.highest_runout > 0 and (stress or 0) <= self.highest_runout
        return _A_FEW_CYCLES if ran_out else 1


@dataclass(frozen=True)
class Allowance:
    """What a bound that allows for the static tests would otherwise be; None if of no use."""

    if_exact: float | None
    with_more_tests: float | None  #: MORE_STATIC_TESTS times as many


@dataclass(frozen=True)
class Life:
    stress: float | None
    pf: float
    estimate: float
    lower: float | None  #: None where the bound is of no use
    outside_stresses: bool
    beyond_tests: bool
    allowance: Allowance | None
    # The rest are for a recommended life.
    governing: Governing | None = None
    few_failures: bool = False  #: at this stress or near it
    between_two_levels: bool = False

    @property
    def extrapolated(self) -> bool:
        return self.outside_stresses or self.beyond_tests

    @property
    def can_lead(self) -> bool:
        """Whether the bound is long enough for a headline."""
        return self.lower is not None and self.lower >= _LEAST_HEADLINE

    @property
    def lower_if_exact(self) -> float | None:
        return self.allowance.if_exact if self.allowance else self.lower


@dataclass(frozen=True)
class Strength:
    cycles: float
    pf: float
    estimate: float
    lower: float | None
    extrapolated: bool
    allowance: Allowance | None

    @property
    def lower_if_exact(self) -> float | None:
        return self.allowance.if_exact if self.allowance else self.lower


@dataclass(frozen=True)
class Design:
    lives: list[Life]
    strengths: list[Strength]
    findings: list[Finding]


def lives(
    source: Source,
    tests: Tests,
    stresses: Iterable[float | None],
    settings: Settings,
    findings: list[Finding],
) -> list[Life]:
    """A design life for each stress and each pf. Refusals are added to `findings`."""

    def life(stress: float | None, pf: float) -> Life:
        def bound(fit: Source) -> float | None:
            lower = 0.0
            with refusal_to(findings, "Design life"):
                lower = fit.lower_bound(pf, stress, settings.confidence, seed=settings.seed)
            return lower if lower >= tests.least_useful_life(stress) else None

        estimate = source.life(pf, stress)
        outside = stress is not None and source.extrapolates(stress)
        beyond = estimate > tests.longest
        return Life(stress, pf, estimate, bound(source), outside, beyond, _allowance(source, bound))

    return [life(stress, pf) for stress in stresses for pf in settings.pf]


def _allowance(
    source: Source, bound: Callable[[CurveFit | ModelSet], float | None]
) -> Allowance | None:
    if not isinstance(source, CurveFit | ModelSet) or source._static is None:
        return None
    more = replace(source._static, count=MORE_STATIC_TESTS * source._static.count)
    return Allowance(bound(source._with_static(None)), bound(source._with_static(more)))


def recommended_lives(
    models: ModelSet,
    tests: Tests,
    stresses: Iterable[float | None],
    settings: Settings,
    findings: list[Finding],
) -> list[Life]:
    """The same lives, each with its governing model and with what the tests lack at its stress."""

    def described(row: Life) -> Life:
        with suppress(DataError):  # there is no bound, and its refusal gives the reason
            found = models.governing(row.pf, row.stress, settings.confidence, seed=settings.seed)
            row = replace(row, governing=found)
        if row.outside_stresses:
            return row
        failed_at = models._series.stress[models._series.failed]
        away, near = np.abs(failed_at - (row.stress or 0)), _NEARBY * np.ptp(failed_at)
        nearby = np.sum(away <= max(near, away.min()) * 1.001)
        between = bool(two_levels(models) and away.min() > near / 4)
        return replace(row, few_failures=bool(nearby < ENOUGH_FAILURES), between_two_levels=between)

    rows = lives(models, tests, stresses, settings, findings)
    return [described(row) for row in rows]


def leading_life(lives: list[Life]) -> Life | None:
    """The life for the headline: of the first pf, at the lowest stress that is not extrapolated."""
    lives = of_first_share(lives)
    usable = [life for life in lives if life.can_lead]
    best = [life for life in usable if not life.extrapolated] or usable or lives
    return min(best, key=lambda life: life.stress or 0, default=None)


def of_first_share(lives: list[Life]) -> list[Life]:
    return [life for life in lives if life.pf == lives[0].pf]


def two_levels(models: ModelSet) -> TwoLevels | None:
    levels = models._series.levels
    if len(well_apart(levels)) != 2:
        return None
    return TwoLevels(float(f"{(levels[0] + levels[-1]) / 2:.3g}"))


def design(
    source: Source,
    curve: CurveFit | ModelSet | None,
    tests: Tests,
    stresses: list[float | None],
    settings: Settings,
) -> Design:
    findings: list[Finding] = []
    if isinstance(source, ModelSet):
        findings += filter(None, [two_levels(source)])
        rows = recommended_lives(source, tests, stresses, settings, findings)
    else:
        rows = lives(source, tests, stresses, settings, findings)
    strengths = _strengths(curve, settings, tests.longest, findings) if curve else []
    findings += cautions(rows, tests.longest)
    if isinstance(curve, ModelSet):
        far_below = [each for each in strengths if _is_far_below(curve, each)]
        findings += [_next_level(curve, strength) for strength in far_below[:1]]
    return Design(rows, strengths, findings)


def cautions(rows: list[Life], longest: float) -> list[Finding]:
    def where(condition: Callable[[Life], bool]) -> Stresses:
        return tuple(dict.fromkeys(row.stress for row in rows if condition(row)))

    findings: list[Finding] = []
    if stresses := where(lambda row: row.lower is None and row.lower_if_exact is None):
        findings.append(NoUsefulBound(stresses))
    if stresses := where(lambda row: row.lower is None and row.lower_if_exact is not None):
        findings.append(TooFewStaticTests(stresses))
    if stresses := where(lambda row: row.outside_stresses):
        findings.append(OutsideTestedStresses(stresses))
    if stresses := where(lambda row: row.beyond_tests and not row.outside_stresses):
        shares = {row.pf for row in rows if row.beyond_tests and not row.outside_stresses}
        is_some = not all(row.beyond_tests for row in rows if row.stress in stresses)
        findings.append(BeyondLongestTest(stresses, longest, tuple(sorted(shares)) * is_some))
    if stresses := where(lambda row: row.few_failures and row.lower is not None):
        findings.append(FewFailures(stresses))
    return findings


def _strengths(
    curve: CurveFit | ModelSet, settings: Settings, longest: float, findings: list[Finding]
) -> list[Strength]:
    cycles = settings.strength_at

    def strength(pf: float) -> Strength:
        def bound(fit: CurveFit | ModelSet) -> float | None:
            with refusal_to(findings, "Fatigue strength"):
                return fit.strength_lower_bound(pf, cycles, settings.confidence, seed=settings.seed)
            return None

        stress = curve.strength(pf, cycles)
        extrapolated = curve.extrapolates(stress) or cycles > longest
        return Strength(cycles, pf, stress, bound(curve), extrapolated, _allowance(curve, bound))

    rows = []
    for pf in settings.pf:
        with refusal_to(findings, "Fatigue strength"):
            rows.append(strength(pf))
    return rows


def _is_far_below(models: ModelSet, strength: Strength) -> bool:
    lower, (lowest, highest) = strength.lower_if_exact or 0, models._series.levels[[0, -1]]
    return bool(lower < lowest and lower / _FAR_UNDER < strength.estimate < highest)


def _next_level(models: ModelSet, strength: Strength) -> StrengthFarBelow:
    """The finding with the level to test next.

    That level is as near the estimated strength as a test can go and still see specimens fail.
    """
    tested, lowest_failure = models._series.stress, float(models._series.levels[0])
    stress = strength.estimate
    with suppress(DataError):  # no stress gives that median life
        stress = max(stress, models.strength(0.5, _LONGEST_TEST * strength.cycles))
    stress = min(stress, lowest_failure)
    if (unbroken := tested[tested < lowest_failure]).size:  # nothing failed there, so stay above
        stress = max(stress, (unbroken.max() + lowest_failure) / 2)
    lowest_lives = np.exp(models._series.log_lives[tested == tested.min()])
    stops_short = bool(np.median(lowest_lives) < 0.999 * strength.cycles)
    return StrengthFarBelow(strength.cycles, (float(f"{stress:.3g}"),), stops_short)
