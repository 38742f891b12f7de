"""The details of one group, for the report's appendix."""

from dataclasses import dataclass
from typing import NamedTuple

from .._analysis.analysis import Analysis
from .._analysis.design import leading_life
from .._analysis.group import Group, LineResult
from .._analysis.levels import MethodFit
from .._analysis.overview.equations import candidate_equation, line_equation
from .._analysis.overview.table import Table, stress_cell, table_of
from .._analysis.settings import Settings
from .._analysis.wording import StressWords, sentences
from .._inference.candidate import Candidate
from .._text import capitalised, number, percent
from .classical import ClassicalSection, classical_section
from .figures import Picture
from .literature import literature_sentences
from .working import (
    allowance_table,
    candidates_table,
    equation_range,
    extension_table,
    supports_table,
)

_METHODS = [
    "Weibull, likelihood",
    "Lognormal, likelihood",
    "Weibull, graphical",
    "Weibull, moments",
    "3-parameter Weibull",
]
_MOST_LEVELS = 20


class Equation(NamedTuple):
    model: str
    formula: str
    values: str
    range: str


@dataclass(frozen=True)
class Details:
    name: str
    counts: str
    candidates: Table | None
    supports: Table | None
    equations: list[Equation]
    extension: Table | None
    allowance: Table | None
    line: str
    line_warnings: list[str]
    checks: Table | None
    classical: ClassicalSection | None
    levels: Table | None
    literature: list[str]
    pictures: dict[str, Picture]


def details(analysis: Analysis, group: Group, pictures: dict[str, Picture]) -> Details:
    settings, words = analysis._settings, analysis._words
    life, line = leading_life(group.leading.lives), group.line
    shown = group.leading.lives + (analysis._between.shown(group) if analysis._between else [])
    by_point = {(each.stress, each.pf): each for each in shown}
    lives = sorted(by_point.values(), key=lambda each: -(each.stress or 0))
    return Details(
        group.name,
        group.counts,
        candidates_table(group, life, settings, words) if group.models and life else None,
        supports_table(group.models) if group.models else None,
        [
            Equation(
                capitalised(model.name),
                *candidate_equation(model),
                equation_range(model, life, words),
            )
            for model in _in_use(group)
        ],
        extension_table(group, lives, settings, words),
        allowance_table(group, lives, settings),
        _line_text(line, settings, words) if line else "",
        sentences(group.line_findings, words),
        _checks(line, leads=not group.recommended) if line else None,
        classical_section(group, lives, settings, words),
        _levels(group, words),
        literature_sentences(group.literature) if group.literature else [],
        pictures,
    )


def _in_use(group: Group) -> list[Candidate]:
    """The candidates that govern a design life."""
    if group.recommended is None or group.models is None:
        return []
    governing = {
        life.governing.candidate.name for life in group.recommended.lives if life.governing
    }
    return [each for each in group.models.candidates if each.name in governing]


def _line_text(line: LineResult, settings: Settings, words: StressWords) -> str:
    parts = [line_equation(line)]
    if curve := line.model.curve:
        failed_at = curve.stress[~curve.runout]
        parts.append(
            f"Specimens failed at S from {failed_at.min():g} to "
            f"{words.amount(f'{failed_at.max():g}')}; beyond that, this line runs on unchanged."
        )
    for name, ends in {"shape": line.shape_interval, "slope": line.slope_interval}.items():
        if ends:
            low, high = (number(end).replace("-", "−") for end in ends)
            sure = percent(settings.confidence)
            parts.append(f"The {sure} interval on the {name} is {low} to {high}.")
    return " ".join(parts)


def _checks(line: LineResult, leads: bool) -> Table:
    rows = []
    for check in line.checks.values():
        outcome, p_value = "Too few failures or levels to tell", ""
        if check.p_value is not None:
            outcome = "No" if check.failed else "No evidence against"
            p_value = "< 0.001" if check.p_value < 0.001 else f"{check.p_value:.2g}"
        rows.append({"Question": check.question, "Answer": outcome, "p-value": p_value})
    note = (
        "A check fails below p = 0.05, as one in twenty does by chance. "
        "With few specimens, a pass is weak evidence."
    )
    if not leads and any(check.failed for check in line.checks.values()):
        note += (
            " A No concerns this one fit, and not the design life, which allows for a bend, for "
            "varying scatter and for either distribution. A line that fits poorly can still "
            "govern, because its bound is then a cautious one."
        )
    return table_of("Checks of this fit", rows, note, words=("Question", "Answer"))


def _levels(group: Group, words: StressWords) -> Table | None:
    def parameters(fit: MethodFit) -> str:
        found = [fit.shape, fit.scale] + ([fit.threshold] if fit.distribution == "weibull3" else [])
        return "no fit" if fit.reason else "; ".join(map(number, found))

    if len(group.levels) > _MOST_LEVELS:
        return None
    rows = [
        {
            words.label: stress_cell(level.stress),
            "Failed": f"{level.specimens - level.runouts} of {level.specimens}",
        }
        | dict(zip(_METHODS, map(parameters, level.methods), strict=True))
        for level in group.levels
    ]
    note = "With only one or two failures at a level, its shape means little."
    if group.runouts:
        note += (
            " Likelihood treats run-outs as censored, the graphical and 3-parameter fits adjust "
            "the ranks for them, and moments count them as failures."
        )
    if any(fit.reason for level in group.levels for fit in level.methods):
        note += " Where there is no fit, too few specimens failed, or the method has no solution."
    return table_of("Each level alone: shape; scale; and threshold, if any", rows, note)
