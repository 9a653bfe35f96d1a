"""The inside of a solver process."""

import importlib
import multiprocessing
import os
import signal
import sys
import threading
import traceback
from multiprocessing.connection import Connection
from types import ModuleType
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from model.solve.processes.channel import Channel

GREETING = "started"
"""A process's first message. From then on, its end of the pipe closes when it dies."""


def skip_unused_scipy() -> None:
    """Pyomo imports three large parts of SciPy that it never uses here, which would double the time to start."""
    for name in ("scipy.stats", "scipy.integrate", "scipy.spatial"):
        sys.modules.setdefault(name, ModuleType(name))


def serve(connection: Connection) -> None:
    """Load the solver, then do the one job that arrives."""
    # Ctrl+C reaches every process on the console; the supervisor decides what it means.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if sys.platform == "win32":
        signal.signal(signal.SIGBREAK, signal.SIG_IGN)
    try:
        connection.send(GREETING)
    except OSError:
        return
    skip_unused_scipy()
    if sys.platform != "win32":
        # Pyomo makes a lock as it loads. Under "spawn" that is a named semaphore, which a killed process leaks.
        multiprocessing.set_start_method("fork", force=True)
    from model.solve.processes.channel import Channel
    from model.solve.processes.messages import Crashed

    channel = Channel(connection.send)
    threading.Thread(target=_listen, args=(connection, channel), daemon=True).start()
    try:
        importlib.import_module("model.solve.jobs")
        assignment = channel.assignments.get()
        module, _, function = assignment.job.partition(":")
        getattr(importlib.import_module(module), function)(assignment.task, channel)
    except (BrokenPipeError, ConnectionResetError):
        os._exit(0)
    except Exception as error:
        channel.send(Crashed(f"{str(error) or type(error).__name__}\n\n{traceback.format_exc()}"))
    threading.Event().wait()


def _listen(connection: Connection, channel: "Channel") -> None:
    try:
        while True:
            channel.receive(connection.recv())
    finally:
        # The pipe closes when the parent ends, however it ends. HiGHS may not return for seconds, so do not wait.
        os._exit(0)
