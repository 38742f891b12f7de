"""A chapter in plain JupyterLab, with no extension."""

import os
import re
import shutil
import subprocess
import sys

import pytest
from playwright.sync_api import expect

WAIT = 90_000
# Draw every cell, and not only those in view.
SETTINGS = '{"windowingMode": "none", "kernelShutdown": true}'


@pytest.fixture
def lab(root, tmp_path):
    """The address of a JupyterLab that serves a copy of the book."""
    for name in ("book", "data"):
        shutil.copytree(root / name, tmp_path / "copy" / name)
    settings = tmp_path / "lab/user-settings/@jupyterlab/notebook-extension"
    settings.mkdir(parents=True)
    (settings / "tracker.jupyterlab-settings").write_text(SETTINGS)
    command = [sys.executable, "-m", "jupyterlab", "--no-browser", "--allow-root", "--ip=127.0.0.1"]
    offline = ["--LabApp.news_url=None", "--LabApp.extension_manager=readonly"]
    private = {f"JUPYTER_{kind}_DIR": str(tmp_path) for kind in ("CONFIG", "DATA", "RUNTIME")}
    with subprocess.Popen(
        [*command, *offline],
        cwd=tmp_path / "copy",
        env=os.environ | private,
        stderr=subprocess.PIPE,
        text=True,
    ) as server:
        try:
            found = (
                re.search(r"http://127.0.0.1:\d+/lab\?token=\w+", line) for line in server.stderr
            )
            yield next(filter(None, found))[0]
        finally:
            server.terminate()
            server.communicate()


def test_a_chapter_reads_properly_and_its_links_work(browser, lab):
    page = browser.new_page(viewport={"width": 1300, "height": 900})
    page.route(lambda url: "//127.0.0.1:" not in url, lambda route: route.abort())
    page.goto(lab.replace("/lab?", "/lab/tree/book/papers/oh_lee.ipynb?"))
    notebook = page.locator(".jp-Notebook:visible")
    expect(notebook.get_by_role("heading", name="Every number accounted")).to_be_attached(
        timeout=WAIT
    )
    expect(notebook.locator("mjx-container").first).to_be_attached(timeout=WAIT)
    expect(notebook.locator("blockquote").first).to_contain_text("is 2,118 cycles")

    markdown = notebook.locator(".jp-RenderedMarkdown:visible")
    expect(markdown.filter(has_text="$")).to_have_count(0, timeout=WAIT)
    text = "\n".join(markdown.all_inner_texts())
    assert len(text) > 5000 and re.findall(r"[{}`]|\*\*|<span|\]\(|\)=|:::", text) == []
    expect(markdown.locator("pre")).to_have_count(0)
    expect(notebook.locator("table").filter(has_text="1,860").first).to_be_visible()
    expect(notebook.locator(".jp-RenderedImage img").first).to_be_visible()
    expect(notebook.locator("details.solution:not([open])")).to_have_count(3)
    expect(notebook.locator("details.printed:not([open])")).to_have_count(3)
    assert "Removing the" not in text  # of the first solution

    notebook.get_by_role("link", name="data notes").first.click()
    expect(page.locator(".jp-MarkdownViewer h1")).to_be_visible(timeout=WAIT)
    page.close()


def run_all_cells(browser, lab, path):
    page = browser.new_page(viewport={"width": 1300, "height": 900})
    page.goto(lab.replace("/lab?", f"/lab/tree/{path}?"))
    expect(page.get_by_text(re.compile(r"\| Idle"))).to_be_visible(timeout=WAIT)
    page.get_by_role("menuitem", name="Run", exact=True).click()
    page.locator("#jp-mainmenu-run").get_by_text("Run All Cells", exact=True).click()
    return page.locator(".jp-Notebook:visible")


def test_a_reader_who_leaves_out_a_specimen_sees_what_moved_and_no_error(browser, lab, tmp_path):
    path = tmp_path / "copy/book/papers/oh_lee.ipynb"
    path.write_text(path.read_text("utf-8").replace("# beams = beams", "beams = beams"), "utf-8")
    notebook = run_all_cells(browser, lab, "book/papers/oh_lee.ipynb")
    expect(notebook.get_by_text("This run differs from the book")).to_be_attached(timeout=2 * WAIT)
    changed = notebook.locator(".jp-CodeCell").filter(has_text="You have changed this cell")
    expect(changed).to_have_count(1)
    expect(changed).to_contain_text("beams.drop(0)")
    expect(notebook.locator(".closing-list > ul")).to_contain_text("the text says 99,200")
    expect(notebook.locator("table mark").first).to_be_attached()
    expect(notebook.locator("[data-mime-type='application/vnd.jupyter.stderr']")).to_have_count(0)
    notebook.page.close()


def test_a_change_that_moves_nothing_still_asks_for_a_whole_run(browser, lab, tmp_path):
    path = tmp_path / "copy/book/together/conclusions.ipynb"
    path.write_text(path.read_text("utf-8").replace("are_ranks", "is_a_rank"), "utf-8")
    notebook = run_all_cells(browser, lab, "book/together/conclusions.ipynb")
    expect(notebook.locator(".agrees")).to_contain_text("Run All Cells", timeout=2 * WAIT)
    notebook.page.close()
