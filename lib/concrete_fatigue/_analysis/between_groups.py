"""Several groups side by side: their design lives at common stresses, and their comparison."""

import warnings
from dataclasses import dataclass

import numpy as np
import pandas as pd

from .._inference.comparison.groups import compare_groups
from .._inference.comparison.results import Comparison
from .design import Life
from .findings import Finding, refusal_to
from .group import Group
from .settings import Settings


@dataclass(frozen=True, eq=False)
class BetweenGroups:
    stresses: list[float | None]  #: [None] where the file has no stress
    lives: dict[str, list[Life]]
    lowest: dict[str, list[Life]]  #: at each group's own lowest level with a failure
    comparison: Comparison | None
    findings: list[Finding]

    def shown(self, group: Group) -> list[Life]:
        """The group's lives in the table of all groups."""
        return self.lives[group.name] + self.lowest[group.name]


def set_side_by_side(
    table: pd.DataFrame, groups: list[Group], reference: str | None, settings: Settings
) -> BetweenGroups:
    findings: list[Finding] = []
    comparison, static = None, settings.static_between_groups
    reached = {life.stress for group in groups for life in group.leading.lives}
    asked = [stress for stress in settings.stress if stress in reached]
    with warnings.catch_warnings(action="ignore", category=UserWarning), np.errstate(over="ignore"):
        with refusal_to(findings, "No comparison"):
            comparison = compare_groups(
                table.group,
                None if table.stress.isna().all() else table.stress,
                table.cycles,
                table.runout,
                reference=reference,
                at=asked or None,
                distribution=settings.distribution if settings.model_named else None,
                form=settings.form,
                confidence=settings.confidence,
                strength_at=settings.strength_at,
                static_cov=static.cov if static else None,
                static_tests=static.count if static else None,
            )
        tested = sorted(filter(None, reached), reverse=True)
        common = sorted(comparison.stresses, reverse=True) if comparison else tested[:5]
        stresses = asked or common
        lives = {group.name: group.lives_at(stresses, settings) for group in groups}
        lowest = {
            group.name: group.lives_at(
                [float(group.rows.stress[~group.rows.runout].min())], settings
            )
            for group in groups
        }
    return BetweenGroups([*stresses] or [None], lives, lowest, comparison, findings)
