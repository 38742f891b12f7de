"""The file and the flags that say how to read it, for the commands that take one."""

import argparse
from pathlib import Path
from typing import TYPE_CHECKING, Any

from .flags import repeated_flags_text
from .options import count, overruled

if TYPE_CHECKING:
    from .._reading.doubt import Doubt
    from .._reading.read import Specimens

#: Each option has the name of the keyword that it is passed as.
Options = dict[str, dict[str, Any]]

READING: Options = {
    "group": {
        "action": "append",
        "metavar": "COLUMN",
        "help": "take each value of this column (such as the mix) apart; repeat for several "
        "columns; 'none' pools all",
    },
    "stress_column": {"metavar": "C", "help": "name or number of the stress column, or 'none'"},
    "cycles_column": {"metavar": "C", "help": "name or number of the column of lives"},
    "runout_column": {"metavar": "C", "help": "name or number of the run-out column, or 'none'"},
    "runout_value": {
        "metavar": "V",
        "help": "the value in that column that marks a run-out, or several, as in 1,2",
    },
    "runout_at": {"type": count, "metavar": "N", "help": "lives of N cycles or more are run-outs"},
    "count_column": {
        "metavar": "C",
        "help": "the column that says how many specimens a row stands for, or 'none'",
    },
    "life_unit": {
        "metavar": "U",
        "help": "what the lives are given in: cycles, thousands, millions, reversals, log10 or ln",
    },
    "leave_out": {
        "action": "append",
        "metavar": "ROWS",
        "help": "rows of the file to leave out, such as 5 or 5,9-12; repeat for more",
    },
    "accept": {
        "action": "append",
        "metavar": "CODE",
        "help": "a warning about the file that you have checked, by the code printed with it",
    },
    "sheet": {"metavar": "NAME", "help": "the sheet of a workbook"},
    "decimal": {"choices": ["point", "comma"], "help": "the decimal mark"},
    "encoding": {"metavar": "E", "help": "of a text file, such as cp1250"},
}


def add_file(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s FILE [options]"
    parser.add_argument("file", type=Path, metavar="FILE", help="CSV, TSV, xlsx, xls or ods")


def add_sections(parser: argparse.ArgumentParser, sections: dict[str, Options]) -> None:
    for title, options in sections.items():
        section = parser.add_argument_group(title)
        for name, details in options.items():
            section.add_argument("--" + name.replace("_", "-"), **details)


def given(options: argparse.Namespace, *names: str) -> dict[str, Any]:
    """Those of these options that have a value, as keywords."""
    return {name: value for name in names if (value := getattr(options, name)) is not None}


def read_file(options: argparse.Namespace) -> tuple["Specimens", list["Doubt"]]:
    """The specimens, and a warning if a flag was repeated in vain."""
    from .._reading.doubt import Doubt
    from .._reading.read import read_specimens

    specimens = read_specimens(options.file, **given(options, *READING))
    if last := overruled(options):
        has_groups = specimens.table.group.nunique() > 1
        return specimens, [Doubt(repeated_flags_text(last, has_groups=has_groups))]
    return specimens, []
