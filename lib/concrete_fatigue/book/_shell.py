"""Find the notebook's shell without importing IPython, which only notebooks need."""

import sys
from typing import Any


def running_shell() -> Any:
    """IPython's shell, or None in a plain Python program."""
    return sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
