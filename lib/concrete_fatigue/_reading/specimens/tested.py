"""One life as it was read."""

from dataclasses import dataclass

from ..cells.rows import Row


@dataclass(frozen=True)
class Tested:
    row: Row
    column: int
    group: str
    stress: float  #: NaN if the file gives none
    cycles: float
    runout: bool
    stated: bool  #: whether a column says how the test ended

    @property
    def level(self) -> tuple[str, str]:
        """A key that is equal for the lives of one group at one stress, as two NaNs are not."""
        return self.group, str(self.stress)
