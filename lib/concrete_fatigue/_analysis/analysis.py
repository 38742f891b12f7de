"""Everything that `concrete-fatigue analyse` works out for one file."""

from dataclasses import asdict, dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from .._inference.bootstrap import DRAWS
from .._inference.comparison.results import Comparison
from .._inference.curve import FORMS, REFERENCE_LIFE, CurveFit
from .._inference.life import LifeFit
from .._inference.recommended import ModelSet
from .._inference.static_strength import StaticTests
from .._models.families import family_named
from .._models.inputs import (
    DataError,
    Floats,
    as_numbers,
    confidence_level,
    one_of,
    positive,
    probability,
)
from .._reading.doubt import Doubt, ask
from .._reading.read import Specimens, read_specimens
from .._reading.units import HIGHEST_RATIO
from .._version import __version__
from . import records
from .all_warnings import all_warnings
from .between_groups import set_side_by_side
from .group import STEPS, analyse_group, rows_by_group
from .overview.as_text import notebook_text
from .overview.overview import Overview, overview
from .progress import Progress, counting
from .results import Results
from .settings import Settings
from .wording import sentences


@dataclass(frozen=True, eq=False, repr=False)
class Analysis(Results):
    """The result of `analyse`. A notebook shows its design lives and warnings."""

    def __repr__(self) -> str:
        return notebook_text(self._overview)

    @property
    def design(self) -> pd.DataFrame:
        """One row for each group, stress and pf.

        Design with `recommended_lower`, the bound on `recommended_life` that `recommended_model`
        governs. If you named a model, these three are missing: use `life` and `lower`, which
        are otherwise those of the Weibull line. A bound is missing where it is of no use.
        """
        return pd.DataFrame(
            {
                "group": group.name,
                **records.flat(record, ("life", "lower", "model"), self._settings),
            }
            for group in self._groups
            for record in records.design_records(group)
        )

    @property
    def models(self) -> dict[str, ModelSet | None]:
        """The candidates behind each group's recommended design lives; None if nothing fits."""
        return {group.name: group.models for group in self._groups}

    @property
    def fits(self) -> dict[str, CurveFit | LifeFit | None]:
        """The fit behind each group's `life` and `lower`: a curve, else one level, else None."""
        return {group.name: group.line.model.fit if group.line else None for group in self._groups}

    @property
    def comparison(self) -> Comparison | None:
        """Each group against the reference; None unless there are groups to compare."""
        return self._between.comparison if self._between else None

    @property
    def warnings(self) -> list[str]:
        """What to know before using the design lives."""
        return [str(doubt) for doubt in all_warnings(self)]

    def to_dict(self) -> dict[str, Any]:
        """All results as plain data, as `--json` prints them."""
        return {
            "groups": [
                records.group_record(group)
                | {"warnings": sentences(group.findings, self._words)}
                | {"line_warnings": sentences(group.line_findings, self._words)}
                for group in self._groups
            ],
            "comparisons": records.comparison_records(self.comparison),
            "verdicts": records.verdict_records(
                self.comparison, of_ratios=self._strengths_may_differ
            ),
            "warnings": self.warnings,
            "notes": self._overview.notes,
            "doubts": [
                {"warning": str(doubt), "option": doubt.option, "choices": list(doubt.choices)}
                for doubt in self._overview.doubts
                if doubt.option
            ],
            "acceptable": [{"warning": str(d), "code": d.code} for d in self.specimens.doubts],
            "reading": list(self.specimens.notes),
            "left_out": [row._asdict() for row in self.specimens.left_out],
            "settings": asdict(self._settings) | {"draws": DRAWS},
            "version": __version__,
        }

    def _labelled(self, unit: str) -> "Analysis":
        """The same analysis, labelled with this unit of stress. No number depends on it."""
        return replace(self, _settings=replace(self._settings, unit=unit)) if unit else self

    def _warned(self, doubts: list[Doubt]) -> "Analysis":
        """The same analysis, with these warnings about the options that led to it."""
        return replace(self, _about_options=tuple(doubts))

    @cached_property
    def _overview(self) -> Overview:
        return overview(self)


