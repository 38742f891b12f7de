"""The reader's last stage says when a result is unlike fatigue tests. / ends a row."""

from itertools import accumulate, zip_longest
from statistics import fmean, geometric_mean, stdev

import pandas as pd
import pytest

import concrete_fatigue as cf

LEVELS = {
    0.9: [1710, 640, 2931, 1122],
    0.8: [18_450, 61_207, 9338, 27_764],
    0.7: [455_120, 1_290_843, 2_000_000, 2_000_000],
}
RIGHT = [(stress, life, life == 2e6) for stress, lives in LEVELS.items() for life in lives]
ROWS = [f"{stress},{life}{'+' * unbroken}" for stress, life, unbroken in RIGHT]
LIVES = [life for _, life, _ in RIGHT]


def read(*rows, **options):
    return cf.read_specimens("\n".join(rows).replace(" / ", "\n").encode(), **options)


def found(specimens):
    return list(specimens.table[["stress", "cycles", "runout"]].itertuples(index=False, name=None))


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


@pytest.mark.parametrize("static", ["1,1,", "1.0,0.5,", "0.98,2,", "0.97,12,static test", "1,9,"])
def test_static_tests_are_named_and_can_be_left_out(static):
    header, *rows = beside("Remarks", [])
    (warning,) = read(header, static, static, *rows).doubts
    assert "Static tests" in warning.cause and "rows 2 and 3" in warning.cause
    settled = read(header, static, static, *rows, leave_out=warning.choices[0])
    assert found(settled) == RIGHT and not settled.doubts


def test_static_tests_beside_other_lives_get_no_advice_that_would_lose_those():
    (warning,) = read("S = 1.0,S = 0.9,S = 0.8 / 1,1710,18450 / 1,640,61207").doubts
    assert "Static tests" in warning.cause and warning.option is None


def test_a_failure_at_once_among_other_short_lives_is_no_static_test():
    assert not read("Stress,Cycles / 0.9,1", *ROWS).doubts


@pytest.mark.parametrize("again", ["Stress,Cycles", "Stress.1,Cycles.1", "S,Cycles (cont.)"])
def test_the_other_half_of_a_table_is_named_after_every_answer(again):
    halves = [f"{left},{right}" for left, right in zip(ROWS[:6], ROWS[6:], strict=True)]
    specimens = answered(f"Stress,Cycles,{again}", *halves)
    assert found(specimens) == RIGHT[:6]
    assert "like the lives (rows 2, 3, 4, 5, 6 and 7)" in specimens.warnings[0]


FITTED = ["0.9,702,950", "0.85,6410,4870", "0.8,19330,25100", "0.75,171200,129000"]


def test_an_unheaded_column_that_is_taken_for_lives_is_said_and_can_be_dropped():
    (warning,) = read("Stress,Cycles,", *FITTED).doubts
    assert warning.column == "3" and "no heading" in warning.cause
    settled = read("Stress,Cycles,", *FITTED, **{warning.option: warning.choices[0]})
    assert len(settled.table) == 4 and "not used" in settled.warnings[0]


def test_an_unheaded_column_that_is_not_used_is_said_and_stops_nothing():
    rows = [f"B{i},{row},dry" for i, row in enumerate(FITTED)]
    specimens = read("Specimen,Stress,Cycles,,Remarks", *rows)
    assert len(specimens.table) == 4 and specimens.doubts[0].column == "4"


@pytest.mark.parametrize(
    ("functions", "names"),
    [
        ([fmean], "The mean of"),
        ([geometric_mean], "The geometric mean of"),
        ([fmean, stdev], "The mean and standard deviation of"),
        ([min, max, fmean], "The least, greatest and mean of"),
    ],
)
@pytest.mark.parametrize("at", [0, 4])
def test_summaries_with_no_label_are_named_and_can_be_left_out(functions, names, at):
    columns = [
        [
            f"S = {stress}",
            *cells[:at],
            *(round(function(lives)) for function in functions),
            *cells[at:],
        ]
        for stress, lives in LEVELS.items()
        for cells in [[f"{life}{'+' * (life == 2e6)}" for life in lives]]
    ]
    rows = [",".join(map(str, row)) for row in zip(*columns, strict=True)]
    (warning,) = read(*rows).doubts
    assert warning.cause.startswith(names)
    assert found(read(*rows, leave_out=warning.choices[0])) == RIGHT


@pytest.mark.parametrize("mean", [fmean, geometric_mean])
def test_a_mean_is_found_in_the_middle_of_each_level(mean):
    rows = []
    for i, (stress, lives) in enumerate(LEVELS.items()):
        own = ROWS[4 * i : 4 * i + 4]
        rows += [*own[:2], f"{stress},{mean(lives):.0f}", *own[2:]]
    assert read("Stress,Cycles", *rows).doubts[0].choices == ("4,9,14",)


@pytest.mark.parametrize("mean", [fmean, geometric_mean])
def test_an_unheaded_mean_after_each_row_of_lives_is_not_read(mean):
    rows = [",".join(map(str, [s, *own, round(mean(own)), "dry"])) for s, own in LEVELS.items()]
    assert list(read("Stress,Cycles,,,,,Remarks", *rows).table.cycles) == LIVES


def test_pasted_means_and_deviations_are_named():
    rows = [f"{s} {' '.join(map(str, n))} {fmean(n):.0f} {stdev(n):.0f}" for s, n in LEVELS.items()]
    warning = read("Stress level Cycles to failure", *rows).doubts[0]
    assert "mean and standard deviation" in warning.cause and "1,601" in warning.cause
    assert warning.option is None  # the rows hold real lives too


