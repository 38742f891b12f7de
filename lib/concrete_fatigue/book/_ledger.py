"""One paper's published.csv, and whether a run agrees with it."""

import hashlib
import math
import os
from collections.abc import Collection, Iterable, Iterator
from decimal import Decimal, InvalidOperation
from typing import Any

import pandas as pd

from .. import _datasets
from ._html import as_printed
from ._verdicts import Verdict

RECORD_VARIABLE = "CONCRETE_FATIGUE_RECORD"
_DRIFT = 1e-5  # `recomputed` is stored with six significant digits
_OTHER_BASIS = {
    "specimens": "That is from the specimens; the book goes step by step.",
    "printed": "That is step by step; the book gets it from the specimens.",
}


class AuditError(AssertionError):
    """A chapter and its record disagree."""


def by_item(values: Any) -> dict[Any, float]:
    """The numbers of a mapping, or of a DataFrame whose items are "row, column", less any NaN."""
    if values is None:
        return {}
    if isinstance(values, pd.DataFrame):
        values = {f"{row}, {name}": values.at[row, name] for row in values.index for name in values}
    return {item: float(value) for item, value in values.items() if pd.notna(value)}


def _in_full(value: float | None) -> str:
    """Six digits, with no exponent."""
    return "nothing" if value is None or math.isnan(value) else f"{Decimal(f'{value:.6g}'):,f}"


class Ledger:
    """The rows of published.csv, with the verdicts that this run has entered.

    With CONCRETE_FATIGUE_RECORD=1 it writes the verdicts to the file instead of holding them to it.
    """

    def __init__(self, paper: str) -> None:
        self.paper = paper
        self.rows = _datasets.load_published(paper).set_index(["source", "item"])
        self.recording = os.environ.get(RECORD_VARIABLE) == "1"
        self.verdicts: dict[tuple[str, str], Verdict] = {}
        twice = self.rows.index[self.rows.index.duplicated()]
        self.fail(f"{source}, {item}: listed twice" for source, item in twice)

    def printed_text(self, source: str, item: str) -> str:
        if (source, item) not in self.rows.index:
            self.fail([f"{source}, {item}: published.csv has no such row"])
        text = self.rows.at[(source, item), "printed"]
        try:
            Decimal(text)
        except InvalidOperation:
            self.fail([f"{source}, {item}: the printed value {text!r} is not a number"])
        return text

    def printed(self, source: str, item: str | pd.DataFrame) -> Any:
        if isinstance(item, str):
            return float(self.printed_text(source, item))
        cells = [[self.printed(source, f"{row}, {name}") for name in item] for row in item.index]
        return pd.DataFrame(cells, index=item.index, columns=item.columns)

    def enter(self, source: str, item: str, **routes: Any) -> Verdict:
        """Judge one row. `routes` are the fields of `Verdict`."""
        if "basis" not in self.rows:
            routes["explains_within"] = 0  # in such a file, an alternative gave the last digit
        self.verdicts[source, item] = Verdict(item, self.printed_text(source, item), **routes)
        return self.verdicts[source, item]

    def disagreements(self, keys: Collection[tuple[str, str]], *, basis: bool) -> Iterator[str]:
        """How these verdicts differ from their rows, in status, value and perhaps basis."""
        for source, item in [] if self.recording else keys:
            verdict, row = self.verdicts[source, item], self.rows.loc[(source, item)]
            recorded = pd.to_numeric(row.recomputed, errors="coerce")
            both = (
                f"{source}, {item}: the paper prints {as_printed(verdict)}, "
                f"and this run gives {_in_full(verdict.judged)}."
            )
            if verdict.status != row.status:
                was = f"“{row.status}”" if row.status else "none"
                yield f"{both} The verdict is now “{verdict.status}”; the book has {was}."
            elif basis and verdict.basis != row.basis:
                yield f"{both} {_OTHER_BASIS[verdict.basis]}"
            elif verdict.judged is None or verdict.status == "reproduced":
                continue  # the file keeps no value for these
            elif not math.isclose(verdict.judged, recorded, rel_tol=_DRIFT):
                yield f"{both} The book has {_in_full(recorded)}."

    def unchecked(self) -> list[str]:
        keys = [key for key in self.rows.index if key not in self.verdicts]
        return [f"{source}, {item}: no cell checks this row" for source, item in keys]

    def changes_of_transcription(self) -> list[str]:
        """A change too small to move any verdict is still a change."""
        if self.recording:
            return []
        path, checksums = _datasets.folder(self.paper) / "checksums.csv", self._checksums()
        stored = pd.read_csv(path, index_col="part", dtype=str).checksum
        parts = checksums.index.union(stored.index)
        changed = [part for part in parts if checksums.get(part) != stored.get(part)]
        return [f"{part}: the transcription has changed" for part in changed]

    def current_rows(self) -> pd.DataFrame:
        """The rows as this run would record them."""
        rows = self.rows.copy()
        for key, verdict in self.verdicts.items():
            kept = verdict.judged is not None and verdict.status != "reproduced"
            rows.at[key, "status"] = verdict.status
            rows.at[key, "recomputed"] = f"{verdict.judged:.6g}" if kept else ""
            if verdict.status == "reproduced":
                rows.at[key, "note"] = ""
            if "basis" in rows:
                rows.at[key, "basis"] = verdict.basis
        return rows

    def write(self) -> None:
        folder = _datasets.folder(self.paper)
        self.current_rows().to_csv(folder / "published.csv", lineterminator="\n")
        self._checksums().to_csv(folder / "checksums.csv", lineterminator="\n")

    def fail(self, problems: Iterable[str]) -> None:
        if message := "\n".join(f"{self.paper}: {problem}" for problem in problems):
            raise AuditError(message)

    def _checksums(self) -> pd.Series:
        specimens = pd.read_csv(_datasets.folder(self.paper) / "specimens.csv", dtype=str)
        parts = {
            f"specimens of {series} at {stress}": rows
            for (series, stress), rows in specimens.groupby(["series", "stress"], dropna=False)
        }
        parts |= dict(iter(self.rows.printed.groupby("source")))
        texts = {
            name: rows.to_csv(index=isinstance(rows, pd.Series), lineterminator="\n")
            for name, rows in parts.items()
        }
        digests = {k: hashlib.sha256(text.encode()).hexdigest()[:12] for k, text in texts.items()}
        return pd.Series(digests, name="checksum").rename_axis("part")
