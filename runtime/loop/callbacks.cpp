#include "callbacks.hpp"

#include <algorithm>
#include <utility>

#include <weft/api/errors.hpp>
#include "../../base/text.hpp"

namespace weft::detail {
namespace {

// Long enough for the workers to commit a few thousand records, which is far fewer than they may buffer.
constexpr Nanoseconds delivery_pause = 200'000;

}  // namespace

void Callbacks::on_progress(std::function<void(const Progress&)> callback, double interval_seconds) {
  if (!(interval_seconds >= 0)) {
    throw ConfigError("on_progress: the interval must not be negative, not " + number_text(interval_seconds));
  }
  progress_ = std::move(callback);
  interval_ = interval_seconds;
}

bool Callbacks::note_readers() {
  const unsigned readers = queues_.readers();
  return (readers & ~std::exchange(readers_, readers)) != 0;
}

void Callbacks::deliver_records(const Stamp& bound, Grace grace) {
  static_cast<void>(queues_.deliver({pool_.stop_flag(), grace, pool_.record_lanes(), bound, true}));
}

// If the calling thread is also one of several workers, it delivers only a few records at a time, so that the
// other workers do not have to wait for it.
Nanoseconds Callbacks::deliver_some_records() {
  if (!has_reader()) return PeriodicTasks::longest_interval;
  constexpr std::size_t few = 256;
  const ExecutionMode& mode = pool_.mode();
  const bool is_one_of_several = mode.caller_works && mode.workers > 1;
  Delivery delivery{pool_.stop_flag(), Grace::none, pool_.record_lanes()};
  if (is_one_of_several) delivery.most = few;
  const Nanoseconds start = wall_clock();
  const std::size_t delivered = queues_.deliver(delivery);
  if (delivered > 0) delivering_ += wall_clock() - start;
  if (is_one_of_several) return delivered == few ? 0 : delivery_pause / 8;
  return !mode.caller_works && delivered >= few ? 0 : delivery_pause;
}

Nanoseconds Callbacks::report_progress(Nanoseconds now, const std::function<Progress()>& gather) {
  if (!progress_) return PeriodicTasks::longest_interval;
  const double seconds = static_cast<double>(now) * 1e-9;
  if (is_progress_due(now)) {
    Progress progress = gather();
    reported_ = progress.wall_seconds;
    if (progress.standstill) time_standstill(*progress.standstill, progress.wall_seconds);
    if (progress.gvt != never) progress_(progress);
  }
  return static_cast<Nanoseconds>(std::clamp<double>((reported_ + interval_ - seconds) * 1e9, delivery_pause,
                                                     PeriodicTasks::longest_interval));
}

// Updates how long simulated time has stood still. A chain of zero-delay events may still be reported after it
// has ended, so the duration grows only while the chain does.
void Callbacks::time_standstill(Standstill& found, double seconds) {
  if (found.time != standstill_.time || standstill_.steps == 0) {
    standstill_seen_ = seconds;
  } else {
    found.seconds = found.steps > standstill_.steps ? seconds - standstill_seen_ : standstill_.seconds;
  }
  standstill_ = found;
}

}  // namespace weft::detail
