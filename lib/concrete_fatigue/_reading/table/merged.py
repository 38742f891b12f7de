"""A life that is merged down several rows is one specimen."""

from dataclasses import replace

from ..cells.rows import Row
from ..doubt import Remarks, rows_named
from ..numbers import is_number, roughly
from ..vocabulary import role
from .layout import Layout


def one_row_a_life(layout: Layout, remarks: Remarks) -> Layout:
    """Keep a merged life in its first row only, unless the rows below name other specimens."""
    if not any(row.look.continued & layout.life_set for row in layout.body):
        return layout
    names = [column for column, heading in layout.header.filled.items() if role(heading) == "id"]
    body: list[Row] = []
    continuing, sharing, beside_others, restressed = [], [], [], []
    for row in layout.body:
        merged = row.look.continued & layout.life_set
        if not merged or not body:
            body.append(row)
        elif _names_another(row, body[-1], names):
            shared = {column: body[-1][column] for column in row.look.continued if body[-1][column]}
            body.append(replace(row, filled=dict(sorted((shared | row.filled).items()))))
            sharing.append(row.number)
        elif (row.filled.keys() & layout.life_set) - merged:  # it has other lives of its own
            body.append(replace(row, filled={c: row[c] for c in row.filled if c not in merged}))
            beside_others.append(row.number)
        else:
            first, second = body[-1][layout.stress], row[layout.stress]
            if layout.stress is not None and second not in ("", first):
                restressed.append(row.number)
                higher = max(second, first, key=roughly)
                body[-1] = replace(body[-1], filled=body[-1].filled | {layout.stress: higher})
            body[-1] = _with_words_of(row, body[-1], layout)
            continuing.append(row.number)

    if continuing:
        where = rows_named(continuing)
        remarks.notes.append(f"A merged life counts once, so there is no new specimen in {where}.")
    if sharing:
        remarks.warn(
            f"One merged life stands for several named specimens, in {rows_named(sharing)}. It "
            "counts once for each name. If it is their mean, give each specimen's own life."
        )
    if beside_others:
        remarks.warn(
            f"A merged life runs on into {rows_named(beside_others)}, and counts once. If it "
            "stands for several specimens, write it in a cell for each."
        )
    if restressed:
        remarks.warn(
            f"A merged life has a second stress in {rows_named(restressed)}. The higher is used."
        )
    return replace(layout, body=body)


def _names_another(row: Row, above: Row, names: list[int]) -> bool:
    return bool(names) and all(row[column] not in ("", above[column]) for column in names)


def _with_words_of(lower: Row, upper: Row, layout: Layout) -> Row:
    """A remark in the lower row, such as "run-out", is about the same specimen."""
    cells = dict(upper.filled)
    for column, cell in lower.filled.items():
        if not upper[column]:
            cells[column] = cell
        elif cell != upper[column] and not is_number(cell) and column not in layout.groups:
            cells[column] = f"{upper[column]}, {cell}"
    return replace(upper, filled=dict(sorted(cells.items())))
