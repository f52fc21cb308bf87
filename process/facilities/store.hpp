// A first-in, first-out buffer of items between processes.
#pragma once

#include <cmath>
#include <concepts>
#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "stock.hpp"

namespace weft {
namespace detail::processes {

template <class Item>
struct ItemWait : StockWait {
  std::optional<Item> item;
};

template <class Item>
class StoreFacility final : public Stock {
 public:
  StoreFacility(double capacity, std::string name) : Stock(capacity, 0, std::move(name)) {
    if (capacity != std::floor(capacity))
      reject_number("the capacity of a store must be a whole number", capacity);
  }

  [[gnu::always_inline]] void push(Item&& item) {
    if (count_ == ring_.size()) [[unlikely]] {
      grow();
    }
    at(count_).emplace(std::move(item));
    ++count_;
  }

  void pop_into(std::optional<Item>& item) {
    std::optional<Item>& oldest = at(0);
    item.emplace(std::move(*oldest));
    oldest.reset();
    ++first_;
    --count_;
  }

  [[nodiscard]] std::string describe(const Wait& wait) const override {
    const bool is_put = static_cast<const StockWait&>(wait).direction == Transfer::put;
    return (is_put ? "room in " : "an item from ") + label("store");
  }

 private:
  std::optional<Item>& at(std::size_t index) { return ring_[(first_ + index) & (ring_.size() - 1)]; }

  [[gnu::noinline]] void grow() {
    std::vector<std::optional<Item>> larger(ring_.empty() ? 1 : 2 * ring_.size());
    for (std::size_t index = 0; index < count_; ++index) larger[index].emplace(std::move(*at(index)));
    ring_ = std::move(larger);
    first_ = 0;
  }

  void move_item(StockWait& wait) override {
    std::optional<Item>& item = static_cast<ItemWait<Item>&>(wait).item;
    if (wait.direction == Transfer::put) return push(std::move(*item));
    pop_into(item);
  }

  // Its size is a power of two. A `std::deque` would allocate and free blocks as the items pass through.
  std::vector<std::optional<Item>> ring_;
  std::size_t first_ = 0;
  std::size_t count_ = 0;
};

template <class Item, Transfer Direction>
class [[nodiscard("this waits only if you co_await it")]] StoreTransfer
    : public Awaiter<StoreTransfer<Item, Direction>> {
 public:
  /// A put has one `item`, and a get has none.
  StoreTransfer(Scheduler& scheduler, StoreFacility<Item>& store, const WaitOptions& options,
                std::same_as<Item> auto&&... item)
      : Awaiter<StoreTransfer>(checked_patience(options.patience)),
        priority_(checked_priority(options.priority)) {
    store.use_in(scheduler);
    wait_.target = &store;
    wait_.direction = Direction;
    (wait_.item.emplace(std::forward<decltype(item)>(item)), ...);
  }

  [[gnu::always_inline]] bool try_now() {
    if (!store().allows(Direction, 1, priority_)) return false;
    if constexpr (Direction == Transfer::put) {
      store().push(std::move(*wait_.item));
      wait_.state = Wait::State::satisfied;
    } else {
      store().pop_into(wait_.item);
    }
    store().transfer_now(Direction, 1);
    return true;
  }

  Wait* enqueue() {
    store().enqueue(wait_, priority_);
    return &wait_;
  }

  auto result(bool /*has_reached_limit*/) {
    if constexpr (Direction == Transfer::put) {
      return wait_.is_satisfied();
    } else {
      // Copying the whole optional would stall, because its two parts have just been stored separately.
      return wait_.item ? std::optional<Item>(std::in_place, std::move(*wait_.item)) : std::nullopt;
    }
  }

 private:
  [[nodiscard]] StoreFacility<Item>& store() const { return static_cast<StoreFacility<Item>&>(*wait_.target); }

  double priority_;
  ItemWait<Item> wait_;
};

}  // namespace detail::processes

/// `Item` needs only a move constructor.
template <class Item>
class Store : public detail::processes::StockOwner<detail::processes::StoreFacility<Item>> {
 public:
  /// Without a limit.
  Store() : Store(detail::no_limit) {}
  /// The name is for `waiting_processes`.
  explicit Store(std::string name) : Store(detail::no_limit, std::move(name)) {}
  explicit Store(detail::AnyNumber capacity, std::string name = "")
      : Store::StockOwner(std::make_unique<detail::processes::StoreFacility<Item>>(capacity, std::move(name))) {
  }

  [[nodiscard]] std::size_t size() const { return static_cast<std::size_t>(this->content()); }
  [[nodiscard]] bool empty() const { return this->content() == 0; }
};

}  // namespace weft
