"""One simulation, which Python runs, steps, copies and saves."""

from __future__ import annotations

import copy
import operator
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, ClassVar, Generic, TypeVar

from weft import _core
from weft._errors import CheckpointError, ConfigError
from weft._options import FileName, Given, GraphArrays, encode, file_name, option_table
from weft._progress import ProgressOption, listening
from weft._report import Result

if TYPE_CHECKING:
    import pandas as pd
    from typing_extensions import Self

State = TypeVar("State")
Event = TypeVar("Event")

_PICKLE_VERSION = 1


class BaseSimulation:
    """What `weft.Simulation` and the `Simulation` of your own model have in common.

    A run releases the GIL. While a call is under way, every other call on the same simulation raises
    `RuntimeError`, except `interrupt`. `copy.copy` and `copy.deepcopy` make clones, and a pickle holds a
    checkpoint.
    """

    __slots__ = ("__weakref__", "_given", "_model", "_session")

    def _create(self, model: _core._Model, options: dict[str, object]) -> None:
        self._model = model
        self._given = encode(model, "run", options)
        self._session = model.create(self._given.to_native(model))

    def _load(self, model: _core._Model, given: Given, source: bytes, is_file: bool) -> Self:
        self._model = model
        self._given = given
        self._session = model.load(given.to_native(model), source, is_file)
        return self

    @classmethod
    def _model_named(cls, name: str) -> _core._Model:
        raise NotImplementedError

    def run_until(self, end: float, *, progress: ProgressOption = None) -> Result:
        """Handle every event before the time `end`. Call it again to continue.

        `progress=True` shows a line on standard error. A function gets a `Progress` about ten times a second.
        After Ctrl-C, or an exception from that function, the simulation can go on with nothing lost.
        """
        if progress is None:
            return Result(self._session.run_to(end, False, None))
        with listening(progress) as listener:
            return Result(self._session.run_to(end, False, listener))

    def run_through(self, end: float) -> Result:
        """Like `run_until`, but also handle the events at exactly `end`. With `next_time`, step one instant."""
        return Result(self._session.run_to(end, True, None))

    def run(self, *, progress: ProgressOption = None) -> Result:
        """Run as `weft run` does: until the option `end`, or the model's default end, or else until no event is
        left. `progress` is as in `run_until`.
        """
        with listening(progress) as listener:
            return Result(self._session.run(listener))

    def interrupt(self) -> None:
        """Make the current run return, or the next one if none is under way. Any thread may call this."""
        self._session.interrupt()

    def now(self) -> float:
        """Return the simulated time that has been reached."""
        return self._session.now()

    def next_time(self) -> float | None:
        """Return the time of the earliest pending event, or None if there is none."""
        return self._session.next_time()

    def results(self) -> dict[str, Any]:
        """Return the model's own results as they are now: the key `results` of `weft run --json`."""
        return self._session.results()

    def config(self) -> dict[str, Any]:
        """Return the value of every option, including those that were left to Weft."""
        return self._session.config()

    def records(self, *, clear: bool = False) -> pd.DataFrame:
        """Return the records so far, with the columns of `weft run --records`.

        It needs the option `records=True`. Text columns are categorical. With `clear`, the simulation hands the
        records over instead of copying them, and the next call returns only later ones.
        """
        from weft._records import records_frame

        return records_frame(self._session.records(clear))

    def reseed(self, seed: int) -> None:
        """Start every random stream again from `seed`. States and pending events stay."""
        if not 0 <= operator.index(seed) < 2**64:
            raise ConfigError(f"reseed: expected a whole number from 0 to {2**64 - 1}, not {seed}")
        self._session.reseed(seed)

    def clone(self) -> Self:
        """Return an independent simulation with the same future. Call its `reseed` to get another future.

        With `records=True`, the clone collects its own records from now on. It writes no files.
        """
        clone = object.__new__(type(self))
        clone._model, clone._given, clone._session = self._model, self._given, self._session.clone()
        if attributes := self._attributes():
            vars(clone).update(attributes)
        return clone

    def save(self, file: FileName) -> None:
        """Write a checkpoint, which `load` and `weft run --resume` read. The file is replaced atomically."""
        self._session.save(file_name(file))

    def _attributes(self) -> dict[str, Any]:
        """Return the attributes that a subclass has added."""
        return getattr(self, "__dict__", {})

    def __copy__(self) -> Self:
        return self.clone()

    def __deepcopy__(self, memo: dict[int, Any]) -> Self:
        clone = memo[id(self)] = self.clone()
        clone._attributes().update(copy.deepcopy(self._attributes(), memo))
        return clone

    def __getstate__(self) -> dict[str, Any]:
        # The checkpoint has the absolute paths of the input files, and the copy must not write to the outputs.
        files = {option["name"] for option in option_table(self._model, "run").values() if option["is_file"]}
        options = {
            name: value if isinstance(value, bytes) else tuple(value)
            for name, (value,) in self._given.values.items()
            if name not in files or isinstance(value, GraphArrays)
        }
        return {
            "version": _PICKLE_VERSION,
            "model": self._model.name(),
            "options": options,
            "collects_records": self._given.collects_records,
            "checkpoint": self._session.save_to_bytes(),
            "attributes": self._attributes(),
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        if state["version"] > _PICKLE_VERSION:
            raise CheckpointError(
                f"the pickle has version {state['version']}, and this Weft reads {_PICKLE_VERSION}"
            )
        values: dict[str, list[bytes | GraphArrays]] = {
            name: [value if isinstance(value, bytes) else GraphArrays(*value)]
            for name, value in state["options"].items()
        }
        given = Given(values, state["collects_records"])
        self._load(self._model_named(state["model"]), given, state["checkpoint"], False)
        self._attributes().update(state["attributes"])

    def __repr__(self) -> str:
        kind = f"{type(self).__module__}.{type(self).__qualname__}"
        try:
            return f"<{kind} of {self._model.name()} at time {self.now():g}>"
        except RuntimeError:
            return f"<{kind} of {self._model.name()}, busy>"


class ModelSimulation(BaseSimulation, Generic[State, Event]):
    """The base of the class `Simulation` that `weft::python::bind` adds to a module, for use in its stubs.

    `state`, `modify` and `inject` raise `TypeError` unless the module has bound the types that they need.
    """

    __slots__ = ()
    _bound_model: ClassVar[_core._Model]

    def __init__(self, **options: object) -> None:
        """Take the options of the model's `run` command, with `_` for `-`. `records=True` collects records."""
        self._create(self._bound_model, options)

    @classmethod
    def _model_named(cls, name: str) -> _core._Model:
        return cls._bound_model

    @classmethod
    def load(cls, file: FileName, /, **options: object) -> Self:
        """Continue from a checkpoint. The options that affect the result are taken from it."""
        model = cls._bound_model
        return object.__new__(cls)._load(model, encode(model, "run", options), file_name(file), True)

    def state(self, lp: int) -> State:
        """Return a copy of the state of `lp`.

        If `State` cannot be copied, this is the state itself. Then only read it, and only between runs.
        """
        state: State = self._model.state(self._session, lp)
        return state

    def modify(self, lp: int, change: Callable[[State], object]) -> None:
        """Call `change` with the state of `lp`. It may change its argument, or return a new state.

        If it raises an exception, a `State` that can be copied stays as it was.
        """
        self._model.modify(self._session, lp, change)

    def inject(self, lp: int, time: float, event: Event) -> None:
        """Add an event from outside for `lp`, at an absolute time that is not before `now()`."""
        self._model.inject(self._session, lp, time, event)
