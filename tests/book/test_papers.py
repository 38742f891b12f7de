"""What every paper's chapter must hold."""

import itertools
import json
import re
from pathlib import Path

import pandas as pd
import prose
import pytest

import concrete_fatigue as cf
from concrete_fatigue.book._solutions import FIRST_LINE

ROOT = Path(__file__).parents[2]
SINGULAR = {"Tables": "Table", "Figs.": "Fig.", "Eqs.": "Eq.", "Conclusions": "Conclusion"}
pytestmark = pytest.mark.parametrize("paper", cf.papers())


def notebook(paper):
    return ROOT / f"book/papers/{paper}.ipynb"


def cells(paper):
    return json.loads(notebook(paper).read_text("utf-8"))["cells"]


def parts(text):
    """`Eqs. 1, 3 and 5 to 7` as one name for each."""
    kind, numbers = text.split(" ", 1)
    ends = [re.split(" to |-", run) for run in re.split(", | and ", numbers)]
    runs = [range(int(run[0]), int(run[-1]) + 1) for run in ends]
    return [f"{SINGULAR.get(kind, kind)} {number}" for run in runs for number in run]


def test_it_ends_with_a_table_of_every_part_in_the_list(paper):
    last = prose.markdown_of(notebook(paper)).partition('<details class="contents">')[2]
    assert last.strip().endswith("</details>")
    rows = re.findall(r"^\| (.+?) \| (.+?) \| (.+?) \|$", last, re.M)[1:]
    shown = [(part, subject) for names, subject, _ in rows for part in parts(names)]
    listed = pd.read_csv(ROOT / f"data/{paper}/contents.csv")
    assert sorted(shown) == sorted(listed.itertuples(index=False, name=None))
    reason = r"\]\(|top of this chapter|not printed|cannot|no data|lacks"
    assert [where for *_, where in rows if not re.search(reason, where)] == []


def test_the_list_has_no_gap_and_holds_every_source_of_a_printed_number(paper):
    listed = pd.read_csv(ROOT / f"data/{paper}/contents.csv").part
    for _, numbers in listed.str.split(expand=True).groupby(0)[1]:
        assert sorted(map(int, numbers)) == list(range(1, len(numbers) + 1))
    sources = cf.load_published(paper).source
    numbered = sources[sources.str.match("Table|Fig|Eq")]
    assert {part for source in numbered for part in parts(source)} <= set(listed)


def test_the_first_figure_follows_the_box_and_the_box_links_to_the_design_table(paper):
    first, *rest = (c for c in cells(paper) if "remove-cell" not in c["metadata"].get("tags", []))
    figure = next(c for c in rest if c["cell_type"] == "markdown" or c["outputs"])
    assert "image/png" in json.dumps(figure) and "remove-input" in figure["metadata"]["tags"]
    life = "".join(first["source"]).partition("**What the tests support.**")[2]
    assert "](#" in life and re.search("% of the.*(strength|load)", life)
    assert "95 in 100" in life and "laboratory" in life and "no safety factor" in life


def test_the_box_is_short(paper):
    box = [line for line in cells(paper)[0]["source"] if line.startswith("> ")]
    words = re.sub(r"<[^>]*>|\]\(.*?\)|^> ", "", "".join(box), flags=re.M).split()
    assert len(box) == 4 and len(words) <= 150


def test_the_authors_are_asked_about_every_number_that_differs(paper):
    text = "\n".join(json.dumps(cell, ensure_ascii=False) for cell in cells(paper))
    asked = re.split("## Sources|## Every", text.partition("## Questions for the authors")[2])[0]
    digits = asked.replace(",", "").replace("−", "-")
    differing = cf.load_published(paper).query("status == 'differs'").printed
    assert [value for value in differing if value not in digits] == []


def test_a_solution_gives_nothing_away_until_it_is_opened(paper):
    found = cells(paper)
    for cell, following in itertools.pairwise(found):
        if "solution" in cell["metadata"].get("tags", []):
            assert cell["source"][0] == FIRST_LINE and cell["metadata"]["jupyter"]["source_hidden"]
            (output,) = cell["outputs"]
            assert output["data"]["text/html"][0].startswith('<details class="printed">')
            assert following["source"][0].startswith('<details class="solution">')
