"""A valid file is spoilt as users spoil theirs. It is then never misread in silence."""

import csv
import io
import math
import random
from dataclasses import dataclass
from itertools import accumulate, groupby, zip_longest
from statistics import fmean, geometric_mean, median, stdev

import pytest

import concrete_fatigue as cf

STOP = 2_000_000
LEVELS = [[0.9, 0.85, 0.8, 0.7], [85, 80, 75, 65], [34.5, 32, 29.5, 26], [400, 350, 300, 260]]
SUMMARIES = [[fmean], [geometric_mean], [fmean, stdev], [fmean, median, stdev], [min, max, fmean]]


@dataclass
class File:
    """A header and rows. `lives` are the columns of lives, and `stress` is that of the stress."""

    layout: str
    rows: list[list]
    lives: list[int]
    stress: int | None
    specimens: list[tuple]
    separator: str

    def content(self):
        text = io.StringIO()
        csv.writer(text, delimiter=self.separator).writerows(self.rows)
        return text.getvalue().encode()


def life_cell(life):
    return f"{life}+" if life == STOP else life


def harmless_columns(rng, lives):
    """What laboratories keep beside their lives."""
    first, start = rng.choice([1, 101, 2401, 50211]), rng.randrange(10**6)
    counter = list(accumulate([start, *lives]))
    kinds = [
        {"Specimen": [f"B{i}" for i in range(len(lives))]},
        {rng.choice(["No.", "Lab no", "Tag", "Piece"]): range(first, first + len(lives))},
        {"Start": counter[:-1], "End": counter[1:]},
        {"Counter reading": counter[1:]},
        {"Weight (g)": [rng.randint(11800, 12400) for _ in lives]},
        {"Age": [rng.randint(88, 95) for _ in lives]},
        {"log N": [round(math.log10(life), 3) for life in lives]},
        {"Duration (s)": [round(life / 5) for life in lives]},
        {"Remarks": [rng.choice(["hydraulic grips", "wet", "outliers kept"])] * len(lives)},
    ]
    return {name: cells for kind in rng.sample(kinds, 2) for name, cells in kind.items()}


def valid_file(rng):
    stresses, digits = rng.choice(LEVELS)[: rng.randint(2, 4)], rng.choice([3, 7, 7])
    scatter, order, levels = rng.uniform(0.5, 1.3), rng.choice([sorted, list]), {}
    for i, stress in enumerate(stresses):
        centre = 7.5 + 6 * i / (len(stresses) - 1)
        lives = (math.exp(rng.gauss(centre, scatter)) for _ in range(rng.randint(3, 12)))
        levels[stress] = order(min(round(float(f"{n:.{digits}g}")), STOP) for n in lives)
    specimens = [(s, life, life == STOP) for s, lives in levels.items() for life in lives]
    layout, separator = (
        rng.choice(["specimens", "specimens", "columns", "rows"]),
        rng.choice(",;\t"),
    )
    width = max(map(len, levels.values()))

    if layout == "columns":
        columns = [[f"S = {s}", *map(life_cell, lives)] for s, lives in levels.items()]
        rows = [*map(list, zip_longest(*columns, fillvalue=""))]
        return File(layout, rows, [*range(len(levels))], None, specimens, separator)
    if layout == "rows":
        rows = [["Stress", *(f"N{i + 1}" for i in range(width))]]
        rows += [[s, *map(life_cell, own), *[""] * (width - len(own))] for s, own in levels.items()]
        return File(layout, rows, [*range(1, width + 1)], 0, specimens, separator)

    stress, lives, unbroken = zip(*specimens, strict=True)
    columns = {"Stress": stress, "Cycles": [*map(life_cell, lives)]}
    if rng.random() < 0.5:
        columns |= {"Cycles": lives, "Run-out": ["yes" if each else "no" for each in unbroken]}
    columns |= harmless_columns(rng, lives)
    names = rng.sample([*columns], len(columns))
    rows = [names, *map(list, zip(*(columns[name] for name in names), strict=True))]
    return File(layout, rows, [names.index("Cycles")], names.index("Stress"), specimens, separator)


def lives_by_level(file):
    return {s: [each[1] for each in own] for s, own in groupby(file.specimens, lambda e: e[0])}


def new_row(file, stress, life):
    row = [""] * len(file.rows[0])
    row[file.stress], row[file.lives[0]] = stress, life
    if "Run-out" in file.rows[0]:
        row[file.rows[0].index("Run-out")] = "no"
    return row


def shift_a_column(rng, file):
    """The header slips sideways, or the last rows do, or a column of lives slips down."""
    # Lives that only slip to the next stress level make another valid table, so that is not tried.
    across_levels = {"columns": "rows", "rows": "down"}.get(file.layout)
    way = rng.choice(
        [w for w in ["header left", "header right", "rows", "down"] if w != across_levels]
    )
    header, *body = file.rows
    if way == "header left":  # as a row of names in front does it
        file.rows = [header, *([i, *row] for i, row in enumerate(body, 1))]
    elif way == "header right":
        file.rows[0] = ["", *header]
    elif way == "rows":
        for row in body[rng.randrange(len(body)) :]:
            row.insert(0, "")
    else:
        column = rng.choice(file.lives)
        cells = ["", *(row[column] for row in body)]
        file.rows.append([""] * len(header))
        for row, cell in zip(file.rows[1:], cells, strict=True):
            row[column] = cell


