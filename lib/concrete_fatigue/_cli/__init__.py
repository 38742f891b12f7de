"""The `concrete-fatigue` command.

Nothing in this folder imports NumPy, SciPy or pandas before a command runs, so help is quick.
"""

import argparse
import io
import os
import re
import signal
import sys
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from importlib import import_module

from .._text import printable
from .._version import __version__
from .options import KeepLast

_INTERRUPTED = 130
_COMMANDS = {
    "analyse": "give design lives from a file of test results",
    "literature": "give the tables and figures that papers print, from such a file",
    "app": "do both on a page in your browser",
    "plan": "show how many specimens a test series needs",
    "book": "write the book's sources into a folder, and build the site",
}
_EXAMPLES = """\
examples:
  concrete-fatigue analyse tests.xlsx --out report
  concrete-fatigue literature tests.xlsx --out paper
  concrete-fatigue app
  concrete-fatigue plan --specimens 5 --specimens 10
  concrete-fatigue analyse --help
"""


def main(arguments: Sequence[str] | None = None) -> int:
    with _quitting_on_ctrl_c():
        options = _parse(sys.argv[1:] if arguments is None else arguments)
        import_module(".._analysis.analysis", __name__)  # the slow part of starting
        from .._models.inputs import DataError
        from .flags import error_text

    if isinstance(sys.stdout, io.TextIOWrapper):
        # Where the output's encoding lacks a name's characters, their codes keep names apart.
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        status: int = options.run(options)
        sys.stdout.flush()
        return status
    except BrokenPipeError:  # the reader, such as `head`, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except (DataError, OSError) as error:
        print(f"concrete-fatigue: {printable(error_text(error))}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return _INTERRUPTED


def _parse(arguments: Sequence[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="concrete-fatigue",
        description="Design lives from fatigue tests.",
        epilog=_EXAMPLES,
        allow_abbrev=False,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for name, about in _COMMANDS.items():
        command = commands.add_parser(
            name, help=about, allow_abbrev=False, formatter_class=parser.formatter_class
        )
        # Before Python 3.14, argparse takes -4% for a flag, and says that the value is missing.
        command._negative_number_matcher = re.compile(r"-\.?\d")
        command.register("action", None, KeepLast)
        if name in arguments[:1]:
            module = import_module(f".{name}", __name__)
            command.description, command.epilog = module.__doc__, getattr(module, "EXAMPLES", None)
            command.set_defaults(run=module.run)
            module.add_arguments(command)
    return parser.parse_args(arguments)


@contextmanager
def _quitting_on_ctrl_c() -> Iterator[None]:
    """Inside an import, KeyboardInterrupt can be swallowed or come out as an ImportError."""
    usual = signal.getsignal(signal.SIGINT)
    in_main_thread = threading.current_thread() is threading.main_thread()
    if usual is not signal.default_int_handler or not in_main_thread:
        yield
        return
    signal.signal(signal.SIGINT, lambda *_: os._exit(_INTERRUPTED))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, usual)
