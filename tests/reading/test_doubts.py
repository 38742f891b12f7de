"""What is asked, and that the choice on offer gives the right reading. Here / ends a row."""

import pickle

import pytest

import concrete_fatigue as cf

RIGHT = [(0.8, 1000, False), (0.7, 100_000, False), (0.6, 10_000_000, True)]


def read(text, **options):
    return cf.read_specimens(text.replace(" / ", "\n").encode(), **options)


def doubt(text, **options):
    with pytest.raises(cf.DataError) as caught:
        read(text, **options)
    return caught.value.doubt


def found(specimens):
    table = specimens.table.round({"cycles": 0})
    return list(table[["stress", "cycles", "runout"]].itertuples(index=False, name=None))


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
    assert found(read(text, **{option: asked.choices[0]})) == RIGHT
    if option == "runout_value":
        assert len(asked.choices) == 1


def test_runouts_that_are_rightly_short_can_be_read():
    text = "N,{} / 100,{} / 200,{} / 5000,{} / 9000,{}"
    coded = read(text.format("censored", 1, 1, 0, 0), runout_value="1")
    worded = read(text.format("status", "suspended", "suspended", "failed", "failed"))
    for specimens in coded, worded:
        assert list(specimens.table.runout) == [True, True, False, False]
        assert "shorter than the failures" in specimens.warnings[0]


def test_a_runout_with_no_life_is_not_dropped():
    for text in ["S,N / .8,1e3 / .7,1e5 / .6,run-out", "S,N,failed / .8,1e3,1 / .7,1e5,1 / .6,,0"]:
        assert (doubt(text).row, doubt(text).option) == (4, "runout_at")
        assert found(read(text, runout_at="10,000,000")) == RIGHT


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


def test_lives_that_pass_a_usual_count_by_chance_get_no_warning():
    assert not read("N / " + " / ".join(map(str, range(1_600_000, 2_100_000, 700)))).doubts


def test_lives_marked_as_failed_get_no_advice_to_stop_there():
    assert not read("N,status / 900,F / 25000,F / 25000,F / 25000,S").doubts
    (warning,) = read("N,runout / 900,0 / 2000000,0 / 2000000,0").doubts
    assert warning.option is None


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


def beside(header, cells, **options):
    lives = [".8,1200", ".8,3100", ".8,5200", ".7,42000", ".7,870000", ".7,970000"]
    rows = zip(["Smax,N", *lives], [header, *cells.split(",")], strict=True)
    return read(" / ".join(map(",".join, rows)), **options)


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
    assert beside(header, cells).doubts[0].option == "runout_column"
    with pytest.raises(cf.DataError) as caught:
        beside(header, cells, runout_column=header)
    assert caught.value.doubt.choices == (value,)
    assert beside(header, cells, runout_column=header, runout_value=value).table.runout.sum() == 2


@pytest.mark.parametrize(
    ("header", "cells", "cause"),
    [
        ("Residual strength", ",,,,41.5,39.2", "Only the longest lives"),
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
    warnings = beside(header, cells).warnings
    assert cause in warnings[0] if cause else not warnings


def test_counts_under_other_names_or_with_gaps():
    for header in "Number in state", "Anzahl Proben", "Cantidad":
        assert len(beside(header, "1,1,1,1,1,4").table) == 9
    for header in "qty", "times":
        with pytest.raises(cf.DataError, match="how many specimens"):
            beside(header, ",,,,,4")
        assert len(beside(header, ",,,,,4", count_column=header).table) == 9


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


def test_logarithms_that_pass_for_thousands_are_warned_of():
    content = b'S,N\n90,"3,093"\n90,"3,301"\n80,"4,512"\n80,"4,778"\n70,"5,901"\n70,"6,114"\n'
    (doubt,) = cf.read_specimens(content).doubts
    assert (doubt.option, doubt.choices) == ("decimal", ("comma",))
    assert not cf.read_specimens(content.replace(b"6,114", b"61,140")).doubts
    lives = cf.read_specimens(content, decimal="comma", life_unit="log10").table.cycles
    assert lives[0] == pytest.approx(10**3.093)
