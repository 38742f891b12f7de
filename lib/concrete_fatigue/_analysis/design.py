"""Design lives and strengths, worked out alike from one model and from the set of candidates."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any, Protocol

import numpy as np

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
    Stresses,
    TwoLevels,
    refusal_to,
)
from .settings import Settings

ENOUGH_FAILURES = 3
_NEARBY = 0.2  # of the range of stress in which specimens failed


class Source(Protocol):
    def life(self, pf: float, stress: Any) -> float: ...
    def lower_bound(self, pf: float, stress: Any, confidence: float, *, seed: int) -> float: ...
    def extrapolates(self, stress: Any) -> bool: ...


@dataclass(frozen=True)
class Life:
    stress: float | None
    pf: float
    estimate: float
    lower: float | None  #: None where the bound is of no use
    outside_stresses: bool
    beyond_tests: bool
    # The rest are for a recommended life.
    governing: Governing | None = None
    few_failures: bool = False  #: at this stress or near it
    between_two_levels: bool = False

    @property
    def extrapolated(self) -> bool:
        return self.outside_stresses or self.beyond_tests


@dataclass(frozen=True)
class Strength:
    cycles: float
    pf: float
    estimate: float
    lower: float | None
    extrapolated: bool


@dataclass(frozen=True)
class Design:
    lives: list[Life]
    strengths: list[Strength]
    findings: list[Finding]


def lives(
    source: Source,
    stresses: Iterable[float | None],
    settings: Settings,
    longest: float,
    findings: list[Finding],
) -> list[Life]:
    """One for each stress and pf. `longest` is the longest test, in cycles."""
    rows = []
    for stress in stresses:
        for pf in settings.pf:
            estimate, lower = source.life(pf, stress), 0.0
            with refusal_to(findings, "Design life"):
                lower = source.lower_bound(pf, stress, settings.confidence, seed=settings.seed)
            outside = stress is not None and source.extrapolates(stress)
            useful = lower if lower >= 1 else None
            rows.append(Life(stress, pf, estimate, useful, outside, estimate > longest))
    return rows


def recommended_lives(
    models: ModelSet, stresses: Iterable[float | None], settings: Settings, findings: list[Finding]
) -> list[Life]:
    """Each with its governing model, and with what the tests lack at its stress."""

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

    rows = lives(models, stresses, settings, float(models.cycles.max()), findings)
    return [described(row) for row in rows]


def two_levels(models: ModelSet) -> TwoLevels | None:
    levels = models._series.levels
    if len(well_apart(levels)) != 2:
        return None
    return TwoLevels(float(f"{(levels[0] + levels[-1]) / 2:.3g}"))


def design(
    source: Source,
    curve: CurveFit | ModelSet | None,
    stresses: list[float | None],
    settings: Settings,
    longest: float,
) -> Design:
    findings: list[Finding] = []
    if isinstance(source, ModelSet):
        findings += filter(None, [two_levels(source)])
        rows = recommended_lives(source, stresses, settings, findings)
    else:
        rows = lives(source, stresses, settings, longest, findings)
    strengths = _strengths(curve, settings, longest, findings) if curve else []
    return Design(rows, strengths, findings + cautions(rows, longest))


def cautions(rows: list[Life], longest: float) -> list[Finding]:
    def where(condition: Callable[[Life], bool]) -> Stresses:
        return tuple(dict.fromkeys(row.stress for row in rows if condition(row)))

    findings: list[Finding] = []
    if stresses := where(lambda row: row.lower is None):
        findings.append(NoUsefulBound(stresses))
    if stresses := where(lambda row: row.outside_stresses):
        findings.append(OutsideTestedStresses(stresses))
    if stresses := where(lambda row: row.beyond_tests and not row.outside_stresses):
        findings.append(BeyondLongestTest(stresses, longest))
    if stresses := where(lambda row: row.few_failures and row.lower is not None):
        findings.append(FewFailures(stresses))
    return findings


def _strengths(
    curve: CurveFit | ModelSet, settings: Settings, longest: float, findings: list[Finding]
) -> list[Strength]:
    rows, cycles = [], settings.strength_at
    for pf in settings.pf:
        stress = lower = None
        with refusal_to(findings, "Fatigue strength"):
            stress = curve.strength(pf, cycles)
            lower = curve.strength_lower_bound(pf, cycles, settings.confidence, seed=settings.seed)
        if stress is not None:
            extrapolated = curve.extrapolates(stress) or cycles > longest
            rows.append(Strength(cycles, pf, stress, lower, extrapolated))
    return rows
