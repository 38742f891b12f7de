"""Findings as sentences. They name no flag: a doubt carries the option that settles it."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import assert_never

from .._inference.static_strength import NO_SLOPE
from .._reading.doubt import Doubt
from .._reading.read import Specimens
from .._text import listed, number, percent, whole_cycles
from . import findings as found
from .design import ENOUGH_FAILURES

DISTRIBUTIONS = {"weibull": "Weibull", "lognormal": "lognormal"}
#: Labels such as "-", "ratio" and "S/fc", which say that the stress has no unit.
_NO_UNIT = r"^\W*1?\W*$|%|cent|pct|ratio|share|level|strength|none|less|\bmor\b|\bf_?[a-z']{1,3}\b"


@dataclass(frozen=True)
class StressWords:
    """What the file calls the loading: a stress, a strain or a load, and its unit."""

    name: str
    unit: str

    @classmethod
    def of(cls, specimens: Specimens, unit: str = "") -> "StressWords":
        """`unit` stands in where the file names none. A percentage has become a plain ratio."""
        own = specimens.stress_unit
        return cls(specimens.stress_name, "" if own == "%" else own or unit)

    @property
    def has_unit(self) -> bool:
        """If not, the stress may be a share of the static strength.

        >>> [StressWords("stress", unit).has_unit for unit in ("kgf/cm2", "", "-", "S/fc")]
        [True, False, False, False]
        """
        return not re.search(_NO_UNIT, self.unit.lower())

    @property
    def label(self) -> str:
        return self.name.capitalize() + (f" ({self.unit})" if self.unit else "")

    def amount(self, text: str) -> str:
        return f"{text} {self.unit}" if self.unit else text

    def at(self, *stresses: float | None) -> str:
        """A phrase with its leading space, or nothing where the file has no stress.

        >>> StressWords("load", "kN").at(30.0, 25.0), StressWords("stress", "").at(None)
        (' at load 30 and 25 kN', '')
        """
        known = [f"{stress:g}" for stress in stresses if stress is not None]
        return f" at {self.name} {self.amount(listed(known))}" if known else ""


def p_text(p_value: float) -> str:
    return "p < 0.001" if p_value < 0.001 else f"p = {p_value:.2g}"


def worded(finding: found.Finding, words: StressWords) -> Doubt:
    doubt = Doubt(_sentence(finding, words))
    if isinstance(finding, found.Outlier) and finding.alone_in_row:
        return replace(doubt, option="leave_out", choices=(str(finding.row),))
    return doubt


def sentences(findings: Iterable[found.Finding], words: StressWords) -> list[str]:
    return [str(worded(finding, words)) for finding in findings]


def of_groups(names: Iterable[str], doubt: Doubt) -> Doubt:
    return replace(doubt, cause=f"{listed(list(names))}: {doubt.cause}")


def _sentence(finding: found.Finding, words: StressWords) -> str:
    match finding:
        case found.Refused(subject, reason):
            return f"{subject}: {reason}."
        case found.FitWarning(message):
            return message
        case found.FarFromTests(stress):
            return f"No life{words.at(stress)}: it is far from the tests. Check its unit."
        case found.OtherUnit():
            return (
                f"Every {words.name} asked for lies far from the tests. Check its unit: one may be "
                "a ratio, and the other in per cent or MPa."
            )
        case found.StrengthFarBelow():
            return _strength_far_below(finding, words)
        case found.TestedStressOnly():
            return f"Without an S-N curve, lives are given at the tested {words.name} only."
        case found.NoAllowance():
            return NO_SLOPE
        case found.StaticTestsWithUnit():
            return (
                f"The {words.name} is labelled {words.unit}, but the static tests matter only "
                "where it is a share of their mean. The design lives allow for them all the same."
            )
        case found.NoUsefulBound(stresses):
            return f"No useful bound{words.at(*stresses)}: too few failures, or too short a life."
        case found.TooFewStaticTests(stresses):
            return (
                f"No useful bound{words.at(*stresses)}: the static tests are too few, or scatter "
                "too much. The fatigue tests alone would give one, so make more static tests."
            )
        case found.OutsideTestedStresses(stresses):
            where = words.at(*stresses)
            return f"Extrapolated{where}: outside the range in which specimens failed."
        case found.BeyondLongestTest(stresses, longest, shares):
            which = f" for {listed([*map(percent, shares)])} failing" if shares else ""
            return (
                f"Extrapolated{words.at(*stresses)}{which}: the estimated life is beyond the "
                "longest test" + (f", which ran for {longest:,.0f} cycles." if longest else ".")
            )
        case found.TwoLevels(halfway):
            return (
                "Specimens failed at two levels only, which cannot show how the S-N curve bends. "
                "Away from those levels, the design life may not have its stated confidence. "
                f"Next, test {ENOUGH_FAILURES} or more specimens{words.at(halfway) or ' halfway'}."
            )
        case found.FewFailures(stresses):
            where = words.at(*stresses).replace(" at ", " at or near ", 1)
            return (
                f"Fewer than {ENOUGH_FAILURES} specimens failed{where}, so the design life rests "
                "largely on the models, and may not have its stated confidence. Next, test more "
                f"specimens{' there' if where else ''}, and run them until they fail."
            )
        case found.TooFewToCheck():
            return "There are too few failures to check the model; the bound rests on it alone."
        case found.LittleScatter():
            return "The lives scatter far less than fatigue lives do: the bound may be too high."
        case found.FailedCheck():
            return _failed_check(finding)
        case found.NoCandidateFits():
            return (
                "None of the candidate models fits these data, so the design life may not have "
                "its stated confidence. Look for mixed batches or test conditions, and for lives "
                "that are mistyped or coarsely rounded."
            )
        case found.AboveRecommended():
            return _above_recommended(finding, words)
        case found.Outlier():
            return _outlier(finding, words)
    assert_never(finding)


def _failed_check(failed: found.FailedCheck) -> str:
    p, name = p_text(failed.p_value), DISTRIBUTIONS[failed.distribution]
    (other,) = set(DISTRIBUTIONS.values()) - {name}
    return {
        "fit": f"The lives depart from the {name} distribution ({p}), so short lives may be "
        "misjudged.",
        "distribution": f"The {other} distribution fits better than the {name} ({p}).",
        "scatter": f"Scatter differs between the levels ({p}), so the bound is too high where "
        "scatter is largest.",
        "linearity": f"The S-N line is not straight ({p}), so the bound may be too high at some "
        "levels.",
    }[failed.check]


def _strength_far_below(far: found.StrengthFarBelow, words: StressWords) -> str:
    cause = (
        f"the tests stop too far from {far.cycles:,.0f} cycles"
        if far.tests_stop_short
        else f"no specimen failed at so low a {words.name}"
    )
    where = words.at(*far.next_stresses) + (" respectively" if len(far.next_stresses) > 1 else "")
    return (
        f"The design strength lies far under its estimate, because {cause}. Next, test "
        f"5 or more specimens{where}, and run them for as long as you can."
    )


def bound_in_words(lower: float | None) -> str:
    if lower is None:
        return "no useful bound"
    return "1 cycle" if lower < 2 else f"{whole_cycles(lower)} cycles"


def _above_recommended(above: found.AboveRecommended, words: StressWords) -> str:
    return (
        f"The named model's bound on the {percent(above.pf)} life{words.at(above.stress)}, "
        f"{bound_in_words(above.lower)}, is well above the recommended one "
        f"({bound_in_words(above.recommended)}). "
        "Use the recommended bound, which is given when no model is named, unless you know from "
        "other tests that this model holds."
    )


def _outlier(outlier: found.Outlier, words: StressWords) -> str:
    ratio = outlier.cycles / outlier.median_of_rest
    distance = (
        f"{number(ratio)} times longer" if ratio > 1 else f"{number(1 / ratio)} times shorter"
    )
    return (
        f"The life in row {outlier.row}, {outlier.cycles:,.0f} cycles, is {distance} than the "
        f"other specimens suggest. Without it, the result{words.at(outlier.stress)} would be "
        f"{bound_in_words(outlier.lower_without)} in place of {bound_in_words(outlier.lower)}. "
        "It stays in: leave it out only if the test record shows a fault."
    )
