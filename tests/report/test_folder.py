import itertools
import signal
from pathlib import Path

import pytest

import concrete_fatigue as cf
from concrete_fatigue._report.folder import MANIFEST, check_folder, replace_files

MOVES = range(6)  # two old files and their manifest out, then two new ones and theirs in


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_a_new_report_replaces_the_old_one_and_nothing_else(write, tmp_path):
    source = write("input")
    replace_files(tmp_path, {"a.csv": b"1", "stale.png": b"1"}, source)
    replace_files(tmp_path, {"a.csv": b"2"}, source)
    assert contents(tmp_path) == {
        "a.csv": b"2",
        "tests.csv": b"input",
        ".concrete-fatigue-report": b"a.csv\n",
    }


def test_neither_the_input_nor_a_users_file_is_overwritten(write, tmp_path):
    source = write("input", "design.csv")
    write("mine", "report.html")
    with pytest.raises(cf.DataError, match="replace its input"):
        replace_files(tmp_path, {"design.csv": b""}, source)
    with pytest.raises(cf.DataError, match="not from an earlier report"):
        replace_files(tmp_path, {"report.html": b""}, source)
    assert contents(tmp_path) == {"design.csv": b"input", "report.html": b"mine"}


@pytest.mark.parametrize("failing_move", MOVES)
@pytest.mark.parametrize("error", [PermissionError, KeyboardInterrupt])
def test_a_failure_at_any_point_leaves_the_earlier_report_whole(
    tmp_path, monkeypatch, failing_move, error
):
    replace_files(tmp_path, {"a": b"old", "b": b"old"}, None)
    before, replace, count = contents(tmp_path), Path.replace, itertools.count()

    def unreliable(source, target):
        fails = next(count) == failing_move
        if not fails or error is KeyboardInterrupt:  # an interrupt comes once the move is made
            replace(source, target)
        if fails:
            raise error

    monkeypatch.setattr(Path, "replace", unreliable)
    with pytest.raises(error):
        replace_files(tmp_path, {"a": b"new", "c": b"new"}, None)
    assert contents(tmp_path) == before


def test_ctrl_c_however_often_waits_for_the_swap(tmp_path, monkeypatch):
    replace_files(tmp_path, {"a": b"old", "b": b"old"}, None)
    replace = Path.replace

    def interrupted(source, target):
        replace(source, target)
        signal.raise_signal(signal.SIGINT)

    monkeypatch.setattr(Path, "replace", interrupted)
    usual = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            replace_files(tmp_path, {"a": b"new", "c": b"new"}, None)
    finally:
        signal.signal(signal.SIGINT, usual)
    assert contents(tmp_path) == {"a": b"new", "c": b"new", MANIFEST: b"a\nc\n"}


def test_checking_a_folder_finds_what_is_unusable_and_leaves_no_trace(write, tmp_path, monkeypatch):
    check_folder(tmp_path / "new" / "deeper", ["a"], None)
    assert contents(tmp_path) == {}
    with pytest.raises(cf.DataError, match=r"tests\.csv is a file"):
        check_folder(write("") / "below", ["a"], None)

    def read_only(*_):
        raise OSError(30, "Read-only file system")

    monkeypatch.setattr(type(tmp_path), "mkdir", read_only)
    with pytest.raises(cf.DataError, match=r"cannot write in .*Read-only"):
        check_folder(tmp_path / "new", ["a"], None)


def test_files_pass_through_a_folder_with_the_usual_permissions(tmp_path, monkeypatch):
    """On Windows, a file keeps the access list of the folder in which it was made."""
    modes, write = set(), type(tmp_path).write_bytes
    monkeypatch.setattr(
        type(tmp_path),
        "write_bytes",
        lambda p, b: (modes.add(p.parent.stat().st_mode), write(p, b)),
    )
    replace_files(tmp_path / "report", {"a": b"1"}, None)
    assert modes == {(tmp_path / "report").stat().st_mode}
