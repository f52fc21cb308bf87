#include "model.hpp"

#include <algorithm>
#include <set>
#include <utility>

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
