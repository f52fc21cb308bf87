// The experiments of Rizvi, Riasat and Elleithy (2010): PHOLD with 256 fully connected LPs, on up to 16
// workers.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <memory>
#include <utility>

#include "preset_runner.hpp"
#include "readings.hpp"

namespace weft::detail {
namespace {

// The cost of an event follows from the paper's 38,000 events a second on 10 processors. The latency is
// assumed.
constexpr Costs uml_costs{.event = 260'000, .latency = 10'000};

std::string uml_workload(const PresetRunner& runner, unsigned end) {
  const double length = runner.scaled(100 * end, 25) / 100.0;
  return fmt::format("--lps {} --remote 1 --gvt uml --end {}", runner.scaled(256, 16), length);
}

std::string uml_slow_workload(const PresetRunner& runner) {
  return uml_workload(runner, 8) + " --throttle none --gvt-period 10";
}

// `setting` is the start of a sentence. `rates` are those of the tree and the butterfly.
Claim barrier_claim(const std::string& setting, const std::vector<Sample>& rates) {
  return {"figure 5", "A tree barrier gives a higher event rate, and so a better speed-up, than a butterfly.",
          fmt::format("{} its rate is {}.", setting, contrast_text(rates[0], rates[1])), "its rate is higher",
          exceeds(rates[0], rates[1])};
}

// Here `rates` are those of the fixed and the variable population.
Claim population_claim(const std::string& setting, const std::vector<Sample>& rates) {
  return {"figures 4 and 5", "A variable population of events lowers the event rate.",
          fmt::format("{} its rate is {}.", setting, contrast_text(rates[1], rates[0])), "its rate is lower",
          exceeds(rates[0], rates[1])};
}

Evidence compare_barriers_slowly(PresetRunner& runner) {
  const Readings runs(runner.predict(
      uml_slow_workload(runner) + " --population fixed,variable --barrier tree,butterfly --threads 2,4,8,12,16",
      uml_costs));
  const std::string setting = "On 16 workers at the paper's costs";
  const Readings busy(runner.predict_while_all_work(
      uml_slow_workload(runner) + " --barrier tree,butterfly --threads 4,8,16", uml_costs));
  const std::vector<Sample> messages = busy.along("--threads 16", busy.of.gvt_messages);
  const std::vector<Sample> speedups = runs.along("--threads 16 --population fixed", runs.of.speedup);
  const Sample efficiency = least_of(runs.along("--barrier tree --population fixed", runs.of.efficiency));
  return {
      .claims =
          {{"figure 9", "With many processors a tree barrier takes far fewer GVT messages than a butterfly.",
            fmt::format("On 16 workers its GVT messages per 1,000 events are {}.",
                        contrast_text(messages[0], messages[1])),
            "it takes over 10% fewer, acknowledgements included", is_below(messages[0] / messages[1], 0.9)},
           {"figure 5", "With a tree barrier the speed-up is close to linear.",
            fmt::format(
                "On 16 workers it is {}, and with a butterfly {}. The tree's lowest parallel efficiency is {}.",
                spread_text(speedups[0]), spread_text(speedups[1]), spread_text(efficiency, "%")),
            "the parallel efficiency is over 70% on every number of workers", is_above(efficiency, 70)},
           barrier_claim(setting, runs.along("--threads 16 --population fixed", runs.of.rate)),
           population_claim(setting, runs.along("--threads 16 --barrier tree", runs.of.rate))},
      .notes = {"The paper's 38,000 events a second on 10 processors imply that an event takes about 260 µs. "
                "It gives no latency or period; 10 µs and 10 ms are assumed. There is no throttle.",
                "The tree itself takes fewer messages by construction. The test is whether that still matters "
                "when the acknowledgements that are not piggy-backed are included. Messages are counted until "
                "the first worker finishes."},
      .charts = {speedup_chart(runs.study), busy.chart(busy.of.gvt_messages), runs.chart(runs.of.rolled_back)}};
}

// The paper finds 30% to 35% fewer messages at some processor counts, and still calls their number constant.
Claim constant_messages_claim(const std::string& source, const std::string& population, const Readings& runs,
                              const Quantity& without_acknowledgements) {
  std::vector<std::string> found;
  std::vector<Verdict> verdicts;
  for (const Quantity& counted : {without_acknowledgements, runs.of.gvt_messages}) {
    const std::vector<Sample> counts = runs.along("--population " + population, counted);
    found.push_back(
        fmt::format("{} on 2 workers and {} on 16", spread_text(counts.front()), spread_text(counts.back())));
    verdicts.push_back(is_above(least_of(counts) / greatest_of(counts), 0.6));
  }
  return {source,
          fmt::format("With a {} population, the number of GVT messages is about the same on any number of "
                      "processors.",
                      population),
          fmt::format("Per 1,000 events, the rounds take {}. With the acknowledgements that travel alone, the "
                      "numbers are {}.",
                      found[0], found[1]),
          "the least number is over 60% of the greatest, whether or not acknowledgements are counted",
          whatever_the("kinds of message that are counted", verdicts)};
}

Evidence count_gvt_messages(PresetRunner& runner) {
  const Readings runs(runner.predict_while_all_work(
      uml_slow_workload(runner) + " --population fixed,variable --threads 2,4,8,12,16", uml_costs));
  const Quantity of_rounds{"GVT messages without acknowledgements", runs.of.gvt_messages.unit,
                           [](const Result& run, const StudyPoint&) {
                             return ratio_of(
                                 1000 * static_cast<double>(run.gvt_messages - run.gvt.acknowledgements),
                                 static_cast<double>(run.committed_events));
                           }};
  return {.claims = {constant_messages_claim("figure 6", "fixed", runs, of_rounds),
                     constant_messages_claim("figure 7", "variable", runs, of_rounds)},
          .notes = {"The costs are those above, and the barrier is a tree. A round takes more messages on more "
                    "workers, but the run is shorter, and so has fewer rounds.",
                    "The paper piggy-backs acknowledgements on events. It does not say whether it counts those "
                    "that have no event to travel with, so both counts are judged."},
          .charts = {runs.chart(of_rounds), runs.chart(runs.of.gvt_messages)}};
}

// A worker needs a buffer for each event that it has handled and not yet committed.
class BufferLimit final : public ThrottlePolicy {
 public:
  explicit BufferLimit(std::uint64_t buffers) : buffers_(buffers) {}

