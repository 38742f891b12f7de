"""What is read with a warning, and that its advice never makes the result worse. A / ends a row."""

from statistics import fmean, geometric_mean, stdev

import pandas as pd
import pytest
from typed_tables import (
    FITTED,
    LAB_SPECIMENS,
    LEVELS,
    RIGHT,
    ROWS,
    answered,
    beside,
    found,
    lab_table,
    lab_table_by_level,
    measured,
    read,
    read_beside,
    with_means,
)

import concrete_fatigue as cf


@pytest.mark.parametrize(
    "text",
    [
        lab_table_by_level("S,Cycles,Cycles,Cycles,Cycles"),
        lab_table_by_level("S,N1,N2,N3,N4,n", ",4"),
        lab_table_by_level("S,N1,N2,N3,N4,Mean,log N", ",{},4.46"),
        lab_table_by_level("Stress level,Fatigue life,,,, / ,N1,N2,N3,N4,Average", ",{}"),
        lab_table_by_level("S,Fatigue life,,,, / ,1,2,3,4,Mean", ",{}"),
        lab_table("Specimen Smax Nf", "C{i} {s} {n}", thousands=","),
        lab_table("Specimen Sc,max Nf", "C{i} {s} {n}", thousands=","),
        lab_table(
            "Table 2 Results / Specimen Stress Level Cycles To Failure", "C{i} {s} {n}", "> {}"
        ),
        lab_table("Beam Load level Number of cycles", "Beam {i} {s} {n}", thousands=" "),
        lab_table(
            "Mix No. Stress level f (Hz) Fatigue life", "Mix A {i} {s} 5 {n}", "{} (no failure)"
        ),
        lab_table("Specimen,Smax,Nf", "C{i},{s},{n}", "{}a") + " / a Run-out.",
        lab_table("Smax,Nf", "{s},{n}", "{}ᵇ") + " / ᵃ Wet; ᵇDid not fail",
        lab_table("编号,Smax,疲劳次数", "W{i},{s},{n}", "200万次未破坏"),
        lab_table("S,Fatigue life (times)", "{s},{n}", "run-out at {}"),
        lab_table(
            "Probe;Smax;Lastwechsel;Bemerkung", "C{i};{s};{n}", "{};Durchläufer, abgebrochen"
        ),
        lab_table("Specimen,Smax/Smin,Nf", "U{i},{s}/0.05,{n}"),
        lab_table("Specimen,Smin/Smax,Nf", "U{i},0.05/{s},{n}"),
        lab_table("Specimen,Load range (% of Pu),Cycles", "K{i},10-{p},{n}"),
    ],
    ids=lambda text: text[:45],
)
def test_every_life_is_read_once_and_without_a_warning(text):
    specimens = read(text)
    assert found(specimens) == LAB_SPECIMENS and not specimens.doubts


@pytest.mark.parametrize(("last", "after"), [("Mean", ",{}"), ("Remark", ",wet")])
def test_lives_may_run_on_under_one_heading_and_the_guess_is_said(last, after):
    specimens = read(lab_table_by_level(f"Stress level,Fatigue life,,,,{last}", after))
    (warning,) = specimens.warnings
    assert found(specimens) == LAB_SPECIMENS and "Columns 3, 4 and 5 have no heading" in warning


def test_a_named_column_that_is_like_the_lives_is_warned_of():
    (warning,) = read(
        "S,Cycles,Repeat / .85,1240,3310 / .75,88750,41200 / .65,912400,431000"
    ).doubts
    assert warning.column == "Repeat" and "like the lives" in warning.cause


def test_unheaded_numbers_beside_repeated_levels_are_warned_of():
    (warning,) = read("S,Life,,,Mean / .8,900,950,870,907 / .8,910,800,700,803").warnings
    assert warning.startswith("Column 3: This holds numbers like the lives") and "'4'" in warning


def test_rows_that_repeat_a_specimen_are_warned_of_and_can_be_left_out():
    text = lab_table("Specimen,S,N,Reading", "C{i},{s},{n},0.4 / C{i},{s},{n},0.5")
    (warning,) = read(text).doubts
    assert "count twice" in warning.cause
    assert found(read(text, leave_out=warning.choices[0])) == LAB_SPECIMENS
    assert not read(lab_table("Beam,S,N", "PC,{s},{n}")).doubts  # run-outs that only share a label


