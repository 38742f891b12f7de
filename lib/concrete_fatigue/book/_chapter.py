"""A chapter that a reader can change: it shows what moved, and objects only at its end."""

import base64
import io
from collections.abc import Collection, Mapping
from html import escape
from typing import Any

import pandas as pd

from .. import _datasets, plots
from . import _plotted, _tables
from ._changed_cells import WATCHER, watch_cells
from ._closing_list import ClosingList
from ._html import Html, frame_as_text, show
from ._ledger import AuditError, Ledger, by_item
from ._record import Record
from ._shell import has_a_reader
from ._solutions import fold_solutions
from ._tables import Table
from ._verdicts import MATCHING, STATUSES, Verdict

_PIXELS_AN_INCH = 110  # on the page; the image has more, for sharp screens and print
# The cells between the changed one and the last may not have been run again.
_NOTHING_MOVED = (
    "No number in the text has moved. If you have not chosen <i>Run All Cells</i> since your "
    "change, do so now."
)


class Chapter:
    """Shows a notebook's results, and holds them to their record.

    `name` is the notebook's. Its tables, figures and quoted numbers are recorded in
    data/records/<name>.json. If it is also a paper's name, `check` and `no_data` audit
    data/<name>/published.csv. A result that has moved is marked, and only `finish` objects.
    Making a chapter also sets the book's plot style, folds away what its solutions print, and
    from then on puts a note under any cell that a reader has changed.
    """

    def __init__(self, name: str) -> None:
        from matplotlib import style

        style.use(plots.STYLE)
        fold_solutions()
        self._name, self._record = name, Record(name)
        watch_cells(self._record.cells)
        self._paper = Ledger(name) if name in _datasets.papers() else None
        if self._paper and "basis" not in self._paper.rows:
            self._paper.rows["basis"] = ""
        self._claims: dict[str, bool] = {}
        self._causes: Mapping[str, str] = {}

    @property
    def _ledger(self) -> Ledger:
        if self._paper is None:
            raise AuditError(f"{self._name} is not a paper, so it has no printed numbers")
        return self._paper

    def series(self, *papers: str) -> dict[tuple[str, str], pd.DataFrame]:
        """The rows of the database for each test series, under its paper's name and its label.

        If you name `papers`, and the book has others, the page says that it leaves those out.
        """
        from IPython.display import display  # a dependency of notebooks only

        names, database, found = _datasets.paper_names(), _datasets.load_database(), {}
        for paper in papers or names:
            listed = pd.read_csv(_datasets.folder(paper) / "series.csv", dtype=str)
            labels = dict(zip(listed.series, listed.get("label", listed.series), strict=True))
            for series, rows in database[database.paper == paper].groupby("series", sort=False):
                found[names[paper], labels[series]] = rows
        if papers and (others := [name for paper, name in names.items() if paper not in papers]):
            note = f"The findings on this page leave out: {escape(', '.join(others))}."
            display(Html(f'<p class="left-out"><b>{note}</b> Each paper has its own chapter.</p>'))
        return found

    def check(
        self,
        source: str,
        values: Any,
        alternative: Any = None,
        *,
        stepwise: Any = None,
        title: str,
        labels: Mapping[Any, str] | None = None,
        counts: Collection[Any] = (),
        fold: bool | None = None,
    ) -> Html:
        """Judge printed numbers, and show them beside ours.

        Each set of numbers is a mapping from item to number, or a DataFrame whose items are
        "row, column". To show several of the paper's tables as one, make each item a pair of
        its source and its name.

        :param source: where the paper prints them, as in published.csv.
        :param values: what the stated method gives from the specimens, or None.
        :param alternative: what some other calculation gives, which can explain a mismatch.
        :param stepwise: what the stated method gives from the paper's own intermediate values.
            It is judged where `values` does not match, and the row's basis is then `printed`.
        :param labels: what to call an item in the table.
        :param counts: the items that must match exactly.
        :param fold: by default, a long table shows the rows that do not match, and folds the rest.
        """
        direct, steps, other = by_item(values), by_item(stepwise), by_item(alternative)
        verdicts = {
            item: self._ledger.enter(
                *_row(source, item),
                value=direct.get(item),
                stepwise=steps.get(item),
                alternative=other.get(item),
                is_count=item in counts,
            )
            for item in direct | steps
        }
        return self._show_verdicts(source, verdicts, title, labels, fold)

    def no_data(
        self,
        source: str,
        items: Any,
        *,
        title: str,
        labels: Mapping[Any, str] | None = None,
        fold: bool | None = None,
    ) -> Html:
        """Declare printed numbers that our copy of the paper does not let us check.

        `items` lists them, or holds our nearest values, which are shown but not judged.
        """
        nearest = dict.fromkeys(items) if isinstance(items, list) else by_item(items)
        verdicts = {
            item: self._ledger.enter(*_row(source, item), value=value, checkable=False)
            for item, value in nearest.items()
        }
        return self._show_verdicts(source, verdicts, title, labels, fold)

    def printed(self, source: str, item: str | pd.DataFrame) -> Any:
        """The paper's value of one item, or of every cell of a DataFrame of items."""
        return self._ledger.printed(source, item)

    def table(
        self,
        frame: pd.DataFrame,
        title: str,
        formats: str | Mapping[Any, str] = "",
        *,
        fold: bool = False,
    ) -> Html:
        """Show a DataFrame with its index.

        Floats get three significant digits, unless `formats` has a format for all or for a column.
        """
        header, rows = frame_as_text(frame, formats)
        folded = range(len(rows)) if fold else ()
        return self._show(Table(title, header, rows, frame.index.nlevels, folded))

    def figure(self, caption: str, *, alt: str) -> None:
        """Show the current figure with a numbered caption. `alt` describes it to a blind reader."""
        from IPython.display import display  # a dependency of notebooks only
        from matplotlib import pyplot

        figure, image = pyplot.gcf(), io.BytesIO()
        figure.savefig(image, format="png", dpi=1.5 * _PIXELS_AN_INCH)
        plotted = _plotted.describe(figure)
        pyplot.close(figure)

        recorded = self._record.keep("figures", caption, plotted)
        number = list(self._record.shown["figures"]).index(caption) + 1
        text = f"<b>Figure {number}.</b> {escape(caption)}"
        if recorded is not None and not _plotted.same(plotted, recorded):
            text += " <mark>This figure has moved from the record.</mark>"
        display(
            {"image/png": base64.b64encode(image.getvalue()).decode(), "text/plain": alt},
            metadata={"image/png": {"width": round(figure.get_figwidth() * _PIXELS_AN_INCH)}},
            raw=True,
        )
        display(Html(f'<p class="figure-caption">{text}</p>'))

    def quote(self, **texts: str) -> None:
        """Offer computed values to the prose of any page."""
        for name, text in texts.items():
            self._record.keep("quotes", name, str(text))

    def claim(self, statement: str, holds: Any) -> None:
        """Hold something that the prose says in words to the computation."""
        self._claims[statement] = bool(holds)

    def claims(self, statements: Mapping[str, Any]) -> None:
        """Make several claims: each statement, and whether it holds."""
        for statement, holds in statements.items():
            self.claim(statement, holds)

    def score(self) -> Html:
        """Show how many of the paper's numbers follow from its specimens, and step by step."""
        rows = self._ledger.current_rows()
        checkable = rows[rows.status != "no-data"]
        matching = checkable[checkable.status.isin(MATCHING)]
        counts = {
            "Can be checked from our copy": len(checkable),
            "Follow from the specimens": int((matching.basis == "specimens").sum()),
            "Follow step by step, each from the previous step": len(matching),
        }
        score = pd.Series(counts).to_frame("Numbers")
        score["Share"] = score.Numbers / len(checkable)
        return self.table(score, f"The paper's {len(rows)} computed numbers", {"Share": ".0%"})

    def causes(self, sentences: Mapping[str, str]) -> Html:
        """Count the numbers that are not reproduced. `sentences` explains each key of `note`."""
        self._causes = sentences
        rows = self._ledger.current_rows().query("status != 'reproduced'")
        causes = rows.note.map(sentences).fillna("No cause is recorded.").rename("Cause")
        counts = pd.crosstab(causes, rows.status)
        counts = counts[[status for status in STATUSES if status in counts]]
        title = "The numbers that are not reproduced to the last digit, by cause"
        return self.table(counts.astype(str).replace("0", ""), title, fold=True)

    def finish(self) -> Html:
        """Compare this run with the record. Call it in the last cell.

        A reader in JupyterLab or another editor is shown what has moved, with no error.

        :raises AuditError: in any other run, when anything has moved or a printed number was
            never checked.
        """
        if self._paper and self._paper.recording:
            self._paper.write()
        if self._record.recording:
            self._record.write()

        in_the_box, in_the_text = self._record.moved_numbers()
        false = [f"No longer true: {claim}" for claim, holds in self._claims.items() if not holds]
        audit = {"The checks of the paper's numbers": self._audit_problems()}
        own_results = {
            "Statements in the text": false,
            "Other numbers in the text": in_the_text,
            "Tables and figures": list(self._record.moved_tables_and_figures()),
        }
        # A later release may draw or round otherwise, and a stored book must still build.
        excused = self._record.is_of_another_release
        everything = ClosingList(in_the_box, own_results | audit)
        held = ClosingList([], audit) if excused else everything
        if held.sentences and not has_a_reader():
            raise held.as_error()
        if held.sentences:
            return everything.as_html()
        if everything.sentences:
            lines = map(escape, ["Recorded with another release.", *everything.sentences])
            return Html(f"<p><mark>{'<br>'.join(lines)}</mark></p>")
        if WATCHER.saw_a_change:
            return Html(f'<p class="agrees">{_NOTHING_MOVED}</p>')
        return Html('<p class="agrees">✓ This run agrees with the book’s record.</p>')

    def _audit_problems(self) -> list[str]:
        if (ledger := self._paper) is None:
            return []
        problems = ledger.changes_of_transcription()
        problems += ledger.disagreements(ledger.verdicts, basis=True)
        problems += ledger.unchecked()
        if problems:
            return problems
        notes = ledger.current_rows().query("status != 'reproduced'").note
        problems += [
            f"{s}, {item}: published.csv needs a note" for s, item in notes.index[notes == ""]
        ]
        unmatched = sorted((set(notes) - {""}) ^ set(self._causes))
        return problems + [
            f"The cause {key!r} needs both rows and a sentence." for key in unmatched
        ]

    def _show_verdicts(
        self,
        source: str,
        verdicts: dict[Any, Verdict],
        title: str,
        labels: Mapping[Any, str] | None,
        fold: bool | None,
    ) -> Html:
        names = [(labels or {}).get(item, verdict.item) for item, verdict in verdicts.items()]
        full_title = f"{title} · {source} of the paper"
        return self._show(_tables.of_verdicts(full_title, names, [*verdicts.values()], fold))

    def _show(self, table: Table) -> Html:
        return show(table.html(self._record.keep("tables", table.title, table.cells)))


def _row(source: str, item: Any) -> tuple[str, str]:
    return item if isinstance(item, tuple) else (source, str(item))
