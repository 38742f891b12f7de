"""Tests whose cell of the life holds no number: aborted ones, run-outs, and unknown lives."""

import re
from dataclasses import replace

from .. import units, vocabulary
from ..cells.rows import Exact, Row
from ..doubt import LeftOut, Remarks, ask
from ..numbers import is_number, normalise, roughly, take_apart
from ..vocabulary import role
from .layout import Layout
from .places import NOTHING, Place

USUAL_STOPS = [1e6, 1.5e6, 2e6, 2.5e6, 3e6, 4e6, 5e6, 1e7, 2e7]
# No test is stopped earlier, so the number in "run-out 2" is no count of cycles.
SHORTEST_STOP = 10_000
_COUNT_IN_BRACKETS = re.compile(r"[(\[]\d[^)\]]{2,}[)\]]")
_COUNT_AMONG_WORDS = re.compile(
    r"(?P<before>[^\d>≥]*)[>≥]? ?"
    r"(?P<count>\d[\d.,' ]*(?:(?:e\+?|[x×] ?10\^)\d+)?(?: ?(?:万|million))?)"
    r"(?:次|回| ?cycles)?\+?(?P<after>\D*)"
)


def refuse_other_censoring(layout: Layout, rows: list[Row]) -> None:
    """A failure before some count, or between two, is neither a life nor a run-out."""
    cause = (
        "A specimen that broke at an unknown time (a left- or interval-censored life) "
        "is not supported. Only failures and run-outs are."
    )
    names = " | ".join(map(vocabulary.words, layout.header.filled.values()))
    if (
        re.search(r"\bupper\b", vocabulary.words(layout.header[layout.lives[0]]))
        and "lower" in names
    ):
        raise ask(cause, None, layout.header.name(layout.lives[0]))
    codes = {"left", "interval"}
    if "cens" in vocabulary.words(layout.header[layout.runout]) or "inspect" in names:
        codes |= {"l", "i"}
        if {"0", "1"} <= {row[layout.runout] for row in rows}:
            codes.add("-1")
    for row in rows:
        for column, cell in row.filled.items():
            is_code = column == layout.runout and cell.lower() in codes
            is_below = cell[0] in "<≤" and column in layout.lives
            if is_code or is_below or (len(cell) > 9 and vocabulary.says_other_censoring(cell)):
                raise ask(cause, row.number, layout.header.name(column))


def with_lives(
    layout: Layout, places: list[Place], asides: list[Row], stop: float | None, remarks: Remarks
) -> list[Place]:
    """Leave out the tests that gave no life. A run-out without one lasted until `stop`."""
    kept, lifeless, header = [], [], layout.header
    apart = [c for c, name in header.filled.items() if vocabulary.names_runouts(name)]
    for place in places:
        row, cell = place.row, place.row[place.column]
        if is_number(cell):
            kept.append(place)
        elif count := _count_of_runout(cell, asides):
            kept.append(_filled(place, {place.column: f"{count}+"}))
            remarks.notes.append(f"{cell[:60]!r} is read as a run-out.")
        elif (
            NOTHING.fullmatch(cell)
            and (other := next((c for c in apart if roughly(row[c]) > 10), None)) is not None
        ):
            if units.life_unit(header[other])[0] != units.life_unit(header[place.column])[0]:
                raise ask("Give the run-outs in the unit of the lives.", row.number, header[other])
            kept.append(_filled(place, {place.column: row[other], other: "run-out"}))
        elif count := _count_in_remark(layout, place):
            kept.append(_filled(place, {place.column: f"{count}+"}))
            remarks.notes.append(f"The life of the run-out in row {row.number} is in its remark.")
        elif _is_runout(layout, place):
            if stop is None:
                cause = "This run-out has no life. Say at how many cycles the tests were stopped."
                raise ask(cause, row.number, layout.header.name(place.column), "runout_at")
            scale = 10 ** units.life_unit(header[place.column])[0]
            kept.append(_filled(place, {place.column: Exact(f"{stop / scale:.15g}+")}))
        elif NOTHING.fullmatch(cell) or (vocabulary.says_invalid(cell) and cell[0] != "="):
            lifeless.append(row)
        else:
            kept.append(place)  # to be refused as no number
    remarks.left_out += [LeftOut(row.number, row.short, "no life is given") for row in lifeless]
    for row in lifeless:
        cause = f"This was left out, as it gives no life: {row.short!r}."
        if _COUNT_IN_BRACKETS.search(row.text):
            cause += " If it is a run-out, write its count with + after it and no brackets."
        remarks.warn(cause, row.number)
    if len(kept) > 1 and not any(is_number(place.row[place.column]) for place in kept):
        cause = f"This holds no numbers, but text such as {kept[0].row[kept[0].column][:60]!r}."
        cause += " Give each life a cell of its own."
        cells = {c: [place.row[c] for place in kept[:50]] for c in layout.checked}
        others = [layout.choice(c) for c in cells if _may_be_lives(header[c], cells[c])]
        option = "cycles_column" if others else None
        raise ask(cause, None, header.name(kept[0].column), option, others[:10])
    if not kept:
        raise ask(f"There are no specimens below the header in row {layout.header.number}.")
    return kept


