"""Each life is read once, however a laboratory has written it. A / ends a row."""

from statistics import fmean, geometric_mean

import pytest
from typed_tables import (
    LAB_LIVES,
    LAB_SPECIMENS,
    LEVELS,
    LIVES,
    RIGHT,
    ROWS,
    answered,
    beside,
    found,
    lab_table,
    lab_table_by_level,
    read,
    with_means,
)


def test_a_pasted_table_may_give_each_stress_once_or_have_short_columns():
    once = "Stress level Cycles to failure / 0.85 1,240 / 3,310 / 0.75 41,200 / 88,750"
    short = "S = 0.85 S = 0.75 / 1240 41200 / 3310 152300 / 88750"
    assert sorted(found(read(once))) == sorted(LAB_SPECIMENS[:2] + LAB_SPECIMENS[4:6])
    assert sorted(found(read(short))) == sorted(
        LAB_SPECIMENS[:2] + LAB_SPECIMENS[4:6] + LAB_SPECIMENS[7:8]
    )


def test_a_mean_with_no_heading_is_no_further_life():
    specimens = read(lab_table_by_level("Stress level,Fatigue life,,,,,Remark", ",{},wet"))
    assert found(specimens) == LAB_SPECIMENS and specimens.doubts[-1].column == "6"


@pytest.mark.parametrize(
    "label", ["平均值", "Ave.", "Geometric mean", "Group average", "x̄", "μ", "Nmean", "Mean life"]
)
def test_a_mean_is_left_out_under_any_usual_label(label):
    assert found(read(with_means("B{s}-{i},{s},{n}", label + ",{s},{n}"))) == LAB_SPECIMENS


@pytest.mark.parametrize("heading", ["N̄", "Nmean", "平均值"])
def test_a_column_of_means_is_not_taken_for_the_lives(heading):
    specimens = read(lab_table_by_level(f"S,N1,N2,N3,N4,{heading}", ",{}"))
    assert found(specimens) == LAB_SPECIMENS and not specimens.doubts


@pytest.mark.parametrize("mark", [", ", "; "])
@pytest.mark.parametrize("thousands", ["", ","])
def test_the_lives_of_a_pasted_level_may_be_a_list(mark, thousands):
    rows = (
        f"{s} " + mark.join(f"{n:{thousands}}{'+' * (n == 2e6)}" for n in lives)
        for s, lives in LAB_LIVES.items()
    )
    assert found(read(" / ".join(["Stress level Fatigue lives", *rows]))) == LAB_SPECIMENS


@pytest.mark.parametrize("gap", ["", "- "])
def test_a_pasted_stress_may_stand_once_in_front_of_the_names(gap):
    rows = (
        f"{gap if i % 4 else f'{stress} '}C{i + 1} {life:,}{'+' * unbroken}"
        for i, (stress, life, unbroken) in enumerate(LAB_SPECIMENS)
    )
    assert (
        found(read(" / ".join(["Stress level Specimen Cycles to failure", *rows]))) == LAB_SPECIMENS
    )


def test_a_run_outs_life_may_stand_in_its_remark():
    text = lab_table("S,N,Remark", "{s},{n}", '-,"survived 2,000,000 cycles"')
    assert found(read(text)) == LAB_SPECIMENS


@pytest.mark.parametrize("line", ["\f", "\xa0"])
def test_a_line_with_nothing_to_see_is_empty(line):
    assert found(read(lab_table("S N", "{s} {n}") + f" / {line}")) == LAB_SPECIMENS


def test_a_decimal_comma_in_the_headings_is_no_separator():
    specimens = read("S=0,85 S=0,75 / 1240 41200 / 3310 88750")
    assert found(specimens) == LAB_SPECIMENS[:2] + LAB_SPECIMENS[4:6]


def test_the_foot_of_a_pasted_page_is_no_specimen():
    text = lab_table("Specimen Stress level Cycles to failure", "C{i} {s} {n}", thousands=",")
    assert found(read(f"{text} / Journal of Fatigue Tests 262 (2020) 120045")) == LAB_SPECIMENS


