"""Which specimens did not fail, and whether that looks as run-outs do."""

import re
from bisect import bisect_right
from statistics import median

from .. import vocabulary
from ..cells.rows import Row, Uncalculated
from ..doubt import Doubt, ReadingError, Remarks, ask, few, rows_named, together
from ..numbers import normalise, plain_code
from ..table.column_contents import holds_measurements
from ..table.gaps import may_be_runout
from ..table.layout import Layout
from ..vocabulary import meaning, role
from .tested import Tested
from .values import RECALCULATE, Entry

_EMPTY = "empty"  # stands for an empty cell, as the value that marks a run-out
#: True for a run-out, False for a failure, and None where the cell does not say.
Stated = list[bool | None]


def from_marks(
    lives: list[Entry], asides: list[Row], stop: float | None, remarks: Remarks
) -> list[bool]:
    for sign, entry in {entry.typed.mark: entry for entry in reversed(lives)}.items():
        if sign in ("*", "†", "‡"):
            legends = (re.split(r"[;*†‡+]", row.text.partition(sign)[2])[0] for row in asides)
            if not any(map(vocabulary.mentions_runout, legends)):
                raise entry.ask(
                    f"No footnote says that {sign} in {entry.cell!r} marks a run-out. "
                    "Write + for a run-out, or remove the sign."
                )
    labels = {getattr(entry.cell, "label", ""): entry for entry in lives if not entry.typed.mark}
    if len(labels) > 1 and stop is None:
        label = max(labels, key=len)
        cause = f"The format of this life shows {label!r}, unlike others. Does it mark a run-out?"
        raise labels[label].ask(cause + " If not, give all lives one format.", "runout_at")
    marked = [bool(entry.typed.mark) for entry in lives]
    if any(marked):
        remarks.notes.append(f"A mark such as {lives[marked.index(True)].cell!r} means a run-out.")
    return marked


def from_column(
    layout: Layout, rows: list[Row], cycles: list[float], value: str | None, remarks: Remarks
) -> Stated:
    column = layout.runout
    if column is None or len(layout.lives) > 1:
        cause = "A value that marks run-outs needs a column of them, and one row a specimen."
        raise ask(cause, option="runout_column")
    name, cells = layout.header.name(column), [row[column] for row in rows]
    flags: Stated
    if value is None:
        flags = _interpret(layout, column, rows, cycles, remarks)
    else:
        codes = [*map(_code, cells)]
        meant = {_code(value)} if _code(value) in codes else {*map(_code, str(value).split(","))}
        flags = [code in meant for code in codes]
        others = sorted({*codes} - meant)
        if len(others) > 1 or not any(flags):
            remarks.warn(f"{few(map(repr, others))} all count as failures.", None, name)
    unbroken = sorted({cell for cell, flag in zip(cells, flags, strict=True) if flag})
    found = f"{few(map(repr, unbroken))} means a run-out" if unbroken else "it shows none"
    remarks.notes.append(f"Run-outs are in column {name!r}: {found}.")

    # Run-outs are the long lives. If they are the short ones, a code was read the wrong way round.
    count = sum(map(bool, flags))
    is_code = value is None and any(len(c) == 1 or meaning(c) != "runout" for c in unbroken)
    if is_code and count == len(flags) and len(set(cycles)) > 2:
        cause = f"By this column no specimen failed, as {found}. If all did, use no such column."
        raise ask(cause, None, name, "runout_column", ["none"])
    failed = sorted(n for n, flag in zip(cycles, flags, strict=True) if not flag)
    if _are_shorter(cycles, flags):
        cause = f"If {found}, the run-outs are shorter than the failures."
        like_a_stop = len(failed) > 1 and failed[-2] > 0.99 * failed[-1]
        if is_code and (count >= len(flags) / 3 or like_a_stop):
            raise _which_value(cause, None, name, cells, cycles)
        remarks.warn(cause + " That is right only if tests were stopped early.", None, name)
    elif is_code and 0 < len(failed) < count and median(cycles) < median(failed):
        cause = f"If {found}, most specimens are run-outs, yet the failures tend to last longer."
        other = next(_code(cell) for cell, flag in zip(cells, flags, strict=True) if not flag)
        remarks.warn(cause + " Is it the other way round?", None, name, "runout_value", [other])
    return flags