def _may_be_lives(heading: str, cells: list[str]) -> bool:
    """Whether these are numbers that scatter as lives do, under a heading that allows it."""
    if role(heading) not in (None, "cycles") or vocabulary.names_other_count(heading):
        return False
    return all(map(is_number, cells)) and max(map(roughly, cells)) > 2 * min(map(roughly, cells))


def _count_of_runout(cell: str, asides: list[Row]) -> str | None:
    """The number in a cell whose words call it a run-out, or whose footnote's letter does."""
    if not (parts := _COUNT_AMONG_WORDS.fullmatch(normalise(cell)[:100])):
        return None
    count, said = (
        parts["count"].strip(" ,"),
        f"{parts['before']} {parts['after']}".strip(" ,;:-–()[]"),
    )
    if re.fullmatch("[a-e]", said):
        key = re.compile(rf"(?:^|[.;:] )\(?{said}(?:\)|\b)(.*?)(?=[.;] \(?[a-e]\b|$)")
        # A raised letter may stand against its footnote's first word.
        notes = (normalise(re.sub("([ᵃᵇᶜᵈᵉ]|^[a-e](?=[A-Z]))", r"\1 ", row.text)) for row in asides)
        is_runout = any(
            vocabulary.mentions_runout(note[1]) for text in notes if (note := key.search(text))
        )
    else:
        said = re.sub(r" (at|after|bei|nach)$", "", said)
        is_runout = vocabulary.says_runout(said) or (
            len(said) > 1 and vocabulary.meaning(said) == "runout"
        )
    return count if is_runout and is_number(count) else None


def _count_in_remark(layout: Layout, place: Place) -> str | None:
    """The count in a remark such as "survived 2,000,000 cycles", where no life is given."""
    cell, unit = place.row[place.column], units.life_unit(layout.header[place.column])[0]
    if unit or len(layout.lives) > 1 or not (NOTHING.fullmatch(cell) or _is_runout(layout, place)):
        return None
    said = (text for text in place.row.filled.values() if not is_number(text))
    counts = filter(None, (_count_of_runout(text, []) for text in said))
    return next((count for count in counts if roughly(count) >= SHORTEST_STOP), None)


def may_be_runout(layout: Layout, row: Row) -> bool:
    """Whether leaving this row out could lose a run-out."""
    lives = [typed for column in layout.lives if (typed := take_apart(row[column]))]
    is_marked = any(typed.mark for typed in lives)
    is_at_a_stop = any(roughly(row[column]) in USUAL_STOPS for column in layout.lives)
    return is_marked or is_at_a_stop or any(map(vocabulary.mentions_runout, row.filled.values()))


def _is_runout(layout: Layout, place: Place) -> bool:
    row, cell = place.row, place.row[place.column]
    if not NOTHING.fullmatch(cell):
        return vocabulary.meaning(cell) == "runout" and len(cell) > 1
    meaning = vocabulary.meaning(row[layout.runout])
    code = {"runout": "yes", "failed": "no"}.get(role(layout.header[layout.runout]) or "", "runout")
    said = any(map(vocabulary.says_runout, row.filled.values()))
    return (meaning in (code, "runout") or said) and not vocabulary.says_invalid(row.text)


def _filled(place: Place, cells: dict[int, str]) -> Place:
    return replace(place, row=replace(place.row, filled=place.row.filled | cells))
