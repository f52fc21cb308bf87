"""The modules of users' models: the template project, and the probes."""

import gc
import pickle
from pathlib import Path
from types import ModuleType

import gymnasium
import pytest
import shop_env
from gymnasium.utils.env_checker import check_env
from support import outcome

import shop
import weft
from probes import mill, ticker
from weft import _binding, _core


def test_one_call_gives_a_module_all_the_commands(tmp_path: Path) -> None:
    sim = shop.Simulation(stock=3, demand=2, records=True)
    result = sim.run()
    assert (result["model"], result.time) == ("shop", 7)
    assert sim.records()["served"].sum() == result["results"]["sold"] == 12
    assert list(shop.experiment(stock=[1, 2], replications=2).runs["sold"]) == [4, 4, 8, 8]
    assert shop.explain(stock=3, demand=2).events == result.committed_events
    assert set(shop.study(stock=3, demand=2, threads=1, repeat=1).runs["checksum"]) == {result.checksum}
    assert shop.study(stock=3, threads=1, repeat=1)["command"] == "shop study --stock=3 --threads=1 --repeat=1"
    assert shop.options().loc["stock", "default"] == 20
    assert "Customers a day" in str(shop.Simulation.__doc__)
    sim.save(tmp_path / "saved")
    assert outcome(shop.Simulation.load(tmp_path / "saved").run_until(9)) == outcome(sim.run_until(9))


@pytest.mark.parametrize("threads", [1, 2])
def test_state_modify_and_inject(threads: int) -> None:
    sim = shop.Simulation(stock=0, demand=0.001, threads=threads)
    copy = sim.state(1)
    copy.stock = 100
    assert sim.state(1).stock == 0
    sim.modify(1, lambda state: setattr(state, "stock", 5))
    sim.modify(2, lambda _: copy)
    sim.inject(1, 0.5, shop.Delivery(items=2))
    sim.run_until(1)
    assert [sim.state(lp).stock for lp in range(4)] == [0, 7, 100, 0]


def test_a_result_does_not_see_a_later_change() -> None:
    sim = shop.Simulation(lps=1)
    fresh = sim.state(0)
    result = sim.run_until(2)
    sim.modify(0, lambda _: fresh)
    assert result["results"]["sold"] > sim.results()["sold"] == 0


def test_bad_calls_change_nothing() -> None:
    def change_and_fail(state: shop.State) -> None:
        state.stock = 0
        raise LookupError

    sim = shop.Simulation()
    sim.run_until(1)
    with pytest.raises(LookupError):
        sim.modify(0, change_and_fail)
    with pytest.raises(RuntimeError, match="busy"):
        sim.modify(0, lambda _: sim.run())
    for lp in (-1, 4, 2**32, 2**70):
        with pytest.raises(weft.ConfigError, match=f"no LP {lp}"):
            sim.state(lp)
    with pytest.raises(TypeError, match="cannot be interpreted as an integer"):
        sim.state(1.5)  # type: ignore[arg-type]
    with pytest.raises(weft.ConfigError, match="not before 1"):
        sim.inject(0, 0.5, shop.Delivery(1))
    for event in (None, 3, mill.Message(1)):
        with pytest.raises(TypeError, match="Delivery"):
            sim.inject(0, 2, event)  # type: ignore[arg-type]
    assert outcome(sim.run()) == outcome(shop.Simulation().run())


def test_a_model_with_no_bound_types_says_what_is_missing() -> None:
    sim = ticker.Simulation(ticks=1)
    with pytest.raises(TypeError, match=r"has not bound.*Ticker::State"):
        sim.state(0)
    sim.inject(0, 2, 40)
    assert sim.run()["results"]["count"] == 41


def test_a_run_that_the_model_has_stopped_can_go_on() -> None:
    sim = ticker.Simulation(stop_at=4)
    assert [sim.run().stop_reason, sim.run().stop_reason] == ["stopped", "drained"]


def test_a_model_of_processes_shares_its_states_and_cannot_be_copied() -> None:
    sim = mill.Simulation()
    sim.inject(0, 1, mill.Message(3))
    sim.run()
    sim.modify(0, lambda state: setattr(state, "sacks", 2 * state.sacks))
    with pytest.raises(weft.ConfigError, match="cannot be cloned"):
        sim.clone()
    with pytest.raises(weft.ConfigError, match="no checkpoints"):
        pickle.dumps(sim)
    state = sim.state(0)
    del sim
    gc.collect()
    assert state.sacks == 6


def test_the_simulations_of_three_modules_run_in_turns() -> None:
    def make() -> list[weft.BaseSimulation]:
        return [
            weft.Simulation("phold", lps=9, threads=2),
            shop.Simulation(threads=2),
            ticker.Simulation(threads=2),
        ]

    sims = make()
    results = [[outcome(sim.run_until(end)) for sim in sims] for end in range(1, 6)]
    assert results[-1] == [outcome(sim.run_until(5)) for sim in make()]


def test_a_module_of_another_protocol_is_refused() -> None:
    with pytest.raises(ImportError, match="build it again"):
        _binding.bind(ModuleType("old"), _core.models[0], 0)


@pytest.mark.filterwarnings("error")
def test_the_environment_passes_the_checker_of_gymnasium() -> None:
    check_env(gymnasium.make("Shop-v0").unwrapped)


def test_the_environment_rewards_a_sensible_stock() -> None:
    low, sensible, high = map(shop_env.profit_of_ordering_up_to, (2, 12, 50))
    assert sensible > max(low, high)


def test_an_interrupted_parallel_run_can_be_modified_and_reseeded() -> None:
    sim = shop.Simulation(lps=64, threads=2)
    assert sim.run_until(1e300, progress=lambda _: sim.interrupt()).stop_reason == "interrupted"
    sim.modify(3, lambda state: setattr(state, "stock", 77))
    sim.reseed(5)
    assert sim.state(3).stock == 77
    copy, end = sim.clone(), sim.now() + 5
    assert outcome(sim.run_until(end)) == outcome(copy.run_until(end))
