import csv
import html
import io
import re

import openpyxl
import pytest

import concrete_fatigue as cf
from concrete_fatigue._report import drawing, figures
from concrete_fatigue._report.figures import lead_picture
from concrete_fatigue._report.report import Report, TitleBlock
from concrete_fatigue._text import at_least, rounded_down

NAMES = ["<script>alert(1)</script>", r"=SUM(A1) $\bad{$ ../.."]
BLOCK = TitleBlock("Deck <b>slab</b>", "=1+1", "The laboratory", "Beams at 10 Hz")


def analysed(names, **options):
    text = "mix,N\n" + "".join(f"{name},{n}\n" for name in names for n in (500, 700, 800, 950))
    return cf.analyse(cf.read_specimens(text.encode(), group="mix", **options))


def render_report(analysis, block):
    return Report(analysis).files(block)


def prose(page):
    return html.unescape(re.sub(r"(?s)<style>.*</style>|<[^>]+>", " ", page.decode()))


@pytest.fixture(scope="module")
def example():
    analysis = cf.analyse(cf.read_specimens(cf.example_file(), leave_out=5), unit="MPa")
    return analysis, render_report(analysis, BLOCK)


@pytest.fixture(scope="module")
def hostile():
    return render_report(analysed(NAMES), BLOCK)


def test_the_first_page_stands_alone(example):
    analysis, files = example
    first = prose(files["report.html"]).split("Method")[0]
    design = analysis.design.iloc[-1]
    for text in [
        *("Deck <b>slab</b>", "=1+1", "The laboratory", "Beams at 10 Hz", "1 row left out"),
        *(analysis.specimens.checksum, "Table 1.", "Figure 1.", "Checked by"),
        f"fail before {at_least(design.recommended_lower)} cycles at stress 0.7 (few failures).",
        f"The {design.recommended_model} governs",
    ]:
        assert text in first
    assert "MPa" not in first  # the file's own unit, a percentage, stands


def test_the_report_is_complete_numbered_self_contained_and_free_of_flags(example):
    analysis, files = example
    text = prose(files["report.html"])
    assert {"design.csv", "models.csv", "psn.svg", "models.png", "probability.png"} <= set(files)
    assert set(re.findall(rb'(?:src|href)="(\w+)', files["report.html"])) == {b"data"}
    for kind, tag in {"Table": b"<table", "Figure": b"<img"}.items():
        numbers = [int(n) for n in re.findall(rf"{kind} (\d+)\.", text)]
        assert numbers == list(range(1, files["report.html"].count(tag) + 1))
    assert not re.search(r"--[a-z]", text) and cf.__version__ in text
    assert all(f"{cycles:,.0f}" in text for cycles in analysis.specimens.table.cycles)
    assert b"S<sup>b</sup>" in files["report.html"]
    assert "5802" in text.split("Rows left out")[1]


def test_the_workbook_holds_the_tables_as_numbers(example):
    analysis, files = example
    book = openpyxl.load_workbook(io.BytesIO(files["tables.xlsx"]))
    tables = [name[:-4] for name in files if name.endswith(".csv")]
    assert book.sheetnames == ["about", *tables, "literature"]
    line = cf.fit_wohler(*analysis.specimens.table[["stress", "cycles"]].T.to_numpy())
    assert [*book["literature"].values][1][2:4] == pytest.approx((line.intercept, line.slope))
    header, *rows = book["design"].values
    assert header[:4] == (
        "Stress",
        "Share failing",
        "Design life (cycles)",
        "Estimated life (not for design)",
    )
    for row, expected in zip(rows, analysis.design.itertuples(), strict=True):
        assert row[:3] == (expected.stress, 0.05, rounded_down(expected.recommended_lower))
    assert [row[-1] for row in book["specimens-as-read"].values][:3] == ["Specimen", "B01", "B03"]
    assert not any("_" in heading for sheet in book for heading in next(sheet.values))


def test_no_number_format_hides_a_sign_or_rounds_a_design_value(example):
    book = openpyxl.load_workbook(io.BytesIO(example[1]["tables.xlsx"]))
    assert not any(";" in cell.number_format for sheet in book for row in sheet for cell in row)
    for cell in (*book["design"]["C"][1:], *book["strength"]["C"][1:]):
        assert cell.number_format == "General" or cell.value % 1 == 0


