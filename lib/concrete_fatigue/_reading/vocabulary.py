"""The words of headers, run-out cells, remarks and summary rows."""

import re
import unicodedata
from functools import lru_cache

from .numbers import normalise, plain_code, take_apart

LIFE = (
    r"\b(kilo|mega|k|m|n|num)?cycle|\bli(fe|ves|fetime)\b|repetitions|zykl|lastwechsel|spielzahl"
    r"|lastspiel|ciclo|cicli|цикл|수명|寿命|壽命|循环次数|疲劳次数|疲勞次數|繰返し"
)
STRESS = r"stress|sigma|σ|spannung|\bload\b|\blevel\b|contrainte|tension|응력|应力|應力|応力"
RATIO = r"ratio|verhaltnis|比"
STRAIN = r"strain|dehnung|ε|应变|ひずみ"
LOAD = r"\bloads?\b|force|kraft|^(ober)?last$|^p ?max\b|carga|荷载|荷重|하중"
REVERSALS = r"reversal|half ?cycle|(?:^|[(\[]|, )2 ?n ?f?\b"
MEANS = "Mean lives hold no scatter, so they give no design life. Give each specimen's own life."
MEANS_OR_NOT = f"{MEANS} Name this column only if it holds such lives after all."
#: Words that can only mean a run-out, wherever they stand.
SURE_RUNOUT = (
    r"run ?outs?|(right )?censored|survived|survivor|unbroken|durchlaufer|kein bruch|ohne bruch"
    r"|(not|no|did not|non|un) ?(fail(ed|ure)?|broken|break|fractured?)|nicht gebrochen"
    r"|non rompue?|sin (rotura|fallo)|nao rompeu|niet (bezweken|gebroken)|без разруш\w*"
    r"|未破坏|未破壞|未断裂?|未失效|未破壊|未破断|미파괴|не разруш\w*"
)
_RUNOUT = rf"{SURE_RUNOUT}|suspen(ded|sion)|intact|stopped|r ?o|dnf|dl"
_INVALID = (
    r"\b(?=[a-z]{2})(?<!\bno )(in ?valid|no[nt]? valid|void|abort|discard|exclu|reject|omit"
    r"|ignor|disregard|outlier|faulty?\b|accident|damaged before|misalign|ausreisser"
    r"|malfunction|error|grips?\b|clamp|overload|power (cut|failure|outage)|(do )?not use"
    r"|ungultig|abgebrochen|verworfen|einspannung|defe[ck]t|annul|anulad)|无效|無効|作废"
)
_EQUIPMENT = r"pump|machine|rig|actuator|hydraulics?|equipment|controller|compressor|computer|valve"
_INTERRUPTED = (
    rf"\b(?<!not )(interrupt|halted|terminated|discontinued|shut ?down|unterbroch|interromp"
    rf"|({_EQUIPMENT}) (fail|broke|break|problem|trip|stop)|leak|ended (early|premature))|中断|中止"
)
_STATIC = r"\b(static|statisch|statique|estatic|monoton)|静载|静的|정적"
_RETEST = (
    r"(?<!not )\b(re ?(test|load|run)|tested again|second test|hochgesetzt"
    r"|(load|stress) (increased|raised)($| to \d))"
)
_OTHER_CENSORING = r"(left|interval) ?censor|(failed|broke) (before|between) .*inspect"
# Headers that resemble one of the roles, and are something else.
_OTHER = (
    r"\bmin|^unter|static|ultimate|predict|\bmean\b|target|crack|limit|probab"
    r"|thermal|freeze|\bper\b|\brate\b|^log|^l[gn]\b"
)
_COMPUTED = (
    r"^(log|lg|ln) ?(10|e)?(\b|[ns])|\b(log|lg|ln|rank|rang|probab\w*|reliab\w*|survival|pf)\b"
    r"|fail\w* ?[(\[]?%|(%|percent) ?fail|概率|存活率"
)
_UNITS_OF_A_TEST = r"(specimens|samples|units|items|tests|beams|pieces|(der )?proben|in state)"
# The first pattern that matches a header gives its role, and a rank: 0 is the surest.
_ROLES = [
    ("minimum", 0, r"\bmin(imum|imal)?\b|[sσfp]c?,? ?min|\blower|^unter(spannung|last|kraft)"),
    ("minimum", 0, r"^valley|最小|下限"),
    ("minimum", 0, r"^mean (stress|load)|^(s|σ|sigma) ?m(ean)?$|mittelspannung"),
    ("condition", 0, r"temperat|^temp\b|fre[qc]u|\bfreq|^hz$|^r( value| wert| ?=)?$|^r\b.*ratio"),
    ("condition", 0, r"^(loading rate|environment|exposure|moisture)$|温度|频率|周波数"),
    ("condition", 0, r"^(lastverhaltnis|rapport de charge|relacion de carga)$"),
    ("cycles", 3, r"^(log|lg|ln) ?(10|e)? ?(n ?f?|cycles|life)?$"),
    (None, 0, _OTHER),
    ("cycles", 0, r"^(cycles?( to failure)?|(fatigue )?li(fe|ves)|n(umber|o)? of cycles|n ?f)$"),
    ("status", 1, r"indicator|^censoring$|^(?=.*(run ?out|censored))(?!.*cycle).*fail"),
    ("failed", 1, r"^(uncensored|not censored)$"),
    ("runout", 0, r"^(?!.*cycle).*(run ?outs?\b|censor|surviv|unbroken|suspend|durchlauf)|^ro$"),
    ("runout", 0, rf"^(not|no|did not|non|un) ?(fail|brok|break|fractur)|^({SURE_RUNOUT}|cens)$"),
    ("cycles", 1, rf"{LIFE}|^n (fail|failure|to failure)$|^(in )?(thousands|millions)$"),
    ("cycles", 2, REVERSALS),
    ("failed", 1, r"^(is |specimen )?(fail(ed|ure)?|broken?|fractured?|event|bruch|gebrochen)$"),
    ("failed", 1, r"^(ruptured?|rompue?|rotura|是否(破坏|断裂|失效))$"),
    ("status", 2, r"status|^(test )?(result|outcome|ergebnis)$"),
    ("stress", 0, r"^(max(imum)? )?(stress( level| max)?|load level|level|s ?(max)?|s ?c,? ?max)$"),
    ("stress", 1, rf"{STRESS}|^[sf] ?c?,? ?max\b|^ratio$|^amplitude$|^mpa$|^f ?max"),
    ("cycles", 1, r"^n$"),
    ("stress", 2, rf"^(?!.*(fail|final|residual|bruch)).*({LOAD}|{STRAIN})"),
    ("count", 0, rf"^(counts?|quantity|qty|anzahl|stuck(zahl)?|数量)( of)?( {_UNITS_OF_A_TEST})?$"),
    ("count", 0, r"^(pcs|cantidad|quantidade|quantit[ae])$"),
    ("count", 0, rf"^((n|no|num|number)( of)? {_UNITS_OF_A_TEST}|specimen count)$"),
    ("group", 0, r"^(mix|mixture|series|group|batch|material|concrete|mischung|serie)\b"),
    ("remark", 0, r"note|remark|comment|observ|mode\b|bemerk|备注|備考|비고|примеч"),
    ("id", 0, r"^(specimen|sample|beam|test|id|no|nr|number|rank|index|probe|[ijr])\b|번호"),
    ("id", 0, r"^(name|label|prism|cylinder|prufkorper|proben\w+|eprouvette|probeta)$|编号"),
]
_CELLS = {
    "runout": rf"{_RUNOUT}|r|c|s|right|\+|>",
    "failure": r"(fail(ed|ure)?|broken?|fractured?|ruptured?)( (in|at|by) .*)?|f|exact|uncensored"
    r"|(ge)?br[uo]ch(en)?|破坏|断裂",
    "yes": r"1|true|yes|y|t|x|✓|✔|\*|ja|oui|si|sim|wahr|vrai|verdadero|是",
    "no": r"0|false|no|n|nein|non|nao|falsch|faux|falso|否",
}
_CAMEL_CASE = re.compile(r"[A-Z](?<=[a-z]{2}[A-Z])[a-z]")
_PUNCTUATION = dict.fromkeys(map(ord, "-–—_./?:#"), " ")
_MEAN_OR_TOTAL = (
    r"(geo(metric )?|arithmetic |group |level )?(mean|average)|avg|ave$|μ$|median|mittelwert"
    r"|moyenne|promedio|平均\w*|均值|평균|(sub ?|grand )?total|sum|summe"
)
_SPREAD = r"s ?d|std|st ?dev|standard dev\w*|c ?o? ?v|标准差|変動係数|变异系数"
_MEAN_SIGN = re.compile("\\b(?:[nx][\u0304\u0305]|n(?:mean|avg|ave)\\b)")  # N with a bar, or Nmean
_OTHER_SUMMARY = rf"count|min(imum)?|max(imum)?|{_SPREAD}"


