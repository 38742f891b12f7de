"""Turn cells into lives, stresses and counts, settling decimal marks and units."""

import math
import re
from dataclasses import dataclass
from itertools import islice
from typing import Any, NamedTuple

from .. import units
from ..cells.rows import Exact, Row, Uncalculated
from ..doubt import Doubt, ReadingError, Remarks, ask, few, together
from ..numbers import Typed, is_number, take_apart
from ..options import DECIMALS
from ..table.gaps import may_be_runout
from ..table.layout import Layout
from ..table.places import Place
from ..units import HIGHEST_RATIO
from ..vocabulary import REVERSALS, words

RECALCULATE = "Open the workbook in a spreadsheet program and save it."
_MOST = 1e20
_FEWEST_TO_FIT = 3
_HOLDS_A_LIFE = re.compile(r"\b[1-9]\d\d+[a-e]?\b|\d{6}|\d[万萬]", re.ASCII)
_DATE = re.compile(r"\d[-./]\d\d?[-./]\d\d|[^\W\d]{3}[., \d]* 20\d\d$")
_OPEN_BRACKET = re.compile(r"[(\[][^)\]]*$")
_BEGINS_WITH_UNIT = re.compile(r"[(\[]?(in )?(thousands|millions|\w+cycles|reversals|[x×] ?10)")
_MOST_CYCLES = 2e10  # twelve days in an ultrasonic machine, or sixty years at 10 Hz
_POWERS = {0: "cycles", 3: "thousands", 6: "millions"}
_HIGHEST_LOG10, _HIGHEST_LN = 11, 25


@dataclass(frozen=True)
class Entry:
    """A cell that must hold a number."""

    row: int
    column: str
    cell: str
    typed: Typed

    @property
    def ambiguous(self) -> bool:
        return not isinstance(self.cell, Exact) and self.typed.ambiguous

    def ask(self, cause: str, *remedy: Any) -> ReadingError:
        return ask(cause, self.row, self.column, *remedy)

    def value(self, decimal: str, exponent: int = 0, sign: int = 1) -> float:
        value = self.typed.value("." if isinstance(self.cell, Exact) else decimal, exponent)
        if value is None:
            name = "point" if decimal == "." else "comma"
            raise self.ask(f"{self.cell!r} is not a number with a decimal {name}.")
        if not 1 / _MOST < sign * value < _MOST:
            raise self.ask(f"{self.cell!r} is not a positive number of usable size.")
        return sign * value


def entries(layout: Layout, cells: list[tuple[Row, int, str]], zero_is_fault: bool) -> list[Entry]:
    """Take each cell apart. If some hold no number, one question names all their rows."""
    found, faults, has_gaps = [], dict[int, Doubt](), False
    without_stress = {row.number for row in layout.body if not row[layout.stress]}
    for row, column, cell in cells:
        name, typed = layout.header.name(column), take_apart(cell)
        if typed and (typed.digits.strip("0.,") or not zero_is_fault):
            found.append(Entry(row.number, name, cell, typed))
        elif isinstance(cell, Uncalculated):
            raise ask(f"This formula was never calculated. {RECALCULATE}", row.number, name)
        elif row.number not in faults:
            kind = "a positive number" if typed else "a number"
            problem = f"{cell[:60]!r} is not {kind}." if cell else "The cell is empty."
            may_be_life = column in layout.life_set and not _is_signature(row, cell, layout)
            if may_be_life and _HOLDS_A_LIFE.search(cell):
                raise ask(f"{problem} Write one life, with + after a run-out.", row.number, name)
            if layout.has_slipped(row):
                cause = f"{problem} The row seems to have slipped sideways: {row.short!r}."
                raise ask(f"{cause} Move its cells under their headings.", row.number, name)
            if column == layout.stress and cell and row.number in without_stress:
                cause = f"{problem} Mend it, as the rows below share it."
                raise ask(cause, max(faults, default=row.number), name)
            # Leaving the row out would lose the lives beside this cell, or a run-out's.
            gives_no_life = column in layout.life_set and not re.search(r"\d", cell)
            is_runout = bool(cell) and may_be_runout(layout, row)
            if len(layout.lives) > 1 or (is_runout and not gives_no_life):
                raise ask(problem, row.number, name)
            mend = (
                "Write the count at which it was stopped, with + after it"
                if is_runout
                else "Mend it"
            )
            cause = f"{problem} {mend}, or leave the row out."
            faults[row.number] = Doubt(cause, row.number, name, "leave_out")
            has_gaps |= not cell
    if not faults:
        return found
    rows_left = {row.number for row, *_ in cells} - faults.keys()
    if not rows_left:
        raise ask(f"{problem} No row can be read.", max(faults), faults[max(faults)].column)
    if has_gaps and len(rows_left) < _FEWEST_TO_FIT:
        raise ask(problem, max(faults), faults[max(faults)].column)
    raise ReadingError(together([*faults.values()]))


def _is_signature(row: Row, cell: str, layout: Layout) -> bool:
    """Whether the row has a label such as "Date:", or has no stress and a date in this cell."""
    has_no_stress = layout.stress is not None and not is_number(row[layout.stress])
    has_label = any(text.endswith(":") for text in row.filled.values())
    return has_label or (has_no_stress and bool(_DATE.search(cell)))


