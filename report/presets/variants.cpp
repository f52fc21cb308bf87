// The case study of Spolon, Santana and Santana (2000): their table, the Petri net and the real scheduler.
#include <fmt/format.h>

#include <array>
#include <limits>
#include <map>
#include <string>
#include <vector>

#include "../../study/petri/subnets.hpp"
#include "../block_net.hpp"
#include "../html/text.hpp"
#include "case_runs.hpp"
#include "cpu_and_disk.hpp"

namespace weft::detail {
namespace {

constexpr std::array station_names{"CPU", "disk"};

struct CaseTest {
  const char* name;
  Time disk_service;
  std::array<std::array<double, 3>, 2> paper;  ///< Each station's rollbacks, messages and anti-messages.
};

constexpr std::array case_tests{CaseTest{"test 1", 20, {{{365, 414, 350}, {391, 354, 265}}}},
                                CaseTest{"test 2", 5, {{{384, 416, 344}, {297, 354, 266}}}}};

// The paper does not give a run length. Its messages minus its anti-messages are between 64 and 89, and with
// this length about 100 messages are not cancelled.
petri::Scenario case_scenario(const PresetRunner& runner, const CaseTest& test) {
  return cpu_and_disk(test.disk_service, runner.scaled(5000, 250));
}

CaseRuns paper_run(const CaseTest& test) {
  CaseRuns run;
  for (std::size_t station = 0; station < run.stations.size(); ++station) {
    const auto [rollbacks, messages, anti_messages] = test.paper.at(station);
    run.stations.at(station) = {{{rollbacks}}, {{messages}}, {{anti_messages}}};
  }
  return run;
}

std::vector<TableRow> case_table() {
  return {{"Run", "Rollbacks", "Messages", "Anti-messages", "Rollbacks per message",
           "Anti-messages per message", "Seconds"}};
}

void add_case_rows(std::vector<TableRow>& rows, const std::string& name, const CaseRuns& runs) {
  if (runs.runaways > 0) {
    rows.push_back({fmt::format("{}: rollbacks cascaded without end for {} of {} seeds, which are left out",
                                name, runs.runaways, runs.runaways + runs.seconds.values.size())});
    rows.back().resize(rows.front().size());
    if (runs.seconds.values.empty()) return;
  }
  for (std::size_t station = 0; station < runs.stations.size(); ++station) {
    const StationCounts& counts = runs.stations.at(station);
    rows.push_back({fmt::format("{}, {}", name, station_names.at(station)),
                    fmt::format("{:.0f}", counts.rollbacks.median()),
                    fmt::format("{:.0f}", counts.messages.median()),
                    fmt::format("{:.0f}", counts.anti_messages.median()),
                    fmt::format("{:.2f}", counts.rollback_share().median()),
                    fmt::format("{:.2f}", counts.anti_share().median()), figure_text(runs.seconds.median())});
  }
}

std::string shares_text(const CaseRuns& runs) {
  const auto& [cpu, disk] = runs.stations;
  return fmt::format("{} rollbacks and {} anti-messages at the CPU, and {} and {} at the disk",
                     spread_text(cpu.rollback_share()), spread_text(cpu.anti_share()),
                     spread_text(disk.rollback_share()), spread_text(disk.anti_share()));
}

Claim table_claim(const CaseTest& test, std::string_view subject, const CaseRuns& runs) {
  const CaseRuns paper = paper_run(test);
  std::vector<Verdict> parts;
  for (std::size_t station = 0; station < runs.stations.size(); ++station) {
    for (const auto share : {&StationCounts::rollback_share, &StationCounts::anti_share}) {
      const double printed = (paper.stations.at(station).*share)().median();
      parts.push_back(is_between((runs.stations.at(station).*share)(), 0.8 * printed, 1.2 * printed));
    }
  }
  return {"table 2", fmt::format("In {}, for each message there are {}.", test.name, shares_text(paper)),
          fmt::format("On {} there are {}.", subject, shares_text(runs)),
          "all four are within 20% of the paper's", all_hold(parts)};
}

Claim method_claim(const CaseTest& test, std::string_view subject, const CaseRuns& net, const CaseRuns& real) {
  const Sample seconds = net.seconds / real.seconds;
  const Sample messages = net.total(&StationCounts::messages) / real.total(&StationCounts::messages);
  const Sample rollbacks = net.total(&StationCounts::rollbacks) / real.total(&StationCounts::rollbacks);
  return {"section 3",
          fmt::format("A net can estimate how Time Warp will do, before it is implemented ({}).", test.name),
          fmt::format("Against {}, the net's time is {}, its messages {} and its rollbacks {}.", subject,
                      change_text(seconds), change_text(messages), change_text(rollbacks)),
          "both commit the same number of events, and these three figures agree within 20%",
          all_hold({net.committed_events == real.committed_events, is_between(seconds, 0.8, 1.2),
                    is_between(messages, 0.8, 1.2), is_between(rollbacks, 0.8, 1.2)})};
}

Evidence run_plain_time_warp(PresetRunner& runner) {
  Evidence evidence{
      .notes =
          {"An event takes 1.208 ms, a message travels for 1.4 ms, and each other action takes 1% of an event. "
           "Figures are medians over seeds, with their range in brackets. With one seed, the net and the "
           "scheduler run the same jobs. The paper gives no run length, so only its ratios can be compared.",
           "The net receives and sends between any two events. The scheduler does so between batches, which it "
           "lengthens after quick steps, such as those that only cancel messages. It then runs several slow "
           "events without checking for messages. In the rows without batches, it is limited to one event per "
           "step.",
           "The paper's table cannot be from a finished run: after subtracting anti-messages, its disk returns "
           "more jobs than its CPU sent."},
      .tables = {case_table()}};
  for (const CaseTest& test : case_tests) {
    const petri::Scenario scenario = case_scenario(runner, test);
    const CaseRuns net = run_on_net(runner, scenario);
    const CaseRuns real = run_on_scheduler(runner, scenario, "--throttle none");
    const CaseRuns unbatched = run_on_scheduler(runner, scenario, "--throttle none", false);
    evidence.claims.push_back(table_claim(test, "the net", net));
    evidence.claims.push_back(table_claim(test, "the real scheduler", real));
    evidence.claims.push_back(method_claim(test, "the real scheduler", net, real));
    evidence.claims.push_back(method_claim(test, "the scheduler without batches", net, unbatched));
    add_case_rows(evidence.tables[0], fmt::format("Paper, {}", test.name), paper_run(test));
    add_case_rows(evidence.tables[0], fmt::format("Net, {}", test.name), net);
    add_case_rows(evidence.tables[0], fmt::format("Scheduler without batches, {}", test.name), unbatched);
    add_case_rows(evidence.tables[0], fmt::format("Scheduler, {}", test.name), real);
    evidence.drawings.push_back(draw_block_net(
        fmt::format("Blocks of the real scheduler (predicted): {}, seed 1", test.name), real.first_workers));
  }
  return evidence;
}

Evidence send_at_arrival(PresetRunner& runner) {
  Evidence evidence{
      .notes =
          {"The paper says that a process uses its service time to stamp new messages. So its stations may "
           "have no departure events: on a job's arrival, a station would at once send a message with the "
           "time at which the job will leave. Only the net can run this reading, because the scheduler "
           "runs Weft's own queueing model.",
           "The paper does not say whether that stamp includes the wait for the server. The rows without "
           "waiting give each station unlimited servers."},
      .tables = {case_table()}};
  std::vector<TableRow>& rows = evidence.tables[0];
  for (const CaseTest& test : case_tests) {
    petri::Scenario scenario = case_scenario(runner, test);
    scenario.sending = petri::Sending::arrival;
    const CaseRuns net = run_on_net(runner, scenario);
    evidence.claims.push_back(table_claim(test, "the net that sends at arrival", net));
    add_case_rows(rows, fmt::format("Paper, {}", test.name), paper_run(test));
    add_case_rows(rows, fmt::format("Net, {}", test.name), net);

    petri::Scenario varied = scenario;
    for (Station& station : varied.network) station.servers = std::numeric_limits<std::uint32_t>::max();
    add_case_rows(rows, fmt::format("Net without waiting, {}", test.name), run_on_net(runner, varied));
    scenario.medium = petri::Medium::shared;
    add_case_rows(rows, fmt::format("Net with a shared network, {}", test.name), run_on_net(runner, scenario));
  }
  return evidence;
}

Evidence vary_what_is_open(PresetRunner& runner) {
  const CaseTest& test = case_tests[0];
  const petri::Scenario plain = case_scenario(runner, test);
  Evidence evidence{
      .notes =
          {"Test 1 without a throttle. The paper gives no run length, no times for handling its queues "
           "and no order for anti-messages, and does not say whether its token ring makes messages wait "
           "for each other. Each of these is varied separately here, and no value was chosen to fit the table.",
           "A shared network carries one message at a time, and more slowly than a process can make them. "
           "Anti-messages then queue behind the messages that they are to cancel. A run is abandoned when "
           "it has undone dozens of events for each one committed, so the medians of the remaining "
           "runs are too low."},
      .tables = {case_table()}};
  std::vector<TableRow>& rows = evidence.tables[0];
  add_case_rows(rows, "Paper", paper_run(test));
  const auto run_both = [&](const std::string& name, const petri::Scenario& scenario) {
    add_case_rows(rows, "Net, " + name, run_on_net(runner, scenario));
    add_case_rows(rows, "Scheduler, " + name, run_on_scheduler(runner, scenario, "--throttle none"));
  };
  petri::Scenario varied = plain;
  for (const Time end : {plain.end / 5, plain.end * 5}) {
    varied.end = end;
    run_both(fmt::format("to time {}", end), varied);
  }
  varied = plain;
  varied.costs.undo = plain.costs.event / 4;
  run_both("undoing takes a quarter of an event", varied);
  for (const petri::Medium medium : {petri::Medium::direct, petri::Medium::shared, petri::Medium::random}) {
    for (const bool latest_first : {false, true}) {
      varied = plain;
      varied.medium = medium;
      varied.withdraws_latest_first = latest_first;
      add_case_rows(rows,
                    fmt::format("Net, {} network, {} anti-message first", enumerator_name(medium),
                                latest_first ? "latest" : "earliest"),
                    run_on_net(runner, varied));
    }
  }
  return evidence;
}

// The runs for each subnet or throttle, by name. "none" is plain Time Warp.
using ThrottleRuns = std::map<std::string, CaseRuns>;

Claim window_claim(const CaseTest& test, const ThrottleRuns& net, const ThrottleRuns& real) {
  const auto anti_messages = [](const ThrottleRuns& runs) {
    return runs.at("window").total(&StationCounts::anti_messages) /
           runs.at("none").total(&StationCounts::anti_messages);
  };
  const auto seconds = [](const ThrottleRuns& runs) {
    return runs.at("window").seconds / runs.at("none").seconds;
  };
  bool do_agree = true;
  for (const ThrottleRuns* model : {&net, &real}) {
    for (const auto& [name, runs] : *model)
      do_agree &= runs.committed_events == real.at("none").committed_events;
  }
  return {
      "section 2", fmt::format("A plug-in shows what a variant will do for an application ({}).", test.name),
      fmt::format(
          "With a window, the net's anti-messages are {} and its time {}. The real scheduler's are {} and {}.",
          change_text(anti_messages(net)), change_text(seconds(net)), change_text(anti_messages(real)),
          change_text(seconds(real))),
      "all commit the same number of events, the window reduces the anti-messages of both, and its effects on "
      "their times are within 10% of each other",
      all_hold({do_agree, is_below(anti_messages(net), 1), is_below(anti_messages(real), 1),
                is_between(seconds(net) / seconds(real), 0.9, 1.1)})};
}

ChartSeries speedups(const std::string& name, const ThrottleRuns& runs,
                     const std::vector<std::string>& throttles, const Sample& sequential) {
  ChartSeries series{name};
  for (std::size_t index = 0; index < throttles.size(); ++index) {
    if (const auto found = runs.find(throttles[index]); found != runs.end())
      series.points.push_back(chart_point(static_cast<double>(index), sequential / found->second.seconds));
  }
  return series;
}

Evidence compare_throttles(PresetRunner& runner) {
  const std::vector<std::string> throttles{"none", "window", "probability", "penalty", "adaptive"};
  Evidence evidence{
      .notes =
          {"The window is 50 units of time wide, the mean time between two jobs. Only its rule is the "
           "same in the net and the scheduler. In the net, the probability of running an event falls by a "
           "factor of e for each window of lead over GVT, and the penalty is the time of one event for each "
           "event undone. The scheduler's probability and penalty throttles respond to leads and rollbacks of "
           "many events, but this model has few events. The adaptive throttle has no subnet."},
      .tables = {case_table()}};
  for (const CaseTest& test : case_tests) {
    petri::Scenario scenario = case_scenario(runner, test);
    scenario.window = 50;
    ThrottleRuns net;
    ThrottleRuns real;
    for (const std::string& throttle : throttles) {
      for (const petri::Variant& variant : petri::variants()) {
        if (variant.name != throttle) continue;
        scenario.subnet = variant.subnet;
        net[throttle] = run_on_net(runner, scenario);
        add_case_rows(evidence.tables[0], fmt::format("Net, {}, {}", test.name, throttle), net[throttle]);
      }
      real[throttle] = run_on_scheduler(
          runner, scenario, fmt::format("--throttle-window {} --throttle {}", scenario.window, throttle));
      add_case_rows(evidence.tables[0], fmt::format("Scheduler, {}, {}", test.name, throttle), real[throttle]);
    }
    evidence.claims.push_back(window_claim(test, net, real));
    const Sample sequential = run_on_scheduler(runner, scenario, "--sync sequential --threads 1").seconds;
    evidence.charts.push_back(
        {fmt::format("Speed-up (predicted): {}", test.name),
         "--throttle",
         "Times the sequential rate",
         {speedups("Net", net, throttles, sequential), speedups("Scheduler", real, throttles, sequential)},
         throttles});
  }
  return evidence;
}

}  // namespace

Preset variants_preset() {
  return {"variants",
          "The CPU and disk case study, on a Petri net and on the real scheduler",
          "Spolon, Santana and Santana (2000)",
          {{"The paper's table, the net and the real scheduler", run_plain_time_warp},
           {"Messages stamped with the service time", send_at_arrival},
           {"What the paper leaves open", vary_what_is_open},
           {"Each throttle", compare_throttles}}};
}

}  // namespace weft::detail
