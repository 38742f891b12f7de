"""Find the header, and each life among the titles, notes and aborted tests below it."""

from dataclasses import dataclass

from ..cells.rows import Row
from ..cells.source import Source
from ..doubt import Remarks, refuse_option
from ..options import Options
from . import hidden_or_struck
from .columns import check_choice
from .comments import with_comments_as_notes
from .cycle_ends import with_upper_ends
from .gaps import refuse_other_censoring, with_lives
from .header import find_layout
from .layout import Layout
from .merged import one_row_a_life
from .places import Place, find_places, rows_to_leave_out


@dataclass(frozen=True)
class Table:
    layout: Layout
    places: list[Place]
    asides: list[Row]  #: titles and notes
    separator: str | None
    given: set[str]  #: the options that name a column, and `pooled` for no groups on purpose


def find_table(source: Source, options: Options, remarks: Remarks) -> Table:
    layout, given = find_layout(source.rows, options.named), set(dict(options.named))
    if "group" in given and not layout.groups:
        given.add("pooled")
    layout = with_comments_as_notes(layout)
    unwanted = rows_to_leave_out(options.leave_out, layout.body)
    with_a_life = {row.number for row in layout.body if layout.has_life(row)}
    if with_a_life and with_a_life <= unwanted:
        last = options.leave_out[-1]
        raise refuse_option("leave_out", last, "That leaves out every specimen. Name fewer rows.")
    hidden_or_struck.check_rows(layout, unwanted, remarks)
    layout = one_row_a_life(layout, remarks)
    layout = with_upper_ends(layout, "stress_column" not in given, remarks)
    places, asides = find_places(layout, unwanted, "pooled" in given, remarks)
    refuse_other_censoring(layout, [*dict.fromkeys(place.row for place in places)])
    places = with_lives(layout, places, asides, options.stop, remarks)
    rows = [*dict.fromkeys(place.row for place in places)]
    hidden_or_struck.check_columns(layout, rows, given, remarks)
    check_choice(layout, rows, source.separator, given, remarks)
    return Table(layout, places, asides, source.separator, given)
