// A copy of one partition's LPs and pending events.
#pragma once

#include <cstddef>
#include <deque>
#include <vector>

#include "../events/pending_set.hpp"
#include "owners.hpp"

namespace weft::detail {

template <class Process, class Packer>
class Snapshot {
 public:
  using Message = typename Packer::Message;

  Snapshot() = default;
  Snapshot(const Snapshot&) = delete;
  Snapshot& operator=(const Snapshot&) = delete;
  ~Snapshot() { drop_events(); }

  /// `pending` holds no anti-message. The last copies are assigned to, which keeps their containers' memory.
  void take(const Process* lps, const Owners& owners, WorkerId worker,
            const PendingSet<Packer::payload_size>& pending) {
    ids_.clear();
    owners.for_each_lp(worker, [&](LpId id) {
      if (ids_.size() < lps_.size()) {
        lps_[ids_.size()] = lps[id];
      } else {
        lps_.push_back(lps[id]);
      }
      ids_.push_back(id);
    });
    while (lps_.size() > ids_.size()) lps_.pop_back();
    drop_events();
    events_.reserve(pending.size());
    pending.for_each([&](const Message& message) { events_.push_back(Packer::clone(message)); });
  }

  /// Puts the LPs back as they were, and passes a copy of each event to `enqueue`.
  template <class Enqueue>
  void restore(Process* lps, Enqueue enqueue) const {
    for (std::size_t index = 0; index < ids_.size(); ++index) lps[ids_[index]] = lps_[index];
    for (const Message& message : events_) enqueue(Packer::clone(message));
  }

  [[nodiscard]] std::size_t memory() const {
    return lps_.size() * (sizeof(Process) + sizeof(LpId)) + events_.capacity() * sizeof(Message) +
           events_.size() * Packer::box_size;
  }

 private:
  void drop_events() {
    for (const Message& message : events_) Packer::dispose(message);
    events_.clear();
  }

  std::vector<LpId> ids_;
  std::deque<Process> lps_;
  std::vector<Message> events_;
};

}  // namespace weft::detail
