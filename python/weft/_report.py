"""Read-only views of the JSON objects that the `weft` command prints."""

from __future__ import annotations

import abc
from collections.abc import Iterator, Mapping
from typing import Any

from weft import _core


class Report(Mapping[str, Any]):
    """A mapping whose keys are also attributes."""

    __slots__ = ()

    @abc.abstractmethod
    def _fields(self) -> dict[str, Any]: ...

    def __getitem__(self, key: str) -> Any:
        return self._fields()[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._fields())

    def __len__(self) -> int:
        return len(self._fields())

    def __getattr__(self, name: str) -> Any:
        if not name.startswith("_"):
            try:
                return self[name]
            except KeyError:
                pass
        raise AttributeError(f"{type(self).__name__!r} object has no attribute {name!r}", name=name, obj=self)

    def __dir__(self) -> list[str]:
        return sorted({*super().__dir__(), *self})


_QUICK_KEYS = frozenset({"time", "committed_events", "stop_reason", "checksum", "results"})


class Result(Report):
    """What a run returns: a mapping with the keys of `weft run --json`, which are also attributes.

    `dict(result)` gives a plain dict. Counters cover all the runs of the simulation so far. A result stays the
    same when the simulation goes on. `time`, `committed_events`, `stop_reason`, `checksum` and `results` are
    quick to read. The first use of any other key builds them all, which takes about 0.1 ms.
    """

    __slots__ = ("_source",)

    def __init__(self, source: _core._RunResult | dict[str, Any]) -> None:
        self._source = source

    def _fields(self) -> dict[str, Any]:
        source = self._source
        if not isinstance(source, dict):
            source = self._source = source.all_fields()
        return source

    def __getitem__(self, key: str) -> Any:
        source = self._source
        if key in _QUICK_KEYS and not isinstance(source, dict):
            return getattr(source, key)()
        return self._fields()[key]

    @property
    def time(self) -> float:
        """The simulated time reached. If no event is left, it is the time of the last one."""
        return float(self["time"])

    @property
    def committed_events(self) -> int:
        """The events that have really happened."""
        return int(self["committed_events"])

    @property
    def stop_reason(self) -> str:
        """One of "end_time", "drained", "stopped" and "interrupted"."""
        return str(self["stop_reason"])

    @property
    def checksum(self) -> str:
        """Sixteen hexadecimal digits that cover the time, the sender and the order of all those events."""
        return str(self["checksum"])

    def __reduce__(self) -> tuple[type[Result], tuple[dict[str, Any]]]:
        return Result, (self._fields(),)

    def __repr__(self) -> str:
        keys = ("stop_reason", "time", "committed_events", "checksum")
        return f"<weft.Result {', '.join(f'{key}={self[key]!r}' for key in keys)}>"
