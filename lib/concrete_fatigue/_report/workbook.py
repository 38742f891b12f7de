"""The tables of a report as one workbook, laid out to be read and printed."""

import io

import pandas as pd

from .._analysis.analysis import Analysis
from .._analysis.levels import NoFit
from .._text import capitalised
from .leading_sheets import leading_sheets
from .literature import constants, named_models
from .sheets import add_prose_sheet, add_sheet, columns_of, new_workbook

#: For the keys of the CSV files that do not read well as they are.
_HEADINGS = {
    "row": "Row in your file",
    "runout": "Run-out",
    "runouts": "Run-outs",
    "runout_treatment": "Run-outs are",
    "p_value": "p-value",
    "failed": "Check failed",
    "ratio": "Ratio of median lives",
    "log_likelihood": "Log-likelihood",
    "reason": "Why",
    "text": "Content",
    **{symbol: symbol for symbol in "abc"},
}
_WORDS = {"mle": "likelihood", "weibull": "Weibull", "weibull3": "3-parameter Weibull"}


def workbook(
    analysis: Analysis, tables: dict[str, pd.DataFrame], about: list[tuple[str, str]]
) -> bytes:
    stress, leading = analysis._words.label, leading_sheets(analysis._overview)
    # The CSV files of the same names also hold the Weibull line's values.
    tables = {name: table for name, table in tables.items() if name not in ("design", "strength")}
    tables["literature"] = _literature(analysis)
    # Where every specimen has its own stress, the refusals would swamp the workbook.
    tables["levels"] = tables["levels"][tables["levels"].specimens > 1]
    tables["checks"] = (
        tables["checks"]
        .drop(columns="name")
        .rename(columns={"question": "Question about the straight line alone"})
    )
    content = io.BytesIO()
    with new_workbook(content) as book:
        add_prose_sheet(book, "about", about)
        for name, columns in leading.items():
            add_sheet(book, name, columns)
        for name, table in tables.items():
            unused = ["group"] if len(analysis._groups) == 1 else []
            table = table.dropna(axis=1, how="all").drop(columns=unused, errors="ignore")
            table = table.replace({"distribution": _WORDS, "method": _WORDS})
            if not table.empty:
                headed = table.rename(columns=lambda key: _heading(key, stress))
                add_sheet(book, name, columns_of(headed))
    return content.getvalue()


def _literature(analysis: Analysis) -> pd.DataFrame:
    return pd.DataFrame(
        {"group": group.name, "model": name, "runout_treatment": model.runout_treatment}
        | constants(model)
        for group in analysis._groups
        for name, model in (named_models(group.literature) if group.literature else {}).items()
        if not isinstance(model, NoFit)
    )


def _heading(key: str, stress: str) -> str:
    words = key.replace("_low", ", from").replace("_high", ", to").replace("_", " ")
    return stress if key == "stress" else _HEADINGS.get(key, capitalised(words))
