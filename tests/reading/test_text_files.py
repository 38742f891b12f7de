"""Separators, encodings, numbers, units and run-outs, as people type them."""

import pytest
from typed_tables import found

import concrete_fatigue as cf

EXPECTED = [(0.85, 1038, False), (0.85, 15210, False), (0.65, 164097, False), (0.65, 2e6, True)]
PLAIN = "stress,cycles,runout\n0.85,1038,0\n0.85,15210,0\n0.65,164097,0\n0.65,2000000,1\n"
MARKED = "stress,cycles\n0.85,1038\n0.85,15210\n0.65,164097\n0.65,{}\n"


def flagged(header, failure, runout):
    return (
        PLAIN.replace("runout", header)
        .replace(",0\n", f",{failure}\0")
        .replace(",1\n", f",{runout}\0")
        .replace("\0", "\n")
    )


SAME = {
    "plain": PLAIN,
    **{
        name: PLAIN.encode(name)
        for name in ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
    },
    "cp1252": ("Prüfung µ\n" + PLAIN).encode("cp1252"),
    "crlf": PLAIN.replace("\n", "\r\n"),
    "cr": PLAIN.replace("\n", "\r"),
    **{f"separator {s!r}": PLAIN.replace(",", s) for s in [";", "\t", "|", " ", "   ", ", "]},
    "declared separator": "sep=;\n" + PLAIN.replace(",", ";"),
    "decimal comma": "S;N\n0,85;1.038\n0,85;15.210\n0,65;164.097\n0,65;2.000.000+\n",
    "spaced thousands": "S\tN\n0,85\t1 038\n0,85\t15\u00a0210\n"
    "0,65\t164\u202f097\n0,65\t>2 000 000\n",
    "quoted thousands": 'S,N\n0.85,"1,038"\n0.85,"15,210"\n0.65,"1,64,097"\n0.65,"2,000,000⁺"\n',
    "percent cells": PLAIN.replace("0.85", "85%").replace("0.65", "65 %"),
    "percent header": PLAIN.replace("0.85", "85").replace("0.65", "65").replace("stress", "S (%)"),
    "ratio under a percent header": PLAIN.replace("stress", "S (%P0.5mm)"),
    **{
        unit: f"S,{unit}\n0.85,1.038\n0.85,15.21\n0.65,164.097\n0.65,2000+\n"
        for unit in [
            "Ciclos (miles)",
            "Cycles (000)",
            "kilocycles",
            "Thousands of Cycles",
            "N (x1000)",
            "N ×10³",
            "life_kcycles",
        ]
    },
    "millions": "S;Life [Mio.]\n0,85;0,001038\n0,85;0,01521\n0,65;0,164097\n0,65;2+\n",
    "unit row": "S,Life,Failed\n%,kcycles,-\n85,1.038,y\n85,15.21,y\n65,164.097,y\n65,2000,n\n",
    "a count in the header": PLAIN.replace("cycles", "Cycles (stopped at 2 million)"),
    **{
        header: PLAIN.replace("cycles", f'"{header}"')
        for header in [
            "Cycles (10 Hz)",
            "Cycles/10Hz",
            "Cycles (run-out 10^7)",
            "Cycles (runout: 1e6)",
            "Cycles (max 1.000.000)",
            "Cycles (stopped at 10 million)",
            "Cycles (max 2x10^6)",
            "Repetitions",
        ]
    },
    **{
        title: title + "\nS,N\n0.85,1.038\n0.85,15.21\n0.65,164.097\n0.65,2000+\n"
        for title in ["Cycles x 1000", "Life (thousands of cycles)", "Note: N in thousands"]
    },
    "look-alike columns": "Recycled (%),Static load,Stress (min),Mean life,Stress ratio,N\n"
    + "".join(f"30,20,0.1,9,{s},{n:.0f}{'+' * r}\n" for s, n, r in EXPECTED),
    "wide, title with a count": "Life (run-out 10^7 cycles)\nS=.85 (n=2),S=.65 (n=2)\n"
    "1038,164097\n15210,2000000+\n",
    **{m: MARKED.format(m) for m in [">2e6", "≥ 2E+06", "2×10⁶+", "2M+", "2000000 (run-out)"]},
    "explained asterisk": MARKED.format("2000000*") + "* did not fail\n",
    **{
        f"{header} {a}/{b}": flagged(header, a, b)
        for header, a, b in [
            ("RUN-OUT?", "no", "YES"),
            ("run_out", "", "x"),
            ("Censored", "F", "T"),
            ("failed", "1", "0"),
            ("Uncensored", "1", "0"),
            ("Censored (0=yes 1=no)", "1", "0"),
            ("Runout/Failure", "1", "0"),
            ("Runout", "-", "yes"),
            ("Result", "Failed in flexure", "No failure"),
            ("Notes", "", "RO"),
            ("Failure", "TRUE", "FALSE"),
            ("not broken", "0", "1"),
            ("status", "1", "0"),
            ("status", "0", "1"),
            ("Status", "F", "S"),
            ("Censoring Indicator", "Failed", "Censored"),
            ("Remarks", "shear crack", "run-out"),
        ]
    },
    "title and notes": "Fatigue life, series 2\nFrequency,5\n\n"
    + PLAIN
    + ",,\n\nNote: 5 Hz, wet\n",
    "comment, repeated header": PLAIN.replace(
        "0.65,16", '# 3" gauge\nstress,cycles,runout\n0.65,16'
    ),
    "dashes for units": PLAIN.replace("runout\n", "runout\n-,-,-\n"),
    "summaries with a stress": "id,S,N\na,0.85,1038\nb,0.85,15210\nMean,0.85,8124\nSD,0.85,10021\n"
    "SD1,0.65,164097\nMax,0.65,2000000+\nTotal,3,2180345\n",
    "labels like comments": 'id,S,N\n#1,0.85,"1,038"\n#2,0.85,"15,210"\n#3,0.65,"164,097"\n'
    '#4,0.65,"2,000,000+"\n',
    "a remark over two lines": 'S,N,note\n0.85,1038,"gauges\n3,4"\n0.85,15210,\n0.65,164097,\n'
    "0.65,2e6+,\n",
    "a long remark": PLAIN.replace("runout", "runout,note").replace("38,0", "38,0," + "a " * 4000),
    "a run of carriage returns": PLAIN + "\r" * 200_000,
    "a tail of empty rows": PLAIN + ",,\r\n" * 30_000,
    **{
        f"{word} in {page}": flagged("note", "", word).encode(page)
        for word, page in [("未破坏", "gbk"), ("Durchläufer", "cp850"), ("не разрушен", "cp1251")]
    },
    "a factor in gbk": "S,cycles ×10^4\n.85,.1038\n.85,1.521\n.65,16.4097\n.65,200+".encode("gbk"),
    "summary": PLAIN + "Mean,545086,\n",
    "other columns": "No,Stress ratio,Smin,Temperature cycles,Smax,N\n"
    + "".join(f"{i},0.1,0.05,60,{s},{n:.0f}{'+' * r}\n" for i, (s, n, r) in enumerate(EXPECTED)),
    "wide": "0.85,0.65\n1038,164097\n15210,2000000+\n",
    "wide, labelled": "Fatigue life\nNo;S = 0,85;S = 0,65\n1;1038;164097\n2;15210;-\n3;;>2e6\n",
    "wide, percent": "Life (thousands)\n,85%,65%\nA,1.038,164.097\nB,15.21,2000+\nMean,8.1,1082\n",
    "wide, as in a paper": "시편번호\t$f_{r, max}/f_r' = 0.85$\t$f_{r, max}/f_r' = 0.65$\n"
    "1\t1,038\t164,097\n2\t15,210\t2,000,000+\n",
}