def _are_shorter(cycles: list[float], flags: Stated) -> bool:
    """Whether the failure lasted longer in two thirds of all pairs of a run-out and a failure."""
    failed = sorted(n for n, flag in zip(cycles, flags, strict=True) if not flag)
    unbroken = [n for n, flag in zip(cycles, flags, strict=True) if flag]
    longer = sum(len(failed) - bisect_right(failed, n) for n in unbroken)
    return longer > 2 / 3 * len(failed) * len(unbroken)


def _which_value(
    cause: str, row: int | None, name: str, cells: list[str], cycles: list[float]
) -> ReadingError:
    """Ask for the value that marks a run-out, and offer only those that the lives bear out."""
    codes = list(map(_code, cells))
    choices = [
        code
        for code in list(dict.fromkeys(codes))[:20]
        if meaning(code) != "failure"
        and (vocabulary.says_only_stopped(code) or not vocabulary.says_invalid(code))
        if not _are_shorter(cycles, [each == code for each in codes])
    ]
    choices = [code for code in choices if len(code) > 1 and meaning(code) == "runout"] or choices
    if role(name) == "failed":  # a tick under "broken" is the last thing to offer
        choices = [code for code in choices if meaning(code) != "yes"] or choices
    # Where 0 is a failure, the other codes may be the reasons for which tests were stopped.
    are_reasons = len(set(codes)) > 2 and "0" in codes and all(map(str.isdecimal, codes))
    if are_reasons and not _are_shorter(cycles, [code != "0" for code in codes]):
        choices.insert(0, ",".join(sorted({*codes} - {"0"})[:20]))
    if len(set(codes)) == 1 or not choices:
        cause += " Mend it, or use no such column if all specimens failed."
        return ask(cause, row, name, "runout_column", ["none"])
    return ask(cause + " Which value marks a run-out?", row, name, "runout_value", choices)


def _code(cell: str) -> str:
    return plain_code(normalise(str(cell))) or _EMPTY


def _interpret(
    layout: Layout, column: int, rows: list[Row], cycles: list[float], remarks: Remarks
) -> Stated:
    name, kind = layout.header.name(column), role(layout.header[column])
    cells = [row[column] for row in rows]
    meanings = [meaning(c) or ("runout" if vocabulary.says_runout(c) else None) for c in cells]
    if "yes" in meanings:  # beside T, F is false and not a failure
        meanings = [
            "no" if c.casefold() == "f" else m for c, m in zip(cells, meanings, strict=True)
        ]
    if kind == "failed" and "failure" not in meanings:  # S and C may be shear and compression
        pairs = zip(cells, meanings, strict=True)
        meanings = [None if len(cell) == 1 and m == "runout" else m for cell, m in pairs]

    # An empty cell is a failure only where nothing but run-outs is written.
    only_runouts = set(meanings) <= {"runout", "blank", "runout" if kind == "failed" else "yes"}
    both_known = {"runout", "failure"} <= set(meanings) or {"yes", "no"} <= set(meanings)
    both_known &= not all(cell.isdecimal() and len(cell) == 1 for cell in cells)  # or more codes
    faults = []
    for row, cell, found in zip(rows, cells, meanings, strict=True):
        dash = cell and kind == "runout"
        if found is None or (found == "blank" and not only_runouts and not dash):
            problem = f"{cell[:60]!r} is not understood." if cell else "The cell is empty."
            if cell.isdecimal() and re.search(r"(?i)(out|or|ion)s\b", name):
                cause = "This counts run-outs. Give them a row of their own, and a column 'count'."
                raise ask(cause, row.number, name)
            if both_known and may_be_runout(layout, row):
                raise ask(f"{problem} Write there whether the specimen failed.", row.number, name)
            is_invalid = vocabulary.says_invalid(cell) and not may_be_runout(layout, row)
            if is_invalid or both_known:
                cause = f"{problem} Mend it, or leave the row out if the test does not count."
                faults.append(Doubt(cause, row.number, name, "leave_out"))
            else:
                raise _which_value(problem, row.number, name, cells, cycles)
    if faults:
        raise ReadingError(together(faults))

    yes_is_runout = kind != "failed"
    if kind not in ("runout", "failed") and {"yes", "no"} & set(meanings):
        yes_is_runout = _polarity(name, cells, meanings, cycles, remarks)
    flag = {"runout": True, "failure": False, "yes": yes_is_runout, "no": not yes_is_runout}
    return [flag.get(found or "") for found in meanings]


