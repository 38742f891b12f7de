"""What headers and run-out cells say."""

import re
import unicodedata

from .numbers import normalise, take_apart

_LIFE = (
    r"cycle|\blife\b|\blives\b|lifetime|zykl|lastwechsel|spielzahl|lastspiel|ciclo|cicli|수명|寿命"
)
_STRESS = r"stress|sigma|σ|spannung|\bload\b|contrainte|tension|응력|应力|応力"
_SCALE = r"(in )?(thousands?|millions?|1000s)"
_UNIT = rf"{_SCALE}|[km]?cycles|kilocycles|megacycles|[kmg]pa|n/mm\^?2|kn|hz|mm|%|-|ratio"

# The first pattern that matches a header gives its role; of two columns, the lower rank wins.
_ROLES = [
    (None, 0, r"\bmin|[sσf] ?min|temperat|thermal|freeze|\bper\b|\brate\b|freq|^log|^l[gn]\b"),
    ("cycles", 0, r"^(cycles?( to failure)?|(fatigue )?li(fe|ves)|n(umber|o)? of cycles)$"),
    ("status", 0, r"indicator|^censoring$|^(failed|failure) (or )?(run ?out|censored)$"),
    ("runout", 0, r"^(?!.*cycle).*(run ?outs?\b|censor|surviv|unbroken|suspend|durchlauf)|^ro$"),
    ("runout", 0, r"^(not|no|did not|non|un) ?(fail|brok|break|fractur)"),
    ("cycles", 1, rf"{_LIFE}|^nf$|^n (f|fail|failure|to failure)$|^{_SCALE}$"),
    ("failed", 0, r"^(is |specimen )?(fail(ed|ure)?|broken?|fractured?|event|bruch)$"),
    ("status", 1, r"status|^(test )?(result|outcome|state|ergebnis)$"),
    ("stress", 0, r"^(max(imum)? )?(stress( level| max)?|load level|level|s ?(max)?)$"),
    ("stress", 2, r"^(stress |load )?ratio$|^amplitude$|^mpa$|^f ?max"),
    ("stress", 1, _STRESS + r"|^s ?max\b"),
    ("cycles", 2, r"^n$"),
    ("group", 0, r"^(mix|mixture|series|group|batch|material|concrete|mischung|serie)\b"),
    ("id", 0, r"^(specimen|sample|beam|test|id|no|nr|number|rank|index|probe|[ijr])\b|번호"),
]
_RUNOUT_PHRASE = (
    r"run ?outs?|(right )?censored|suspen(ded|sion)|survived|survivor|unbroken|intact|stopped"
    r"|(not|no|did not|non|un) ?(fail(ed|ure)?|broken|break)|durchlaufer"
)
_RUNOUT_CELL = rf"{_RUNOUT_PHRASE}|r ?o|r|c|s|dnf|right|\+|>"
_FAILURE_CELL = r"fail(ed|ure)?|f|broken?|fractured?|ruptured?|exact|uncensored|(ge)?br[uo]ch(en)?"
_YES = r"1([.,]0+)?|true|yes|y|t|x|✓|✔|\*|ja|oui|si|sim|wahr|vrai|verdadero"
_NO = r"0([.,]0+)?|false|no|n|nein|non|nao|falsch|faux|falso"
_MEAN_OR_TOTAL = r"mean|average|avg|median|(sub ?|grand )?total|sum|mittelwert|summe"
_OTHER_SUMMARY = r"count|min(imum)?|max(imum)?|sd|std|st ?dev|standard dev\w*|co?v"
_POWER = r"(?:10 ?\^ ?-?|(?<![\d.,])1e[-+]?0?)(\d)\b"


