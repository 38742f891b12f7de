"""The largest tables are read, and swollen files are refused, under a cap on memory and time."""

import io
import subprocess
import sys
import zipfile

import pytest

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(sys.platform != "linux", reason="the caps are set as on Linux"),
]

MEGABYTES = 400
# Processor seconds. This only stops a runaway: with -s, pytest prints the times.
SECONDS = 60
READ = f"""
import resource, sys, time
resource.setrlimit(resource.RLIMIT_CPU, ({SECONDS}, {SECONDS}))
resource.setrlimit(resource.RLIMIT_AS, (2**32, 2**32))
import concrete_fatigue as cf
try:
    print(len(cf.read_specimens(sys.argv[1]).table))
except cf.ReadingError as error:
    print(str(error).splitlines()[0])
print(next(line for line in open("/proc/self/status") if "VmHWM" in line).split()[1])
print(time.process_time())
"""
MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
LINKS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def table(rows, extra, cell):
    yield ["stress", "cycles", *(f"c{c}" for c in range(extra))]
    for r in range(rows):
        yield [f"0.{70 + r % 3}", str(1000 + 7 * r), *(cell(r, c) for c in range(extra))]


def text(*shape):
    return "\n".join(map(",".join, table(*shape))).encode()


def zipped(parts):
    with zipfile.ZipFile(content := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, part in parts.items():
            archive.writestr(name, part)
    return content.getvalue()


def xlsx(shape=(12, 0, None), more="", styles=""):
    def cell(v):
        return f"<c><v>{v}</v></c>" if v[0].isdigit() else f'<c t="str"><v>{v}</v></c>'

    rows = "".join(f"<row>{''.join(map(cell, row))}</row>" for row in table(*shape))
    link = f'<Relationship Id="1" Type="{LINKS}/worksheet" Target="a"/>'
    kind = "application/vnd.openxmlformats-officedocument.spreadsheetml.styles+xml"
    return zipped(
        {
            "[Content_Types].xml": f'<Types><Override PartName="/s" ContentType="{kind}"/></Types>',
            "s": f"<styleSheet><cellXfs><xf/>{styles}</cellXfs></styleSheet>",
            "xl/workbook.xml": f'<workbook xmlns:r="{LINKS}"><sheet name="A" r:id="1"/></workbook>',
            "xl/_rels/workbook.xml.rels": f"<links>{link}</links>",
            "xl/a": f'<worksheet xmlns="{MAIN}"><sheetData>{rows}{more}</sheetData></worksheet>',
        }
    )


def ods(rows, columns, sheets=1):
    cell = f'<table-cell number-columns-repeated="{columns}"><p>1</p></table-cell>'
    row = f'<table-row number-rows-repeated="{rows}">{cell}</table-row>'
    tables = "".join(f'<table name="{i}">{row}</table>' for i in range(sheets))
    return zipped({"content.xml": f"<a>{tables}</a>"})


def pasted(header, rows):
    return "\n".join([header, *(" ".join(map(str, row)) for row in rows)]).encode()


def short_rows(count):
    rows = ([f"B{r}", f"0.{70 + r % 3}", 1000 + 7 * r, 28, 41.5][: 5 - r % 2] for r in range(count))
    return pasted("Specimen Stress level Cycles to failure Age Strength", rows)


def short_levels(levels, lives):
    rows = ([f"0.{90 - r}", *range(1000 * (r + 1), 9**6, 7)[: lives - r]] for r in range(levels))
    return pasted("Stress level Fatigue life", rows)


FILES = {
    "10,000 short pasted rows": (lambda: short_rows(10_000), "10000"),
    "wide pasted rows": (lambda: short_levels(10, 990), "9855"),
    "too many pasted lives": (lambda: short_levels(55, 990), "too many specimens"),
    "8,000 x 42 text": (lambda: text(8000, 40, lambda r, c: f"{r * c % 9973 / 10}"), "8000"),
    "most cells in text": (lambda: text(10_000, 240, lambda r, c: str(r * c % 10)), "10000"),
    "most columns in text": (lambda: text(1200, 998, lambda r, c: str(r * c % 997)), "1200"),
    "all different numbers": (lambda: text(10_000, 68, lambda r, c: str(r * 68 + c)), "10000"),
    "all different words": (lambda: text(10_000, 68, lambda r, c: f"w{r * 68 + c:x}"), "10000"),
    "long remarks": (lambda: text(10_000, 1, lambda r, c: f"crack near {r} " * 28), "10000"),
    "8,000 x 20 xlsx": (lambda: xlsx((8000, 18, lambda r, c: f"{r * c / 7:.3f}")), "8000"),
    "30 MB of cells": (lambda: xlsx((10_000, 140, lambda r, c: str(c * 700 + r % 700))), "10000"),
    "unused styles": (lambda: xlsx(styles='<xf numFmtId="3"><alignment/></xf>' * 60_000), "12"),
    "empty cells": (lambda: xlsx(more=f"<row>{'<c/>' * 2_000_000}</row>"), "12"),
    "zip bomb": (lambda: xlsx(more=f"<a>{' ' * 100_000}</a>" * 1000), "too large"),
    "endless cell": (lambda: xlsx(more=f"<row><c>{'<a/>' * 5_000_000}</c></row>"), "too large"),
    "endless tag": (lambda: xlsx(more=f'<row a="{"a" * 20_000_000}"/>'), "too large"),
    "endless comment": (lambda: xlsx(more=f"<!--{'<' * 20_000_000}-->"), "too large"),
    "deep nesting": (lambda: xlsx(more="<a>" * 5_000_000), "too large"),
    "repeated cell": (lambda: ods(10**9, 10**9), "too large"),
    "repeated sheets": (lambda: ods(2000, 1000, sheets=500), "too large"),
}


@pytest.mark.parametrize("name", FILES)
def test_within_the_caps(write, name):
    make, expected = FILES[name]
    command = [sys.executable, "-c", READ, write(make())]
    result, kilobytes, seconds = subprocess.check_output(command, text=True).splitlines()
    print(f"{name}: {float(seconds):.1f} s, {int(kilobytes) / 1000:.0f} MB")
    assert result == expected if expected.isdigit() else expected in result
    assert int(kilobytes) < 1000 * MEGABYTES
