"""The papers' data. Any folder of `data/` with a specimens.csv is a paper."""

import os
import re
from pathlib import Path

import pandas as pd

from ._models.inputs import one_of

DATA_VARIABLE = "CONCRETE_FATIGUE_DATA"


def sources() -> Path:
    """The folder that holds data/ and book/: inside the wheel, or else the checkout."""
    package = Path(__file__).resolve().parent
    return package / "_sources" if (package / "_sources").is_dir() else package.parents[1]


def papers() -> list[str]:
    """The short names of the papers, such as `oh_lee`."""
    return _papers_in(data_folder())


def _papers_in(data: Path) -> list[str]:
    return sorted(path.parent.name for path in data.glob("*/specimens.csv"))


def paper_names(data: Path | None = None) -> dict[str, str]:
    """What the book calls each paper, from the title of its data notes, in the book's order."""
    data = data or data_folder()
    toc = data.parent / "_toc.yml"
    listed = re.findall(r"data/([^/\s]+)/README", toc.read_text("utf-8")) if toc.exists() else []
    found, names = _papers_in(data), {}
    for paper in dict.fromkeys([*filter(found.__contains__, listed), *found]):
        notes = data / paper / "README.md"
        title = notes.exists() and re.match(
            r"# Data notes: (?:the )?(.+)", notes.read_text("utf-8")
        )
        names[paper] = title[1].strip() if title else paper
    return names


def folder(paper: str) -> Path:
    return data_folder() / one_of(paper, papers(), "paper")


def load_specimens(paper: str) -> pd.DataFrame:
    """One row a specimen: `series, stress, cycles, runout`, then the paper's own columns.

    >>> len(load_specimens("oh_lee"))
    40
    """
    return pd.read_csv(folder(paper) / "specimens.csv", dtype={"series": str, "runout": bool})


def load_published(paper: str) -> pd.DataFrame:
    """One row for each computed number that the paper prints, with every column as text."""
    rows = pd.read_csv(folder(paper) / "published.csv", dtype=str, keep_default_na=False)
    # A paper that is not yet recorded needs no columns for its verdicts.
    return rows.assign(
        **{name: "" for name in ("status", "recomputed", "note") if name not in rows}
    )


def load_database() -> pd.DataFrame:
    """Every specimen of every paper, once, with the conditions of its test.

    Of `min_stress` and `stress_ratio`, the one that a test held constant gives the other.
    """
    tables = []
    for paper in papers():
        specimens = load_specimens(paper)[["series", "stress", "cycles", "runout"]]
        series = pd.read_csv(folder(paper) / "series.csv", dtype={"series": str})
        if missing := set(specimens.series) - set(series.series):
            raise ValueError(f"{paper}/series.csv has no row for {', '.join(sorted(missing))}")
        tables.append(specimens.merge(series, validate="many_to_one").assign(paper=paper))
    table = pd.concat(tables, ignore_index=True)
    table["min_stress"] = table.min_stress.fillna(table.stress_ratio * table.stress).round(6)
    table["stress_ratio"] = table.stress_ratio.fillna(table.min_stress / table.stress).round(6)
    conditions = ["material", "loading", "stress", "relative_to", "min_stress", "stress_ratio"]
    return table[["paper", "series", *conditions, "frequency_hz", "cycles", "runout"]]


def example_file() -> Path:
    """The tutorial's file of simulated tests."""
    return sources() / "data" / "example" / "beam-tests.csv"


def data_folder() -> Path:
    """A book folder reads its own data, which its notebooks were recorded with."""
    if named := os.environ.get(DATA_VARIABLE):
        return Path(named)
    for place in (Path.cwd(), *Path.cwd().parents):
        if is_book(place) and any(place.glob("data/*/published.csv")):
            return place / "data"
    return sources() / "data"


def is_book(place: Path) -> bool:
    return os.path.isfile(place / "_toc.yml") and os.path.isfile(place / "book" / "intro.ipynb")
