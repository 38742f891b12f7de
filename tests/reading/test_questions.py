"""What stops the reading, and that the choice on offer settles it. A / ends a row."""

import pickle

import pytest
from typed_tables import (
    LIVES,
    RIGHT,
    ROWS,
    THREE_SPECIMENS,
    beside,
    doubt,
    found,
    found_in_whole_cycles,
    lab_table,
    read,
    read_beside,
)

import concrete_fatigue as cf


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("S = 0.85 S = 0.8 / 1240 4120 / 3310 15230 / 3500", "spaces do not show where"),
        ("S = 0.85 S = 0.75 / 860 141 200 / 1 240 88 750", "which heading"),
        ("stress cycles age / 0.85 1 240 113 / 0.75 15 210 116", "more cells"),
        (
            "Specimen Stress level Cycles / C1 0.85 1,240 / C2 0.85 860b / b At the support",
            "Write one life",
        ),
        ("Specimen Stress level Cycles / C1 0.85 1,240 / C2 0.65 2 × 106", "Write one life"),
        ("S,Life A,Life B,Life C / .8,900,950,870 / .7,9100,8000,7000", "all seem to hold lives"),
        (lab_table("S,N", "{s},{n}", "{}a") + " / a Cracked in handling", "Write one life"),
        (lab_table("S,N", "{s},{n}", "200万次左右"), "Write one life"),
        ("S,N,status / .8,900,failed / .7,2000000,run-out / .7,2000000,aborted", "whether"),
        ("Load/strength,N / 32/40,900 / 32/40,950 / 28/40,9000", "No row can be read"),
    ],
)
def test_where_no_flag_helps_the_plain_layout_is_shown(text, cause):
    asked = doubt(text)
    assert cause in asked.cause and asked.option is None
    shown = "\n".join(line.strip() for line in asked.cause.splitlines()[-3:])
    assert found(read(shown)) == [(0.85, 1240, False), (0.65, 2e6, True)]


def test_rows_with_no_stress_can_all_be_left_out_at_once():
    text = "id,S,N / A,52,1240 / B,52,3310 / C,,41200 / D,46,88750 / E,46,23900 / F,,5 / G,40,9e5"
    assert (doubt(text).option, doubt(text).choices) == ("leave_out", ("4,7",))
    assert len(read(text, leave_out="4,7").table) == 5


def test_a_stress_ratio_of_one_half_can_be_the_stress():
    text = "Stress ratio,Weight (kg),Cycles / 0.5,12.1,41200 / 0.5,12.2,88750 / 0.5,12.4,23900"
    assert doubt(text).choices == ("Stress ratio", "Weight (kg)")
    assert set(read(text, stress_column="Stress ratio").table.stress) == {0.5}


@pytest.mark.parametrize(
    ("text", "option"),
    [
        ("S,N,censor / .8,1e3,1 / .7,1e5,1 / .6,1e7,0", "runout_value"),
        ("S,N,censored / .8,1e3,TRUE / .7,1e5,TRUE / .6,1e7,FALSE", "runout_value"),
        ("S,N,failed / .8,1e3,0 / .7,1e5,0 / .6,1e7,1", "runout_value"),
        ("S,N,Bruch / .8,1e3,x / .7,1e5,x / .6,1e7,", "runout_value"),
        ("S,N,status / .8,1e3,2 / .7,1e5,2 / .6,1e7,1", "runout_value"),
        ("S,N,result / .8,1e3,NG / .7,1e5,NG / .6,1e7,OK", "runout_value"),
        ("S,N / .8,3.0 / .7,5.0 / .6,7.00000001+", "life_unit"),
        ("S,lg N / .8,3 / .7,5 / .6,7+", "life_unit"),
        ("stress ratio,Pmax,N / .1,.8,1e3 / .1,.7,1e5 / .1,.6,1e7+", "stress_column"),
        ("stress ratio,peak,N / -1,.8,1e3 / -1,.7,1e5 / -1,.6,1e7+", "stress_column"),
        ("Smax,Smin,N / -.1,-.8,1e3 / -.1,-.7,1e5 / -.1,-.6,1e7+", "stress_column"),
        ("S,N,status / .8,1e3,F / .8,50,invalid / .7,1e5,F / .6,1e7,S", "leave_out"),
        ("S,N / .8,1e3 / machine serviced / .7,1e5 / .6,1e7+", "leave_out"),
        ("S,N / .8,1e3 / .8,12OO / S,N / .7,1e5 / .6,1e7+", "leave_out"),
        ("S,id,Çevrim / .8,1,1e3 / .7,2,1e5 / .6,3,1e7+", "cycles_column"),
    ],
)
def test_the_first_choice_gives_the_right_reading(text, option):
    asked = doubt(text)
    assert asked.option == option and "--" not in str(asked) and option not in str(asked)
    assert found_in_whole_cycles(read(text, **{option: asked.choices[0]})) == THREE_SPECIMENS
    if option == "runout_value":
        assert len(asked.choices) == 1


