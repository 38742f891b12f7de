"""Files as NumPy and R write them, and long pasted tables."""

import io
from pathlib import Path

import numpy as np
import pytest
from typed_tables import found

import concrete_fatigue as cf

RIGHT = [
    (345, 1710, False),
    (338, 640, False),
    (302, 18_450, False),
    (296, 61_207, False),
    (257, 455_120, False),
    (262, 2_000_000, True),
]


@pytest.mark.parametrize(
    "style",
    [
        {"header": "stress cycles runout"},
        {"header": "stress cycles runout", "fmt": "%d"},
        {"header": "stress cycles runout", "fmt": "%12.1f"},
        {"header": "Beam tests\nStress level Cycles to failure Run-out", "fmt": "%g"},
        {"header": "stress, cycles, runout"},
        {"header": "Columns: stress cycles runout"},
        {"header": "Beam tests\nColumns: stress level, cycles, run-out", "fmt": "%g"},
        {"header": "stress cycles runout", "fmt": "%d %9d %d"},
        {"header": "stress,cycles,runout", "delimiter": ","},
        {"header": "stress\tcycles\trunout", "delimiter": "\t"},
    ],
    ids=str,
)
def test_as_numpy_saves_it(style):
    np.savetxt(content := io.BytesIO(), RIGHT, **style)
    specimens = cf.read_specimens(content.getvalue())
    assert found(specimens) == RIGHT and not specimens.doubts


@pytest.mark.parametrize(
    "path", sorted(Path(__file__).with_name("r").glob("*.txt")), ids=lambda p: p.stem
)
def test_as_r_saves_it(path):
    specimens = cf.read_specimens(path)
    assert found(specimens) == RIGHT and not specimens.doubts


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("# stress cycles", "{i} {stress} {life}"),
        ("# stress cycles remark", "{i} {stress} {life}"),
        ("specimen,stress,cycles", "{i},{stress},{life},dry"),
        ('"specimen","stress","cycles","age"', '"B{i}",{stress},{life},28,"dry"'),
    ],
)
def test_a_header_that_only_resembles_theirs_stays_in_place(header, row):
    rows = [
        row.format(i=i, stress=stress, life=f"{life}{'+' * unbroken}")
        for i, (stress, life, unbroken) in enumerate(RIGHT, 1)
    ]
    assert found(cf.read_specimens("\n".join([header, *rows]).encode())) == RIGHT


def lives(count, first=1000):
    return [first + 37 * i for i in range(count)]


def test_every_row_of_a_long_pasted_table_is_read():
    rows = [f"B{i} 0.8 {life:,}" for i, life in enumerate(lives(150))]
    text = "\n".join(["Specimen Stress level Cycles to failure", *rows])
    assert list(cf.read_specimens(text.encode()).table.cycles) == lives(150)


@pytest.mark.parametrize("separator", [",", " "])
def test_a_level_may_have_over_a_hundred_lives(separator):
    rows = [["Stress", *(f"N{i}" for i in range(1, 121))], [0.8, *lives(120)]]
    text = "\n".join(separator.join(map(str, row)) for row in rows)
    assert list(cf.read_specimens(text.encode()).table.cycles) == lives(120)


def test_a_wide_pasted_row_may_be_short():
    rows = [[0.9, *lives(400)], [0.8, *lives(350, 90_000)], [0.7, *lives(3, 900_000)]]
    text = "\n".join(["Stress level Fatigue life", *(" ".join(map(str, row)) for row in rows)])
    counts = cf.read_specimens(text.encode()).table.stress.value_counts()
    assert counts.to_dict() == {0.9: 400, 0.8: 350, 0.7: 3}


def test_a_pasted_row_past_the_limit_is_refused():
    text = f"Stress level Fatigue life\n0.9 {' '.join(map(str, lives(1200)))}\n0.8 90000 95000"
    with pytest.raises(cf.ReadingError, match="too large"):
        cf.read_specimens(text.encode())


@pytest.mark.parametrize("named", [False, True])
def test_a_long_life_may_fill_its_field(named):
    rows = [f"B{i}   " * named + f"{s:9.2f} {n:9.2f}" for i, (s, n, _) in enumerate(RIGHT)]
    specimens = cf.read_specimens(
        "\n".join(["Beam   " * named + "stress   cycles", *rows]).encode()
    )
    assert found(specimens, "stress", "cycles") == [row[:2] for row in RIGHT]


@pytest.mark.parametrize("gap", [" ", "\t", ","])
@pytest.mark.parametrize("names", ["1 2 3 4 5 6", "2 1 3 6 4 5", "2 3 5 8 9 12"])
@pytest.mark.parametrize("header", ["age cycles stress", "stress cycles age", "age stress cycles"])
def test_rs_row_names_may_be_sorted_or_thinned(gap, names, header):
    cells = [{"age": 28, "stress": s, "cycles": n} for s, n, _ in RIGHT]
    rows = [
        gap.join([name, *(str(own[key]) for key in header.split())])
        for name, own in zip(names.split(), cells, strict=True)
    ]
    specimens = cf.read_specimens("\n".join([header.replace(" ", gap), *rows]).encode())
    assert found(specimens, "stress", "cycles") == [row[:2] for row in RIGHT]


def test_a_heading_does_not_run_over_a_wide_gap():
    rows = [f"B{i}    28    {n:<9} {s}" for i, (s, n, _) in enumerate(RIGHT)]
    specimens = cf.read_specimens(
        "\n".join(["# No.   age   Nf        S     Notes", *rows]).encode()
    )
    assert found(specimens, "stress", "cycles") == [row[:2] for row in RIGHT]
