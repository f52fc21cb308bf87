#include "stock.hpp"

#include <utility>

#include "../../base/text.hpp"

namespace weft::detail::processes {

Stock::Stock(double capacity, double content, std::string name)
    : Facility(std::move(name)), capacity_(capacity), content_(content) {
  if (!(capacity > 0)) reject_number("a capacity must be above 0", capacity);
  if (!(content >= 0 && content <= capacity && content < no_limit))
    reject_number("the initial amount of a level must be finite, and from 0 to its capacity", content);
  average_.set(0, content);
}

Stock::~Stock() {
  puts_.interrupt_all(scheduler());
  gets_.interrupt_all(scheduler());
}

StockStatistics Stock::statistics() const {
  return {.capacity = capacity_,
          .content = average_.average(),
          .puts = puts_.statistics(),
          .gets = gets_.statistics()};
}

void Stock::enqueue(StockWait& wait, double priority) {
  queue_for(wait.direction).push(*scheduler(), wait, *this, priority);
}

void Stock::withdraw(Wait& wait) {
  WaitQueue<StockWait>& waiting = queue_for(static_cast<StockWait&>(wait).direction);
  waiting.abandon(scheduler()->now(), wait.slot);
  if (!waiting.empty()) scheduler()->serve_later(*this);
}

std::string Stock::describe(const Wait& wait) const {
  const auto& request = static_cast<const StockWait&>(wait);
  const bool is_put = request.direction == Transfer::put;
  return (is_put ? "room for " : "") + number_text(request.amount) + (is_put ? " in " : " from ") +
         label("level") + " (which holds " + number_text(content_) + ')';
}

void Stock::serve() {
  while (serve_first(Transfer::get) || serve_first(Transfer::put)) {
  }
}

bool Stock::serve_first(Transfer direction) {
  WaitQueue<StockWait>& waiting = queue_for(direction);
  if (waiting.empty() || !fits(direction, waiting.front().amount)) return false;
  StockWait& wait = waiting.front();
  move_item(wait);
  change_content(direction, wait.amount);
  waiting.satisfy(*scheduler(), wait);
  return true;
}

void Stock::reset_statistics(Time now) {
  average_.reset(now);
  puts_.reset_statistics(now);
  gets_.reset_statistics(now);
}

}  // namespace weft::detail::processes
