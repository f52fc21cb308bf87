#include "graph_placer.hpp"

#include <weft/api/errors.hpp>
#include "../../ranks/rank_engine.hpp"

namespace weft::detail {
namespace {

// METIS takes up to a few microseconds per edge or node, and a message that stays on its worker saves some tens
// of nanoseconds. So METIS is used if the run is long enough to make up for that cost. It is also used for a
// small graph, unless the run may stay on one worker.
constexpr double size_of_a_small_graph = 200'000;
constexpr double break_even_messages_each = 100;

// With fewer nodes there is little locality to gain, and METIS may leave workers empty.
constexpr std::size_t least_nodes_per_worker = 8;

bool is_worth_partitioning(const Graph& graph, unsigned workers, double messages, bool may_stay_alone) {
  const auto size = static_cast<double>(graph.edge_count() + graph.node_count());
  return workers > 1 && graph.node_count() >= least_nodes_per_worker * workers &&
         ((size <= size_of_a_small_graph && !may_stay_alone) || messages >= break_even_messages_each * size);
}

unsigned count_workers(Settings& settings) {
  if (!settings.ranks) return resolve(settings.config, ModelShape{}).threads;
  settings.config.threads =
      threads_for_each_rank(settings.config, resources_of(*settings.ranks), settings.ranks->size());
  return settings.config.threads * settings.ranks->size();
}

}  // namespace

void GraphPlacer::place(Settings& settings, double messages) {
  settings.config.place = nullptr;
  if (settings.partitioner == GraphPartitioner::none) return;
  const bool is_required = settings.partitioner == GraphPartitioner::metis;
  if (is_required && !has_metis()) {
    throw ConfigError(
        "--placement metis: this Weft was built without METIS; install it (Debian: libmetis-dev) and build "
        "again");
  }
  const unsigned workers = count_workers(settings);
  if (!is_required && !(has_metis() && is_worth_partitioning(*graph_, workers, messages,
                                                             has_automatic_worker_count(settings.config))))
    return;

  if (workers == 1 || workers >= graph_->node_count()) {
    settings.config.place = [](LpId lp, unsigned count) { return lp % count; };
  } else if (auto parts = parts_for(workers)) {
    settings.config.place = [parts = std::move(parts)](LpId lp, unsigned /*workers*/) { return (*parts)[lp]; };
    settings.partitioner = GraphPartitioner::metis;
  } else if (is_required) {
    throw ConfigError("--placement metis: METIS failed, perhaps for lack of memory; use --placement block");
  }
}

std::shared_ptr<const GraphParts> GraphPlacer::parts_for(unsigned workers) {
  const std::scoped_lock lock(mutex_);
  const auto [entry, is_new] = parts_by_workers_.try_emplace(workers);
  if (is_new) {
    if (auto parts = partition_graph(*graph_, workers))
      entry->second = std::make_shared<const GraphParts>(std::move(*parts));
  }
  return entry->second;
}

}  // namespace weft::detail
