#include "metrics.hpp"

#include <algorithm>
#include <utility>

#include "../../catalog/figures.hpp"
#include "application.hpp"
#include "net/simulate.hpp"
#include "time_warp_net.hpp"

namespace weft::detail::petri {
namespace {

using BlockFirings = std::map<std::string, FiringCount>;

// A subnet's timed transitions may end later, but they do not keep a process busy.
Time end_of_work(const BlockFirings& block) {
  Time end = 0;
  for (const char* name : {"local_running", "send_message", "receiving", "undo", "cancel_new", "send_anti"})
    end = std::max(end, block.at(name).last_end);
  return end;
}

// All the firings of one of these transitions take equally long.
Time time_of_some(const FiringCount& all, std::uint64_t some) {
  return some == 0 ? 0 : all.busy * static_cast<double>(some) / static_cast<double>(all.count);
}

TimeSplit split_time(const BlockFirings& block, Time seconds) {
  const FiringCount& running = block.at("local_running");
  const FiringCount& receiving = block.at("receiving");
  const Time undone = time_of_some(running, block.at("undo").count);
  const Time receiving_anti =
      time_of_some(receiving, block.at("cancel_message").count + block.at("store_anti").count);
  TimeSplit time{.events = running.busy - undone,
                 .undone_events = undone,
                 .rollback = block.at("undo").busy + block.at("cancel_new").busy,
                 .messages = block.at("send_message").busy + receiving.busy - receiving_anti,
                 .anti_messages = block.at("send_anti").busy + receiving_anti};
  time.idle = std::max(0.0, seconds - running.busy - time.rollback - time.messages - time.anti_messages);
  return time;
}

Metrics metrics_of(const Scenario& scenario, const Net& net, const NetResult& result) {
  Metrics metrics;
  std::vector<BlockFirings> blocks(scenario.network.size());
  for (std::size_t index = 0; index < net.transitions.size(); ++index) {
    const Transition& transition = net.transitions[index];
    metrics.firings[transition.name] += result.firings[index].count;
    if (transition.group != whole_net) blocks[transition.group - 1][transition.name] = result.firings[index];
  }
  for (const BlockFirings& block : blocks) metrics.seconds = std::max(metrics.seconds, end_of_work(block));
  for (const BlockFirings& block : blocks) {
    metrics.processes.push_back({.name = scenario.network[metrics.processes.size()].name,
                                 .committed_events = block.at("commit").count,
                                 .rolled_back_events = block.at("undo").count,
                                 .rollbacks = block.at("rollback").count,
                                 .messages = block.at("send_message").count,
                                 .anti_messages = block.at("send_anti").count,
                                 .time = split_time(block, metrics.seconds)});
  }
  metrics.sequential_seconds =
      static_cast<double>(metrics.firings["commit"]) * seconds_of(scenario.costs.event);
  return metrics;
}

Fields process_fields(const ProcessMetrics& process) {
  const TimeSplit& time = process.time;
  return {{"name", process.name},
          {"committed_events", process.committed_events},
          {"rolled_back_events", process.rolled_back_events},
          {"rollbacks", process.rollbacks},
          {"messages", process.messages},
          {"anti_messages", process.anti_messages},
          {"seconds", Fields{{"events", time.events},
                             {"undone_events", time.undone_events},
                             {"rollback", time.rollback},
                             {"messages", time.messages},
                             {"anti_messages", time.anti_messages},
                             {"idle", time.idle}}}};
}

// Recognises a run whose rollbacks multiply, by the number of events undone for each one committed.
class RunawayWatch {
 public:
  RunawayWatch(const Scenario& scenario, const TimeWarpNet& whole) : outgoing_(whole.blocks.at(0).outgoing) {
    const Costs& costs = scenario.costs;
    events_per_latency_ = costs.latency / (costs.event + costs.save + costs.step);
    for (std::size_t index = 0; index < whole.net.transitions.size(); ++index) {
      const std::string& name = whole.net.transitions[index].name;
      if (name == "undo") undoing_.push_back(index);
      if (name == "commit") committing_.push_back(index);
    }
  }

  // A process may waste every event that it handles while a message travels, so a long latency raises the
  // limit. The limit is not raised if many messages are waiting for the network, because wasted messages then
  // lengthen that wait.
  [[nodiscard]] bool has_run_away(const Marking& marking) const {
    const double latency_factor = marking[outgoing_].size() > long_backlog ? 1 : 1 + events_per_latency_;
    return firings(marking, undoing_) >
           tolerated_ratio * latency_factor * (firings(marking, committing_) + initial_allowance);
  }

 private:
  // Stable runs of the paper's case study undo about one event for each that they commit.
  static constexpr double tolerated_ratio = 20;
  static constexpr double initial_allowance =
      500;  // In events. Without it, one early rollback would end a run.
  static constexpr std::size_t long_backlog = 1000;

  static double firings(const Marking& marking, const std::vector<std::size_t>& transitions) {
    std::uint64_t sum = 0;
    for (const std::size_t transition : transitions) sum += marking.firings_of(transition);
    return static_cast<double>(sum);
  }

  PlaceId outgoing_;
  double events_per_latency_;
  std::vector<std::size_t> undoing_;
  std::vector<std::size_t> committing_;
};

}  // namespace

Metrics run_net(const Scenario& scenario, std::uint64_t seed,
                const std::function<bool(Time)>& should_continue) {
  const TimeWarpNet whole = build_net(scenario, seed);
  const RunawayWatch runaway(scenario, whole);
  constexpr unsigned events_between_checks = 256;
  unsigned events = 0;
  RunEnd end = RunEnd::end_time;
  const auto watch = [&, gvt = whole.blocks.at(0).gvt](Time /*now*/, const Marking& marking) {
    if (events++ % events_between_checks != 0) return true;
    if (runaway.has_run_away(marking)) end = RunEnd::abandoned;
    if (should_continue && !should_continue(time_of(*marking[gvt].begin()))) end = RunEnd::interrupted;
    return end == RunEnd::end_time;
  };
  // The stations use the random streams of `seed`, so the net gets a different seed.
  Metrics metrics = metrics_of(scenario, whole.net, simulate(whole.net, {.seed = ~seed, .watch = watch}));
  metrics.end = end;
  return metrics;
}

Fields metric_fields(const Metrics& metrics) {
  Fields firings;
  for (const auto& [name, count] : metrics.firings) firings.push_back({name, count});
  List processes;
  for (const ProcessMetrics& process : metrics.processes) processes.emplace_back(process_fields(process));
  return {{"seconds", metrics.seconds},
          {"sequential_seconds", metrics.sequential_seconds},
          {"speedup", figure(metrics.speedup())},
          {"firings", std::move(firings)},
          {"processes", std::move(processes)}};
}

}  // namespace weft::detail::petri
