import os
import shutil
from pathlib import Path

import pytest


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if "browser" in getattr(item, "fixturenames", ()):
            item.add_marker(pytest.mark.slow)


@pytest.fixture(scope="session")
def root():
    return Path(__file__).parents[1]


@pytest.fixture
def data_copy(root, tmp_path, monkeypatch):
    """A copy of data/ that the library reads instead, for a test to change."""
    folder = shutil.copytree(root / "data", tmp_path / "data")
    monkeypatch.setenv("CONCRETE_FATIGUE_DATA", str(folder))
    monkeypatch.delenv("CONCRETE_FATIGUE_RECORD", raising=False)
    return folder


@pytest.fixture
def write(tmp_path):
    def write(content, name="tests.csv"):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


@pytest.fixture(scope="session")
def unavailable():
    """Skips a test that lacks a program or the site, except in CI, where that is a failure."""
    return pytest.fail if os.environ.get("REQUIRE_TOOLS") else pytest.skip


@pytest.fixture(scope="module")
def browser(unavailable):
    from playwright.sync_api import sync_playwright

    found = filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"]))
    path = next(found, None)
    if path is None:
        unavailable("no Chromium on the path")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)
