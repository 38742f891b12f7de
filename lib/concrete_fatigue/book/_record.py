"""data/records/<chapter>.json: the tables, figures and quoted numbers that a chapter last gave."""

import json
import os
import re
from collections.abc import Iterator
from functools import cached_property
from typing import Any

from .. import _datasets
from .._version import __version__
from . import _plotted
from ._changed_cells import cells_run
from ._ledger import RECORD_VARIABLE, AuditError

_KINDS = ("quotes", "tables", "figures")


class Record:
    """What this run has shown, beside what is stored."""

    def __init__(self, chapter: str) -> None:
        self._chapter = chapter
        self._path = _datasets.data_folder() / "records" / f"{chapter}.json"
        self.recording = os.environ.get(RECORD_VARIABLE) in ("1", "outputs")
        self.shown: dict[str, dict[str, Any]] = {kind: {} for kind in _KINDS}
        self._stored: dict[str, Any] = {}
        if self._path.exists() and not self.recording:
            self._stored = json.loads(self._path.read_text("utf-8"))

    @property
    def is_of_another_release(self) -> bool:
        return self._stored.get("version", __version__) != __version__

    @property
    def cells(self) -> list[str]:
        """The fingerprints of the recorded notebook's cells. An older record has none."""
        return self._stored.get("cells", [])

    def keep(self, kind: str, name: str, value: Any) -> Any:
        """Note what is shown, and return what is stored under that name, if anything."""
        if self.recording and self.shown[kind].get(name, value) != value:
            raise AuditError(f"two {kind} are named {name!r}")
        self.shown[kind][name] = value
        return self._stored.get(kind, {}).get(name)

    def moved_numbers(self) -> tuple[list[str], list[str]]:
        """A sentence for each quoted number that differs: those of the opening box, and others."""
        in_the_box: list[str] = []
        others: list[str] = []
        if not self._stored:
            return in_the_box, others
        stored, shown = self._stored["quotes"], self.shown["quotes"]
        for name in shown | stored:
            if shown.get(name) == stored.get(name):
                continue
            subject, is_in_the_box = self._in_words(name)
            if name not in stored:
                sentence = f"{subject} is new."
            elif name not in shown:
                sentence = f"{subject} was not produced."
            else:
                sentence = f"{subject} is now {shown[name]}; the text says {stored[name]}."
            (in_the_box if is_in_the_box else others).append(sentence)
        return in_the_box, others

    def moved_tables_and_figures(self) -> Iterator[str]:
        if self.recording:
            return
        if not self._stored:
            yield f"The chapter has no record yet (data/records/{self._path.name})."
            return
        for kind, noun in [("tables", "table"), ("figures", "figure")]:
            stored, shown = self._stored[kind], self.shown[kind]
            for name in shown | stored:
                subject = f"The {noun} “{name if len(name) < 70 else name[:60] + '…'}”"
                if name not in stored:
                    yield f"{subject} is new."
                elif name not in shown:
                    yield f"{subject} was not produced."
                elif kind == "tables" and shown[name] != stored[name]:
                    yield f"{subject} has moved."
                elif kind == "figures" and not _plotted.same(shown[name], stored[name]):
                    yield f"{subject} plots something else."

    def _in_words(self, name: str) -> tuple[str, bool]:
        """A quoted number by the words that lead up to it, and whether it is in the opening box."""
        for place, source in self._sources:
            before, found, _ = source.partition(f'data-quote="{name}">')
            if found:
                line = before.rpartition("\n")[2]
                words = re.sub(r"<[^>]*>?|\]\(.*?\)|[*$>\[\\]", "", line).split()
                subject = f"The number after “{' '.join(words[-10:])}”"
                return subject, place == 0 and line.startswith(">")
        return "A number that another page quotes", False

    @cached_property
    def _sources(self) -> list[tuple[int, str]]:
        """The place and the text of each cell of the chapter's notebook."""
        return [
            (place, "".join(cell["source"]))
            for page in self._path.parents[2].glob(f"book/**/{self._chapter}.ipynb")
            for place, cell in enumerate(json.loads(page.read_text("utf-8"))["cells"])
        ]

    def write(self) -> None:
        self._path.parent.mkdir(exist_ok=True)
        text = _one_row_a_line({"version": __version__, "cells": cells_run()} | self.shown)
        self._path.write_text(text + "\n", "utf-8", newline="\n")


def _one_row_a_line(value: Any, indent: str = "") -> str:
    """JSON that makes a readable diff."""
    inner = indent + " "
    if isinstance(value, dict) and value:
        lines = [f"{_one_row_a_line(k)}: {_one_row_a_line(v, inner)}" for k, v in value.items()]
        opening, closing = "{", "}"
    elif isinstance(value, list) and value and isinstance(value[0], list):
        lines = [_one_row_a_line(row) for row in value]
        opening, closing = "[", "]"
    else:
        return json.dumps(value, ensure_ascii=False)
    return f"{opening}\n{inner}" + f",\n{inner}".join(lines) + f"\n{indent}{closing}"
