// Records the timeline of a run, and writes it in the Trace Event format, which Perfetto opens.
#pragma once

#include <memory>
#include <string>

#include "../sched/timeline.hpp"
#include "model.hpp"

namespace weft::detail {

class WorkerPool;

class TimelineRecording {
 public:
  /// Records what the workers of `simulation` do, for as long as it lives. `name` is that of the model.
  TimelineRecording(const AnySimulation& simulation, std::string name);
  TimelineRecording(const TimelineRecording&) = delete;
  TimelineRecording& operator=(const TimelineRecording&) = delete;
  ~TimelineRecording();

  /// The timeline of this rank. It is valid after the run.
  [[nodiscard]] const Timeline& timeline() const { return timeline_; }
  /// After the run. All ranks call it, and each gets the timelines of all.
  [[nodiscard]] std::string json(const Result& result) const;

 private:
  std::string name_;
  std::shared_ptr<Ranks> ranks_;
  Timeline timeline_;
  Nanoseconds origin_;
  WorkerPool* pool_ = nullptr;
};

}  // namespace weft::detail
