"""Tables that are not one row a specimen. In the examples, / ends a row."""

import hashlib

import numpy as np
import pandas as pd
import pytest
from typed_tables import found, read

import concrete_fatigue as cf

ONE_MIX = [(0.85, 1200), (0.85, 3100), (0.75, 42000), (0.75, 97000)]
TWO_MIXES = [
    ("Mix A", 0.85, 1200),
    ("Mix A", 0.75, 42000),
    ("Mix B", 0.85, 5000),
    ("Mix B", 0.75, 90000),
]


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("S,N / .85,1200 / ,3100 / .75,42000 / ,97000", "carries down"),
        ("S,N / .85,1200 / ditto,3100 / .75,42000 / .75,97000", "carries down"),
        ("S,N / .85,1200 / ,3100 / Mean,2150 / .75,42000 / ,97000", "carries down"),
        ("S,N / -.85,1200 / -.85,3100 / -.75,42000 / -.75,97000", "magnitudes"),
        ("S,N1,N2,N3,Mean / .85,1200,3100,-,2150 / .75,42000,97000,,69500", "row a stress level"),
        ("Stress,Specimen 1,Specimen 2 / .85,1200,3100 / .75,42000,97000", "row a stress level"),
        ("S,1,2 / .85,1200,3100 / .75,42000,97000", "row a stress level"),
        ("S,kilocycles, / .85,1.2,3.1 / .75,42,97", "row a stress level"),
        ("Stress,Cycles, / ,1,2 / .85,1200,3100 / .75,42000,97000", "row a stress level"),
        ("S = 0.85 / cycles / 1200 / 3100 / S = 0.75 / cycles / 42000 / 97000", "from its title"),
        ("id,N / Level 0.85 / 1,1200 / 2,3100 / Level 0.75 / 1,42000 / 2,97000", "from its title"),
        ("S=0.85,,S=0.75, / No,N,No,N / 1,1200,1,42000 / 2,3100,2,97000", "from its title"),
        ("S,N / Set 1 / .85,1200 / .85,3100 / Set 2 / .75,42000 / .75,97000", "not data"),
        ("S,2Nf / .85,2400 / .85,6200 / .75,84000 / .75,194000", "halved"),
        (
            "Stress,,Cycles to / min,max,failure / .1,.85,1200 / .1,.85,3100 / .1,.75,42000 / "
            ".1,.75,97000",
            "'Stress max'",
        ),
        (
            "Stress,Life / Smax,Nf / -,x10^3 / .85,1.2 / .85,3.1 / .75,42 / .75,97",
            "multiplied by 1,000",
        ),
    ],
)
def test_one_mix(text, note):
    specimens = read(text)
    assert found(specimens, "stress", "cycles") == ONE_MIX
    assert set(specimens.table.group) == {"all"} and note in " ".join(specimens.notes)


@pytest.mark.parametrize(
    "text",
    [
        "Tests / Mix A / S,N / .85,1200 / .75,42000 / Mix B / S,N / .85,5000 / .75,90000",
        "S,N / Mix A / .85,1200 / .75,42000 / Mix B / .85,5000 / .75,90000",
        "Mix,A / S,N / .85,1200 / .75,42000 / Mix,B / S,N / .85,5000 / .75,90000",
        "Mix A / S,N / -,kcycles / .85,1.2 / .75,42 / Mix B / S,N / -,kcycles / .85,5 / .75,90",
        "Mix A,,,Mix B, / S,N,,S,N / .85,1200,,.85,5000 / .75,42000,,.75,90000",
        "Mix A,,Mix B, / 0.85,0.75,0.85,0.75 / 1200,42000,5000,90000",
        "Mix A / 0.85,0.75 / 1200,42000 / Mix B / 0.75,0.85 / 90000,5000",
    ],
)
def test_titles_name_groups(text):
    assert sorted(found(read(text), "group", "stress", "cycles")) == sorted(TWO_MIXES)
    assert set(read(text, group="none").table.group) == {"all"}


def test_an_aborted_test_at_the_end_of_a_block_is_no_title():
    specimens = read("A / S,N / .85,1200 / .8, / B / S,N / .85,5000")
    assert list(specimens.table.group) == ["A", "B"] and specimens.left_out[0].row == 4


