"""Small tables for the reader's tests, and ways to read them. A / ends a row."""

from itertools import accumulate, zip_longest

import numpy as np
import pytest

import concrete_fatigue as cf


def read(*rows, encoding_used="utf-8", **options):
    return cf.read_specimens("\n".join(rows).replace(" / ", "\n").encode(encoding_used), **options)


def doubt(table, **options):
    """The question that stops the reading of a typed table, or of a file's bytes."""
    with pytest.raises(cf.ReadingError) as caught:
        (read if isinstance(table, str) else cf.read_specimens)(table, **options)
    return caught.value.doubt


def found(specimens, *columns):
    wanted = list(columns or ["stress", "cycles", "runout"])
    return list(specimens.table[wanted].itertuples(index=False, name=None))


LAB_LIVES = {
    0.85: [1240, 3310, 2105, 860],
    0.75: [41200, 88750, 23900, 152300],
    0.65: [912400, 1384600, 2000000, 2000000],
}


LAB_SPECIMENS = [
    (stress, life, life == 2e6) for stress, lives in LAB_LIVES.items() for life in lives
]


def lab_table(header, row, runout="{}+", thousands=""):
    """`row` is a format with the specimen's number i, its stress s, that in per cent p, and n."""
    rows = []
    for i, (stress, life, unbroken) in enumerate(LAB_SPECIMENS, 1):
        text = f"{life:,}".replace(",", thousands)
        life_text = runout.format(text) if unbroken else text
        rows.append(row.format(i=i, s=stress, p=round(100 * stress), n=life_text))
    return " / ".join([header, *rows])


def lab_table_by_level(header, after=""):
    rows = (
        ",".join([str(stress), *(f"{n}{'+' * (n == 2e6)}" for n in lives)])
        + after.format(sum(lives) // 4)
        for stress, lives in LAB_LIVES.items()
    )
    return " / ".join([header, *rows])


def with_means(row, mean_row):
    """A long table with a row for the mean after each stress level."""
    rows = []
    for stress, lives in LAB_LIVES.items():
        rows += [row.format(i=i, s=stress, n=f"{n}{'+' * (n == 2e6)}") for i, n in enumerate(lives)]
        rows.append(mean_row.format(s=stress, n=round(sum(lives) / 4)))
    return " / ".join(["Specimen,S,N", *rows])


THREE_SPECIMENS = [(0.8, 1000, False), (0.7, 100_000, False), (0.6, 10_000_000, True)]


def found_in_whole_cycles(specimens):
    table = specimens.table.round({"cycles": 0})
    return list(table[["stress", "cycles", "runout"]].itertuples(index=False, name=None))


def read_beside(header, cells, **options):
    lives = [".8,1200", ".8,3100", ".8,5200", ".7,42000", ".7,870000", ".7,970000"]
    rows = zip(["Smax,N", *lives], [header, *cells.split(",")], strict=True)
    return read(" / ".join(map(",".join, rows)), **options)


def measured(labels, gain, header="Type", seed=0):
    """Every stress differs, and the specimens of the last label last `gain` times as long."""
    rng = np.random.default_rng(seed)
    stress, cells = rng.uniform(3.5, 5, 16), np.resize(labels, 16)
    lives = np.exp(30 - 4.5 * stress + rng.normal(0, 0.5, 16)) * gain ** (cells == labels[-1])
    rows = (f"{c},{s:.3f},{n:.0f}" for c, s, n in zip(cells, stress, lives, strict=True))
    return " / ".join([f"{header},stress,cycles", *rows])


LEVELS = {
    0.9: [1710, 640, 2931, 1122],
    0.8: [18_450, 61_207, 9338, 27_764],
    0.7: [455_120, 1_290_843, 2_000_000, 2_000_000],
}


RIGHT = [(stress, life, life == 2e6) for stress, lives in LEVELS.items() for life in lives]


ROWS = [f"{stress},{life}{'+' * unbroken}" for stress, life, unbroken in RIGHT]


LIVES = [life for _, life, _ in RIGHT]


def beside(heading, cells, rows=ROWS):
    pairs = zip_longest(rows, cells, fillvalue="")
    return [f"Stress,Cycles,{heading}", *(f"{row},{cell}" for row, cell in pairs)]


def answered(*rows):
    """The file as it is read when each question has had its first answer."""
    options = {}
    while True:
        try:
            return read(*rows, **options)
        except cf.ReadingError as error:
            assert error.doubt.option not in options
            options[error.doubt.option] = error.doubt.choices[0]


FITTED = ["0.9,702,950", "0.85,6410,4870", "0.8,19330,25100", "0.75,171200,129000"]


COUNTER = list(accumulate([5200, *LIVES]))
