"""Flags that more than one command takes."""

import argparse
import re

from .._statistics.families import FAMILIES


def share(text: str) -> float:
    """0.05 or 5%."""
    return float(text[:-1]) / 100 if text.endswith("%") else float(text)


def count(text: str) -> float:
    """2000000, 2e6 or 2,000,000."""
    grouped = re.fullmatch(r"\d{1,3}([, ']\d{3})+", text)
    return float(re.sub(r"\D", "", text) if grouped else text)


def seed(text: str) -> int:
    if not text.isdecimal():
        raise ValueError(text)
    return int(text)


def add_shared(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--json", action="store_true", help="print the results as JSON, and nothing else")
    add(
        "--distribution",
        type=str.lower,
        choices=FAMILIES,
        default="weibull",
        help="default weibull",
    )
    add("--confidence", type=share, default=0.95, metavar="C", help="of the bounds; default 0.95")
    add("--seed", type=seed, default=0, metavar="K", help="of the simulations; default 0")
