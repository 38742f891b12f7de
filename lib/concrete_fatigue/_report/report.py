"""A report: one HTML page, its tables as CSV and as a workbook, and its figures."""

import base64
import re
from dataclasses import dataclass, field
from pathlib import Path

import jinja2
from markupsafe import Markup, escape

from .._analysis.analysis import Analysis
from .._analysis.overview.overview import headline_of_groups
from .._analysis.overview.table import Table, table_of
from .._analysis.overview.tables import SCOPE, comparison_table
from .._analysis.progress import Progress, counting
from .._inference.bootstrap import DRAWS
from .._reading.doubt import LeftOut, rows_named
from .._text import capitalised, percent, printable
from .._version import __version__
from .appendix import details
from .drawing import file_suffix
from .figures import Picture, group_pictures, lead_picture
from .folder import replace_files
from .leading_sheets import SIDE_BY_SIDE, table_notes
from .specimens import specimens_table
from .spreadsheets import csv_file, data_tables
from .workbook import workbook

_MOST_LISTED = 1_000  # more would fill dozens of pages; the workbook has them all
_MOST_QUOTED = 3
_MOST_LETTERS_IN_HALF_A_PAGE = 44
_LIMITS = (
    "These results hold for the same constant-amplitude loading as in the tests. They make no "
    "allowance for the difference between specimens and a structure."
)


@dataclass(frozen=True)
class TitleBlock:
    title: str = ""
    project: str = ""
    author: str = ""
    conditions: str = ""


def write_report(
    analysis: Analysis,
    folder: str | Path,
    *,
    title: str = "",
    project: str = "",
    author: str = "",
    conditions: str = "",
    unit: str = "",
    appendices: bool = True,
    progress: Progress = False,
) -> Path:
    """Write report.html with its tables and figures into `folder`, and return the page's path.

    An earlier report there is replaced, whole or not at all. No other file is touched.

    `title`, `project`, `author` and the test `conditions` fill in the title block. `unit` takes
    the place of that given to `analyse`. Without `appendices`, the page ends after the method.
    """
    block = TitleBlock(title, project, author, conditions)
    files = Report(analysis._labelled(unit)).files(block, appendices, progress)
    replace_files(Path(folder), files, keep=analysis.specimens.path)
    return Path(folder) / "report.html"


@dataclass(eq=False)
class Report:
    """Renders in memory only what is asked for. A figure is drawn once, and then kept."""

    analysis: Analysis
    _drawn: dict[bool, list[dict[str, Picture]]] = field(default_factory=dict)
    _leads: dict[bool, Picture] = field(default_factory=dict)

    def files(
        self, block: TitleBlock, appendices: bool = True, progress: Progress = False
    ) -> dict[str, bytes]:
        """Each file of a report folder, by name."""
        groups, drawn = self.analysis._groups, self._pictures(True, progress)
        lead = self._lead(drawn, with_png=True)
        pictures = {"comparison": lead} if len(groups) > 1 else {}
        for i, (group, own) in enumerate(zip(groups, drawn, strict=True), 1):
            suffix = file_suffix(i, group.name) if len(groups) > 1 else ""
            pictures |= {kind + suffix: picture for kind, picture in own.items()}
        tables, about = data_tables(self.analysis), _about(self.analysis, block)
        return (
            {"report.html": _page(self.analysis, block, lead, drawn if appendices else [])}
            | {"tables.xlsx": workbook(self.analysis, tables, about)}
            | {f"{name}.csv": csv_file(table) for name, table in tables.items()}
            | {f"{name}.svg": picture.svg for name, picture in pictures.items()}
            | {f"{name}.png": picture.png for name, picture in pictures.items()}
        )

    def page(self, block: TitleBlock, appendices: bool = True, progress: Progress = False) -> bytes:
        drawn = self._pictures(False, progress) if appendices else []
        return _page(self.analysis, block, self._lead(drawn, with_png=False), drawn)

    def workbook(self, block: TitleBlock) -> bytes:
        tables = data_tables(self.analysis)
        return workbook(self.analysis, tables, _about(self.analysis, block))

    def _pictures(self, with_png: bool, progress: Progress) -> list[dict[str, Picture]]:
        if with_png not in self._drawn:
            drawn = []
            with counting(progress, len(self.analysis._groups)) as begin:
                for group in self.analysis._groups:
                    begin("Drawing the figures")
                    drawn.append(group_pictures(self.analysis, group, with_png))
            self._drawn[with_png] = drawn
        return self._drawn[with_png]

    def _lead(self, drawn: list[dict[str, Picture]], with_png: bool) -> Picture:
        if len(drawn) == 1:
            return drawn[0].get("psn") or drawn[0]["probability"]
        if with_png not in self._leads:
            self._leads[with_png] = lead_picture(self.analysis, with_png)
        return self._leads[with_png]


