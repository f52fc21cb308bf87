#include "explained_run.hpp"

#include <optional>
#include <utility>

#include <weft/api/errors.hpp>
#include "../base/enumerators.hpp"
#include "run_report.hpp"

namespace weft::detail {
namespace {

// Raised when a key is removed or changes its meaning, not when one is added.
constexpr std::uint64_t explanation_format_version = 1;

template <class Item>
List list_of_objects(const std::vector<Item>& items, Fields (*fields_of)(const Item&)) {
  List list;
  for (const Item& item : items) list.emplace_back(fields_of(item));
  return list;
}

Value number_or_null(const std::optional<double>& number) { return number ? Value(*number) : Value(); }

Fields busy_lp_fields(const Explanation::Lp& lp) {
  return {{"lp", std::uint64_t{lp.lp}},
          {"name", lp.name},
          {"events", lp.events},
          {"work_share", lp.work_share},
          {"critical_share", lp.critical_share}};
}

Fields time_interval_fields(const Explanation::Interval& interval) {
  return {{"begin", interval.begin},
          {"end", interval.end},
          {"events", interval.events},
          {"parallelism", interval.parallelism}};
}

Fields lp_group_fields(const Explanation::Group& group) {
  return {{"first", std::uint64_t{group.first}},
          {"last", std::uint64_t{group.last}},
          {"sent", List(group.sent.begin(), group.sent.end())}};
}

Fields scaling_fields(const Explanation::Scaling& row) {
  return {{"threads", std::uint64_t{row.threads}},
          {"ceiling", row.ceiling},
          {"estimate", row.estimate},
          {"crossing", row.crossing},
          {"bottleneck", std::string(enumerator_name(row.bottleneck))},
          {"advice", row.advice}};
}

}  // namespace

ExplainedRun::ExplainedRun(const SimulationFactory& factory, Settings settings, std::vector<unsigned> threads)
    : question_(question_of(settings.config)) {
  if (!threads.empty()) question_.threads = std::move(threads);
  if (!settings.records.empty()) throw ConfigError("--records: explain writes no records; use run for them");
  if (!settings.trace.empty()) throw ConfigError("--trace: explain writes no trace; use run for one");
  if (settings.replications) throw ConfigError("--replications: explain measures one run; give it a --seed");
  settings.config = config_for_explaining(std::move(settings.config));
  settings.partitioner = GraphPartitioner::none;
  simulation_ = factory(std::move(settings));
}

Explanation ExplainedRun::execute() {
  return explain_run(*simulation_->inspection(), question_, [&] { return simulation_->execute().result; });
}

Fields explanation_fields(const ModelDescription& model, const Settings& settings,
                          const Explanation& explanation) {
  return {{"format_version", explanation_format_version},
          {"model", model.name},
          {"config", option_fields(result_options_of(model), settings)},
          {"stop_reason", std::string(enumerator_name(explanation.reason))},
          {"time", explanation.time},
          {"verdict", explanation.verdict},
          {"bottleneck", std::string(enumerator_name(explanation.bottleneck))},
          {"events", explanation.events},
          {"critical_path_events", explanation.critical_path_events},
          {"work_seconds", explanation.work_seconds},
          {"critical_path_seconds", explanation.critical_path_seconds},
          {"parallelism", explanation.parallelism},
          {"serial_seconds", explanation.serial_seconds},
          {"lookahead", number_or_null(explanation.lookahead)},
          {"copy_seconds", number_or_null(explanation.copy_seconds)},
          {"scaling", list_of_objects(explanation.scaling, scaling_fields)},
          {"hottest", list_of_objects(explanation.hottest, busy_lp_fields)},
          {"costliest", list_of_objects(explanation.costliest, busy_lp_fields)},
          {"critical", list_of_objects(explanation.critical, busy_lp_fields)},
          {"over_time", list_of_objects(explanation.over_time, time_interval_fields)},
          {"groups", list_of_objects(explanation.groups, lp_group_fields)}};
}

}  // namespace weft::detail
