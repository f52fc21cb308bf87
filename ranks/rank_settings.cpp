// Validates the settings of a run on several ranks, and chooses those that are left open.
#include <algorithm>
#include <utility>

#include <weft/api/errors.hpp>
#include "../base/enumerators.hpp"
#include "../base/text.hpp"
#include "../checkpoint/layout.hpp"
#include "../checkpoint/libm_probe.hpp"
#include "../sched/sync/channels.hpp"
#include "rank_engine.hpp"

namespace weft::detail {
namespace {

void refuse_across_ranks(bool is_asked_for, const std::string& setting, const char* reason) {
  if (is_asked_for) throw ConfigError(setting + " cannot be used across ranks: " + reason);
}

void refuse_what_needs_one_process(const Config& config) {
  refuse_across_ranks(config.check, "check", "it runs on one thread; use one rank");
  refuse_across_ranks(config.virtual_machine.has_value(), "a virtual machine",
                      "it runs on one thread; use one rank");
  refuse_across_ranks(config.sync == Sync::sequential, "sync sequential",
                      "it runs on one thread; use one rank");
  refuse_across_ranks(config.sync == Sync::null_message, "sync null-message",
                      "it needs shared memory; use window");
  refuse_across_ranks(config.sync == Sync::hybrid, "sync hybrid",
                      "it needs shared memory; use optimistic or window");
  refuse_across_ranks(config.sync == Sync::window && config.barrier != Barrier::tree, "barrier butterfly",
                      "it needs shared memory; use tree");
  if (config.sync == Sync::optimistic && config.gvt != Config().gvt) refuse_gvt_across_ranks(config.gvt);
}

// The settings that must be the same on all ranks, one on each line.
std::string lines_of(const Config& config) {
  std::string lines;
  const auto add = [&](const char* name, std::string_view value) {
    lines.append(name).append(" ").append(value).append("\n");
  };
  add("lps", std::to_string(config.lps));
  add("seed", std::to_string(config.seed));
  add("lookahead", number_text(config.lookahead));
  add("resolution", number_text(config.resolution));
  add("links with the digest", std::to_string(fingerprint_of(config).links));
  add("threads", std::to_string(config.threads));
  add("sync", enumerator_name(config.sync));
  add("fanout", std::to_string(config.fanout));
  return lines;
}

}  // namespace

void refuse_gvt_across_ranks(Gvt gvt) {
  std::string name(enumerator_name(gvt));
  std::ranges::replace(name, '_', '-');
  refuse_across_ranks(gvt != Gvt::lb_ebt, "gvt " + name, "it needs shared memory; use lb-ebt");
}

void compare_libm_probes(Ranks& ranks, const std::string& own) {
  const std::vector<std::string> probes = ranks.exchange(own);
  const auto other = std::ranges::find_if(probes, [&](const std::string& probe) { return probe != own; });
  if (!ranks.is_first() || other == probes.end()) return;
  print_warning(
      "the math libraries (libm) of rank 0 and rank " + std::to_string(other - probes.begin()) +
      " round differently. If the model uses them, as normal and gamma draws do, the result depends on "
      "which rank holds each LP");
}

unsigned threads_for_each_rank(const Config& config, const RankResources& resources, unsigned ranks) {
  const unsigned threads =
      config.threads > 0 ? config.threads
                         : std::max(1U, std::min({resources.cores, config.lps / ranks,
                                                  most_chosen_threads(config), Owners::most_workers / ranks}));
  if (std::uint64_t{threads} * ranks <= Owners::most_workers) return threads;
  throw ConfigError("all ranks together may have at most 4096 threads, not " + std::to_string(ranks) +
                    " times " + std::to_string(threads));
}

RankPlan::RankPlan(std::shared_ptr<Ranks> ranks, std::string model)
    : ranks_(std::move(ranks)), model_(std::move(model)), resources_(resources_of(*ranks_)) {}

Config RankPlan::resolve(Config config, const ModelShape& shape) const {
  const unsigned ranks = ranks_->size();
  validate(config);
  refuse_what_needs_one_process(config);
  if (config.sync == Sync::optimistic && !shape.may_speculate) {
    refuse_across_ranks(stop_delay_for(config.lookahead, config.links) == 0,
                        "a model that forbids speculation and has no lookahead",
                        "its events can only be handled one at a time");
    config.sync = Sync::window;
  }
  ranks_->require_same("the ranks have different settings", "the model " + model_ + "\n" + lines_of(config));
  compare_libm_probes(*ranks_, libm_probe());
  config.gvt = Gvt::lb_ebt;
  config.threads = threads_for_each_rank(config, resources_, ranks);
  if (config.memory_limit == 0)
    config.memory_limit = default_memory_limit(config.threads - 1, resources_.sharers);
  if (config.threads > 1) ranks_->expect_threads();
  return detail::resolve(std::move(config), shape, ranks);
}

}  // namespace weft::detail
