// `weft petri`: evaluates Time Warp and its variants on the Petri net of Spolon, Santana and Santana (2000).
#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <filesystem>
#include <optional>
#include <system_error>
#include <utility>

#include <weft/api/errors.hpp>
#include "../../catalog/run_report.hpp"
#include "../../formats/output/output_file.hpp"
#include "../../models/queueing/network_file.hpp"
#include "../../models/queueing/traffic.hpp"
#include "../../study/costs.hpp"
#include "../../study/petri/evaluation.hpp"
#include "../../study/petri/net/graphviz.hpp"
#include "../../study/petri/platform.hpp"
#include "../../study/petri/subnets.hpp"
#include "../../study/petri/time_warp_net.hpp"
#include "../terminal/console.hpp"
#include "../terminal/interrupt_guard.hpp"
#include "../terminal/petri_text.hpp"
#include "../terminal/progress_line.hpp"
#include "../terminal/units.hpp"
#include "commands.hpp"

namespace weft::detail {
namespace {

struct PetriOptions {
  std::string file;
  std::size_t variant = 0;
  Time window = 0;
  petri::Medium medium = petri::Medium::direct;
  std::string drawing;
};

Settings petri_defaults() { return {.config = {.virtual_machine = blank_machine()}, .model = PetriOptions{}}; }

Option engine_option(std::string_view name, std::string help) {
  const std::vector<Option> options = engine_options();
  Option found = find_option(options, name);
  found.help = std::move(help);
  return found;
}

std::vector<Option> petri_options() {
  std::vector<std::string> variants;
  for (const petri::Variant& variant : petri::variants()) variants.emplace_back(variant.name);
  return {
      option("file", &PetriOptions::file, file_name(), "A network of queues in TOML, as for run queueing"),
      engine_option("end", "Commit the events before this simulated time; unless given, about 2,000 jobs"),
      engine_option("seed", "Seed of the random streams"),
      engine_option("replications", "Independent runs of the net, with confidence intervals"),
      option("throttle", &PetriOptions::variant, choice(variants), "The subnet that limits optimism"),
      option("throttle-window", &PetriOptions::window, real_number("T", 0),
             "window, probability: the lead over GVT that is tolerated; 0 is the longest mean service"),
      option("network", &PetriOptions::medium, choice<petri::Medium>(),
             "Whether messages travel concurrently, one at a time, or with random delays"),
      option("draw", &PetriOptions::drawing, file_name(), "Write the net for Graphviz; - is standard output")};
}

void refuse_conflicts(const Settings& settings, bool json) {
  const auto& options = part_of<PetriOptions>(settings);
  if (options.file.empty())
    throw ConfigError("petri needs a FILE that describes the network in TOML; see --help");
  if (settings.config.virtual_machine->costs.event == 0)
    throw ConfigError("--event-cost: the net needs a time above 0, or the speed-up is undefined");
  if (options.drawing.empty()) return;
  if (json && is_standard_output(options.drawing))
    throw ConfigError("--draw and --json cannot both go to standard output: give --draw a file");
  std::error_code is_missing;
  if (std::filesystem::equivalent(options.file, options.drawing, is_missing))
    throw ConfigError(fmt::format("--draw would overwrite the network in {}: name another file", options.file));
}

// Reads everything except the costs. It also fills in the defaults in `settings`.
petri::Scenario read_scenario(Settings& settings) {
  auto& options = part_of<PetriOptions>(settings);
  Network network = read_network(options.file);
  if (!settings.end) settings.end = settling_time(network) / 100;
  if (options.window == 0) options.window = std::ranges::max(network, {}, &Station::service).service;
  return {.network = std::move(network),
          .end = *settings.end,
          .medium = options.medium,
          .subnet = petri::variants()[options.variant].subnet,
          .window = options.window};
}

void write_drawing(const petri::Scenario& scenario, const Settings& settings) {
  OutputFile file(part_of<PetriOptions>(settings).drawing);
  file.write(petri::graphviz_text(petri::build_net(scenario, settings.config.seed).net));
  file.commit();
}

petri::Evaluation evaluate_with_progress(const Program& program, const petri::Scenario& scenario,
                                         const Settings& settings, const InterruptGuard& guard) {
  using Clock = std::chrono::steady_clock;
  ProgressLine line;
  const Clock::time_point began = Clock::now();
  double shown = 0;
  const auto show = [&](double share) {
    const double seconds = std::chrono::duration<double>(Clock::now() - began).count();
    if (seconds - shown < 0.25 || !(share > 0) || !ProgressLine::is_visible()) return;
    shown = seconds;
    line.show(fmt::format("{:.1f}% | {} left", 100 * share, duration_text(seconds * (1 - share) / share)));
  };
  std::atomic<bool> has_warned{false};
  const auto warn = [&] {
    if (has_warned.exchange(true)) return;
    complain(program.name,
             "warning: messages are queueing up for the network, and the run may never end; try a --throttle "
             "or a lower --latency");
  };
  return petri::evaluate(
      scenario, {settings.config.seed, settings.replications, [&] { return guard.signal() != 0; }, show, warn});
}

std::string petri_json(const Settings& settings, const Costs& costs, const petri::Evaluation& evaluation) {
  Fields fields{{"format_version", std::uint64_t{1}},
                {"config", option_fields(petri_options(), settings)},
                {"costs_ns", cost_fields(costs)},
                {"costs_origin", costs_origin(settings.config.virtual_machine->costs)}};
  for (Field& field : petri::evaluation_fields(evaluation)) fields.push_back(std::move(field));
  return to_json(fields) + "\n";
}

std::string petri_heading(const Settings& settings, const petri::Scenario& scenario) {
  const auto& options = part_of<PetriOptions>(settings);
  std::string text = fmt::format("Petri net of {} to time {:g}: throttle {}, {} network\nCosts:",
                                 count_text(scenario.network.size(), "station"), scenario.end,
                                 petri::variants()[options.variant].name, enumerator_name(options.medium));
  for (const CostRow& row : cost_rows) {
    if (row.member != &Costs::line)
      text += fmt::format(" {} {},", row.key, cost_text(scenario.costs.*row.member));
  }
  text.back() = '\n';
  return text + costs_origin(settings.config.virtual_machine->costs) + "\n";
}

Ending carry_out_petri(const Program& program, const Arguments& arguments) {
  std::vector<Option> options = petri_options();
  for (Option& cost : cost_options()) options.push_back(std::move(cost));
  Settings settings = arguments.read(options, petri_defaults());
  refuse_conflicts(settings, arguments.json);
  petri::Scenario scenario = read_scenario(settings);
  const std::string& drawing = part_of<PetriOptions>(settings).drawing;
  if (!drawing.empty()) write_drawing(scenario, settings);

  const auto warn = [&](const std::string& warning) { complain(program.name, "warning: " + warning); };
  for (const std::string& warning : traffic_warnings(scenario.network)) warn(warning);
  const InterruptGuard guard;
  scenario.costs = petri::complete_costs(settings.config.virtual_machine->costs, scenario.network, warn);
  const petri::Evaluation evaluation = evaluate_with_progress(program, scenario, settings, guard);
  print(arguments.json ? petri_json(settings, scenario.costs, evaluation)
                       : petri_heading(settings, scenario) + petri_text(evaluation),
        !drawing.empty() && is_standard_output(drawing) ? stderr : stdout);
  return {evaluation.was_interrupted ? guard.signal() : 0};
}

}  // namespace

Command petri_command(const Program& program) {
  const std::string example =
      fmt::format("\n  {} petri network.toml --event-cost 1.208ms --latency 1.4ms", program.name);
  return {
      .name = "petri",
      .help = "Evaluate Time Warp or a variant of it on a Petri net",
      .footer = fmt::format("Examples:{0}{0} --throttle window --replications 20{0} --draw net.dot", example),
      .overview = example,
      .json_help = "Print one JSON object in place of the summary",
      .groups = {{"Options", petri_options(), petri_defaults(), "file"},
                 {"Costs, calibrated unless given", cost_options(), petri_defaults()}},
      .carry_out = [&program](const Arguments& arguments) { return carry_out_petri(program, arguments); }};
}

}  // namespace weft::detail
