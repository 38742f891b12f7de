"""A cell means what the spreadsheet shows."""

import datetime
import io
import zipfile
from pathlib import Path

import openpyxl
import pytest
from typed_tables import doubt

import concrete_fatigue as cf

EXPECTED = [(0.85, 1038, False), (0.85, 15210, False), (0.65, 164097, False), (0.65, 2e6, True)]
ROWS = [("Stress", "Cycles", "Run-out"), *EXPECTED]
UNMARKED = [row[:2] for row in ROWS]


def found(content, **options):
    table = cf.read_specimens(content, **options).table
    return list(table[["stress", "cycles", "runout"]].itertuples(index=False, name=None))


def xlsx(*sheets, formats=None, prepare=lambda sheet: None):
    book, content = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for i, rows in enumerate(sheets):
        sheet = book.create_sheet(f"S{i}")
        for row in rows:
            sheet.append(row)
    for cells, code in (formats or {}).items():
        for (cell,) in sheet[cells]:
            cell.number_format = code
    prepare(sheet)
    book.save(content)
    return content.getvalue()


def zipped(parts):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in parts.items():
            archive.writestr(name, text)
    return content.getvalue()


def edited(content, *changes):
    archive = zipfile.ZipFile(io.BytesIO(content))
    parts = {name: archive.read(name).decode() for name in archive.namelist()}
    for old, new in changes:
        assert any(old in text for text in parts.values())
        parts = {name: text.replace(old, new) for name, text in parts.items()}
    return zipped(parts)


def ods(rows, styles=""):
    """Each cell is its text, or its stored number, its shown text and further attributes."""

    def cell(content):
        if isinstance(content, str):
            return f"<table:table-cell><text:p>{content}</text:p></table:table-cell>"
        if content is None:
            return "<table:covered-table-cell/>"
        value, text, *more = content
        attributes = " ".join([f'office:value-type="float" office:value="{value}"', *more])
        return f"<table:table-cell {attributes}><text:p>{text}</text:p></table:table-cell>"

    names = {"office": "office", "table": "table", "text": "text", "number": "datastyle"}
    spaces = " ".join(
        f'xmlns:{short}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for short, name in names.items()
    )
    gap = '<table:table-cell table:number-columns-repeated="16000"/>'
    body = "".join(f"<table:table-row>{''.join(map(cell, r))}{gap}</table:table-row>" for r in rows)
    body += f'<table:table-row table:number-rows-repeated="1048000">{gap}</table:table-row>'
    xml = (
        f"<office:document-content {spaces}>{styles}<office:body><office:spreadsheet>"
        f'<table:table table:name="Results">{body}</table:table>'
        "</office:spreadsheet></office:body></office:document-content>"
    )
    return zipped({"content.xml": xml})


@pytest.mark.parametrize(
    "formats",
    [
        {"B5:B5": '#,##0"+"'},
        {"B5:B5": "0\\+"},
        {"B5:B5": '">"General'},
        {"B5:B5": '#,##0"→"'},
        {"B5:B5": '#,##0" (run-out)"'},
        {"B5:B5": '[Red]"Durchläufer: "0'},
        {"B2:B5": '[>=2000000]#,##0"+";#,##0'},
        {"B2:B5": '[<2000000]0.0E+00;[Blue]0.0E+00" +"'},
        {"B2:B5": '[>=2E+6]0.0,,"M+";0.0,"k"'},
        {"B2:B4": "_(* #,##0_);_(* \\(#,##0\\)", "B5:B5": '0,"+"', "A2:A5": "0%"},
        {"B2:B4": '0" LW"', "B5:B5": '0"+"', "A2:A5": '"S = "0.0'},
    ],
    ids=str,
)
def test_a_mark_in_the_format_is_a_runout(formats):
    assert found(xlsx(UNMARKED, formats=formats)) == EXPECTED


def test_an_unknown_mark_in_the_format_is_asked_about():
    content = xlsx(UNMARKED, formats={"B5:B5": '0" ◆"'})
    assert (doubt(content).row, doubt(content).option) == (5, "runout_at")
    assert found(content, runout_at=2e6) == EXPECTED


@pytest.mark.parametrize("header", ["Cycles", "Cycles (thousands)"])
def test_a_format_that_shows_thousands_multiplies_nothing_twice(header):
    rows = [("Stress", header, "Run-out"), *EXPECTED]
    assert found(xlsx(rows, formats={"B2:B5": "#,##0,"})) == EXPECTED


@pytest.mark.parametrize("stored", ["<v />", "<v>0</v>"])
@pytest.mark.parametrize("header", ["runout", "remark", "end"])
def test_a_formula_that_was_never_calculated_is_not_trusted(header, stored):
    rows = [(s, n, f"=IF(B{i}>=2000000,1,0)") for i, (s, n, _) in enumerate(EXPECTED, 2)]
    content = xlsx([("S", "N", header), *rows])
    empty = "<v></v>" if openpyxl.LXML else "<v />"
    content = edited(content, (empty, stored))
    assert (doubt(content).option, doubt(content).choices) == ("runout_at", ("2000000",))
    assert found(content, runout_at="2000000") == EXPECTED


