"""Find the header among a file's rows, and what each column holds."""

import re
from collections.abc import Collection
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import accumulate, pairwise
from statistics import median

from .. import units
from ..cells.rows import Row
from ..doubt import ask, few, refuse_option
from ..numbers import is_number, roughly, signed
from ..vocabulary import MEANS_OR_NOT, names_means, role, role_and_rank, words
from .likeness import counts_rows, holds_shares
from .replicates import has_one_row_a_level, replicates

_SEARCHED_ROWS, _SEARCHED_CELLS, _CHECKED_CELLS = 60, 3000, 150_000
#: The columns that the user may name, with the roles of the headers that fit each.
_KINDS = {
    "cycles_column": {"cycles"},
    "stress_column": {"stress"},
    "runout_column": {"runout", "failed", "status"},
    "count_column": {"count"},
}
#: Pairs of an option and the name or number that it gives. Only `group` may come twice.
Named = list[tuple[str, str]]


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

    def choice(self, column: int) -> str:
        """A column as an option takes it: by its name, unless that would be ambiguous."""
        names = list(self.header.filled.values())
        return self.header[column] if names.count(self.header[column]) == 1 else str(column + 1)


def find_layout(rows: list[Row], named: Named) -> Layout:
    first = next((i for i, row in enumerate(rows) if row.holds_number), 0)
    rows = _join_header([r for i, r in enumerate(rows) if i >= first or not r.is_rule], named)
    top, given = _top(rows), dict(named)
    index = _best_header(top, [header_score(row, named) for row in top])
    if index and "cycles_column" not in given and (stacked := _stacked(rows, index)):
        return _assign(stacked[:index], stacked[index], stacked[index + 1 :], named)
    named_stress = index is not None and "stress" in map(role, rows[index].filled.values())
    if not (named_stress or "cycles_column" in given or "stress_column" in given):
        for i, row in enumerate(top):
            if replicates(row, rows[i + 1 :]):
                break
            if levels := levels_in(rows[:i], row, rows[i + 1 :]):
                if given.get("runout_column", "none").casefold() != "none":
                    raise ask("A column of run-outs needs a table with one row a specimen.")
                groups = _groups(row, named)
                return Layout(rows[:i], row, rows[i + 1 :], list(levels), levels, groups=groups)
            if sum(map(is_number, row.filled.values())) > 1:
                break
    if "cycles_column" not in given:
        for i, row in enumerate(top[: None if index is None else index + 1]):
            if lives := replicates(row, rows[i + 1 :]):
                return _assign(rows[:i], row, rows[i + 1 :], named, lives)
    if index is None:
        return _without_known_header(rows, named)
    return _assign(rows[:index], rows[index], rows[index + 1 :], named)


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


def header_score(row: Row, named: Named) -> int:
    """How many roles a row names, if it names the lives."""
    cells = _texts(row)
    if any(re.fullmatch(r"[\d.,]+", cell) for cell in cells):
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
    if below and len(below.filled) > len(rows[best].filled) == 1:
        return best if below.holds_number else None
    return best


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
    columns = set()
    for row in rows[first:]:
        columns |= {c for c, cell in row.filled.items() if c not in columns and is_number(cell)}
        if len(columns) > 1:
            break
    lives = None
    if len(columns) == 1 and "cycles_column" not in dict(named):
        if re.match(r"[<~]?\d+\w*$", header[min(columns)]) and not role(header[min(columns)]):
            raise ask(f"{header.text!r} is neither a life nor a header.", header.number)
        if role(header[min(columns)]) != "stress":
            lives = list(columns)
    return _assign(titles, header, rows[first:], named, lives)


def _described(header: Row, column: int) -> str:
    if column in header.look.hidden_columns:
        return f"{header[column]!r} (hidden)"
    if column in header.look.struck:
        return f"{header[column]!r} (struck out)"
    return repr(header[column])


