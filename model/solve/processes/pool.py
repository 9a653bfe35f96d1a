"""Solver processes, seen from outside. HiGHS can ignore an interrupt for seconds; a process can always be ended."""

import contextlib
import multiprocessing
import os
import queue
import signal
import sys
import threading
import traceback
from collections.abc import Iterator
from multiprocessing.connection import wait

from model.solve.processes.child import serve
from model.solve.processes.messages import Assignment, Conclude, Crashed, Report, Standing

CORES = 2
_THREAD_COUNTS = ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS")
_ENVIRONMENT = threading.Lock()

Inbox = queue.SimpleQueue[tuple["SolverProcess", Report]]


class SolverProcess:
    """One spawned process, good for one job.

    Only its own two threads touch the pipe. So the supervisor never blocks on it, and Ctrl+C, which breaks off the
    main thread's reads and waits, cannot tear a message.
    """

    def __init__(self) -> None:
        context = multiprocessing.get_context("spawn")
        self._connection, their_end = context.Pipe()
        self._process = context.Process(target=serve, args=(their_end,), name="Firstmove solver", daemon=True)
        with their_end, _interrupts_held(), _with_one_thread():
            self._process.start()
        self._outbox: queue.SimpleQueue[Assignment | Standing | Conclude | None] = queue.SimpleQueue()
        self._reader: threading.Thread | None = None
        self._writer = threading.Thread(target=self._write, daemon=True)

    @property
    def is_alive(self) -> bool:
        return self._process.is_alive()

    def assign(self, assignment: Assignment, inbox: Inbox) -> None:
        """Its reports go to `inbox`. When it ends, however it does, the last is `Crashed`."""
        self._outbox.put(assignment)
        self._reader = threading.Thread(target=self._read, args=(inbox,), daemon=True)
        self._reader.start()

    def send(self, message: Standing | Conclude) -> None:
        self._outbox.put(message)

    def end(self) -> None:
        """Safe to call again."""
        self._process.kill()
        self._outbox.put(None)
        # The reader first, since it is what starts the writer.
        for thread in (self._reader, self._writer):
            if thread is not None and thread.is_alive():
                thread.join()
        self._process.join()
        self._connection.close()

    def _read(self, inbox: Inbox) -> None:
        try:
            self._await_greeting()
            self._writer.start()
            while True:
                inbox.put((self, self._connection.recv()))
        except (EOFError, OSError):
            self._process.join(1)
            inbox.put((self, Crashed(f"A solver process ended unexpectedly (exit code {self._process.exitcode}).")))
        except Exception:
            inbox.put((self, Crashed(f"A solver process's report could not be read.\n\n{traceback.format_exc()}")))

    def _await_greeting(self) -> None:
        """On Windows we hold the process's end of the pipe until it has started (CPython issue 87134).

        If it dies before that, the pipe stays whole: no end-of-file arrives, and a long write never returns.
        """
        if self._connection not in wait([self._connection, self._process.sentinel]):
            raise EOFError
        self._connection.recv()

    def _write(self) -> None:
        # The reader reports a dead process.
        with contextlib.suppress(OSError):
            while (message := self._outbox.get()) is not None:
                self._connection.send(message)


class Standby:
    """Processes that have loaded the solver ahead of need."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._idle: list[SolverProcess] = []
        self._is_wanted = False

    def fill(self) -> None:
        with self._lock:
            self._is_wanted = True
            self._idle += [SolverProcess() for _ in range(CORES - len(self._idle))]

    def release(self) -> None:
        with self._lock:
            self._is_wanted = False
            while self._idle:
                self._idle.pop().end()

    @contextlib.contextmanager
    def lend(self, count: int) -> Iterator[list[SolverProcess]]:
        """Processes for one solve. They are ended afterwards, whatever happens."""
        with contextlib.ExitStack() as stack:
            stack.callback(self._refill)
            processes = []
            for _ in range(count):
                processes.append(self._take())
                stack.callback(processes[-1].end)
            yield processes

    def _refill(self) -> None:
        # A PC that cannot start another process just now must not cost the plan that was found.
        with contextlib.suppress(OSError):
            if self._is_wanted:
                self.fill()

    def _take(self) -> SolverProcess:
        with self._lock:
            while self._idle:
                if (process := self._idle.pop(0)).is_alive:
                    return process
                process.end()
        return SolverProcess()


STANDBY = Standby()


@contextlib.contextmanager
def _interrupts_held() -> Iterator[None]:
    """A process inherits the signal mask, which keeps Ctrl+C from killing it while it starts."""
    if sys.platform == "win32":
        yield
        return
    from multiprocessing import resource_tracker

    # Starting the tracker unblocks the signal again, so it goes first.
    resource_tracker.ensure_running()
    previous = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, previous)


@contextlib.contextmanager
def _with_one_thread() -> Iterator[None]:
    """Pools of threads in both processes would fight over the two cores, which slows a solve up to tenfold.

    The process must inherit this: it loads the caller's script, and with that perhaps numpy, before any code of ours.
    """
    with _ENVIRONMENT:
        before = {name: os.environ[name] for name in _THREAD_COUNTS if name in os.environ}
        os.environ.update(dict.fromkeys(_THREAD_COUNTS, "1"))
        try:
            yield
        finally:
            for name in _THREAD_COUNTS:
                del os.environ[name]
            os.environ.update(before)
