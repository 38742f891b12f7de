"""What to know before using a design life, as values."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from .._models.inputs import DataError

Stresses = tuple[float | None, ...]  #: None where the file has no stress


@dataclass(frozen=True)
class Refused:
    """Something could not be worked out, and the rest went on."""

    subject: str
    reason: str


@dataclass(frozen=True)
class FitWarning:
    """A warning that a fitting function issued."""

    message: str


@dataclass(frozen=True)
class FarFromTests:
    stress: float


@dataclass(frozen=True)
class OtherUnit:
    """Every stress asked for lies so far from the tests that its unit is in doubt."""


@dataclass(frozen=True)
class StrengthFarBelow:
    """The design strength lies below the tests, and far under its estimate."""

    cycles: float
    next_stresses: tuple[float, ...]  #: the level to test next, for each group concerned
    tests_stop_short: bool  #: whether a typical specimen at the lowest level fell short of `cycles`


@dataclass(frozen=True)
class TestedStressOnly:
    """Lives were asked for at other stresses, but there is no curve."""


@dataclass(frozen=True)
class NoAllowance:
    """The static tests were given, but there is no slope by which to allow for them."""


@dataclass(frozen=True)
class StaticTestsWithUnit:
    """The static tests were given, though the stress is labelled with a unit."""


@dataclass(frozen=True)
class NoUsefulBound:
    stresses: Stresses


@dataclass(frozen=True)
class TooFewStaticTests:
    """There would be a useful bound, but for the allowance for the static tests."""

    stresses: Stresses


@dataclass(frozen=True)
class OutsideTestedStresses:
    stresses: Stresses


@dataclass(frozen=True)
class BeyondLongestTest:
    stresses: Stresses
    longest: float | None  #: None for several groups
    shares: tuple[float, ...] = ()  #: the pf that it concerns, unless it concerns all


@dataclass(frozen=True)
class TwoLevels:
    """Specimens failed at two levels only, so nothing shows the curve between them."""

    halfway: float | None  #: None for several groups, whose levels differ


@dataclass(frozen=True)
class FewFailures:
    stresses: Stresses


@dataclass(frozen=True)
class TooFewToCheck:
    """No check of the model is possible."""


@dataclass(frozen=True)
class LittleScatter:
    """The lives agree too well to be fatigue lives."""


@dataclass(frozen=True)
class FailedCheck:
    check: str
    p_value: float
    distribution: str


@dataclass(frozen=True)
class NoCandidateFits:
    """Every plausible model fails a check."""


@dataclass(frozen=True)
class AboveRecommended:
    """The named model's bound, where it is furthest above the recommended one."""

    stress: float | None
    pf: float
    lower: float
    recommended: float | None


@dataclass(frozen=True)
class Outlier:
    """One life far from the rest, and the design life that it changes most."""

    row: int
    alone_in_row: bool
    cycles: float
    median_of_rest: float
    stress: float | None
    lower: float | None
    lower_without: float | None


Finding = (
    Refused
    | FitWarning
    | FarFromTests
    | OtherUnit
    | StrengthFarBelow
    | TestedStressOnly
    | NoAllowance
    | StaticTestsWithUnit
    | NoUsefulBound
    | TooFewStaticTests
    | OutsideTestedStresses
    | BeyondLongestTest
    | TwoLevels
    | FewFailures
    | TooFewToCheck
    | LittleScatter
    | FailedCheck
    | NoCandidateFits
    | AboveRecommended
    | Outlier
)


@contextmanager
def refusal_to(findings: list[Finding], subject: str) -> Iterator[None]:
    """Turn a refusal into a finding, so that the rest of the analysis goes on."""
    try:
        yield
    except DataError as error:
        if (refused := Refused(subject, str(error))) not in findings:
            findings.append(refused)
