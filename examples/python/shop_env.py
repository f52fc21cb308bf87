"""The street of shops as a Gymnasium environment. Each morning, the agent orders items for every shop."""

from typing import Any

import gymnasium
import numpy as np
from numpy.typing import NDArray

import shop

Counts = NDArray[np.int64]

CAPACITY = 50
LARGEST_ORDER = 10
DELIVERY_DAYS = 0.5
PROFIT_OF_A_SALE = 1.0
COST_OF_AN_ITEM_OVERNIGHT = 0.05


class ShopEnv(gymnasium.Env[Counts, NDArray[np.integer]]):
    """An observation is the stock of each shop. The reward is the day's profit."""

    def __init__(self, shops: int = 4, days: int = 30) -> None:
        self.shops = shops
        self.days = days
        self.observation_space = gymnasium.spaces.Box(0, CAPACITY, (shops,), np.int64)
        self.action_space = gymnasium.spaces.MultiDiscrete([LARGEST_ORDER + 1] * shops)

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[Counts, dict[str, Any]]:
        super().reset(seed=seed)
        self.sim = shop.Simulation(lps=self.shops, seed=self.np_random.integers(2**63))
        return self._stocks(), self.sim.results()

    def step(self, action: NDArray[np.integer]) -> tuple[Counts, float, bool, bool, dict[str, Any]]:
        morning = self.sim.now()
        sold_before = self.sim.results()["sold"]
        for lp, items in enumerate(np.minimum(action, CAPACITY - self._stocks())):
            self.sim.inject(lp, morning + DELIVERY_DAYS, shop.Delivery(items))
        self.sim.run_until(morning + 1)

        stocks, results = self._stocks(), self.sim.results()
        reward = PROFIT_OF_A_SALE * (results["sold"] - sold_before) - COST_OF_AN_ITEM_OVERNIGHT * stocks.sum()
        return stocks, float(reward), False, self.sim.now() >= self.days, results

    def _stocks(self) -> Counts:
        return np.array([self.sim.state(lp).stock for lp in range(self.shops)], dtype=np.int64)


gymnasium.register("Shop-v0", entry_point=f"{__name__}:ShopEnv")


def profit_of_ordering_up_to(level: int, seed: int = 1) -> float:
    """Return the profit of one episode, in which each order refills a shop to `level`."""
    env = gymnasium.make("Shop-v0")
    stocks, _ = env.reset(seed=seed)
    profit, is_over = 0.0, False
    while not is_over:
        stocks, reward, _, is_over, _ = env.step(np.clip(level - stocks, 0, LARGEST_ORDER))
        profit += float(reward)
    return profit


if __name__ == "__main__":
    for level in (5, 10, 20, 40):
        print(f"ordering up to {level:2}: profit {profit_of_ordering_up_to(level):.0f}")
