"""The fits, design lives and checks of one group of specimens."""

import warnings
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from .._inference.checks import CHECK_DRAWS, Check
from .._inference.recommended import ModelSet
from .._models.inputs import DataError
from .design import Design, Life, Tests, design, leading_life, lives, recommended_lives
from .findings import (
    AboveRecommended,
    FailedCheck,
    Finding,
    LittleScatter,
    NoCandidateFits,
    TooFewToCheck,
    refusal_to,
)
from .levels import Level, Literature, fit_levels, fit_literature
from .line import Line, fit_line
from .outlier import find_outlier
from .reasons import LevelBound, LongLives, level_bound, long_lives
from .settings import Settings

STEPS = 4
_MOST_GROUPS = 100
_LEAST_SIGMA = 0.05  # lives within about 10% of each other
_WELL_ABOVE = 1.5
_MOST_CHECKED_LIVES = 2_000_000  # simulated; 200 tests of 10,000 specimens

Interval = tuple[float, float]


@dataclass(frozen=True, eq=False)
class LineResult:
    """All that rests on the named model, or on the Weibull line when none is named."""

    model: Line
    design: Design
    shape_interval: Interval | None
    slope_interval: Interval | None
    checks: dict[str, Check]
    findings: list[Finding]


@dataclass(frozen=True, eq=False)
class Group:
    name: str
    rows: pd.DataFrame
    levels: list[Level]
    literature: Literature | None
    findings: list[Finding]  #: about the design lives that lead
    line: LineResult | None = None
    models: ModelSet | None = None
    recommended: Design | None = None  #: None when the line leads
    #: About the line, when it does not lead.
    line_findings: list[Finding] = field(default_factory=list)
    # What explains the recommended life that leads.
    long_lives: LongLives | None = None
    level_bound: LevelBound | None = None

    @property
    def runouts(self) -> int:
        return int(self.rows.runout.sum())

    @property
    def counts(self) -> str:
        return f"{len(self.rows):,} specimens, {self.runouts:,} of them run-outs."

    @property
    def leading(self) -> Design:
        return self.recommended or (self.line.design if self.line else Design([], [], []))

    def lives_at(self, stresses: list[float], settings: Settings) -> list[Life]:
        """The leading design lives at those of the stresses that the fit reaches."""
        if self.line is None:
            return []
        known = [life for life in self.leading.lives if not stresses or life.stress in stresses]
        if not stresses or self.line.model.curve is None:
            return known
        reached = self.line.model.design_stresses(stresses, [])
        missing = [s for s in reached if all(life.stress != s for life in known)]
        tests = Tests.of(self.rows)
        if self.recommended and self.models:
            return known + recommended_lives(self.models, tests, missing, settings, [])
        return known + lives(self.line.model.source, tests, missing, settings, [])


def rows_by_group(table: pd.DataFrame) -> dict[str, pd.DataFrame]:
    groups = {str(name): rows for name, rows in table.groupby("group", sort=False)}
    if len(groups) > _MOST_GROUPS:
        raise DataError(f"there are {len(groups):,} groups; the limit is {_MOST_GROUPS}")
    return groups


def analyse_group(
    name: str, rows: pd.DataFrame, settings: Settings, begin: Callable[[str], None]
) -> Group:
    """Fit, bound and check one group. `begin` is called as each of the STEPS begins."""
    findings: list[Finding] = []
    begin("Fitting")
    model = fit_line(rows, settings, findings)
    # The fit above has recorded what the data warrant. A far extrapolation may overflow.
    with warnings.catch_warnings(action="ignore", category=UserWarning), np.errstate(over="ignore"):
        levels = fit_levels(rows)
        literature = fit_literature(rows) if len(levels) > 1 else None
        if model is None:
            return Group(name, rows, levels, literature, findings)

        stresses, tests = model.design_stresses(settings.stress, findings), Tests.of(rows)
        begin("Bounding and checking the straight line")
        line = _line_result(model, tests, stresses, settings)
        if line.checks["fit"].p_value is None:
            findings.append(TooFewToCheck())
        if model.fit.sigma < _LEAST_SIGMA:
            findings.append(LittleScatter())

        begin("Weighing the candidate models")
        models = recommended = None
        with refusal_to(findings, "No recommended design life"):
            models = model.candidates()
            recommended = _recommended(models, tests, stresses, settings)

        begin("Checking the result")
        if settings.model_named or models is None or recommended is None:
            above = _above(line.design, recommended) if recommended else []
            findings, aside, recommended = findings + line.findings + above, [], None
        else:
            if models.any_fits(seed=settings.seed) is False:
                findings.append(NoCandidateFits())
            findings += recommended.findings
            aside = [finding for finding in line.findings if finding not in findings]
        if outlier := find_outlier(rows, model, (recommended or line.design).lives, settings):
            findings.insert(0, outlier)  # it may be the cause of the others
        group = Group(name, rows, levels, literature, findings, line, models, recommended, aside)
        if recommended and models and (life := leading_life(recommended.lives)):
            long, level = long_lives(rows, life, settings), level_bound(models, life, settings)
            group = replace(group, long_lives=long, level_bound=level)
    return group


def _line_result(
    model: Line, tests: Tests, stresses: list[float | None], settings: Settings
) -> LineResult:
    found = design(model.source, model.curve, tests, stresses, settings)
    shape = _interval(model.fit.shape_interval, settings)
    slope = _interval(model.curve.slope_interval, settings) if model.curve else None
    draws = min(CHECK_DRAWS, _MOST_CHECKED_LIVES // model.fit.cycles.size)
    checks = model.fit.checks(draws, settings.seed)
    failed = [
        FailedCheck(name, check.p_value or 0, settings.distribution)
        for name, check in checks.items()
        if check.failed
    ]
    return LineResult(model, found, shape, slope, checks, [*found.findings, *failed])


def _interval(method: Callable[..., Interval], settings: Settings) -> Interval | None:
    with suppress(DataError), np.errstate(all="ignore"):  # the design lives give the reason
        ends = method(settings.confidence, seed=settings.seed)
        return ends if np.isfinite(ends).all() else None
    return None


def _recommended(
    models: ModelSet, tests: Tests, stresses: list[float | None], settings: Settings
) -> Design:
    with_strengths = models.has_curve and not settings.model_named
    return design(models, models if with_strengths else None, tests, stresses, settings)


def _above(named: Design, recommended: Design) -> list[Finding]:
    above = [
        AboveRecommended(own.stress, own.pf, own.lower, other.lower)
        for own, other in zip(named.lives, recommended.lives, strict=True)
        if own.lower is not None and own.lower > _WELL_ABOVE * (other.lower or 1)
    ]
    return [max(above, key=lambda each: each.lower / (each.recommended or 1))] if above else []
