"""One life in a file is one specimen, and advice never makes the result worse. / ends a row."""

import pytest

import concrete_fatigue as cf

LIVES = {
    0.85: [1240, 3310, 2105, 860],
    0.75: [41200, 88750, 23900, 152300],
    0.65: [912400, 1384600, 2000000, 2000000],
}
RIGHT = [(stress, life, life == 2e6) for stress, lives in LIVES.items() for life in lives]


def read(text, **options):
    return cf.read_specimens(text.replace(" / ", "\n").encode(), **options)


def doubt(text, **options):
    with pytest.raises(cf.ReadingError) as caught:
        read(text, **options)
    return caught.value.doubt


def found(specimens):
    return list(specimens.table[["stress", "cycles", "runout"]].itertuples(index=False, name=None))


def table(header, row, runout="{}+", thousands=""):
    """`row` is a format with the specimen's number i, its stress s, that in per cent p, and n."""
    rows = []
    for i, (stress, life, unbroken) in enumerate(RIGHT, 1):
        text = f"{life:,}".replace(",", thousands)
        life_text = runout.format(text) if unbroken else text
        rows.append(row.format(i=i, s=stress, p=round(100 * stress), n=life_text))
    return " / ".join([header, *rows])


def by_level(header, after=""):
    rows = (
        ",".join([str(stress), *(f"{n}{'+' * (n == 2e6)}" for n in lives)])
        + after.format(sum(lives) // 4)
        for stress, lives in LIVES.items()
    )
    return " / ".join([header, *rows])


@pytest.mark.parametrize(
    "text",
    [
        by_level("S,Cycles,Cycles,Cycles,Cycles"),
        by_level("S,N1,N2,N3,N4,n", ",4"),
        by_level("S,N1,N2,N3,N4,Mean,log N", ",{},4.46"),
        by_level("Stress level,Fatigue life,,,, / ,N1,N2,N3,N4,Average", ",{}"),
        by_level("S,Fatigue life,,,, / ,1,2,3,4,Mean", ",{}"),
        table("Specimen Smax Nf", "C{i} {s} {n}", thousands=","),
        table("Specimen Sc,max Nf", "C{i} {s} {n}", thousands=","),
        table("Table 2 Results / Specimen Stress Level Cycles To Failure", "C{i} {s} {n}", "> {}"),
        table("Beam Load level Number of cycles", "Beam {i} {s} {n}", thousands=" "),
        table("Mix No. Stress level f (Hz) Fatigue life", "Mix A {i} {s} 5 {n}", "{} (no failure)"),
        table("Specimen,Smax,Nf", "C{i},{s},{n}", "{}a") + " / a Run-out.",
        table("Smax,Nf", "{s},{n}", "{}ᵇ") + " / ᵃ Wet; ᵇDid not fail",
        table("编号,Smax,疲劳次数", "W{i},{s},{n}", "200万次未破坏"),
        table("S,Fatigue life (times)", "{s},{n}", "run-out at {}"),
        table("Probe;Smax;Lastwechsel;Bemerkung", "C{i};{s};{n}", "{};Durchläufer, abgebrochen"),
        table("Specimen,Smax/Smin,Nf", "U{i},{s}/0.05,{n}"),
        table("Specimen,Smin/Smax,Nf", "U{i},0.05/{s},{n}"),
        table("Specimen,Load range (% of Pu),Cycles", "K{i},10-{p},{n}"),
    ],
    ids=lambda text: text[:45],
)
def test_every_life_is_read_once_and_without_a_warning(text):
    specimens = read(text)
    assert found(specimens) == RIGHT and not specimens.doubts


@pytest.mark.parametrize(("last", "after"), [("Mean", ",{}"), ("Remark", ",wet")])
def test_lives_may_run_on_under_one_heading_and_the_guess_is_said(last, after):
    specimens = read(by_level(f"Stress level,Fatigue life,,,,{last}", after))
    (warning,) = specimens.warnings
    assert found(specimens) == RIGHT and "Columns 3, 4 and 5 have no heading" in warning


def test_a_pasted_table_may_give_each_stress_once_or_have_short_columns():
    once = "Stress level Cycles to failure / 0.85 1,240 / 3,310 / 0.75 41,200 / 88,750"
    short = "S = 0.85 S = 0.75 / 1240 41200 / 3310 152300 / 88750"
    assert sorted(found(read(once))) == sorted(RIGHT[:2] + RIGHT[4:6])
    assert sorted(found(read(short))) == sorted(RIGHT[:2] + RIGHT[4:6] + RIGHT[7:8])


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
        (table("S,N", "{s},{n}", "{}a") + " / a Cracked in handling", "Write one life"),
        (table("S,N", "{s},{n}", "200万次左右"), "Write one life"),
        ("S,N,status / .8,900,failed / .7,2000000,run-out / .7,2000000,aborted", "whether"),
        ("Load/strength,N / 32/40,900 / 32/40,950 / 28/40,9000", "No row can be read"),
    ],
)
def test_where_no_flag_helps_the_plain_layout_is_shown(text, cause):
    asked = doubt(text)
    assert cause in asked.cause and asked.option is None
    shown = "\n".join(line.strip() for line in asked.cause.splitlines()[-3:])
    assert found(read(shown)) == [(0.85, 1240, False), (0.65, 2e6, True)]