def _assign(
    titles: list[Row], header: Row, body: list[Row], named: Named, lives: list[int] | None = None
) -> Layout:
    """Give each part its column: the one that the user named, else the one whose header fits."""
    blank, groups = Layout(titles, header, body, []), _groups(header, named)
    chosen = {option: _chosen(header, name, option) for option, name in named if option in _KINDS}
    if lives:
        chosen["cycles_column"] = lives[0]
    taken = [column for column in (*chosen.values(), *groups) if column is not None]
    if taken and max(taken) > max(blank.columns):
        raise ask(f"There is no column {max(taken) + 1}. {_listing(header)}")
    if len(set(taken)) < len(taken):
        raise ask("One column is named for two purposes.")
    free = {c: role_and_rank(cell) for c, cell in header.filled.items() if c not in taken}
    for option in [option for option in _KINDS if option not in chosen]:
        ranks = {c: rank for c, (kind, rank) in free.items() if kind in _KINDS[option]}
        if option == "runout_column":  # "Survival" may head a probability
            ranks = {c: ranks[c] for c in ranks if not holds_shares([r[c] for r in body[:100]])}
        best = [column for column, rank in ranks.items() if rank == min(ranks.values())]
        if option == "stress_column" and len(best) > 1:
            values = {c: [signed(row[c]) for row in body[:100]] for c in best}
            best = [c for c in best if not units.looks_like_r(header[c], values[c])] or best
        if option == "cycles_column" and len(best) > 2 and has_one_row_a_level(header, body):
            names = few(repr(header[column]) for column in best)
            raise ask(
                f"{names} all seem to hold lives. If so, head them N1, N2, N3.", header.number
            )
        if len(best) > 1:
            best.sort(key=lambda c: c in header.look.hidden_columns or c in header.look.struck)
            cause = f"{few(_described(header, column) for column in best)} could each be meant."
            raise ask(cause, header.number, None, option, map(blank.choice, best))
        chosen[option] = best[0] if best else None
    cycles, stress, runout, count = (chosen[option] for option in _KINDS)
    if cycles is None:
        sizes = {c: max(roughly(row[c]) for row in body[:20]) for c in blank.columns if body}
        likely = [c for c in sizes if sizes[c] > units.HIGHEST_RATIO and not role(header[c])]
        if likely and all(names_means(header[c]) for c in likely):
            raise ask(
                MEANS_OR_NOT, None, header[likely[0]], "cycles_column", [blank.choice(likely[0])]
            )
        likely.sort(key=sizes.__getitem__, reverse=True)
        cause = f"There is no column of lives, such as one headed 'cycles'. {_listing(header)}"
        alike = len(likely) > 2 and sizes[likely[0]] < 30 * sizes[likely[2]]
        if alike or (not header.filled and len(likely) > 1 and len(sizes) > 2):
            cause += " If each row is a stress level, head the columns: stress, N1, N2, N3."
            likely = []
        choices = [blank.choice(column) for column in likely[:10]]
        raise ask(cause, option="cycles_column" if choices else None, choices=choices)
    return Layout(titles, header, body, lives or [cycles], {}, stress, runout, count, groups)


def _groups(header: Row, named: Named) -> list[int]:
    columns = (_chosen(header, name, option) for option, name in named if option == "group")
    return [column for column in dict.fromkeys(columns) if column is not None]


def _chosen(header: Row, name: str, option: str) -> int | None:
    """The column with this name, or else this number."""
    for same in (str, words, lambda text: words(re.split(r"[(\[]", text)[0])):
        columns = [column for column, cell in header.filled.items() if same(cell) == same(name)]
        if len(columns) > 1:
            cause = f"Several columns are named {name!r}. Give the number of one."
            raise ask(cause, option=option, choices=[column + 1 for column in columns])
        if columns:
            return columns[0]
    if name.isdecimal() and len(name) < 9 and int(name) > 0:
        return int(name) - 1
    if name.casefold() == "none":
        return None
    raise refuse_option(option, name, f"There is no column {name!r}. {_listing(header)}")


def _listing(header: Row) -> str:
    names = few((repr(cell[:40]) for cell in header.filled.values()), 20)
    return f"Row {header.number} has {names}." if names else "There is no header row."
