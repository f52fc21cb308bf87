#include "run_ranks.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <utility>

#include <weft/api/errors.hpp>
#include "../../affinity/mask.hpp"
#include "../../ranks/rank_engine.hpp"
#include "../terminal/console.hpp"
#include "run_fingerprint.hpp"

namespace weft::detail {

void refuse_rank_conflicts(const ModelDescription& model, const Settings& settings) {
  if (!settings.ranks) return;
  if (settings.replications)
    throw ConfigError(
        "--replications cannot be used across ranks: replications are independent, so start a run for each "
        "--seed");
  if (settings.config.sync == Sync::optimistic) refuse_gvt_across_ranks(settings.config.gvt);
  for (const Option& option : model.options) {
    const std::string file = names_a_file(option) ? to_text(option.print(settings)) : "";
    std::error_code ignored;
    if (std::filesystem::is_other(file, ignored))
      throw ConfigError(fmt::format("--{} {} cannot be used across ranks: each has to read it; give a file",
                                    option.name, file));
  }
}

void require_same_input(const ModelDescription& model, const Settings& settings) {
  if (!settings.ranks) return;
  std::string lines;
  for (const auto& [key, value] : run_fingerprint(model, settings)) lines += fmt::format("{} {}\n", key, value);
  settings.ranks->require_same("the ranks have different input", lines);
}

void warn_of_binding(const Program& program, const Settings& settings) {
  if (!settings.ranks) return;
  const std::size_t cpus = this_thread_mask().size();
  const bool is_bound = cpus < settings.config.threads && std::cmp_less(cpus, sysconf(_SC_NPROCESSORS_ONLN));
  const std::vector<std::size_t> all = settings.ranks->exchange_plain(is_bound ? cpus : 0);
  const auto bound = std::ranges::find_if(all, [](std::size_t count) { return count > 0; });
  if (bound == all.end()) return;
  complain(program.name,
           fmt::format("warning: rank {} may use only {} of its machine's CPUs for {} workers; if mpiexec has "
                       "bound it, add --bind-to none",
                       bound - all.begin(), *bound, settings.config.threads));
}

int signal_of_any_rank(const Settings& settings, const InterruptGuard& guard) {
  return settings.ranks ? std::ranges::max(settings.ranks->exchange_plain(guard.signal())) : guard.signal();
}

bool as_first_rank_finds(const Settings& settings, const std::function<bool()>& ask) {
  return settings.ranks ? settings.ranks->exchange_plain(settings.ranks->is_first() && ask()).front() : ask();
}

}  // namespace weft::detail
