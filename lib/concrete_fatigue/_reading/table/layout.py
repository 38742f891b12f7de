"""A table's header and rows, and what each of its columns holds."""

from dataclasses import dataclass, field
from enum import Enum, auto
from functools import cached_property

from ..cells.rows import Row
from ..numbers import is_number, roughly
from ..vocabulary import role

_CHECKED_CELLS = 150_000


class Origin(Enum):
    """How a column came to be used."""

    NAMED = auto()  #: by the user
    HEADED = auto()  #: by its heading
    GUESSED = auto()  #: by where it stands, or because no other would do


@dataclass(frozen=True)
class Layout:
    titles: list[Row]
    header: Row
    body: list[Row]
    lives: list[int]  #: one column, or one for each stress level, or for each specimen of a level
    levels: dict[int, str] = field(default_factory=dict)  #: the stresses that head columns
    stress: int | None = None
    runout: int | None = None
    count: int | None = None
    groups: list[int] = field(default_factory=list)
    origins: dict[int, Origin] = field(default_factory=dict)  #: for each column that is in use

    @cached_property
    def life_set(self) -> set[int]:
        return set(self.lives)

    @cached_property
    def columns(self) -> list[int]:
        return sorted({column for row in (self.header, *self.body) for column in row.filled})

    @cached_property
    def unused(self) -> list[int]:
        used = {*self.lives, *self.groups, self.stress, self.runout, self.count}
        return [column for column in self.columns if column not in used]

    @cached_property
    def checked(self) -> list[int]:
        """The unused columns that there is time to look through: all, but in a huge table."""
        return self.unused[: _CHECKED_CELLS // (len(self.body) * len(self.lives) + 1)]

    @cached_property
    def names(self) -> int | None:
        """The column of the specimens' names, in preference to one that only numbers the rows."""
        found = [c for c in self.unused if role(self.header[c]) == "id"]
        return min(found, key=lambda c: all(r[c].isdecimal() for r in self.body[:2]), default=None)

    def has_life(self, row: Row) -> bool:
        return any(is_number(row[column]) for column in row.filled.keys() & self.life_set)

    def has_slipped(self, row: Row) -> bool:
        """Whether the row begins with a gap, and has its stress and life one column too far."""
        if self.stress is None or row[self.columns[0]] or not is_number(row[self.lives[0] + 1]):
            return False
        low, high = self._stresses_in_place
        own, next_to_it = (low <= roughly(row[self.stress + k]) <= high for k in (0, 1))
        return next_to_it and not own and high > 0

    @cached_property
    def _stresses_in_place(self) -> tuple[float, float]:
        """A range that holds them, with room for a further level."""
        written = {roughly(row[self.stress]) for row in self.body if row[self.columns[0]]} - {0}
        return min(written, default=0) / 2, max(written, default=0) * 1.5

    def choice(self, column: int) -> str:
        """A column as an option takes it: by its name, unless that would be ambiguous."""
        names = list(self.header.filled.values())
        return self.header[column] if names.count(self.header[column]) == 1 else str(column + 1)
