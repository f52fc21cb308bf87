"""The results of experiments, studies and explanations, as DataFrames.

Each object holds the texts of the files that the `weft` command writes, whether they are new or stored.
"""

from __future__ import annotations

import io
import json
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar

from weft import _core
from weft._errors import ConfigError
from weft._options import FileName, file_name
from weft._report import Report

if TYPE_CHECKING:
    import pandas as pd

_ESTIMATE = ["count", "mean", "standard_deviation", "low", "high"]
_EXPLANATION_VERSION = 1


def _frame(rows: list[Any], columns: list[str]) -> pd.DataFrame:
    import pandas as pd

    return pd.DataFrame(rows, columns=columns)


def _parse_csv(text: str) -> pd.DataFrame:
    import pandas as pd

    frame = pd.read_csv(
        io.StringIO(text),
        dtype={"checksum": str},
        float_precision="round_trip",
        keep_default_na=False,
        na_values=[""],
        low_memory=False,
    )
    for name in frame.columns:
        if pd.api.types.infer_dtype(frame[name]) == "string":
            # Weft puts an apostrophe before text that a spreadsheet would take for a formula.
            frame[name] = frame[name].str.replace(r"^'(?=[-+=@\t\r])", "", regex=True)
    return frame


class _Files(Report):
    _JSON_FILE: ClassVar[str] = "results.json"

    def __init__(self, files: dict[str, str]) -> None:
        self._files = files
        self._json: dict[str, Any] = json.loads(files[self._JSON_FILE])

    def _fields(self) -> dict[str, Any]:
        return self._json

    def _table(self, name: str, *whole_columns: str) -> pd.DataFrame:
        """`whole_columns` reveal a file that a spreadsheet has saved with other separators or rounded seeds."""
        if name not in self._files:
            raise ConfigError(f"the folder of these results has no {name}")
        try:
            frame = _parse_csv(self._files[name])
        except ValueError as error:
            raise ConfigError(f"{name} is damaged: {error}") from None
        for column in whole_columns:
            if len(frame) > 0 and (column not in frame or frame[column].dtype.kind not in "iu"):
                raise ConfigError(
                    f"{name} is not as Weft wrote it: it has no column {column!r} of whole numbers. "
                    "Repeat the command that made the folder, to write the file again"
                )
        return frame

    def __reduce__(self) -> tuple[type[_Files], tuple[dict[str, str]]]:
        return type(self), (self._files,)


class Experiment(_Files):
    """The results of an experiment. It is also a mapping with the keys of its results.json."""

    @cached_property
    def runs(self) -> pd.DataFrame:
        """A row for each setting and replication: the varied options, `replication`, `seed` and the results."""
        return self._table("runs.csv", "replication", "seed")

    @cached_property
    def series(self) -> pd.DataFrame:
        """Like `runs`, with a row for each `time` of a sample. It needs the option `sample_every`."""
        if not any(setting["times"] for setting in self["settings"]):
            raise ConfigError("this experiment took no samples; run it with `sample_every`")
        return self._table("series.csv", "replication", "seed")

    @cached_property
    def estimates(self) -> pd.DataFrame:
        """A row for each setting and `result`, with its `mean` and the 95% interval from `low` to `high`."""
        return self._by_result("estimates", _ESTIMATE)

    @cached_property
    def differences(self) -> pd.DataFrame:
        """Like `estimates`, for each later setting minus the first, with `p_value` and `significant`."""
        return self._by_result("differences", [*_ESTIMATE, "p_value", "significant"])

    @cached_property
    def failures(self) -> pd.DataFrame:
        """A row for each run that failed, with its `replication`, `seed` and `error`."""
        columns = ["replication", "seed", "error"]
        rows = [
            (index, [failure[column] for column in columns])
            for index, setting in enumerate(self["settings"])
            for failure in setting["failures"]
        ]
        return self._with_options(rows, columns)

    def _by_result(self, key: str, columns: list[str]) -> pd.DataFrame:
        rows = [
            (index, [result, *(figures[column] for column in columns)])
            for index, setting in enumerate(self["settings"])
            for result, figures in setting[key].items()
        ]
        frame = self._with_options(rows, ["result", *columns])
        return frame.astype({column: float for column in columns if column not in ("count", "significant")})

    def _with_options(self, rows: list[tuple[int, list[Any]]], columns: list[str]) -> pd.DataFrame:
        """Begin each row with the varied options of its setting, with the types that they have in `runs`."""
        frame = _frame([cells for _, cells in rows], columns)
        settings = [setting["options"] for setting in self["settings"]]
        if settings[0]:
            options = _parse_csv(_frame(settings, list(settings[0])).to_csv(index=False))
            for position, name in enumerate(options.columns):
                values = options[name].take([index for index, _ in rows]).reset_index(drop=True)
                frame.insert(position, f"config.{name}" if name in columns else name, values)
        return frame

    def __repr__(self) -> str:
        size = f"{len(self['settings'])} settings with {self['replications']} replications"
        return f"<weft.Experiment of {self['model']}, {size}: see .runs, .estimates and .differences>"


