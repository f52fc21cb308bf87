"""Weft's exceptions and warnings. The binding calls `make_error` and `report_note`."""

import builtins
import logging
import os
import re
import sys
import warnings
from types import FrameType
from typing import Any


class Error(Exception):
    """The base of Weft's exceptions."""


class ConfigError(Error, ValueError):
    """An option, an argument or an input file is invalid. The call that raises it has no effect."""


class UnknownOptionError(ConfigError, TypeError):
    """There is no `option` of that name. `suggestion` is the one that was probably meant, or None."""

    def __init__(self, message: str, option: str = "", suggestion: str | None = None) -> None:
        super().__init__(message)
        self.option = option
        self.suggestion = suggestion


class ModelError(Error, RuntimeError):
    """A handler threw an exception, or broke a rule, in an event that really happened.

    `lp` is the LP's number, or None for the model's `observe`. `time` is the simulated time, and `cause` is the
    message of the C++ exception.
    """

    def __init__(
        self, message: str, lp: int | None = None, time: float = 0.0, cause: str | None = None
    ) -> None:
        super().__init__(message)
        self.lp = lp
        self.time = time
        self.cause = cause


class MemoryError(Error, builtins.MemoryError):
    """The model needs more memory than the option `memory` or the machine allows."""


class CheckpointError(Error, RuntimeError):
    """A checkpoint cannot be written, or is damaged, or does not belong to this model and these options."""


class ChecksumError(Error, RuntimeError):
    """Two runs of a study committed different events, so a handler has a hidden input."""


class WeftWarning(UserWarning):
    """Something that the `weft` command would print as a warning."""


_CLASSES: dict[str, type[Error]] = {
    "config": ConfigError,
    "memory": MemoryError,
    "checkpoint": CheckpointError,
    "checksum": ChecksumError,
}


def _in_python_spelling(message: str) -> str:
    """Rewrite the options that a message names: --events-per-lp becomes `events_per_lp`."""
    message = message.replace("; see --help", "")
    return re.sub(r"(?<![^\s(])--([a-z][\w-]*)", lambda found: f"`{found[1].replace('-', '_')}`", message)


def make_error(fields: dict[str, Any]) -> Exception:
    """Return the exception for the fields of python/bridge/errors.hpp."""
    kind, message = fields["kind"], fields["message"]
    if kind == "model":
        return ModelError(message, fields["lp"], fields["time"], fields["cause"])
    if kind == "system":
        return OSError(fields["errno"], message)
    return _CLASSES[kind](_in_python_spelling(message))


def warn(message: str) -> None:
    """Issue a `WeftWarning` that points at the first caller outside this package."""
    package = os.path.dirname(__file__)
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame is not None and os.path.dirname(frame.f_code.co_filename) == package:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, WeftWarning, stacklevel=level)


def report_note(text: str) -> None:
    """Pass on a line that the `weft` command would print to standard error."""
    text = _in_python_spelling(text)
    if text.startswith("warning: "):
        warn(text.removeprefix("warning: "))
    else:
        logging.getLogger("weft").info(text)
