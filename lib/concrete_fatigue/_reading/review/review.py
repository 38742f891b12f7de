"""Every check of the result, in the order in which its warnings are given."""

from ..doubt import Doubt
from ..specimens.readings import Readings
from ..table.places import rows_to_leave_out
from ..table.table import Table
from . import accounts, fatigue, guesses, other_columns, repeats, stops, summaries


def review(table: Table, readings: Readings) -> list[Doubt]:
    layout, lives = table.layout, readings.lives
    doubts = [
        *fatigue.unlike_fatigue(layout, readings),
        *summaries.among_the_lives(layout, lives),
        *guesses.guessed_columns(layout, readings),
        *accounts.unused_lives(table, lives),
        *repeats.counted_twice(layout, lives),
    ]
    # Rows that are no specimens would make the other columns look more telling than they are.
    to_go = [doubt for doubt in doubts if doubt.option == "leave_out"]
    rows = {doubt.row for doubt in to_go}
    rows |= rows_to_leave_out((each for doubt in to_go for each in doubt.choices), layout.body)
    likely = [test for test in lives if test.row.number not in rows] or lives
    doubts += repeats.reloaded(layout, likely)
    doubts += other_columns.in_other_columns(layout, likely, table.given)
    specimens = [test for test in readings.specimens if test.row.number not in rows]
    doubts += stops.unmarked_runouts(specimens, table.asides)
    return doubts
