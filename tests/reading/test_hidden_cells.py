"""Merged, hidden and struck cells, as XlsxWriter writes them and as LibreOffice saves them."""

import io
import shutil
import subprocess
import zipfile

import pytest
import xlsxwriter

import concrete_fatigue as cf

RIGHT = [(0.85, 340), (0.85, 900), (0.75, 21_000), (0.75, 60_000), (0.7, 480_000)]
HEADER = ["Specimen", "Stress level", "Cycles", "Remark"]


def plain(book, name="Results"):
    sheet = book.add_worksheet(name)
    sheet.write_row(0, 0, HEADER)
    for row, specimen in enumerate(RIGHT, 1):
        sheet.write_row(row, 0, [f"B{row}", *specimen])
    return sheet


def struck(book):
    return book.add_format({"font_strikeout": True})


def merged_life(book):
    sheet = book.add_worksheet()
    sheet.write_row(0, 0, [*HEADER, "Deflection (mm)"])
    for i, specimen in enumerate(RIGHT):
        for column, value in enumerate([f"B{i}", *specimen]):
            sheet.merge_range(2 * i + 1, column, 2 * i + 2, column, value)
        sheet.write_column(2 * i + 1, 4, [0.41, 0.43])
    sheet.write(2 * len(RIGHT), 3, "run-out")  # in the lower of the last specimen's two rows


def shared_life(book):
    sheet = plain(book)
    sheet.write_column(6, 0, ["B6", "B7"])
    sheet.write_column(6, 1, [0.7, 0.7])
    sheet.merge_range(6, 2, 7, 2, ">2000000")


def merged_header(book):
    sheet = book.add_worksheet()
    sheet.merge_range("A1:A2", "Stress level")
    sheet.merge_range("B1:C1", "Fatigue life")
    for row, cells in enumerate([[1, 2], [340, 900], [21_000, 60_000], [480_000]], 1):
        sheet.write_row(row, 1, cells)
    sheet.write_column(2, 0, [0.85, 0.75, 0.7])


def struck_part(book):
    plain(book).write_rich_string("C2", struck(book), "430", " 340")


def struck_last_part(book):
    plain(book).write_rich_string("C2", "340 ", struck(book), "430")


def struck_remark(book):
    plain(book).write("D6", "run-out", struck(book))


def struck_life(book):
    sheet = plain(book)
    sheet.write_row(6, 0, ["B6", 0.7])
    sheet.write(6, 2, 55, struck(book))


def hidden_column(book):
    sheet = plain(book)
    sheet.write_column("C2", [2 * life for _, life in RIGHT])
    sheet.write_column("D1", ["Corrected", *(life for _, life in RIGHT)])
    sheet.set_column("C:C", None, None, {"hidden": True})


def hidden_runouts(book):
    sheet = plain(book)
    sheet.write("D6", "run-out")
    sheet.set_column("D:D", None, None, {"hidden": True})


def hidden_lookup(book):
    plain(book)
    lookup = book.add_worksheet("Lookup")
    lookup.write_column(0, 0, [1, 2, 3])
    lookup.hide()


def hidden_sheet(book):
    book.add_worksheet("Cover").write(0, 0, "Fatigue tests")
    plain(book, "Old").hide()


def struck_column(book):
    sheet = plain(book)
    sheet.write_column("C2", [2 * life for _, life in RIGHT], struck(book))
    sheet.write_column("D1", ["Corrected", *(life for _, life in RIGHT)])


def struck_heading(book):
    plain(book).write("C1", "Cycles", struck(book))


def shared_life_and_stress(book):
    sheet = plain(book)
    sheet.write_column(6, 0, ["B6", "B7"])
    sheet.merge_range(6, 1, 7, 1, 0.7)
    sheet.merge_range(6, 2, 7, 2, ">2000000")


def shared_life_in_a_column(book):
    sheet = book.add_worksheet()
    rows = [["Specimen", "S = 0.85", "S = 0.70"], [1, 340, 480_000], [2, 900], [3, 700]]
    for row, cells in enumerate(rows):
        sheet.write_row(row, 0, cells)
    sheet.merge_range("C3:C4", ">2000000")


def life_over_both_ends(book):
    sheet = book.add_worksheet()
    sheet.write_row(0, 0, ["Stress level", "Cycles"])
    for i, (stress, life) in enumerate(RIGHT):
        sheet.write_column(2 * i + 1, 0, [0.1, stress])
        sheet.merge_range(2 * i + 1, 1, 2 * i + 2, 1, life)


def one_condition(book):
    marks_runouts = book.add_format({"num_format": '[>=2000000]0"+"'})
    plain(book).write_column("C2", [life for _, life in RIGHT], marks_runouts)


def covered_value(book):
    """A value stays in the file when cells are merged over it."""
    sheet = book.add_worksheet()
    sheet.write_row(0, 0, ["Stress", "N1", "N2", "N3"])
    sheet.write_row(1, 0, [0.9, 1200])
    sheet.merge_range("C2:D2", 2100)
    sheet.write("D2", 1700)
    sheet.write_row(2, 0, [0.8, 13_400, 25_100, 19_000])


