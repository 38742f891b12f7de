import os
import re
import subprocess
import sys

import pytest
import yaml
from pypdf import PdfReader

import concrete_fatigue as cf


@pytest.mark.parametrize(
    ("schema", "file"),
    [("github-workflows", ".github/workflows/book.yml"), ("citation-file-format", "CITATION.cff")],
)
@pytest.mark.slow
def test_the_file_meets_its_schema(root, schema, file):
    check = [sys.executable, "-m", "check_jsonschema", "--builtin-schema", f"vendor.{schema}", file]
    done = subprocess.run(check, cwd=root, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout


def test_the_citation_is_of_this_version(root):
    assert yaml.safe_load((root / "CITATION.cff").read_text())["version"] == cf.__version__


@pytest.fixture
def build_page(root, tmp_path):
    """Builds one stored notebook with the book's configuration. Returns the log and the page."""

    def build(repository="", old="", new=""):
        config = yaml.safe_load((root / "_config.yml").read_text())
        config["execute"]["execute_notebooks"] = "off"
        config["sphinx"]["config"]["html_static_path"] = []
        config["sphinx"]["config"]["suppress_warnings"] = ["myst.xref_missing"]
        config["bibtex_bibfiles"] = [str(root / name) for name in config["bibtex_bibfiles"]]
        local = config["sphinx"]["local_extensions"]
        local |= {name: str(root / folder) for name, folder in local.items()}
        (tmp_path / "_config.yml").write_text(yaml.dump(config))
        (tmp_path / "_toc.yml").write_text("format: jb-book\nroot: oh_lee\n")
        notebook = (root / "book/papers/oh_lee.ipynb").read_text("utf-8")
        (tmp_path / "oh_lee.ipynb").write_text(notebook.replace(old, new), "utf-8")
        command = [sys.executable, "-c", "from jupyter_book.cli.main import main; main()", "build"]
        done = subprocess.run(
            [*command, tmp_path, "--warningiserror", "--keep-going"],
            env=os.environ | {"BOOK_REPOSITORY": repository},
            capture_output=True,
            text=True,
        )
        return done, (tmp_path / "_build/html/oh_lee.html").read_text("utf-8")

    return build


@pytest.mark.slow
def test_a_known_repository_gives_launch_and_source_links(data_copy, build_page):
    done, page = build_page("https://github.com/OWNER/NAME")
    assert done.returncode == 0, done.stderr
    assert "https://mybinder.org/v2/gh/OWNER/NAME/main?urlpath=lab/tree/oh_lee.ipynb" in page
    assert "https://github.com/OWNER/NAME/blob/main/oh_lee.ipynb" in page


@pytest.mark.slow
def test_a_stale_number_fails_the_build_and_no_address_is_invented(data_copy, build_page):
    done, page = build_page(old=">2,118</span>", new=">2,181</span>")
    assert done.returncode != 0 and "gives 2,181 for scale, which is 2,118" in done.stderr
    assert "mybinder" not in page and "github.com" not in page


@pytest.mark.slow
def test_the_pdf_is_a_report_that_the_site_links_to(root, unavailable):
    path = root / "_build/html/concrete-fatigue.pdf"
    if not path.exists():
        unavailable("the PDF is not printed; run `make pdf` first")
    assert 'href="../concrete-fatigue.pdf"' in path.with_name("book").joinpath(
        "intro.html"
    ).read_text("utf-8")
    pdf = PdfReader(path)
    assert re.search(rf"Version {cf.__version__}, \d+ \w+ 20", pdf.pages[0].extract_text())
    starts = {
        o.title: pdf.get_destination_page_number(o) for o in pdf.outline if hasattr(o, "page")
    }
    assert "Python API" not in starts

    def pages(title):
        first = next(page for name, page in starts.items() if re.match(title, name))
        last = min(page for page in starts.values() if page > first)
        return [page.extract_text() for page in pdf.pages[first:last]]

    chapter, tables = pages(r"3\. Oh and Lee"), pages("Tables for chapter 3")
    assert all("Part 2." in page and "plain concrete in" in page for page in chapter)
    text = "".join(chapter)
    assert "Solution" in text and "2.6732" not in text and "2.6732" in "".join(tables)
    assert "\\alpha" not in text
    assert "Figure 3.2" in text and "Table 3.4" in text and "Table 3.4" in "".join(tables)
    assert "Read in full" in "".join(pages(r"\d+\. References"))
