"""What a header says about units and stress levels."""

import re
from functools import lru_cache

from .doubt import ask
from .numbers import normalise, roughly
from .vocabulary import LIFE, LOAD, RATIO, REVERSALS, STRAIN, STRESS, words

#: A stress above this is no ratio to strength.
HIGHEST_RATIO = 1.5
LIFE_UNITS = ("cycles", "thousands", "millions", "reversals", "log10", "ln")

_STRESS_UNITS = {
    "%": "%|percent|pct",
    "MPa": r"mpa|n/mm\^?2",
    **{unit: rf"(?<![a-z]){unit.lower()}\b" for unit in ("kPa", "GPa", "kN", "ksi", "psi")},
    "µε": "με|micro ?strain|μm/m",
    "N": r"(?<=.)[(\[]n[)\]]",
}
_PREFIX = r"^(?:(?:cycles|life|nf?),? (?:in |[x×] ?1?)?)?"  # of a lone letter, as in "Cycles in k"
_MULTIPLES = {
    5: r"hundreds? (?:of )?thousand|\blakh",
    3: r"thousand|tausend|\btsd|millier|\bmiles\b|migliaia|milhares|duizend|тыс|千"
    rf"|kilo ?c|\bk ?cyc|{_PREFIX}(?:kc?|e\+?0?3)$",
    6: r"million|millones|milioni|milhões|\bmio\b|млн|百[万萬]"
    rf"|mega ?c|\bm ?cyc|{_PREFIX}(?:m|e\+?0?6)$",
    4: "[万萬]",
    2: r"\bhundreds\b",
}
_POWER = r"(?:10 ?\^ ?-?(\d)|1e[-+]?0?(\d)|1((?:[ ,.']?0)+)s?|'?(000)s?)(?![\d^]|e\d| ?hz)"
# "Cycles (stopped at 10 million)" and "Cycles (10 Hz)" hold a number that is no unit.
_CONDITION = r"run.?out|stop|max|limit|after|\bat\b|up to|hz|°|[>≥=]"
_ONLY_A_COUNT = r"-?|[nf]|nf|no\.?|nos|count|number|times|次|回|#|1"
_NO_UNIT = rf"{_ONLY_A_COUNT}|.*(?:{LIFE}|{_CONDITION}|fail|{REVERSALS}).*"
# A number with its unit, but no factor such as "x 100 MPa".
_AMOUNT = r"(?<![x×^\d.,])(?<![x×] )(\d[\d.,]*) ?(?:[kmg]pa|n/mm\^?2|kn|[kp]si)"
_BRACKETS = r"[(\[]([^()\[\]]*)[)\]]"


def stress_unit(text: str) -> str:
    return next((u for u, sign in _STRESS_UNITS.items() if re.search(sign, normalise(text))), "")


def unit_of_stresses(header: str, values: list[float]) -> str:
    """The header's unit. Over ratios, one as in "S (strength 5.2 MPa)" is not their own."""
    if max(values) > HIGHEST_RATIO:
        return stress_unit(header)

    def unless_a_strength(amount: re.Match[str]) -> str:
        return "" if roughly(amount[1]) > HIGHEST_RATIO else amount[0]

    return stress_unit(re.sub(_AMOUNT, unless_a_strength, normalise(header)))


def stress_name(header: str, unit: str) -> str:
    """Whether the specimens were tested at a stress, a strain or a load."""
    name = words(re.sub(_BRACKETS, "", header))
    if unit == "µε" or re.search(STRAIN, name):
        return "strain"
    is_load = re.search(LOAD, name) and not re.search("stress|level|ratio", name)
    return "load" if unit in ("kN", "N") or (is_load and not unit) else "stress"


def looks_like_r(header: str, values: list[float]) -> bool:
    """Whether a "stress ratio" is the minimum over the maximum, and not the stress over strength.

    Concrete is not tested below 0.4 of its strength, nor at 0.5 alone.
    """
    is_low = any(value < 0.4 for value in values) or set(values) == {0.5}
    return is_low and bool(re.search(rf"{RATIO}|\br\b", words(header)))


