// PHOLD's options, defaults and results.
#include <fmt/format.h>

#include <algorithm>
#include <cstdint>
#include <iterator>
#include <memory>
#include <optional>
#include <utility>

#include "../../phold/phold.hpp"
#include "../describe.hpp"
#include "../options/graph_options.hpp"
#include "graph_placer.hpp"
#include "model_graph.hpp"
#include "models.hpp"
#include "phold_serializers.hpp"

namespace weft::detail {
namespace {

using SharedGraph = std::shared_ptr<const Graph>;

constexpr LpId default_lps = 1024;
constexpr double default_end_in_means = 100;

std::vector<Option> phold_options() {
  std::vector<Option> options{
      lps_option(fmt::format("Logical processes; if not given, the graph's nodes or {}", default_lps)),
      option("events-per-lp", &PholdOptions::events_per_lp, whole_number(1, 1'000'000'000),
             "Events that each LP starts with"),
      option("remote", &PholdOptions::remote, real_number("P", 0, 1),
             "Probability of sending to a random LP or neighbour, not to oneself"),
      option("mean", &PholdOptions::mean, real_number("T", 1e-15, 1e15), "Mean delay, lookahead included"),
      option("delay", &PholdOptions::delay, choice<Delay>(), "Distribution of the delay"),
      option("work", &PholdOptions::work_ns, whole_number(0, 60'000'000'000, "NS"),
             "Nanoseconds of real time that each event spends in a busy loop"),
      option("work-share", &PholdOptions::work_share, real_number("P", 0, 1),
             "Share of the LPs, starting from LP 0, whose events do that work; below 1, the load is uneven"),
      option("payload", &PholdOptions::payload, whole_number(0, 1U << 24U, "BYTES"),
             "Bytes that each event carries"),
      option("population", &PholdOptions::population, choice<Population>(),
             "Whether each event sends exactly one event, or zero to two"),
  };
  std::ranges::move(graph_options(&PholdOptions::graph, &PholdOptions::graph_format,
                                  "Graph file: one LP for each node, which sends to its neighbours"),
                    std::back_inserter(options));
  return options;
}

// Fills in the defaults that depend on other settings, and refuses settings that conflict.
void complete(Settings& settings, const SharedGraph& graph) {
  const PholdOptions& options = part_of<PholdOptions>(settings);
  Config& config = settings.config;
  if (config.lookahead > options.mean) {
    throw ConfigError(
        fmt::format("--lookahead {} is above --mean {}, which includes it: lower --lookahead or raise --mean",
                    config.lookahead, options.mean));
  }
  if (config.lps == 0) config.lps = graph ? graph->node_count() : default_lps;
  if (graph && config.lps != graph->node_count()) {
    throw ConfigError(fmt::format("--lps {} conflicts with --graph {}, which has {} nodes: leave --lps out",
                                  config.lps, options.graph, graph->node_count()));
  }
  config.initial_events = std::uint64_t{config.lps} * options.events_per_lp;
  if (!settings.end) settings.end = default_end_in_means * options.mean;
}

// With links, null messages travel between two workers only if an edge joins their LPs. The other protocols
// would gain nothing from links, and would pay for checking each send.
std::vector<Link> links_along_edges(const Graph& graph, const Config& config) {
  std::vector<Link> links;
  if (config.sync != Sync::null_message || config.lookahead == 0) return links;
  for (LpId node = 0; node < graph.node_count(); ++node) {
    for (const LpId neighbour : graph.neighbours(node)) links.push_back({node, neighbour, config.lookahead});
  }
  return links;
}

double messages_along_edges(const Settings& settings) {
  const PholdOptions& options = part_of<PholdOptions>(settings);
  return static_cast<double>(settings.config.initial_events) * *settings.end / options.mean * options.remote;
}

template <class Model>
std::uint64_t pending_events(const Simulation<Model>& simulation, const PholdOptions& options) {
  const LpId lps = simulation.config().lps;
  std::int64_t pending = std::int64_t{lps} * options.events_per_lp;
  if (options.population == Population::variable) {
    for (LpId lp = 0; lp < lps; ++lp) pending += simulation.state(lp).surplus;
  }
  return static_cast<std::uint64_t>(pending);
}

template <class EventType>
std::unique_ptr<AnySimulation> build(const Settings& settings, const SharedGraph& graph,
                                     RecordFormat<Phold<EventType>> format = {}) {
  using Model = Phold<EventType>;
  const PholdOptions& options = part_of<PholdOptions>(settings);
  return std::make_unique<ModelSimulation<Model>>(
      Model(options, settings.config.lookahead, graph, settings.config.resolution > 0), settings,
      [options](const Simulation<Model>& simulation) {
        return Fields{{"pending_events", pending_events(simulation, options)}};
      },
      std::move(format));
}

void write_record(RowWriter& row, LpId lp, LpId sender) { row.whole(lp).whole(sender); }

bool needs_payload_model(const Settings& settings) {
  return part_of<PholdOptions>(settings).payload != 0 || !settings.records.empty();
}

std::unique_ptr<AnySimulation> clone_phold(const AnySimulation& original) {
  return needs_payload_model(original.settings()) ? ModelSimulation<Phold<Payload>>::clone(original)
                                                  : ModelSimulation<Phold<NoPayload>>::clone(original);
}

SimulationFactory load(const Settings& inputs) {
  const PholdOptions& options = part_of<PholdOptions>(inputs);
  std::optional<ModelGraph> input;
  if (!options.graph.empty()) input.emplace(inputs, options.graph, options.graph_format);
  const SharedGraph graph = input ? input->graph() : nullptr;
  return [input, graph, placer = std::make_shared<GraphPlacer>(graph)](Settings settings) {
    complete(settings, graph);
    if (input) input->describe(settings, false);
    if (graph) {
      settings.config.links = links_along_edges(*graph, settings.config);
      placer->place(settings, messages_along_edges(settings));
    }
    if (!needs_payload_model(settings)) return build<NoPayload>(settings, graph);
    return build<Payload>(settings, graph, {{"lp", "sender"}, write_record});
  };
}

}  // namespace

ModelDescription describe_phold() {
  return {.name = "phold",
          .help = fmt::format("The PHOLD benchmark; without --end it runs for {} mean delays",
                              default_end_in_means),
          .examples = {"--lps 396900 --end 4 --threads 2", "--graph network.txt --remote 1 --end 50",
                       "--delay fixed --sync sequential --json"},
          .options = phold_options(),
          .defaults = {.model = PholdOptions{}},
          .load = load,
          .neutral_options = {"work", "work-share"},
          .has_neutral_links = true,
          .clone = clone_phold};
}

}  // namespace weft::detail