class Study(_Files):
    """The results of a study. It is also a mapping with the keys of its results.json."""

    @cached_property
    def runs(self) -> pd.DataFrame:
        """A row for each timed run, as in results.csv."""
        return self._table("results.csv", "repeat")

    @cached_property
    def points(self) -> pd.DataFrame:
        """A row for each setting, with its `median_event_rate` and its `speedup`, as in points.csv."""
        return self._table("points.csv", "point")

    @cached_property
    def workers(self) -> pd.DataFrame:
        """A row for each worker of each setting, with where its time went, as in workers.csv."""
        return self._table("workers.csv", "point")

    def __repr__(self) -> str:
        return (
            f"<weft.Study of {self['model']}, {len(self['points'])} settings: see .points, .runs and .workers>"
        )


class Explanation(_Files):
    """Why a model stops scaling.

    It is also a mapping with the keys of `weft explain --json`, such as `verdict`, `events`,
    `critical_path_events` and `parallelism`.
    """

    _JSON_FILE = "explanation.json"
    _LP: ClassVar[list[str]] = ["lp", "name", "events", "work_share", "critical_share"]

    @cached_property
    def scaling(self) -> pd.DataFrame:
        """A row for each number of threads, with the `ceiling` and the `estimate` of the speed-up."""
        return _frame(self["scaling"], ["threads", "ceiling", "estimate", "crossing", "bottleneck", "advice"])

    @cached_property
    def hottest(self) -> pd.DataFrame:
        """The LPs with the most events."""
        return _frame(self["hottest"], self._LP)

    @cached_property
    def costliest(self) -> pd.DataFrame:
        """The LPs with the most work."""
        return _frame(self["costliest"], self._LP)

    @cached_property
    def critical(self) -> pd.DataFrame:
        """The LPs with the largest shares of the critical path."""
        return _frame(self["critical"], self._LP)

    @cached_property
    def over_time(self) -> pd.DataFrame:
        """The events and the parallelism in each interval of simulated time."""
        return _frame(self["over_time"], ["begin", "end", "events", "parallelism"])

    @cached_property
    def groups(self) -> pd.DataFrame:
        """Ranges of LPs, each with a list of the events that it `sent` to every range."""
        return _frame(self["groups"], ["first", "last", "sent"])

    def __repr__(self) -> str:
        return f"<weft.Explanation of {self['model']}: {self['verdict']}>"


def _text_of(file: Path) -> str:
    return file.read_bytes().decode("utf-8-sig", "replace")


def _read_explanation(file: Path) -> Explanation:
    try:
        explanation = Explanation({Explanation._JSON_FILE: _text_of(file)})
        version = int(explanation["format_version"])
        missing = {"model", "verdict", "scaling", "hottest", "over_time"} - set(explanation)
    except (ValueError, KeyError, TypeError) as error:
        raise ConfigError(f"{file} is not an explanation: {error}") from None
    if version > _EXPLANATION_VERSION:
        raise ConfigError(f"{file} has format_version {version}, and this Weft reads {_EXPLANATION_VERSION}")
    if missing:
        raise ConfigError(f"{file} is not an explanation: it lacks {min(missing)!r}")
    return explanation


def read(path: FileName) -> Experiment | Study | Explanation:
    """Open the folder of an experiment, a study or an explanation, or its JSON file. No model is needed."""
    file = Path(path)
    if file.is_dir():
        found = [file / kind._JSON_FILE for kind in (Study, Explanation) if (file / kind._JSON_FILE).exists()]
        if not found:
            raise ConfigError(f"{file} has neither results.json nor explanation.json")
        file = found[0]
    elif not file.exists():
        raise ConfigError(f"there is no folder or file {file}")
    if file.name == Explanation._JSON_FILE:
        return _read_explanation(file)
    files = _core.check_stored_results(file_name(file))
    kind = Study if files else Experiment
    files["results.json"] = _text_of(file)
    if file.name == "results.json":  # The tables beside a renamed file may be those of other results.
        for name in ("runs.csv", "series.csv", "results.csv", "points.csv", "workers.csv"):
            if file.with_name(name).is_file():
                files[name] = _text_of(file.with_name(name))
    return kind(files)
