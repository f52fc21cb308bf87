"""What Python adds to a simulation: the cost of a step, of records, and the delay of Ctrl-C."""

import os
import signal
import statistics
import threading
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np

import shop
import weft

NETWORK = Path(__file__).parents[2] / "examples" / "cpu_and_disk.toml"
ROUNDS = 7


def seconds_of(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def step_overhead(make: Callable[[], weft.BaseSimulation], step: float, keeps_result: bool) -> float:
    """Return the seconds that each step adds to an unbroken run over the same events."""
    ends = [step * count for count in range(1, 30_001)]
    stepped, unbroken = make(), make()

    def discarding() -> None:
        for end in ends:
            stepped.run_until(end)

    def keeping() -> None:
        for end in ends:
            _result = stepped.run_until(end)

    extra = seconds_of(keeping if keeps_result else discarding) - seconds_of(
        lambda: unbroken.run_until(ends[-1])
    )
    return extra / len(ends)


def measure_steps(name: str, make: Callable[[], weft.BaseSimulation], step: float) -> None:
    discarded, kept = (
        1e6 * statistics.median(step_overhead(make, step, keeps) for _ in range(ROUNDS))
        for keeps in (False, True)
    )
    print(f"{name}: a step adds {discarded:.2f} us, or {kept:.2f} us if its result is kept")


def measure_records(name: str, make: Callable[..., weft.BaseSimulation], rounds: int = ROUNDS) -> None:
    def to_frame(sim: weft.BaseSimulation) -> tuple[float, float, int]:
        running = seconds_of(sim.run)
        start = time.perf_counter()
        rows = len(sim.records())
        return running, running + time.perf_counter() - start, rows

    over_plain, over_own = [], []
    for _ in range(rounds):
        plain = seconds_of(make().run)
        running, whole, rows = to_frame(make(records=True))
        over_plain.append(whole / plain)
        over_own.append(whole / running)
    print(
        f"{name}: {rows:,} records reach a DataFrame in {statistics.median(over_own):.2f} times the time "
        f"of their run, and {statistics.median(over_plain):.2f} times that of a run without records "
        f"({plain * 1e3:.0f} ms)"
    )


def delay_of_ctrl_c(work: Callable[[], object], after: float) -> float:
    timer = threading.Timer(after, os.kill, (os.getpid(), signal.SIGINT))
    start = time.perf_counter()
    timer.start()
    try:
        work()
    except KeyboardInterrupt:
        return time.perf_counter() - start - after
    raise RuntimeError("the work ended before the signal")


def measure_ctrl_c() -> None:
    def after_steps() -> None:
        sim = weft.Simulation("phold", lps=10)
        sim.run_until(0.1)
        sim.run_until(1e300)

    signal.signal(signal.SIGINT, signal.default_int_handler)
    calls: dict[str, Callable[[], object]] = {
        "a run on two threads": lambda: weft.Simulation("phold", lps=10_000, threads=2).run_until(1e300),
        "a long init": lambda: weft.Simulation("phold", lps=3_000_000).run_until(1e300),
        "a run after steps": after_steps,
        "an experiment": lambda: weft.experiment("phold", end=1e300),
        "a study": lambda: weft.study("phold", end=1e300),
        "an explanation": lambda: weft.explain("phold", end=1e300),
    }
    for name, work in calls.items():
        longest = max(delay_of_ctrl_c(work, after) for after in (0.11, 0.26, 0.31))
        print(f"Ctrl-C during {name}: at most {longest * 1e3:.0f} ms")


def main() -> None:
    # Each step has about one event.
    measure_steps("phold", lambda: weft.Simulation("phold", lps=10, events_per_lp=1), 0.1)
    measure_steps("shop", shop.Simulation, 0.025)
    measure_steps("queueing", lambda: weft.Simulation("queueing", file=NETWORK), 10)
    measure_records("phold", partial(weft.Simulation, "phold", lps=1000, end=63))
    measure_records("shop", partial(shop.Simulation, lps=1000, stock=1000, end=200))
    measure_records("queueing", partial(weft.Simulation, "queueing", file=NETWORK, end=8.4e6))
    edges = np.random.default_rng(1).integers(500_000, size=(1_500_000, 2))
    measure_records("epidemic", partial(weft.Simulation, "epidemic", graph=edges, recovery_rate=0.001), 3)
    measure_ctrl_c()


if __name__ == "__main__":
    main()
