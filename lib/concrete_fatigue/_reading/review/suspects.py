"""What to tell the user about lives that may be no specimens."""

from ..._text import ranges
from ..doubt import Doubt
from ..specimens.tested import Tested


def to_take_out(cause: str, suspects: list[Tested], tests: list[Tested], by_hand: str) -> Doubt:
    """Offer to leave their rows out, unless other lives would go with them."""
    rows = {test.row.number for test in suspects}
    if sum(test.row.number in rows for test in tests) == len(suspects) < len(tests):
        return Doubt(cause, option="leave_out", choices=(ranges(rows),))
    return Doubt(f"{cause} {by_hand}")