@lru_cache(maxsize=20_000)
def words(text: str) -> str:
    """Lower-case words without accents, so that Run-Out, run_out and RunOut compare equal."""
    text = _MEAN_SIGN.sub("mean ", normalise(_CAMEL_CASE.sub(r" \g<0>", text)))
    if not text.isascii():
        bare = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFD", text))
        text = unicodedata.normalize("NFC", bare)
    return " ".join(text.translate(_PUNCTUATION).split())


@lru_cache(maxsize=20_000)
def role_and_rank(header: str) -> tuple[str | None, int]:
    """What a column holds, and how weak that reading is."""
    header = header[:150]
    if not header or take_apart(header) or re.search(r"[(\[]min[)\]]", normalise(header)):
        return None, 0
    name = words(re.split(r"[(\[]|[x×*/] ?10", header)[0]) or words(header.strip("()[]"))
    name = re.sub(r"(?<=.) (%|mpa|kn)$", "", name)
    for found, rank, pattern in _ROLES:
        if re.search(pattern, name):
            own_code = found in ("runout", "failed") and re.search(r"[01] ?[=:]", header)
            return ("status" if own_code else found), rank
    if header in ("T", "f") or re.search(r"[(\[/ ](hz|°[cf])\b", normalise(header)):
        return "condition", 0
    if name in ("p", "f") and "kn" in normalise(header):
        return "stress", 2
    return ("id", 0) if header == "#" else (None, 0)


