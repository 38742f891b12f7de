"""What the static tests do to the design lives, and what more of them would gain."""

from collections.abc import Callable

from ..._text import percent
from ..design import MORE_STATIC_TESTS, Life, Strength
from ..settings import Settings
from ..wording import StressWords, bound_in_words
from .table import (
    EXTRAPOLATED,
    FAILING,
    Table,
    heading,
    life_cell,
    share_cell,
    strength_cell,
    stress_cell,
    table_of,
)
from .tables import marks_on

_EXACT = (
    "The static strength is taken as exact, so an error in it could make a design life too long."
)


def static_sentence(
    lives: list[Life], settings: Settings, words: StressWords, *, several: bool
) -> str:
    """What to say of the static strength. `lives` holds the life that leads in each group."""
    if (static := settings.static) is None:
        return "" if words.has_unit else _EXACT
    allowing = [life for life in lives if life.allowance]
    if not allowing:
        return ""  # a warning says why
    whose = "each group's" if several and not settings.static_shared else "the"
    which = "The design lives" if allowing == lives else "The design lives on an S-N curve"
    sentence = (
        f"{which} allow for the error in {whose} static strength, from {static.count} tests with "
        f"a scatter of {percent(static.cov)}."
    )
    life = allowing[0]
    if several or life.allowance is None or life.allowance.with_more_tests is None:
        return sentence
    return (
        f"{sentence} With {MORE_STATIC_TESTS * static.count} such tests, the life"
        f"{words.at(life.stress)} would be {bound_in_words(life.allowance.with_more_tests)}. An "
        f"exact strength would give {bound_in_words(life.allowance.if_exact)}."
    )


def static_table(
    results: list[tuple[str, Life | Strength]], settings: Settings, words: StressWords
) -> Table | None:
    """The table of each result with and without the allowance; None if there is none.

    Each result comes with the name of its group, which is empty if there is only one.
    """
    if (static := settings.static) is None:
        return None
    design = heading(f"For design: {static.count} static tests", for_design=True)
    more = f"With {MORE_STATIC_TESTS * static.count} static tests"
    rows = []
    for name, result in results:
        if result.allowance is None:
            continue
        shown: Callable[[float | None, str], str]
        if isinstance(result, Life):
            shown, marks = life_cell, marks_on(result)
            subject = f"Life at {words.amount(stress_cell(result.stress))}, in cycles"
        else:
            shown, marks = strength_cell, EXTRAPOLATED * result.extrapolated
            subject = f"Strength at {result.cycles:,.0f} cycles"
        rows.append(
            {
                "Group": name,
                "Result": subject,
                FAILING: share_cell(result.pf),
                design: shown(result.lower, marks),
                more: shown(result.allowance.with_more_tests, ""),
                "Without the allowance": shown(result.allowance.if_exact, ""),
            }
        )
    note = (
        "Only the first value in a row is for design. The others show what more static tests with "
        "the same mean and scatter would gain, and the most that any number of them could."
    )
    caption = "The allowance for the static tests"
    table = table_of(caption, rows, note, words=("Group", "Result"), stressed=(design,))
    return table if rows else None
