"""Replace a report's files all at once, and touch nothing else."""

import os
import secrets
import shutil
import signal
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from .._models.inputs import DataError

#: Lists the files of the report in a folder, one name a line.
MANIFEST = ".concrete-fatigue-report"
#: The same for the papers' tables, so that each command replaces only its own files.
LITERATURE_MANIFEST = ".concrete-fatigue-literature"


def check_folder(
    folder: Path, names: Iterable[str], keep: Path | None, manifest: str = MANIFEST
) -> None:
    """Refuse a folder that cannot take files with these names. `keep` is the input."""
    nearest = next(path for path in (folder, *folder.absolute().parents) if os.path.lexists(path))
    if not nearest.is_dir():
        raise DataError(f"{nearest} is a file; give a folder for the report")
    try:  # only trying tells: permissions miss a read-only disk, and mean little on Windows
        with _ctrl_c_deferred():
            _new_scratch(nearest).rmdir()
    except OSError as error:
        raise DataError(f"cannot write in {nearest}: {error.strerror}") from None

    earlier = _earlier_files(folder, manifest)
    for name in sorted({*names, *earlier}):
        path = folder / name
        if keep and keep.exists() and path.exists() and path.samefile(keep):
            raise DataError(f"the report would replace its input, {path}; choose another folder")
        if os.path.lexists(path) and name not in earlier:
            raise DataError(f"{path} is not from an earlier report; move it or use another folder")


def replace_files(
    folder: Path, files: dict[str, bytes], keep: Path | None, manifest: str = MANIFEST
) -> None:
    """Make `files` the report in `folder`, or else leave the earlier report as it was."""
    files = files | {manifest: "".join(f"{name}\n" for name in sorted(files)).encode()}
    check_folder(folder, files, keep, manifest)
    with _ctrl_c_deferred():
        folder.mkdir(parents=True, exist_ok=True)
        scratch = _new_scratch(folder)
        moves = [
            (folder / name, scratch / f"old-{name}") for name in _earlier_files(folder, manifest)
        ]
        moves += [(scratch / name, folder / name) for name in files]
        begun = []
        try:
            for name, content in files.items():
                (scratch / name).write_bytes(content)
            for source, target in moves:
                begun.append((source, target))  # first: an exception can follow a finished move
                source.replace(target)
        except BaseException:
            for source, target in reversed(begun):
                if not os.path.lexists(source):
                    target.replace(source)
            shutil.rmtree(scratch)  # not in `finally`: if undoing fails, the old files are in here
            raise
        shutil.rmtree(scratch)


def _new_scratch(parent: Path) -> Path:
    """Not `mkdtemp`. On Windows that retries almost for ever where it may not write, and makes a
    folder whose files only their owner can open, even once they are moved out of it."""
    scratch = parent / f".report-{secrets.token_hex(8)}"
    scratch.mkdir()
    return scratch


def _earlier_files(folder: Path, manifest: str) -> set[str]:
    if not (folder / manifest).is_file():
        return set()
    listed = {manifest, *(folder / manifest).read_text("utf-8", "replace").splitlines()}
    return {path.name for path in folder.iterdir() if path.name in listed and path.is_file()}


@contextmanager
def _ctrl_c_deferred() -> Iterator[None]:
    """Hold Ctrl-C back until the block ends, so that it cannot cut short a swap or its undoing."""
    usual = signal.getsignal(signal.SIGINT)
    if usual is None or threading.current_thread() is not threading.main_thread():
        yield  # Python handles signals in the main thread only
        return
    pressed = threading.Event()
    signal.signal(signal.SIGINT, lambda *_: pressed.set())
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, usual)
        if pressed.is_set():
            signal.raise_signal(signal.SIGINT)
