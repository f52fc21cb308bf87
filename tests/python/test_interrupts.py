"""Signals, threads and progress. The runs never end by themselves, so no test depends on their speed."""

import _thread
import os
import signal
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import pytest
from support import NEVER, outcome

import weft
from probes import ticker


@pytest.fixture(autouse=True)
def usual_sigint_handler() -> Iterator[None]:
    """A process that was started in the background ignores SIGINT."""
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, previous)


def press_ctrl_c(_progress: object = None) -> None:
    os.kill(os.getpid(), signal.SIGINT)


def wait_until_running(sim: weft.Simulation) -> None:
    """This returns only if the run releases the GIL."""
    while not repr(sim).endswith("busy>"):
        os.sched_yield()


def when_running(sim: weft.Simulation, action: Callable[[], object]) -> threading.Thread:
    def wait_and_act() -> None:
        wait_until_running(sim)
        action()

    thread = threading.Thread(target=wait_and_act, daemon=True)
    thread.start()
    return thread


def assert_goes_on_unharmed(sim: weft.Simulation) -> None:
    end = sim.now() + 5
    assert outcome(sim.run_until(end)) == outcome(weft.Simulation("phold", lps=64).run_until(end))


@pytest.mark.parametrize("interrupt", [press_ctrl_c, _thread.interrupt_main])
@pytest.mark.parametrize("steps_first", [0, 20])
@pytest.mark.parametrize("threads", ["auto", 2])
def test_ctrl_c_raises_and_the_simulation_goes_on(
    threads: object, steps_first: int, interrupt: Callable[[], None]
) -> None:
    sim = weft.Simulation("phold", lps=64, threads=threads)
    for step in range(steps_first):
        sim.run_until(step / 1000)
    thread = when_running(sim, interrupt)
    with pytest.raises(KeyboardInterrupt):
        sim.run_until(NEVER)
    thread.join()
    assert_goes_on_unharmed(sim)


def test_ctrl_c_ends_an_init_that_would_outlast_the_time_limit() -> None:
    sim = ticker.Simulation(lps=1_000_000, signal_in_init=True, threads=1)
    with pytest.raises(KeyboardInterrupt):
        sim.run()
    assert sim.now() == 0


def test_a_result_releases_the_gil_for_the_work_that_an_interrupt_has_left() -> None:
    sim = ticker.Simulation(lps=500, signal_in_init=True, threads=1)  # Its init sleeps for a second.
    signal.signal(signal.SIGINT, lambda _number, _frame: sim.interrupt())
    result = sim.run()
    assert result.stop_reason == "interrupted"
    with ThreadPoolExecutor() as threads:
        reading = threads.submit(lambda: result["results"])
        wait_until_running(sim)
    assert reading.result()["count"] == 0


def test_a_handler_that_does_not_raise_lets_the_run_continue() -> None:
    sim = weft.Simulation("phold", lps=64)
    signals: list[int] = []
    signal.signal(signal.SIGINT, lambda number, _frame: signals.append(number))
    result = sim.run_until(NEVER, progress=lambda _: press_ctrl_c() if len(signals) < 2 else sim.interrupt())
    assert (result.stop_reason, len(signals)) == ("interrupted", 2)
    assert_goes_on_unharmed(sim)


def test_other_threads_run_meanwhile_and_may_only_interrupt() -> None:
    sim = weft.Simulation("phold", lps=64)
    earlier = sim.run_until(1)
    with ThreadPoolExecutor() as threads:
        running = threads.submit(sim.run_until, NEVER)
        wait_until_running(sim)
        try:
            for call in (sim.run, sim.now, sim.results, sim.clone, sim.next_time):
                with pytest.raises(RuntimeError, match="busy"):
                    call()
            assert earlier["results"] == {"pending_events": 64 * 16}
        finally:
            sim.interrupt()
    assert running.result().stop_reason == "interrupted"
    assert_goes_on_unharmed(sim)


def test_progress_is_reported_and_its_exception_ends_the_run() -> None:
    reports: list[weft.Progress] = []

    def stop_at_second(progress: weft.Progress) -> None:
        reports.append(progress)
        if len(reports) == 2:
            raise LookupError

    sim = weft.Simulation("phold", lps=64)
    with pytest.raises(LookupError):
        sim.run_until(NEVER, progress=stop_at_second)
    first, second = reports
    assert first.time is not None
    assert second.time is not None
    assert first.time <= second.time <= sim.now()
    assert second.fraction == second.time / NEVER
    assert_goes_on_unharmed(sim)


def test_the_progress_line_is_shown_and_then_erased(monkeypatch: pytest.MonkeyPatch) -> None:
    sim = weft.Simulation("phold", lps=64)
    written: list[str] = []

    class Terminal:
        def write(self, text: str) -> None:
            written.append(text)

        def flush(self) -> None:
            sim.interrupt()

    monkeypatch.setattr("sys.stderr", Terminal())
    sim.run_until(NEVER, progress=True)
    assert written[0].startswith("\r0% | time ")
    assert "".join(written).endswith(" \r")


@pytest.mark.parametrize("call", [weft.experiment, weft.study, weft.explain])
def test_ctrl_c_ends_a_command(call: Any) -> None:
    with pytest.raises(KeyboardInterrupt):
        call("phold", lps=64, end=NEVER, progress=press_ctrl_c)


def test_an_interrupted_experiment_keeps_its_finished_runs(tmp_path: Path) -> None:
    def interrupt_second_run(progress: weft.Progress) -> None:
        if progress.finished_runs == 1:
            press_ctrl_c()

    with pytest.raises(KeyboardInterrupt):
        weft.experiment("phold", lps=4, end=[1, NEVER], threads=1, out=tmp_path, progress=interrupt_second_run)
    stored = weft.read(tmp_path)
    assert (stored["complete"], len(stored.runs)) == (False, 1)


DAEMON = """
import threading, time, weft

class SlowToDestroy:
    def __del__(self, sleep=time.sleep):
        sleep(0.3)  # Lets the daemon thread ask for the GIL while the interpreter shuts down.

def run():
    {call}

has_started = threading.Event()
threading.Thread(target=run, daemon=True).start()
has_started.wait()
weft.slow = SlowToDestroy()
"""


@pytest.mark.parametrize(
    "call",
    [
        "weft.Simulation('phold', lps=64).run_until(1e300, progress=lambda _: has_started.set())",
        "weft.experiment('phold', lps=64, end=1e300, progress=lambda _: has_started.set())",
    ],
)
def test_python_exits_cleanly_while_a_daemon_thread_runs(call: str) -> None:
    child = subprocess.run([sys.executable, "-c", DAEMON.format(call=call)], capture_output=True, text=True)
    assert (child.returncode, child.stderr) == (0, "")
