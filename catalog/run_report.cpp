#include "run_report.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "../sched/algorithms.hpp"
#include "../sched/sync/channels.hpp"
#include "result_members.hpp"

namespace weft::detail {
namespace {

// Increase it when a key is removed or changes its meaning, but not when one is added.
constexpr std::uint64_t format_version = 1;

void append(Fields& fields, Fields more) {
  for (Field& field : more) fields.push_back(std::move(field));
}

Fields counter_fields(const Counters& counters) {
  FieldCollector collect;
  visit_counters(counters, collect);
  return std::move(collect.fields);
}

Fields gvt_fields(const GvtStatistics& gvt, bool profile) {
  FieldCollector collect;
  visit_gvt_work(gvt, collect);
  visit_gvt_maximum(gvt, collect);
  if (profile) visit_gvt_lag(gvt, collect);
  return std::move(collect.fields);
}

Fields worker_fields(const WorkerResult& worker, bool profile) {
  Fields fields{{"cpu", worker.cpu ? Value(static_cast<std::uint64_t>(*worker.cpu)) : Value()}};
  append(fields, counter_fields(worker));
  if (profile) {
    const TimeSpent& seconds = worker.seconds;
    fields.push_back({"seconds", Fields{{"events", seconds.events},
                                        {"rollback", seconds.rollback},
                                        {"gvt", seconds.gvt},
                                        {"inbox", seconds.inbox},
                                        {"idle", seconds.idle}}});
  }
  return fields;
}

Fields rollback_kind_fields(const RollbackSources::Kind& kind) {
  return {{"rollbacks", kind.rollbacks},
          {"events", kind.events},
          {"longest", kind.longest},
          {"lengths", List(kind.lengths.begin(), kind.lengths.end())}};
}

Fields rollback_source_fields(const RollbackSources& sources, const Outcome& outcome) {
  List pairs;
  for (const RollbackSources::Pair& pair : sources.pairs) {
    pairs.emplace_back(Fields{{"sender", std::uint64_t{pair.sender}},
                              {"sender_name", outcome.name_of(pair.sender)},
                              {"lp", std::uint64_t{pair.lp}},
                              {"lp_name", outcome.name_of(pair.lp)},
                              {"primary", pair.primary},
                              {"secondary", pair.secondary},
                              {"events", pair.events}});
  }
  return {{"primary", rollback_kind_fields(sources.primary)},
          {"secondary", rollback_kind_fields(sources.secondary)},
          {"forced", rollback_kind_fields(sources.forced)},
          {"pairs", std::move(pairs)}};
}

// A lone worker has no inbox, and a virtual machine charges the same for any.
Value inbox_used(const Settings& settings) {
  const Config& config = settings.config;
  if (config.threads == 1 || config.virtual_machine || settings.replications) return {};
  return word_for(enumerator_name(inbox_in_effect(config)));
}

}  // namespace

std::string sync_used(const Settings& settings) {
  const Config& config = settings.config;
  const bool is_hybrid = allows_hybrid(config) && config.threads > 1 && !settings.ranks &&
                         stop_delay_for(config.lookahead, config.links) > 0;
  const Sync otherwise = uses_time_warp(config.sync) ? Sync::optimistic : config.sync;
  return word_for(enumerator_name(is_hybrid ? Sync::hybrid : otherwise));
}

Fields report(const ModelDescription& model, const Settings& settings, const Outcome& outcome) {
  const Result& result = outcome.result;
  const bool profile = settings.config.profile;
  List workers;
  for (const WorkerResult& worker : result.workers) workers.emplace_back(worker_fields(worker, profile));

  Fields fields{{"format_version", format_version},
                {"model", model.name},
                {"config", option_fields(all_options(model), settings)},
                {"sync_used", sync_used(settings)},
                {"inbox_used", inbox_used(settings)},
                {"stop_reason", std::string(enumerator_name(result.reason))},
                {"time", result.time}};
  append(fields, counter_fields(result));
  append(fields, {{"wall_seconds", result.wall_seconds},
                  {"event_rate", result.event_rate},
                  {"peak_memory_bytes", result.peak_memory_bytes},
                  {"checksum", checksum_text(result.checksum)},
                  {"gvt", gvt_fields(result.gvt, profile)},
                  {"workers", std::move(workers)},
                  {"tuning", tuning_list(result.tuning)},
                  {"results", outcome.results}});
  if (result.rollback_sources)
    fields.push_back({"rollback_sources", rollback_source_fields(*result.rollback_sources, outcome)});
  if (settings.input) fields.push_back({settings.input->key, settings.input->fields});
  if (outcome.replications) fields.push_back({"replications", replications_object(*outcome.replications)});
  return fields;
}

Fields option_fields(std::vector<Option> options, const Settings& settings) {
  Fields fields;
  for (Option& option : options) {
    std::ranges::replace(option.name, '-', '_');
    fields.push_back({option.name, option.print(settings)});
  }
  return fields;
}

Fields estimate_fields(const std::map<std::string, Estimate>& estimates) {
  Fields fields;
  for (const auto& [name, estimate] : estimates) {
    fields.push_back({name, Fields{{"count", std::uint64_t{estimate.count}},
                                   {"mean", estimate.mean},
                                   {"standard_deviation", estimate.standard_deviation},
                                   {"low", estimate.low},
                                   {"high", estimate.high},
                                   {"nan_count", std::uint64_t{estimate.nan_count}}}});
  }
  return fields;
}

Fields replications_object(const ReplicationReport& replications) {
  List runs;
  for (const ReplicationOutcome& run : replications.runs) {
    runs.emplace_back(Fields{{"seed", run.seed},
                             {"seed_text", std::to_string(run.seed)},
                             {"stop_reason", std::string(enumerator_name(run.result.reason))},
                             {"time", run.result.time},
                             {"committed_events", run.result.committed_events},
                             {"checksum", checksum_text(run.result.checksum)},
                             {"results", run.results}});
  }
  return {{"finished", std::uint64_t{replications.finished}},
          {"estimates", estimate_fields(replications.estimates)},
          {"runs", std::move(runs)}};
}

List tuning_list(const std::vector<Tuning>& choices) {
  List list;
  for (const Tuning& choice : choices) {
    list.emplace_back(Fields{{"time", choice.time},
                             {"workers", std::uint64_t{choice.workers}},
                             {"moved_lps", choice.moved_lps},
                             {"reason", choice.reason}});
  }
  return list;
}

Fields block_fields(const Blocks& blocks) {
  FieldCollector collect;
  visit_blocks(blocks, collect);
  return std::move(collect.fields);
}

std::string checksum_text(std::uint64_t checksum) { return fmt::format("{:016x}", checksum); }

}  // namespace weft::detail
