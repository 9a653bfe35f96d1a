import gc
import threading
import time

import pytest

from ui.worker import Worker


@pytest.fixture
def worker(qapp):
    worker = Worker()
    worker.heard = []
    for name in ("progressed", "finished", "failed", "running_changed"):
        getattr(worker, name).connect(lambda value, name=name: worker.heard.append((name, value)))
    yield worker
    worker.abandon()


def until_stopped(on_progress, should_stop):
    while not should_stop():
        time.sleep(0.005)
    on_progress("last words")
    return "stopped"


def test_a_job_runs_on_another_thread_and_reports_on_this_one(qtbot, worker):
    def job(on_progress, should_stop):
        on_progress(1)
        return threading.current_thread() is threading.main_thread()

    threads = []
    worker.finished.connect(lambda _: threads.append(threading.current_thread()))
    worker.start(job)
    qtbot.waitUntil(lambda: not worker.is_running)

    assert worker.heard == [
        ("running_changed", True),
        ("progressed", 1),
        ("finished", False),
        ("running_changed", False),
    ]
    assert threads == [threading.main_thread()]


def test_a_failure_is_delivered(qtbot, worker):
    with qtbot.waitSignal(worker.failed) as failure:
        worker.start(lambda on_progress, should_stop: 1 / 0)
    assert isinstance(failure.args[0], ZeroDivisionError)
    assert not worker.is_running


def test_a_stopped_job_delivers_what_it_has(qtbot, worker):
    worker.start(until_stopped)
    with qtbot.waitSignal(worker.finished) as result:
        worker.stop()
    assert result.args == ["stopped"]


def test_a_superseded_job_cannot_deliver(qtbot, worker):
    worker.start(until_stopped)
    worker.start(lambda on_progress, should_stop: "second")
    qtbot.waitUntil(lambda: not worker.is_running)
    assert [pair for pair in worker.heard if pair[0] != "running_changed"] == [("finished", "second")]


def test_an_abandoned_job_has_ended_and_delivers_nothing(qapp, worker):
    ended = []
    worker.start(lambda *arguments: ended.append(until_stopped(*arguments)))
    worker.abandon()
    assert ended == ["stopped"]
    qapp.processEvents()
    assert worker.heard == [("running_changed", True), ("running_changed", False)]


def test_garbage_is_collected_on_the_windows_thread_while_any_job_runs(worker):
    other = Worker()
    worker.start(until_stopped)
    other.start(until_stopped)
    other.abandon()
    assert not gc.isenabled()
    worker.abandon()
    assert gc.isenabled()
