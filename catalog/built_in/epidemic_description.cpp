// The epidemic's options, defaults and results.
#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <memory>
#include <utility>

#include "../../formats/text/near_miss.hpp"
#include "../../models/epidemic/epidemic.hpp"
#include "../../models/epidemic/peak.hpp"
#include "../describe.hpp"
#include "../options/graph_options.hpp"
#include "graph_placer.hpp"
#include "lookahead.hpp"
#include "model_graph.hpp"
#include "models.hpp"

namespace weft::detail {
namespace {

struct EpidemicOptions {
  std::string graph;
  GraphOptions graph_format;
  std::string source;  ///< Empty: the first node.
  double infection_rate = 1;
  double recovery_rate = 0.2;
  Transmission transmission = Transmission::exponential;
  bool unweighted = false;
};

// The rate's inverse is a mean time, which must be finite too.
Syntax<double> rate_syntax() {
  Syntax<double> syntax = real_number("RATE", 1e-15, 1e15);
  syntax.wording.allowed = "0, or " + syntax.wording.allowed;
  syntax.parse = [positive = std::move(syntax.parse), zero = real_number("", 0, 0).parse](
                     std::string_view text) { return zero(text) ? zero(text) : positive(text); };
  return syntax;
}

std::vector<Option> epidemic_options() {
  std::vector<Option> options{
      option("source", &EpidemicOptions::source, any_text({"NODE", "the name of a node"}),
             "The node that is infected at time 0; if not given, the one with the lowest name"),
      option("infection-rate", &EpidemicOptions::infection_rate, rate_syntax(),
             "exponential: rate at which an infection crosses an edge"),
      option("recovery-rate", &EpidemicOptions::recovery_rate, rate_syntax(),
             "Rate at which a node recovers; 0 is never"),
      option("transmission", &EpidemicOptions::transmission, choice<Transmission>(),
             "Whether an infection crosses an edge after a random time, or after the edge's weight"),
      option("unweighted", &EpidemicOptions::unweighted, flag(),
             "edge: take every weight as 1, so that times count hops"),
  };
  std::ranges::move(graph_options(&EpidemicOptions::graph, &EpidemicOptions::graph_format,
                                  "File of the contact network, one LP for each node"),
                    std::back_inserter(options));
  return options;
}

LpId source_of(const EpidemicOptions& options, const Graph& graph) {
  if (options.source.empty()) return 0;
  if (const auto node = graph.find(options.source)) return *node;
  std::vector<std::string> names(graph.node_count());
  for (LpId node = 0; node < graph.node_count(); ++node) names[node] = graph.name(node);
  throw ConfigError(fmt::format("--source: {} has no node '{}'{}; its nodes run from '{}' to '{}'",
                                options.graph, options.source, suggestion(options.source, names), names.front(),
                                names.back()));
}

void fit_lookahead_to_edges(Config& config, const Epidemic& model) {
  if (config.lookahead == 0 && !needs_lookahead(config)) return;
  if (model.transmission == Transmission::exponential)
    return fit_lookahead(config, 0, "an exponential transmission has no least delay; use --transmission edge");
  if (model.unweighted || !model.graph->weighted()) return fit_lookahead(config, 1, "every edge has weight 1");
  const Graph& graph = *model.graph;
  Time least = Epidemic::not_yet;
  Graph::Edge shortest;
  for (LpId node = 0; node < graph.node_count(); ++node) {
    for (std::size_t edge = 0; edge < graph.neighbours(node).size(); ++edge) {
      if (graph.weight(node, edge) >= least) continue;
      least = graph.weight(node, edge);
      shortest = {node, graph.neighbours(node)[edge]};
    }
  }
  fit_lookahead(config, least,
                fmt::format("the edge from '{}' to '{}' has weight {}", graph.name(shortest.from),
                            graph.name(shortest.to), least));
}

Fields epidemic_results(const Simulation<Epidemic>& simulation) {
  const LpId nodes = simulation.config().lps;
  std::vector<Time> infections;
  std::vector<Time> recoveries;
  for (LpId node = 0; node < nodes; ++node) {
    const Epidemic::State& state = simulation.state(node);
    if (state.infected != Epidemic::not_yet) infections.push_back(state.infected);
    if (state.recovered != Epidemic::not_yet) recoveries.push_back(state.recovered);
  }
  const std::uint64_t infected = infections.size();
  const std::uint64_t recovered = recoveries.size();
  const Time last_infection = infected > 0 ? std::ranges::max(infections) : 0;
  const Peak peak = peak_of(std::move(infections), std::move(recoveries));
  return {{"final_size", infected},
          {"recovered", recovered},
          {"peak_infected", peak.infected},
          {"peak_time", infected > 0 ? Value(peak.time) : Value()},
          {"last_infection_time", infected > 0 ? Value(last_infection) : Value()}};
}

std::unique_ptr<AnySimulation> build_epidemic(Settings settings, const ModelGraph& input, GraphPlacer& placer) {
  EpidemicOptions& options = part_of<EpidemicOptions>(settings);
  input.describe(settings, options.transmission == Transmission::edge && !options.unweighted);
  const std::shared_ptr<const Graph> graph = input.graph();
  const Epidemic model{.graph = graph,
                       .source = source_of(options, *graph),
                       .infection_rate = options.infection_rate,
                       .recovery_rate = options.recovery_rate,
                       .transmission = options.transmission,
                       .unweighted = options.unweighted};
  options.source = graph->name(model.source);
  settings.config.lps = graph->node_count();
  fit_lookahead_to_edges(settings.config, model);
  placer.place(settings, 2 * static_cast<double>(graph->edge_count()));

  const auto read_results = [edges =
                                 std::uint64_t{graph->edge_count()}](const Simulation<Epidemic>& simulation) {
    Fields fields{{"nodes", std::uint64_t{simulation.config().lps}}, {"edges", edges}};
    std::ranges::move(epidemic_results(simulation), std::back_inserter(fields));
    return fields;
  };
  const auto write_cells = [graph](RowWriter& row, LpId node, Epidemic::Record record) {
    const std::optional<std::uint64_t> number = graph->number(node);
    number ? row.whole(*number) : row.text(graph->name(node));
    row.text(record == Epidemic::Record::infected ? "infected" : "recovered");
  };
  return std::make_unique<ModelSimulation<Epidemic>>(model, std::move(settings), read_results,
                                                     RecordFormat<Epidemic>{{"node", "event"}, write_cells});
}

SimulationFactory load_epidemic(const Settings& inputs) {
  const EpidemicOptions& options = part_of<EpidemicOptions>(inputs);
  if (options.graph.empty()) throw ConfigError("epidemic needs --graph FILE, the contact network; see --help");
  const ModelGraph input(inputs, options.graph, options.graph_format);
  return [input, placer = std::make_shared<GraphPlacer>(input.graph())](Settings settings) {
    return build_epidemic(std::move(settings), input, *placer);
  };
}

}  // namespace

ModelDescription describe_epidemic() {
  return {.name = "epidemic",
          .help = "An SIR epidemic on a contact network; without --end it runs until nothing is left",
          .examples = {"--graph contacts.csv --source Ada --infection-rate 0.3 --records cases.csv",
                       "--graph roads.txt --transmission edge --recovery-rate 0 --records -"},
          .options = epidemic_options(),
          .input = "graph",
          .defaults = {.model = EpidemicOptions{}},
          .load = load_epidemic,
          .neutral_options = {"lookahead"},
          .clone = ModelSimulation<Epidemic>::clone};
}

}  // namespace weft::detail
