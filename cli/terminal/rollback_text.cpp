#include "rollback_text.hpp"

#include <fmt/format.h>

#include <utility>
#include <vector>

#include "../../base/figure_words.hpp"
#include "results_text.hpp"
#include "units.hpp"

namespace weft::detail {
namespace {

std::string rollback_kinds_text(const RollbackSources& sources) {
  std::vector<std::vector<std::string>> rows{{"cause", "rollbacks", "events undone", "mean length", "longest"}};
  for (const auto& [cause, kind] : {std::pair("primary: a late event", sources.primary),
                                    {"secondary: an anti-message", sources.secondary},
                                    {"forced: a pause or a full history", sources.forced}}) {
    const double mean = static_cast<double>(kind.events) / static_cast<double>(kind.rollbacks);
    rows.push_back({cause, count_text(kind.rollbacks), count_text(kind.events),
                    kind.rollbacks > 0 ? fmt::format("{:.1f}", mean) : "-", count_text(kind.longest)});
  }
  return "\n" + aligned_text(rows, {true, false, false, false, false}, "  ");
}

}  // namespace

std::string rollback_sources_text(const Outcome& outcome) {
  const std::optional<RollbackSources>& sources = outcome.result.rollback_sources;
  if (!sources || outcome.result.rollbacks == 0) return "";
  if (sources->pairs.empty()) return rollback_kinds_text(*sources);
  std::vector<std::vector<std::string>> rows{
      {"sender", "rolled back", "primary", "secondary", "events undone"}};
  for (const RollbackSources::Pair& pair : sources->pairs) {
    rows.push_back({lp_words(pair.sender, outcome.name_of(pair.sender)),
                    lp_words(pair.lp, outcome.name_of(pair.lp)), count_text(pair.primary),
                    count_text(pair.secondary), count_text(pair.events)});
  }
  return rollback_kinds_text(*sources) + "\n" + aligned_text(rows, {true, true, false, false, false}, "  ");
}

}  // namespace weft::detail