def words(text: str) -> str:
    """Lower-case words without accents, so that Run-Out, run_out and RunOut compare equal."""
    spaced = normalise(re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", text))
    bare = "".join(c for c in unicodedata.normalize("NFD", spaced) if not unicodedata.combining(c))
    return " ".join(re.sub(r"[-–—_./?:#]", " ", unicodedata.normalize("NFC", bare)).split())


def role(header: str) -> tuple[str | None, int]:
    """What a column holds, and how weak that reading is."""
    if not header or take_apart(header):
        return None, 0
    name = words(re.split(r"[(\[]|[x×*/] ?10", header)[0]) or words(header.strip("()[]"))
    name = re.sub(r"(?<=.) (%|mpa|kn)$", "", name)
    for found, rank, pattern in _ROLES:
        if re.search(pattern, name):
            return found, rank
    return ("id", 0) if header == "#" else (None, 0)


def is_unit(cell: str) -> bool:
    return bool(re.fullmatch(rf"[(\[].*[)\]]|{_UNIT}|[x×] ?10\S*", normalise(cell)))


def life_exponent(header: str) -> int:
    """3 for a header that says thousands, 6 for millions, and so on."""
    # "Cycles (stopped at 2 million)" names a count, not a unit.
    count = r"(?<![\d^.,])(?:[2-9]|\d[.,]\d+) ?(?:[x×*·] ?10 ?\^ ?\d|million|e\+?\d+)"
    limit = r"(?:\bat|\bto|after|max\w*|limit|[>≥=]) ?1 ?(?:0 ?\^ ?\d|million|e\+?\d+)"
    text = re.sub(f"{count}|{limit}", "", normalise(header)).replace("_", " ")
    if power := re.search(_POWER, text):
        return int(power[1])
    if zeros := re.search(r"(?:[x×*/]|\bin|[(\[]) ?1((?:[ ,.']?0)+)s?\b", text):
        return zeros[1].count("0")
    if re.search(r"thousand|tausend|millier|kilo ?c|\bk ?cyc|[(\[] ?k ?[)\]]|'000|\b1?000s", text):
        return 3
    return 6 if re.search(r"million|\bmio\b|mega ?c|\bm ?cyc|[(\[] ?m ?[)\]]", text) else 0


def stress_unit(text: str) -> str:
    units = {"%": "%|percent|pct", "MPa": r"mpa|n/mm", "kN": r"\bkn\b", "ksi": "ksi", "psi": "psi"}
    return next((unit for unit, sign in units.items() if re.search(sign, normalise(text))), "")


def mentions_life(text: str) -> bool:
    return bool(re.search(_LIFE, words(text)))


def level_in(header: str) -> str | None:
    """The stress in a header such as "S = 0.85", "85%" or "N at 300 MPa (thousands)"."""
    text = re.sub(rf"[x×*]? ?{_POWER}|[x×*] ?10+\b|mm\^?2", "", normalise(header))
    numbers = re.findall(r"\d+(?:[.,]\d+)?", text)
    if len(numbers) != 1:
        return None
    says_stress = stress_unit(header) or re.search(rf"=|^s ?\d|\bat\b|@|level|{_STRESS}", text)
    return numbers[0] if says_stress or re.match(r"[01][.,]", numbers[0]) else None


def meaning(cell: str) -> str | None:
    """`runout`, `failure`, `yes`, `no` or `blank`; None for anything else."""
    text = normalise(cell) if re.fullmatch(r"\d[.,]0+", cell) else words(cell)
    patterns = {"runout": _RUNOUT_CELL, "failure": _FAILURE_CELL, "yes": _YES, "no": _NO}
    if cell.startswith("-") and text:
        return None
    found = (name for name, pattern in patterns.items() if re.fullmatch(pattern, text))
    return next(found, None) if text else "blank"


def mentions_runout(text: str) -> bool:
    return bool(re.search(rf"\b({_RUNOUT_PHRASE})\b", words(text)))


def is_mean_or_total(cell: str) -> bool:
    return bool(re.fullmatch(rf"({_MEAN_OR_TOTAL})( life| value| n)?", words(cell)))


def is_summary(cell: str) -> bool:
    return bool(re.match(rf"({_MEAN_OR_TOTAL}|{_OTHER_SUMMARY})\b", words(cell)))
