"""Serve the page to this computer alone."""

import contextlib
import socket
import threading
import webbrowser
from pathlib import Path

import shiny
import uvicorn

from .._models.inputs import DataError
from .._reading.cells.rows import MOST_BYTES
from .guard import LOOPBACK, OwnPageOnly
from .session import run_session
from .views import page

# Files arrive in base64, and the page sends no more than it takes to be refused by the reader.
_LONGEST_MESSAGE = 2 * MOST_BYTES


def serve(port: int, open_browser: bool) -> None:
    """Run until Ctrl+C. Port 0 is any that is free."""
    try:
        listener = socket.create_server((LOOPBACK, port))
    except OSError as error:
        raise DataError(
            f"port {port} is in use or not allowed. Leave out --port, and a free one is chosen."
        ) from error
    port = listener.getsockname()[1]
    static = Path(__file__).parent / "static"
    app = shiny.App(shiny.ui.page_html(page()), run_session, static_assets={"/static": static})
    config = uvicorn.Config(
        OwnPageOnly(app, port),
        log_level="warning",
        proxy_headers=False,
        ws_max_size=_LONGEST_MESSAGE,
        ws_ping_timeout=None,  # a laptop that sleeps keeps its page
        timeout_graceful_shutdown=2,
    )
    address = f"http://{LOOPBACK}:{port}/"
    with listener, contextlib.suppress(KeyboardInterrupt):
        print(f"The page is at {address}")
        print("Keep this window open while you use it. Press Ctrl+C here to stop.", flush=True)
        if open_browser:  # on a thread, since some browsers do not return until they are closed
            threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
        uvicorn.Server(config).run([listener])
