// The clock behind `Result::wall_seconds`. It runs only during the API calls that do the simulation's work.
#pragma once

#include "../../sched/transport/port.hpp"

namespace weft::detail {

class Stopwatch {
 public:
  void start() {
    started_ = wall_clock();
    is_running_ = true;
  }
  void stop() {
    total_ = now();
    is_running_ = false;
  }
  [[nodiscard]] bool is_running() const { return is_running_; }

  /// The reading when it last stopped, which is also the reading at the start of the current call.
  [[nodiscard]] Nanoseconds total() const { return total_; }
  // These two are valid only while it runs.
  [[nodiscard]] Nanoseconds at(Nanoseconds wall_time) const { return total_ + wall_time - started_; }
  [[nodiscard]] Nanoseconds now() const { return at(wall_clock()); }

 private:
  Nanoseconds total_ = 0;
  Nanoseconds started_ = 0;
  bool is_running_ = false;
};

}  // namespace weft::detail
