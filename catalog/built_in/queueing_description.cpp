// The queueing network's options, defaults and results.
#include <fmt/format.h>

#include <array>
#include <limits>
#include <memory>
#include <utility>

#include "../../models/queueing/network_file.hpp"
#include "../../models/queueing/queueing.hpp"
#include "../../models/queueing/traffic.hpp"
#include "../../runtime/measures/sums.hpp"
#include "../describe.hpp"
#include "../figures.hpp"
#include "lookahead.hpp"
#include "models.hpp"

namespace weft::detail {
namespace {

struct QueueingOptions {
  std::string file;
};

void fit_lookahead_to_transits(Config& config, const Network& network) {
  Time least = std::numeric_limits<Time>::infinity();
  std::string_view name;
  for (LpId lp = 0; lp < network.size(); ++lp) {
    const Station& station = network[lp];
    const bool sends = std::ranges::any_of(station.routes, [lp](const Route& route) { return route.to != lp; });
    if (sends && station.transit < least) {
      least = station.transit;
      name = station.name;
    }
  }
  fit_lookahead(config, least,
                fmt::format("station '{}' has a 'transit' time of {}; give it a longer one", name, least));
}

void complete_queueing(Settings& settings, const Network& network) {
  if (!settings.end) settings.end = settings.warmup + settling_time(network);
  settings.config.lps = static_cast<LpId>(network.size());
  fit_lookahead_to_transits(settings.config, network);
}

// Null if nothing was measured.
Value average(double sum, double over) { return over > 0 ? Value(sum / over) : Value(); }

void append_response_times(Fields& fields, const Queueing::ResponseTimes& times) {
  const auto count = static_cast<double>(times.tally.count());
  fields.push_back({"mean_response_time", average(RoundedSums::of(times.tally), count)});
  fields.push_back({"median_response_time", figure(times.histogram.quantile(0.5))});
  fields.push_back({"p95_response_time", figure(times.histogram.quantile(0.95))});
  fields.push_back({"p99_response_time", figure(times.histogram.quantile(0.99))});
}

// The part of a station's state that has to be brought up to the end time. The histograms need no copy.
struct StationLevels {
  std::uint64_t jobs;
  bool is_warm;
  TimeAverage present;
  TimeAverage busy;
};

Fields queueing_results(const Simulation<Queueing>& simulation, const Queueing& model, Time end) {
  const Time span = end - model.warmup;
  Queueing::ResponseTimes in_network;
  List stations;
  stations.reserve(model.network->size());
  constexpr std::size_t most_fields = 8;
  for (LpId lp = 0; lp < model.network->size(); ++lp) {
    const Station& station = (*model.network)[lp];
    const Queueing::State& state = simulation.state(lp);
    StationLevels levels{state.jobs, state.is_warm, state.present, state.busy};
    model.note_levels(levels, station, end);
    in_network.tally.merge(state.in_network.tally);
    in_network.histogram.merge(state.in_network.histogram);
    Fields fields;
    fields.reserve(most_fields);
    fields.push_back({"name", station.name});
    fields.push_back({"utilization", average(RoundedSums::of(levels.busy), span * station.servers)});
    fields.push_back({"mean_jobs", average(RoundedSums::of(levels.present), span)});
    fields.push_back({"throughput", average(static_cast<double>(state.here.tally.count()), span)});
    append_response_times(fields, state.here);
    stations.emplace_back(std::move(fields));
  }
  const std::uint64_t left = in_network.tally.count();
  Fields fields;
  fields.reserve(most_fields);
  fields.push_back({"completed_jobs", left});
  fields.push_back({"throughput", average(static_cast<double>(left), span)});
  append_response_times(fields, in_network);
  fields.push_back({"stations", std::move(stations)});
  return fields;
}

std::unique_ptr<AnySimulation> build_queueing(const Settings& settings, const Queueing& model) {
  const auto read_results = [model](const Simulation<Queueing>& simulation, Time end) {
    return queueing_results(simulation, model, end);
  };
  const auto write_cells = [network = model.network](RowWriter& row, LpId lp, const Queueing::Record& record) {
    constexpr std::array events{"arrived", "routed", "left"};
    row.text((*network)[lp].name).text(events.at(static_cast<std::size_t>(record.kind))).whole(record.job);
  };
  return std::make_unique<ModelSimulation<Queueing>>(
      model, settings, read_results, RecordFormat<Queueing>{{"station", "event", "job"}, write_cells});
}

SimulationFactory queueing_factory(Network stations) {
  const auto network = std::make_shared<const Network>(std::move(stations));
  return [network, warnings = traffic_warnings(*network)](Settings settings) {
    complete_queueing(settings, *network);
    settings.warnings = warnings;
    return build_queueing(settings, {network, settings.warmup});
  };
}

SimulationFactory load_queueing(const Settings& inputs) {
  const std::string& file = part_of<QueueingOptions>(inputs).file;
  if (file.empty()) throw ConfigError("queueing needs a FILE that describes the network in TOML; see --help");
  return queueing_factory(read_network(file));
}

}  // namespace

ModelDescription describe_queueing() {
  ModelDescription model{
      .name = "queueing",
      .help = "An open or closed network of queues; without --end it runs for about 200,000 jobs",
      .examples = {"network.toml", "network.toml --warmup 1e4 --end 1e6 --replications 20"},
      .options = {option("file", &QueueingOptions::file, file_name(),
                         "TOML with a [[station]] for each queue: name, service, interarrival, routes, ...")},
      .input = "file",
      .defaults = {.model = QueueingOptions{}},
      .load = load_queueing,
      .neutral_options = {"lookahead"},
      .clone = ModelSimulation<Queueing>::clone};
  offer_warmup(model);
  return model;
}

ModelDescription describe_queueing_of(const Network& network) {
  ModelDescription model = describe_queueing();
  model.options.clear();
  model.has_warmup = false;
  model.input.clear();
  model.load = [factory = queueing_factory(network)](const Settings& /*inputs*/) { return factory; };
  return model;
}

}  // namespace weft::detail
