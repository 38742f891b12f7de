"""The pages as they are stored: true numbers, and markup that any viewer shows."""

import ast
import json
import re
import shutil
from pathlib import Path
from urllib.parse import unquote

import prose
import pytest
from pybtex.database import parse_file

import concrete_fatigue as cf
from concrete_fatigue.book import PAPER_NAMES
from concrete_fatigue.book._changed_cells import fingerprint

ROOT = Path(__file__).parents[2]
PAGES = prose.pages(ROOT)
NOTEBOOKS = [page for page in PAGES if page.suffix == ".ipynb"]
MYST = re.compile(r"\{[a-z:-]+\}`|^```\{|^:::|^\([\w-]+\)=$", re.M)
LONGER_CELLS = {"inputs": 30, "standalone": 40}  # in lines


def named(path):
    return path.relative_to(ROOT).as_posix()


def code_cells(path):
    return [c for c in json.loads(path.read_text("utf-8"))["cells"] if c["cell_type"] == "code"]


@pytest.mark.parametrize("page", PAGES, ids=named)
def test_the_numbers_in_the_prose_are_the_recorded_ones(page):
    assert list(prose.stale(ROOT, page)) == []


@pytest.mark.parametrize(
    ("page", "name"),
    [("book/papers/singh.ipynb", "early_printed"), ("book/intro.ipynb", "singh:early_printed")],
)
def test_a_stale_number_is_found_and_renewed(data_copy, tmp_path, page, name):
    copy = Path(shutil.copy(ROOT / page, tmp_path))
    record = data_copy / "records/singh.json"
    record.write_text(
        record.read_text("utf-8").replace('printed": "29"', 'printed": "28"'), "utf-8"
    )
    assert set(prose.stale(tmp_path, copy)) == {
        f"{copy.name}: the text gives 29 for {name}, which is 28"
    }
    assert f'"{name}">28</span>' in prose.filled(tmp_path, copy, prose.markdown_of(copy))


def test_a_number_with_no_source_is_found(tmp_path):
    page = tmp_path / "page.md"
    page.write_text('{{oh_lee:nothing}} and <span data-quote="no:where">1</span>, but `{{code}}`')
    assert len(list(prose.stale(ROOT, page))) == 2


@pytest.mark.parametrize("notebook", NOTEBOOKS, ids=named)
def test_each_notebook_is_in_the_book_and_ends_with_its_check(notebook):
    assert named(notebook.with_suffix("")) in (ROOT / "_toc.yml").read_text()
    sources = ["".join(cell["source"]) for cell in code_cells(notebook)]
    assert any(f'Chapter("{notebook.stem}")' in source for source in sources)
    assert sources[-1] == "chapter.finish()"
    # An assert would stop a reader early, and another way to show a figure would go unchecked.
    assert not re.search(r"^\s*assert |\.show\(\)", "\n".join(sources), re.M)
    record = json.loads((ROOT / f"data/records/{notebook.stem}.json").read_text("utf-8"))
    assert record["version"] == cf.__version__  # or `finish` would excuse what has moved
    drawing = [c for c in code_cells(notebook) if "image/png" in json.dumps(c["outputs"])]
    in_open_cells = [cell for cell in drawing if "jupyter" not in cell["metadata"]]
    assert len(drawing) - len(in_open_cells) == len(record["figures"])
    assert not in_open_cells or notebook.stem == "tutorial"  # which draws the reader's own tests
    assert record["cells"] == [*map(fingerprint, sources)]  # or a reader is told of a change
    assert all(cell["metadata"]["mystnb"]["image"]["alt"] for cell in drawing)


@pytest.mark.parametrize("notebook", NOTEBOOKS, ids=named)
def test_notebooks_use_plain_markdown_and_short_open_cells(notebook):
    assert MYST.findall(prose.markdown_of(notebook)) == []
    is_open = [cell for cell in code_cells(notebook) if "jupyter" not in cell["metadata"]]
    for cell in is_open:
        limits = [LONGER_CELLS.get(tag, 0) for tag in cell["metadata"].get("tags", [])]
        assert len(cell["source"]) <= max([16, *limits]), cell["source"][0]


def test_the_front_page_is_short():
    page = ROOT / "book/intro.ipynb"
    record = json.loads((ROOT / "data/records/intro.json").read_text("utf-8"))
    text = " ".join([prose.markdown_of(page), *record["figures"]])
    assert len(re.sub(r"<[^>]*>|\]\(.*?\)|#+ ", "", text).split()) <= 800


@pytest.mark.parametrize(
    ("opening", "ending", "more"),
    [
        ("Our *design life* is", "building code.", []),
        ("A lucky set of specimens", "</span>).\n", ["book/guide/methods.md"]),
    ],
)
def test_the_design_life_and_its_failures_are_told_in_one_way(opening, ending, more):
    pages = ["README.md", "book/intro.ipynb", "book/together/design_lives.ipynb", *more]
    pattern = re.compile(f"{re.escape(opening)}.*?{re.escape(ending)}", re.S)
    passages = {pattern.search(prose.markdown_of(ROOT / page))[0] for page in pages}
    assert len(passages) == 1


@pytest.mark.parametrize("page", PAGES, ids=named)
def test_no_summary_tells_the_reader_to_design_for_a_number(page):
    assert not re.search(r"design for \W*(<span|\d)", prose.markdown_of(page), re.I)


def test_every_reference_says_whether_we_read_it_and_is_on_the_page():
    entries = parse_file(ROOT / "book/references.bib").entries.values()
    page = (ROOT / "book/references.md").read_text("utf-8")
    for entry in entries:
        assert entry.fields["note"].startswith(("Read", "Not read")), entry.key
        assert f'keywords == "{entry.fields["keywords"]}"' in page, entry.key
    assert sum(entry.fields["keywords"] == "paper" for entry in entries) >= 5


@pytest.mark.parametrize("page", PAGES, ids=named)
def test_links_work_without_the_site(page):
    text = re.sub(r"```.*?```|`[^`\n]*`|\$\$.*?\$\$", "", prose.markdown_of(page), flags=re.S)
    for file, anchor in re.findall(r"\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)", text):
        target = page.parent / file if file else page
        assert target.exists(), file
        if anchor:
            headings = re.findall(r"^#+ (.*)", prose.markdown_of(target), re.M)
            if target.suffix == ".md":
                headings = [re.sub(r"[^\w -]", "", heading.lower()) for heading in headings]
            assert unquote(anchor) in [heading.replace(" ", "-") for heading in headings], file


@pytest.mark.parametrize("paper", ["oh_lee", "singh", "tao", "hpfrc", "inoue"])
def test_each_of_the_five_papers_has_exercises_with_executed_solutions(paper):
    cells = code_cells(ROOT / f"book/papers/{paper}.ipynb")
    solutions = [cell for cell in cells if "solution" in cell["metadata"].get("tags", [])]
    assert len(solutions) >= 2 and all(cell["execution_count"] for cell in solutions)


def test_few_cells_are_long():
    long = [cell for page in NOTEBOOKS for cell in code_cells(page) if len(cell["source"]) > 25]
    assert len(long) <= 20


def test_the_library_names_no_paper_in_its_code():
    for path in (ROOT / "lib").rglob("*.py"):
        nodes = list(ast.walk(ast.parse(path.read_text("utf-8"))))
        texts = {node.value for node in nodes if isinstance(node, ast.Constant)}
        assert not texts & {*cf.papers(), *PAPER_NAMES.values()}, path