def test_a_formula_beside_the_data_stops_nothing():
    assert found(xlsx([(*ROWS[0], "log N"), *((*row, "=LOG(B2)") for row in EXPECTED)])) == EXPECTED


@pytest.mark.parametrize(
    ("life", "cause"), [("=B2*2", "never calculated"), (datetime.date(2020, 1, 2), "not a number")]
)
def test_a_life_that_is_no_number_is_named(life, cause):
    asked = doubt(xlsx([*ROWS, (0.7, life, 0)]))
    assert asked.row == 6 and cause in asked.cause


def test_the_sheet_with_numbers_is_taken_and_two_are_asked_about():
    assert found(xlsx([["Notes only"]], [["Title"], [], *ROWS])) == EXPECTED
    log = [(1, 2), (3, 4), {"XFD": 5}]  # too wide to be read
    assert doubt(xlsx(log, ROWS)).choices == ("S0", "S1")
    assert found(xlsx(log, ROWS), sheet="s1") == EXPECTED


def test_merged_cells_apply_to_each_row_however_far_they_reach():
    content = xlsx(ROWS, prepare=lambda sheet: sheet.merge_cells("A2:A3"))
    far = '<mergeCell ref="D1:Z1048576"/></mergeCells>'
    assert found(edited(content, ("</mergeCells>", far))) == EXPECTED


def test_hidden_rows_are_read_and_named():
    content = xlsx(ROWS, prepare=lambda sheet: setattr(sheet.row_dimensions[3], "hidden", True))
    (warning,) = cf.read_specimens(content).doubts
    assert found(content) == EXPECTED and (warning.option, *warning.choices) == ("leave_out", "3")


def test_strict_open_xml():
    usual, strict = "schemas.openxmlformats.org/{}/2006/", "purl.oclc.org/ooxml/{}/"
    changes = [(usual.format(n), strict.format(n)) for n in ("spreadsheetml", "officeDocument")]
    assert found(edited(xlsx(ROWS), *changes)) == EXPECTED


def test_an_escaped_return_is_no_part_of_a_word():
    rows = [(s, n, "run-out_x000D_\n" if unbroken else None) for s, n, unbroken in EXPECTED]
    assert found(xlsx([("Stress", "Cycles", "Remark"), *rows])) == EXPECTED


def test_rows_of_formulas_that_were_filled_down_are_named_all_at_once():
    content = xlsx([*ROWS, *[("#DIV/0!", 0, False)] * 300])
    assert doubt(content).choices == ("6-305",) and found(content, leave_out="6-305") == EXPECTED


def test_xls():
    """The sample has a sheet of text, a merged stress, dates, a hidden row and scaled lives."""
    path = Path(__file__).with_name("sample.xls")
    assert found(path) == EXPECTED
    assert [each.choices for each in cf.read_specimens(path).doubts] == [("4",)]
    assert "2020-01-01" in doubt(path, cycles_column="Date").cause


@pytest.mark.parametrize(
    ("header", "shown", "styles"),
    [
        ("N", ["1.038", "15.210", "164.097", "2.000.000+"], ""),
        ("N (k)", ["1", "15", "164", "&gt;2.000"], '<number:number number:display-factor="1000"/>'),
    ],
)
def test_ods(header, shown, styles):
    stresses = [(0.85, "0,9", 'table:number-rows-spanned="2"'), None, (0.65, "0,7"), (0.65, "0,7")]
    rows = [(s, (n, text)) for s, (_, n, _), text in zip(stresses, EXPECTED, shown, strict=True)]
    assert found(ods([("S", header), *rows], styles)) == EXPECTED


def test_a_cell_repeated_over_a_whole_ods_sheet_is_refused():
    content = ods([("S", "N"), [(1, "1", 'table:number-columns-repeated="999999999"')]])
    assert "too large" in doubt(content).cause


def test_text_in_several_fonts_is_read_whole():
    from openpyxl.cell.rich_text import CellRichText, TextBlock
    from openpyxl.cell.text import InlineFont

    book, content = openpyxl.Workbook(), io.BytesIO()
    for cell in "N", 900, CellRichText("2000000", TextBlock(InlineFont(b=True), "+")):
        book.active.append([cell])
    book.save(content)
    assert list(cf.read_specimens(content.getvalue()).table.runout) == [False, True]


def test_shared_strings_are_read_without_their_phonetic_hints():
    kind = "application/vnd.openxmlformats-officedocument.spreadsheetml.sharedStrings+xml"
    content = io.BytesIO(
        edited(
            xlsx([("N",), (900,), (777,)]),
            ('t="n"><v>777<', 't="s"><v>0<'),
            ("</Types>", f'<Override PartName="/xl/Strings.xml" ContentType="{kind}"/></Types>'),
        )
    )
    with zipfile.ZipFile(content, "a") as archive:
        archive.writestr(
            "xl/Strings.xml",
            '<sst xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"><si>'
            "<r><t>2000</t></r><r><t>+</t></r><rPh><t>x</t></rPh></si></sst>",
        )
    assert list(cf.read_specimens(content.getvalue()).table.runout) == [False, True]


def test_another_kind_of_document_is_refused_in_plain_words():
    cause = doubt(zipped({"[Content_Types].xml": "<Types/>", "word/document.xml": "<a/>"})).cause
    assert "another kind of document" in cause and "xml" not in cause