def add_summaries(rng, file):
    """With no label, as a row below each level's lives or as a column beside them."""
    functions, levels = rng.choice(SUMMARIES), lives_by_level(file)
    summaries = {s: [max(round(f(own)), 1) for f in functions] for s, own in levels.items()}
    if file.layout == "columns":
        file.rows += map(list, zip(*summaries.values(), strict=True))
    elif file.layout == "rows":
        numbers = range(len(file.lives) + 1, len(file.lives) + 1 + len(functions))
        file.rows[0] += rng.choice([[""] * len(functions), [f"N{i}" for i in numbers]])
        for row in file.rows[1:]:
            row += summaries[row[0]]
    else:
        rows, is_in_front = file.rows[:1], rng.random() < 0.2
        for stress, own in groupby(file.rows[1:], lambda row: row[file.stress]):
            added = [new_row(file, stress, value) for value in summaries[stress]]
            lives = list(own)
            rows += added + lives if is_in_front else lives + added
        file.rows = rows


def add_static_tests(rng, file):
    highest = file.specimens[0][0]
    strength = {0.9: 1.0, 85: 100}.get(highest, round(highest / 0.9, 1))
    life, count = rng.choice([1, 1, 0.5, 0.25]), rng.randint(1, 3)
    if file.layout == "columns":
        cells = [f"S = {strength}", *[life] * count]
        file.rows = [[cell, *row] for cell, row in zip_longest(cells, file.rows, fillvalue="")]
    elif file.layout == "rows":
        file.rows.insert(1, [strength, *[life] * count])
    else:
        at = rng.choice([1, len(file.rows)])
        file.rows[at:at] = [new_row(file, strength, life) for _ in range(count)]


def set_halves_side_by_side(rng, file):
    header, *body = file.rows
    half, gap = rng.choice([len(body) // 2, (len(body) + 1) // 2]), [""] * rng.randint(0, 1)
    as_pandas_does = header if file.layout == "columns" else [f"{name}.1" for name in header]
    again = rng.choice([header, header, as_pandas_does, [""] * len(header)])
    pairs = zip_longest(body[:half], body[half:], fillvalue=[""] * len(header))
    file.rows = [header + gap + again, *(left + gap + right for left, right in pairs)]


def outcome(file):
    """Follows the first advice of each question and warning, until none is left to follow."""
    options, outcomes = {}, []
    for _ in range(8):
        try:
            read = cf.read_specimens(file.content(), **options)
        except cf.ReadingError as error:
            doubts = [error.doubt]
            outcomes.append("asked")
        else:
            doubts = read.doubts
            found = read.table[["stress", "cycles", "runout"]].itertuples(index=False, name=None)
            is_right = sorted(found) == sorted(file.specimens)
            outcomes.append("right" if is_right else "warned" if doubts else "misread in silence")
        before = dict(options)
        for doubt in (doubt for doubt in doubts if doubt.choices):
            if doubt.option == "leave_out":
                options["leave_out"] = [*options.get("leave_out", []), doubt.choices[0]]
            else:
                options.setdefault(doubt.option, doubt.choices[0])
        if options == before:
            break
    return outcomes


@pytest.mark.parametrize(
    "spoil", [shift_a_column, add_summaries, add_static_tests, set_halves_side_by_side]
)
def test_a_spoilt_file_is_read_rightly_or_asked_about_or_warned_of(spoil):
    files, silent, read = 120, [], 0
    for seed in range(files):
        rng = random.Random(seed)
        file = valid_file(rng)
        if cf.read_specimens(file.content()).doubts:  # the next test counts such files
            continue
        spoil(rng, file)
        outcomes = outcome(file)
        silent += [seed] * ("misread in silence" in outcomes)
        read += outcomes[-1] != "asked"
    assert not silent
    assert read > files / 10  # refusing every file would pass too


def test_at_most_one_valid_file_in_fifty_gets_a_warning():
    files, warned = 400, []
    for seed in range(files):
        file = valid_file(random.Random(seed))
        read = cf.read_specimens(file.content())
        assert len(read.table) == len(file.specimens), seed
        warned += [(seed, read.warnings)] * bool(read.warnings)
    assert len(warned) <= files / 50, warned


@pytest.mark.parametrize("seed", [5062, 5076])
def test_summaries_that_differ_between_the_levels_get_no_flag(seed):
    rng = random.Random(seed)
    file = valid_file(rng)
    add_summaries(rng, file)
    doubts = cf.read_specimens(file.content()).doubts
    assert "of the other lives" in doubts[0].cause
    assert "leave_out" not in [doubt.option for doubt in doubts]