@pytest.mark.parametrize("name", SAME)
def test_every_way_to_save_the_sample_reads_the_same(write, name):
    assert found(cf.read_specimens(write(SAME[name]))) == EXPECTED


@pytest.mark.parametrize(
    "text",
    [
        "1038\n15210\n",
        "value\n1038\n15210\n",
        "Cycles\n1,038\n15,210\n",
        "Cycles to failure\n1 038\n15 210\n",
        "Life, thousands\n1,038\n15,21\n",
        "Beam,N\n1,1038\n2,15210\n",
    ],
)
def test_a_single_column_of_lives(write, text):
    table = cf.read_specimens(write(text)).table
    assert table.cycles.tolist() == [1038, 15210] and table.stress.isna().all()


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "empty"),
        ("stress,cycles\n", "no specimens"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not a text file"),
        (b"PK\x03\x04broken", "xlsx, .xls or .ods workbook"),
        (b"\xd0\xcf\x11\xe0", "save it as .xlsx"),
        (PLAIN.replace("15210", "152l0"), "row 3, column 'cycles': '152l0' is not a number"),
        (MARKED.format("2OOO"), "row 5, column 'cycles'"),
        (MARKED.format("run-out"), "row 5, column 'cycles'"),
        ("cycles\n100\n200\n3OO\n", "row 4"),
        ("cycles\n#DIV/0!\n100\n200\n", "row 2"),
        ("cycles\n100\n#N/A\n200\n", "row 3"),
        ("cycles\n100\n200\n####\n", "row 4"),
        ("a,b\n60,120\n70,900\n40,1900\n", "no column of lives"),
        ("0.85,3.1\n0.7,15.2\n", "no column of lives"),
        ("0.85,0.65\n10,200\n20,300\n3O,\n", "row 4"),
        (PLAIN.replace("15210", "-5"), "row 3.*not a positive number"),
        (PLAIN.replace("15210", "<5"), "row 3.*not supported"),
        (PLAIN.replace("15210", "1e999"), "row 3.*not a positive number"),
        (PLAIN.replace("0.85,15", ",15"), "row 3, column 'stress': the cell is empty"),
        (PLAIN.replace("0.85,15", "85,15"), "ratios and percentages"),
        (PLAIN.replace("15210,0", "15210,maybe"), "row 3, column 'runout'.*leave_out"),
        (PLAIN.replace("15210,0", "15210,"), "row 3, column 'runout': the cell is empty"),
        (PLAIN.replace("15210", "15210+"), "row 3.*says that it failed"),
        (PLAIN.replace("0.65,16", "Mix B\n0.65,16"), "row 4"),
        (MARKED.format("2,000,000"), "row 5: This has more cells"),
        ("S,N,note\n0.85,1,038,\n0.85,900,\n", "row 2: This has more cells"),
        (MARKED.format("2000000*"), "no footnote"),
        (MARKED.format("12*") + "* outlier; + run-out\n", "no footnote"),
        ("S,N,Notes\n0.85,1,200\n0.9,450,ok\n", "row 2: This has more cells"),
        ("S,N,Failure\n0.85,100,S\n0.9,450,C\n", "'S' is not understood"),
        ("N,Stress,Count\n1,0.85,1200\n2,0.75,34000\n", "only numbers the rows"),
        ("Applied load,Stress ratio,N\n20,0.85,100\n", "stress_column"),
        ("Niveau,N\n0.85,1200\n0.75?,52000\n", "stress_column"),
        ("S,Life (log10)\n0.85,3.1\n", "logarithms"),
        ("S,Life (hours)\n0.85,3.1\n", "holds times"),
        ("S,Cycles 10E6\n0.85,3.1\n", "unit .* is unclear"),
        ("S,Cycles (x103)\n0.85,3.1\n", "unit .* is unclear"),
        ("R=0.1,R=0.2\n100,900\n300,7000\n", "no column of lives"),
        ("Level 1,Level 2\n100,900\n300,7000\n", "stress_column|no column of lives"),
        ("12OO\n3400\n5000\n", "row 1: '12OO'"),
        ("N\n3400\n~5000\n", "row 3"),
        ("Cycles\n1200\n(3400)\n", "row 3"),
        ("0.85,0.65\n10,200\n,run-out\n", "row 3"),
        ('S,N,note\n0.85,10,"a\n0.85,20,b\n0.7,30,c"\n', "row 2: a quotation mark"),
        ("S,N\n0.85,1.038\n0.85,15.210\n", "row 2.*'1.038'.*decimal="),
        ("S;N\n0.85;100\n0,75;900\n", "one decimal mark"),
        ("S,cycles,life\n0.85,1,2\n", "cycles_column"),
        ("x,cycles\n0.85,100\n0.75,900\n", "stress_column"),
        ("0.85,1038\n0.85,1500\n0.7,9000\n", "cycles_column"),
        ("85,120\n85,130\n70,900\n", "cycles_column"),
        ("stress,log N\n0.85,3.1\n0.7,5.2\n", "logarithms"),
        ("S,N,status\n0.8,10,0\n0.8,20,1\n0.8,30,1\n0.8,35,0\n", "runout_value"),
        ("cycles\n" + "5\n" * 10_001, "limit is 10,000"),
        ("cycles\n" + "5\n" * 3_000_000, "too large"),
    ],
    ids=lambda value: repr(value[:25]),
)
def test_what_is_wrong_or_ambiguous_is_named(write, content, message):
    with pytest.raises(cf.DataError, match="(?i)" + message):
        cf.read_specimens(write(content))


