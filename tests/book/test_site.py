"""The built site in headless Chromium, served from a sub-path with no network."""

import io
import re
from urllib.parse import unquote, urldefrag

import numpy as np
import pytest
from axe_playwright_python.sync_playwright import Axe
from matplotlib import image
from playwright.sync_api import expect

import concrete_fatigue as cf


def test_every_page_is_whole(root, site, page):
    built = root / "_build/html"
    pages = [*built.glob("book/**/*.html"), *built.glob("data/**/*.html"), built / "search.html"]
    assert len(pages) > len(re.findall("file:", (root / "_toc.yml").read_text()))
    links = set()
    for path in pages:
        page.goto(site + path.relative_to(built).as_posix())
        if page.locator(".math").count():
            expect(page.locator(".math:not(:has(mjx-container))")).to_have_count(0, timeout=30_000)
        assert page.locator("mjx-merror").count() == 0, path
        assert page.evaluate("[...document.images].every(i => i.naturalWidth && i.alt)"), path
        assert page.evaluate("document.documentElement.scrollWidth <= innerWidth"), path
        prose = " ".join(page.locator("article :is(p, td):not(:has(code))").all_inner_texts())
        assert not re.search(r"\$|\\[a-z]{3}|\{glue|np\.float", prose), path
        links |= set(page.evaluate("[...document.links].map(a => a.href)"))
        if (root / path.relative_to(built)).with_suffix(".ipynb").exists():
            assert page.locator(f"a[href$='{path.stem}.ipynb']").count(), f"no download: {path}"

    for link in links:
        address, anchor = urldefrag(link)
        if address.startswith(site.removesuffix("html/")):
            target = built / unquote(address.removeprefix(site))
            assert address.startswith(site) and target.is_file(), link
            assert not anchor or f'id="{unquote(anchor)}"' in target.read_text("utf-8"), link


@pytest.mark.parametrize(("scheme", "width"), [("light", 1300), ("dark", 390)])
def test_axe_finds_nothing_serious_on_any_page(root, site, page, scheme, width):
    page.emulate_media(color_scheme=scheme)
    page.set_viewport_size({"width": width, "height": 800})
    built, serious = root / "_build/html", []
    for path in [
        *built.glob("book/**/*.html"),
        *built.glob("data/**/*.html"),
        built / "search.html",
    ]:
        page.goto(site + path.relative_to(built).as_posix())
        expect(page.locator(".math:not(:has(mjx-container))")).to_have_count(0, timeout=30_000)
        serious += [
            f"{path.name}: {found['id']}, {node['html'][:150]}"
            for found in Axe().run(page, options={"preload": False}).response["violations"]
            if found["impact"] in ("serious", "critical")
            for node in found["nodes"][:2]
        ]
    assert not serious, "\n".join(serious)


ADVICE = """article => [...article.querySelectorAll("table")].flatMap(table => {
    const names = [...table.querySelectorAll("thead tr > *")].map(cell => cell.textContent);
    const everyColumn = /design life/i.test(table.closest(".numbers")?.firstChild.textContent)
        && names.slice(1).every(name => name.startsWith("S = "));
    const advice = /^(Verdict|Design life|Recommended)/;
    const wanted = name => everyColumn || advice.test(name);
    return [...table.querySelectorAll("tbody tr > *")]
        .filter(cell => wanted(names[cell.cellIndex]))
        .map(cell => [cell.textContent, cell.getBoundingClientRect().right]);
})"""


@pytest.mark.parametrize(
    "name",
    [*(f"papers/{paper}" for paper in cf.papers())]
    + [f"together/{name}" for name in ("design_lives", "straight_line", "structure")]
    + ["guide/other_lives"],
)
def test_on_a_phone_every_verdict_and_design_life_is_on_the_screen(site, page, name):
    page.goto(f"{site}book/{name}.html")
    page.locator("article details").evaluate_all("all => all.forEach(fold => fold.open = true)")
    cells = page.locator("article.bd-article").evaluate(ADVICE)
    assert cells and [text for text, right in cells if not 0 < right <= 390 - 8] == []


RIGHT_END = """(printed, text) => {
    const lines = [...printed.querySelector("pre").childNodes].find(node => node.data);
    const range = new Range(), start = lines.data.lastIndexOf(text);
    range.setStart(lines, start);
    range.setEnd(lines, start + text.length);
    return range.getBoundingClientRect().right;
}"""


