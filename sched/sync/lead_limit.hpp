// Limits how many events a conservative worker may be ahead of the slowest one. Its events are safe, but the
// messages that they send take up memory, and an interrupted run has to wait for the other workers to catch up.
#pragma once

#include <deque>

#include "../worker.hpp"

namespace weft::detail {

class LeadLimit {
 public:
  explicit LeadLimit(Worker& worker) : worker_(worker) {}

  /// The number of events that the worker may handle now. It is at least 1 if no other worker's clock is before
  /// `next`.
  std::uint32_t allow(Time next) {
    const Counts counts = count();
    const Time slowest = worker_.launch().clocks().slowest_but(worker_.id(), worker_.port().bus());
    if (next <= slowest) batches_.clear();
    while (!batches_.empty() && batches_.front().start <= slowest) batches_.pop_front();
    if (batches_.empty() || batches_.back().before.handled != counts.handled)
      batches_.push_back({next, counts});

    // A message in transit is held twice: in its parcel, and then in the receiver's pending set.
    const std::uint64_t room = worker_.memory_budget() / (2 * worker_.partition().events().bytes_per_message());
    const std::uint64_t lead = counts.handled - batches_.front().before.handled;
    const std::uint64_t used = lead + counts.sent - batches_.front().before.sent;
    const std::uint64_t depth = worker_.memory().history_depth();
    const std::uint64_t events =
        std::min((room - std::min(room, used)) / messages_per_event_, depth - std::min(depth, lead));
    return static_cast<std::uint32_t>(std::max<std::uint64_t>(events, lead == 0 ? 1 : 0));
  }

 private:
  struct Counts {
    std::uint64_t handled;
    std::uint64_t sent;  // To other workers.
  };
  struct Batch {
    Time start;
    Counts before;
  };

  // Assumes that the next batch sends as many messages per event as the last. An average over the whole
  // simulation would include times when the LPs were placed differently, or were all on one worker.
  Counts count() {
    const Counts counts = present_counts();
    if (counts.handled != last_.handled)
      messages_per_event_ = 1 + (counts.sent - last_.sent) / (counts.handled - last_.handled);
    return last_ = counts;
  }

  [[nodiscard]] Counts present_counts() const {
    const Counters& counters = worker_.stats().counters;
    return {counters.processed_events, counters.remote_messages};
  }

  Worker& worker_;
  Counts last_ = present_counts();
  std::uint64_t messages_per_event_ = ~std::uint64_t{0};  // Until it is known, a batch is one event.
  std::deque<Batch> batches_;  // The batches that began after the slowest worker's clock.
};

}  // namespace weft::detail
