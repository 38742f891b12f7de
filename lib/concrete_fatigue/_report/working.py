"""The steps from the fitted models to the design values, for a checker to redo."""

import math
from contextlib import suppress

from .._analysis.design import Life
from .._analysis.group import Group
from .._analysis.overview.table import Table, stress_cell, table_of
from .._analysis.settings import Settings
from .._analysis.wording import StressWords
from .._inference.candidate import Candidate
from .._inference.life_curve import Extension
from .._inference.recommended import ModelSet
from .._inference.selection import head_start, penalty
from .._inference.series import Bound
from .._inference.weighing import FULL, OUT
from .._models.inputs import DataError
from .._text import capitalised, number, percent, rounded_down, whole_cycles

Point = tuple[float, float]  #: a stress, and a probability of failure


def candidates_table(group: Group, life: Life, settings: Settings, words: StressWords) -> Table:
    """The candidates side by side, at the stress and pf of `life`."""
    assert group.models is not None
    models = group.models._with_static(None)
    shares = _shares(models, life.stress, life.pf, settings)
    estimate, bound = f"{percent(life.pf)} life", f"{percent(settings.confidence)} bound"
    governing = life.governing.candidate.name if life.governing else None

    def lower(candidate: Candidate, confidence: float) -> str:
        with suppress(DataError):
            found = candidate.lower_bound(life.pf, life.stress, confidence, seed=settings.seed)
            if found >= 1:
                return whole_cycles(found)
        return "no useful bound"

    rows = []
    for candidate in models.candidates:
        asked, counted = candidate.confidence_asked(settings.confidence), ""
        if candidate.plausible:
            support = f"{candidate.support:.0%}" if candidate.support >= 0.01 else "under 1%"
            support += ", governs" * (candidate.name == governing)
            counted = f"{lower(candidate, asked)} at {asked:.1%}"
        else:
            support = "none, λ is above 0" if candidate.parameters.get("lambda", 0) > 0 else "none"
        rows.append(
            {
                "Model": capitalised(candidate.name),
                "Support": support,
                estimate: number(candidate.life(life.pf, life.stress)),
                bound: lower(candidate, settings.confidence),
                "Bound as counted": counted if models.has_curve else "",
                "Share": f"{shares[candidate]:.1%}" if candidate in shares else "",
            }
        )
    note = (
        "A model's support is its say in the recommended design life, and the next table shows "
        "how it comes about. That life is the product of the bounds, each to the power of its "
        "share."
    )
    caption = f"The candidate models{words.at(life.stress)}, in cycles{_if_exact(group)}"
    return table_of(caption, rows, note, words=("Model", "Support"))


def supports_table(models: ModelSet) -> Table:
    """The steps from each candidate's fit to its support."""
    lowest_aic = min(candidate.aic for candidate in models.candidates)
    rows = []
    for candidate in models.candidates:
        added = float(penalty(candidate._fits)[0])
        rows.append(
            {
                "Model": capitalised(candidate.name),
                "AIC above the lowest": f"{candidate.aic - lowest_aic:.2f}",
                "Head start": f"{head_start(candidate._fits):g}",
                "Penalty": f"{added:.2f}" if math.isfinite(added) else "ruled out",
                "D": f"{candidate._behind:.2f}" if math.isfinite(added) else "",
                "Support from D": f"{candidate.support:.0%}",
            }
        )
    note = (
        "AIC weighs a model's fit against its number of parameters; lower is better. Take off the "
        "head start and add the penalty, which grows as the scatter varies more or as λ nears 0. "
        "D is the result less the lowest such result. The support is "
        f"({OUT:g} − D)/{OUT - FULL:g}, kept between 0 and 100%."
    )
    return table_of("The supports, step by step", rows, note, words=("Model",))


def _shares(
    models: ModelSet, stress: float | None, pf: float, settings: Settings
) -> dict[Candidate, float]:
    """The share of each candidate that has one in the bound, the largest first."""
    with suppress(DataError):  # there is no bound
        shares = models._shares(pf, stress, Bound(settings.confidence, seed=settings.seed))
        pairs = zip(models._plausible, shares.tolist(), strict=True)
        return dict(sorted((pair for pair in pairs if pair[1] > 0), key=lambda pair: -pair[1]))
    return {}


