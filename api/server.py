"""The app as `gcpredict serve` runs it, in one process or in several workers."""

import gc
import multiprocessing
import signal
import threading
from multiprocessing.process import BaseProcess

from fastapi import FastAPI

from gcpredict.api.app import create_app, load_default_set


def create_served_app() -> FastAPI:
    if supervisor := multiprocessing.parent_process():
        threading.Thread(target=_stop_after, args=[supervisor], daemon=True).start()
    app = create_app()
    load_default_set()
    gc.freeze()  # else every full collection walks the libraries and the set, while requests wait
    return app


def _stop_after(supervisor: BaseProcess) -> None:
    """A killed supervisor cannot stop its workers, which would go on holding the port."""
    supervisor.join()
    signal.raise_signal(signal.SIGTERM)
