"""Text files of known specimens, with comments, titles, empty rows and remarks anywhere."""

import math
import random
from typing import NamedTuple

STOP = 2_000_000
LEVELS = [[0.85, 0.75, 0.65], [0.9, 0.8], [34.5, 29.5, 26], [400, 350, 300]]
HEADINGS = {
    "stress": ["stress", "S", "Smax", "Stress level", "Max stress"],
    "cycles": ["cycles", "N", "Nf", "Cycles to failure", "Fatigue life"],
    "name": ["specimen", "No.", "Beam"],
    "runout": ["runout", "Run-out"],
    "age": ["age", "Age (days)"],
    "remark": ["remark", "Notes"],
}
TITLES = ["Beam tests", "Fatigue life of plain concrete", "Table 2", "Series B, March 2024"]
COMMENTS = [
    "tested in March 2024",
    "dry beams",
    "Stress and cycles of the beams",
    "cast 3 May, tested 4 June",
    "rig 2",
    "lab B; frame 3",
    "checked by the operator",
    "",
]
#: Each with a remark that it can spell, and its word for a run-out.
ENCODINGS = [
    ("utf-8", "Ø 100", "run-out"),
    ("utf-8", "dry", "no failure"),
    ("utf-8-sig", "20 °C", "run-out"),
    ("utf-16", "wet", "unbroken"),
    ("cp1252", "séché", "Durchläufer"),
    ("cp850", "Riß", "Durchläufer"),
    ("cp1251", "сухой", "не разрушен"),
    ("gbk", "干燥", "未破坏"),
    ("cp949", "건조", "미파괴"),
]


class File(NamedTuple):
    content: bytes
    specimens: list[tuple]  #: each stress, life and outcome, in sorted order


def generated_file(seed):
    rng = random.Random(seed)
    stresses = rng.choice(LEVELS)
    specimens = []
    for i, stress in enumerate(stresses):
        centre = 7.5 + 6.5 * i / (len(stresses) - 1)
        lives = [
            min(round(math.exp(rng.gauss(centre, 0.8))), STOP) for _ in range(rng.randint(3, 6))
        ]
        specimens += [(stress, life, life == STOP) for life in lives]

    encoding, remark, unbroken = rng.choice(ENCODINGS)
    if rng.random() < 0.2:
        table = one_column_a_level(rng, specimens)
    else:
        table = one_row_a_specimen(rng, specimens, remark, unbroken)
    header, *rows = as_lines(rng, table)
    lines = [rng.choice(["", "", "", "# ", "#"]) + header, *rows]
    add_asides(rng, lines, rows)
    return File(rng.choice(["\n", "\r\n"]).join(lines).encode(encoding), sorted(specimens))


def one_row_a_specimen(rng, specimens, remark, word_for_runout):
    extras = rng.sample(["name", "runout", "age"], rng.randint(0, 2))
    kinds = rng.sample(["stress", "cycles", *extras], 2 + len(extras))
    kinds += ["remark"] * (rng.random() < 0.4)
    prefix, (yes, no) = rng.choice(["", "B", "#"]), rng.choice([("1", "0"), ("yes", "no")])
    table = [[rng.choice(HEADINGS[kind]) for kind in kinds]]
    for i, (stress, life, unbroken) in enumerate(specimens, 1):
        needs_mark = unbroken and not {"runout", "remark"} & {*kinds}
        cells = {
            "stress": f"{stress:g}",
            "cycles": f"{life}{'+' * needs_mark}",
            "name": f"{prefix}{i}",
            "runout": yes if unbroken else no,
            "age": "28",
            "remark": word_for_runout if unbroken else rng.choice(["", "", remark]),
        }
        table.append([cells[kind] for kind in kinds])
    return table


def one_column_a_level(rng, specimens):
    columns, heading = {}, rng.choice(["{:g}", "S={:g}"])
    for stress, life, unbroken in specimens:
        columns.setdefault(heading.format(stress), []).append(f"{life}{'+' * unbroken}")
    longest = max(map(len, columns.values()))
    filled = [cells + ["-"] * (longest - len(cells)) for cells in columns.values()]
    return [list(columns), *zip(*filled, strict=True)]


def as_lines(rng, table):
    separator = rng.choice([",", ", ", ";", "\t", " | ", " ", " ", "left", "right", "narrow"])
    if separator not in ("left", "right", "narrow"):
        return [separator.join(row) for row in table]
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    pad, gap = (
        str.ljust if separator == "left" else str.rjust,
        " " if separator == "narrow" else "   ",
    )
    return [gap.join(map(pad, row, widths)) for row in table]


def add_asides(rng, lines, rows):
    """Half of them go beside the header, where a reader is most easily misled."""
    for _ in range(rng.randint(0, 3)):
        aside = rng.choice(["", f"# {rng.choice(COMMENTS)}", f"# {rng.choice(COMMENTS)}"])
        if rng.random() < 0.15:
            aside = f"# {rng.choice(rows)}"
        at = rng.choice([0, 1, 1, len(lines), rng.randrange(len(lines)), rng.randrange(len(lines))])
        lines.insert(at, aside)
    if rng.random() < 0.3:
        lines.insert(
            rng.choice([0, 0, 0, len(lines), rng.randrange(len(lines))]), rng.choice(TITLES)
        )
