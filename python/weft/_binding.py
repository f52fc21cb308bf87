"""Fills the module of a user's model. `weft::python::bind` calls this while that module is being imported."""

from __future__ import annotations

from types import ModuleType
from typing import TYPE_CHECKING, Any

from weft import _built_in, _core
from weft._commands import carry_out, with_warnings
from weft._options import FileName, option_table, options_frame
from weft._progress import ProgressOption
from weft._simulation import ModelSimulation
from weft._tables import Experiment, Explanation, Study

if TYPE_CHECKING:
    import pandas as pd

_PROTOCOL_VERSION = 1  # As in python/binding/classes.hpp.


def _class_docstring(model: _core._Model) -> str:
    lines = [
        f"{name}: {option['help']} ({option['allowed']})" for name, option in option_table(model, "run").items()
    ]
    return "\n".join([f"One simulation of {model.name()}: {model.help()}", "", "Options:", *lines])


def bind(module: ModuleType, model: _core._Model, protocol_version: int) -> None:
    if protocol_version != _PROTOCOL_VERSION:
        raise ImportError(f"{module.__name__} was built for another version of Weft; build it again")

    class Simulation(ModelSimulation[Any, Any]):
        __doc__ = _class_docstring(model)
        __slots__ = ()
        _bound_model = model

    def experiment(
        *, out: FileName | None = None, progress: ProgressOption = None, **options: object
    ) -> Experiment:
        return with_warnings(Experiment(carry_out(model, "experiment", options, out, progress)))

    def study(*, out: FileName | None = None, progress: ProgressOption = None, **options: object) -> Study:
        return Study(carry_out(model, "study", options, out, progress))

    def explain(
        *, out: FileName | None = None, progress: ProgressOption = None, **options: object
    ) -> Explanation:
        return Explanation(carry_out(model, "explain", options, out, progress))

    def options(command: str = "run") -> pd.DataFrame:
        return options_frame(model, command)

    for member in (Simulation, experiment, study, explain, options):
        # Pickle finds a class or a function by these two names.
        member.__module__, member.__qualname__ = module.__name__, member.__name__
        member.__doc__ = member.__doc__ or getattr(_built_in, member.__name__).__doc__
        setattr(module, member.__name__, member)