def own_mark(entries: list[Entry]) -> str | None:
    """The decimal mark that these cells prove."""
    proofs = {
        min(entry.typed.decimal_marks): entry
        for entry in reversed(entries)
        if len(entry.typed.decimal_marks) == 1 and not isinstance(entry.cell, Exact)
    }
    if len(proofs) == 2:
        a, b = proofs["."], proofs[","]
        cause = f"This has {a.cell!r}, but row {b.row} has {b.cell!r}."
        raise a.ask(cause + " Write all numbers with one decimal mark.")
    return next(iter(proofs), None)


def decimal_mark(
    entries: list[Entry], elsewhere: str | None, separator: str | None, whole: bool
) -> str:
    """The decimal mark of one column. `whole` says that it should hold whole numbers."""
    doubtful = [entry for entry in entries if entry.ambiguous]
    proven = own_mark(entries)
    if proven or not doubtful:
        return proven or "."
    signs = {sign for entry in doubtful for sign in ".," if sign in entry.typed.digits}
    usual = elsewhere or {",": ".", ";": ","}.get(separator or "")
    # Beside 850, but not beside 2000, the point of 1.200 may well group thousands.
    plain = [len(entry.typed.digits) for entry in entries if entry.typed.digits.isdigit()]
    may_group = max(plain, default=4) < 4 or all(e.typed.digits.endswith("00") for e in doubtful)
    if len(signs) == 1:
        sign = signs.pop()
        other = ".,".replace(sign, "")
        if whole and (usual == other or (sign == "," and elsewhere is None)):
            return other
        if not whole and elsewhere:
            return elsewhere
        if not whole and (sign == usual or (usual is None and sign == "." and not may_group)):
            return sign
    cause = f"{doubtful[0].cell!r} could have decimals or thousands. Which is the decimal mark?"
    raise doubtful[0].ask(cause, "decimal", DECIMALS)


class Scale(NamedTuple):
    """How a life is written."""

    exponent: int
    reversals: bool


def life_scales(
    layout: Layout, places: list[Place], asides: list[Row], unit: str | None, remarks: Remarks
) -> list[Scale]:
    """The scale of each life: by the user's unit, else by the header, else by a title or note."""
    if unit:
        exponent = {name: power for power, name in _POWERS.items()}.get(unit, 0)
        return [Scale(exponent, unit == "reversals")] * len(places)
    notes = _unwrapped(asides[:200])
    noted = {*map(units.life_unit_in_note, notes)} - {0}
    halved = any(re.search(r"(?i)\b(in|are) reversals", text) for text in notes)
    above = layout.titles[-1] if layout.titles else Row(0, {})
    scales = {}
    for column in dict.fromkeys(place.column for place in places):
        # Lives that run on to the right of their header share its unit.
        header = layout.header[column] or layout.header[layout.lives[0]]
        exponent, unknown = units.life_unit(header)
        for text in unknown:
            cause = f"{text!r} is not a unit that we know, so lives are read as plain cycles."
            remarks.warn(cause, None, header, "life_unit")
        if not exponent and len(above.filled) > 1 and units.is_unit(above[column]):
            exponent = units.life_unit(above[column])[0]
        if not exponent and len(noted) > 1:
            raise ask("The titles and notes give the lives in different units. Use one for all.")
        reversals = halved or bool(re.search(REVERSALS, words(header)))
        scales[column] = Scale(exponent or max(noted, default=0), reversals)
    return [scales[place.column] for place in places]


def _unwrapped(notes: list[Row]) -> list[str]:
    """The texts of the notes. One that breaks in a word, a bracket or its unit is joined up."""
    texts: list[str] = []
    for above, row in zip([None, *notes], notes, strict=False):
        text = row.text.lstrip("# ")
        is_next_line = above is not None and row.number == above.number + 1
        if is_next_line and re.search("[a-z]-$", texts[-1]) and text[:1].islower():
            texts[-1] = texts[-1].removesuffix("-") + text
        elif is_next_line and (_OPEN_BRACKET.search(texts[-1]) or _BEGINS_WITH_UNIT.match(text)):
            texts[-1] += f" {text}"
        else:
            texts.append(text)
    return [f"{text})" if _OPEN_BRACKET.search(text) else text for text in texts]