@pytest.mark.parametrize("name", ["{mix}-{p}-{i}", "C40_{mix}_B{i}", "{p}{mix}{i}", "{i}-{mix}"])
def test_a_mix_in_the_names_is_warned_of_with_a_way_to_part_them(name):
    rows = [
        f"{name.format(mix=mix, p=round(100 * stress), i=i)},{stress},{life * gain}"
        for mix, gain in [("PC", 1), ("SFRC", 9)]
        for i, (stress, life, _) in enumerate(LAB_SPECIMENS[:10], 1)
    ]
    (warning,) = read(" / ".join(["Specimen,Smax,Nf", *rows])).doubts
    assert "'PC' and 'SFRC'" in warning.cause and "add a column" in warning.cause
    assert warning.option is None  # a group for each name would leave nothing to fit


@pytest.mark.parametrize("runout", ["{}+,machine fault", "{},aborted"])
def test_no_warning_advises_dropping_a_run_out(runout):
    doubts = read(lab_table("S,N,remark", "{s},{n}", runout)).doubts
    assert doubts and "leave_out" not in [each.option for each in doubts]


def test_a_lower_end_of_the_cycle_that_varies_is_warned_of():
    text = "Smax/Smin,N / 0.85/0.1,900 / 0.85/0.5,9000 / 0.75/0.1,8000"
    assert "lower end" in read(text).warnings[0]


def test_a_very_long_run_out_is_read_with_a_warning():
    specimens = read("S,N / 140,230000 / 110,8400000 / 65,12000000000 / 65,24000000000+")
    assert specimens.table.cycles.max() == 2.4e10 and "Few machines" in specimens.warnings[0]


@pytest.mark.parametrize(
    "text",
    [
        with_means("B{s}-{i},{s},{n}", ",{s},{n}"),
        "0.85,0.75,0.65 / 1240,41200,912400 / 3310,88750,1384600 / 2105,23900,2000000+"
        " / 860,152300,2000000+ / 1880,76500,1570000",
    ],
)
def test_a_mean_with_no_label_is_warned_of_and_can_be_left_out(text):
    (warning,) = read(text).doubts
    assert "The mean of the other lives" in warning.cause
    assert found(read(text, leave_out=warning.choices[0])) == LAB_SPECIMENS


def test_a_short_row_that_a_release_read_is_still_read_with_a_warning():
    specimens = read("0.85 0.75 / 860 15210 / 1240 42780 / 3115")
    assert (0.85, 3115, False) in found(specimens) and "write a dash" in specimens.warnings[0]


def test_naming_one_of_several_columns_of_lives_loses_the_rest_with_a_warning():
    (warning,) = read(lab_table_by_level("S,N1,N2,N3,N4"), cycles_column="N1").warnings
    assert all(f"'{name}'" in warning for name in ("N2", "N3", "N4"))


@pytest.mark.parametrize(
    ("header", "cells", "option"),
    [
        ("R", "-1 -1 0.1 0.1", "group"),
        ("stress ratio", "0.1 0.1 0.5 0.5", "group"),
        ("Smin", "0.1 0.4 0.1 0.4", "group"),
        ("mean stress", "0 0 0.3 0.3", "group"),
        ("f (Hz)", "1 10 1 10", "group"),
        ("Temperature", "20 -40 20 -40", "group"),
        ("remark", "ok invalid ok ok", "leave_out"),
        ("valid", "yes no yes yes", "leave_out"),
        ("Fine", "rotto rotto rotto integro", "runout_column"),
        ("Menge", "1 1 1 7", "count_column"),
        ("Smin", "0.08 0.08 0.07 0.07", None),
        ("Smin", "0.1 0.1 0.1 0.1", None),
        ("Temperature", "20 21.5 19 22", None),
        ("Pmax (kN)", "41.2 39.8 35.1 36.0", None),
        ("No", "1 2 1 2", None),
    ],
)
def test_an_unused_column_gets_a_warning_only_if_it_could_matter(header, cells, option):
    lives = [".8,1200", ".8,3100", ".7,42000", ".7,970000"]
    text = " / ".join(map(",".join, zip(["Smax,N", *lives], [header, *cells.split()], strict=True)))
    doubts = read(text).doubts
    assert [(each.option, each.column) for each in doubts] == ([(option, header)] if option else [])
    if option in ("group", "leave_out", "count_column"):
        settled = read(text, **{option: doubts[0].choices[0]})
        assert option not in [each.option for each in settled.doubts]


def test_a_stopping_count_is_noticed_below_a_longer_life():
    (warning,) = read("N / 900 / 2000000 / 2000000 / 2000000 / 2613480").doubts
    assert warning.cause.startswith("3 lives are at 2,000,000") and warning.option == "runout_at"


def test_lives_marked_as_failed_get_no_advice_to_stop_there():
    assert not read("N,status / 900,F / 25000,F / 25000,F / 25000,S").doubts
    (warning,) = read("N,runout / 900,0 / 2000000,0 / 2000000,0").doubts
    assert warning.option is None


