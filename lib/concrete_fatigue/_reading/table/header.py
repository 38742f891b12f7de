"""Find the header among a file's rows, and so the table's layout."""

import re
from collections.abc import Collection
from dataclasses import replace
from itertools import accumulate, pairwise, takewhile
from statistics import median

from .. import units
from ..cells.rows import Row
from ..doubt import ask
from ..numbers import is_number, roughly
from ..vocabulary import role, words
from .assign import Named, assign, named_groups
from .column_contents import counts_rows
from .layout import Layout, Origin
from .replicates import replicates

_SEARCHED_ROWS, _SEARCHED_CELLS = 60, 3000


def find_layout(rows: list[Row], named: Named) -> Layout:
    first = next((i for i, row in enumerate(rows) if row.holds_number), 0)
    rows = _join_header([r for i, r in enumerate(rows) if i >= first or not r.is_rule], named)
    top, given = _top(rows), dict(named)
    scores = [0 if _is_prose_comment(row, top[-1]) else header_score(row, named) for row in top]
    index = _best_header(top, scores)
    if index is None:
        index = _header_beside_a_note(top, named)
    if index and "cycles_column" not in given and (stacked := _stacked(rows, index)):
        return assign(stacked[:index], stacked[index], stacked[index + 1 :], named)
    named_stress = index is not None and "stress" in map(role, rows[index].filled.values())
    if not (named_stress or "cycles_column" in given or "stress_column" in given):
        for i, row in enumerate(top):
            if replicates(row, rows[i + 1 :]):
                break
            if levels := levels_in(rows[:i], row, rows[i + 1 :]):
                if given.get("runout_column", "none").casefold() != "none":
                    raise ask("A column of run-outs needs a table with one row a specimen.")
                groups = named_groups(row, named)
                origins = dict.fromkeys(levels, Origin.HEADED) | dict.fromkeys(groups, Origin.NAMED)
                layout = Layout(rows[:i], row, rows[i + 1 :], list(levels), levels)
                return replace(layout, groups=groups, origins=origins)
            if sum(map(is_number, row.filled.values())) > 1:
                break
    if "cycles_column" not in given:
        for i, row in enumerate(top[: None if index is None else index + 1]):
            if lives := replicates(row, rows[i + 1 :]):
                origins = {column: _origin_of_lives(row, column) for column in lives}
                return assign(rows[:i], row, rows[i + 1 :], named, origins)
    if index is None:
        return _without_known_header(rows, named)
    return assign(rows[:index], rows[index], rows[index + 1 :], named)


def _is_prose_comment(row: Row, specimen: Row) -> bool:
    """Whether this is one text behind #, which cannot head the several cells of a specimen."""
    is_one_text = len(row.filled) == 1 and row.text.startswith("#")
    return is_one_text and sum(map(is_number, specimen.filled.values())) > 1


def _origin_of_lives(header: Row, column: int) -> Origin:
    has_heading = header[column] or column in header.look.spanned
    return Origin.HEADED if has_heading else Origin.GUESSED


def _top(rows: list[Row]) -> list[Row]:
    """The rows among which the header is sought."""
    sizes = accumulate(len(row.filled) for row in rows[:_SEARCHED_ROWS])
    return rows[: sum(size <= _SEARCHED_CELLS for size in sizes)]


def spread(above: Row, columns: Collection[int]) -> dict[int, str]:
    """For each column, the text above it or else the nearest to the left: a spanning header."""
    texts, text = {}, ""
    for column in range(max(columns) + 1):
        texts[column] = text = above[column] or text
    return {column: texts[column] for column in columns}


