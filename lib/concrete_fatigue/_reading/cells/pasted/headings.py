"""Where one heading ends and the next begins, in a header that has only spaces between them."""

import re
from collections.abc import Iterator
from enum import IntEnum
from itertools import pairwise

from ... import units
from ...vocabulary import role, words

_LINKS = r"=|/|of|to|at|in|per|until|bis|zum|de|a"
_ONE_HEADING = re.compile(
    r"(stress|load) (level|ratio|range|amplitude)|fatigue (life|lives|cycles)|failure (mode|type)"
    r"|(max|min|maximum|minimum|applied|upper|lower|peak|fatigue) (stress|load|strain)"
    r"|(log|log10|lg|ln) (life|cycles|nf?)|run outs?|(std|standard) dev(iation)?"
)
_USUALLY_ONE_HEADING = re.compile(
    r"(specimen|sample|beam|test|mix|series) (no|nr|id|number|name|code|type|\d{1,3})"
    r"|(mean|average) (life|cycles|nf?|fatigue)"
    r"|(life|cycles|failure),? nf?|(level|ratio|stress),? (s|s?max|r)"
)


class _Bond(IntEnum):
    """How surely two neighbouring words belong to one heading."""

    NONE = 0
    LIKELY = 1  # the second is in lower case, where other words have capitals
    USUAL = 2  # as in "Specimen No." or "Life Nf"
    CERTAIN = 3  # as in "Stress Level", "Cycles to", "S =" or "Load (kN)"


def readings(header: str) -> Iterator[list[str]]:
    """The ways to cut a line into headings, from the fewest headings to the most.

    >>> next(readings("Specimen Stress level Cycles to failure"))
    ['Specimen', 'Stress level', 'Cycles to failure']
    """
    # What stands in brackets is one word.
    parts = re.findall(r"(?:[(\[][^()\[\]]*[)\]]|\S)+", header)
    has_capitals = any(part[0].isupper() for part in parts)
    bonds = [_bond(first, second, has_capitals) for first, second in pairwise(parts)]
    for weakest_that_joins in (_Bond.LIKELY, _Bond.USUAL, _Bond.CERTAIN):
        headings = parts[:1]
        for part, bond in zip(parts[1:], bonds, strict=True):
            if bond >= weakest_that_joins:
                headings[-1] += f" {part}"
            else:
                headings.append(part)
        yield headings


def heads_numbers(heading: str) -> bool:
    """Whether the column under this heading must hold numbers."""
    is_level = units.level_in(heading) is not None
    return is_level or heads_lives(heading) or role(heading) in ("stress", "minimum")


def heads_lives(heading: str) -> bool:
    """Whether lives stand under this heading, as under "Cycles", "N2" or "Specimen 2"."""
    is_numbered = re.fullmatch(r"(nf?|specimen|sample|test|beam) ?\d{1,3}", words(heading))
    return role(heading) == "cycles" or bool(is_numbered)


def _bond(first: str, second: str, has_capitals: bool) -> _Bond:
    # "a" links two words in several languages, but a capital A names a mix.
    is_linked = any(re.fullmatch(_LINKS, word.lower()) and word != "A" for word in (first, second))
    is_unit = second[0] in "([×" or (units.is_unit(second) and not role(second))
    if is_linked or is_unit or first[-1] in ",=" or second[0] == "=":
        return _Bond.CERTAIN
    pair = words(f"{first} {second}")
    if _ONE_HEADING.fullmatch(pair):
        return _Bond.CERTAIN
    if _USUALLY_ONE_HEADING.fullmatch(pair):
        return _Bond.USUAL
    is_plain_word = second.islower() and len(second) > 2 and not role(second)
    return _Bond.LIKELY if has_capitals and is_plain_word else _Bond.NONE
