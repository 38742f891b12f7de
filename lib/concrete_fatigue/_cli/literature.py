"""Give the tables and figures that fatigue papers print, for a file of test results."""

import argparse
from pathlib import Path

from .flags import doubt_text
from .options import count, seed, share
from .reading import READING, Options, add_file, add_sections, given, read_file

EXAMPLES = """\
examples:
  the tables for each mix, with a workbook and figures:
    concrete-fatigue literature tests.xlsx --group Mix --out paper
  lives and equations for three probabilities of failure:
    concrete-fatigue literature tests.csv --pf 5% --pf 50% --pf 95%
"""
_TABLES: Options = {
    "pf": {
        "type": share,
        "action": "append",
        "metavar": "P",
        "help": "probability of failure; default 5%% and 50%%; repeat for several",
    },
    "strength_at": {
        "type": count,
        "metavar": "N",
        "help": "the life at which to read each curve's strength; default 2e6 cycles",
    },
    "unit": {
        "metavar": "TEXT",
        "help": "of the stress, where the file names none; converts nothing",
    },
    "seed": {"type": seed, "metavar": "K", "help": "of the K-S test's simulation; default 0"},
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_file(parser)
    about = "write literature.xlsx and the figures here"
    parser.add_argument("--out", type=Path, metavar="DIR", help=about)
    add_sections(parser, {"what to give": _TABLES, "reading the file": READING})


def run(options: argparse.Namespace) -> int:
    from .._report.folder import LITERATURE_MANIFEST, check_folder, replace_files
    from .._report.papers.collected import WORKBOOK, collect
    from .._report.papers.text import terminal_text

    if options.out:
        check_folder(options.out, [WORKBOOK], options.file, LITERATURE_MANIFEST)
    specimens, about_flags = read_file(options)
    collected = collect(specimens, doubts=about_flags, **given(options, *_TABLES))
    try:
        if options.out:
            from .._report.papers.files import files  # Matplotlib is slow to load

            replace_files(options.out, files(collected), options.file, LITERATURE_MANIFEST)
    finally:  # the tables are not lost with files that cannot be written
        print(terminal_text(collected, doubt_text))
    if options.out:
        print(f"\nWorkbook: {options.out / WORKBOOK}, with the figures beside it")
    return 0
