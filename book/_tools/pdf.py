"""Print the built site as a report, and put a copy into the site."""

import json
import os
import shutil
import sys
from datetime import date
from html import escape
from itertools import groupby, pairwise

import yaml
from playwright.sync_api import Browser, Error, Playwright, sync_playwright
from pypdf import PdfReader
from report_pages import ROOT, SITE, Page, pages

from concrete_fatigue import __version__

PDF = ROOT / "_build" / "concrete-fatigue.pdf"
SUBTITLE = "Published fatigue lives of concrete, re-derived from their specimens"
NEARLY_EMPTY = 900  # characters on a page
# MyST tells MathJax to skip each page, but for the elements that it marks as maths.
MATHS = 'window.MathJax = {options: {processHtmlClass: "math"}}'


def running_heads(page: Page) -> str:
    name = page.text["id"]
    left, right = (
        json.dumps(text, ensure_ascii=False) for text in (page.part, page.title)
    )
    heads = f"@top-left {{content: {left}}} @top-right {{content: {right}}}"
    return f".on-{name} {{page: {name}}} @page {name} {{{heads}}}"


def where_the_site_is() -> str:
    address = os.environ.get("BOOK_REPOSITORY")
    project = f"at {escape(address)}" if address else "<i>concrete-fatigue</i>"
    return f"The command <code>make serve</code> in the project {project} shows it."


def document(report: list[Page], page_numbers: dict[str, int], tight: set[str]) -> str:
    config = yaml.safe_load((ROOT / "_config.yml").read_text("utf-8"))
    sheets = ["styles/pydata-sphinx-theme.css", "pygments.css", "book.css", "print.css"]
    sheets[1:1] = [path.name for path in SITE.glob("_static/mystnb*.css")]
    links = "".join(f'<link rel="stylesheet" href="html/_static/{s}">' for s in sheets)
    contents, body = "", ""
    for part, own in groupby(report, lambda page: page.part):
        contents += (heading := f'<p class="part">{escape(part)}</p>')
        for page in own:
            name = str(page.text["id"])
            number = f"<span>{page_numbers.get(name, '')}</span>"
            contents += f'<a href="#{name}">{escape(page.title)}{number}</a>'
            classes = f"chapter on-{name}" + (" tight" if name in tight else "")
            body += f'<div class="{classes}">{heading}{page.text}</div>'
            heading = ""
    title, today = escape(config["title"]), date.today()
    return f"""<!doctype html><html lang="en" data-theme="light"><meta charset="utf-8">
<title>{title}</title>{links}<style>{"".join(map(running_heads, report))}</style>
<script>{MATHS}</script><script src="html/_static/mathjax/tex-chtml.js"></script><body>
<header><p class="title">{title}</p><p class="subtitle">{SUBTITLE}</p>
<p>By {escape(config["author"])}</p>
<p>Version {__version__}, {today.day} {today:%B %Y}</p>
<p class="note">The design lives in this report are for laboratory specimens, and have no
safety factor. Tables that the text calls folded are in Appendix A.</p>
<p class="note">This report is printed from a website, which also has the folded code, the data, an
explorer and the software's manual. {where_the_site_is()} The chapters keep the numbers that they
have there, so the numbers of those that are only on the website are skipped.</p></header>
<nav><p class="contents-title">Contents</p>{contents}</nav>{body}"""


def ending_nearly_empty(
    report: list[Page], page_numbers: dict[str, int], reader: PdfReader
) -> set[str]:
    """The chapters that spill only a few lines onto their last page."""
    names = [str(page.text["id"]) for page in report]
    starts = [page_numbers[name] for name in names] + [len(reader.pages) + 1]
    found = set()
    for name, (start, next_start) in zip(names, pairwise(starts), strict=True):
        last_page = reader.pages[next_start - 2]
        if next_start - start > 1 and len(last_page.extract_text()) < NEARLY_EMPTY:
            found.add(name)
    return found


def launch(playwright: Playwright) -> Browser:
    for name in ("chromium", "chromium-browser", "google-chrome"):
        if path := shutil.which(name):
            return playwright.chromium.launch(executable_path=path)
    for channel in (
        "chrome",
        "msedge",
    ):  # on Windows and macOS they are not on the path
        try:
            return playwright.chromium.launch(channel=channel)
        except Error:
            continue
    sys.exit("The PDF needs Chromium, Chrome or Edge; none was found.")


def main() -> None:
    if not (SITE / "index.html").exists():
        sys.exit("Build the site first.")
    report = pages()
    source, page_numbers = PDF.with_suffix(".html"), dict[str, int]()
    with sync_playwright() as playwright:
        tab = launch(playwright).new_page()
        tab.set_default_timeout(300_000)
        tight: set[str] = set()
        # The first printing finds what to set tighter, and the second the page numbers.
        for printing in range(3):
            source.write_text(document(report, page_numbers, tight), "utf-8")
            tab.goto(source.as_uri(), wait_until="networkidle")
            tab.evaluate(
                "MathJax.startup.promise.then(() => document.fonts.ready).then(() => 0)"
            )
            tab.pdf(
                path=PDF,
                prefer_css_page_size=True,
                print_background=True,
                outline=True,
                tagged=True,
            )
            reader = PdfReader(PDF)
            page_numbers = {
                name.lstrip("/"): (reader.get_destination_page_number(place) or 0) + 1
                for name, place in reader.named_destinations.items()
            }
            if printing == 0:
                tight = ending_nearly_empty(report, page_numbers, reader)
    source.unlink()
    shutil.copy(PDF, SITE)
    print(f"{PDF}: {len(reader.pages)} pages")


if __name__ == "__main__":
    main()
