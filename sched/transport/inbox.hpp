// A worker's lock-free inbox: the `msg_cached_queue` of the literature. It carries whole parcels, so one
// enqueue moves a batch of events.
#pragma once

#include <memory>

#include <weft/api/choices.hpp>
#include "parcel.hpp"

namespace weft::detail {

class ParcelQueue {
 public:
  virtual ~ParcelQueue() = default;
  /// Parcels from one sender stay in order. Each sender uses one thread at a time.
  virtual void push(WorkerId sender, ParcelPtr parcel) = 0;
  /// A hint that a push will follow. It lets a sender overlap the cache misses of several inboxes.
  virtual void expect_push() {}
  /// Only the owner may call it. Returns null only if every push that happened before this call has been
  /// popped. Pushes that are still under way may be missed.
  virtual ParcelPtr pop() = 0;
};

/// Whether there are too many for moodycamel's queue, which looks into a lane for each. The default is then the
/// list, whose head is a line that all of them write.
constexpr bool has_many_senders(WorkerId senders) { return senders > 4; }

std::unique_ptr<ParcelQueue> make_inbox(Inbox kind, WorkerId senders);

}  // namespace weft::detail