def test_a_pasted_list_of_lives_may_have_its_mean_beside_it():
    text = "Stress level Fatigue lives Mean life / 0.85 1240, 3310 2275 / 0.75 41200, 88750 64975"
    assert found(read(text)) == LAB_SPECIMENS[:2] + LAB_SPECIMENS[4:6]


def test_a_short_life_is_not_moved_to_a_column_that_it_resembles():
    specimens = read("S N width age / 0.9 34 100 / 0.8 14070 98 98 / 0.8 34609 100 97")
    assert (0.9, 34, False) in found(specimens) and "write a dash" in specimens.warnings[0]


def test_runouts_that_are_rightly_short_can_be_read():
    text = "N,{} / 100,{} / 200,{} / 5000,{} / 9000,{}"
    coded = read(text.format("censored", 1, 1, 0, 0), runout_value="1")
    worded = read(text.format("status", "suspended", "suspended", "failed", "failed"))
    for specimens in coded, worded:
        assert list(specimens.table.runout) == [True, True, False, False]
        assert "shorter than the failures" in specimens.warnings[0]


@pytest.mark.parametrize(
    ("header", "unit"),
    [
        ("Cycles in K", 1e3),
        ("Cycles_k", 1e3),
        ("Cycles E3", 1e3),
        ("N (тыс.)", 1e3),
        ("Life (hundreds)", 100),
        ("Life (hundreds of thousands)", 1e5),
        ("N (萬次)", 1e4),
        ('"Life, 2Nf"', 0.5),
        ("Half cycles", 0.5),
        ("Lives in reversals / N", 0.5),
        ("Fatigue life (span in m) / N", 1),
    ],
)
def test_a_unit_is_found_however_it_is_written(header, unit):
    assert list(read(header + " / 120 / 4400").table.cycles) == [120 * unit, 4400 * unit]


def test_a_space_that_does_not_break_is_no_dagger():
    specimens = read("stress;cycles / 85\xa0%;13320 / 75\xa0%;152100", encoding_used="cp1252")
    assert list(specimens.table.stress) == [0.85, 0.75]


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


@pytest.mark.parametrize(
    "title",
    [
        "Fatigue lives (thousands of cycles until / failure) of plain beams",
        "Fatigue lives (in / thousands)",
        "# Fatigue lives of plain beams / # in thousands",
        "Fatigue lives of plain beams / (thousands)",
        "Fatigue lives [thousands of cycles",
        "Fatigue lives (thou- / sands of cycles)",
        "Fatigue lives in thou- / sands of cycles",
    ],
)
def test_a_title_may_break_in_its_unit(title):
    assert read(title, "S,life / .8,12 / .8,23 / .7,413").table.cycles.max() == 413_000


def test_the_unit_of_another_line_is_not_that_of_the_lives():
    text = "Fatigue lives (plain beams) / Loads in thousands / S,life / .8,12 / .8,23 / .7,413"
    assert read(text).table.cycles.max() == 413


@pytest.mark.parametrize(
    ("heading", "stresses", "unit"),
    [
        ("Stress level S (MOR 5.2 MPa)", (0.85, 0.75), ""),
        ("Stress level; fc = 40 N/mm²", (0.85, 0.75), ""),
        ("Stress (fc = 40 MPa)", (34, 30), "MPa"),
        ("Stress (MPa) at fc = 1.8 MPa", (1.4, 1.2), "MPa"),
        ("Stress (x 100 MPa)", (0.34, 0.3), "MPa"),
    ],
)
def test_a_strength_in_the_heading_is_no_unit_of_ratios(heading, stresses, unit):
    rows = [f"{stress}\t{life}" for stress, life in zip(stresses, (1240, 42100), strict=True)]
    assert read(f"{heading}\tcycles", *rows).stress_unit == unit