@pytest.mark.parametrize(
    ("content", "options"),
    [
        (MARKED.format("2000000"), {"runout_at": 2e6}),
        (flagged("code", "A", "B"), {"runout_column": "Code", "runout_value": "b"}),
        (PLAIN.replace("stress,cycles", "x,y"), {"stress_column": "x", "cycles_column": "y"}),
        (MARKED.format(">2e6").partition("\n")[2], {"stress_column": "1", "cycles_column": "2"}),
        ("S\tN\n0,85\t1.038\n0,85\t15.210\n0,65\t164.097\n0,65\t>2e6\n", {"decimal": "comma"}),
        (flagged("Status", "1", "-1.0"), {"runout_value": "-1"}),
        (
            "No,Gerilme,Çevrim\n1,0.85,1038\n2,0.85,15210\n3,0.65,164097\n4,0.65,>2e6\n",
            {"stress_column": 2, "cycles_column": 3},
        ),
    ],
    ids=lambda value: "+".join(value) if isinstance(value, dict) else "",
)
def test_flags_settle_it(write, content, options):
    assert found(cf.read_specimens(write(content), **options)) == EXPECTED


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("N\n5\n2000000\n2000000\n", "runout_at 2000000"),
        ("mix,N\nA,500\nB,700\n", "group mix"),
        ("N,flag\n500,0\n700,1\n", "runout_column"),
        ("N\n0.52\n250\n", "do not look like counts"),
        (PLAIN + "Mean,545086,\n", "Row 6: This was left out"),
        (flagged("status", "1", "0"), "We took '0'"),
        (flagged("Remarks", "", "stopped early"), "put + after the life"),
        (flagged("Condition", "notched", "intact"), "'Condition': 'intact' was not used"),
        ("N\n5\n2000014\n", "runout_at 2000000"),
        ("N (crore)\n50\n70\n", "not a unit that we know"),
        ("id,N\nA1,50\nA2*,70\n* run-out, not failed\n", "speaks of run-outs"),
        ("No,S=0.85,S=0.75\n1,12,340\n2,15,440\nShape,2,3\n", "labelled 'Shape'"),
        ("No,N\nA1,12\n#A2,3\nA3,15\n", "labelled '#A2'"),
        ("PC S=0.85,FRC S=0.85\n12,340\n", "same stress"),
    ],
    ids=lambda value: value[:25],
)
def test_doubts_get_a_warning(write, text, warning):
    doubts = cf.read_specimens(write(text)).doubts
    assert warning in " ".join(f"{d} {d.option} {' '.join(d.choices)}" for d in doubts)


@pytest.mark.parametrize(
    ("name", "encoding"), [("Béton armé", "cp1252"), ("보통 콘크리트", "cp949")]
)
def test_names_survive_a_legacy_encoding(write, name, encoding):
    text = "mix,N\n" + "".join(f"{name},{n}\n" for n in range(10, 20))
    assert set(cf.read_specimens(write(text.encode(encoding)), group="mix").table.group) == {name}


@pytest.mark.parametrize(("header", "group"), [("mix", None), ("kind", "kind")])
def test_a_mix_named_like_a_summary_is_kept(write, header, group):
    text = f"{header},S,N\nTotal replacement,0.8,50\nAverage strength,0.8,70\nTotal,1.6,120\n"
    assert cf.read_specimens(write(text), group=group).table.cycles.tolist() == [50, 70]


def test_the_most_specimens_may_come_with_many_other_columns():
    text = "N" + ",x" * 19 + "".join(f"\n{life}" + ",5" * 19 for life in range(100, 10_100))
    assert len(cf.read_specimens(text.encode()).table) == 10_000
