"""All that was released keeps working: names, parameters, flags, JSON, reports and files."""

import json
import re
import runpy
from pathlib import Path
from types import SimpleNamespace

import pytest

HERE = Path(__file__).parent
surface = SimpleNamespace(**runpy.run_path(str(HERE / "surface.py")))
corpus = SimpleNamespace(**runpy.run_path(str(HERE / "corpus.py")))
CORPUS = json.loads(corpus.RECORD.read_text("utf-8"))


@pytest.fixture(autouse=True)
def _from_the_top(root, monkeypatch):
    monkeypatch.chdir(root)


@pytest.fixture(params=sorted(HERE.glob("surface-*.json")), ids=lambda path: path.stem[-7:])
def release(request):
    return json.loads(request.param.read_text("utf-8"))


def assert_kept(released, now, where="json"):
    if isinstance(released, dict):
        for key, value in released.items():
            assert_kept(value, now[key], f"{where}.{key}")
    elif isinstance(released, list):
        for i, pair in enumerate(zip(released, now, strict=True)):
            assert_kept(*pair, f"{where}[{i}]")
    elif isinstance(released, float):
        assert now == pytest.approx(released, rel=1e-5), where
    else:
        assert (now, type(now)) == (released, type(released)), where


def test_every_released_call_can_still_be_made(release):
    now = surface.names()
    assert release["names"].keys() - now.keys() == set()
    # Without these, `analyse` still gives the Weibull semilog line: the JSON test holds that.
    now_optional = {("concrete_fatigue.analyse", name) for name in ("distribution", "form")}
    for path, before in release["names"].items():
        if before is None:
            continue
        after = {name: (i, kind, default) for i, (name, kind, default) in enumerate(now[path])}
        for i, (name, kind, default) in enumerate(before):
            position, new_kind, new_default = after.pop(name)
            assert kind == "KEYWORD_ONLY" or (position, new_kind) == (i, kind), (path, name)
            assert default in (None, new_default) or (path, name) in now_optional, (path, name)
        assert all(default or "VAR" in kind for _, kind, default in after.values()), path


def test_every_released_flag_is_still_there(release):
    for command in release["flags"]:
        assert set(release["flags"][command]) <= set(surface.flags(command))


@pytest.mark.parametrize("run", surface.RUNS)
def test_the_json_keeps_its_keys_and_values(release, run):
    assert_kept(release["results"][run], surface.results(run))


def test_a_released_report_is_replaced_by_one_with_the_same_files_and_columns(release, tmp_path):
    manifest = ".concrete-fatigue-report"
    for name in [*release["report"], "psn-3-dropped.svg", "mine.txt"]:
        (tmp_path / name).write_text("earlier")
    (tmp_path / manifest).write_text(release["report"][manifest] + "psn-3-dropped.svg\n")

    now = surface.report(tmp_path)
    assert {*now[manifest].split(), manifest, "mine.txt"} == now.keys()
    assert [name for name in now if (tmp_path / name).read_bytes() == b"earlier"] == ["mine.txt"]
    for name, columns in release["report"].items():
        assert name == manifest or now[name].startswith(columns), name


@pytest.mark.parametrize("name", CORPUS)
def test_a_file_that_a_release_read_rightly_is_still_read(name):
    entry = CORPUS[name]
    assert entry["read by"]
    assert corpus.specimens_of(name, entry["options"]) == entry["specimens"]


def test_the_corpus_has_a_record_of_every_file_and_of_every_release(root):
    assert {path.name for path in corpus.FOLDER.iterdir()} == {*CORPUS, corpus.RECORD.name}
    releases = re.search(r"RELEASES := (.*)", (root / "Makefile").read_text("utf-8"))[1].split()
    assert {commit for entry in CORPUS.values() for commit in entry["read by"]} == {*releases}
