"""What the user asked for."""

from dataclasses import dataclass

from .._inference.static_strength import StaticTests


@dataclass(frozen=True)
class Settings:
    distribution: str
    form: str
    pf: list[float]
    stress: list[float]  #: empty for the tested levels
    confidence: float
    strength_at: float
    seed: int
    model_named: bool  #: if so, that model leads in place of the recommended design life
    static_cov: float | None
    static_tests: int | None
    static_shared: bool  #: whether one static strength serves all the groups
    unit: str  #: of the stress, where the file names none

    @property
    def static(self) -> StaticTests | None:
        return StaticTests.of(self.static_cov, self.static_tests)

    @property
    def static_between_groups(self) -> StaticTests | None:
        """An error that the groups share makes no difference between them."""
        return None if self.static_shared else self.static
