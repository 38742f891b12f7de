"""The library's results, laid out as HTML. The templates escape all text."""

import base64
from dataclasses import dataclass
from typing import Any

import jinja2
from shiny import ui

from .._analysis.analysis import Analysis
from .._analysis.wording import StressWords
from .._reading.cells.rows import MOST_BYTES
from .._reading.read import Specimens
from .._report.figures import lead_picture, specimens_picture
from .._report.papers.collected import collect
from .._report.papers.files import archive
from .._report.report import Report
from .._report.specimens import specimens_table
from .._version import __version__
from .controls import READING

_TEMPLATES = jinja2.Environment(
    loader=jinja2.PackageLoader(__package__),
    autoescape=True,
    undefined=jinja2.StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
_TEMPLATES.globals["READING"] = READING
_TEMPLATES.filters["base64"] = lambda content: base64.b64encode(content).decode()


@dataclass(frozen=True)
class ShownSpecimens:
    specimens: Specimens
    groups: list[str]
    html: ui.HTML

    @property
    def has_groups(self) -> bool:
        return len(self.groups) > 1

    @property
    def may_be_ratio(self) -> bool:
        return not StressWords.of(self.specimens).has_unit


@dataclass(frozen=True)
class ShownAnalysis:
    report: Report
    options: dict[str, Any]  #: the keywords of `analyse` that gave it
    html: ui.HTML

    @property
    def reference(self) -> str | None:
        comparison = self.report.analysis.comparison
        return comparison.reference if comparison else None

    def papers_files(self) -> bytes:
        """What `concrete-fatigue literature` writes, for the page's probability and for 50%."""
        chosen = {name: self.options[name] for name in ("strength_at", "unit")}
        shares = sorted({*self.options["pf"], 0.5})
        return archive(collect(self.report.analysis.specimens, pf=shares, **chosen))


def page() -> str:
    return _TEMPLATES.get_template("page.html").render(most_bytes=MOST_BYTES, version=__version__)


def part(name: str, *arguments: object) -> ui.HTML:
    """The HTML that one macro of parts.html gives for these arguments."""
    return ui.HTML(str(getattr(_TEMPLATES.get_template("parts.html").module, name)(*arguments)))


def show_specimens(specimens: Specimens) -> ShownSpecimens:
    groups = [str(name) for name in specimens.table["group"].unique()]
    listed = specimens_table(specimens, StressWords.of(specimens))
    html = part("as_read", specimens, groups, listed, specimens_picture(specimens))
    return ShownSpecimens(specimens, groups, html)


def show_analysis(analysis: Analysis, options: dict[str, Any]) -> ShownAnalysis:
    html = part("results", analysis._overview, lead_picture(analysis), analysis.specimens.doubts)
    return ShownAnalysis(Report(analysis), options, html)
