"""What the tests share: the `weft` command, with which they compare, and input files."""

import json
import subprocess
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any

ROOT = Path(__file__).parents[2]
NETWORK = ROOT / "examples" / "cpu_and_disk.toml"
FAST_NETWORK = ROOT / "examples" / "cpu_and_fast_disk.toml"
NEVER = 1e300
"""An end time that no run reaches, so that only an interrupt can end it."""


def command(*words: object, **options: object) -> str:
    """Run the `weft` command of the installed package, and return its output."""
    flags = [f"--{name.replace('_', '-')}={value}" for name, value in options.items()]
    arguments = [sys.executable, "-m", "weft", *map(str, words), *flags]
    return subprocess.run(arguments, check=True, stdout=subprocess.PIPE, text=True).stdout


def command_json(*words: object, **options: object) -> dict[str, Any]:
    parsed: dict[str, Any] = json.loads(command(*words, "--json", **options))
    return parsed


def outcome(result: Mapping[str, Any]) -> dict[str, Any]:
    """Return the part of a run's result that depends only on the model and its seed."""
    return {key: result[key] for key in ("stop_reason", "time", "committed_events", "checksum", "results")}
