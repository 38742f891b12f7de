"""The tables of every group, joined into one of each kind."""

import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import pandas as pd

from ... import literature
from ..._analysis.group import rows_by_group
from ..._analysis.wording import StressWords, of_groups
from ..._models.inputs import DataError
from ..._reading.doubt import Doubt
from ..._reading.read import Specimens
from ...literature._tables.table import REMARK, STRESS
from ...literature._tables.tables import WEIBULL, WOHLER

GROUP = "Group"
WORKBOOK = "literature.xlsx"
ESTIMATES = (
    "Every life and strength here is an estimate, and is not for design. For a life to design "
    "with, use concrete-fatigue analyse."
)


@dataclass(frozen=True)
class Series:
    rows: pd.DataFrame
    tables: dict[str, pd.DataFrame]


@dataclass(frozen=True, eq=False)
class Collected:
    specimens: Specimens
    words: StressWords
    groups: dict[str, Series]
    doubts: list[Doubt]

    @cached_property
    def tables(self) -> dict[str, pd.DataFrame]:
        """Each kind of table, with the groups one below another."""
        titles = dict.fromkeys(title for series in self.groups.values() for title in series.tables)
        joined = {title: self._joined(title) for title in titles}
        return {title: table for title, table in joined.items() if not table.empty}

    def _joined(self, title: str) -> pd.DataFrame:
        parts = {name: s.tables[title] for name, s in self.groups.items() if title in s.tables}
        first = next(iter(parts.values()))
        rows = [
            {GROUP: name} | row for name, own in parts.items() for row in own.to_dict("records")
        ]
        table = pd.DataFrame(rows, columns=[GROUP] * (len(self.groups) > 1) + [*first.columns])
        if not any(table[REMARK]):
            table = table.drop(columns=REMARK)
        table = table.dropna(axis="columns", how="all").rename(columns={STRESS: self.words.label})
        table.attrs = first.attrs
        return table


def collect(
    specimens: Specimens, unit: str = "", doubts: Sequence[Doubt] = (), **options: Any
) -> Collected:
    """Work out each group's tables, with the `options` of `literature.tables`."""
    groups, warned = {}, [*specimens.doubts, *doubts]
    by_group = rows_by_group(specimens.table)
    for name, rows in by_group.items():
        stress = rows.stress if rows.stress.notna().all() else None
        with warnings.catch_warnings(record=True, action="always", category=UserWarning) as caught:
            groups[name] = Series(
                rows, literature.tables(stress, rows.cycles, rows.runout, **options)
            )
        own = [Doubt(str(warning.message)) for warning in caught or []]
        warned += [of_groups([name], doubt) if len(by_group) > 1 else doubt for doubt in own]
    if not any(map(_has_a_fit, groups.values())):
        reason = next(iter(groups.values())).tables[WEIBULL][REMARK].iloc[0]
        raise DataError(f"nothing can be fitted. {reason}")
    return Collected(specimens, StressWords.of(specimens, unit), groups, warned)


def _has_a_fit(series: Series) -> bool:
    shapes, line = series.tables[WEIBULL]["Shape, likelihood"], series.tables[WOHLER]["a"]
    return bool(shapes.notna().any() or line.notna().any())
