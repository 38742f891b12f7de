"""All that was worked out for one file, before it is put into words."""

from dataclasses import dataclass, field

from .._reading.doubt import Doubt
from .._reading.read import Specimens
from .between_groups import BetweenGroups
from .findings import Finding, StaticTestsWithUnit
from .group import Group
from .settings import Settings
from .wording import StressWords


@dataclass(frozen=True, eq=False, repr=False)
class Results:
    """The data of an `Analysis`. Its private names are for the tool, and not for its users."""

    specimens: Specimens = field(repr=False)
    _settings: Settings = field(repr=False)
    _groups: list[Group] = field(repr=False)
    _between: BetweenGroups | None = field(repr=False)
    _about_options: tuple[Doubt, ...] = field(default=(), repr=False)  #: from the command

    @property
    def _words(self) -> StressWords:
        return StressWords.of(self.specimens, self._settings.unit)

    @property
    def _strengths_may_differ(self) -> bool:
        """Whether each group's stresses may be shares of a static strength of its own."""
        has_stress = bool(self.specimens.table.stress.notna().any())
        is_share = self._settings.static is not None or not self._words.has_unit
        return has_stress and is_share and not self._settings.static_shared

    @property
    def _findings(self) -> list[Finding]:
        """The findings that concern no single group."""
        findings = list(self._between.findings) if self._between else []
        if self._settings.static and self._words.has_unit:
            findings.append(StaticTestsWithUnit())
        return findings
