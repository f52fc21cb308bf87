#include "weft/runtime/supervisor.hpp"

#include <algorithm>
#include <utility>

#include "weft/runtime/errors.hpp"
#include "weft/runtime/statistics.hpp"
#include "weft/runtime/text.hpp"

namespace weft::detail {

Supervisor::Supervisor(const Team& team, MemoryMeter& memory, bool watches_heap,
                       std::function<void(const Stamp&)> deliver_records)
    : team_(team),
      memory_(memory),
      watches_heap_(watches_heap),
      heap_(memory),
      deliver_records_(std::move(deliver_records)) {}

void Supervisor::on_progress(std::function<void(const Progress&)> callback, double interval_seconds) {
  if (!(interval_seconds >= 0)) {
    throw ConfigError("on_progress: the interval must not be negative, not " + number_text(interval_seconds));
  }
  progress_ = std::move(callback);
  interval_ = interval_seconds;
}

void Supervisor::clock_in(Time end, bool wants_records) {
  end_ = end;
  wants_records_ = wants_records;
  clocked_in_ = wall_clock();
}

void Supervisor::clock_out() {
  earlier_runs_ += wall_clock() - clocked_in_;
  heap_.look_away(engine_heap());
}

double Supervisor::wall_seconds() const {
  return static_cast<double>(earlier_runs_ + wall_clock() - clocked_in_) * 1e-9;
}

Nanoseconds Supervisor::supervise() {
  constexpr Nanoseconds for_records = 200'000;
  constexpr Nanoseconds for_heap = 1'000'000;
  constexpr Nanoseconds at_least = 20'000'000;
  deliver_records_(end_of_time);
  if (watches_heap_) heap_.glance(engine_heap(), wall_clock());
  memory_.relax();
  double pause = wants_records_ ? for_records : (watches_heap_ ? for_heap : at_least);
  if (progress_) {
    if (wall_seconds() - reported_ >= interval_) report_progress();
    pause = std::clamp((reported_ + interval_ - wall_seconds()) * 1e9, double{for_records}, pause);
  }
  return static_cast<Nanoseconds>(pause);
}

void Supervisor::report_progress() {
  Progress progress = gather_progress(team_);
  progress.gvt = std::min(progress.gvt, end_);
  progress.memory_bytes = memory_.used();
  progress.wall_seconds = reported_ = wall_seconds();
  if (progress.gvt != never) progress_(progress);
}

void Supervisor::look_at_heap() {
  if (watches_heap_) heap_.look(engine_heap());
}

std::ptrdiff_t Supervisor::engine_heap() const {
  std::ptrdiff_t bytes = 0;
  for (const auto& worker : team_.workers()) {
    if (worker) bytes += worker->gauges().heap.load(std::memory_order_relaxed);  // Null if making it failed.
  }
  return bytes;
}

}  // namespace weft::detail
