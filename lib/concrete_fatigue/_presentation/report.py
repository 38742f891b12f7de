"""The report folder: one HTML page, the tables as CSV, and the figures."""

import base64
import re
from pathlib import Path
from typing import Any

import pandas as pd
from tqdm import tqdm

from .._tables.analysis import Analysis
from . import summary
from .folder import replace_files
from .text import number, percent, printable


def write_report(analysis: Analysis, folder: str | Path, *, progress: bool = False) -> Path:
    """Write report.html with its tables and figures into `folder`, and return the page's path.

    An earlier report there is replaced, whole or not at all. No other file is touched.
    """
    # These take as long to import as an analysis takes to run.
    import jinja2

    from .report_figures import group_figures

    result, specimens = analysis.to_dict(), analysis.specimens
    groups, files = result["groups"], _csv_files(analysis)
    hidden = None if progress else True
    for i, group in enumerate(tqdm(groups, "Drawing", delay=1, leave=False, disable=hidden), 1):
        name, group["figures"] = group["name"], {}
        group["title"] = name if len(groups) > 1 or name != "all" else ""
        if (fit := analysis.fits[name]) is None:
            continue
        rows = specimens.table[specimens.table.group == name]
        figures = group_figures(
            group["title"], rows, fit, result["settings"], specimens.stress_unit
        )
        slug = re.sub(r"[^a-z0-9]+", "-", name.lower())[:40].strip("-")
        suffix = f"-{i}-{slug}".rstrip("-") if len(groups) > 1 else ""
        for kind, formats in figures.items():
            files |= {f"{kind}{suffix}.{ending}": data for ending, data in formats.items()}
            group["figures"][kind] = base64.b64encode(formats["svg"]).decode()

    pages = jinja2.Environment(autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True)
    pages.filters |= {"number": number, "percent": percent, "stress": summary.stress_text}
    template = pages.from_string(Path(__file__).with_name("report.html").read_text("utf-8"))
    page = template.render(**result, specimens=specimens, summary=summary)
    files["report.html"] = printable(page).encode("utf-8", "replace")
    replace_files(Path(folder), files, keep=specimens.path)
    return Path(folder) / "report.html"


def _csv_files(analysis: Analysis) -> dict[str, bytes]:
    groups = analysis.to_dict()["groups"]

    def each(key: str) -> list[dict[str, Any]]:
        return [{"group": group["name"], **row} for group in groups for row in group[key]]

    def ends(name: str, interval: list[float] | None) -> dict[str, float]:
        return dict(zip([f"{name}_low", f"{name}_high"], interval or [], strict=False))

    levels = [
        {key: level[key] for key in ("group", "stress", "specimens", "runouts")} | method
        for level in each("levels")
        for method in level["methods"]
    ]
    curves = [
        {"group": group["name"]}
        | {key: value for key, value in curve.items() if key != "slope_interval"}
        | ends("slope", curve["slope_interval"])
        | {"shape": group["shape"], **ends("shape", group["shape_interval"])}
        for group in groups
        if (curve := group["curve"])
    ]
    tables = {
        "design": each("design"),
        "strength": each("strength"),
        "curves": curves,
        "levels": levels,
        "checks": each("checks"),
        "specimens-as-read": analysis.specimens.table.to_dict("records"),
    }
    # With a byte-order mark, Excel reads the names as UTF-8.
    return {
        f"{name}.csv": pd.DataFrame(rows).map(_inert).to_csv(index=False).encode("utf-8-sig")
        for name, rows in tables.items()
        if rows
    }


def _inert(cell: Any) -> Any:
    """Text that a spreadsheet would run as a formula gets a leading apostrophe."""
    return f"'{cell}" if isinstance(cell, str) and re.match(r"\s*[-=+@]", cell) else cell