def test_round_lives_that_lie_evenly_are_no_means():
    assert not read("S,N / .9,1200 / .9,1800 / .9,1500 / .8,20000 / .8,40000 / .8,30000").doubts


def test_lives_that_a_spreadsheet_took_for_decimals_are_named():
    frame = pd.DataFrame({"S": [0.9, 0.9, 0.8, 0.7], "N": [640, 1.712, 18.453, "1.290.843"]})
    (warning,) = cf.read_specimens(frame).doubts
    assert "1.712" in warning.cause and "rows 3 and 4" in warning.cause
    assert warning.option is None  # no one unit suits 640 and 1.712


def test_a_list_of_other_numbers_is_said_to_have_no_lives():
    rows = "Part,Cost / hinge,310 / frame,2480 / seal,95 / motor,1920 / bolt,12"
    (warning,) = read(rows).doubts
    assert "No column is headed as lives" in warning.cause
    assert not read(rows, **{warning.option: warning.choices[0]}).doubts


@pytest.mark.parametrize(
    ("stresses", "lives", "cause"),
    [
        ([0.9, 0.9, 0.8, 0.8, 0.7], [28, 29, 28, 31, 30], "hardly differ"),
        ([0.9, 0.9, 0.8, 0.8, 0.7], [900, 900, 9500, 9500, 99_000], "hardly differ"),
        ([1, 2, 3, 4, 5], [1710, 640, 18_450, 9338, 455_120], "count the rows"),
        ([340, 340, 3, 3, 260], [1710, 640, 18_450, 9338, 455_120], "run from 3 to 340"),
    ],
)
def test_no_option_switches_the_checks_off(stresses, lives, cause):
    frame = pd.DataFrame({"a (MPa)": stresses, "b": lives})
    named = {"runout_column": "none", "count_column": "none", "group": "none"}
    specimens = cf.read_specimens(frame, stress_column=1, cycles_column=2, **named)
    assert cause in specimens.warnings[0]


def test_a_header_that_has_slipped_is_said():
    assert "slipped" in read(",Stress,N1,N2 / 400,1710,640 / 350,1845,6120").warnings[0]


def test_a_row_that_has_slipped_is_said_and_gets_no_advice_to_drop_it():
    rows = [f"B{i},{row}" for i, row in enumerate(ROWS)]
    with pytest.raises(cf.ReadingError, match="slipped sideways") as caught:
        read("Beam,Stress,Cycles,Age", *rows[:2], "," + rows[2], *rows[3:])
    assert caught.value.doubt.option is None


def test_a_specimen_above_the_header_is_said():
    (warning,) = read(ROWS[0], "Stress,Cycles", *ROWS[1:]).doubts
    assert warning.row == 1 and "is not read" in warning.cause


def test_several_codes_for_run_outs_are_said_and_can_all_be_used():
    lives = [*LIVES[:10], 1_733_900, 2_406_100]
    rows = [f"{stress},{life}" for (stress, *_), life in zip(RIGHT, lives, strict=True)]
    rows = beside("CNSR", [0] * 10 + [1, 2], rows)
    (warning,) = read(*rows).doubts
    assert "These codes were not used" in warning.cause
    with pytest.raises(cf.ReadingError) as caught:
        read(*rows, runout_column=warning.choices[0])
    assert (caught.value.doubt.option, caught.value.doubt.choices[0]) == ("runout_value", "1,2")
    settled = read(*rows, runout_column="CNSR", runout_value="1,2")
    assert list(settled.table.runout) == [False] * 10 + [True] * 2 and not settled.doubts


@pytest.mark.parametrize(
    "remark", ["pump failure", "interrupted", "machine broke down", "oil leak"]
)
def test_a_test_that_ended_early_is_said_and_is_not_dropped(remark):
    (warning,) = read(*beside("Remarks", ["", "", remark])).doubts
    assert warning.row == 4 and "put + after its life" in warning.cause and not warning.option


def test_a_stress_beside_its_ratio_names_both_and_leads_on_to_the_static_tests():
    rows = [f"{stress * 5.2:.2f},{row}" for (stress, *_), row in zip(RIGHT, ROWS, strict=True)]
    rows.insert(0, "Max stress (MPa),Stress level S,Cycles")
    (warning,) = read(*rows).doubts
    assert warning.choices == ("Stress level S", "Max stress (MPa)")
    with pytest.raises(cf.ReadingError) as caught:
        cf.analyse(read(*rows), static_cov=0.05, static_tests=6)
    settled = read(*rows, **{caught.value.doubt.option: caught.value.doubt.choices[0]})
    assert found(settled) == RIGHT and not settled.doubts


COUNTER = list(accumulate([5200, *LIVES]))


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


@pytest.mark.parametrize("heading", ["Survived", "Run-out", "Unbroken at", "Censored"])
@pytest.mark.parametrize("gap", ["", "-", "NA"])
def test_run_outs_may_have_a_column_of_their_own(heading, gap):
    rows = [f"{s},{gap},{n}" if unbroken else f"{s},{n}," for s, n, unbroken in RIGHT]
    specimens = read(f"S,Cycles to failure,{heading}", *rows)
    assert found(specimens) == RIGHT and not specimens.doubts


def test_a_point_for_a_missing_life_gets_a_flag():
    rows = [*beside("Remarks", []), "0.8,.,stopped before failure"]
    assert found(answered(*rows)) == RIGHT


@pytest.mark.parametrize("note", [",,fc (MPa),42.5", ",,42.5", ",Age,28,fc,42.5", ",,12.03.2024"])
def test_a_number_to_the_right_of_the_header_is_a_note(note):
    assert found(read(f"Stress,Cycles{note}", *ROWS)) == RIGHT
