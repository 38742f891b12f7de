"""Give each part its column: the one that the user named, else the one whose heading fits."""

import re
from dataclasses import replace

from .. import units
from ..cells.rows import Row
from ..doubt import ReadingError, ask, few, refuse_option
from ..numbers import roughly, signed
from ..vocabulary import MEANS_OR_NOT, names_means, role, role_and_rank, words
from .column_contents import holds_shares
from .layout import Layout, Origin
from .replicates import has_one_row_a_level

#: The columns that the user may name, with the roles of the headers that fit each.
_KINDS = {
    "cycles_column": {"cycles"},
    "stress_column": {"stress"},
    "runout_column": {"runout", "failed", "status"},
    "count_column": {"count"},
}
#: Pairs of an option and the name or number that it gives. Only `group` may come twice.
Named = list[tuple[str, str]]


def assign(
    titles: list[Row],
    header: Row,
    body: list[Row],
    named: Named,
    lives: dict[int, Origin] | None = None,
) -> Layout:
    """The layout, with each part in its column.

    `lives` are the columns of lives, if the table's shape has shown them already.
    """
    blank, groups = Layout(titles, header, body, []), named_groups(header, named)
    chosen = {option: _chosen(header, name, option) for option, name in named if option in _KINDS}
    if lives:
        chosen["cycles_column"] = min(lives)
    taken = [column for column in (*chosen.values(), *groups) if column is not None]
    _require_usable(blank, taken)
    for option in _KINDS:
        if option not in chosen:
            chosen[option] = _by_heading(blank, option, taken)
    cycles, stress, runout, count = (chosen[option] for option in _KINDS)
    if cycles is None:
        raise _which_lives(blank)
    origins = {column: Origin.HEADED for column in chosen.values() if column is not None}
    origins |= dict.fromkeys(taken, Origin.NAMED) | (lives or {})
    return replace(
        blank,
        lives=[*(lives or [cycles])],
        stress=stress,
        runout=runout,
        count=count,
        groups=groups,
        origins=origins,
    )


def _require_usable(blank: Layout, taken: list[int]) -> None:
    if taken and max(taken) > max(blank.columns):
        raise ask(f"There is no column {max(taken) + 1}. {_listing(blank.header)}")
    if len(set(taken)) < len(taken):
        raise ask("One column is named for two purposes.")


def _by_heading(blank: Layout, option: str, taken: list[int]) -> int | None:
    """The column whose heading fits best. If several do, the user is asked."""
    header, best = blank.header, _best_headed(blank, option, taken)
    if len(best) <= 1:
        return best[0] if best else None
    if option == "cycles_column" and len(best) > 2 and has_one_row_a_level(header, blank.body):
        names = few(repr(header[column]) for column in best)
        raise ask(f"{names} all seem to hold lives. If so, head them N1, N2, N3.", header.number)
    best.sort(key=lambda c: c in header.look.hidden_columns or c in header.look.struck)
    cause = f"{few(_described(header, column) for column in best)} could each be meant."
    if len({header[column] for column in best}) == 1:
        cause = (
            f"Several columns are headed {header[best[0]]!r}. If the table continues to the right, "
            "move that part below the first: naming one column leaves the others out."
        )
    raise ask(cause, header.number, None, option, map(blank.choice, best))


def _best_headed(blank: Layout, option: str, taken: list[int]) -> list[int]:
    def cells(column: int) -> list[str]:
        return [row[column] for row in blank.body[:100]]

    ranks = {}
    for column, heading in blank.header.filled.items():
        kind, rank = role_and_rank(heading)
        if column in taken or kind not in _KINDS[option]:
            continue
        if option == "runout_column" and holds_shares(cells(column)):
            continue  # "Survival" may head a probability
        ranks[column] = rank
    best = [column for column, rank in ranks.items() if rank == min(ranks.values())]
    if option != "stress_column":
        return best
    not_r = [c for c in best if not units.looks_like_r(blank.header[c], [*map(signed, cells(c))])]
    return not_r or best


def _which_lives(blank: Layout) -> ReadingError:
    """The question for a table with no heading of lives. It offers the largest numbers first."""
    header, body = blank.header, blank.body
    sizes = {c: max(roughly(row[c]) for row in body[:20]) for c in blank.columns if body}
    likely = [c for c in sizes if sizes[c] > units.HIGHEST_RATIO and not role(header[c])]
    if likely and all(names_means(header[c]) for c in likely):
        first = likely[0]
        return ask(MEANS_OR_NOT, None, header[first], "cycles_column", [blank.choice(first)])

    likely.sort(key=sizes.__getitem__, reverse=True)
    cause = f"There is no column of lives, such as one headed 'cycles'. {_listing(header)}"
    three_are_alike = len(likely) > 2 and sizes[likely[0]] < 30 * sizes[likely[2]]
    several_unheaded = not header.filled and len(likely) > 1 and len(sizes) > 2
    if three_are_alike or several_unheaded:
        return ask(f"{cause} If each row is a stress level, head the columns: stress, N1, N2, N3.")
    choices = [blank.choice(column) for column in likely[:10]]
    return ask(cause, option="cycles_column" if choices else None, choices=choices)


def _described(header: Row, column: int) -> str:
    if column in header.look.hidden_columns:
        return f"{header[column]!r} (hidden)"
    if column in header.look.struck:
        return f"{header[column]!r} (struck out)"
    return repr(header[column])


def named_groups(header: Row, named: Named) -> list[int]:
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