  Allowance allow(const WorkerView& view) override {
    const Counters& done = view.counters;
    const std::uint64_t held = done.processed_events - done.rolled_back_events - done.committed_events;
    return {static_cast<std::uint32_t>(buffers_ - std::min(buffers_, held))};
  }

 private:
  std::uint64_t buffers_;
};

Sample speedup_with_buffers(PresetRunner& runner, const std::string& threads_option, unsigned buffers) {
  const std::vector<Result> runs =
      runner.run_seeds(uml_slow_workload(runner) + " " + threads_option, {{"buffers", std::uint64_t{buffers}}},
                       [&](Config& config) {
                         config.virtual_machine = VirtualMachine{uml_costs};
                         config.make_throttle = [buffers] { return std::make_unique<BufferLimit>(buffers); };
                       });
  return sample_of(runs, [](const Result& run) { return run.event_rate * uml_costs.event * 1e-9; });
}

Evidence vary_buffers(PresetRunner& runner) {
  constexpr std::array buffer_counts{16U, 32U, 64U, 256U};
  LineChart chart{"Speed-up (predicted)", "Buffers of a worker", "Times the sequential rate"};
  // The ratio of each speed-up to that with the next smaller number of buffers, or of workers.
  std::vector<Sample> from_buffers;
  std::vector<Sample> from_workers;
  for (const char* barrier : {"tree", "butterfly"}) {
    std::vector<Sample> with_fewer_workers;
    for (const unsigned workers : {4, 8, 12}) {
      chart.series.push_back({fmt::format("{} workers, {}", workers, barrier)});
      std::vector<Sample> speedups;
      for (const unsigned buffers : buffer_counts) {
        const Sample speedup =
            speedup_with_buffers(runner, fmt::format("--threads {} --barrier {}", workers, barrier), buffers);
        if (!speedups.empty()) from_buffers.push_back(speedup / speedups.back());
        if (!with_fewer_workers.empty()) from_workers.push_back(speedup / with_fewer_workers[speedups.size()]);
        chart.series.back().points.push_back(chart_point(buffers, speedups.emplace_back(speedup)));
      }
      with_fewer_workers = std::move(speedups);
    }
  }
  const Sample worst_step = least_of(from_buffers);
  const Sample least_gain = least_of(from_workers);
  return {
      .claims = {{"figure 10", "On 4, 8 and 12 processors the speed-up is stable as memory buffers are added.",
                  fmt::format("With each increase in the number of buffers it is at worst {}, and at best {}.",
                              change_text(worst_step), change_text(greatest_of(from_buffers))),
                  "it never falls by 5%, with either barrier", is_above(worst_step, 0.95)},
                 {"figure 10", "At any number of buffers, more processors give a higher speed-up.",
                  fmt::format("With four more workers it is at worst {}.", change_text(least_gain)),
                  "it is always higher", is_above(least_gain, 1)}},
      .notes = {"The costs are those above. A buffer holds an event that has been handled and not yet "
                "committed, and a worker that has none left waits for GVT. The paper's text gives no numbers "
                "of buffers."},
      .charts = {chart}};
}

Evidence compare_barriers(PresetRunner& runner) {
  const Readings runs(
      runner.sweep(uml_workload(runner, 40) + " --barrier tree,butterfly --threads 2,4,8,12,16"));
  return {.claims = {barrier_claim("On 16 workers at Weft's costs", runs.along("--threads 16", runs.of.rate))},
          .notes = {"Weft's events are thousands of times as quick as the paper's, so the cost of a barrier "
                    "matters more."},
          .charts = {runs.chart(runs.of.rate), runs.chart(runs.of.messages_per_round)}};
}

Evidence compare_populations_here(PresetRunner& runner) {
  const unsigned workers = std::clamp(runner.machine().usable_cores, 2U, 16U);
  const Readings runs(runner.sweep(
      fmt::format("{} --population fixed,variable --threads {}", uml_workload(runner, 200), workers)));
  return {
      .claims = {population_claim(fmt::format("On {} workers", workers), runs.along("", runs.of.rate))},
      .notes = {"On real threads a variable population also pays for drawing the number of events to send."},
      .charts = {runs.chart(runs.of.rate)}};
}

}  // namespace

Preset uml_preset() {
  return {"uml",
          "UML with a tree against a butterfly barrier, and a fixed against a variable population",
          "Rizvi, Riasat and Elleithy (2010)",
          {{"Tree against butterfly", compare_barriers_slowly},
           {"GVT messages", count_gvt_messages},
           {"Memory buffers", vary_buffers},
           {"Tree against butterfly at Weft's costs", compare_barriers},
           {"On this machine's cores", compare_populations_here}}};
}

}  // namespace weft::detail