def role(header: str) -> str | None:
    return role_and_rank(header)[0]


@lru_cache(maxsize=20_000)
def meaning(cell: str) -> str | None:
    """`runout`, `failure`, `yes`, `no` or `blank`; None for anything else."""
    text = words(plain_code(cell))
    if not text:
        return None if "?" in cell else "blank"
    found = (name for name, pattern in _CELLS.items() if re.fullmatch(pattern, text))
    return None if cell.startswith("-") else next(found, None)


@lru_cache(maxsize=20_000)
def mentions_runout(text: str) -> bool:
    return bool(re.search(rf"\b({_RUNOUT})\b", words(text)))


@lru_cache(maxsize=20_000)
def says_runout(remark: str) -> bool:
    """Whether a remark, or one clause of it, states a run-out: "Run-out, test stopped"."""
    clauses = map(words, re.split(r"[,;:()]| [-–] ", remark)[:5])
    statement = rf"({SURE_RUNOUT})( (at|after|bei|nach) .*)?"
    return "?" not in remark and any(re.fullmatch(statement, clause) for clause in clauses)


@lru_cache(maxsize=20_000)
def says_invalid(text: str) -> bool:
    return bool(re.search(_INVALID, words(text)))


def says_only_stopped(text: str) -> bool:
    """Whether all that is held against a test is that it was ended, as a run-out's is."""
    rest = re.sub(r"abort\w*|abgebrochen", "", words(text))
    return says_invalid(text) and not says_invalid(rest)


def says_interrupted(text: str) -> bool:
    """Whether a test is said to have ended for another reason than the specimen's failure."""
    return bool(re.search(_INTERRUPTED, words(text)))


def says_static(text: str) -> bool:
    return bool(re.search(_STATIC, words(text)))


def says_retest(text: str) -> bool:
    return bool(re.search(_RETEST, words(text)))


def says_other_censoring(text: str) -> bool:
    """Whether a specimen is said to have broken at an unknown time."""
    return bool(re.search(_OTHER_CENSORING, words(text)))


def known_words(text: str) -> int:
    """How many words and signs that bear on the numbers the text holds."""
    signs = r"×(?= ?1)|10\^\d|\d ?[→↑†‡](?![\w%])|≥ ?\d|[(\d][万萬千]|(^|; )σ ?(max)?\b|με"
    spelt = f"{SURE_RUNOUT}|{_INVALID}|{LIFE}|{signs}|备注|備考|破坏|응력|应力|応力"
    return len(re.findall(spelt, words(text)))


def is_mean_or_total(cell: str) -> bool:
    return bool(re.match(rf"({_MEAN_OR_TOTAL})\b", words(cell)))


def names_runouts(header: str) -> bool:
    """Whether a count under this header is that of a specimen which did not fail."""
    is_said = role(header) == "runout" or re.search(rf"\b({SURE_RUNOUT})", words(header))
    return bool(is_said) and not names_computed(header)


def names_count(header: str) -> bool:
    """Whether a header may stand over counts of specimens, though it need not."""
    counts = (
        r"n|num(ber)?( of .*)?|freq(uency)?|weights?|(anzahl|nombre|pieces)\b.*|replicates|times"
    )
    return bool(re.fullmatch(counts, words(header)))


def names_no_life(header: str) -> bool:
    """Whether a header speaks of a serial number or of a measurement."""
    labels = r"\b(serial|tag|code|job|order|lot|date|no|nr|id|ref)\b"
    unit = r"[(\[/ ](mm\S*|[kmg]pa|kn|k?g|s|h|ms|min|days?|[μu]m|με|m/s|°c|%)[)\]]?$"
    return bool(re.search(labels, words(header)) or re.search(unit, normalise(header)))


def names_means(header: str) -> bool:
    means = r"\b((geo)?mean|averaged?|avg|ave|median|mittelwert|mittlere|promedio|moyen)\b|平均"
    return bool(re.search(rf"({means})(?! (stress|load|str|freq))", words(header)))


def names_computed(header: str) -> bool:
    """Whether a header speaks of a logarithm, a rank or a probability."""
    return bool(re.search(_COMPUTED, words(header)))


def names_other_count(header: str) -> bool:
    """Whether a header says that its numbers are not tested lives, however like them they look."""
    name, others = words(header), "calc|estim|fit|model|last|inspect|counter|reading|zahler"
    return bool(re.search(rf"{_OTHER}|{others}", name)) or any(
        check(header) for check in (names_means, names_spread, is_summary, names_computed)
    )


def names_spread(header: str) -> bool:
    return bool(re.search(rf"\b({_SPREAD})\b", words(header)))


def is_summary(cell: str) -> bool:
    return bool(re.match(rf"({_MEAN_OR_TOTAL}|{_OTHER_SUMMARY})\b", words(cell)))
