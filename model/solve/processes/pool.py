"""Solver processes, seen from outside. HiGHS can ignore an interrupt for seconds; a process can always be ended."""

import contextlib
import multiprocessing
import queue
import signal
import sys
import threading
from collections.abc import Iterator

from model.solve.processes.child import serve
from model.solve.processes.messages import Assignment, Conclude, Crashed, Report, Standing

CORES = 2


class SolverProcess:
    """One spawned process, good for one job."""

    def __init__(self) -> None:
        context = multiprocessing.get_context("spawn")
        self.connection, their_end = context.Pipe()
        self._process = context.Process(target=serve, args=(their_end,), name="Firstmove solver", daemon=True)
        with _interrupts_held():
            self._process.start()
        their_end.close()
        self._outbox: queue.SimpleQueue[Assignment | Standing | Conclude | None] = queue.SimpleQueue()
        self._courier = threading.Thread(target=self._deliver, daemon=True)
        self._courier.start()

    @property
    def is_alive(self) -> bool:
        return self._process.is_alive()

    def send(self, message: Assignment | Standing | Conclude) -> None:
        """Never blocks, even while the process is too busy to read."""
        self._outbox.put(message)

    def receive(self) -> Report:
        try:
            return self.connection.recv()
        except (EOFError, OSError):
            self._process.join(1)
            return Crashed(f"A solver process ended unexpectedly (exit code {self._process.exitcode}).")

    def end(self) -> None:
        """Safe to call again."""
        self._process.kill()
        self._process.join()
        self._outbox.put(None)
        self._courier.join()
        self.connection.close()

    def _deliver(self) -> None:
        # A dead process shows up in `receive`.
        with contextlib.suppress(OSError):
            while (message := self._outbox.get()) is not None:
                self.connection.send(message)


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
