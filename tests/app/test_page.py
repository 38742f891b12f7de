"""The page in a browser, used as an engineer would use it."""

import json
import re
import shlex
import signal
import sys
import time
import zipfile

import openpyxl
import pytest
from reading_back import prose

import concrete_fatigue as cf
from concrete_fatigue._cli import main
from concrete_fatigue._reading.cells.rows import MOST_BYTES
from concrete_fatigue._report.report import Report, TitleBlock

PATIENCE = 120_000  # ms; a busy machine is slow, not wrong
LIVES = {
    0.9: [900, 2100, 1500, 3400],
    0.8: [31000, 52000, 88000, 24000],
    0.7: [710000, 1250000, 1600000, 480000],
}
ROWS = [(stress, life) for stress, lives in LIVES.items() for life in lives]
CLEAN = "Stress,Cycles\n" + "".join(f"{s},{n}\n" for s, n in ROWS) + "0.7,2000000+\n"
AMBIGUOUS = "Stress,Cycles,Censor\n" + "".join(f"{s},{n},{int(n != 1250000)}\n" for s, n in ROWS)
MARKUP = "<img src=x onerror=alert(1)>"
MIXES = "Mix\tStress\tCycles\n" + "".join(
    f"{mix}\t{s}\t{n * factor}\n" for mix, factor in [("Plain", 1), (MARKUP, 5)] for s, n in ROWS
)


def expect(locator):
    from playwright.sync_api import expect

    expect.set_options(timeout=PATIENCE)
    return expect(locator)


@pytest.fixture
def page(browser, address):
    """An open page that must raise no script error or dialog, and ask no other host."""
    page, faults = browser.new_page(), []
    page.set_default_timeout(PATIENCE)
    page.on("pageerror", faults.append)
    page.on("dialog", lambda dialog: (faults.append(dialog), dialog.dismiss()))
    page.on("console", lambda message: message.type == "error" and faults.append(message.text))
    own = (address, "data:", "blob:", "file:")
    page.on("request", lambda request: request.url.startswith(own) or faults.append(request.url))
    page.goto(address)
    yield page
    page.close()
    assert faults == []


def drop(page, name, text, times=1):
    script = """([name, text, times]) => {
        const data = new DataTransfer();
        data.items.add(new File([text.repeat(times)], name));
        return data;
    }"""
    data = page.evaluate_handle(script, [name, text, times])
    page.dispatch_event(".drop", "drop", {"dataTransfer": data})


def paste(page, text):
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page.evaluate("text => navigator.clipboard.writeText(text)", text)
    page.get_by_label("Cells from a spreadsheet").press("ControlOrMeta+v")


def download(page, button, folder):
    with page.expect_download() as started:
        page.get_by_role("button", name=button).click()
    path = folder / started.value.suggested_filename
    started.value.save_as(path)
    return path


def headline_life(page):
    text = page.locator(".headline").inner_text()
    return float(re.search(r"before ([\d,]+) cycles", text)[1].replace(",", ""))


def assert_rounded_down(shown, exact):
    assert 0.99 * exact < shown <= exact


def library_bound(text, pf, stress, **options):
    table = cf.read_specimens(text.encode(), **options).table
    return cf.fit_models(table.stress, table.cycles, table.runout).lower_bound(pf, stress)


def test_a_clean_file_gives_the_librarys_life_and_a_report(page, tmp_path):
    drop(page, "beams.csv", CLEAN)
    expect(page.locator("#specimens tbody tr")).to_have_count(13)
    assert_rounded_down(headline_life(page), library_bound(CLEAN, 0.05, 0.7))

    page.get_by_label("Stresses", exact=True).fill("0,75")
    page.keyboard.press("Enter")
    expect(page.locator("#results")).to_contain_text("with a decimal point")
    page.get_by_label("Stresses", exact=True).fill("0.75")
    page.get_by_label("Title").fill("Deck <b>slab</b>")
    # The report must wait for a change that the same click brings about.
    page.get_by_label("Probability of failure").fill("10")
    report = download(page, "Download the report", tmp_path)
    assert_rounded_down(headline_life(page), library_bound(CLEAN, 0.1, 0.75))

    headline = page.locator(".headline p").first.inner_text()
    page.goto(report.as_uri())
    expect(page.locator("h1")).to_have_text("Deck <b>slab</b>")
    expect(page.locator("body")).to_contain_text(headline)


