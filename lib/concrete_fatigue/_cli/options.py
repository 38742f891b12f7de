"""The kinds of value that flags take, and the flags that more than one command has."""

import argparse
from typing import Any

DISTRIBUTIONS = ("weibull", "lognormal")


class KeepLast(argparse.Action):
    """Stores a flag's last value, as argparse does, and notes every value in `values_given`."""

    def __call__(self, parser: Any, options: Any, value: Any, flag: str | None = None) -> None:
        vars(options).setdefault("values_given", {}).setdefault(self.dest, []).append(value)
        setattr(options, self.dest, value)


def overruled(options: argparse.Namespace) -> dict[str, object]:
    """The last value of each flag that takes one value, and was given different ones."""
    given = getattr(options, "values_given", {})
    return {name: values[-1] for name, values in given.items() if len(set(values)) > 1}


def share(text: str) -> float:
    """0.05 or 5%."""
    return float(text[:-1]) / 100 if text.endswith("%") else float(text)


def count(text: str) -> float:
    """2000000, 2e6 or 2,000,000; but not 2.000, which could be two numbers."""
    from .._reading.numbers import take_apart

    typed = take_apart(text)
    if typed is None or (typed.ambiguous and "." in typed.digits):
        raise ValueError(text)
    return typed.value("." if "." in typed.decimal_marks else ",") or 0


def seed(text: str) -> int:
    if not text.isdecimal():
        raise ValueError(text)
    return int(text)


def add_shared(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--confidence", type=share, default=0.95, metavar="C", help="of the bounds; default 0.95")
    add("--seed", type=seed, default=0, metavar="K", help="of the simulations; default 0")
    add("--json", action="store_true", help="print the results as JSON, and nothing else")