def test_groups_come_from_several_columns_and_carry_down():
    text = "mix,R,N / A,0.1,100 / ,0.5,200 / B,0.1,300 / ,0.1,400"
    groups = read(text, group=["mix", "R"]).table.group
    assert list(groups) == ["A, 0.1", "A, 0.5", "B, 0.1", "B, 0.1"]


@pytest.mark.parametrize("header", ["quantity", "Count", "No. of specimens", "Anzahl"])
def test_a_count_repeats_its_row(header):
    table = read(f"S,N,{header} / .8,100,1 / .7,9000,3 / .6,2e6+,12").table
    assert list(table.groupby("row").size()) == [1, 3, 12] and table.runout.sum() == 12


def test_the_size_of_each_level_multiplies_nothing():
    assert len(read("S,N,count / .8,100,2 / .8,300,2 / .7,9000,1").table) == 3


@pytest.mark.parametrize("gap", ["B2,.85,,machine fault", "B2,.85,aborted,", "B2,.85,-,", "B2,,,"])
def test_a_test_with_no_life_is_left_out_and_named(gap):
    specimens = read(f"id,S,N,remark / B1,.85,1200, / {gap} / B3,.75,42000, / B4,.75,97000,")
    assert list(specimens.table.row) == [2, 4, 5]
    assert (
        [each.row for each in specimens.left_out] == [each.row for each in specimens.doubts] == [3]
    )


@pytest.mark.parametrize(
    "text",
    [
        "S,kein Bruch,Bruch,N / .8,,x,1200 / .7,x,,2100000",
        "S,cycles to failure,run-out cycles / .8,1200, / .7,,2100000",
        'S,N,remark / .8,1200,no run-out / .7,2100000,"Run-out, test stopped"',
        "S,N,End / .8,1200,shear / .7,2100000,no failure",
    ],
)
def test_runouts_in_other_places(text):
    assert found(read(text), "cycles", "runout") == [(1200, False), (2100000, True)]


@pytest.mark.parametrize("rows", ["2,4-5", [2, "4", 5], ("2", "4-5")])
def test_named_rows_are_left_out_and_listed(rows):
    specimens = read("S,N / .85,1200 / ,3100 / .75,4?000 / ,97000 / ,130000", leave_out=rows)
    assert found(specimens, "row", "stress") == [(3, 0.85), (6, 0.75)]
    assert specimens.left_out[1] == (4, ".75 | 4?000", "on request")


@pytest.mark.parametrize(
    ("header", "name", "unit"),
    [
        ("Last [MPa]", "stress", "MPa"),
        ("loads", "load", ""),
        ("Pmax (kN)", "load", "kN"),
        ("strain (µε)", "strain", "µε"),
        ("strain (%)", "strain", "percent"),
    ],
)
def test_the_stress_keeps_its_name_and_unit(header, name, unit):
    specimens = read(f"{header},Ncycles / 4,1200 / 3,42000")
    assert (specimens.stress_name, specimens.stress_unit) == (name, unit)
    assert list(specimens.table.stress) == [4, 3]


def test_a_path_its_bytes_and_its_dataframe_read_alike(write):
    path = write("S,N,runout\n0.85,1200,no\n0.7,2000000,yes\n")
    by_path, by_bytes = cf.read_specimens(path), cf.read_specimens(path.read_bytes(), name="a.csv")
    pd.testing.assert_frame_equal(by_bytes.table, by_path.table)
    pd.testing.assert_frame_equal(cf.read_specimens(pd.read_csv(path)).table, by_path.table)
    assert by_path.checksum == by_bytes.checksum == hashlib.sha256(path.read_bytes()).hexdigest()
    assert (by_path.name, by_bytes.name, by_bytes.path) == (path.name, "a.csv", None)


@pytest.mark.parametrize(
    "frame",
    [
        pd.DataFrame({0.85: [1200, 3100, np.nan], 0.75: [42000, 97000, None]}),
        pd.DataFrame(ONE_MIX, columns=["S", "N"]).astype({"S": "float32", "N": "Int64"}),
        pd.DataFrame(ONE_MIX, columns=["S", "N"]).assign(runout=False).set_index("S"),
        pd.DataFrame([("S", "N"), *ONE_MIX]),
    ],
)
def test_dataframes(frame):
    assert found(cf.read_specimens(frame), "stress", "cycles") == ONE_MIX