def analyse(
    specimens: Specimens | str | Path | bytes | pd.DataFrame,
    *,
    distribution: str | None = None,
    form: str | None = None,
    pf: ArrayLike = 0.05,
    stress: ArrayLike | None = None,
    confidence: float = 0.95,
    strength_at: float = REFERENCE_LIFE,
    reference: str | None = None,
    static_cov: float | None = None,
    static_tests: int | None = None,
    static_shared: bool = False,
    unit: str = "",
    seed: int = 0,
    progress: Progress = False,
) -> Analysis:
    """Fit, bound, check and compare the groups of a file, or of the result of `read_specimens`.

    The options are the flags of `concrete-fatigue analyse`. With neither `distribution` nor
    `form`, the result leads with the recommended design life. What cannot be fitted gets a
    warning with the reason, and the rest goes on.

    :param progress: True for a bar on a terminal, or a function that is called with the share
        done and a few words on the present step.
    :raises DataError: when the file cannot be read, or nothing in it can be fitted.
    """
    if not isinstance(specimens, Specimens):
        specimens = read_specimens(specimens)
    if np.size(pf) == 0:
        raise DataError("give at least one probability of failure")
    stresses = _stresses_asked(stress)
    if specimens.stress_unit == "%":
        stresses = np.where(stresses > HIGHEST_RATIO, stresses / 100, stresses)
    static = StaticTests.of(static_cov, static_tests)
    settings = Settings(
        distribution=family_named("weibull" if distribution is None else distribution).name,
        form=one_of("semilog" if form is None else form, FORMS, "form"),
        pf=list(dict.fromkeys(np.atleast_1d(probability(pf, "pf")).tolist())),
        stress=list(dict.fromkeys(stresses.tolist())),
        confidence=confidence_level(confidence),
        strength_at=float(positive(strength_at, "the life for the strength")),
        seed=int(seed),
        model_named=distribution is not None or form is not None,
        static_cov=static.cov if static else None,
        static_tests=static.count if static else None,
        static_shared=bool(static_shared),
        unit=unit,
    )

    table = specimens.table.reset_index(drop=True)
    tables = rows_by_group(table)
    if reference is not None:
        if len(tables) == 1:
            raise DataError("a reference needs several groups; name the column that holds them")
        reference = one_of(str(reference), tables, "reference group")
    if static and specimens.stress_unit not in ("", "%"):
        raise _no_ratio(specimens)

    between = None
    with counting(progress, STEPS * len(tables) + 1) as begin:
        groups = [analyse_group(name, rows, settings, begin) for name, rows in tables.items()]
        if len(groups) > 1:
            begin("Comparing the groups")
            between = set_side_by_side(table, groups, reference, settings)
    analysis = Analysis(specimens, settings, groups, between)
    if not any(group.line for group in groups):
        raise DataError("nothing can be fitted. " + " ".join(analysis.warnings))
    return analysis


def _stresses_asked(stress: ArrayLike | None) -> Floats:
    stresses = np.atleast_1d(as_numbers([] if stress is None else stress, "stress"))
    if wrong := [each for each in stresses.flat if not 0 < each < np.inf]:
        raise DataError(f"a stress must be positive and finite, and {wrong[0]:g} is not")
    return stresses


def _no_ratio(specimens: Specimens) -> DataError:
    """The error for static tests beside a stress that has a unit."""
    cause = (
        "static tests matter only where stress is a ratio to their mean, and here it is in "
        f"{specimens.stress_unit}. Leave them out, or name the column that holds the ratio "
        "as the stress column. If it is a ratio already, take the unit out of its heading"
    )
    for doubt in specimens.doubts:
        if doubt.option == "stress_column" and doubt.choices:
            return ask(f"The {cause}.", option=doubt.option, choices=doubt.choices[:1])
    return DataError(f"the {cause}")
