"""Turns keyword arguments into the options of the command line, which C++ then checks and reads."""

from __future__ import annotations

import functools
import numbers
import os
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

from weft import _core
from weft._errors import ConfigError, UnknownOptionError

if TYPE_CHECKING:
    import pandas as pd

FileName = str | os.PathLike[str]

_INSTEAD = {
    "checkpoint": "call save()",
    "checkpoint_every": "call save() between runs",
    "resume": "call Simulation.load()",
    "reseed": "call reseed()",
    "timeline": "use the command, as in `python -m weft run`",
}


class GraphArrays(NamedTuple):
    """A graph in memory. Pickles hold it as a plain tuple."""

    edges: bytes
    weights: bytes
    numbers: bytes
    names: list[bytes]
    directed: bool


class Given(NamedTuple):
    """The options of one call. `values` has a list for each option, under its name on the command line."""

    values: dict[str, list[bytes | GraphArrays]]
    collects_records: bool = False

    def to_native(self, model: _core._Model) -> _core._Options:
        native = model.new_options()
        native.collects_records = self.collects_records
        for name, values in self.values.items():
            texts = [
                value if isinstance(value, bytes) else native.add_graph(*value[:4]).encode() for value in values
            ]
            native.add(name, b",".join(texts))
        return native


@functools.cache
def option_table(model: _core._Model, command: str) -> dict[str, dict[str, Any]]:
    """Return the options of `command`, by their names in Python."""
    return {row["name"].replace("-", "_"): row for row in model.option_table(command)}


def options_frame(model: _core._Model, command: str) -> pd.DataFrame:
    import pandas as pd

    if command not in ("run", "experiment", "study", "explain"):
        raise ConfigError(f"expected the command 'run', 'experiment', 'study' or 'explain', not {command!r}")
    table = option_table(model, command)
    frame = pd.DataFrame(list(table.values()), index=pd.Index(list(table), name="option"), dtype=object)
    return frame[["default", "allowed", "help"]]


def did_you_mean(word: str, known: Iterable[str]) -> tuple[str | None, str]:
    """Return the near miss among `known`, if there is one, and the words for a message."""
    suggestion = _core.near_miss(word, list(known))
    return (suggestion, f" (did you mean {suggestion!r}?)") if suggestion else (None, "")


def is_networkx_graph(value: object) -> bool:
    return hasattr(value, "is_directed") and hasattr(value, "edges")


def encode(model: _core._Model, command: str, options: Mapping[str, object]) -> Given:
    """Check the names of `options`. In an experiment or a study, each may have a list of values."""
    table = option_table(model, command)
    values: dict[str, list[bytes | GraphArrays]] = {}
    collects_records = False
    for keyword, value in options.items():
        option = table.get(keyword) or table.get(keyword.removesuffix("_"))
        if option is None:
            raise _unknown_option(model, keyword, table)
        if option["name"] in values:
            raise ConfigError(f"`{keyword}` is given twice")
        if option["name"] == "records" and isinstance(_plain(value), bool):
            collects_records = bool(value)
        elif value is not None:
            values[option["name"]] = _encode_values(option, keyword, value, command in ("experiment", "study"))
    if collects_records and command != "run":
        raise ConfigError(f"`records`: {command}() keeps no records; use a Simulation for them")
    _complete_graph_options(values)
    return Given(values, collects_records)


def _complete_graph_options(values: dict[str, list[bytes | GraphArrays]]) -> None:
    in_memory = [graph for graph in values.get("graph", []) if isinstance(graph, GraphArrays)]
    if in_memory and "columns" in values:
        raise ConfigError("`columns` applies only to files; select the columns of the array instead")
    directions = {graph.directed for graph in in_memory}
    if True in directions and "directed" not in values:
        if len(directions) > 1:
            raise ConfigError("`graph`: only some of the graphs are directed; give `directed`")
        values["directed"] = [b"true"]


def _plain(value: Any) -> Any:
    """Turn a scalar of NumPy into one of Python."""
    return value.item() if getattr(value, "ndim", None) == 0 else value


def _unknown_option(model: _core._Model, keyword: str, known: Iterable[str]) -> UnknownOptionError:
    if keyword in _INSTEAD:
        return UnknownOptionError(f"{keyword!r} is not an option in Python; {_INSTEAD[keyword]}", keyword)
    suggestion, hint = did_you_mean(keyword, known)
    return UnknownOptionError(f"{model.name()} has no option {keyword!r}{hint}", keyword, suggestion)


def _is_list(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes) and getattr(value, "ndim", 1) > 0


def _is_list_of_graphs(value: object) -> bool:
    def is_graph(item: object) -> bool:
        return isinstance(item, str | os.PathLike) or is_networkx_graph(item) or getattr(item, "ndim", 0) == 2

    return isinstance(value, list | tuple) and all(map(is_graph, value))


def _encode_values(
    option: dict[str, Any], keyword: str, value: Any, takes_lists: bool
) -> list[bytes | GraphArrays]:
    if not takes_lists or isinstance(value, str):  # A string may be a list already, as in "1,2,...,8".
        return [_encode_value(option, keyword, value)]
    is_list = _is_list_of_graphs(value) if _takes_graph(option) else _is_list(value)
    items = [_encode_value(option, keyword, item) for item in (value if is_list else [value])]
    if not items:
        raise ConfigError(f"`{keyword}`: the list is empty")
    return [item.replace(b",", b"\\,") if isinstance(item, bytes) else item for item in items]


def _takes_graph(option: dict[str, Any]) -> bool:
    return bool(option["name"] == "graph" and option["is_file"])


def _encode_value(option: dict[str, Any], keyword: str, value: Any) -> bytes | GraphArrays:
    if isinstance(value, str | bytes | os.PathLike):
        return file_name(value)
    if _takes_graph(option):
        from weft._graphs import graph_arrays

        return graph_arrays(value)
    value = _plain(value)
    if isinstance(value, bool) and not option["is_file"]:
        words = (b"off", b"on") if "on" in option["words"] else (b"false", b"true")
        return words[value]
    if isinstance(value, numbers.Real) and not option["is_file"]:
        is_whole = isinstance(value, int) or (float(value).is_integer() and abs(float(value)) < 2**64)
        return str(int(value) if is_whole else float(value)).encode()  # type: ignore[call-overload]
    advice = "; experiment() and study() take lists" if _is_list(value) else ""
    raise ConfigError(f"`{keyword}`: expected {option['allowed']}, not {value!r}{advice}")


def file_name(name: FileName | bytes) -> bytes:
    """Encode `name` for C++, where the system would ignore all that follows a null character."""
    encoded = os.fsencode(name)
    if b"\0" in encoded:
        raise ConfigError(f"{name!r} contains a null character")
    return encoded