def lives(
    entries: list[Entry], scales: list[Scale], unit: str | None, decimal: str, remarks: Remarks
) -> tuple[list[float], str]:
    """The lives in cycles, and the unit that they were given in."""
    values = []
    for entry, (exponent, reversals) in zip(entries, scales, strict=True):
        shown = getattr(entry.cell, "scale", 0)
        if entry.typed.unit and (exponent not in (0, shown) or not entry.typed.exponent):
            raise entry.ask(f"The unit in {entry.cell!r} does not suit this column.")
        # A format that shows 13,320 as 13 states the unit, if nothing else does.
        is_zero = not entry.typed.digits.strip("0.,") and unit in (None, "log10", "ln")
        value = (
            0.0 if is_zero else entry.value(decimal, 0 if entry.typed.unit else exponent or shown)
        )
        if unit in ("log10", "ln"):
            if value > 2 * _HIGHEST_LN:
                raise entry.ask(f"{entry.cell!r} is too large for a logarithm.", "life_unit")
            value = 10**value if unit == "log10" else math.exp(value)
        values.append(value / 2 if reversals else value)
    doubtful = ((e.cell, value) for e, value in zip(entries, values, strict=True) if e.ambiguous)
    remarks.notes += [f"{cell!r} is read as {n:.12g} cycles." for cell, n in islice(doubtful, 1)]
    if unit:
        remarks.notes.append(f"The unit of the lives is given as {unit}.")
        return values, unit

    exponent, reversals = max(scales)
    unit = _POWERS.get(exponent, f"{10**exponent:,} cycles")
    for power in sorted({scale.exponent for scale in scales} - {0}):
        remarks.notes.append(f"Lives are multiplied by {10**power:,}, as the file says.")
    if reversals:
        unit = f"{10**exponent:,} reversals" if exponent else "reversals"
        remarks.notes.append("Lives are in reversals, and are halved to give cycles.")
    _check_sizes(values, unit, entries, remarks)
    if unit == "cycles" and all(e.ambiguous for e in entries) and 1e3 <= max(values) < 1e4:
        cause = f"Every life is written like {entries[0].cell!r}, and is read as whole cycles. "
        cause += "If these are logarithms, that mark is the decimal mark."
        mark = "comma" if decimal == "." else "point"
        remarks.warn(cause, None, entries[0].column, "decimal", [mark])
    return values, unit


def _check_sizes(lives: list[float], unit: str, entries: list[Entry], remarks: Remarks) -> None:
    """Counts of cycles are whole, some are large, and none is beyond what a machine can run."""
    low, high, column = min(lives), max(lives), entries[0].column
    fractions = sum(not life.is_integer() for life in lives) if unit == "cycles" else 0
    cause = f"Lives from {low:,.10g} to {high:,.15g} do not look like counts of cycles."
    logarithms = ["log10", "ln"] if high < _HIGHEST_LOG10 else ["ln"]
    if high < (_HIGHEST_LN if fractions else _HIGHEST_LOG10):
        cause += " Are they logarithms, or in millions or thousands?"
        raise ask(
            cause, None, column, "life_unit", [*logarithms, "millions", "thousands", "cycles"]
        )
    if high > (_MOST_CYCLES if unit == "cycles" else _MOST_CYCLES / 20):
        units = dict.fromkeys(["cycles", *([unit] if unit in _POWERS.values() else [])])
        cause += " Few machines run so long. Check the unit."
        next_longest = max((life for life in lives if life < high), default=high)
        if unit != "cycles" or high > 1000 * next_longest:
            raise ask(cause, None, column, "life_unit", units)
        remarks.warn(cause, None, column, "life_unit", units)
    for entry, life in zip(entries, lives, strict=True):
        if life == 0:
            raise entry.ask(f"{entry.cell!r} is not a positive number of usable size.")
        if entry.typed.mark and 104 <= life <= 109 < high:
            raise entry.ask(
                f"Has {entry.cell!r} lost a superscript? Write it as in 1e7.",
                "life_unit",
                ["cycles"],
            )


def stresses(
    entries: list[Entry], header: str, decimal: str, remarks: Remarks
) -> tuple[list[float], str]:
    """The stresses and their unit. Percentages become ratios, with the unit "%"."""
    for entry in entries:
        if entry.typed.mark:
            raise entry.ask(f"{entry.cell!r} has a mark, which belongs on the life.")
    typed = {units.stress_unit(unit) or unit for unit in {e.typed.unit for e in entries} - {""}}
    if len(typed) > 1:
        raise ask(f"The stresses mix units: {few(sorted(typed))}.")
    sign = -1 if all(entry.typed.sign == "-" for entry in entries) else 1
    if sign < 0:
        remarks.notes.append("All stresses are negative, as in compression: magnitudes are used.")
    values = [entry.value(decimal, sign=sign) for entry in entries]
    unit = typed.pop() if typed else units.unit_of_stresses(header, values)
    if unit == "%" and units.stress_name(header, unit) == "strain":
        return values, "percent"  # of a length, and so no ratio to strength
    if unit == "%":
        shares = [
            e.typed.unit == "%" or v > HIGHEST_RATIO for e, v in zip(entries, values, strict=True)
        ]
        if any(shares):
            remarks.notes.append("Stresses are percentages, and are reported as ratios.")
        pairs = zip(entries, shares, strict=True)
        return [entry.value(decimal, -2 if share else 0, sign) for entry, share in pairs], unit
    no_ratios = [value for value in values if value > HIGHEST_RATIO]
    if not unit and min(values) <= 1 and min(no_ratios, default=0) >= 20:
        low, high = (entries[values.index(pick(values))] for pick in (min, max))
        raise low.ask(
            f"This has {low.cell!r}, but row {high.row} has {high.cell!r}: ratios and percentages "
            "seem to be mixed. Put the unit in the header if they are not."
        )
    return values, unit
