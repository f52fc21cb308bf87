"""The built-in models, which are chosen by name."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from weft import _core
from weft._commands import carry_out, with_warnings
from weft._errors import CheckpointError, ConfigError
from weft._options import FileName, did_you_mean, encode, file_name, options_frame
from weft._progress import ProgressOption
from weft._simulation import BaseSimulation
from weft._tables import Experiment, Explanation, Study

if TYPE_CHECKING:
    import pandas as pd
    from typing_extensions import Self

_MODELS = {model.name(): model for model in _core.models}


def _built_in(name: str) -> _core._Model:
    if name not in _MODELS:
        hint = did_you_mean(str(name), _MODELS)[1]
        raise ConfigError(f"unknown model {name!r}{hint}: expected one of {', '.join(_MODELS)}")
    return _MODELS[name]


class Simulation(BaseSimulation):
    """One simulation of a built-in model: "phold", "queueing" or "epidemic".

    The options are those of `weft run`, with `_` for `-`, and `weft.options(model)` lists them. In addition,
    `records=True` collects the records, and `graph` may be a NetworkX graph or an array of edges.
    """

    __slots__ = ()

    def __init__(self, model: str, /, **options: object) -> None:
        self._create(_built_in(model), options)

    @classmethod
    def _model_named(cls, name: str) -> _core._Model:
        return _built_in(name)

    @classmethod
    def load(cls, file: FileName, /, **options: object) -> Self:
        """Continue from a checkpoint of `save` or of `weft run --checkpoint`.

        The model and the options that affect the result are taken from the checkpoint. Give `graph` again if it
        was not a file, and give any input file again if the command wrote the checkpoint.
        """
        name = _core.model_of_checkpoint(file_name(file))
        if name not in _MODELS:
            raise CheckpointError(f"{file} is not of a built-in model; load it with the module of its model")
        model = _MODELS[name]
        return object.__new__(cls)._load(model, encode(model, "run", options), file_name(file), True)


def models() -> dict[str, str]:
    """Return the name and the description of each built-in model."""
    return {name: model.help() for name, model in _MODELS.items()}


def options(model: str, /, command: str = "run") -> pd.DataFrame:
    """List a model's options for "run" (a `Simulation`), "experiment", "study" or "explain"."""
    return options_frame(_built_in(model), command)


def experiment(
    model: str, /, *, out: FileName | None = None, progress: ProgressOption = None, **options: object
) -> Experiment:
    """Compare a model's results between settings, with replications on all cores, as `weft experiment` does.

    An option of the model may be a list, and each combination is a setting. Write `from_` for `--from`. With
    `out`, the results and a report go to that folder, and after Ctrl-C the same call resumes. `progress` is
    True, or a function that gets a `Progress`.
    """
    return with_warnings(Experiment(carry_out(_built_in(model), "experiment", options, out, progress)))


def study(
    model: str, /, *, out: FileName | None = None, progress: ProgressOption = None, **options: object
) -> Study:
    """Measure a model's speed under several settings, as `weft study` does.

    Any option of a run may be a list, such as `threads=[1, 2, 4]`. `out` and `progress` are as in `experiment`.
    """
    return Study(carry_out(_built_in(model), "study", options, out, progress))


def explain(
    model: str, /, *, out: FileName | None = None, progress: ProgressOption = None, **options: object
) -> Explanation:
    """Find out from one sequential run why a model stops scaling, as `weft explain` does.

    With `out`, the explanation and a report go to that folder. `progress` is as in `experiment`.
    """
    return Explanation(carry_out(_built_in(model), "explain", options, out, progress))


def installation_prefix() -> Path:
    """Return the folder that has Weft's command, headers and libraries."""
    return Path(_core.__file__).parent


def cmake_dir() -> Path:
    """Return the value of `weft_DIR` with which CMake finds the headers and the libraries in this package."""
    return installation_prefix() / "lib" / "cmake" / "weft"