def _title(analysis: Analysis, block: TitleBlock) -> str:
    return block.title or ("Fatigue lives compared" if analysis._between else "Fatigue design life")


def _entries(analysis: Analysis, block: TitleBlock) -> dict[str, str]:
    """The title block, less what the user left empty."""
    specimens, words = analysis.specimens, analysis._words
    counts = (
        f"{len(specimens.table):,} specimens, {specimens.table.runout.sum():,} of them run-outs"
    )
    if specimens.left_out:
        rows = "row" if len(specimens.left_out) == 1 else "rows"
        counts += f"; {len(specimens.left_out):,} {rows} left out"
    units = "Lives are in cycles."
    if words.unit:
        units += f" The {words.name} is in {words.unit}."
    elif specimens.stress_unit == "%":
        units += f" The {words.name} is a ratio: the file's percentage divided by 100."
    elif specimens.table.stress.notna().any():
        units += f" The {words.name} is as in the file, which names no unit."
    entries = {
        "Project": block.project,
        "Author": block.author,
        "Test conditions": block.conditions,
        "Data": f"{specimens.name}: {counts}",
        "Left out": _left_out(specimens.left_out),
        "Units": units,
        "SHA-256": specimens.checksum,
    }
    return {name: text for name, text in entries.items() if text}


def _left_out(rows: tuple[LeftOut, ...]) -> str:
    """Which rows and why, with their contents if they are few."""
    if len(rows) <= _MOST_QUOTED:
        return "\n".join(f"Row {each.row} ({each.reason}): {each.text}" for each in rows)
    reasons = dict.fromkeys(each.reason for each in rows)
    return "\n".join(
        f"{capitalised(rows_named(each.row for each in rows if each.reason == why))} ({why})"
        for why in reasons
    )


def _about(analysis: Analysis, block: TitleBlock) -> list[tuple[str, str]]:
    """The workbook's first sheet, so that its numbers do not travel without their warnings."""
    view = analysis._overview
    of_groups = headline_of_groups(analysis._settings, f"the sheet '{SIDE_BY_SIDE}'")
    return [
        ("Title", _title(analysis, block)),
        ("Result", of_groups if view.groups else view.headline),
        *(("Basis", text) for text in filter(None, [view.basis, *view.notes])),
        *(("Warning", text) for text in view.warnings),
        *(("Comparison", text) for text in view.verdicts),
        *table_notes(view),
        ("Limits", f"{SCOPE} {_LIMITS}"),
        *_entries(analysis, block).items(),
        ("Program", f"concrete-fatigue {__version__}, seed {analysis._settings.seed}"),
    ]


def _page(
    analysis: Analysis, block: TitleBlock, lead: Picture, drawn: list[dict[str, Picture]]
) -> bytes:
    """The HTML page. `drawn` holds each group's figures, or nothing to omit the appendices."""
    specimens, settings, words = analysis.specimens, analysis._settings, analysis._words
    ratios = None
    if analysis.comparison and len(analysis.comparison.stresses) > 1 and not settings.stress:
        ratios = comparison_table(analysis.comparison, settings, words, at_each_stress=True)
    left_out = [
        {"Row": str(each.row), "Why": each.reason, "Content": each.text}
        for each in specimens.left_out[:_MOST_LISTED]
    ]
    pages = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).with_name("page")),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
    )
    pages.filters |= {"percent": percent, "base64": _base64, "raised": _raised}
    listed = specimens_table(specimens, words) if len(specimens.table) <= _MOST_LISTED else None
    page = pages.get_template("report.html").render(
        title=_title(analysis, block),
        entries=_entries(analysis, block),
        view=analysis._overview,
        lead=lead,
        several=len(analysis._groups) > 1,
        appendices=bool(drawn),
        groups=[details(analysis, g, own) for g, own in zip(analysis._groups, drawn, strict=False)],
        limits=_LIMITS,
        comparison=analysis.comparison,
        ratios=ratios,
        specimens=specimens,
        listed=listed,
        listed_is_narrow=listed is not None and _letters(listed) <= _MOST_LETTERS_IN_HALF_A_PAGE,
        left_out=table_of("Rows left out", left_out, words=("Row", "Why", "Content")),
        settings=settings,
        words=words,
        draws=f"{DRAWS:,}",
        version=__version__,
    )
    return printable(page).encode("utf-8", "replace")


def _letters(table: Table) -> int:
    """The width of the table in letters, if no cell is broken over lines."""
    return sum(max(map(len, column)) for column in zip(table.header, *table.rows, strict=True))


def _base64(content: bytes) -> str:
    return base64.b64encode(content).decode()


def _raised(text: str) -> Markup:
    """The text as HTML, with each exponent, as in S^b or S^(1 − w), set above the line."""
    return Markup(re.sub(r"\^(?:(\w)|\((.*?)\))", r"<sup>\1\2</sup>", str(escape(text))))