def test_the_design_life_comes_first_and_nothing_passes_for_a_safety_factor(example):
    text = prose(example[1]["report.html"])
    assert text.index("Design life (95% bound)") < text.index("Estimated life")
    assert text.count("safety factor") == text.count("have no safety factor") > 0
    assert ".csv gives" not in text and "B24" in text


def test_the_appendices_can_be_left_out(example):
    text = prose(Report(example[0]).page(BLOCK, appendices=False))
    assert "Method" in text and "ppendix" not in text


def test_only_what_is_asked_for_is_drawn_and_only_once(example, monkeypatch):
    report, drawn = Report(example[0]), []
    monkeypatch.setattr(figures, "png", lambda figure: drawn.append("png"))
    monkeypatch.setattr(figures, "svg", lambda figure: drawn.append("svg") or b"")
    assert report.workbook(BLOCK) == example[1]["tables.xlsx"] and not drawn
    report.page(BLOCK)
    assert b"Another title" in report.page(TitleBlock("Another title"))
    assert drawn == ["svg"] * 3


def test_a_warning_that_is_accepted_moves_from_the_first_page_to_the_appendix():
    content = b"id,N\n1,500\n2,700\n3,800\n4,950\nMean,737\n"
    (doubt,) = cf.read_specimens(content).doubts
    analysis = cf.analyse(cf.read_specimens(content, accept=doubt.code))
    first, rest = prose(Report(analysis).page(BLOCK)).split("Method", 1)
    assert doubt.cause not in first and doubt.cause in rest


def test_the_users_text_stays_text(hostile):
    assert b"<script" not in hostile["report.html"] and NAMES[0] in prose(hostile["report.html"])
    rows = csv.DictReader(hostile["design.csv"].decode("utf-8-sig").splitlines())
    assert [row["group"] for row in rows] == [NAMES[0], "'" + NAMES[1]]
    book = openpyxl.load_workbook(io.BytesIO(hostile["tables.xlsx"]))
    assert [cell.value for cell in book["design"]["A"]] == ["Group", *NAMES]
    assert not [cell for sheet in book for row in sheet for cell in row if cell.data_type == "f"]
    assert all(re.fullmatch(r"[a-z0-9-]+\.\w+", name) for name in hostile)
    assert not any(b"<script" in hostile[name] for name in hostile if name.endswith(".svg"))


def test_a_report_repeats_exactly(hostile, tmp_path):
    cf.write_report(analysed(NAMES), tmp_path, **vars(BLOCK))
    assert {name: (tmp_path / name).read_bytes() for name in hostile} == hostile


def test_names_that_no_font_can_draw_are_numbered(monkeypatch):
    monkeypatch.setattr(drawing, "_letters", lambda: set(range(32, 256)))
    picture = lead_picture(analysed(["普通", "高强", "_plain"]))
    assert "Group 1 is 普通 and Group 2 is 高强." in picture.caption
    assert all(label in picture.svg for label in (b"Group 1", b"Group 2", b"Group 3: _plain"))


def test_a_bound_that_is_refused_leaves_a_report_that_says_so():
    analysis = cf.analyse(b"N\n500\n700\n800\n950\n", confidence=0.99999)
    assert analysis.to_dict()["groups"][0]["design"][0]["recommended"]["lower"] is None
    text = prose(render_report(analysis, TitleBlock())["report.html"])
    assert "no useful design life" in text and "draws are too few" in text


def test_the_first_page_says_once_that_there_is_no_safety_factor_and_names_no_option(example):
    first = prose(example[1]["report.html"]).split("Method")[0]
    assert len(re.findall("safety factor|partial factor", first)) == 1 and "option" not in first


def test_no_sheet_is_shrunk_past_reading(example):
    for sheet in openpyxl.load_workbook(io.BytesIO(example[1]["tables.xlsx"])):
        width = sum(c.width * (c.max - c.min + 1) for c in sheet.column_dimensions.values())
        fitted = sheet.sheet_properties.pageSetUpPr and sheet.sheet_properties.pageSetUpPr.fitToPage
        assert (width < 200) if fitted else sheet.page_setup.scale >= 75, sheet.title
