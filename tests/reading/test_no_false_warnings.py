"""What only resembles a fault gets no warning. A / ends a row."""

import pytest
from typed_tables import COUNTER, LIVES, RIGHT, ROWS, beside, found, measured, read


@pytest.mark.parametrize("heading", ["Pf", "Survival", "F", "Rank", "lgN", "Failure (%)"])
def test_a_column_that_is_computed_from_the_lives_gets_no_warning(heading):
    rows = []
    for stress, median in [(0.85, 1000), (0.75, 40_000), (0.65, 900_000)]:
        for rank, factor in enumerate([0.2, 0.6, 1.1, 1.6, 2.7], 1):
            value = {"Rank": rank, "lgN": len(str(median)) + rank / 7, "Failure (%)": 16.7 * rank}
            rows.append(f"{stress},{median * factor:.0f},{value.get(heading, rank / 6):.3g}")
    specimens = read(" / ".join([f"Smax,N,{heading}", *rows]))
    assert not specimens.doubts and not specimens.table.runout.any()


def test_the_axis_of_a_probability_paper_gets_no_warning():
    rows = [
        f"{stress},{median * factor:.0f},{score}"
        for stress, median in [(0.85, 1000), (0.75, 40_000), (0.65, 900_000)]
        for factor, score in [(0.2, -1.7), (0.6, -0.9), (1.1, -0.37), (1.6, 0.09), (2.7, 0.58)]
    ]
    assert not read(" / ".join(["Smax,N,Y", *rows])).doubts


def test_lives_that_pass_a_usual_count_by_chance_get_no_warning():
    assert not read("N / " + " / ".join(map(str, range(1_600_000, 2_100_000, 700)))).doubts


def test_long_lives_with_decimals_and_gigacycle_tests_are_read_without_a_word():
    assert not read("N / 3878.66 / 93114.33 / 8120433.25").doubts
    assert not read("N / 2.1e7 / 8.4e8 / 1e10+").doubts


@pytest.mark.parametrize(
    "text",
    [
        "No,S,N / 1,.6,2e6+ / 2,.6,2e6+ / 1,.7,103800 / 2,.7,211000",
        "S,N,remark / .8,900,pre-test UPV ok / .7,8000, / .6,2e6+,to be retested",
        "S,N,Start temperature / .8,1038,20 / .8,1620,21 / .7,15210,20",
    ],
)
def test_what_only_resembles_a_retest_or_an_interval_gets_no_warning(text):
    assert not read(text).doubts


def test_a_column_that_makes_no_difference_is_seldom_warned_of():
    assert sum(bool(read(measured(["A", "B"], 1, seed=s)).doubts) for s in range(100)) <= 3


@pytest.mark.parametrize(
    "text",
    [
        "No,S,N / 1,.8,100 / 2,.8,900 / 3,.8,5000 / 1,.7,2100 / 2,.7,19000 / 3,.7,99000",
        "No,Stress level,, / ,S = 0.8,S = 0.7,S = 0.6 / 1,100,2100,41000 / 2,900,19000,390000",
    ],
)
def test_specimens_that_are_numbered_in_the_order_of_their_lives_get_no_warning(text):
    assert not read(text).doubts


def test_a_failure_at_once_among_other_short_lives_is_no_static_test():
    assert not read("Stress,Cycles / 0.9,1", *ROWS).doubts


def test_round_lives_that_lie_evenly_are_no_means():
    assert not read("S,N / .9,1200 / .9,1800 / .9,1500 / .8,20000 / .8,40000 / .8,30000").doubts


@pytest.mark.parametrize(
    ("heading", "cells"),
    [
        ("Piece", range(1000, 13_000, 1000)),
        ("Lab no", [life + 7 * i**3 for i, life in enumerate(LIVES)]),
        ("Machine", COUNTER[1:]),
        ("Counter at end", [life + 900 * i**2 for i, life in enumerate(LIVES)]),
        ("From,To", [f"{40 * i**3},{40 * i**3 + life}" for i, life in enumerate(LIVES)]),
        ("Max cycles", [2_000_000] * 12),
        ("Remarks", ["hydraulic grips"] * 12),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_serial_numbers_counters_and_general_notes_get_no_warning(heading, cells):
    specimens = read(*beside(heading, cells))
    assert found(specimens) == RIGHT and not specimens.doubts


def test_one_name_and_life_at_two_stresses_are_two_specimens():
    rows = (
        "No.,S,N / 1,0.9,1700 / 2,0.9,640 / 3,0.9,9300 / 1,0.85,8100 / 2,0.85,27000 / 3,0.85,9300"
    )
    assert not read(rows).doubts


def test_an_empty_first_column_is_no_slip():
    rows = [f",{life},10,3.75,B{i}" for i, life in enumerate([10477, 128614, 175800, 75563])]
    assert not read("Remarks,Fatigue life,Frequency (Hz),Smax [MPa],Specimen", *rows).doubts


@pytest.mark.parametrize("word", ["Stopped", "Halted"])
def test_a_word_that_stands_on_every_failure_means_no_run_out(word):
    states = ["Completed" if unbroken else word for *_, unbroken in RIGHT]
    assert not read(*beside("Test run state", states)).doubts


def test_an_equivalent_life_is_computed_from_the_lives():
    powers = [round(life ** (1 - 0.1 / stress)) for stress, life, _ in RIGHT]
    assert not read(*beside("EN", powers)).doubts