def test_a_runout_with_no_life_is_not_dropped():
    for text in ["S,N / .8,1e3 / .7,1e5 / .6,run-out", "S,N,failed / .8,1e3,1 / .7,1e5,1 / .6,,0"]:
        assert (doubt(text).row, doubt(text).option) == (4, "runout_at")
        assert found_in_whole_cycles(read(text, runout_at="10,000,000")) == THREE_SPECIMENS


def test_a_column_that_may_count_specimens_is_asked_about():
    text = "S,cycles,n / .8,1e3,1 / .7,1e5,1 / .6,1e7+,5"
    assert doubt(text).choices == ("n", "none")
    assert [len(read(text, count_column=choice).table) for choice in ("n", "none")] == [7, 3]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("N,status / 100,left censored / 900,failed", "not supported"),
        ("N,remark / 100,interval-censored / 900,", "not supported"),
        ("N,cens / 100,L / 900,F / 2e6,R", "not supported"),
        ("cycles lower,cycles upper / 100,200 / 900,1200", "not supported"),
        ("S,N,failures,runouts / .8,100,3,0 / .7,2e6,0,5", "counts run-outs"),
        ("A / S,N / .8,100 / B / N,S / 900,.7", "header differs"),
        ("A (thousands of cycles) / N / 12 / B (millions of cycles) / N / 5", "different units"),
        ("A / 0.8,0.7,0.6 / 100,900,2e4 / B / 0.8,0.7 / 200,800,3e4", "no stress level above"),
        ("S,N / .8,1200,1 / .7,42000,1", "more cells"),
        ("S,N / .8,100 / -.7,900", "not a positive number"),
        ("<html><table><tr><td>1</td></tr></table>", "web page"),
    ],
)
def test_what_no_option_can_settle_offers_none(text, cause):
    assert cause in doubt(text).cause and doubt(text).option is None


@pytest.mark.parametrize(
    "options",
    [{"leave_out": 9}, {"leave_out": "B2"}, {"runout_at": "2.000"}, {"runout_at": -1}]
    + [{option: "x"} for option in ("life_unit", "decimal", "encoding", "group", "count_column")],
    ids=str,
)
def test_a_wrong_option_is_a_doubt_about_that_option(options):
    assert [doubt("N / 100 / 900", **options).option] == list(options)


def test_the_error_says_where_and_how_in_pythons_words():
    with pytest.raises(cf.DataError) as caught:
        read("S,N / .8,100 / .7,9OO")
    text = str(pickle.loads(pickle.dumps(caught.value)))
    assert text.startswith("Row 3, column 'N': '9OO'") and text.endswith("leave_out='3'.")


@pytest.mark.parametrize(
    ("header", "cells", "value"),
    [
        ("code", "1,1,1,1,2,2", "2"),
        ("Specimen state", "split,split,split,split,whole,whole", "whole"),
        ("Failure mode", "shear,shear,shear,shear,,", "empty"),
        ("Bruchart", "Druck,Druck,Druck,Druck,-,-", "-"),
    ],
)
def test_whatever_stands_only_beside_the_longest_lives_may_mark_runouts(header, cells, value):
    assert read_beside(header, cells).doubts[0].option == "runout_column"
    with pytest.raises(cf.DataError) as caught:
        read_beside(header, cells, runout_column=header)
    assert caught.value.doubt.choices == (value,)
    assert (
        read_beside(header, cells, runout_column=header, runout_value=value).table.runout.sum() == 2
    )