@pytest.mark.parametrize(
    ("header", "cells", "cause"),
    [
        ("Residual strength", ",,,,41.5,39.2", "Only the longest lives"),
        ("Post-fatigue strength (MPa)", "-,-,-,-,-,4.9", "Only the longest lives"),
        ("Residual strength", ",,,,41.5,", "Only the longest lives"),
        ("Residual strength", "40.1,,,,41.5,", None),
        ("remark", ",,load increased,,,", "second test"),
        ("remark", ",,Stress raised to 0.8.,,,", "second test"),
        ("remark", ",load increased gradually at the start,,,,", None),
        ("remark", ",3 specimens,,,,", "counts once"),
        ("Unit", "cycles,cycles,cycles,kcycles,cycles,cycles", "Give the unit"),
        ("remark", ",essai non valide,,,,", "invalid test"),
        ("censor", "1,0,1,1,1,0", "the other way round"),
        *(
            (name, "1,1,1,20,20,20", "analysed together")
            for name in ("R-Wert", "Lastverhältnis", "Valley load", "T", "f", "温度")
        ),
        ("remark", ",no errors,,,,", None),
        ("Operator", "A,B,A,B,A,B", None),
        ("Width (mm)", "100,101,100,101,100,101", None),
    ],
)
def test_what_a_column_beside_the_lives_is_warned_of(header, cells, cause):
    warnings = read_beside(header, cells).warnings
    assert cause in warnings[0] if cause else not warnings


def test_logarithms_that_pass_for_thousands_are_warned_of():
    content = b'S,N\n90,"3,093"\n90,"3,301"\n80,"4,512"\n80,"4,778"\n70,"5,901"\n70,"6,114"\n'
    (doubt,) = cf.read_specimens(content).doubts
    assert (doubt.option, doubt.choices) == ("decimal", ("comma",))
    assert not cf.read_specimens(content.replace(b"6,114", b"61,140")).doubts
    lives = cf.read_specimens(content, decimal="comma", life_unit="log10").table.cycles
    assert lives[0] == pytest.approx(10**3.093)


@pytest.mark.parametrize("header", ["Type", "Operator", "Remark", "Ø"])
@pytest.mark.parametrize(
    "labels", [["Plain", "Fibre"], ["28", "90"], ["1", "2"], ["yes", "no"], ["", "wet"]], ids=str
)
def test_a_column_that_splits_the_lives_is_warned_of_whatever_its_header(header, labels):
    warning, *_ = read(measured(labels, 8, header), decimal="point", count_column="none").doubts
    assert warning.column == header and "analysed together" in warning.cause


def test_mixes_that_show_only_in_the_specimens_names_are_warned_of():
    text = measured(["PC-", "FRC-"], 8, "Specimen").split(" / ")
    named = " / ".join(row.replace("-", f"-{i}") for i, row in enumerate(text))
    assert "analysed together" in read(named, decimal="point").warnings[0]


def test_the_start_of_an_inspection_interval_is_warned_of():
    (warning,) = read(
        "S,last seen (cycles),cycles / .8,0,5000 / .8,5000,10000 / .7,20000,40000"
    ).doubts
    assert warning.column.startswith("last") and "too long" in warning.cause
    assert not read("S,cycles to first crack,cycles / .8,812,5231 / .7,4410,10377").doubts


@pytest.mark.parametrize("remark", ["", "retested after run-out"])
def test_a_runout_that_was_tested_again_is_named_with_both_rows(remark):
    text = f"specimen,S,N,remark / A1,.8,900, / A2,.7,8000, / A3,.6,2e6+, / A3,.8,1200,{remark}"
    (warning,) = read(text).doubts
    assert (warning.row, warning.option, warning.choices) == (5, "leave_out", ("5",))
    assert "row 4" in warning.cause and not read(text, leave_out=5).doubts


def test_warnings_of_one_kind_are_given_once_with_a_choice_for_all():
    rows = [f"{900 + i},invalid test {i}" for i in range(27)] + ["950,", "990,"] + [",lost"] * 30
    text = " / ".join(["N,remark", "800,", *rows, "1400,"])
    lifeless, invalid = read(text).doubts
    assert "no life" in lifeless.cause and invalid.choices == ("3-29",)


def test_an_accepted_warning_becomes_a_note_until_the_data_change():
    text = "mix,N / A,500 / B,700"
    (warning,) = read(text).doubts
    accepted = read(text, accept=warning.code)
    assert not accepted.doubts and warning.cause in accepted.notes[-1]
    assert read(text + " / C,900", accept=warning.code).doubts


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


