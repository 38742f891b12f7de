"""The one model that the user named, or else the Weibull line, on a curve or at one level."""

import warnings
from dataclasses import dataclass

import numpy as np
import pandas as pd

from .._inference.curve import CurveFit, fit_curve
from .._inference.life import LifeFit, fit_life
from .._inference.recommended import ModelSet, fit_models
from .._models.distribution import LifeDistribution
from .._models.inputs import in_other_unit
from .findings import (
    FarFromTests,
    Finding,
    FitWarning,
    NoAllowance,
    OtherUnit,
    TestedStressOnly,
    refusal_to,
)
from .settings import Settings

_MOST_DESIGN_LEVELS = 12


@dataclass(frozen=True, eq=False)
class OnCurve:
    fit: CurveFit

    @property
    def curve(self) -> CurveFit:
        return self.fit

    @property
    def source(self) -> CurveFit:
        return self.fit

    def at(self, stress: float | None) -> LifeDistribution:
        assert stress is not None
        return self.fit.at(stress)

    def candidates(self) -> ModelSet:
        models = fit_models(self.fit.stress, self.fit.cycles, self.fit.runout)
        return models._with_static(self.fit._static)

    def design_stresses(self, asked: list[float], findings: list[Finding]) -> list[float | None]:
        """The stresses asked for at which the line gives a life, or else the tested ones."""
        tested = np.unique(self.fit.stress)[::-1]
        if len(tested) > _MOST_DESIGN_LEVELS:
            tested = tested[np.linspace(0, len(tested) - 1, 5).round().astype(int)]
        stresses = asked or tested.tolist()
        far = [stress for stress in stresses if not 1e-3 < self.fit.life(0.5, stress) < 1e100]
        findings += map(FarFromTests, far)
        if not far and in_other_unit(stresses, self.fit.stress):
            findings.append(OtherUnit())
        return [stress for stress in stresses if stress not in far]


@dataclass(frozen=True, eq=False)
class AtOneLevel:
    """A fit without a curve, which answers as a curve does."""

    fit: LifeFit
    stress: float | None
    curve = None

    @property
    def source(self) -> "AtOneLevel":
        return self

    def at(self, stress: float | None) -> LifeDistribution:
        return self.fit

    def candidates(self) -> ModelSet:
        stress = None if self.stress is None else np.full(self.fit.cycles.size, self.stress)
        return fit_models(stress, self.fit.cycles, self.fit.runout)

    def design_stresses(self, asked: list[float], findings: list[Finding]) -> list[float | None]:
        if set(asked) - {self.stress}:
            findings.append(TestedStressOnly())
        return [self.stress]

    def life(self, pf: float, stress: float | None) -> float:
        return self.fit.life(pf)

    def lower_bound(
        self, pf: float, stress: float | None, confidence: float, *, seed: int
    ) -> float:
        return self.fit.lower_bound(pf, confidence, seed=seed)

    def extrapolates(self, stress: float | None) -> bool:
        return False


Line = OnCurve | AtOneLevel


def fit_line(rows: pd.DataFrame, settings: Settings, findings: list[Finding]) -> Line | None:
    """The curve, or else the fit at the one level that has failures."""
    line: Line | None = None
    levels = rows.stress.unique()
    broken = levels if rows.runout.all() else rows.stress[~rows.runout].unique()
    with warnings.catch_warnings(record=True, action="always", category=UserWarning) as caught:
        if len(levels) > 1:
            with refusal_to(findings, "No S-N curve"):
                model = settings.distribution, settings.form
                curve = fit_curve(rows.stress, rows.cycles, rows.runout, *model)
                line = OnCurve(curve._with_static(settings.static))
        if line is None and len(broken) == 1:
            with refusal_to(findings, "No fit"):
                level = rows[rows.stress.isin(broken)]
                fit = fit_life(level.cycles, level.runout, settings.distribution)
                line = AtOneLevel(fit, None if np.isnan(broken[0]) else float(broken[0]))
    findings += dict.fromkeys(FitWarning(str(warning.message)) for warning in caught or [])
    if settings.static and isinstance(line, AtOneLevel):
        findings.append(NoAllowance())
    return line
