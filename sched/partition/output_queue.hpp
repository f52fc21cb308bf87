// What the workers commit for the host to read, in event order: a model's records, or the events themselves.
#pragma once

#include <cstddef>

#include "../../gvt/stamp.hpp"
#include "stop_flag.hpp"

namespace weft::detail {

/// Selects the items to deliver: those before `bound` that no other item can still precede.
struct Delivery {
  const StopFlag& stop_flag;
  Grace grace;  ///< How long to continue after an interrupt. The rest waits for the next delivery.
  WorkerId workers = 1;
  Stamp bound = end_of_time;
  bool is_complete = false;  ///< All items before `bound` have been handed over.
  std::size_t most = ~std::size_t{0};
};

/// The interface for the calling thread.
class OutputQueue {
 public:
  virtual ~OutputQueue() = default;

  [[nodiscard]] virtual bool has_sink() const = 0;
  /// Takes the items that the workers have handed over. Returns the bound before which no more items can
  /// arrive.
  virtual Stamp collect(const Delivery& delivery) = 0;
  /// The stamp of the earliest collected item.
  [[nodiscard]] virtual Stamp head() const = 0;
  /// Counts `delivery.most` down. Returns false if that ran out, or if an interrupt has cut it short.
  virtual bool deliver_before(const Stamp& bound, Delivery& delivery) = 0;
  /// Drops everything that the first `workers` workers have handed over.
  virtual void drop_all(WorkerId workers) = 0;
  /// The same, but because memory is short, before a run has shown that the items are unwanted. A sink would
  /// miss them, so until the next `drop_all`, setting one throws `MemoryError`.
  virtual void abandon(WorkerId workers) = 0;

 protected:
  [[noreturn]] static void refuse_late_sink();
};

/// Either may be null.
struct OutputQueues {
  OutputQueue* events = nullptr;
  OutputQueue* records = nullptr;

  /// A bit for each queue that has a sink.
  [[nodiscard]] unsigned readers() const;
  /// Delivers from the queues that have a sink. Each event comes just before its own records. Returns the
  /// number of items delivered.
  [[nodiscard]] std::size_t deliver(Delivery delivery) const;
  /// Empties the queues that have no sink.
  void drop_unread(WorkerId workers) const;
};

}  // namespace weft::detail
