"""Fit a file of test results, and give design lives with lower bounds."""

import argparse
import json
import sys
from pathlib import Path

from .flags import doubt_text
from .options import DISTRIBUTIONS, add_shared, count, share
from .reading import READING, Options, add_file, add_sections, given, read_file

EXAMPLES = """\
examples:
  design lives at the tested stresses, and a report:
    concrete-fatigue analyse tests.xlsx --out report
  the 1% and 5% lives at a stress of 0.7:
    concrete-fatigue analyse tests.csv --stress 0.7 --pf 1% --pf 5%
  design lives that allow for the error in the static strength:
    concrete-fatigue analyse tests.csv --static-cov 4% --static-tests 6
  each mix against the plain one:
    concrete-fatigue analyse tests.csv --group Mix --reference Plain
  tests that were stopped at two million cycles, without row 14:
    concrete-fatigue analyse tests.csv --runout-at 2e6 --leave-out 14
"""
FORMS = ("semilog", "power")
_IN_EVERY_REPORT = ("report.html", "tables.xlsx", "levels.csv", "specimens-as-read.csv")

_DESIGN: Options = {
    "pf": {
        "type": share,
        "action": "append",
        "metavar": "P",
        "help": "probability of failure; default 0.05; repeat for several",
    },
    "stress": {
        "type": share,
        "action": "append",
        "metavar": "S",
        "help": "of the design life; default the tested levels; repeat for several",
    },
    "strength_at": {
        "type": count,
        "metavar": "N",
        "help": "the life at which to give the fatigue strength; default 2e6 cycles",
    },
    "reference": {
        "metavar": "GROUP",
        "help": "the group that the others are compared with; default the first",
    },
    "static_cov": {
        "type": share,
        "metavar": "V",
        "help": "where stress is a ratio to the mean of some static tests: their standard "
        "deviation over that mean, such as 4%%; the design lives and the comparison then allow "
        "for its error",
    },
    "static_tests": {
        "type": int,
        "metavar": "M",
        "help": "the number of static tests behind each group's strength",
    },
    "static_shared": {
        "action": "store_true",
        "help": "the groups share one static strength, so its error does not widen the comparison",
    },
    "unit": {
        "metavar": "TEXT",
        "help": "of the stress, where the file names none; converts nothing",
    },
}
_MODEL: Options = {
    "distribution": {
        "type": str.lower,
        "choices": DISTRIBUTIONS,
        "help": "of the lives about a straight line; weibull if only --form is given",
    },
    "form": {
        "type": str.lower,
        "choices": FORMS,
        "help": "the straight line: log life against stress (semilog) or against log stress "
        "(power); semilog if only --distribution is given",
    },
}
_TITLE_BLOCK: Options = {
    "title": {"metavar": "TEXT", "help": "the report's title"},
    "project": {"metavar": "TEXT", "help": "the project or the client"},
    "author": {"metavar": "TEXT", "help": "who prepared the report"},
    "conditions": {"metavar": "TEXT", "help": "of the tests: specimens, loading, frequency, age"},
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_file(parser)
    about = "write a report here, with its tables and figures"
    parser.add_argument("--out", type=Path, metavar="DIR", help=about)
    about = "leave the appendices out of report.html"
    parser.add_argument("--no-appendices", dest="appendices", action="store_false", help=about)
    add_shared(parser)
    sections = {
        "what to give": _DESIGN,
        "reading the file": READING,
        "the report's title block": _TITLE_BLOCK,
        "naming a model, in place of the recommended design life": _MODEL,
    }
    add_sections(parser, sections)


def run(options: argparse.Namespace) -> int:
    from .._analysis.analysis import analyse
    from .._analysis.terminal import terminal_text
    from .._report.folder import check_folder

    if options.out:
        check_folder(options.out, _IN_EVERY_REPORT, keep=options.file)
    specimens, about_flags = read_file(options)
    asked = given(options, *_DESIGN, *_MODEL, "confidence", "seed")
    analysis = analyse(specimens, **asked, progress=True)._warned(about_flags)
    if options.json:
        results = json.dumps(analysis.to_dict(), indent=2, allow_nan=False)
    else:
        results = terminal_text(analysis, doubt_text)

    page = None
    try:
        if options.out:
            from .._report.report import write_report  # Matplotlib is slow to load

            page = write_report(
                analysis, options.out, **given(options, *_TITLE_BLOCK, "appendices"), progress=True
            )
    finally:  # the results are not lost with a report that cannot be written
        print(results)
    if page:
        print(f"\nReport: {page}", file=sys.stderr if options.json else sys.stdout)
    return 0
