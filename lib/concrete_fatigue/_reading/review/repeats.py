"""One specimen that stands in several rows."""

import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

from ..doubt import Doubt
from ..specimens.tested import Tested
from ..table.column_contents import holds_measurements
from ..table.gaps import may_be_runout
from ..table.layout import Layout
from ..vocabulary import role, says_retest

_NEARLY_ALL = 0.8


def counted_twice(layout: Layout, tests: list[Tested]) -> list[Doubt]:
    if len(layout.lives) > 1:
        return []
    return [*_repeated_rows(layout, tests)] or [*_retests(layout, tests)]


def _repeated_rows(layout: Layout, tests: list[Tested]) -> Iterator[Doubt]:
    """A specimen may have several rows, one for each reading, with its life in them all."""
    mixes = [column for column in layout.checked if role(layout.header[column]) == "group"]
    alike: dict[object, list[Tested]] = defaultdict(list)
    for test in tests:
        if name := test.row[layout.names]:
            alike[test.level, name, *(test.row[c] for c in mixes)].append(test)
    lives = [{test.cycles for test in same} for same in alike.values()]
    names_are_specimens = all(len(own) == 1 for own in lives)
    for same in alike.values():
        first_rows: dict[float, int] = {}
        for test in same:
            first = first_rows.setdefault(test.cycles, test.row.number)
            # Run-outs end alike, so two of them with one name may well be two specimens.
            if first != test.row.number and (names_are_specimens or not test.runout):
                cause = (
                    f"This has the name, stress and life of an earlier row (row {first}), so one "
                    "specimen seems to count twice."
                )
                yield Doubt(cause, test.row.number, None, "leave_out")


def _retests(layout: Layout, tests: list[Tested]) -> Iterator[Doubt]:
    """A run-out that is tested again is one specimen, and no longer a fresh one."""
    named = defaultdict(list)
    runouts = {test.row[layout.names].lower() for test in tests if test.runout}
    for test in sorted(tests, key=lambda test: test.stress):
        named[test.group, _first_name(test.row[layout.names].lower(), runouts)].append(test)
    repeats = [same for (_, name), same in named.items() if name and same[1:]]
    # Otherwise the numbers only start anew at each level.
    are_retests = len(repeats) < len(named) / 2 and all(same[0].runout for same in repeats)
    first = {test: same[0] for same in repeats for test in same[1:] if are_retests}
    remarks = [c for c in layout.checked if role(layout.header[c]) in ("remark", "id", None)]
    remarks = [c for c in remarks if not holds_measurements([test.row[c] for test in tests])]
    for test in tests:
        said = (test.row[column] for column in remarks)
        if test in first or (not test.runout and any(map(says_retest, filter(None, said)))):
            which = f" (that of row {first[test].row.number})" if test in first else ""
            cause = f"This seems to be a second test of one specimen{which}, which counts twice."
            yield Doubt(cause, test.row.number, None, "leave_out")


def _first_name(name: str, runouts: set[str]) -> str:
    """The name without the mark of a second test, as in k11r, or in k11b after the run-out k11."""
    stem = re.sub(r"(?<=\d)[-_ ]?[a-z']$", "", name)
    return stem if stem in runouts else re.sub(r"(?<=\d) ?(r|\*|\(2\))$", "", name)


def reloaded(layout: Layout, tests: list[Tested]) -> Iterator[Doubt]:
    """Warn of a row with no name below a run-out, where nearly all other rows have one."""
    if len(layout.lives) > 1:
        return
    column = layout.names if layout.names is not None else layout.columns[0]

    def has_name(test: Tested) -> bool:
        return any(map(str.isalnum, test.row[column]))

    pairs = [
        (above, test)
        for above, test in pairwise(tests)
        if not has_name(test) and (above.runout or may_be_runout(layout, above.row))
    ]
    names = {(test.level, test.row[column]) for test in tests if has_name(test)}
    if column not in layout.unused or len(names) < _NEARLY_ALL * (len(tests) - len(pairs)):
        return
    for above, test in pairs:
        cause = (
            f"This has no name, and follows a run-out (row {above.row.number}). If that specimen "
            "was loaded again, it counts twice."
        )
        if test.stress > above.stress:
            yield Doubt(cause, test.row.number, None, "leave_out")
        else:  # it may be a specimen whose name was forgotten
            yield Doubt(f"{cause} Give each specimen one row, with its name.", test.row.number)