def test_a_mean_with_no_heading_is_no_further_life():
    specimens = read(by_level("Stress level,Fatigue life,,,,,Remark", ",{},wet"))
    assert found(specimens) == RIGHT and specimens.doubts[-1].column == "6"


def test_a_named_column_that_is_like_the_lives_is_warned_of():
    (warning,) = read(
        "S,Cycles,Repeat / .85,1240,3310 / .75,88750,41200 / .65,912400,431000"
    ).doubts
    assert warning.column == "Repeat" and "like the lives" in warning.cause


def test_unheaded_numbers_beside_repeated_levels_are_warned_of():
    (warning,) = read("S,Life,,,Mean / .8,900,950,870,907 / .8,910,800,700,803").warnings
    assert warning.startswith("Column 3: This holds numbers like the lives") and "'4'" in warning


def test_rows_that_repeat_a_specimen_are_warned_of_and_can_be_left_out():
    text = table("Specimen,S,N,Reading", "C{i},{s},{n},0.4 / C{i},{s},{n},0.5")
    (warning,) = read(text).doubts
    assert "count twice" in warning.cause
    assert found(read(text, leave_out=warning.choices[0])) == RIGHT
    assert not read(table("Beam,S,N", "PC,{s},{n}")).doubts  # run-outs that only share a label


@pytest.mark.parametrize("heading", ["Pf", "Survival", "F", "Rank", "lgN", "Failure (%)"])
def test_a_column_that_is_computed_from_the_lives_gets_no_warning(heading):
    rows = []
    for stress, median in [(0.85, 1000), (0.75, 40_000), (0.65, 900_000)]:
        for rank, factor in enumerate([0.2, 0.6, 1.1, 1.6, 2.7], 1):
            value = {"Rank": rank, "lgN": len(str(median)) + rank / 7, "Failure (%)": 16.7 * rank}
            rows.append(f"{stress},{median * factor:.0f},{value.get(heading, rank / 6):.3g}")
    specimens = read(" / ".join([f"Smax,N,{heading}", *rows]))
    assert not specimens.doubts and not specimens.table.runout.any()


@pytest.mark.parametrize("name", ["{mix}-{p}-{i}", "C40_{mix}_B{i}", "{p}{mix}{i}", "{i}-{mix}"])
def test_a_mix_in_the_names_is_warned_of_with_a_way_to_part_them(name):
    rows = [
        f"{name.format(mix=mix, p=round(100 * stress), i=i)},{stress},{life * gain}"
        for mix, gain in [("PC", 1), ("SFRC", 9)]
        for i, (stress, life, _) in enumerate(RIGHT[:10], 1)
    ]
    (warning,) = read(" / ".join(["Specimen,Smax,Nf", *rows])).doubts
    assert "'PC' and 'SFRC'" in warning.cause and "add a column" in warning.cause
    assert warning.option is None  # a group for each name would leave nothing to fit


@pytest.mark.parametrize("runout", ["{}+,machine fault", "{},aborted"])
def test_no_warning_advises_dropping_a_run_out(runout):
    doubts = read(table("S,N,remark", "{s},{n}", runout)).doubts
    assert doubts and "leave_out" not in [each.option for each in doubts]


def test_rows_with_no_stress_can_all_be_left_out_at_once():
    text = "id,S,N / A,52,1240 / B,52,3310 / C,,41200 / D,46,88750 / E,46,23900 / F,,5 / G,40,9e5"
    assert (doubt(text).option, doubt(text).choices) == ("leave_out", ("4,7",))
    assert len(read(text, leave_out="4,7").table) == 5


def test_a_lower_end_of_the_cycle_that_varies_is_warned_of():
    text = "Smax/Smin,N / 0.85/0.1,900 / 0.85/0.5,9000 / 0.75/0.1,8000"
    assert "lower end" in read(text).warnings[0]


def test_a_very_long_run_out_is_read_with_a_warning():
    specimens = read("S,N / 140,230000 / 110,8400000 / 65,12000000000 / 65,24000000000+")
    assert specimens.table.cycles.max() == 2.4e10 and "Few machines" in specimens.warnings[0]


def test_a_stress_ratio_of_one_half_can_be_the_stress():
    text = "Stress ratio,Weight (kg),Cycles / 0.5,12.1,41200 / 0.5,12.2,88750 / 0.5,12.4,23900"
    assert doubt(text).choices == ("Stress ratio", "Weight (kg)")
    assert set(read(text, stress_column="Stress ratio").table.stress) == {0.5}


