// `weft petri`: evaluates Time Warp and its variants on the Petri net of Spolon, Santana and Santana (2000).
#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <optional>
#include <utility>

#include "../../catalog/run_report.hpp"
#include "../../formats/output/output_file.hpp"
#include "../../models/queueing/network_file.hpp"
#include "../../models/queueing/traffic.hpp"
#include "../../study/costs.hpp"
#include "../../study/petri/comparison.hpp"
#include "../../study/petri/net/graphviz.hpp"
#include "../../study/petri/platform.hpp"
#include "../../study/petri/subnets.hpp"
#include "../../study/petri/time_warp_net.hpp"
#include "../../study/result_files.hpp"
#include "../terminal/console.hpp"
#include "../terminal/interrupt_guard.hpp"
#include "../terminal/petri_text.hpp"
#include "../terminal/progress_line.hpp"
#include "../terminal/units.hpp"
#include "commands.hpp"
#include "petri_options.hpp"

namespace weft::detail {
namespace {

const Costs& given_costs(const Settings& settings) { return settings.config.virtual_machine->costs; }

// Returns a scenario that is complete except for its costs. It also fills in the defaults in `settings`.
petri::Scenario scenario_of(const Network& network, Settings& settings) {
  auto& options = part_of<PetriOptions>(settings);
  if (!settings.end) settings.end = settling_time(network) / 100;
  if (options.window == 0) options.window = std::ranges::max(network, {}, &Station::service).service;
  return {.network = network,
          .end = *settings.end,
          .medium = options.medium,
          .subnet = petri::variants()[options.variant].subnet,
          .window = options.window,
          .sending = options.sending};
}

void write_drawing(const petri::Scenario& scenario, const Settings& settings) {
  OutputFile file(part_of<PetriOptions>(settings).drawing);
  file.write(petri::graphviz_text(petri::build_net(scenario, settings.config.seed).net));
  file.commit();
}

// After Ctrl-C, there may be fewer evaluations than scenarios.
std::vector<petri::Evaluation> evaluate_with_progress(const std::vector<petri::Scenario>& scenarios,
                                                      const Settings& settings, const InterruptGuard& guard) {
  using Clock = std::chrono::steady_clock;
  ProgressLine line;
  const Clock::time_point began = Clock::now();
  std::vector<petri::Evaluation> evaluations;
  double shown = 0;
  const auto show = [&](double share_of_one) {
    const double share =
        (static_cast<double>(evaluations.size()) + share_of_one) / static_cast<double>(scenarios.size());
    const double seconds = std::chrono::duration<double>(Clock::now() - began).count();
    if (seconds - shown < 0.25 || !(share > 0) || !ProgressLine::is_visible()) return;
    shown = seconds;
    line.show(fmt::format("{:.1f}% | {} left", 100 * share, duration_text(seconds * (1 - share) / share)));
  };
  const auto is_interrupted = [&] { return guard.signal() != 0; };
  for (const petri::Scenario& scenario : scenarios) {
    evaluations.push_back(
        petri::evaluate(scenario, {settings.config.seed, settings.replications, is_interrupted, show}));
    if (evaluations.back().end == petri::RunEnd::interrupted) break;
  }
  return evaluations;
}

Fields petri_fields(const Settings& settings, const Costs& costs, const petri::Evaluation& evaluation) {
  Fields fields{{"format_version", std::uint64_t{1}},
                {"config", option_fields(petri_options(), settings)},
                {"costs_ns", cost_fields(costs)},
                {"costs_origin", costs_origin(given_costs(settings))}};
  for (Field& field : petri::evaluation_fields(evaluation)) fields.push_back(std::move(field));
  return fields;
}

Fields petri_comparison_fields(const PetriSettings& all, const std::vector<petri::Scenario>& scenarios,
                               const std::vector<petri::Evaluation>& evaluations) {
  List varied;
  for (const std::string& option : all.varied) varied.emplace_back(json_key(option));
  List settings;
  for (std::size_t index = 0; index < evaluations.size(); ++index) {
    Fields fields = petri_fields(all.settings[index], scenarios[index].costs, evaluations[index]);
    const std::optional<Estimate> change = petri::time_change(evaluations[index], evaluations.front());
    fields.push_back(change ? estimate_fields({{"time_change", *change}}).front() : Field{"time_change", {}});
    settings.emplace_back(std::move(fields));
  }
  const std::optional<petri::Fastest> fastest = petri::fastest_of(evaluations);
  return {{"format_version", std::uint64_t{1}},
          {"complete", evaluations.back().end != petri::RunEnd::interrupted},
          {"varied", std::move(varied)},
          {"fastest", fastest ? Value(std::uint64_t{fastest->index}) : Value()},
          {"fastest_is_clear", fastest && fastest->is_clear},
          {"settings", std::move(settings)}};
}

// What all the settings have in common.
std::string petri_heading(const PetriSettings& all, const std::vector<petri::Scenario>& scenarios) {
  const petri::Scenario& first = scenarios.front();
  const auto& options = part_of<PetriOptions>(all.settings.front());
  std::string text =
      fmt::format("Petri net of {} to time {:g}:", count_text(first.network.size(), "station"), first.end);
  const auto add_unless_varied = [&](const char* option, const std::string& words) {
    if (std::ranges::count(all.varied, option) == 0) text += " " + words + ",";
  };
  add_unless_varied("throttle", fmt::format("throttle {}", petri::variants()[options.variant].name));
  add_unless_varied("network", fmt::format("{} network", enumerator_name(options.medium)));
  add_unless_varied("send-at", fmt::format("jobs sent at {}", enumerator_name(options.sending)));
  text.back() = '\n';
  text += "Costs:";
  for (const CostRow& row : cost_rows) {
    const auto cost_in = [&](const petri::Scenario& scenario) { return scenario.costs.*row.member; };
    const bool is_common = std::ranges::count(scenarios, cost_in(first), cost_in) == std::ssize(scenarios);
    if (row.member != &Costs::line)
      text += fmt::format(" {} {},", row.key, is_common ? cost_text(cost_in(first)) : "varies");
  }
  text.back() = '\n';
  return text + costs_origin(given_costs(all.settings.front())) + "\n";
}

std::string petri_output(const PetriSettings& all, const std::vector<petri::Scenario>& scenarios,
                         const std::vector<petri::Evaluation>& evaluations, bool json) {
  if (json) {
    return to_json(all.varied.empty() ? petri_fields(all.settings[0], scenarios[0].costs, evaluations[0])
                                      : petri_comparison_fields(all, scenarios, evaluations)) +
           "\n";
  }
  return petri_heading(all, scenarios) + (all.varied.empty()
                                              ? petri_text(evaluations[0])
                                              : petri_comparison_text(all.varied, all.values, evaluations));
}

Ending carry_out_petri(const Program& program, const Arguments& arguments) {
  PetriSettings all = read_petri_settings(arguments);
  const Settings& first = all.settings.front();
  const Network network = read_network(part_of<PetriOptions>(first).file);
  std::vector<petri::Scenario> scenarios;
  scenarios.reserve(all.settings.size());
  for (Settings& settings : all.settings) scenarios.push_back(scenario_of(network, settings));
  const std::string& drawing = part_of<PetriOptions>(first).drawing;
  if (!drawing.empty()) write_drawing(scenarios.front(), first);

  const auto warn = [&](const std::string& warning) { complain(program.name, "warning: " + warning); };
  for (const std::string& warning : traffic_warnings(network)) warn(warning);
  const InterruptGuard guard;
  // All settings share one calibration, so that its noise cannot look like a difference between them.
  for (std::size_t index = 0; index < scenarios.size(); ++index) {
    const Costs& given = given_costs(all.settings[index]);
    scenarios[index].costs = index > 0 && needs_calibration(given)
                                 ? fill_costs(given, scenarios.front().costs)
                                 : petri::complete_costs(given, network, warn);
  }
  const std::vector<petri::Evaluation> evaluations = evaluate_with_progress(scenarios, first, guard);
  std::size_t abandoned = 0;
  for (const petri::Evaluation& evaluation : evaluations) abandoned += evaluation.abandoned_runs();
  if (abandoned > 0) {
    warn(fmt::format("abandoned {} in which rollbacks kept multiplying; try a --throttle or a lower --latency",
                     count_text(abandoned, "run")));
  }
  print(petri_output(all, scenarios, evaluations, arguments.json),
        !drawing.empty() && is_standard_output(drawing) ? stderr : stdout);
  return {evaluations.back().end == petri::RunEnd::interrupted ? guard.signal() : 0};
}

}  // namespace

Command petri_command(const Program& program) {
  const std::string example =
      fmt::format("\n  {} petri network.toml --event-cost 1.208ms --latency 1.4ms", program.name);
  return {.name = "petri",
          .help = "Compare Time Warp and its variants on a Petri net",
          .footer = fmt::format(
              "--throttle, --throttle-window, --network, --send-at and the costs take lists, such as "
              "none,window.\nAll combinations are then compared in one table.\n\n"
              "Examples:{0}{0} --throttle none,window --replications 20{0} --draw net.dot",
              example),
          .overview = example,
          .json_help = "Print one JSON object in place of the summary",
          .groups = {{"Options", petri_options(), petri_defaults(), "file"},
                     {"Costs, calibrated unless given", cost_options(), petri_defaults()}},
          .carry_out = [&program](const Arguments& arguments) { return carry_out_petri(program, arguments); }};
}

}  // namespace weft::detail
