#include "model.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <utility>

#include <weft/api/errors.hpp>
#include "../runtime/model/names.hpp"

namespace weft::detail {

std::map<LpId, std::string> lp_names_in(const Result& result, const ModelNames& names) {
  std::map<LpId, std::string> found;
  if (!result.rollback_sources) return found;
  for (const RollbackSources::Pair& pair : result.rollback_sources->pairs) {
    for (const LpId lp : {pair.sender, pair.lp}) found[lp] = names.name_of(lp);
  }
  return found;
}

void offer_warmup(ModelDescription& model) {
  model.has_warmup = std::ranges::count(model.options, "warmup", &Option::name) == 0;
  if (!model.has_warmup) return;
  model.options.push_back(option("warmup", &Settings::warmup, real_number("T", 0),
                                 "Leave the time before this out of the results"));
}

void check_warmup(const Settings& settings) {
  if (settings.warmup == 0 || !settings.end || settings.warmup < *settings.end) return;
  throw ConfigError(fmt::format("--warmup {} leaves nothing to measure before --end {}, which includes it",
                                settings.warmup, *settings.end));
}

void note_lack_of_speculation(Settings& settings) {
  if (settings.config.sync != Sync::optimistic || !std::exchange(settings.config.exact_sync, false)) return;
  settings.warnings.emplace_back(
      "this model forbids speculation, so it runs without Time Warp, and handles only the events that are "
      "safe");
}

std::vector<Option> left_free_by(const ModelDescription& model, std::vector<Option> options) {
  std::erase_if(options, [&](const Option& option) {
    return std::ranges::count(model.options, option.name, &Option::name) > 0;
  });
  return options;
}

std::vector<Option> engine_options_of(const ModelDescription& model) {
  return left_free_by(model, engine_options());
}

std::vector<Option> all_options(const ModelDescription& model) {
  std::vector<Option> options = model.options;
  for (Option& option : engine_options_of(model)) options.push_back(std::move(option));
  return options;
}

std::vector<Option> result_options_of(const ModelDescription& model) {
  const std::set<std::string> shared{"seed", "seed-text", "end", "lookahead", "resolution", "replications"};
  std::vector<Option> options = model.options;
  for (Option& option : engine_options_of(model)) {
    if (shared.contains(option.name)) options.push_back(std::move(option));
  }
  return options;
}

}  // namespace weft::detail
