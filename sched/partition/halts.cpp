#include "halts.hpp"

#include <algorithm>
#include <utility>

namespace weft::detail {

void Halts::for_each_bound(const std::function<void(const Stamp&)>& visit) const {
  for (const Halt& halt : halts_) visit(halt.bound);
  if (!later_stops_) return;
  for (const Time stop : *later_stops_) visit(start_of(stop));
}

void Halts::add(Halt halt) {
  const bool is_committed = halt.event == Stamp{};
  bound_ = earlier(bound_, halt.bound);
  halts_.push_back(std::move(halt));
  if (is_committed) commit(successor(Stamp{}));
}

void Halts::remove_stop_after(const Stamp& event) {
  halts_.erase(std::ranges::find_if(
      halts_, [&](const Halt& halt) { return !halt.error && halt.bound == successor(event); }));
  find_bound();
}

void Halts::adopt(Halts& other) {
  for (Halt& halt : other.halts_) add(std::move(halt));
  for (auto& stops = other.later_stops_; stops && !stops->empty(); stops->pop_front()) put_off(stops->front());
  other = {};
}

void Halts::retire(const Stamp& gvt) {
  do {
    std::erase_if(halts_, [&](const Halt& halt) { return !before(gvt, halt.bound); });
    recall_next_stop();
  } while (!halts_.empty() && !before(gvt, halts_.back().bound));
  find_bound();
}

void Halts::compact(const Stamp& gvt) {
  std::erase_if(halts_, [&](const Halt& halt) {
    if (halt.error || !before(halt.event, gvt) || halt.bound != start_of(halt.bound.time)) return false;
    put_off(halt.bound.time);
    return true;
  });
  recall_next_stop();
}

void Halts::withdraw_some(LpId lp, const Stamp& first) {
  std::erase_if(halts_, [&](const Halt& halt) { return halt.lp == lp && !before(halt.event, first); });
  find_bound();
}

void Halts::put_off(Time stop) {
  if (!later_stops_) later_stops_.emplace();
  // Stops at the same time end the same run.
  if (!later_stops_->empty() && later_stops_->back() == stop) return;
  later_stops_->push_back(stop);
  std::ranges::push_heap(*later_stops_, std::greater());
}

void Halts::recall_next_stop() {
  if (!later_stops_ || later_stops_->empty()) return;
  halts_.push_back({start_of(later_stops_->front()), {}, 0, nullptr});
  std::ranges::pop_heap(*later_stops_, std::greater());
  later_stops_->pop_back();
}

void Halts::find_bound() {
  bound_ = end_of_time;
  for (const Halt& halt : halts_) bound_ = earlier(bound_, halt.bound);
}

}  // namespace weft::detail
