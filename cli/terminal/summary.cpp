#include "summary.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "../../base/text.hpp"
#include "../../catalog/run_report.hpp"
#include "../../net/ranks.hpp"
#include "results_text.hpp"
#include "rollback_text.hpp"
#include "units.hpp"

namespace weft::detail {
namespace {

constexpr std::size_t label_width = 17;

std::string row(std::string_view label, std::string_view text, std::size_t width = label_width) {
  return fmt::format("  {:<{}} {}\n", label, width, text);
}

std::string heading(const ModelDescription& model, const Settings& settings, const Result& result) {
  const std::vector<Option> options = engine_options();
  const auto setting = [&](std::string_view name) {
    return to_text(find_option(options, name).print(settings));
  };
  std::string mode = sync_used(settings);
  if (uses_time_warp(settings.config.sync)) mode += fmt::format(" with {} GVT", setting("gvt"));
  if (settings.replications) mode = count_text(*settings.replications, "sequential replication");

  std::string threads = count_text(result.workers.size(), "thread");
  if (std::ranges::any_of(result.tuning,
                          [&](const Tuning& choice) { return choice.workers < result.workers.size(); }))
    threads.insert(0, "up to ");
  if (settings.ranks) threads += " on " + count_text(settings.ranks->size(), "rank");

  constexpr std::array endings{"Reached the end time,", "Ran out of events at time",
                               "The model stopped at time", "The run was interrupted at time"};
  return fmt::format("{}: {}, seed {}, {}, {}\n{} {:.10g}\n", model.name, count_text(settings.config.lps, "LP"),
                     settings.config.seed, threads, mode, endings.at(static_cast<std::size_t>(result.reason)),
                     result.time);
}

std::string synchronisation_rows(const Config& config, const Result& result) {
  if (config.sync == Sync::sequential) return "";
  std::string text = row("remote messages", count_text(result.remote_messages));
  if (config.sync == Sync::null_message) text += row("null messages", count_text(result.null_messages));
  if (uses_time_warp(config.sync)) {
    text += row("event efficiency", event_efficiency_text(result.processed_events, result.rolled_back_events));
    text += row("rolled back", fmt::format("{} in {}, with {}", count_text(result.rolled_back_events, "event"),
                                           count_text(result.rollbacks, "rollback"),
                                           count_text(result.anti_messages, "anti-message")));
  }
  text += row("GVT", fmt::format("{}, {}", count_text(result.gvt_rounds, "round"),
                                 count_text(result.gvt_messages, "message")));
  if (config.profile) {
    text += row("GVT lag",
                fmt::format("{:.3g} in time, {:.0f} events", result.gvt.lag_time, result.gvt.lag_events));
  }
  return text;
}

std::string tuning_row(const Result& result) {
  if (result.tuning.empty()) return "";
  const Tuning& last = result.tuning.back();
  const std::string since = last.time > 0 ? fmt::format(" from time {:.4g}", last.time) : "";
  return row("tuning", fmt::format("{}{}: {}", count_text(last.workers, "worker"), since, last.reason));
}

std::string worker_rows(const Config& config, const Result& result) {
  std::string text;
  for (std::size_t index = 0; index < result.workers.size(); ++index) {
    const WorkerResult& worker = result.workers[index];
    text += row(fmt::format("worker {}", index),
                fmt::format("{}, {}", count_text(worker.committed_events, "event"),
                            worker.cpu ? fmt::format("on CPU {}", *worker.cpu) : "not pinned"));
    if (config.profile) {
      const TimeSpent& spent = worker.seconds;
      text +=
          row("", fmt::format("events {}, rollback {}, GVT {}, inbox {}, idle {}", duration_text(spent.events),
                              duration_text(spent.rollback), duration_text(spent.gvt),
                              duration_text(spent.inbox), duration_text(spent.idle)));
    }
  }
  return text;
}

std::string model_rows(const Fields& results) {
  std::size_t width = label_width;
  for (const Field& field : results) width = std::max(width, field.key.size() + 1);
  std::string text = results.empty() ? "" : "\n";
  for (const Field& field : results)
    text +=
        is_table(field.value) ? table_text(field) : row(label_text(field.key), result_text(field.value), width);
  return text;
}

// The estimates identify a table's rows only by number, so the tables of means are shown too.
std::string mean_tables(const Fields& results) {
  std::string text;
  for (const Field& field : results) {
    if (is_table(field.value)) text += table_text(field);
  }
  return text;
}

std::string estimate_rows(const ReplicationReport& replications) {
  if (replications.finished == 0) return "\nNo replication finished, so there are no estimates\n";
  std::size_t width = 0;
  for (const auto& [name, estimate] : replications.estimates) width = std::max(width, name.size());
  std::string text = fmt::format("\nMeans of {}\n", count_text(replications.finished, "replication"));
  for (const auto& [name, estimate] : replications.estimates) {
    text += fmt::format("  {:<{}}  {:.7g}", name, width, estimate.mean);
    if (!std::isnan(estimate.standard_deviation)) {
      text += fmt::format(", 95% confidence interval {:.7g} to {:.7g}, standard deviation {:.4g}", estimate.low,
                          estimate.high, estimate.standard_deviation);
    }
    if (estimate.nan_count > 0) text += fmt::format(" (leaving out {} that gave NaN)", estimate.nan_count);
    text += '\n';
  }
  return text;
}

}  // namespace

std::string summary(const ModelDescription& model, const Settings& settings, const Outcome& outcome) {
  const Result& result = outcome.result;
  std::string text = heading(model, settings, result) + "\n";
  if (settings.input) text += row(settings.input->key, settings.input->line);
  text += row("committed events", count_text(result.committed_events));
  text += row("wall time", duration_text(result.wall_seconds));
  text += row("event rate", rate_text(result.event_rate));
  text += row("peak memory", bytes_text(static_cast<double>(result.peak_memory_bytes)));
  text += row("checksum", checksum_text(result.checksum));
  text += outcome.replications ? estimate_rows(*outcome.replications) + mean_tables(outcome.results)
                               : model_rows(outcome.results);
  return text + "\n" + tuning_row(result) + synchronisation_rows(settings.config, result) +
         worker_rows(settings.config, result) + rollback_sources_text(outcome);
}

}  // namespace weft::detail