def merged_heading_of_lives(book):
    sheet = book.add_worksheet()
    sheet.write("A1", "Stress")
    sheet.merge_range("B1:D1", "Cycles")
    sheet.write_row(1, 0, [0.9, 1200, 2100])
    sheet.write_row(2, 0, [0.8, 13_400, 25_100, 19_000])


def conditional_strike(book):
    sheet = plain(book)
    sheet.write("D6", "run-out")
    rule = {"type": "cell", "criteria": "==", "value": '"void"', "format": struck(book)}
    sheet.conditional_format("D2:D6", rule)


WRITERS = [
    *(covered_value, merged_heading_of_lives, conditional_strike),
    *(struck_column, struck_heading, one_condition),
    *(shared_life_and_stress, shared_life_in_a_column, life_over_both_ends),
    *(merged_life, shared_life, merged_header),
    *(struck_part, struck_last_part, struck_remark, struck_life),
    *(hidden_column, hidden_runouts, hidden_lookup, hidden_sheet),
]


SAVED_BY_LIBREOFFICE = [
    pytest.param(kind, marks=pytest.mark.slow) for kind in ("xlsx", "xls", "ods")
]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("unseen")
    for writer in WRITERS:
        with xlsxwriter.Workbook(folder / f"{writer.__name__}.xlsx") as book:
            writer(book)
    return folder


@pytest.fixture(scope="module", params=["as written", *SAVED_BY_LIBREOFFICE])
def read(request, folder, unavailable):
    kind = request.param
    if kind == "as written":
        return lambda name, **options: cf.read_specimens(folder / f"{name}.xlsx", **options)
    if not shutil.which("soffice"):
        unavailable("LibreOffice is not on the path, so the files that it saves are not tried")
    command = ["soffice", f"-env:UserInstallation={(folder / 'profile').as_uri()}", "--headless"]
    command += ["--convert-to", kind, "--outdir", kind, *folder.glob("*.xlsx")]
    subprocess.run(command, cwd=folder, check=True, capture_output=True, timeout=600)
    return lambda name, **options: cf.read_specimens(folder / kind / f"{name}.{kind}", **options)


def found(specimens):
    return list(specimens.table[["stress", "cycles"]].itertuples(index=False, name=None))


@pytest.mark.parametrize(
    ("name", "runouts", "warning"),
    [
        ("merged_life", 1, None),
        ("merged_header", 0, None),
        ("conditional_strike", 1, None),
        ("one_condition", 0, None),
        (
            "struck_heading",
            0,
            "Column 'Cycles': This column is struck out, but is read like any other.",
        ),
        (
            "life_over_both_ends",
            0,
            "A merged life has a second stress in rows 3, 5, 7, 9 and 11. The higher is used.",
        ),
        ("hidden_lookup", 0, None),
        ("struck_part", 0, "Row 2: '430' is struck out, so this is read as '340'."),
        ("struck_last_part", 0, "Row 2: '430' is struck out, so this is read as '340'."),
        ("struck_remark", 0, "Row 6: 'run-out' is struck out, and is not read."),
        (
            "hidden_runouts",
            1,
            "Column 'Remark': This column is hidden, but is read like any other.",
        ),
    ],
)
def test_what_is_read_and_what_is_said(read, name, runouts, warning):
    specimens = read(name)
    assert (found(specimens), specimens.table.runout.sum()) == (RIGHT, runouts)
    assert specimens.warnings == ((warning,) if warning else ())


@pytest.mark.parametrize(
    "name", ["shared_life", "shared_life_and_stress", "shared_life_in_a_column"]
)
def test_a_life_that_two_named_specimens_share_counts_for_each_with_a_warning(read, name):
    specimens = read(name)
    assert specimens.table.runout.sum() == 2 and "once for each name" in specimens.warnings[0]


@pytest.mark.parametrize("name", ["covered_value", "merged_heading_of_lives"])
def test_cells_that_are_merged_sideways_are_read_as_they_are_shown(read, name):
    specimens = read(name)
    assert list(specimens.table.cycles) == [1200, 2100, 13_400, 25_100, 19_000]
    assert not specimens.doubts


def test_a_struck_life_can_be_left_out(read):
    (warning,) = read("struck_life").doubts
    settled = read("struck_life", **{warning.option: warning.choices[0]})
    assert found(settled) == RIGHT and not settled.doubts


@pytest.mark.parametrize(
    ("name", "choice"),
    [("hidden_column", "Corrected"), ("struck_column", "Corrected"), ("hidden_sheet", "Old")],
)
def test_hidden_or_struck_lives_are_asked_about(read, name, choice):
    with pytest.raises(cf.ReadingError, match=r"(?i)hidden|struck out") as caught:
        read(name)
    question = caught.value.doubt
    assert question.choices[0] == choice
    assert found(read(name, **{question.option: choice})) == RIGHT


def test_the_case_of_a_parts_name_does_not_matter(folder):
    source = zipfile.ZipFile(folder / "hidden_lookup.xlsx")
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        for name in source.namelist():
            archive.writestr(name.replace("sharedStrings", "SharedStrings"), source.read(name))
    assert found(cf.read_specimens(content.getvalue())) == RIGHT
