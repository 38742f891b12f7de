"""The workbook and the figures, as files."""

import io
import zipfile

from ..._version import __version__
from ...literature._tables.table import PF
from ..figures import Picture
from ..sheets import Column, add_prose_sheet, add_sheet, new_workbook
from .collected import ESTIMATES, WORKBOOK, Collected
from .figures import pictures

_SOURCES = (
    "The notes name five papers: Oh and Lee (1986); Inoue, Nishibayashi and Yoshino (1993); Tao, "
    "Dong, Yu and Chen (2024); Singh, Goel, Lal and Kaushik; and the HPFRC paper, a manuscript on "
    "cracked fibre concrete in bending. The concrete-fatigue book re-derives each, and gives the "
    "references."
)


def files(collected: Collected) -> dict[str, bytes]:
    """Each file by its name. All begin with "literature", as no file of a report does."""
    drawn = pictures(collected)
    return (
        {WORKBOOK: _workbook(collected, drawn)}
        | {f"{name}.svg": picture.svg for name, picture in drawn.items()}
        | {f"{name}.png": picture.png for name, picture in drawn.items()}
    )


def archive(collected: Collected) -> bytes:
    """The same files in one zip file."""
    with zipfile.ZipFile(content := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as packed:
        for name, file in files(collected).items():
            packed.writestr(name, file)
    return content.getvalue()


def _workbook(collected: Collected, drawn: dict[str, Picture]) -> bytes:
    content = io.BytesIO()
    with new_workbook(content) as book:
        add_prose_sheet(book, "about", _about(collected, drawn))
        for i, (title, table) in enumerate(collected.tables.items(), 1):
            columns = [
                Column(name, cells.replace("", None).tolist(), holds_shares=name == PF)
                for name, cells in table.items()
            ]
            notes = [table.attrs["note"], *[ESTIMATES] * table.attrs["has_lives"]]
            if collected.doubts:
                notes.append("Read the warnings on the sheet 'about' before you use this table.")
            add_sheet(book, title, columns, f"Table {i}. {title}", notes)
    return content.getvalue()


def _about(collected: Collected, drawn: dict[str, Picture]) -> list[tuple[str, str]]:
    specimens = collected.specimens
    table = specimens.table
    counts = f"{len(table):,} specimens, {table.runout.sum():,} of them run-outs"
    return [
        ("Title", "The papers' tables for these tests"),
        ("Data", f"{specimens.name}: {counts}"),
        ("Limits", ESTIMATES),
        *(("Warning", str(doubt)) for doubt in collected.doubts),
        *(("Left out", f"Row {row} ({why}): {text}") for row, text, why in specimens.left_out),
        *(("How it was read", note) for note in specimens.notes),
        *((f"Figure {name}", picture.caption) for name, picture in drawn.items()),
        ("Sources", _SOURCES),
        ("SHA-256", specimens.checksum),
        ("Program", f"concrete-fatigue {__version__}"),
    ]
