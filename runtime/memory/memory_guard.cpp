#include "memory_guard.hpp"

#include <algorithm>
#include <string>

#include <weft/api/errors.hpp>
#include "../../base/text.hpp"
#include "memory_errors.hpp"

namespace weft::detail {

MemoryGuard::MemoryGuard(WorkerPool& pool, std::size_t lp_bytes, bool owns_heap, OutputQueue* records)
    : meter_(pool.memory()), pool_(pool), lp_bytes_(lp_bytes), records_(records) {
  meter_.add(static_cast<std::ptrdiff_t>(lp_bytes));
  if (owns_heap) meter_.set_heap_watch([&heap = heap_.emplace(meter_)] { heap.measure_if_due(); });
}

bool MemoryGuard::is_full(Worker& worker) {
  worker.meter_memory(0);
  meter_.measure_heap();
  return meter_.headroom() == 0;
}

void MemoryGuard::check_loading(Worker& worker, Time now) {
  worker.publish_gauges();
  if (is_full(worker)) std::rethrow_exception(error(now));
}

void MemoryGuard::make_room(Time now) {
  if (meter_.headroom() > 0) return;
  if (records_ != nullptr && !records_->has_sink()) records_->abandon(pool_.mode().workers);
  release_memory([] { return true; });
  end_call();  // The host may regain control before the heap is next measured.
  // At least 1/128 of the limit must be free, or it would soon be reached again.
  constexpr std::size_t least_gain = 128;
  if (meter_.headroom() <= meter_.limit() / least_gain) std::rethrow_exception(error(now));
}

void MemoryGuard::check_injection(Worker& worker, Time now, bool event_owns_heap, std::size_t known_bytes) {
  worker.meter_memory(0);
  if (event_owns_heap) heap_->note_injection(known_bytes);
  make_room(now);
}

Nanoseconds MemoryGuard::watch() {
  if (heap_) heap_->note_events();
  meter_.measure_heap();
  meter_.relax();
  // A worker would see the alarm only after its batch, and may be copying a state that has just grown.
  if (meter_.is_alarming() && meter_.history_depth() > 1 && pool_.mode().speculates)
    pool_.stop_flag().set(StopCause::memory);
  return heap_ ? HeapWatch::period : PeriodicTasks::longest_interval;
}

// All speculation has been undone, so the memory that remains in use is what the sequential run would need.
std::exception_ptr MemoryGuard::reclaim(Time time, bool was_stuck) {
  const auto should_continue = [&] { return pool_.stop_flag().has_time_left(); };
  release_memory(should_continue);
  if (!should_continue()) return nullptr;
  if (meter_.used() > meter_.limit()) return error(time);
  // If little was freed, the model itself has grown. Less speculation would then only slow it down.
  const bool was_speculation = meter_.used() + meter_.headroom() / 2 < meter_.alarm();
  constexpr std::uint64_t steepest_cut = 16;  // The workers may have stopped just after committing.
  const std::uint64_t depth = meter_.history_depth();
  meter_.tighten(was_stuck         ? 1
                 : was_speculation ? std::max(pool_.last_depth() / 2, depth / steepest_cut)
                                   : depth);
  return nullptr;
}

void MemoryGuard::release_memory(const std::function<bool()>& should_continue) {
  for (const auto& worker : pool_.all_workers()) {
    worker->partition().events().purge_for_memory(should_continue);
    worker->release_memory(should_continue);
    worker->publish_gauges();
  }
  measure_heap();
}

// Builds an error that says what grew and what to change. It reads the workers' gauges, because other workers
// may still be loading.
std::exception_ptr MemoryGuard::error(Time time) const {
  std::uint64_t pending = 0;
  for (const auto& worker : pool_.all_workers()) pending += worker->gauges().pending;
  const auto text = [](std::size_t bytes) { return bytes_text(static_cast<double>(bytes)); };
  const std::size_t containers = meter_.model_heap().bytes;
  const std::size_t events = meter_.used() - std::min(meter_.used(), lp_bytes_ + containers);
  std::string message = "out of memory at time " + number_text(time) +
                        ": with no speculation the model needs more than the limit of " + text(meter_.limit()) +
                        ". " + std::to_string(pending) + " pending events take " + text(events) + ", the LPs " +
                        text(lp_bytes_);
  if (containers > 0) message += ", the containers in states and events " + text(containers);
  message += events > containers ? ". Check that events do not multiply without end"
                                 : ". Check that those containers do not grow without end";
  return std::make_exception_ptr(
      MemoryError(message + ", or " + how_to_get_memory(static_cast<double>(meter_.limit()) / 2)));
}

}  // namespace weft::detail
