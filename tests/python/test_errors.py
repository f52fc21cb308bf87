"""Bad input, and models that fail."""

import errno
import pickle
from pathlib import Path
from typing import Any

import pytest
from support import NETWORK

import weft
from probes import ticker


@pytest.mark.parametrize("call", [weft.Simulation, weft.experiment, weft.study, weft.explain])
def test_a_misspelt_option_suggests_the_right_one(call: Any) -> None:
    with pytest.raises(weft.UnknownOptionError, match="did you mean 'events_per_lp'") as caught:
        call("phold", event_per_lp=2)
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.option, error.suggestion) == ("event_per_lp", "events_per_lp")
    assert isinstance(error, TypeError)


@pytest.mark.parametrize(
    ("model", "options", "message"),
    [
        ("pholt", {}, "did you mean 'phold'"),
        ("phold", {"events_per_lp": -1}, "`events_per_lp`: expected a whole number"),
        ("phold", {"lps": 2.5}, "not '2.5'"),
        ("phold", {"lps": True}, "not 'true'"),
        ("phold", {"lps": [1, 2]}, r"study\(\) take lists"),
        ("phold", {"lps": 1, "lps_": 2}, "given twice"),
        ("phold", {"remote": float("nan")}, "not 'nan'"),
        ("phold", {"sync": "windo"}, "did you mean window"),
        ("phold", {"replications": 3}, r"use experiment\(\)"),
        ("phold", {"resume": "file"}, r"Simulation.load\(\)"),
        ("phold", {"trace": True}, "the name of a file"),
        ("phold", {"graph": [(0, 1, 2)], "columns": "2:3"}, "applies only to files"),
        ("queueing", {}, "needs a FILE"),
        ("queueing", {"file": "no--such.toml"}, "no--such.toml"),
        ("queueing", {"file": f"{NETWORK}\0"}, "null character"),
    ],
)
def test_bad_options_are_refused(model: str, options: dict[str, Any], message: str) -> None:
    with pytest.raises(weft.ConfigError, match=message):
        weft.Simulation(model, **options)


@pytest.mark.parametrize("call", [weft.experiment, weft.study, weft.explain])
def test_only_a_simulation_collects_records(call: Any) -> None:
    with pytest.raises(weft.ConfigError, match="records"):
        call("phold", records=True)


def test_a_refused_call_leaves_the_simulation_usable() -> None:
    sim = weft.Simulation("phold", lps=4)
    with pytest.raises(ValueError, match="NaN"):
        sim.run_until(float("nan"))
    with pytest.raises(TypeError, match="must be real number, not str"):
        sim.run_until("3")  # type: ignore[arg-type]
    with pytest.raises(weft.ConfigError, match="reseed"):
        sim.reseed(-1)
    with pytest.raises(weft.ConfigError, match="records=True"):
        sim.records()
    with pytest.raises(TypeError, match="progress"):
        sim.run(progress="yes")  # type: ignore[arg-type]
    assert sim.run_until(3).checksum == weft.Simulation("phold", lps=4).run_until(3).checksum


@pytest.mark.parametrize("threads", [1, 2])
def test_a_model_error_has_its_lp_its_time_and_its_cause(threads: int) -> None:
    sim = ticker.Simulation(fail_at=3, threads=threads, records=True)
    with pytest.raises(weft.ModelError, match=r"LP 1 at time 3.*boom") as caught:
        sim.run()
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.lp, error.time, error.cause) == (1, 3.0, "boom")
    assert list(sim.records()["time"]) == [1, 1, 2, 2, 3]
    assert sim.results()["count"] == 3
    with pytest.raises(weft.ModelError):
        sim.run()


def test_a_study_passes_a_model_error_on() -> None:
    with pytest.raises(weft.ModelError) as caught:
        ticker.study(fail_at=3, threads=1)
    assert (caught.value.lp, caught.value.cause) == (1, "boom")


def test_a_result_that_cannot_be_read_fails_only_where_it_is_used() -> None:
    sim = ticker.Simulation(bad_result=True)
    first = sim.run_until(2)
    assert sim.run_until(4).committed_events == 6
    assert first.committed_events == 2
    with pytest.raises(RuntimeError, match="no result"):
        first["results"]


def test_a_model_that_does_not_fit_raises_a_memory_error() -> None:
    with pytest.raises(weft.MemoryError) as caught:
        weft.Simulation("phold", lps=1_000_000, memory="1M")
    assert isinstance(caught.value, MemoryError)


def test_a_failed_write_is_an_os_error() -> None:
    with pytest.raises(OSError, match="/dev/full") as caught:
        weft.Simulation("phold", records="/dev/full")
    assert caught.value.errno == errno.ENOSPC


def test_a_warning_points_at_the_caller(tmp_path: Path) -> None:
    overloaded = tmp_path / "overloaded.toml"
    overloaded.write_text('[[station]]\nname = "desk"\ninterarrival = 1\nservice = 2\n')
    with pytest.warns(weft.WeftWarning, match="desk") as caught:
        weft.Simulation("queueing", file=overloaded)
    assert caught[0].filename == __file__