def _join_header(rows: list[Row], named: Named) -> list[Row]:
    """Make one row of a header that runs over two or three, as names above their units do."""
    for _ in range(2):
        for i, (upper, lower) in enumerate(pairwise(_top(rows))):
            if joined := _joined(upper, lower, named):
                again = [_texts(upper), _texts(lower)]  # above each block of a table
                rest = rows[i + 2 :]
                for j in range(len(rest) - 1):
                    if [_texts(row) for row in rest[j : j + 2]] == again:
                        rest[j : j + 2] = [Row(r.number, joined.filled) for r in rest[j : j + 2]]
                rows = [*rows[:i], joined, *rest]
                break
    return rows


def _texts(row: Row) -> list[str]:
    return list(row.filled.values())


def _joined(upper: Row, lower: Row, named: Named) -> Row | None:
    if merged_down := lower.look.continued:  # such a heading is no second line of itself
        lower = replace(lower, filled={c: lower[c] for c in lower.filled if c not in merged_down})
    if lower.is_rule:
        return None
    only_units = all(upper[c] and units.is_unit(cell) for c, cell in lower.filled.items())
    if len(upper.filled) == 1 and (not only_units or units.level_in(upper.text)):
        return None
    numbering = _numbers_specimens(upper, lower)
    if not only_units and (upper.holds_number or (lower.holds_number and not numbering)):
        return None
    cells, spans = dict(upper.filled), spread(upper, lower.filled)
    for column, cell in lower.filled.items():
        spanned = lower[column - 1] and role(cell) in (None, "minimum")
        name = upper[column] or (spans[column] if spanned else "")
        if name and units.is_unit(cell):
            cell = f"({cell.strip('()[]')})"
        cells[column] = f"{name} {cell}".strip()
    look = replace(upper.look, struck=upper.look.struck | lower.look.struck)
    joined = Row(upper.number, dict(sorted(cells.items())), max(upper.width, lower.width), look)
    if only_units or numbering:
        return joined
    is_title = list(lower.filled) == [min(upper.filled)] or upper.text.startswith("#")
    together, above, below = (header_score(row, named) for row in (joined, upper, lower))
    return joined if together > below and together >= above and not is_title else None


def _numbers_specimens(upper: Row, lower: Row) -> bool:
    """Whether the lower row runs 1, 2, 3 to the right of the stress, perhaps before "Mean"."""
    numbers = [cell for cell in _texts(lower) if is_number(cell)]
    counts = len(numbers) > 1 and counts_rows(numbers) and _texts(lower)[0] == "1"
    return counts and any(role(upper[c]) == "stress" for c in upper.filled if c < min(lower.filled))


def _is_figure(cell: str) -> bool:
    """A plain number or a date, which no heading is."""
    return bool(re.fullmatch(r"[\d.,]+", cell))


def header_score(row: Row, named: Named) -> int:
    """How many roles a row names, if it names the lives."""
    cells = _texts(row)
    if any(map(_is_figure, cells)):
        return 0
    levels = sum(units.level_in(cell) is not None for cell in cells)
    if levels > 1 and "cycles_column" not in dict(named):
        return 0
    roles = set(map(role, cells)) - {None, "minimum", "condition"}
    names = set(map(words, cells)) - {""}
    chosen = {option.removesuffix("_column") for option, name in named if words(name) in names}
    return len(roles | chosen) + len(chosen) if "cycles" in roles | chosen else 0


def _best_header(rows: list[Row], scores: list[int]) -> int | None:
    """The row with the best score; of a title and a header that tie, the one above the numbers."""
    best = None
    for i, score in enumerate(scores):
        if score and score == max(scores):
            best = i
        elif best is not None and rows[i].holds_number:
            break
    if best is None:
        return None
    # A title such as "Fatigue life" is no header if the real one follows.
    below = rows[best + 1] if best + 1 < len(rows) else None
    if below and len(below.filled) > len(rows[best].filled) == 1 and not below.holds_number:
        return None
    return best


