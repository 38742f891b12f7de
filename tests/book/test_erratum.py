"""Singh's recomputed tables, against the paper's two formulas written out."""

import json
import math

import pandas as pd

import concrete_fatigue as cf


def test_the_file_and_the_page_follow_the_papers_formulas(root):
    rows = pd.read_csv(root / "data/singh/recomputed-tables.csv")
    printed = cf.load_published("singh").set_index(["source", "item"]).printed.astype(float)
    tables = json.loads((root / "data/records/singh.json").read_text("utf-8"))["tables"]
    assert len(rows) == 7 * 3 * 4 and rows.printed_cycles.count() == len(rows) - 6

    for (number, mix), own in rows.groupby(["table", "mix"]):
        shape, title = printed["Table 3", f"{mix}, shape"], f"The paper's Table {number}, "
        scales = [printed["Table 3", f"{mix}, u {level}"] for level in ("high", "middle", "low")]
        factors = [math.gamma(1 + 1 / shape)]
        factors += [math.log(1 / (1 - pf)) ** (1 / shape) for pf in (0.01, 0.05, 0.10)]
        right = [round(scale * factor) for factor in factors for scale in scales]
        assert list(own.recomputed_cycles) == right
        (page,) = (cells for name, cells in tables.items() if name.startswith(title))
        assert [cell for _, *row in page[1:] for cell in row] == [f"{life:,}" for life in right]

    for row in rows.dropna(subset="printed_cycles").itertuples():
        item = "mean" if math.isnan(row.pf) else f"pf = {row.pf:.2f}"
        assert row.printed_cycles == printed[f"Table {row.table}", f"{item}, S = {row.stress:.2f}"]