def extension_table(
    group: Group, lives: list[Life], settings: Settings, words: StressWords
) -> Table | None:
    """How each recommended design value outside the tested stresses comes about."""
    if group.recommended is None or group.models is None:
        return None
    models = group.models._with_static(None)
    strengths = [(each.lower_if_exact, each.pf) for each in group.leading.strengths]
    rows = []
    for stress, pf in _points([life for life in lives if life.lower_if_exact], strengths):
        if not models.extrapolates(stress):
            continue
        result = whole_cycles(models.lower_bound(pf, stress, settings.confidence))
        for i, (candidate, share) in enumerate(_shares(models, stress, pf, settings).items()):
            asked = candidate.confidence_asked(settings.confidence)
            extension = candidate._life_curve(pf, asked).extension(stress)
            rows.append(
                {
                    "Model": capitalised(candidate.name),
                    "Straight against": _against(extension),
                    "S": stress_cell(stress),
                    "Failing": percent(pf),
                    "S₀": stress_cell(extension.stress),
                    "N₀": _digits(extension.cycles),
                    "b": f"{extension.fall:.6g}",
                    "N": _digits(candidate.lower_bound(pf, stress, asked)),
                    "Share": f"{share:.5g}",
                    "Result": "" if i else result,
                }
            )
    note = (
        f"Each model's bound, as counted, is N₀ cycles at S₀, the nearest {words.name} at which "
        "specimens failed. From there it runs on straight with the slope b: against ln S, "
        "N = N₀ (S/S₀)^(−b), and against S, N = N₀ exp(−b (S/S₀ − 1)). The result is the product "
        "of each N to the power of its share. A design strength is the S at which that reaches "
        f"{settings.strength_at:,.0f} cycles, rounded down."
    )
    caption = f"The design values beyond the tests{_if_exact(group)}"
    return table_of(caption, rows, note, words=("Model", "Straight against")) if rows else None


def equation_range(candidate: Candidate, life: Life | None, words: StressWords) -> str:
    """Where the equation holds, and how its estimate of `life` is extended if that lies outside."""
    if not candidate._series.has_curve:
        return ""
    low, high = candidate._series.levels[[0, -1]]
    text = f"It holds for S from {low:g} to {words.amount(f'{high:g}')}, and is not used beyond."
    if life and life.stress and life.outside_stresses:
        extension = candidate._life_curve(life.pf, None).extension(life.stress)
        text += (
            f" Its estimated {percent(life.pf)} life is extended from N₀ = "
            f"{_digits(extension.cycles)} at S₀ = {extension.stress:g}, with b = "
            f"{extension.fall:.6g} against {_against(extension)}."
        )
    return text


def allowance_table(group: Group, lives: list[Life], settings: Settings) -> Table | None:
    """How each design value allows for the static tests."""
    line = group.line.model.curve if group.line else None
    source = group.models if group.recommended else line
    if source is None or source._static is None:
        return None
    strengths = [(each.lower, each.pf) for each in group.leading.strengths]
    rows = []
    for stress, pf in _points([life for life in lives if life.lower], strengths):
        worst = source._worst_case(pf, stress, Bound(settings.confidence, seed=settings.seed))
        rows.append(
            {
                "S": stress_cell(stress),
                "Failing": percent(pf),
                "w": f"{worst.weight:.5f}",
                "Raised S": f"{worst.stress:.6g}",
                "Estimate there": _digits(math.exp(worst.log_estimate)),
                "Bound there": _digits(math.exp(worst.log_bound)),
                "Result": whole_cycles(math.exp(worst.log_life)),
            }
        )
    note = (
        f"The margin on the static strength is d = {source._static.margin(settings.confidence):.5g}"
        ". The raised S is S (1 + d √(1 − w²)), and the result is estimate^(1 − w) × bound^w. The "
        "estimate and the bound take the static strength as exact. Of all w from 0 to 1, this one "
        "gives the shortest life."
    )
    if any(stress for stress, _ in strengths):
        note += (
            f" A design strength is the S that gives {settings.strength_at:,.0f} cycles or more."
        )
    return (
        table_of("The allowance for the static tests, step by step", rows, note) if rows else None
    )


def _points(lives: list[Life], strengths: list[tuple[float | None, float]]) -> list[Point]:
    """The different points of these lives and strengths. A strength is taken as it is printed."""
    points = {(life.stress, life.pf) for life in lives if life.stress}
    points |= {(rounded_down(stress), pf) for stress, pf in strengths if stress}
    return sorted(points, key=lambda point: (-point[0], point[1]))


def _if_exact(group: Group) -> str:
    allows = group.models is not None and group.models._static is not None
    return ", before the allowance for the static tests" if allows else ""


def _against(extension: Extension) -> str:
    return "ln S" if extension.logarithmic else "S"


def _digits(cycles: float) -> str:
    """A number of cycles, with enough digits for a checker to get a result to three."""
    return f"{cycles:,.0f}" if 1e5 <= cycles < 1e12 else f"{cycles:,.6g}"
