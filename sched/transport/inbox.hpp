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
  /// From the owner only. Returns null only if every push that happened before this call has been popped;
  /// pushes that are still under way may be missed.
  virtual ParcelPtr pop() = 0;
};

/// Whether a receiver has too many senders to look for each, so that each must also write a line that all
/// share.
constexpr bool needs_bell(WorkerId senders) { return senders > 4; }

std::unique_ptr<ParcelQueue> make_inbox(Inbox kind, WorkerId senders);

}  // namespace weft::detail