def is_unit(cell: str) -> bool:
    """Whether a cell below a header could be its unit."""
    common = (
        r"-|ratio|hz|mm|°c|days?|reversals|[km]?cycles|(kilo|mega)cycles|(in )?(thousands|millions)"
    )
    scale = rf"[x×] ?{_POWER}|10\^\d( cycles)?"
    pattern = "|".join([r"[(\[](?![\d\s.,+]+[)\]]).*[)\]]", common, scale, *_STRESS_UNITS.values()])
    return bool(re.fullmatch(pattern, normalise(cell)))


def life_unit(header: str) -> tuple[int, list[str]]:
    """The power of ten that lives are given in, and what in brackets was not understood."""
    text = normalise(header).replace("_", " ")
    if re.search(r"\b(hours?|hrs?|minutes|seconds|days)\b|[(\[](h|s|sec)[)\]]", text):
        raise ask("This holds times. Give the lives as numbers of cycles.", None, header)
    if found := re.search(r"\b(log|lg|ln) ?(10|e)?(nf?|cycles|life)?\b", text):
        natural = found[1] == "ln" or found[2] == "e"
        bases = ["log10", "ln"] if found[1] == "log" and not found[2] else ["log10"]
        cause = "This holds logarithms, not cycles."
        raise ask(cause, None, header, "life_unit", ["ln"] if natural else bases)
    exponent, unknown = _exponent(re.sub(_BRACKETS, "", text)), []
    for part in re.findall(_BRACKETS, text):
        exponent = exponent or _exponent(part.strip())
        if not (exponent or stress_unit(part) or re.fullmatch(_NO_UNIT, part.strip())):
            unknown.append(part)
    unread_power = "10^" in text and not re.search(_CONDITION, text)
    if not exponent and (
        unread_power or re.search(r"(?:(?<![a-z])x|[×/(\[]) ?10[2-9]\b(?! ?hz)|\b10e\d", text)
    ):
        cause = "The unit of the lives is unclear. Write a power of ten as in x10^3."
        raise ask(cause, None, header, "life_unit")
    return exponent, unknown


def life_unit_in_note(note: str) -> int:
    """The power of ten in a title or footnote such as "Lives in thousands"."""
    text = normalise(note)
    if not re.search(rf"{LIFE}|\bnf?\b", text):
        return 0
    before_power = r"(?:cycles|lives) [x×]|\b(?:nf?|lives) in"
    stated = re.search(rf"\bin (?:thousands|millions|\w+cycles)|(?:{before_power}) ?{_POWER}", text)
    parts = re.findall(_BRACKETS, text)
    if stated:
        parts.append(text)
    return next(filter(None, map(_exponent, parts)), 0)


def _exponent(text: str) -> int:
    for exponent, name in _MULTIPLES.items():
        if re.search(rf"(?<!\d)(?<!\d )(?<!one )(?<!two )(?:{name})", text):
            return exponent
    alone = re.fullmatch(rf"(?:[a-z ]*cycles,? )?{_POWER}(?: cycles)?", text.strip())
    scaled = re.search(rf"(?:(?<![\d.])(?<![\d.] )(?<!ma)[x×*/]|\bin) ?{_POWER}", text)
    if not (found := alone or scaled):
        return 0
    power = next(group for group in found.groups() if group)
    return int(power) if found[1] or found[2] else power.count("0")


@lru_cache(maxsize=20_000)
def level_in(header: str) -> str | None:
    """The stress in a header such as "S = 0.85", "85%" or "N at 300 MPa (thousands)"."""
    if len(header) > 150:
        return None
    noise = rf"[x×*] ?{_POWER}|10\^\d|mm\^?2|\(n ?= ?\d+\)"
    text = re.sub(noise, "", normalise(header))
    numbers = re.findall(r"\d+(?:[ '’]\d{3}\b)?(?:[.,]\d+)?|(?<![a-z])\.\d+", text)
    if len(numbers) != 1:
        return None
    name, equals, _ = text.partition("=")
    if equals:  # R = 0.1 and Vf = 0.5% are not stresses
        is_stress = re.search(rf"{STRESS}|max|/|\bsl?$", words(name) + "/" * ("/" in name))
        return numbers[0] if is_stress else None
    is_count = numbers[0].isdigit() and int(numbers[0]) < 10  # as in "Level 2"
    named = re.search(rf"^s ?\d|\bat\b|@|{STRESS}", text) and not is_count
    return (
        numbers[0] if named or stress_unit(header) or re.match(r"[01]?[.,]", numbers[0]) else None
    )
