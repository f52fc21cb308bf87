"""`experiment`, `study` and `explain`, for any model."""

from collections.abc import Mapping

from weft import _core
from weft._errors import warn
from weft._options import FileName, encode, file_name
from weft._progress import ProgressOption, listening
from weft._tables import Experiment


def carry_out(
    model: "_core._Model",
    command: str,
    options: Mapping[str, object],
    out: FileName | None,
    progress: ProgressOption,
) -> dict[str, str]:
    """Return the texts of the command's files, by name."""
    given = encode(model, command, options).to_native(model)
    with listening(progress) as listener:
        return model.carry_out(command, given, b"" if out is None else file_name(out), listener)


def with_warnings(experiment: Experiment) -> Experiment:
    """Warn about failed runs and unmet precision, which are easy to overlook in the tables."""
    errors = [failure["error"] for setting in experiment["settings"] for failure in setting["failures"]]
    if errors:
        warn(f"{len(errors)} of the runs failed, and .failures lists them; the first: {errors[0]}")
    if experiment["imprecise"]:
        warn(f"`precision` was not reached for {', '.join(experiment['imprecise'])}; raise `max_replications`")
    return experiment
