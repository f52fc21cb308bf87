// The case study of Spolon, Santana and Santana (2000), under plain Time Warp and under each throttle.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

#include "../block_net.hpp"
#include "../html/text.hpp"
#include "cpu_and_disk.hpp"
#include "laboratory.hpp"
#include "readings.hpp"

namespace weft::detail {
namespace {

struct StationCounts {
  double rollbacks = 0;
  double messages = 0;
  double anti_messages = 0;

  [[nodiscard]] double anti_share() const { return ratio_of(anti_messages, messages); }
  [[nodiscard]] double rollback_share() const { return ratio_of(rollbacks, messages); }
};

using CaseCounts = std::array<StationCounts, 2>;
constexpr std::array station_names{"CPU", "disk"};

struct CaseTest {
  int number;
  Time disk_service;
  CaseCounts paper;
};

constexpr std::array case_tests{CaseTest{1, 20, {{{365, 414, 350}, {391, 354, 265}}}},
                                CaseTest{2, 5, {{{384, 416, 344}, {297, 354, 266}}}}};

// The paper gives no length. Its messages less its anti-messages come to 64 to 89, and about 100 last in this.
constexpr unsigned case_length = 5000;

// Means over seeds.
struct CaseOutcome {
  CaseCounts counts{};
  double seconds = 0;
  std::vector<std::uint64_t> checksums{};
  Result first{};
};

CaseOutcome run_case(Laboratory& laboratory, const CaseTest& test, const std::string& options,
                     unsigned length = case_length) {
  const ModelDescription model = describe_cpu_and_disk(test.disk_service);
  const unsigned seeds = laboratory.scaled(20, 2);
  CaseOutcome outcome;
  for (unsigned seed = 1; seed <= seeds; ++seed) {
    const std::string setting = fmt::format("{} --end {} --seed {}", options, length, seed);
    const Result result =
        laboratory.run(model, settings_from(model, setting), fmt::format("test {} {}", test.number, setting));
    for (std::size_t station = 0; station < result.workers.size(); ++station) {
      const Blocks& blocks = result.workers[station].blocks;
      StationCounts& counts = outcome.counts.at(station);
      counts.rollbacks += static_cast<double>(blocks.rollback) / seeds;
      counts.messages += static_cast<double>(blocks.send_message) / seeds;
      counts.anti_messages += static_cast<double>(blocks.send_anti) / seeds;
    }
    outcome.seconds += result.wall_seconds / seeds;
    outcome.checksums.push_back(result.checksum);
    if (seed == 1) outcome.first = result;
  }
  return outcome;
}

std::vector<TableRow> case_table() {
  return {
      {"Run", "Rollbacks", "Messages", "Anti-messages", "Rollbacks per message", "Anti-messages per message"}};
}

void add_case_rows(std::vector<TableRow>& rows, const std::string& name, const CaseCounts& counts) {
  for (std::size_t station = 0; station < counts.size(); ++station) {
    const StationCounts& each = counts[station];
    rows.push_back({fmt::format("{}, {}", name, station_names.at(station)),
                    fmt::format("{:.0f}", each.rollbacks), fmt::format("{:.0f}", each.messages),
                    fmt::format("{:.0f}", each.anti_messages), fmt::format("{:.2f}", each.rollback_share()),
                    fmt::format("{:.2f}", each.anti_share())});
  }
}

Claim ratio_claim(const CaseTest& test, const CaseCounts& found, std::string_view subject,
                  double (StationCounts::*share)() const) {
  const auto figures = [share](const CaseCounts& counts) {
    return fmt::format("{:.2f} at the CPU and {:.2f} at the disk", (counts[0].*share)(), (counts[1].*share)());
  };
  const auto agrees = [&](std::size_t station) {
    return is_within((found[station].*share)() / (test.paper[station].*share)(), 1, 0.2);
  };
  return {fmt::format("In test {}, {} per message are {}.", test.number, subject, figures(test.paper)),
          fmt::format("They are {}.", figures(found)), "both are within 20% of the paper's",
          agrees(0) && agrees(1)};
}

Evidence run_plain_time_warp(Laboratory& laboratory) {
  Evidence evidence{
      .notes =
          {"An event takes 1.208 ms, a message travels for 1.4 ms, and each other action takes 1% of an event. "
           "Counts are means over seeds. The paper gives no run length, so only ratios can be compared.",
           "The paper's messages take 1.4 ms each. Weft sends all the anti-messages of a rollback in one "
           "parcel, "
           "so one rollback answers several, and a message whose anti-message has come too is never handled. "
           "The ratios also depend on the time that undoing takes, which the paper does not give.",
           "The paper's table is not that of a finished run: less anti-messages, its disk returns more jobs "
           "than its CPU sent. Here the two agree."},
      .tables = {case_table()}};
  for (const CaseTest& test : case_tests) {
    const CaseOutcome outcome = run_case(laboratory, test, "--throttle none");
    evidence.claims.push_back(ratio_claim(test, outcome.counts, "anti-messages", &StationCounts::anti_share));
    evidence.claims.push_back(ratio_claim(test, outcome.counts, "rollbacks", &StationCounts::rollback_share));
    add_case_rows(evidence.tables[0], fmt::format("Test {}, paper", test.number), test.paper);
    add_case_rows(evidence.tables[0], fmt::format("Test {}, Weft", test.number), outcome.counts);
    evidence.drawings.push_back(
        draw_block_net(fmt::format("Blocks (predicted): test {}, seed 1", test.number), outcome.first.workers));
  }
  return evidence;
}

Evidence vary_run_length(Laboratory& laboratory) {
  Evidence evidence{.notes = {"Test 1 without a throttle, to show how much the unknown run length matters."},
                    .tables = {case_table()}};
  for (const unsigned length : {case_length / 5, case_length, case_length * 5}) {
    add_case_rows(evidence.tables[0], fmt::format("--end {}", length),
                  run_case(laboratory, case_tests[0], "--throttle none", length).counts);
  }
  return evidence;
}

Evidence compare_throttles(Laboratory& laboratory) {
  const std::vector<std::string> throttles{"none", "window", "probability", "penalty", "adaptive"};
  LineChart times{"Length of the run (predicted)", "--throttle", "Seconds", {}, throttles};
  LineChart waste{"Anti-messages of the CPU (predicted)", "--throttle", "Per message", {}, throttles};
  Evidence evidence{.notes = {"The window is 50 units of time wide, the mean time between two jobs."},
                    .tables = {case_table()}};
  for (const CaseTest& test : case_tests) {
    const CaseOutcome sequential = run_case(laboratory, test, "--sync sequential --threads 1");
    const std::string name = fmt::format("Test {}", test.number);
    times.series.push_back({name});
    waste.series.push_back({name});
    std::vector<double> seconds;
    bool do_agree = true;
    for (const std::string& throttle : throttles) {
      const CaseOutcome outcome = run_case(laboratory, test, "--throttle-window 50 --throttle " + throttle);
      const auto place = static_cast<double>(seconds.size());
      seconds.push_back(outcome.seconds);
      times.series.back().points.push_back({place, outcome.seconds});
      waste.series.back().points.push_back({place, outcome.counts[0].anti_share()});
      do_agree &= outcome.checksums == sequential.checksums;
      add_case_rows(evidence.tables[0], fmt::format("{}, {}", name, throttle), outcome.counts);
    }
    const auto [fastest, slowest] = std::ranges::minmax_element(seconds);
    evidence.claims.push_back(
        {fmt::format("Plugging variants into the model shows which suits an application (test {}).",
                     test.number),
         fmt::format("The fastest is {} at {} s, and the slowest {} at {} s. A sequential run takes {} s.",
                     throttles[fastest - seconds.begin()], figure_text(*fastest),
                     throttles[slowest - seconds.begin()], figure_text(*slowest),
                     figure_text(sequential.seconds)),
         "all commit the same events as the sequential run, and the slowest takes over 5% longer than the "
         "fastest",
         do_agree && *slowest > 1.05 * *fastest});
  }
  evidence.drawings = {draw(times), draw(waste)};
  return evidence;
}

}  // namespace

Preset variants_preset() {
  return {"variants",
          "The CPU and disk case study under each throttle",
          "Spolon, Santana and Santana (2000)",
          {{"Plain Time Warp beside the paper's table", run_plain_time_warp},
           {"Run length", vary_run_length},
           {"Each throttle", compare_throttles}}};
}

}  // namespace weft::detail
