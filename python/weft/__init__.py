"""Weft: parallel discrete-event simulation, driven from Python with handlers in C++.

>>> import weft
>>> sim = weft.Simulation("phold", lps=1000, seed=7)
>>> sim.run_until(10.0)["stop_reason"]
'end_time'

Options are those of the `weft` command, with `_` for `-`. `weft.options(model)` lists them.
"""

from weft import _core
from weft._built_in import Simulation, cmake_dir, experiment, explain, models, options, study
from weft._errors import (
    CheckpointError,
    ChecksumError,
    ConfigError,
    Error,
    ModelError,
    UnknownOptionError,
    WeftWarning,
)
from weft._errors import MemoryError as MemoryError  # Not in __all__, where it would hide the built-in one.
from weft._progress import Progress
from weft._report import Result
from weft._simulation import BaseSimulation, ModelSimulation
from weft._tables import Experiment, Explanation, Study, read

__version__: str = _core.version.split()[0]

__all__ = [
    "BaseSimulation",
    "CheckpointError",
    "ChecksumError",
    "ConfigError",
    "Error",
    "Experiment",
    "Explanation",
    "ModelError",
    "ModelSimulation",
    "Progress",
    "Result",
    "Simulation",
    "Study",
    "UnknownOptionError",
    "WeftWarning",
    "cmake_dir",
    "experiment",
    "explain",
    "models",
    "options",
    "read",
    "study",
]

# Pickles, tracebacks and help() then use the public names, which stay valid when the private files move.
for _name in [*__all__, "MemoryError"]:
    globals()[_name].__module__ = __name__
