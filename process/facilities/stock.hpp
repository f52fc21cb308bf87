// What stores and levels share: a content between 0 and a capacity, a queue to add to it, and one to take from
// it.
#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <utility>

#include "../scheduler/awaiters.hpp"
#include "wait_queue.hpp"

namespace weft::detail::processes {

enum class Transfer : bool { put, get };

struct StockWait : Wait {
  Transfer direction = Transfer::put;
  double amount = 1;
};

/// By itself it is a level. A store adds the items, and counts each as an amount of 1.
class Stock : public Facility {
 public:
  Stock(double capacity, double content, std::string name);
  ~Stock() override;

  [[nodiscard]] double capacity() const { return capacity_; }
  [[nodiscard]] double content() const { return content_; }
  [[nodiscard]] StockStatistics statistics() const;
  [[nodiscard]] const RequestQueue& queue(Transfer direction) const {
    return direction == Transfer::put ? puts_ : gets_;
  }

  /// Whether a new request need not wait.
  [[nodiscard]] bool allows(Transfer direction, double amount, double priority) const {
    return fits(direction, amount) && queue(direction).would_be_first(priority);
  }
  /// Carries out a request that it `allows`. A store has already moved the item.
  [[gnu::always_inline]] void transfer_now(Transfer direction, double amount) {
    queue_for(direction).count_immediate();
    change_content(direction, amount);
    if (queue(direction == Transfer::put ? Transfer::get : Transfer::put).empty()) return;
    serve();
    scheduler()->serve_pending();
  }
  void enqueue(StockWait& wait, double priority);

  void withdraw(Wait& wait) final;
  [[nodiscard]] std::string describe(const Wait& wait) const override;
  void serve() final;
  void reset_statistics(Time now) final;

 private:
  /// Moves the item of a waiting request into or out of a store.
  virtual void move_item(StockWait& /*wait*/) {}

  WaitQueue<StockWait>& queue_for(Transfer direction) { return direction == Transfer::put ? puts_ : gets_; }
  [[nodiscard]] bool fits(Transfer direction, double amount) const {
    return amount <= (direction == Transfer::put ? capacity_ - content_ : content_);
  }
  // Putting in all that there is room for fills it exactly, however the sum would be rounded.
  void change_content(Transfer direction, double amount) {
    if (direction == Transfer::get) {
      content_ -= amount;
    } else {
      content_ = amount < capacity_ - content_ ? content_ + amount : capacity_;
    }
    average_.set(scheduler()->now(), content_);
  }
  bool serve_first(Transfer direction);

  double capacity_;
  double content_;
  SettledAverage average_;
  WaitQueue<StockWait> puts_;
  WaitQueue<StockWait> gets_;
};

class EnvironmentBase;

/// The members that `Store` and `Level` have in common.
template <class Kind>
class StockOwner {
 public:
  /// Infinite if there is no limit.
  [[nodiscard]] double capacity() const { return facility_->capacity(); }
  [[nodiscard]] std::size_t waiting_puts() const { return facility_->queue(Transfer::put).size(); }
  [[nodiscard]] std::size_t waiting_gets() const { return facility_->queue(Transfer::get).size(); }
  [[nodiscard]] StockStatistics statistics() const { return facility_->statistics(); }

 protected:
  explicit StockOwner(std::unique_ptr<Kind> facility) : facility_(std::move(facility)) {}

  [[nodiscard]] double content() const { return facility_->content(); }

 private:
  friend class EnvironmentBase;

  FacilityPointer<Kind> facility_;
};

}  // namespace weft::detail::processes
