"""The tables of design lives and strengths, and of the comparison."""

from ..._inference.comparison.results import Comparison, Difference
from ..._text import number, percent
from ..between_groups import BetweenGroups
from ..design import Life, Strength
from ..group import Group
from ..settings import Settings
from ..wording import StressWords
from .table import (
    EXTRAPOLATED,
    FAILING,
    FEW_TESTS,
    REMARK,
    Table,
    cell,
    estimate_cell,
    heading,
    life_cell,
    share_cell,
    strength_cell,
    stress_cell,
    table_of,
)

_NOTHING = "–"
_ESTIMATED_LIFE = heading("Estimated life", "Estimated life (not for design)")
_ESTIMATED_STRENGTH = heading("Estimated strength", "Estimated strength (not for design)")
_AT_THAT_LEVEL = heading("At that level", "Design life at that level (cycles)", for_design=True)
_GOVERNED_BY = heading("Governed by", "Governing model")
SCOPE = "Design lives are for specimens like those tested, and have no safety factor."
_ESTIMATE = f"The estimate is not for design: in a small series it tends to run high. {SCOPE}"
_OUR_RULE = (
    "Beyond the tested levels the curve is extended by a cautious rule, which assumes no fatigue "
    "limit and never gains life faster than a power law."
)


def remark_on(life: Life) -> str:
    remarks = {
        "extrapolated": life.extrapolated,
        "few failures": life.few_failures,
        "two levels only": life.between_two_levels,
    }
    return ", ".join(remark for remark, applies in remarks.items() if applies)


def design_table(group: Group, settings: Settings, words: StressWords) -> Table:
    sure = percent(settings.confidence)
    bound = heading(f"Design life ({sure} bound)", "Design life (cycles)", for_design=True)
    rows = [
        {
            words.label: stress_cell(life.stress),
            FAILING: share_cell(life.pf),
            bound: life_cell(life.lower),
            _ESTIMATED_LIFE: estimate_cell(life.estimate),
            _GOVERNED_BY: life.governing.candidate.name if life.governing else "",
            REMARK: remark_on(life),
        }
        for life in group.leading.lives
    ]
    kind = "Recommended design lives" if group.recommended else "Design lives"
    by_rule = group.recommended and any(life.outside_stresses for life in group.leading.lives)
    note = f"{_ESTIMATE} {_OUR_RULE}" if by_rule else _ESTIMATE
    return table_of(f"{kind}, in cycles", rows, note, stressed=(bound,))


def strength_table(group: Group, settings: Settings, words: StressWords) -> Table | None:
    bound = _strength_heading(f"Design strength ({percent(settings.confidence)} bound)", words)
    rows = [
        {
            "Cycles": cell(f"{strength.cycles:,.0f}", strength.cycles),
            FAILING: share_cell(strength.pf),
            bound: strength_cell(strength.lower, unit=words.amount("")),
            _ESTIMATED_STRENGTH: estimate_cell(strength.estimate, words.amount("")),
            REMARK: "extrapolated" if strength.extrapolated else "",
        }
        for strength in group.leading.strengths
    ]
    caption = f"Fatigue strength: the {words.name} that can be applied so many times"
    note = _OUR_RULE if _strength_by_rule(group) else ""
    return table_of(caption, rows, note, stressed=(bound,)) if rows else None


def _strength_heading(text: str, words: StressWords) -> str:
    return heading(text, f"Design strength ({words.unit or words.name})", for_design=True)


def _life_heading(stress: float | None, words: StressWords) -> str:
    if stress is None:
        return heading("Design life", for_design=True)
    amount = words.amount(f"{stress:g}")
    return heading(f"At {amount}", f"Design life at {amount} (cycles)", for_design=True)


def _strength_by_rule(group: Group) -> bool:
    if group.recommended is None or (models := group.models) is None:
        return False
    return any(models.extrapolates(s.lower or s.estimate) for s in group.recommended.strengths)


