// Takes a worker's records, and its traced events, from the handlers to the mergers that deliver them.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <type_traits>
#include <utility>

#include <weft/api/model.hpp>
#include "effects.hpp"
#include "record_merger.hpp"
#include "trace.hpp"

namespace weft::detail {

enum class KeepRecords : std::uint8_t {
  none,
  if_read,
  all,  ///< The host may yet set a callback.
};

/// Here, traced events count as records.
class RecordOutput {
 public:
  virtual ~RecordOutput() = default;

  /// Before the handlers are called.
  virtual void keep(KeepRecords which) = 0;
  /// Whether committed records are piling up faster than their reader takes them.
  [[nodiscard]] virtual bool is_backlogged() const = 0;
  /// Between launches: forgets the records of the events from `first` on.
  virtual void discard_from(const Stamp& first) = 0;
};

struct NoMerger {
  explicit NoMerger(WorkerId /*workers*/) {}
};

template <class Record>
using MergerFor = std::conditional_t<std::is_same_v<Record, NoRecord>, NoMerger, RecordMerger<Record>>;

template <class Message, class Record>
class RecordOutputOf final : public RecordOutput {
 public:
  static constexpr bool has_records = !std::is_same_v<Record, NoRecord>;

  RecordOutputOf(WorkerId worker, Effects<Message, Record>& effects, MergerFor<Record>& merger,
                 const std::unique_ptr<Trace>& trace)
      : worker_(worker), effects_(effects), merger_(merger), any_trace_(trace) {}

  void keep(KeepRecords which) override {
    const bool wanted = which != KeepRecords::none;
    if constexpr (has_records)
      effects_.wants_records = which == KeepRecords::all || (wanted && merger_.has_sink());
    trace_ = wanted && any_trace_ && any_trace_->queue().has_sink() ? any_trace_.get() : nullptr;
  }

  [[nodiscard]] bool is_backlogged() const override {
    if (trace_ != nullptr && trace_->is_backlogged(worker_)) return true;
    if constexpr (has_records) return merger_.is_backlogged(worker_) && merger_.has_sink();
    return false;
  }

  void discard_from(const Stamp& first) override {
    if constexpr (has_records) {
      commit(first);
      effects_.records.clear();
      merger_.discard(worker_, first);
    }
    if (any_trace_) any_trace_->discard(worker_, first);
  }

  /// Null unless events are traced.
  [[nodiscard]] Trace* trace() const { return trace_; }

  /// Passes on the records of the events before `gvt`.
  void commit(const Stamp& gvt) {
    if (trace_ != nullptr) trace_->commit(worker_, gvt);
    if constexpr (has_records) {
      if (!effects_.wants_records && effects_.records.empty()) return;
      if (std::exchange(has_withdrawn_, false)) erase_withdrawn(effects_.records);
      merger_.hand_over(worker_, take_sorted_before(effects_.records, gvt), gvt);
    }
  }

  /// Discards the records of the event at a position in the worker's history.
  void withdraw(std::uint64_t entry) {
    if constexpr (has_records) {
      mark_withdrawn(effects_.records, entry);
      has_withdrawn_ = true;
    }
    if (trace_ != nullptr) trace_->withdraw(worker_, entry);
  }

  /// The bytes of the records that are not committed yet, with the sorted copy that committing makes.
  [[nodiscard]] std::size_t uncommitted_bytes() const {
    if constexpr (has_records) return 2 * effects_.records.size() * sizeof(Emitted<Record>);
    return 0;
  }

  /// The memory that committing will allocate is counted in advance. It is not counted as heap, because it is
  /// not in the allocator's statistics yet.
  [[nodiscard]] Footprint memory() const {
    Footprint bytes = any_trace_ ? any_trace_->memory(worker_) : Footprint{};
    if constexpr (has_records) {
      bytes.pages += bytes_to_sort(effects_.records);
      bytes.heap += (effects_.records.capacity() + merger_.backlog(worker_)) * sizeof(Emitted<Record>);
    }
    return bytes;
  }

  void release_memory() {
    if constexpr (has_records) {
      if (effects_.records.empty()) effects_.records = std::vector<Emitted<Record>>();
    }
    if (any_trace_) any_trace_->release_memory(worker_);
  }

 private:
  WorkerId worker_;
  Effects<Message, Record>& effects_;
  MergerFor<Record>& merger_;
  const std::unique_ptr<Trace>& any_trace_;  // Null until a trace is first asked for.
  Trace* trace_ = nullptr;
  bool has_withdrawn_ = false;  // Since the last commit.
};

}  // namespace weft::detail
