"""Reports of progress, for a callback or as a line on standard error."""

import contextlib
import dataclasses
import sys
from collections.abc import Callable, Iterator
from typing import Any


@dataclasses.dataclass(frozen=True)
class Progress:
    """How far a call has come.

    A run or an explanation sets the first four fields. An experiment or a study sets `fraction` and the last
    three. The others are None.
    """

    fraction: float | None = None
    """From 0 to 1. None for a run without an end time."""
    time: float | None = None
    """Every event before this simulated time is committed."""
    committed_events: int | None = None
    memory_bytes: int | None = None
    finished_runs: int | None = None
    total_runs: int | None = None
    seconds_left: float | None = None

    def __str__(self) -> str:
        parts = [] if self.fraction is None else [f"{self.fraction:.0%}"]
        if self.time is not None:
            parts.append(f"time {self.time:g}, {self.committed_events:,} events")
        if self.total_runs is not None:
            parts.append(f"{self.finished_runs} of {self.total_runs} runs")
        if self.seconds_left is not None:
            parts.append(f"{self.seconds_left:.0f} s left")
        return " | ".join(parts)


ProgressOption = bool | Callable[[Progress], object] | None


class _ProgressLine:
    """Each report overwrites the previous one, in a terminal or in a notebook."""

    def __init__(self) -> None:
        self._width = 0

    def show(self, text: str) -> None:
        print("\r" + text.ljust(self._width), end="", file=sys.stderr, flush=True)
        self._width = len(text)

    def erase(self) -> None:
        if self._width > 0:
            print("\r" + " " * self._width, end="\r", file=sys.stderr, flush=True)


@contextlib.contextmanager
def listening(progress: ProgressOption) -> Iterator[Callable[[dict[str, Any]], object] | None]:
    """Turn the argument `progress` into the function that the binding calls."""
    if callable(progress):
        yield lambda fields: progress(Progress(**fields))
    elif progress is True:
        line = _ProgressLine()
        try:
            yield lambda fields: line.show(str(Progress(**fields)))
        finally:
            line.erase()
    elif progress is None or progress is False:
        yield None
    else:
        raise TypeError(f"progress must be a bool or a function, not {progress!r}")
