"""Long work, done beside the page so that it can show progress and be asked something else."""

import asyncio
import logging
import threading
from collections.abc import Callable
from concurrent.futures import Future
from typing import Generic, TypeVar

from shiny import Session, reactive

from .._models.inputs import DataError

T = TypeVar("T")
Progress = Callable[[float, str], None]

# The analysis records warnings, and Python's warning filters are not safe to share among threads.
_ONE_AT_A_TIME = threading.Lock()


class _SupersededError(Exception):
    """Nobody waits for this result any more."""


class Job(Generic[T]):
    """One step of the page. Starting it again abandons the run before."""

    def __init__(self, name: str, session: Session) -> None:
        self.result: reactive.Value[T | None] = reactive.Value(None)
        self.error: reactive.Value[DataError | None] = reactive.Value(None)
        self.running = reactive.Value(False)
        self._name, self._session = name, session
        self._task: asyncio.Task[None] | None = None
        session.on_ended(self._abandon)

        @reactive.effect
        async def announce() -> None:
            await session.send_custom_message("running", {"job": name, "on": self.running()})

    def start(self, work: Callable[[Progress], T]) -> None:
        """Run `work`. The last result stays until the new one replaces it."""
        self._abandon()
        self.running.set(True)
        self._task = asyncio.create_task(self._run(work))

    def clear(self) -> None:
        self._abandon()
        self._settle(None, None)

    def _abandon(self) -> None:
        if self._task:
            self._task.cancel()
        self._task = None

    def _settle(self, result: T | None, error: DataError | None) -> None:
        self.result.set(result)
        self.error.set(error)
        self.running.set(False)

    async def _run(self, work: Callable[[Progress], T]) -> None:
        loop, task = asyncio.get_running_loop(), asyncio.current_task()

        def progress(share: float, doing: str) -> None:
            if self._task is not task:
                raise _SupersededError
            message: dict[str, object] = {"job": self._name, "share": share, "doing": doing}
            sending = self._session.send_custom_message("progress", message)
            asyncio.run_coroutine_threadsafe(sending, loop)

        result, error = None, None
        try:
            result = await asyncio.wrap_future(_in_background(work, progress))
        except DataError as refusal:
            error = refusal
        except Exception as fault:  # a fault of ours must not end the user's page
            logging.getLogger(__name__).exception("The %s failed", self._name)
            error = DataError(
                f"The {self._name} failed through a fault in the program, not in your data "
                f"({type(fault).__name__}). The details are in the window that started this page."
            )
        async with reactive.lock():
            self._task = None  # from here on it must not be cancelled, or a flush would be cut
            self._settle(result, error)
            await reactive.flush()


def _in_background(work: Callable[[Progress], T], progress: Progress) -> Future[T]:
    """Start the work on a daemon thread, which Ctrl+C need not wait for as for an executor's."""
    outcome: Future[T] = Future()
    outcome.set_running_or_notify_cancel()

    def run() -> None:
        try:
            if _ONE_AT_A_TIME.locked():
                progress(0, "Waiting for earlier work to stop")
            with _ONE_AT_A_TIME:
                progress(0, "")
                outcome.set_result(work(progress))
        except Exception as error:
            outcome.set_exception(error)

    threading.Thread(target=run, daemon=True).start()
    return outcome
