"""The explorer of the built site shows the library's values."""

import re

import pytest
from playwright.sync_api import expect

import concrete_fatigue as cf
from concrete_fatigue.book import Chapter


@pytest.fixture
def show(site, page):
    """Set the explorer's controls, and return its chart."""
    page.goto(site + "book/together/explorer.html")
    explorer = page.frame_locator("iframe")

    def show(series, share, stress):
        explorer.locator("select[name=series]").select_option(series)
        explorer.locator("select[name=pf]").select_option(label=share)
        explorer.locator("input[name=stress]").fill(stress)
        return explorer.locator("svg.marks")

    return show


def cycles_after(label, chart):
    return int(re.search(rf"{label}: ([\d,]+) cycles", chart.text_content())[1].replace(",", ""))


def test_it_shows_the_recommended_bound_rounded_down(show):
    beams = cf.load_specimens("hpfrc")
    models = cf.fit_models(beams.stress, beams.cycles, beams.runout)
    chart = show("HPFRC paper, pre-cracked", "10%", "0.72")
    name = models.governing(0.1, 0.72).candidate.name
    expect(chart).to_contain_text(re.compile(name.replace(" ", " ?")))  # it may run over two lines
    assert 0.99 < cycles_after("Design life", chart) / models.lower_bound(0.1, 0.72) <= 1
    assert cycles_after("Estimate", chart) == pytest.approx(models.life(0.1, 0.72), rel=0.005)
    expect(chart).not_to_contain_text("Extrapolated")


def test_it_plots_what_it_prints(show):
    chart = show("Oh and Lee, plain", "1%", "0.8")
    for line, label in (("design life", "Design life"), ("estimate", "Estimate")):
        marker = chart.locator(f"[aria-roledescription=point][aria-label*='S: 0.8; line: {line}']")
        thousands = re.search(r"N: ([\d.]+)k", marker.get_attribute("aria-label"))[1]
        assert 1000 * float(thousands) == pytest.approx(cycles_after(label, chart), rel=0.01)


def test_it_says_where_the_specimens_end(show):
    expect(show("HPFRC paper, pre-cracked", "5%", "0.68")).to_contain_text("Extrapolated")
    expect(show("Inoue et al., Mix III", "5%", "0.68")).to_contain_text("Tested at S = 0.77 only")
    expect(show("Inoue et al., Mix III", "5%", "0.77")).to_contain_text("Design life: ")
    expect(show("Inoue et al., Mix II at 1 Hz", "1%", "0.9")).to_contain_text(
        "Design life: under 1 cycle"
    )


def test_after_back_the_chart_is_that_of_the_controls(root, site, browser):
    page = browser.new_page()  # from disk, where the browser keeps no copy of the whole page
    page.goto((root / "_build/html/book/together/explorer.html").as_uri())
    explorer = page.frame_locator("iframe")
    series, stress = (explorer.locator(f"[name={name}]") for name in ("series", "stress"))
    series.select_option("Singh et al., 0.5% SW(75)")
    stress.fill("0.82")
    chart = explorer.locator("svg.marks")
    expect(chart).to_contain_text("Singh et al., 0.5% SW(75)5% failing, at S = 0.82")

    page.locator("article").get_by_role("link", name="primer").first.click()
    page.wait_for_url("**/primer.html")
    page.go_back()
    explorer.locator("select[name=pf]").select_option(label="1%")
    chosen, level = series.input_value(), float(stress.input_value())
    expect(chart).to_contain_text(f"{chosen}1% failing, at S = {level:.2f}")
    rows = Chapter("none").series()[tuple(chosen.split(", "))]
    life = cf.fit_models(rows.stress, rows.cycles, rows.runout).lower_bound(0.01, level)
    assert 0.99 < cycles_after("Design life", chart) / life <= 1
    page.close()
