"""The list of the specimens as they were read."""

from itertools import repeat

from .._analysis.overview.table import Table, stress_cell, table_of
from .._analysis.wording import StressWords
from .._reading.read import Specimens


def specimens_table(specimens: Specimens, words: StressWords) -> Table:
    table, label = specimens.table, words.label
    several, stressed = table.group.nunique() > 1, table.stress.notna().any()
    rows = [
        {
            "Group": specimen.group if several else "",
            "Specimen": name,
            "Row": str(specimen.row),
            label: stress_cell(specimen.stress) if stressed else "",
            "Cycles": f"{specimen.cycles:,.10g}",
            "Outcome": "run-out" if specimen.runout else "failed",
        }
        for specimen, name in zip(table.itertuples(), specimens.names or repeat(""), strict=False)
    ]
    return table_of(
        "The specimens as read, with their rows in the file", rows, words=("Group", "Specimen")
    )
