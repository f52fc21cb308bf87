// Experiments on small queueing networks.
#pragma once

#include <fstream>
#include <string>
#include <utility>
#include <vector>

#include "../../experiment/files.hpp"
#include "../../experiment/runner.hpp"
#include "../support/sweeps.hpp"

namespace weft::test {

class QueueExperiment : public testing::Test {
 protected:
  using Options = std::vector<std::pair<std::string, std::string>>;

  /// Writes a network whose station `desk` is an M/M/1 queue at half load, and returns the file's path. Its
  /// mean response time is 1. `more` adds keys to the station, and `before` adds stations.
  std::string desk(const std::string& name, const std::string& more = "", const std::string& before = "") {
    std::ofstream(folder / name) << before << "[[station]]\nname = \"desk\"\ninterarrival = 1\nservice = 0.5\n"
                                 << more;
    return folder / name;
  }

  /// Two settings, with one server and with two.
  Options servers_and(Options more) {
    more.emplace_back("file", desk("one.toml") + "," + desk("two.toml", "servers = 2\n"));
    return more;
  }

  FinishedExperiment run(Options options, const SweepHooks& hooks = {}) {
    return run_experiment(plan_experiment(model, {std::move(options)}), out, hooks);
  }

  static std::string files_of(const FinishedExperiment& experiment) {
    return summary_json(experiment.summary) + runs_csv(experiment.runs()) + series_csv(experiment.runs());
  }

  ModelDescription model = describe_queueing();
  TemporaryFolder folder;
  std::string out;  ///< Empty: there is no journal.
};

}  // namespace weft::test
