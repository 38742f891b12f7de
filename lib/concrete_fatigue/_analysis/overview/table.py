"""A table of text that keeps its numbers, so that a page and a workbook show the same."""

from dataclasses import dataclass, field

from ..._text import at_least, design_life, number, percent, rounded_down, whole_cycles

EXTRAPOLATED = "*"
FEW_TESTS = "†"
NO_BOUND = "no useful bound"


class Cell(str):
    """A text, with the number that it shows; or with an estimate and its interval."""

    values: tuple[float, ...] = ()
    marks: str = ""  #: EXTRAPOLATED and FEW_TESTS, with which its text ends


def cell(text: str, *values: float, marks: str = "") -> Cell:
    made = Cell(text + marks)
    made.values, made.marks = values, marks
    return made


class Heading(str):
    """A column's heading, with a fuller one for a sheet, which has no caption and no note."""

    in_sheet: str
    for_design: bool  #: whether the column holds values to design with


def heading(text: str, in_sheet: str = "", *, for_design: bool = False) -> Heading:
    made = Heading(text)
    made.in_sheet, made.for_design = in_sheet or text, for_design
    return made


FAILING = heading("Failing", "Share failing")
REMARK = heading("Remark")


def life_cell(bound: float | None, marks: str = "") -> str:
    return NO_BOUND if bound is None else cell(whole_cycles(bound), design_life(bound), marks=marks)


def strength_cell(bound: float | None, marks: str = "", *, unit: str = "") -> str:
    if bound is None:
        return NO_BOUND
    return cell(at_least(bound) + unit, rounded_down(bound), marks=marks)


def estimate_cell(estimate: float, after: str = "") -> str:
    return cell(number(estimate) + after, float(f"{estimate:.3g}"))


def share_cell(share: float) -> str:
    return cell(percent(share), share)


@dataclass(frozen=True)
class Table:
    caption: str
    header: list[str]
    rows: list[list[str]]
    remarks: str = ""
    text_columns: int = 0  #: the first so many hold words, and are set to the left
    stressed: list[int] = field(default_factory=list)  #: the columns to design with

    @property
    def note(self) -> str:
        """The remarks, after the key to the marks that are in use."""
        keys = {
            EXTRAPOLATED: "Extrapolated beyond the tests.",
            FEW_TESTS: "Too few tests here: see the warnings.",
        }
        marks = "".join(text.marks for row in self.rows for text in row if isinstance(text, Cell))
        used = [f"{mark} {meaning}" for mark, meaning in keys.items() if mark in marks]
        return " ".join([*used, self.remarks]).strip()


def table_of(
    caption: str,
    rows: list[dict[str, str]],
    note: str = "",
    *,
    words: tuple[str, ...] = (),
    stressed: tuple[str, ...] = (),
) -> Table:
    """Columns that are empty in every row are dropped. Those named in `words` come first."""
    header = [name for name in next(iter(rows), {}) if any(row[name] for row in rows)]
    cells = [[row[name] for name in header] for row in rows]
    text_columns = sum(name in header for name in words)
    strong = [i for i, name in enumerate(header) if name in stressed]
    return Table(caption, header, cells, note, text_columns, strong)


def stress_cell(stress: float | None) -> str:
    return "" if stress is None else cell(f"{stress:g}", stress)
