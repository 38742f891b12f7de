"""A column beside the lives."""

from dataclasses import dataclass

from ..doubt import Doubt
from ..specimens.tested import Tested
from ..table.layout import Layout


@dataclass(frozen=True)
class Column:
    name: str
    choice: str  #: as an option takes it
    cells: list[str]  #: one for each test

    @classmethod
    def of(cls, layout: Layout, index: int, tests: list[Tested]) -> "Column":
        cells = [test.row[index] for test in tests]
        return cls(layout.header.name(index), layout.choice(index), cells)

    def doubt(self, cause: str, option: str) -> Doubt:
        return Doubt(cause, None, self.name, option, (self.choice,))
