"""Why a long life can shorten the design life, and why the design life can be level."""

from ..._reading.doubt import rows_named
from ..._text import listed, number
from ..design import leading_life
from ..group import Group
from ..wording import StressWords

_WHY = (
    "Long lives show wide scatter, and wide scatter means that another specimen could fail very "
    "early."
)
_KEEP = "This is no reason to leave a specimen out: that would only hide the scatter."
_HARDLY_MORE = 1.05


def long_life_sentences(group: Group, words: StressWords) -> str:
    if (long := group.long_lives) is None:
        return ""
    if len(long.rows) == 1:
        subject, which, place = "One long life lowers", "specimen", "an ordinary life in its place"
    else:
        subject, which, place = "Long lives lower", "specimens", "ordinary lives in their place"
    lasted = "survived" if long.unbroken else "lasted"
    return (
        f"{subject} the design life. The {which} in {rows_named(long.rows)} {lasted} "
        f"{long.cycles:,.0f} cycles, where the others suggest about {_roughly(long.ordinary)}. "
        f"{_WHY} With {place}, the design life{words.at(long.stress)} would be about "
        f"{_roughly(long.effect)} times as long. {_KEEP}"
    )


def long_lives_of_groups(groups: list[Group]) -> str:
    which = [f"{g.name} ({rows_named(g.long_lives.rows)})" for g in groups if g.long_lives]
    if not which:
        return ""
    return f"The longest lives lower the design life of {listed(which)}. {_WHY} {_KEEP}"


def level_sentences(group: Group, words: StressWords) -> str:
    if (level := group.level_bound) is None:
        return ""
    reason = (
        f"A lower {words.name} gives a longer typical life, but also wider scatter, and the two "
        "cancel."
        if level.scatter_grows
        else f"The tests do not show that early failures come any later at the lower {words.name}."
    )
    span = words.amount(f"{level.low:g} to {level.high:g}")
    text = f"The design life is almost level from {words.name} {span}. {reason}"
    life = leading_life(group.leading.lives)
    if life and life.allowance and (life.lower_if_exact or 0) < _HARDLY_MORE * (life.lower or 0):
        text += (
            " That is why the static tests hardly matter here: their error only shifts the "
            f"{words.name}."
        )
    return text


def _roughly(value: float) -> str:
    return number(float(f"{value:.2g}"))
