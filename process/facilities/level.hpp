// A quantity that processes add to and take from, such as the fuel in a tank.
#pragma once

#include <memory>
#include <string>
#include <utility>

#include "stock.hpp"

namespace weft {
namespace detail::processes {

class [[nodiscard("this waits only if you co_await it")]] LevelTransfer : public Awaiter<LevelTransfer> {
 public:
  LevelTransfer(Scheduler& scheduler, Stock& level, Transfer direction, double amount,
                const WaitOptions& options)
      : Awaiter(checked_patience(options.patience)), priority_(checked_priority(options.priority)) {
    if (!(amount >= 0 && amount <= level.capacity() && amount < no_limit))
      reject_number("an amount must be finite, and from 0 to the capacity of the level", amount);
    level.use_in(scheduler);
    wait_.target = &level;
    wait_.direction = direction;
    wait_.amount = amount;
  }

  bool try_now() {
    if (!level().allows(wait_.direction, wait_.amount, priority_)) return false;
    level().transfer_now(wait_.direction, wait_.amount);
    wait_.state = Wait::State::satisfied;
    return true;
  }
  Wait* enqueue() {
    level().enqueue(wait_, priority_);
    return &wait_;
  }
  [[nodiscard]] bool result(bool /*has_reached_limit*/) const { return wait_.is_satisfied(); }

 private:
  [[nodiscard]] Stock& level() const { return static_cast<Stock&>(*wait_.target); }

  double priority_;
  StockWait wait_;
};

}  // namespace detail::processes

class Level : public detail::processes::StockOwner<detail::processes::Stock> {
 public:
  /// Empty, and without a limit.
  Level() : Level(detail::no_limit) {}
  /// The name is for `waiting_processes`.
  explicit Level(detail::AnyNumber capacity, detail::AnyNumber amount = 0, std::string name = "")
      : StockOwner(std::make_unique<detail::processes::Stock>(capacity, amount, std::move(name))) {}

  [[nodiscard]] double amount() const { return content(); }
};

}  // namespace weft
