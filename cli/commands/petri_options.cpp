#include "petri_options.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include <weft/api/errors.hpp>
#include "../../formats/output/output_file.hpp"
#include "../../study/costs.hpp"
#include "../../study/petri/subnets.hpp"
#include "../../study/value_list.hpp"
#include "distinct_files.hpp"

namespace weft::detail {
namespace {

constexpr std::size_t most_petri_settings = 1000;

Option engine_option(std::string_view name, std::string help) {
  const std::vector<Option> options = engine_options();
  Option found = find_option(options, name);
  found.help = std::move(help);
  return found;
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
  refuse_to_replace("--draw", options.drawing, "the network in", options.file);
}

// The options that define what is simulated take no lists, because the settings' times would not be comparable.
bool takes_petri_list(const Option& option) {
  return !names_a_file(option) && option.name != "end" && option.name != "seed" &&
         option.name != "replications";
}

std::vector<Axis> petri_axes(const std::vector<Option>& options, const Arguments& arguments) {
  std::vector<Axis> axes;
  std::size_t settings = 1;
  for (const Option& option : options) {
    const std::vector<std::string>& given = arguments.values.at(option.name);
    // `Arguments::read` refuses an option that is repeated with another value.
    if (given.empty() || !takes_petri_list(option) ||
        std::ranges::count(given, given.front()) != std::ssize(given))
      continue;
    Axis axis = read_axis(option, given.front());
    if (axis.texts.size() == 1) continue;
    settings *= axis.texts.size();
    if (settings > most_petri_settings)
      throw ConfigError(fmt::format("the lists give over {} settings: shorten them", most_petri_settings));
    axes.push_back(std::move(axis));
  }
  return axes;
}

std::vector<std::vector<std::string>> combinations_of(const std::vector<Axis>& axes) {
  std::vector<std::vector<std::string>> combinations(1);
  for (const Axis& axis : axes) {
    for (const std::vector<std::string>& start : std::exchange(combinations, {})) {
      for (const std::string& text : axis.texts) combinations.emplace_back(start).push_back(text);
    }
  }
  return combinations;
}

}  // namespace

Settings petri_defaults() { return {.config = {.virtual_machine = blank_machine()}, .model = PetriOptions{}}; }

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
      option("send-at", &PetriOptions::sending, choice<petri::Sending>(),
             "When a station sends a job on: at its departure, or at its arrival with the departure's time"),
      option("draw", &PetriOptions::drawing, file_name(), "Write the net for Graphviz; - is standard output")};
}

PetriSettings read_petri_settings(const Arguments& arguments) {
  std::vector<Option> options = petri_options();
  for (Option& cost : cost_options()) options.push_back(std::move(cost));
  const std::vector<Axis> axes = petri_axes(options, arguments);
  PetriSettings all;
  for (const Axis& axis : axes) all.varied.push_back(axis.option);
  for (std::vector<std::string>& values : combinations_of(axes)) {
    Arguments single = arguments;
    for (std::size_t axis = 0; axis < axes.size(); ++axis) single.values[axes[axis].option] = {values[axis]};
    Settings settings = single.read(options, petri_defaults());
    refuse_conflicts(settings, arguments.json);
    const auto& chosen = part_of<PetriOptions>(settings);
    if (!axes.empty() && !chosen.drawing.empty())
      throw ConfigError(fmt::format("--draw writes one net: give --{} one value", axes.front().option));
    for (std::size_t axis = 0; axis < axes.size(); ++axis) {
      if (axes[axis].option == "throttle-window" && !petri::variants()[chosen.variant].uses_window)
        values[axis].clear();
    }
    if (std::ranges::count(all.values, values) > 0) continue;
    all.settings.push_back(std::move(settings));
    all.values.push_back(std::move(values));
  }
  if (!axes.empty() && all.settings.size() == 1) {
    throw ConfigError(
        fmt::format("the values of --{} make no difference{}", axes.back().option,
                    all.values[0].back().empty() ? " without a window: add --throttle window" : ""));
  }
  return all;
}

}  // namespace weft::detail