def test_counts_under_other_names_or_with_gaps():
    for header in "Number in state", "Anzahl Proben", "Cantidad":
        assert len(read_beside(header, "1,1,1,1,1,4").table) == 9
    for header in "qty", "times":
        with pytest.raises(cf.DataError, match="how many specimens"):
            read_beside(header, ",,,,,4")
        assert len(read_beside(header, ",,,,,4", count_column=header).table) == 9


@pytest.mark.parametrize(
    "text",
    [
        "S,N / .8,900 / .7,(2000000)",
        "S,N / ,900 / .8,1200 / .7,5000",
        "S,A,B,C / .8,900,1200,3000 / .7,9000,15000,40000",
        "N,censor / 100,-1 / 900,0 / 2e6,1",
        "last inspected,N,status / 100,200,I / 900,2e6,S",
    ],
)
def test_no_choice_is_offered_that_would_lose_or_misread_a_life(text):
    assert not doubt(text).choices


@pytest.mark.parametrize(
    ("text", "option", "choice", "lives"),
    [
        ("N (millions) / 1320 / 124000", "life_unit", "cycles", [1320, 124000]),
        ("N (thousands) / 13320 / 2000000+", "life_unit", "cycles", [13320, 2e6]),
        ("N / 3 / 5 / 7", "life_unit", "log10", [1e3, 1e5, 1e7]),
        ("S,N / 1,0.0 / .8,4.0 / .7,5.000001", "life_unit", "log10", [1, 1e4, 1e5]),
        ("x,n / 1038,1 / 1620,1 / 2480,1", "cycles_column", "x", [1038, 1620, 2480]),
        (
            "ratio,swt,N / -1,77,900 / 0.1,65,4000 / 0.5,55,9000",
            "stress_column",
            "swt",
            [900, 4000, 9000],
        ),
        ("ratio,swt,N / 0.1,65,4000 / 0.5,55,9000", "stress_column", "swt", [4000, 9000]),
        ("ratio,swt,N / 0.1,65,4000 / 0.7,55,9000", "stress_column", "swt", [4000, 9000]),
        ("S,N / .8,900 / .7,4000 / ,0 / ,#N/A", "leave_out", "4,5", [900, 4000]),
        ("stress,strain,N / x,680,900 / x,600,4000", "stress_column", "strain", [900, 4000]),
        ("S,N / .8,900 / ?,950 / .8,9OO / .7,0 / .7,4000", "leave_out", "3-5", [900, 4000]),
        ("N,status / 50,void / 900,F / 70,invalid / 4000,S", "leave_out", "2,4", [900, 4000]),
        (
            "S,N / .8,900 / pump off / .7,4000 / pump on / .6,9000",
            "leave_out",
            "3,5",
            [900, 4000, 9000],
        ),
    ],
)
def test_the_first_choice_settles_the_whole_matter(text, option, choice, lives):
    assert (doubt(text).option, doubt(text).choices[0]) == (option, choice)
    assert list(read(text, **{option: choice}).table.cycles) == pytest.approx(lives, rel=1e-5)


@pytest.mark.parametrize(
    "text", ["N / 900 / 1.24e11", "N / 900 / 4000 / >107", "S,N/103 / .8,13 / .7,594"]
)
def test_an_impossible_life_or_a_lost_superscript_is_asked_about(text):
    assert doubt(text).option == "life_unit"


@pytest.mark.parametrize(
    ("header", "options"),
    [("mean life", {}), ("mean life", {"cycles_column": 2}), ("Average cycles", {}), ("N", {})],
)
def test_means_are_refused(header, options):
    asked = doubt(f"stress,{header},number of specimens / .9,1230,6 / .8,19400,6", **options)
    assert "no scatter" in asked.cause


def test_lives_that_are_only_called_means_are_read_once_named_and_warned_of():
    text = "S,mean life / .9,1230 / .9,2100 / .8,19400 / .8,31000"
    asked = doubt(text)
    found = read(text, **{asked.option: asked.choices[0]})
    assert found.table.cycles.tolist() == [1230, 2100, 19400, 31000]
    assert "no scatter" in found.doubts[0].cause