def _header_beside_a_note(rows: list[Row], named: Named) -> int | None:
    """A header has no numbers, but a note to its right may, such as "fc (MPa) | 42.5"."""
    for i, (row, below) in enumerate(pairwise(rows)):
        headings = dict(takewhile(lambda item: not _is_figure(item[1]), row.filled.items()))
        is_above_numbers = any(is_number(below[column]) for column in headings)
        if len(headings) < 2 or not is_above_numbers or not header_score(Row(0, headings), named):
            continue
        # Several numbers straight after the headings are a specimen that has lost its line.
        if not below[max(headings)] or sum(map(_is_figure, row.filled.values())) == 1:
            return i
    return None


def levels_in(above: list[Row], row: Row, body: list[Row]) -> dict[int, str]:
    """The stress of each column, if this row heads one column for each stress level."""
    labelled = {c: level for c, cell in row.filled.items() if (level := units.level_in(cell))}
    bare = {c: cell for c, cell in row.filled.items() if is_number(cell)}
    levels = dict(sorted((bare | labelled).items()))
    if len(levels) < 2:
        return {}
    if not bare:
        return levels
    # A row of data has numbers too, but they have names above them or resemble those below.
    names = {above[-1][column] for column in bare} - {""} if above else set()
    names_span = len(names) < len(bare) > len(set(bare.values()))  # mixes, over the same levels
    if len(names) > 1 and not names_span:
        return {}
    values = {column: roughly(level) for column, level in levels.items()}
    low, high = min(values.values()), max(values.values())
    if not 0 < high <= 4 * low or low < 1 < units.HIGHEST_RATIO < high:
        return {}
    for column, value in list(values.items())[:20]:
        below = [roughly(each[column]) for each in body[:100] if is_number(each[column])]
        alike = below and value > units.HIGHEST_RATIO and value / 1.5 < median(below) < 1.5 * value
        if alike or (below and below[0] == value):
            return {}
    return levels


def _stacked(rows: list[Row], index: int) -> list[Row]:
    """Tables that stand side by side under their titles, moved one below another."""
    header, body = rows[index], rows[index + 1 :]
    names = _texts(header)
    starts = [column for column, cell in header.filled.items() if cell == names[0]]
    if not 1 < len(starts) <= 100 or names != names[: len(names) // len(starts)] * len(starts):
        return []
    spans = [range(a, b) for a, b in pairwise([*starts, 2 * starts[-1] - starts[-2]])]

    def part(row: Row, span: range) -> Row:
        cells = {c - span.start: row[c] for c in span if c in row.filled}
        return Row(row.number, cells, look=row.look.within(span))

    tables = [[part(row, span) for row in rows[index - 1 : index + 1]] for span in spans]
    within = all(starts[0] <= c < spans[-1].stop for row in body for c in row.filled)
    if not within or not all(title.filled for title, _ in tables):
        return []
    for table, span in zip(tables, spans, strict=True):
        table += [cut for row in body if row.filled and (cut := part(row, span)).filled]
    return [*rows[: index - 1], *(row for table in tables for row in table)]


def _without_known_header(rows: list[Row], named: Named) -> Layout:
    first = next((i for i, row in enumerate(rows) if row.holds_number), None)
    if first is None:
        raise ask("The file holds no numbers.")
    header, titles = (rows[first - 1], rows[: first - 1]) if first else (Row(0, {}), [])
    if _is_prose_comment(header, rows[first]):
        header, titles = Row(0, {}), rows[:first]
    columns = set()
    for row in rows[first:]:
        columns |= {c for c, cell in row.filled.items() if c not in columns and is_number(cell)}
        if len(columns) > 1:
            break
    lives = None
    if len(columns) == 1 and "cycles_column" not in dict(named):
        if re.match(r"[<~]?\d+\w*$", header[min(columns)]) and not role(header[min(columns)]):
            raise ask(f"{header.text!r} is neither a life nor a header.", header.number)
        if (kind := role(header[min(columns)])) != "stress":
            lives = {min(columns): Origin.HEADED if kind == "cycles" else Origin.GUESSED}
    return assign(titles, header, rows[first:], named, lives)