def test_on_a_phone_the_tutorials_printed_design_lives_are_on_the_screen(site, page):
    page.goto(f"{site}book/guide/tutorial.html")
    printed = page.locator(".text_plain").filter(has_text="Recommended design lives")
    assert 0 < printed.evaluate(RIGHT_END, "Design life (95% bound)") <= 390 - 8


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_figures_and_the_explorer_take_the_colour_of_the_page(site, page, scheme):
    page.emulate_media(color_scheme=scheme)
    page.goto(site + "book/together/explorer.html")
    for shown in (page.locator("iframe"), page.locator(".cell_output img")):
        grey = image.imread(io.BytesIO(shown.screenshot()))[..., :3].mean(axis=2)
        assert np.median(grey) > 0.95 if scheme == "light" else np.median(grey) < 0.15
        assert np.ptp(grey) > 0.5


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_tables_are_legible_in_both_themes(site, page, scheme):
    page.emulate_media(color_scheme=scheme)
    page.goto(site + "book/together/conclusions.html")
    colours = page.locator(".numbers td").first.evaluate(
        """cell => {
            let behind = cell;
            while (getComputedStyle(behind).backgroundColor.endsWith(", 0)")) {
                behind = behind.parentElement;
            }
            return [getComputedStyle(cell).color, getComputedStyle(behind).backgroundColor];
        }"""
    )
    text, background = (int(re.search(r"\d+", colour)[0]) for colour in colours)
    assert abs(text - background) > 150


def test_figures_and_tables_are_numbered_once_and_by_their_chapter(root, site, page):
    page.goto(site + "book/papers/tao.html")
    chapter = page.locator("article h1 .section-number").inner_text().strip()
    labels = [text.strip(" .") for text in page.locator("b.number").all_text_contents()]
    counts = {"Figure": "div.cell_output img", "Table": ".numbers, table.table"}
    expected = [
        f"{kind} {chapter}{number + 1}"
        for kind, selector in counts.items()
        for number in range(page.locator(selector).count())
    ]
    assert re.fullmatch(r"\d+\.", chapter) and sorted(labels) == sorted(expected)


def test_every_figure_and_table_has_one_number_and_a_title(root, site):
    for path in (root / "_build/html").glob("[bd]*/**/*.html"):
        markup = path.read_text("utf-8")
        assert 'class="caption-number"' not in markup, path
        assert not re.findall(r'<b class="number"[^>]*>\w+ [\d.]*\d</b>', markup), path


@pytest.mark.parametrize(
    ("number", "paper"),
    [
        ("1.2125", "singh"),
        ("29,307", "singh"),
        ("29307", "singh"),
        ("809", "singh"),
        ("69.8", "inoue"),
        ("1,779,624.93", "hpfrc"),
    ],
)
def test_a_search_for_a_printed_number_leads_to_its_table(site, page, number, paper):
    page.goto(f"{site}search.html?q={number}")
    expect(page.locator(".search-summary")).to_contain_text("Search finished")
    results = page.locator("ul.search li > a")
    assert results.count() < 8
    results.and_(page.locator(f"[href*='papers/{paper}.html']")).first.click()
    page.wait_for_selector("td.found", state="attached")
    expect(page.locator("tr:has(td.found[data-label=Paper]) .status").first).to_be_in_viewport()


def test_a_number_that_is_found_has_an_excerpt_and_its_headings_in_view(site, page):
    page.set_viewport_size({"width": 1300, "height": 800})
    page.goto(f"{site}search.html?q=809")
    result = page.locator("ul.search li:has(a[href*='papers/singh.html'])")
    expect(result.locator(".context")).to_contain_text("809")
    result.locator("a").click()
    expect(page.locator(".repeated-headings").get_by_text("Verdict")).to_be_in_viewport()


def test_an_abandoned_search_leaves_the_next_page_alone(site, page):
    page.goto(f"{site}search.html?q=809")
    expect(page.locator(".search-summary")).to_contain_text("Search finished")
    page.goto(site + "book/papers/singh.html")
    assert page.locator("td.found").count() == 0 and page.evaluate("scrollY") == 0


def test_a_table_is_found_by_its_number(site, page):
    page.goto(f"{site}search.html?q=Table 4.11")
    page.locator("ul.search a[href$='#table-4-11']").click()
    expect(page.locator("#table-4-11")).to_be_in_viewport()


def test_on_a_phone_the_contents_close_when_a_section_is_chosen(site, page):
    page.goto(site + "book/papers/tao.html")
    page.locator("button.secondary-toggle:visible").first.click()
    page.locator("dialog[open]").get_by_role("link", name="The safety factors").click()
    expect(page.locator("dialog[open]")).to_have_count(0)
    expect(page.locator("h2", has_text="The safety factors")).to_be_in_viewport()