def test_a_spread_beside_one_life_a_level_gives_means_away():
    assert "no scatter" in doubt("S,Fatigue life, / ,mean,SD / .9,1230,410 / .8,19400,8000").cause
    assert "no scatter" in read("S,cycles,SD / .9,1230,410 / .8,19400,8000").warnings[0]


def test_a_large_count_is_no_life_either():
    assert doubt("S,x,n / .8,1038,1 / .8,1620,1 / .6,2e6+,30").choices[0] == "x"


def test_a_last_row_is_not_lost_to_a_ditto_mark():
    assert doubt('id,S,N / A1,.8,1038 / A2,.7,15210 / ",.8,9100').row == 4


@pytest.mark.parametrize(
    "content", [b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", b"%PDF-1.4\n1 0 obj", b"\0\xd8\0\xd8\0\0\0"]
)
def test_a_file_that_is_no_table_gets_no_question_about_its_encoding(content):
    with pytest.raises(cf.ReadingError, match="not a text file") as caught:
        cf.read_specimens(content)
    assert caught.value.doubt.option is None


def test_a_row_that_has_slipped_is_said_and_gets_no_advice_to_drop_it():
    rows = [f"B{i},{row}" for i, row in enumerate(ROWS)]
    with pytest.raises(cf.ReadingError, match="slipped sideways") as caught:
        read("Beam,Stress,Cycles,Age", *rows[:2], "," + rows[2], *rows[3:])
    assert caught.value.doubt.option is None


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


def test_a_stress_beside_its_ratio_names_both_and_leads_on_to_the_static_tests():
    rows = [f"{stress * 5.2:.2f},{row}" for (stress, *_), row in zip(RIGHT, ROWS, strict=True)]
    rows.insert(0, "Max stress (MPa),Stress level S,Cycles")
    (warning,) = read(*rows).doubts
    assert warning.choices == ("Stress level S", "Max stress (MPa)")
    with pytest.raises(cf.ReadingError) as caught:
        cf.analyse(read(*rows), static_cov=0.05, static_tests=6)
    settled = read(*rows, **{caught.value.doubt.option: caught.value.doubt.choices[0]})
    assert found(settled) == RIGHT and not settled.doubts


@pytest.mark.parametrize(
    "last", ["Tested by:,Date:,2024-06-03", "AB,,03.06.2024", "Signed,,3 June 2024"]
)
def test_a_row_of_signatures_can_be_left_out(last):
    text = f"Beam,S,N / A,.8,900 / B,.8,1400 / C,.7,8000 / D,.7,21000 / {last}"
    assert (doubt(text).option, doubt(text).choices) == ("leave_out", ("6",))
    assert len(read(text, leave_out=6).table) == 4


def test_a_specimen_whose_life_became_a_date_is_not_to_be_left_out():
    assert doubt("S,N / .8,900 / .8,1400 / .7,2024-06-03 / .7,21000").option is None


def test_another_column_of_lives_is_offered_only_if_there_is_one():
    rows = ["0.85\t1321, 1751, 1119\t1397", "0.8\t17689, 216, 15333\t11079"]
    asked = doubt("\n".join(["Stress\tFatigue lives\tMean life", *rows]))
    assert asked.option is None and "a cell of its own" in asked.cause
    assert doubt("S,life,x / .8,short,900 / .7,long,8000").choices == ("x",)


def test_leaving_out_every_row_is_the_fault_of_that_option():
    asked = doubt("S,N / .8,900 / .7,8000", leave_out="2-3")
    assert asked.option == "leave_out" and "every specimen" in asked.cause


@pytest.mark.parametrize("quote", ["", '"'])
def test_lives_listed_with_semicolons_between_commas_are_to_be_retyped(quote):
    rows = [f"{s},{quote}{n}; {2 * n}; {3 * n}{quote}" for s, n in [(0.85, 812), (0.75, 18230)]]
    asked = doubt("\n".join(["S,Lives", *rows]))
    assert asked.option is None and "a cell of its own" in asked.cause