def _polarity(
    name: str, cells: list[str], meanings: list[str | None], cycles: list[float], remarks: Remarks
) -> bool:
    """Whether 1 is a run-out, under a header such as "status" that does not say."""
    ones = [n for n, found in zip(cycles, meanings, strict=True) if found == "yes"]
    others = [n for n, found in zip(cycles, meanings, strict=True) if found != "yes"]
    if not others:
        return False
    cause = "The header does not say what the codes mean."
    if ones and min(ones) >= max(others):
        verdict = True
    elif ones and "blank" not in meanings and median(others) > median(ones):
        verdict = False  # the convention of survival analysis, and the lives agree
    else:
        raise _which_value(cause, None, name, cells, cycles)
    taken = next(c for c, found in zip(cells, meanings, strict=True) if (found == "yes") == verdict)
    cause += f" We took {taken!r}, which has the longer lives, for a run-out."
    remarks.warn(cause, None, name, "runout_value", [taken])
    return verdict


def from_remarks(layout: Layout, rows: list[Row], cycles: list[float], remarks: Remarks) -> Stated:
    """Run-outs that are named in a column of remarks, or beyond doubt in any other."""
    flags: Stated = [None] * len(rows)
    for column in layout.checked if len(layout.lives) == 1 else []:
        if holds_measurements([row[column] for row in rows]):
            continue
        free_text = role(layout.header[column]) == "remark" or not layout.header[column]
        said = {
            cell
            for cell in {row[column] for row in rows}
            if vocabulary.mentions_runout(cell) or cell in ("+", ">")
            if vocabulary.says_runout(cell) or (free_text and meaning(cell) == "runout")
            if not isinstance(cell, Uncalculated)
        }
        if said and (free_text or not _are_shorter(cycles, [row[column] in said for row in rows])):
            flags = [row[column] in said or flag for row, flag in zip(rows, flags, strict=True)]
            found, name = few(map(repr, sorted(said))), layout.header.name(column)
            remarks.notes.append(f"{found} in column {name!r} means a run-out.")
    return flags


def require_calculated(layout: Layout, rows: list[Row], cycles: list[float]) -> None:
    """A formula that may have marked the run-outs must have its result."""
    for column in (layout.runout, *layout.checked):
        for row in rows:
            if column is not None and isinstance(row[column], Uncalculated):
                header = layout.header[column]
                may_mark = column == layout.runout or role(header) == "remark"
                if may_mark or re.search(r"(?i)\bif\(|[<>]", row[column]):
                    stops = re.findall(r">= ?(\d{4,}|\d(?:\.\d+)?E\+?\d)\b", row[column])
                    raise ask(
                        f"This formula may mark run-outs, but was never calculated. {RECALCULATE} "
                        "Or say at how many cycles the tests were stopped.",
                        row.number,
                        layout.header.name(column),
                        "runout_at",
                        [stop for stop in stops if min(cycles) < float(stop)],
                    )
                break


def reconcile(lives: list[Entry], marked: list[bool], stated: Stated) -> list[bool]:
    for entry, mark, flag in zip(lives, marked, stated, strict=True):
        if mark and flag is False:
            cause = f"{entry.cell!r} is marked as a run-out, but the run-out column"
            raise entry.ask(f"{cause} says that it failed.")
    return [mark or bool(flag) for mark, flag in zip(marked, stated, strict=True)]


def require_agreement(layout: Layout, tests: list[Tested]) -> None:
    """Ticks under "broken" must be the opposite of those under "unbroken"."""
    if layout.runout is None:
        return
    for column in (c for c in layout.checked if role(layout.header[c]) == "failed"):
        cells = [test.row[column] for test in tests]
        if not any(cells) or not all(map(meaning, cells)):
            continue
        pairs = zip(tests, map(meaning, cells), strict=True)
        if rows := [t.row.number for t, m in pairs if t.runout == (m in ("yes", "failure"))]:
            cause = f"This disagrees with the run-out column in {rows_named(rows)}. Which is right?"
            choices = map(layout.choice, [layout.runout, column])
            raise ask(cause, None, layout.header.name(column), "runout_column", choices)