def common_table(
    groups: list[Group], between: BetweenGroups, settings: Settings, words: StressWords
) -> Table:
    """The design life of every group at the same stresses."""
    columns = {stress: _life_heading(stress, words) for stress in between.stresses}
    has_strengths = any(group.leading.strengths for group in groups)
    rows = []
    lower_still = any(
        life.stress not in columns for each in between.lowest.values() for life in each
    )
    for group in groups:
        for pf in settings.pf:
            lives = {life.stress: life for life in between.lives[group.name] if life.pf == pf}
            strength = next((each for each in group.leading.strengths if each.pf == pf), None)
            lowest = next((life for life in between.lowest[group.name] if life.pf == pf), None)
            own = {
                "Its lowest level": stress_cell(lowest.stress) if lowest else _NOTHING,
                _AT_THAT_LEVEL: _bound(lowest),
            }
            rows.append(
                {"Group": group.name, FAILING: share_cell(pf)}
                | {name: _bound(lives.get(stress)) for stress, name in columns.items()}
                | (own if lower_still else {})
                | {_strength_heading("Strength", words): _bound(strength) if has_strengths else ""}
            )
    kind = "Design lives" if settings.model_named else "Recommended design lives"
    caption = f"{kind} in cycles ({percent(settings.confidence)} lower bounds)"
    if between.stresses != [None]:
        caption += f", by {words.name}"
    note = ""
    if has_strengths:
        note = (
            f"Strength is the lower bound on the {words.name} that can be applied "
            f"{settings.strength_at:,.0f} times."
        )
    outside = any(life.outside_stresses for lives in between.lives.values() for life in lives)
    if (outside and not settings.model_named) or any(map(_strength_by_rule, groups)):
        note += f" {_OUR_RULE}"
    if any(_NOTHING in row.values() for row in rows):
        note += " A dash means that the group's data give no value there."
    return table_of(caption, rows, f"{note} {SCOPE}".strip(), words=("Group",))


def _bound(result: Life | Strength | None) -> str:
    if result is None:
        return _NOTHING
    if isinstance(result, Strength):
        return strength_cell(result.lower, EXTRAPOLATED * result.extrapolated)
    return life_cell(result.lower, marks_on(result))


def marks_on(life: Life) -> str:
    few = life.few_failures or life.between_two_levels
    return EXTRAPOLATED * life.extrapolated + FEW_TESTS * few


def comparison_table(
    comparison: Comparison, settings: Settings, words: StressWords, *, at_each_stress: bool
) -> Table | None:
    """Each group's ratio over the stresses it shares with the reference, or at each common one."""
    rows, has_ranges = [], False
    for contrast in comparison.contrasts.values():
        ratios = contrast.ratios if at_each_stress else filter(None, [contrast.overall])
        for i, ratio in enumerate(sorted(ratios, key=lambda each: -(each.stress or 0))):
            strength = contrast.strength if i == 0 else None
            where = [ratio.stress] if ratio.stress else dict.fromkeys(contrast.shared or ())
            has_ranges |= len(where) > 1
            rows.append(
                {
                    "Group": contrast.group,
                    words.label: _range_cell([*where]),
                    "Ratio of median lives": _with_interval(ratio, signed=False),
                    "Difference in strength": _with_interval(strength, signed=True),
                }
            )
    caption = (
        f"Each group against {comparison.reference}, with {percent(settings.confidence)} intervals"
    )
    note = "A ratio above 1 means a longer median life."
    if has_ranges:
        note += " Over a range, it is an average."
    if any(row["Difference in strength"] for row in rows):
        unit = f", in {words.unit}" if words.unit else ""
        note += f" The strengths are medians at {settings.strength_at:,.0f} cycles{unit}."
    return table_of(caption, rows, note, words=("Group",)) if rows else None


def _range_cell(stresses: list[float]) -> str:
    texts = [f"{stress:.4g}" for stress in stresses]
    return cell(texts[0], float(texts[0])) if len(texts) == 1 else " to ".join(texts)


def _with_interval(difference: Difference | None, *, signed: bool) -> str:
    if difference is None:
        return ""
    values = [float(f"{v:.2g}") for v in (difference.estimate, difference.low, difference.high)]
    estimate, low, high = (
        ("+" if signed and value > 0 else "") + number(value).replace("-", "−") for value in values
    )
    marks = EXTRAPOLATED * difference.extrapolated
    return cell(f"{estimate} ({low} to {high})", *values, marks=marks)
