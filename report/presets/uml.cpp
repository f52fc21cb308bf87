// The experiments of Rizvi, Riasat and Elleithy (2010): PHOLD with 256 fully connected LPs, on up to 16
// workers.
#include <fmt/format.h>

#include <algorithm>

#include "../html/text.hpp"
#include "laboratory.hpp"
#include "readings.hpp"

namespace weft::detail {
namespace {

constexpr std::string_view uml_workload = "--lps 256 --remote 1 --gvt uml";

Evidence compare_barriers(Laboratory& laboratory) {
  const Readings runs(laboratory.sweep(
      fmt::format("{} --end {} --population fixed,variable --barrier tree,butterfly --threads 2,4,8,12,16",
                  uml_workload, laboratory.scaled(40, 1))));
  const std::vector<double> messages =
      runs.along("--threads 16 --population fixed", runs.of.messages_per_round);
  const std::vector<double> rates = runs.along("--threads 16 --population fixed", runs.of.rate);
  const double variable = runs.at("--threads 16 --population variable --barrier tree", runs.of.rate) / rates[0];
  return {.claims = {{"A tree barrier takes fewer GVT messages than a butterfly.",
                      fmt::format("On 16 workers a round takes {} with a tree, and {} with a butterfly.",
                                  figure_text(messages[0]), figure_text(messages[1])),
                      "the tree takes over 5% fewer", messages[0] < 0.95 * messages[1]},
                     {"A tree barrier gives a higher event rate than a butterfly.",
                      fmt::format("On 16 workers its rate is {}.", change_text(rates[0] / rates[1])),
                      "it is over 2% higher", rates[0] > 1.02 * rates[1]},
                     {"A variable population of events lowers the event rate.",
                      fmt::format("On 16 workers with a tree it is {}.", change_text(variable)),
                      "it is over 2% lower", variable < 0.98}},
          .notes = {"The messages of a round include the acknowledgements that travel alone."},
          .drawings = {draw(runs.chart(runs.of.rate)), draw(runs.chart(runs.of.messages_per_round)),
                       draw(runs.chart(runs.of.rolled_back))}};
}

Evidence scale_with_slow_events(Laboratory& laboratory) {
  const Readings runs(laboratory.predict(fmt::format(
      "{} --end {} --event-cost 260us --latency 10us --barrier tree,butterfly --threads 2,4,8,12,16",
      uml_workload, laboratory.scaled(6, 1))));
  const std::vector<double> efficiencies = runs.along("--barrier tree", runs.of.efficiency);
  return {
      .claims = {{"With a tree barrier the speed-up is close to linear.",
                  fmt::format("With events as slow as the paper's it is {} on 4 workers, and {} on 16.",
                              figure_text(runs.at("--barrier tree --threads 4", runs.of.speedup)),
                              figure_text(runs.at("--barrier tree --threads 16", runs.of.speedup))),
                  "the efficiency is at least 70% on every number of workers",
                  std::ranges::min(efficiencies) >= 70}},
      .notes = {"The paper's 38,000 events a second on 10 processors make an event last about 260 µs. It gives "
                "no latency; 10 µs is assumed."},
      .drawings = {draw(speedup_chart(runs.study))}};
}

Evidence compare_populations_here(Laboratory& laboratory) {
  const Readings runs(laboratory.sweep(
      fmt::format("{} --end {} --barrier tree,butterfly --population fixed,variable --threads {}", uml_workload,
                  laboratory.scaled(200, 1), std::clamp(laboratory.machine().usable_cores, 2U, 16U))));
  const std::vector<double> rates = runs.along("--barrier tree", runs.of.rate);
  return {.claims = {{"A variable population lowers the event rate on few processors too.",
                      fmt::format("On {} workers with a tree it is {}.",
                                  runs.study.points.back().settings.config.threads,
                                  change_text(rates[1] / rates[0])),
                      "it is over 2% lower", rates[1] < 0.98 * rates[0]}},
          .drawings = {draw(runs.chart(runs.of.rate))}};
}

}  // namespace

Preset uml_preset() {
  return {"uml",
          "UML with a tree against a butterfly barrier, and a fixed against a variable population",
          "Rizvi, Riasat and Elleithy (2010)",
          {{"Tree against butterfly", compare_barriers},
           {"Scaling at the paper's cost of an event", scale_with_slow_events},
           {"On this machine's cores", compare_populations_here}}};
}

}  // namespace weft::detail
