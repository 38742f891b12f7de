"""What a chapter needs. `Audit`, `quote`, `scoreboard` and `table` serve older ones."""

from ._audit import Audit, quote, scoreboard, table
from ._chapter import PAPER_NAMES, Chapter
from ._ledger import AuditError
from ._rounding import rounded_down

__all__ = [
    "PAPER_NAMES",
    "Audit",
    "AuditError",
    "Chapter",
    "quote",
    "rounded_down",
    "scoreboard",
    "table",
]
