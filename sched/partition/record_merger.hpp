// Merges the workers' committed records into one stream, in event order.
#pragma once

#include <algorithm>
#include <atomic>
#include <deque>
#include <functional>
#include <mutex>
#include <span>
#include <utility>
#include <vector>

#include "brake.hpp"
#include "lp.hpp"

namespace weft::detail {

/// Moves out the records of events before `bound`, in event order, and within one event in the order of
/// emission. `records` keeps its memory, so emitting never waits for a cache line that the reader's core holds.
template <class Record>
std::vector<Emitted<Record>> take_sorted_before(std::vector<Emitted<Record>>& records, const Stamp& bound) {
  if (std::ranges::is_sorted(records, before<Stamp, Stamp>, &Emitted<Record>::event)) {
    const auto end =
        std::ranges::partition_point(records, [&](const auto& item) { return before(item.event, bound); });
    std::vector<Emitted<Record>> taken(std::make_move_iterator(records.begin()), std::make_move_iterator(end));
    records.erase(records.begin(), end);
    return taken;
  }
  std::vector<Emitted<Record>*> order;
  order.reserve(records.size());
  for (Emitted<Record>& item : records) {
    if (before(item.event, bound)) order.push_back(&item);
  }
  const auto precedes = [](const auto* a, const auto* b) {
    return a->event == b->event ? a < b : before(a->event, b->event);
  };
  if (!std::is_sorted(order.begin(), order.end(), precedes)) std::sort(order.begin(), order.end(), precedes);
  std::vector<Emitted<Record>> taken;
  taken.reserve(order.size());
  for (Emitted<Record>* item : order) taken.push_back(std::move(*item));
  std::erase_if(records, [&](const auto& item) { return before(item.event, bound); });
  return taken;
}

/// Which records to deliver: those before `bound` that no other can precede.
struct Delivery {
  const Brake& brake;
  Grace grace;  ///< After an interrupt. What is left waits for the next delivery.
  WorkerId workers = 1;
  Stamp bound = end_of_time;
  bool is_settled = false;  ///< All records before `bound` have been handed over.
  std::size_t most = ~std::size_t{0};
};

template <class Record>
class RecordMerger {
 public:
  using Batch = std::vector<Emitted<Record>>;
  using Sink = std::function<void(Time, LpId, const Record&)>;

  explicit RecordMerger(WorkerId workers) : lanes_(workers) {}

  void set_sink(Sink sink) { sink_ = std::move(sink); }
  [[nodiscard]] bool has_sink() const { return static_cast<bool>(sink_); }

  /// From a worker: all its remaining records before `watermark`, sorted.
  void hand_over(WorkerId worker, Batch batch, const Stamp& watermark) {
    Lane& lane = lanes_[worker];
    const std::scoped_lock lock(lane.mutex);
    lane.watermark = watermark;
    lane.backlog += batch.size();
    if (!batch.empty()) lane.arrived.push_back(std::move(batch));
  }

  /// How many of a worker's records are yet to be delivered.
  [[nodiscard]] std::size_t backlog(WorkerId worker) const { return lanes_[worker].backlog; }

  /// From the thread that runs the simulation. Returns how many records it delivered.
  std::size_t deliver(const Delivery& delivery) {
    const std::span lanes(lanes_.data(), delivery.workers);
    Stamp bound = delivery.bound;
    for (Lane& lane : lanes) {
      if (delivery.is_settled && lane.backlog == 0) continue;
      const Stamp watermark = lane.collect();
      if (!delivery.is_settled) bound = earlier(bound, watermark);
    }
    std::size_t left = delivery.most;
    for (Lane* first = nullptr; left > 0 && (first = earliest(lanes, bound, nullptr)) != nullptr;) {
      const Lane* const second = earliest(lanes, bound, first);
      if (!deliver_from(*first, second != nullptr ? second->head() : bound, delivery, left)) break;
    }
    return delivery.most - left;
  }

  /// Between runs: forgets a worker's records of the events from `first` on.
  void discard(WorkerId worker, const Stamp& first) {
    Lane& lane = lanes_[worker];
    lane.collect();
    while (!lane.ready.empty() && !before(lane.ready.back().back().event, first)) {
      lane.ready.back().pop_back();
      --lane.backlog;
      if (lane.ready.back().size() > (lane.ready.size() == 1 ? lane.delivered : 0)) continue;
      if (lane.ready.size() == 1) lane.backlog -= std::exchange(lane.delivered, 0);
      lane.ready.pop_back();
    }
  }

 private:
  struct alignas(cache_line) Lane {
    std::mutex mutex;
    std::vector<Batch> arrived;
    Stamp watermark;
    std::atomic<std::size_t> backlog{0};

    // Touched by the delivering thread only.
    std::deque<Batch> ready;
    std::size_t delivered = 0;  // Of the first batch.

    Stamp collect() {
      const std::scoped_lock lock(mutex);
      for (Batch& batch : arrived) {
        if (!batch.empty()) ready.push_back(std::move(batch));  // An earlier call may have run out of memory.
      }
      arrived.clear();
      return watermark;
    }
    [[nodiscard]] const Stamp& head() const {
      return ready.empty() ? end_of_time : ready.front()[delivered].event;
    }
    void advance() {
      if (++delivered < ready.front().size()) return;
      backlog -= std::exchange(delivered, 0);
      ready.pop_front();
    }
  };

  static Lane* earliest(std::span<Lane> lanes, const Stamp& bound, const Lane* except) {
    Lane* best = nullptr;
    for (Lane& lane : lanes) {
      if (&lane != except && before(lane.head(), best != nullptr ? best->head() : bound)) best = &lane;
    }
    return best;
  }

  // A record counts as delivered even if the sink throws, so a later run does not deliver it again. Returns
  // false if an interrupt has cut it short.
  bool deliver_from(Lane& lane, Stamp bound, const Delivery& delivery, std::size_t& left) {
    for (; left > 0 && before(lane.head(), bound); --left) {
      if (delivery.brake.is_overdue(delivery.grace)) return false;
      const Emitted<Record> item = std::move(lane.ready.front()[lane.delivered]);
      lane.advance();
      if (sink_) sink_(item.event.time, item.lp, item.record);
    }
    return true;
  }

  std::vector<Lane> lanes_;
  Sink sink_;
};

}  // namespace weft::detail
