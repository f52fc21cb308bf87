"""Checkpoints, pickles and other processes."""

import multiprocessing
import pickle
import shutil
from pathlib import Path

import pytest
from support import NETWORK, ROOT, command, command_json, outcome

import shop
import weft
from probes import ticker


def test_load_takes_the_model_and_its_options_from_the_checkpoint(
    tmp_path: Path, monkeypatch: pytest.MonkeyPatch
) -> None:
    monkeypatch.chdir(NETWORK.parent)
    sim = weft.Simulation("queueing", file=NETWORK.name, seed=5, warmup=2000, end=4000)
    sim.run_until(1000)
    monkeypatch.chdir(tmp_path)
    sim.save("saved")
    copies = [weft.Simulation.load("saved", threads=2), pickle.loads(pickle.dumps(sim))]
    assert [(copy.now(), copy.results()) for copy in copies] == [(1000, sim.results())] * 2
    assert [outcome(copy.run()) for copy in copies] == [outcome(sim.run())] * 2


def test_python_and_the_command_read_the_checkpoints_of_each_other(tmp_path: Path) -> None:
    expected = outcome(command_json("run", "phold", lps=30, remote=0.5, seed=4, end=8))
    command("run", "phold", lps=30, remote=0.5, seed=4, end=3, checkpoint=tmp_path / "first")
    sim = weft.Simulation.load(tmp_path / "first")
    sim.run_until(5)
    sim.save(tmp_path / "second")
    resumed = command_json("run", "phold", lps=30, remote=0.5, seed=4, end=8, resume=tmp_path / "second")
    assert outcome(resumed) == outcome(sim.run_until(8)) == expected


def test_a_checkpoint_of_a_release_loads() -> None:
    sim = weft.Simulation.load(ROOT / "tests" / "release" / "second" / "data" / "phold.weft")
    unbroken = weft.Simulation("phold", lps=8, events_per_lp=2, payload=5, delay="fixed", lookahead=0.5)
    assert outcome(sim.run_until(6)) == outcome(unbroken.run_until(6))


@pytest.mark.parametrize(
    ("method", "time"), [("run_until", 4), ("run_until", 5), ("run_through", 5), ("run_until", 7)]
)
def test_the_statistics_are_reset_once_wherever_a_copy_is_made(method: str, time: int) -> None:
    sim = ticker.Simulation(warmup=5)
    getattr(sim, method)(time)
    for each in (sim.clone(), pickle.loads(pickle.dumps(sim)), sim):
        assert each.run()["results"]["count"] == 6  # The ticks at 5 to 10.


def test_a_copy_is_prepared_as_the_original_was() -> None:
    sim = ticker.Simulation(lps=3, seed=11)
    sim.run_until(100)  # Long after the last tick, which the time average must remember.
    sim.reseed(12)
    copy = pickle.loads(pickle.dumps(pickle.loads(pickle.dumps(sim))))
    assert (copy.config()["lps"], copy.config()["seed"], copy.results()["first_seed"]) == (6, 12, 11)
    assert copy.results() == sim.results() == sim.clone().results()


def test_a_checkpoint_of_another_run_is_refused(tmp_path: Path) -> None:
    file = Path(shutil.copy(NETWORK, tmp_path))
    saved = tmp_path / "saved"
    weft.Simulation("queueing", file=file).save(saved)
    with pytest.raises(weft.CheckpointError, match="made with `seed` 1, and `seed` 2"):
        weft.Simulation.load(saved, seed=2)
    with pytest.raises(weft.CheckpointError, match="another model: queueing, not shop"):
        shop.Simulation.load(saved)
    with pytest.raises(weft.ConfigError, match="would replace the checkpoint"):
        weft.Simulation.load(saved, records=saved)
    file.write_text(file.read_text().replace("service = 10", "service = 11"))
    with pytest.raises(weft.CheckpointError, match="have changed"):
        weft.Simulation.load(saved)


def test_missing_and_damaged_checkpoints_are_refused(tmp_path: Path) -> None:
    sim = weft.Simulation("phold", lps=50)
    with pytest.raises(weft.CheckpointError):
        sim.save(tmp_path / "no folder" / "saved")
    with pytest.raises(weft.CheckpointError, match="No such file"):
        weft.Simulation.load(tmp_path / "saved")
    sim.save(tmp_path / "saved")
    (tmp_path / "cut").write_bytes((tmp_path / "saved").read_bytes()[:-40])
    with pytest.raises(weft.CheckpointError):
        weft.Simulation.load(tmp_path / "cut")


def test_a_stored_pickle_of_version_1_loads() -> None:
    sim = pickle.loads((ROOT / "tests" / "python" / "data" / "version-1.pickle").read_bytes())
    unbroken = weft.Simulation("phold", graph=[(0, 1), (1, 2)], events_per_lp=2, seed=3, records=True)
    assert (sim.now(), outcome(sim.run_until(4))) == (2, outcome(unbroken.run_until(4)))
    assert list(sim.records()["time"]) == list(unbroken.records().query("time >= 2")["time"])


def test_a_newer_pickle_is_refused() -> None:
    sim = weft.Simulation("phold", lps=1)
    with pytest.raises(weft.CheckpointError, match="version 2"):
        sim.__setstate__({**sim.__getstate__(), "version": 2})


class Labelled(shop.Simulation):
    label = ""


def test_copies_keep_a_subclass_and_its_attributes() -> None:
    sim = Labelled()
    sim.label = "mine"
    for copy in (sim.clone(), pickle.loads(pickle.dumps(sim))):
        assert (type(copy), copy.label) == (Labelled, "mine")


def continue_with_seed(sim: weft.BaseSimulation, seed: int) -> weft.Result:
    sim.reseed(seed)
    return sim.run_until(6)


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
@pytest.mark.parametrize("method", ["fork", "spawn", "forkserver"])
def test_a_pool_of_processes_continues_simulations(method: str) -> None:
    sims = [weft.Simulation("phold", lps=40, threads=2), shop.Simulation(threads=2)]
    for sim in sims:
        sim.run_until(3)
    tasks = [(sim, seed) for sim in sims for seed in (5, 6)]
    with multiprocessing.get_context(method).Pool(1) as pool:
        results = pool.starmap(continue_with_seed, tasks)
        with pytest.raises(weft.ModelError) as caught:
            pool.apply(continue_with_seed, (ticker.Simulation(fail_at=2), 1))
    assert list(map(outcome, results)) == [
        outcome(continue_with_seed(sim.clone(), seed)) for sim, seed in tasks
    ]
    assert caught.value.time == 2


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_forked_child_continues_a_simulation_whose_threads_have_started() -> None:
    sim = weft.Simulation("phold", lps=40, threads=2)
    sim.run_until(3)
    context = multiprocessing.get_context("fork")
    queue = context.SimpleQueue()
    child = context.Process(target=lambda: queue.put(sim.run_until(6).checksum))
    child.start()
    child.join()
    assert child.exitcode == 0
    assert queue.get() == sim.run_until(6).checksum