def test_bad_files_get_their_message_and_a_doubt_is_settled_with_a_click(page):
    drop(page, "broken.csv", CLEAN.replace("52000", "lost"))
    expect(page.locator("#specimens")).to_contain_text("Row 7")
    drop(page, "huge.csv", "0.8,1000\n", times=MOST_BYTES)
    expect(page.locator("#specimens")).to_contain_text(
        re.compile("huge.csv cannot be read.*MB", re.S)
    )

    drop(page, "ambiguous.csv", AMBIGUOUS)
    expect(page.locator(".question")).to_contain_text("Censor")
    expect(page.locator("#analysis")).to_be_hidden()
    page.locator(".question").get_by_role("button", name=re.compile(r"\b0$")).click()
    expect(page.locator(".command")).to_contain_text("--runout-value 0")
    assert_rounded_down(headline_life(page), library_bound(AMBIGUOUS, 0.05, 0.7, runout_value="0"))

    page.get_by_title("Take this back").click()
    expect(page.locator(".question")).to_be_visible()
    expect(page.locator("#analysis")).to_be_hidden()
    expect(page.locator("#report")).to_be_hidden()


def test_pasted_mixes_are_compared_and_the_command_repeats_it(page, tmp_path, monkeypatch, capsys):
    paste(page, MIXES)
    page.locator("#specimens .warning").get_by_role("button", name="Mix").click()
    expect(page.locator(".verdicts")).to_contain_text(
        f"{MARKUP} has a longer median life than Plain"
    )
    page.get_by_label("Reference group").select_option(MARKUP)
    expect(page.locator(".verdicts")).to_contain_text(
        f"Plain has a shorter median life than {MARKUP}"
    )
    assert page.locator("img[onerror]").count() == 0

    page.set_viewport_size({"width": 360, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") <= 360

    workbook = openpyxl.load_workbook(download(page, "Download the tables", tmp_path))
    assert any(MARKUP in row for sheet in workbook for row in sheet.values)

    download(page, "Save that file", tmp_path)
    monkeypatch.chdir(tmp_path)
    words = shlex.split(page.locator(".command code").inner_text())
    assert words[-2:] == ["--out", "report"]
    assert main([*words[1:-2], "--json"]) == 0
    first = json.loads(capsys.readouterr().out)["comparisons"][0]
    assert (first["reference"], first["ratio"]) == (MARKUP, pytest.approx(0.2))


def test_the_static_tests_bear_on_one_group_and_on_a_comparison(page):
    drop(page, "beams.csv", CLEAN)
    expect(page.locator(".headline")).to_contain_text("static strength is taken as exact")
    expect(page.get_by_label("share one static strength")).to_be_hidden()
    page.get_by_label("Scatter of static tests").fill("5")
    page.get_by_label("Number of static tests").fill("3")
    page.keyboard.press("Enter")
    expect(page.locator(".headline")).to_contain_text("3 tests with a scatter of 5%")
    tests = cf.read_specimens(CLEAN.encode()).table
    models = cf.fit_models(
        tests.stress, tests.cycles, tests.runout, static_cov=0.05, static_tests=3
    )
    assert_rounded_down(headline_life(page), models.lower_bound(0.05, 0.7))

    paste(page, MIXES)
    expect(page.locator(".facts")).to_contain_text("pasted")
    page.get_by_label("Compare groups by").select_option("Mix")
    expect(page.locator(".verdicts")).to_contain_text("error in one static strength")
    page.get_by_label("Scatter of static tests").fill("5")
    page.get_by_label("Number of static tests").fill("3")
    page.keyboard.press("Enter")
    expect(page.locator(".verdicts")).to_contain_text("cannot tell")
    expect(page.locator(".command")).to_contain_text("--static-cov 0.05 --static-tests 3")
    page.get_by_label("share one static strength").check()
    expect(page.locator(".verdicts")).to_contain_text("has a longer median life")
    expect(page.locator(".command")).to_contain_text("--static-shared")


def test_the_unit_the_reference_and_long_names_are_those_of_the_report(page, tmp_path):
    long_name = "Concrete with two per cent of hooked steel fibres"
    text = MIXES.replace(MARKUP, long_name).replace("Plain", "Unfitted\t0.8\t500\nPlain", 1)
    drop(page, "mixes.txt", text)
    page.get_by_label("Compare groups by").select_option("Mix")
    expect(page.locator(".verdicts")).to_contain_text("than Plain")
    expect(page.get_by_label("Reference group")).to_have_value("Plain")
    for step in ("#specimens", "#results"):
        expect(page.locator(f"{step} figcaption")).to_contain_text(f"Group 3 is {long_name}")

    page.get_by_label("Unit of stress").fill("MPa")
    report = prose(download(page, "Download the report", tmp_path).read_text("utf-8"))
    expect(page.locator(".verdicts")).to_contain_text("The data show")
    assert all(text in report for text in page.locator(".verdicts li").all_inner_texts())


def test_a_row_typed_to_be_left_out_keeps_the_click_and_can_be_corrected(page, tmp_path):
    drop(page, "beams.csv", CLEAN)
    expect(page.locator(".command")).to_be_visible()
    page.get_by_text("Change how the table is read").click()
    page.get_by_label("Leave out rows").fill("3")
    with page.expect_download() as started:  # a hand is slow enough for the page to be redrawn
        page.get_by_role("button", name="Download the report").click(delay=500)
    assert "1 row left out" in started.value.path().read_text("utf-8")

    page.get_by_label("Leave out rows").fill("99")
    page.keyboard.press("Enter")
    box = page.locator("#specimens .problem")
    expect(box).to_contain_text("Your entry “99” cannot be used")
    assert "beams.csv" not in box.inner_text()
    box.get_by_label("Leave out rows").fill("9")
    box.get_by_role("button", name="Use this").click()
    expect(page.locator(".command")).to_contain_text("--leave-out 3 --leave-out 9 --out")


def test_a_new_file_starts_afresh_and_a_comma_is_a_decimal_mark(page, tmp_path):
    drop(page, "first.csv", CLEAN)
    page.get_by_label("Unit of stress").fill("MPa")
    page.get_by_label("Project").fill("First client")
    expect(page.locator(".command")).to_contain_text("First client")
    drop(page, "second.csv", CLEAN)
    expect(page.locator(".command")).to_contain_text("second.csv")
    page.get_by_label("Probability of failure").fill("")
    page.keyboard.type("2,5")
    page.get_by_label("Add the appendices").uncheck()
    report = download(page, "Download the report", tmp_path).read_text("utf-8")
    assert "at most 2.5%" in report
    assert not any(text in report for text in ("MPa", "First client", "Appendix"))
    expect(page.locator(".command")).to_contain_text("--no-appendices")


def test_focus_survives_a_change_and_a_warning_can_be_answered(page):
    paste(page, MIXES)
    page.get_by_role("button", name="No, that is right").press("Enter")
    expect(page.locator(".command")).to_contain_text("--accept")
    expect(page.locator(".warning")).to_have_count(0)
    expect(page.locator("#reading h2")).to_be_focused()
    page.get_by_label("Compare groups by").press("ArrowDown")
    expect(page.get_by_label("Reference group")).to_be_visible()
    expect(page.get_by_label("Compare groups by")).to_be_focused()


@pytest.mark.skipif(sys.platform == "win32", reason="Ctrl+C cannot be sent to one process")
def test_it_keeps_nothing_and_the_page_says_when_it_has_stopped(browser, own_app, tmp_path):
    process, address = own_app
    page = browser.new_page()
    page.goto(address, timeout=PATIENCE)
    page.get_by_role("button", name="Try the example").click()
    expect(page.locator(".facts")).to_contain_text("beam-tests.csv")
    page.locator("#chooser").set_input_files(
        {"name": "mine.csv", "mimeType": "text/csv", "buffer": CLEAN.encode()}
    )
    expect(page.locator(".facts")).to_contain_text("mine.csv")
    # A file that is made and deleted again still changes its folder's time.
    for button in ("Download the report", "Download the tables"):
        before = tmp_path.stat().st_mtime_ns
        time.sleep(0.05)
        with page.expect_download(timeout=PATIENCE):
            page.get_by_role("button", name=button).click(timeout=PATIENCE)
        assert tmp_path.stat().st_mtime_ns == before
    assert [path for path in tmp_path.rglob("*") if path.is_file()] == []

    process.send_signal(signal.SIGINT)
    assert process.wait(timeout=60) == 0
    expect(page.locator("#stopped")).to_be_visible()
    assert list(tmp_path.iterdir()) == []
    page.close()


@pytest.mark.parametrize("name", ["B", "C40_2024_RE_B", "C40_2024_" * 12])
def test_every_column_of_the_printed_report_is_on_the_page(browser, name):
    rows = (f"{name}{i},{name} {i % 2},{s},{n}" for i, (s, n) in enumerate(2 * ROWS + ROWS[:1]))
    text = "\n".join(["Specimen,Mix,Stress,Cycles", *rows])
    analysis = cf.analyse(cf.read_specimens(text.encode(), group="Mix"))
    page = browser.new_page(viewport={"width": 665, "height": 1000})  # A4, less the margins
    page.emulate_media(media="print")
    page.set_content(Report(analysis).page(TitleBlock()).decode())
    overflowing = """() => [...document.querySelectorAll(".scrolls")].filter(box => {
        const column = box.closest(".in-columns") ? box.clientWidth / 2 : box.clientWidth;
        return box.querySelector("tbody tr").getClientRects()[0].width > column + 1;
    }).length"""
    assert page.evaluate(overflowing) == 0
    page.close()


def test_an_accepted_warning_is_listed_in_words(page):
    drop(page, "mixes.txt", MIXES)
    page.get_by_role("button", name="No, that is right as it is").click()
    expect(page.locator("#answers")).to_contain_text("Specimens with different values")


def test_a_row_number_that_was_only_typed_is_forgotten_with_its_file(page):
    drop(page, "first.csv", CLEAN)
    page.get_by_text("Change how the table is read").click()
    page.get_by_label("Leave out rows").press_sequentially("3")
    drop(page, "second.csv", CLEAN)
    expect(page.locator(".facts")).to_contain_text("second.csv")
    page.locator("h1").click()
    expect(page.locator(".headline")).to_be_visible()
    expect(page.get_by_label("Leave out rows")).to_have_value("")
    expect(page.locator("#specimens tbody tr")).to_have_count(13)


def test_the_papers_tables_come_as_one_download(page, tmp_path):
    drop(page, "beams.csv", CLEAN)
    path = download(page, "Download the papers' tables", tmp_path)
    (tmp_path / "beams.csv").write_text(CLEAN)
    assert main(["literature", str(tmp_path / "beams.csv"), "--out", str(tmp_path / "out")]) == 0
    written = {file.name: file.read_bytes() for file in (tmp_path / "out").glob("literature*")}
    with zipfile.ZipFile(path) as packed:
        assert {name: packed.read(name) for name in packed.namelist()} == written