@pytest.mark.parametrize("again", ["Stress,Cycles", "Stress.1,Cycles.1", "S,Cycles (cont.)"])
def test_the_other_half_of_a_table_is_named_after_every_answer(again):
    halves = [f"{left},{right}" for left, right in zip(ROWS[:6], ROWS[6:], strict=True)]
    specimens = answered(f"Stress,Cycles,{again}", *halves)
    assert found(specimens) == RIGHT[:6]
    assert "like the lives (rows 2, 3, 4, 5, 6 and 7)" in specimens.warnings[0]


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


def test_pasted_means_and_deviations_are_named():
    rows = [f"{s} {' '.join(map(str, n))} {fmean(n):.0f} {stdev(n):.0f}" for s, n in LEVELS.items()]
    warning = read("Stress level Cycles to failure", *rows).doubts[0]
    assert "mean and standard deviation" in warning.cause and "1,601" in warning.cause
    assert warning.option is None  # the rows hold real lives too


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


def test_a_specimen_above_the_header_is_said():
    (warning,) = read(ROWS[0], "Stress,Cycles", *ROWS[1:]).doubts
    assert warning.row == 1 and "is not read" in warning.cause


@pytest.mark.parametrize(
    "remark", ["pump failure", "interrupted", "machine broke down", "oil leak"]
)
def test_a_test_that_ended_early_is_said_and_is_not_dropped(remark):
    (warning,) = read(*beside("Remarks", ["", "", remark])).doubts
    assert warning.row == 4 and "put + after its life" in warning.cause and not warning.option


@pytest.mark.parametrize("lives", [(1_031_170, 1_043_638), (1_000_000, 1_070_000)])
def test_a_counter_that_ran_past_the_limit_is_warned_of(lives):
    rows = [*ROWS[:8], "0.7,628629", *(f"0.7,{life}" for life in lives)]
    (warning,) = read("Stress,Cycles", *rows).doubts
    assert "just past 1,000,000" in warning.cause and warning.option == "runout_at"
    settled = read("Stress,Cycles", *rows, runout_at=warning.choices[0])
    assert settled.table.runout.sum() == 2 and not settled.doubts
    assert not read("Stress,Cycles", *rows, "0.7,1700000").doubts


@pytest.mark.parametrize("heading", ["Specimen", "Mark"])
@pytest.mark.parametrize("gap", ["", "-", '""""'])
def test_a_nameless_row_below_a_run_out_is_warned_of(heading, gap):
    rows = [f"{heading},Stress,Cycles", *(f"K{i},{row}" for i, row in enumerate(ROWS))]
    (warning,) = read(*rows[:12], f"{gap},0.9,9420", rows[12], f"{gap},0.9,1573").doubts
    assert (warning.option, warning.choices) == ("leave_out", ("13,15",))
    # At the same stress it may be a specimen of its own, so no flag is offered.
    (warning,) = read(*rows, f"{gap},0.7,731000").doubts
    assert "no name" in warning.cause and warning.option is None
    assert not read(*rows[:3], f"{gap},0.9,9420", *rows[3:]).doubts


@pytest.mark.parametrize("mark", ["b", "-R", "_a", "'"])
def test_a_run_outs_name_with_a_mark_is_a_second_test(mark):
    rows = ["Specimen,Stress,Cycles", *(f"K{i},{row}" for i, row in enumerate(ROWS))]
    (warning,) = read(*rows, f"K10{mark},0.9,9420", f"K11{mark},0.9,1573").doubts
    assert (warning.option, warning.choices) == ("leave_out", ("14,15",))
    assert not read(*rows, f"K5{mark},0.9,9420").doubts  # K5 broke


def test_a_heading_of_stress_that_joined_its_neighbour_is_warned_of():
    rows = [f"{i:3} {s} {n:12}{'+' * unbroken}" for i, (s, n, unbroken) in enumerate(RIGHT, 1)]
    (warning,) = read("No.   S Fatigue life", *rows).doubts
    assert "No stress was read" in warning.cause and warning.option is None


def test_a_run_out_in_brackets_is_told_how_to_be_written():
    (warning,) = read("No. Smax Nf / 1 0.85 567 / 2 0.75 7,834 / 3 0.60 (2,000,000)").doubts
    assert "with + after it" in warning.cause


def test_long_names_of_pooled_mixes_stay_whole_and_apart():
    names = [f"Recycled aggregate concrete {share}% replacement" for share in (10, 100, 1000)]
    (warning,) = read(*beside("Mix", names * 4)).doubts
    assert all(name in warning.cause for name in names)
