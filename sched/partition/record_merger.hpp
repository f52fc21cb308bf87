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

#include "../../base/cache_line.hpp"
#include "effects.hpp"
#include "heads.hpp"
#include "output_queue.hpp"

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

/// The extra memory that `take_sorted_before` may need for these records.
template <class Record>
std::size_t bytes_to_sort(const std::vector<Emitted<Record>>& records) {
  return records.size() * (sizeof(Emitted<Record>) + sizeof(Emitted<Record>*));
}

/// Replaces the LP of a record whose event has been rolled back.
inline constexpr LpId withdrawn_record = ~LpId{0};

/// Marks the records of the event at one position in its worker's history. Erasing them would move all the
/// later ones, and undoing many events would then take quadratic time.
template <class Record>
void mark_withdrawn(std::vector<Emitted<Record>>& records, std::uint64_t entry) {
  for (Emitted<Record>& item : std::ranges::equal_range(records, entry, {}, &Emitted<Record>::entry))
    item.lp = withdrawn_record;
}

template <class Record>
void erase_withdrawn(std::vector<Emitted<Record>>& records) {
  std::erase_if(records, [](const auto& item) { return item.lp == withdrawn_record; });
}

template <class Record>
class RecordMerger final : public OutputQueue {
 public:
  using Batch = std::vector<Emitted<Record>>;
  using Sink = std::function<void(Time, LpId, const Record&)>;

  explicit RecordMerger(WorkerId workers) : lanes_(workers) {}

  void set_sink(Sink sink) {
    if (sink && has_abandoned_) refuse_late_sink();
    sink_ = std::move(sink);
  }
  [[nodiscard]] bool has_sink() const override { return static_cast<bool>(sink_); }

  /// Called by a worker, with all its remaining records before `watermark`, sorted.
  void hand_over(WorkerId worker, Batch batch, const Stamp& watermark) {
    Lane& lane = lanes_[worker];
    const std::scoped_lock lock(lane.mutex);
    lane.watermark = watermark;
    lane.backlog += batch.size();
    if (!batch.empty()) lane.arrived.push_back(std::move(batch));
  }

  /// How many of a worker's records are yet to be delivered.
  [[nodiscard]] std::size_t backlog(WorkerId worker) const { return lanes_[worker].backlog; }
  [[nodiscard]] bool is_backlogged(WorkerId worker, std::size_t bytes_each = sizeof(Emitted<Record>)) const {
    return backlog(worker) > std::max<std::size_t>(64, (512 << 10) / bytes_each);
  }

  Stamp collect(const Delivery& delivery) override {
    Stamp bound = delivery.bound;
    heads_.clear();
    for (WorkerId worker = 0; worker < delivery.workers; ++worker) {
      Lane& lane = lanes_[worker];
      if (delivery.is_complete && lane.backlog == 0) continue;
      const Stamp watermark = lane.collect();
      if (!delivery.is_complete) bound = earlier(bound, watermark);
      heads_.add(lane.head(), worker);
    }
    return bound;
  }

  [[nodiscard]] Stamp head() const override { return heads_.first(); }

  // A record counts as delivered even if the sink throws, so a later run does not deliver it again.
  bool deliver_before(const Stamp& bound, Delivery& delivery) override {
    while (before(heads_.first(), bound)) {
      if (delivery.most == 0 || delivery.stop_flag.is_overdue(delivery.grace)) return false;
      --delivery.most;
      Lane& lane = lanes_[heads_.first_worker()];
      const Emitted<Record> item = std::move(lane.ready.front()[lane.delivered]);
      lane.advance();
      heads_.advance_first(lane.head());
      sink_(item.event.time, item.lp, item.record);
    }
    return true;
  }

  void abandon(WorkerId workers) override {
    const bool has_any = std::ranges::any_of(std::span(lanes_).first(workers),
                                             [](const Lane& lane) { return lane.backlog > 0; });
    if (!has_any) return;
    drop_all(workers);
    has_abandoned_ = true;
  }

  void drop_all(WorkerId workers) override {
    has_abandoned_ = false;
    for (Lane& lane : std::span(lanes_).first(workers)) {
      if (lane.backlog == 0) continue;
      lane.collect();
      for (; !lane.ready.empty(); lane.ready.pop_front()) lane.backlog -= lane.ready.front().size();
      lane.delivered = 0;
    }
  }

  /// Between launches: copies of all that are yet to be delivered, in event order.
  Batch copy_undelivered() {
    Batch copies;
    for (Lane& lane : lanes_) {
      if (lane.backlog == 0) continue;
      lane.collect();
      std::size_t first = lane.delivered;
      for (const Batch& batch : lane.ready) {
        for (const Emitted<Record>& item : std::span(batch).subspan(std::exchange(first, 0)))
          copies.push_back(item);
      }
    }
    return take_sorted_before(copies, end_of_time);
  }

  /// Between launches: forgets a worker's records of the events from `first` on.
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
    std::size_t delivered = 0;  // Counts within the first batch of `ready`.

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

  std::vector<Lane> lanes_;
  Heads heads_;
  Sink sink_;
  bool has_abandoned_ = false;
};

}  // namespace weft::detail
