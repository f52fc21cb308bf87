// A copy of one partition's LPs and pending events.
#pragma once

#include <algorithm>
#include <cstddef>
#include <deque>
#include <functional>
#include <vector>

#include "event_queue.hpp"
#include "lp_array.hpp"

namespace weft::detail {

class Snapshot {
 public:
  virtual ~Snapshot() = default;

  /// Copies the partition's LPs and pending events, in place of the last copy. Returns false if an interrupt
  /// has cut that short, which leaves no usable copy.
  virtual bool take() = 0;
  /// Makes `restore` start from the beginning.
  virtual void rewind() = 0;
  /// Restores the LPs, and passes a copy of each event to the queue in `all` that now has its LP. It calls
  /// `should_continue` between pieces. Returns false if it stopped early, and the next call then continues from
  /// there.
  virtual bool restore(std::span<EventQueue* const> all, const std::function<bool()>& should_continue) = 0;
  /// Bytes on the heap.
  [[nodiscard]] virtual std::size_t memory() const = 0;
};

template <class Process, class Packer>
class SnapshotOf final : public Snapshot {
 public:
  using Message = typename Packer::Message;
  using Queue = EventQueueOf<Packer::payload_size>;

  SnapshotOf(LpSpan<Process> lps, Queue& queue, const WorkerContext& context)
      : originals_(lps), queue_(queue), context_(context) {}
  SnapshotOf(const SnapshotOf&) = delete;
  SnapshotOf& operator=(const SnapshotOf&) = delete;
  ~SnapshotOf() override { std::ranges::for_each(events_, Packer::dispose); }

  bool take() override { return copy_lps() && drop_events() && copy_events(); }

  void rewind() override { lps_restored_ = events_restored_ = 0; }

  bool restore(std::span<EventQueue* const> all, const std::function<bool()>& should_continue) override {
    while (lps_restored_ < ids_.size()) {
      originals_[ids_[lps_restored_]] = lps_[lps_restored_];
      ++lps_restored_;
      if (!should_continue()) return false;
    }
    constexpr std::size_t events_per_piece = 256;  // A call of `should_continue` costs as much as a few events.
    while (events_restored_ < events_.size()) {
      const Message& message = events_[events_restored_++];
      static_cast<Queue*>(all[context_.owners.of(message.target)])->router.route(Packer::clone(message));
      if (events_restored_ % events_per_piece == 0 && !should_continue()) return false;
    }
    return true;
  }

  [[nodiscard]] std::size_t memory() const override {
    return lps_.size() * (sizeof(Process) + sizeof(LpId)) + events_.capacity() * sizeof(Message) +
           events_.size() * Packer::box_size;
  }

 private:
  struct Interrupted {};

  [[nodiscard]] bool is_interrupted() const { return context_.stop_flag.is_interrupted(); }

  // Assigns to the previous copies, which reuses the memory of their containers.
  bool copy_lps() {
    ids_.clear();
    context_.owners.for_each_lp_while(context_.id, 0, [&](LpId id) {
      if (ids_.size() < lps_.size()) {
        lps_[ids_.size()] = originals_[id];
      } else {
        lps_.push_back(originals_[id]);
      }
      ids_.push_back(id);
      return !is_interrupted();
    });
    while (lps_.size() > ids_.size() && !is_interrupted()) lps_.pop_back();
    return !is_interrupted();
  }

  bool drop_events() {
    if constexpr (Packer::box_size == 0) events_.clear();
    for (; !events_.empty() && !is_interrupted(); events_.pop_back()) Packer::dispose(events_.back());
    return events_.empty();
  }

  // The copy of a boxed event has a new address, which its anti-message would not match. So withdrawn events
  // are purged first.
  bool copy_events() try {
    if (Packer::box_size > 0 && queue_.router.withdrawals > 0) queue_.purge({});
    events_.reserve(queue_.size());
    queue_.for_each([&](const Message& message) {
      if (is_interrupted()) throw Interrupted{};
      events_.push_back(Packer::clone(message));
    });
    return true;
  } catch (const Interrupted&) {
    return false;
  }

  LpSpan<Process> originals_;
  Queue& queue_;
  WorkerContext context_;
  std::vector<LpId> ids_;
  std::deque<Process> lps_;
  std::vector<Message> events_;
  std::size_t lps_restored_ = 0;
  std::size_t events_restored_ = 0;
};

}  // namespace weft::detail
