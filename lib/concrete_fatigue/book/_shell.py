"""Find the notebook's shell without importing IPython, which only notebooks need."""

import sys
from typing import Any


def running_shell() -> Any:
    """IPython's shell, or None in a plain Python program."""
    return sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None


def has_a_reader() -> bool:
    """An editor tells the kernel that it can answer `input()`. A build or a test does not."""
    shell = running_shell()
    if shell is None or not hasattr(shell, "kernel"):
        return False
    return bool(shell.kernel.get_parent().get("content", {}).get("allow_stdin"))
