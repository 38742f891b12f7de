"""The built site in headless Chromium, served from a sub-path with no network."""

import functools
import http.server
import os
import re
import shutil
import threading
from urllib.parse import unquote, urldefrag

import pytest
from playwright.sync_api import expect, sync_playwright

import concrete_fatigue as cf


class Quiet(http.server.SimpleHTTPRequestHandler):
    def log_message(self, *arguments):
        pass


def unavailable(reason):
    (pytest.fail if os.environ.get("REQUIRE_BROWSER") else pytest.skip)(f"browser test: {reason}")


@pytest.fixture(scope="module")
def browser():
    path = next(
        filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None
    )
    if path is None:
        unavailable("no Chromium on the path")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


@pytest.fixture(scope="module")
def site(root, browser):
    """The site's address. Serving _build puts it under the sub-path /html/."""
    if not (root / "_build/html/index.html").exists():
        unavailable("the site is not built; run `make book` first")
    handler = functools.partial(Quiet, directory=root / "_build")
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/html/"
        server.shutdown()


@pytest.fixture
def page(browser, site):
    """A phone-sized page that fails its test on an outside request, a missing file or an error."""
    page, problems = browser.new_page(viewport={"width": 390, "height": 800}), []

    def refuse(route):
        problems.append(f"outside request: {route.request.url}")
        route.abort()

    page.route(lambda url: not url.startswith(site), refuse)
    page.on("response", lambda r: r.status >= 400 and problems.append(f"{r.status}: {r.url}"))
    page.on("pageerror", lambda error: problems.append(f"{page.url}: {error}"))
    yield page
    page.close()
    assert problems == []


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


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_tables_are_legible_in_both_themes(site, page, scheme):
    page.emulate_media(color_scheme=scheme)
    page.goto(site + "book/intro.html")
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


def test_the_explorer_shows_the_librarys_value(site, page):
    page.goto(site + "book/together/explorer.html")
    explorer = page.frame_locator("iframe")
    explorer.locator("select[name=series]").select_option("hpfrc: pre-cracked")
    explorer.locator("select[name=distribution]").select_option(label="lognormal")
    explorer.locator("select[name=pf]").select_option(label="10%")
    explorer.locator("input[name=stress]").fill("0.68")
    beams = cf.load_specimens("hpfrc")
    curve = cf.fit_curve(beams.stress, beams.cycles, beams.runout, "lognormal")
    chart = explorer.locator("svg.marks")
    expect(chart).to_contain_text(f"Design life: {int(curve.lower_bound(0.1, 0.68)):,} cycles")
    expect(chart).to_contain_text(f"Estimate: {curve.life(0.1, 0.68):,.0f} cycles, extrapolated")

    explorer.locator("select[name=series]").select_option("inoue: Mix III")
    expect(chart).to_contain_text("Tested at S = 0.77 only")
