"""Running, stepping and cloning the built-in models."""

import copy
import json
import pickle
from pathlib import Path
from typing import Any

import numpy as np
import pytest
from support import NETWORK, ROOT, command, command_json, outcome

import weft

CONTACTS = ROOT / "tests" / "release" / "data" / "contacts.txt"
RUNS: list[tuple[str, dict[str, Any]]] = [
    ("phold", {"lps": 100, "seed": 7, "end": 10}),
    ("phold", {"lps": 8, "events_per_lp": 2, "payload": 16, "population": "variable"}),
    ("queueing", {"file": NETWORK, "warmup": 500, "end": 5000}),
    ("epidemic", {"graph": CONTACTS, "recovery_rate": 0.001, "seed": 3}),
]


@pytest.mark.parametrize("threads", ["auto", 2])
@pytest.mark.parametrize(("model", "options"), RUNS)
def test_a_run_gives_what_the_command_prints(model: str, options: dict[str, Any], threads: object) -> None:
    expected = command_json("run", model, threads=threads, memory="1G", **options)
    sim = weft.Simulation(model, threads=threads, memory="1G", **options)
    result = sim.run()
    assert list(result) == list(expected)
    assert outcome(result) == outcome(expected)
    assert result["config"] == expected["config"] == sim.config()
    assert sim.results() == expected["results"]
    assert sim.now() == expected["time"]


def test_steps_across_the_warm_up_end_like_one_run() -> None:
    sim = weft.Simulation("queueing", file=NETWORK, warmup=500)
    for end in range(100, 2000, 100):
        sim.run_until(end)
    result = sim.run_until(2000)
    assert outcome(result) == outcome(command_json("run", "queueing", NETWORK, warmup=500, end=2000))
    assert result["config"]["end"] == 2000


def test_next_time_and_run_through_step_one_instant() -> None:
    sim = weft.Simulation("phold", lps=3, events_per_lp=1)
    for events in range(1, 20):
        time = sim.next_time()
        assert time is not None
        assert sim.run_through(time).committed_events == events
        assert sim.now() == time


def test_a_drained_simulation_has_no_next_time() -> None:
    sim = weft.Simulation("epidemic", graph=CONTACTS)
    assert sim.run().stop_reason == "drained"
    assert sim.next_time() is None


def test_a_result_keeps_its_values_when_the_simulation_goes_on_or_ends() -> None:
    ends = [1000, 2000, 3000]
    sim = weft.Simulation("queueing", file=NETWORK)
    kept = [sim.run_until(end) for end in ends]
    del sim
    for end, result in zip(ends, kept, strict=True):
        assert outcome(result) == outcome(dict(weft.Simulation("queueing", file=NETWORK).run_until(end)))


def test_a_result_is_a_mapping_with_attributes() -> None:
    result = weft.Simulation("phold", lps=4).run_until(2)
    assert result.checksum in repr(result)
    assert result.rollbacks == result["rollbacks"]
    assert json.loads(json.dumps(dict(result))) == result == pickle.loads(pickle.dumps(result))
    assert "wall_seconds" in dir(result)
    assert result.get("nothing") is None
    assert not hasattr(result, "nothing")


@pytest.mark.parametrize(("model", "options"), RUNS)
def test_a_clone_has_the_same_future(model: str, options: dict[str, Any]) -> None:
    sim = weft.Simulation(model, **options)
    sim.run_until(0.5)
    clones = [sim.clone(), copy.copy(sim), copy.deepcopy(sim)]
    expected = outcome(sim.run())
    del sim
    assert [outcome(clone.run()) for clone in clones] == [expected] * 3


def test_reseeding_gives_the_future_of_the_command(tmp_path: Path) -> None:
    command("run", "phold", lps=20, end=5, checkpoint=tmp_path / "at5")
    expected = command_json("run", "phold", lps=20, end=9, resume=tmp_path / "at5", reseed=2**64 - 1)
    sim = weft.Simulation("phold", lps=20)
    before = sim.run_until(5)
    other = sim.clone()
    sim.reseed(2**64 - 1)
    assert outcome(sim.run_until(9)) == outcome(expected) != outcome(other.run_until(9))
    assert (before["config"]["seed"], sim.config()["seed"], other.config()["seed"]) == (1, 2**64 - 1, 1)


def test_options_take_the_values_that_python_users_write() -> None:
    config = weft.Simulation(
        "phold",
        lps=1e2,
        seed=np.uint64(2**63),
        remote=np.float32(0.5),
        profile=np.True_,
        null_skip=False,
        end=None,
    ).config()
    assert [config[key] for key in ("lps", "seed", "remote", "profile", "null_skip")] == [
        100,
        2**63,
        0.5,
        True,
        "off",
    ]


def test_models_and_their_options_are_listed() -> None:
    assert list(weft.models()) == ["phold", "queueing", "epidemic"]
    assert weft.options("phold").loc["events_per_lp", "default"] == 16
    assert "sample_every" in weft.options("queueing", "experiment").index
    assert weft.__version__ in command("--version")


def test_everything_public_has_a_docstring() -> None:
    members = [getattr(weft, name) for name in weft.__all__]
    classes = [member for member in members if isinstance(member, type)]
    methods = [getattr(kind, name) for kind in classes for name in vars(kind) if not name.startswith("_")]
    assert [member for member in members + methods if member is not None and not member.__doc__] == []