def with_means(row, mean_row):
    """A long table with a row for the mean after each stress level."""
    rows = []
    for stress, lives in LIVES.items():
        rows += [row.format(i=i, s=stress, n=f"{n}{'+' * (n == 2e6)}") for i, n in enumerate(lives)]
        rows.append(mean_row.format(s=stress, n=round(sum(lives) / 4)))
    return " / ".join(["Specimen,S,N", *rows])


@pytest.mark.parametrize(
    "label", ["平均值", "Ave.", "Geometric mean", "Group average", "x̄", "μ", "Nmean", "Mean life"]
)
def test_a_mean_is_left_out_under_any_usual_label(label):
    assert found(read(with_means("B{s}-{i},{s},{n}", label + ",{s},{n}"))) == RIGHT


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
    assert found(read(text, leave_out=warning.choices[0])) == RIGHT


@pytest.mark.parametrize("heading", ["N̄", "Nmean", "平均值"])
def test_a_column_of_means_is_not_taken_for_the_lives(heading):
    specimens = read(by_level(f"S,N1,N2,N3,N4,{heading}", ",{}"))
    assert found(specimens) == RIGHT and not specimens.doubts


@pytest.mark.parametrize("mark", [", ", "; "])
@pytest.mark.parametrize("thousands", ["", ","])
def test_the_lives_of_a_pasted_level_may_be_a_list(mark, thousands):
    rows = (
        f"{s} " + mark.join(f"{n:{thousands}}{'+' * (n == 2e6)}" for n in lives)
        for s, lives in LIVES.items()
    )
    assert found(read(" / ".join(["Stress level Fatigue lives", *rows]))) == RIGHT


@pytest.mark.parametrize("gap", ["", "- "])
def test_a_pasted_stress_may_stand_once_in_front_of_the_names(gap):
    rows = (
        f"{gap if i % 4 else f'{stress} '}C{i + 1} {life:,}{'+' * unbroken}"
        for i, (stress, life, unbroken) in enumerate(RIGHT)
    )
    assert found(read(" / ".join(["Stress level Specimen Cycles to failure", *rows]))) == RIGHT


def test_a_run_outs_life_may_stand_in_its_remark():
    text = table("S,N,Remark", "{s},{n}", '-,"survived 2,000,000 cycles"')
    assert found(read(text)) == RIGHT


@pytest.mark.parametrize("line", ["\f", "\xa0"])
def test_a_line_with_nothing_to_see_is_empty(line):
    assert found(read(table("S N", "{s} {n}") + f" / {line}")) == RIGHT


def test_the_axis_of_a_probability_paper_gets_no_warning():
    rows = [
        f"{stress},{median * factor:.0f},{score}"
        for stress, median in [(0.85, 1000), (0.75, 40_000), (0.65, 900_000)]
        for factor, score in [(0.2, -1.7), (0.6, -0.9), (1.1, -0.37), (1.6, 0.09), (2.7, 0.58)]
    ]
    assert not read(" / ".join(["Smax,N,Y", *rows])).doubts


def test_a_decimal_comma_in_the_headings_is_no_separator():
    specimens = read("S=0,85 S=0,75 / 1240 41200 / 3310 88750")
    assert found(specimens) == RIGHT[:2] + RIGHT[4:6]


def test_a_short_row_that_a_release_read_is_still_read_with_a_warning():
    specimens = read("0.85 0.75 / 860 15210 / 1240 42780 / 3115")
    assert (0.85, 3115, False) in found(specimens) and "write a dash" in specimens.warnings[0]


def test_the_foot_of_a_pasted_page_is_no_specimen():
    text = table("Specimen Stress level Cycles to failure", "C{i} {s} {n}", thousands=",")
    assert found(read(f"{text} / Journal of Fatigue Tests 262 (2020) 120045")) == RIGHT


def test_a_pasted_list_of_lives_may_have_its_mean_beside_it():
    text = "Stress level Fatigue lives Mean life / 0.85 1240, 3310 2275 / 0.75 41200, 88750 64975"
    assert found(read(text)) == RIGHT[:2] + RIGHT[4:6]


def test_naming_one_of_several_columns_of_lives_loses_the_rest_with_a_warning():
    (warning,) = read(by_level("S,N1,N2,N3,N4"), cycles_column="N1").warnings
    assert all(f"'{name}'" in warning for name in ("N2", "N3", "N4"))


def test_a_short_life_is_not_moved_to_a_column_that_it_resembles():
    specimens = read("S N width age / 0.9 34 100 / 0.8 14070 98 98 / 0.8 34609 100 97")
    assert (0.9, 34, False) in found(specimens) and "write a dash" in specimens.warnings[0]
