// Studies with made-up figures, so that what a report says of them is known.
#pragma once

#include <string>
#include <vector>

#include "../../study/results.hpp"

namespace weft::test {

inline constexpr const char* hostile_name =
    "</title></svg><script>alert(1)</script><img src=x.png>\"'&\x01\xff";

struct MadeUpSetting {
  unsigned threads = 1;
  double speedup = 1;
  TimeSpent seconds{.events = 1};  ///< Of each worker.
  std::string graph = "a.txt";
};

/// On 8 cores, with a sequential rate of a million events a second. The threads and the graph are varied.
inline detail::StudyResults made_up_study(std::vector<MadeUpSetting> settings, bool predicted = false) {
  detail::StudyResults study{.command = "weft study phold",
                             .model = "phold",
                             .machine = {"Some CPU", 8, 8, 1U << 30U},
                             .varied = {"threads", "graph"},
                             .predicted = predicted,
                             .repeat = 3};
  settings.insert(settings.begin(), MadeUpSetting{});
  for (const MadeUpSetting& setting : settings) {
    detail::StudyPoint point{.values = {std::to_string(setting.threads), setting.graph},
                             .is_base = study.points.empty(),
                             .is_oversubscribed = !predicted && setting.threads > 8};
    point.settings.config.threads = setting.threads;
    if (predicted) point.settings.config.virtual_machine = {.costs = {.latency = 789}};
    WorkerResult worker;
    worker.committed_events = 1000;
    worker.seconds = setting.seconds;
    worker.blocks.store_anti = 111;
    Result result;
    result.committed_events = result.processed_events = worker.committed_events * setting.threads;
    result.workers.assign(setting.threads, worker);
    point.profile = result;
    for (const double noise : {0.99, 1.0, 1.01}) {
      result.event_rate = 1e6 * setting.speedup * noise;
      study.runs.push_back({.point = study.points.size(), .result = result});
    }
    study.points.push_back(point);
  }
  summarise(study);
  return study;
}

}  // namespace weft::test
