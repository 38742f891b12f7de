"""Random workbooks, as LibreOffice saves them in each format: read exactly, or asked about."""

import random
import shutil
import subprocess
from dataclasses import dataclass

import pytest
import xlsxwriter

import concrete_fatigue as cf

pytestmark = pytest.mark.slow

COUNT = 40
FORMATS = {
    "ods": "ods",
    "xls": "xls",
    "xlsx": "xlsx",
    "csv": "csv:Text - txt - csv (StarCalc):{},34,76",
}
LOCALES = {"en-US": ord(","), "de-DE": ord(";")}
PROFILE = """<oor:items xmlns:oor="http://openoffice.org/2001/registry">
<item oor:path="/org.openoffice.Setup/L10N"><prop oor:name="ooSetupSystemLocale">
<value>{}</value></prop></item></oor:items>"""
# A header, what a stored life is divided by, and its number format. A list holds a superscript.
# Every format shows all the digits, so that a CSV file can be exact too.
LIVES = [
    ("Cycles", 1, "General"),
    ("Cycles", 1, "#,##0"),
    ("N", 1, "0.000E+00"),
    ("Lastwechsel", 1, '#,##0" LW"'),
    ("Cycles (thousands)", 1, "#,##0,"),
    ("Cycles (thousands)", 1, "0.0,"),
    ("Cycles (thousands)", 1000, "#,##0"),
    ("Cycles (millions)", 1, "0.000,,"),
    ("Cycles (millions)", 1e6, "0.000"),
    ("Cycles", 1, '0.000,,"×10⁶"'),
    ("Cycles (万)", 1, '0"."0,'),
    (["N / 10", "3"], 1000, "General"),
    (["Cycles (×10", "6", ")"], 1e6, "General"),
]
STRESSES = [("Stress", "General"), ("S", "0.00"), ("Stress level", "0%"), ("Smax", "0.0%")]


@dataclass
class Written:
    name: str
    specimens: list


def write_workbook(path, seed):
    rng = random.Random(seed)
    (header, unit, code), (stress_header, stress_code) = (
        LIVES[seed % len(LIVES)],
        rng.choice(STRESSES),
    )
    plain = isinstance(header, str) and "(" not in header
    marking = rng.choice(["column", "format", *["raised", "typed"] * plain])
    specimens = [
        (stress, 1000 * rng.randint(low, 4 * low), False)
        for stress, low in [(0.85, 2), (0.75, 60), (0.65, 450)]
        for _ in range(4)
    ] + [(0.65, 10**7, True)] * 2
    with xlsxwriter.Workbook(path) as book:
        sheet, raised = book.add_worksheet(), book.add_format({"font_script": 1})
        sheet.set_column(0, 5, 24)

        def put(row, column, value, code="General"):
            if isinstance(value, list):
                sheet.write_rich_string(row, column, value[0], raised, *value[1:])
            else:
                sheet.write(row, column, value, book.add_format({"num_format": code}))

        top = rng.choice([0, 2])
        if top:
            put(0, 0, "Flexural tests on beams")
        for column, name in enumerate(
            ["Specimen", stress_header, header, "Run-out"][: 3 + (marking == "column")]
        ):
            put(top, column, name)
        merged, conditional = rng.random() < 0.3, rng.random() < 0.5
        for row, (stress, life, runout) in enumerate(specimens, top + 1):
            put(row, 0, f"B{row}")
            if merged and row == top + 1:
                sheet.merge_range(
                    row, 1, row + 3, 1, stress, book.add_format({"num_format": stress_code})
                )
            elif not (merged and stress == 0.85):
                put(row, 1, stress, stress_code)
            own = code
            if marking == "format" and conditional:
                own = f'[>={10**7 / unit:.0f}]{code}"+";{code}'
            elif marking == "format" and runout:
                own = f'">"{code}'
            typed = {"raised": [">10", "7"], "typed": "10000000+"}.get(marking) if runout else None
            put(row, 2, typed or life / unit, own)
            if marking == "column":
                put(row, 3, runout)
    return Written(path.stem, specimens)


@pytest.fixture(scope="module", params=LOCALES)
def saved(request, tmp_path_factory, unavailable):
    if not (soffice := shutil.which("soffice") or shutil.which("libreoffice")):
        unavailable("LibreOffice is not on the path, so the files that it saves are not tried")
    folder = tmp_path_factory.mktemp("libreoffice")
    (folder / "profile/user").mkdir(parents=True)
    (folder / "profile/user/registrymodifications.xcu").write_text(PROFILE.format(request.param))
    written = [write_workbook(folder / f"{seed}.xlsx", seed) for seed in range(COUNT)]
    for kind, target in FORMATS.items():
        command = [soffice, f"-env:UserInstallation={(folder / 'profile').as_uri()}", "--headless"]
        command += ["--convert-to", target.format(LOCALES[request.param]), "--outdir", kind]
        command += [f"{each.name}.xlsx" for each in written]
        subprocess.run(command, cwd=folder, check=True, capture_output=True, timeout=600)
    has_commas = any("0,85" in path.read_text("utf-8") for path in folder.glob("csv/*"))
    assert has_commas == (request.param == "de-DE")
    return folder, written


@pytest.mark.parametrize("kind", FORMATS)
def test_each_file_is_read_exactly_or_asks(saved, kind):
    (folder, written), asked = saved, {}
    for each in written:
        try:
            table = cf.read_specimens(folder / kind / f"{each.name}.{kind}").table
        except cf.ReadingError as error:
            asked[each.name] = str(error)
            continue
        for name, expected in zip(
            ["stress", "cycles", "runout"], zip(*each.specimens, strict=True), strict=True
        ):
            assert list(table[name]) == pytest.approx(expected, rel=1e-12), each.name
    # A CSV file loses superscripts and merged cells, so it is often in doubt. A workbook is so
    # only where a mark stands beside a label that is not understood.
    assert len(written) - len(asked) >= COUNT / 3
    assert kind == "csv" or all("lw" in question.lower() for question in asked.values()), asked
