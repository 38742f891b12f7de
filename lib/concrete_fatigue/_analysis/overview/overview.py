"""What an analysis leads with. Whatever shows a result takes its numbers and words from here."""

from collections import defaultdict
from dataclasses import dataclass, field, replace

from ..._reading.doubt import Doubt
from ..._text import listed, percent
from ..all_warnings import all_warnings
from ..between_groups import BetweenGroups
from ..design import Life, Strength, leading_life, of_first_share
from ..group import Group
from ..results import Results
from ..settings import Settings
from ..wording import DISTRIBUTIONS, StressWords, bound_in_words, worded
from .far_under import far_under_sentences
from .reasons import level_sentences, long_life_sentences, long_lives_of_groups
from .static_tests import static_sentence, static_table
from .table import Table
from .tables import common_table, comparison_table, design_table, remark_on, strength_table
from .verdicts import verdicts


@dataclass(frozen=True)
class Overview:
    headline: str
    basis: str  #: which model governs, and why
    notes: list[str]  #: on why the design life is as short as it is, and on the static strength
    doubts: list[Doubt]
    design: Table
    strength: Table | None
    static: Table | None
    comparison: Table | None = None
    verdicts: list[str] = field(default_factory=list)
    groups: dict[str, "Overview"] = field(default_factory=dict)  #: each alone, if there are several

    @property
    def warnings(self) -> list[str]:
        return [str(doubt) for doubt in self.doubts]


def overview(results: Results) -> Overview:
    settings, words = results._settings, results._words
    each = {group.name: _of_one(group, settings, words) for group in results._groups}
    if results._between:
        view = replace(_of_groups(results, results._between), groups=each)
    else:
        (view,) = each.values()
    return replace(view, doubts=all_warnings(results))


def _of_one(group: Group, settings: Settings, words: StressWords) -> Overview:
    lives, leading = group.leading.lives, leading_life(group.leading.lives)
    results: list[Life | Strength] = [*lives, *group.leading.strengths]
    notes = [
        long_life_sentences(group, words),
        *far_under_sentences([(group, of_first_share(lives))], settings, words),
        level_sentences(group, words),
        static_sentence([leading], settings, words, several=False) if leading else "",
    ]
    return Overview(
        _headline(group, settings, words),
        _basis(group, settings, words),
        list(filter(None, notes)),
        [worded(finding, words) for finding in group.findings],
        design_table(group, settings, words),
        strength_table(group, settings, words),
        static_table([("", result) for result in results], settings, words),
    )


def _headline(group: Group, settings: Settings, words: StressWords) -> str:
    life = leading_life(group.leading.lives)
    if life is None or not life.can_lead:
        share = f" for a share of {percent(settings.pf[0])} failing" if settings.pf[1:] else ""
        return f"These data give no useful design life{share}."
    remark = remark_on(life)
    return (
        f"With {percent(settings.confidence)} confidence, at most {percent(life.pf)} of such "
        f"specimens fail before {bound_in_words(life.lower)}{words.at(life.stress)}"
        + (f" ({remark})." if remark else ".")
    )


def _basis(group: Group, settings: Settings, words: StressWords) -> str:
    life = leading_life(group.leading.lives)
    if life is None or not life.can_lead or group.line is None:
        return ""
    if life.governing is None or group.models is None:
        return _named_basis(settings, on_curve=group.line.model.curve is not None)
    model = life.governing.candidate.name + ("" if group.models.has_curve else " distribution")
    plausible = sum(candidate.plausible for candidate in group.models.candidates)
    if plausible == 1:
        return f"This recommended design life rests on the {model}, the only plausible model."
    return (
        f"This recommended design life allows for {plausible} plausible models, and leans towards "
        f"the most cautious. The {model} governs: it has the largest share in the result."
    )


def _named_basis(settings: Settings, *, on_curve: bool) -> str:
    model = DISTRIBUTIONS[settings.distribution]
    model += f" {settings.form} line" if on_curve else " distribution"
    chosen = ", which was named for this analysis" if settings.model_named else ""
    return f"The result rests on the {model} alone{chosen}."


def _of_groups(results: Results, between: BetweenGroups) -> Overview:
    groups, settings, words = results._groups, results._settings, results._words
    leading = {g.name: life for g in groups if (life := leading_life(g.leading.lives))}
    shown = [(group, of_first_share(between.shown(group))) for group in groups]
    notes = [
        long_lives_of_groups(groups),
        *far_under_sentences(shown, settings, words),
        static_sentence([*leading.values()], settings, words, several=True),
    ]
    compared = None
    if between.comparison:
        asked = bool(settings.stress)
        compared = comparison_table(between.comparison, settings, words, at_each_stress=asked)
    return Overview(
        headline_of_groups(settings, "the table"),
        _basis_of_groups(groups, between, settings, words),
        list(filter(None, notes)),
        [],
        common_table(groups, between, settings, words),
        strength=None,
        static=static_table([*leading.items()], settings, words),
        comparison=compared,
        verdicts=verdicts(between, settings, words, of_ratios=results._strengths_may_differ),
    )


def headline_of_groups(settings: Settings, place: str) -> str:
    """The headline for several groups, which points to the `place` of their design lives."""
    share = percent(settings.pf[0]) if len(settings.pf) == 1 else "the stated share"
    return (
        f"With {percent(settings.confidence)} confidence, at most {share} of a group's specimens "
        f"fail before its design life in {place}."
    )


def _basis_of_groups(
    groups: list[Group], between: BetweenGroups, settings: Settings, words: StressWords
) -> str:
    if settings.model_named:
        on_curve = any(group.line and group.line.model.curve for group in groups)
        return _named_basis(settings, on_curve=on_curve)
    stress = min(between.stresses, key=lambda stress: stress or 0)
    governed = defaultdict(list)
    for name, lives in between.lives.items():
        for life in lives:
            if life.governing and (life.stress, life.pf) == (stress, settings.pf[0]):
                governed[life.governing.candidate.name].append(name)
    rule = "Each design life allows for all plausible models, and a cautious one governs"
    if not 0 < len(governed) <= 2:
        return f"{rule}."
    which = [
        f"the {model}" if len(names) == len(groups) else f"the {model} for {listed(names)}"
        for model, names in governed.items()
    ]
    return f"{rule}:{words.at(stress)} that is {', and '.join(which)}."
