#include <weft/api/config.hpp>

#include <algorithm>
#include <string>

#include <weft/api/errors.hpp>
#include <weft/api/random.hpp>
#include "../affinity/address_space.hpp"
#include "../affinity/cores.hpp"
#include "../base/enumerators.hpp"
#include "../base/text.hpp"
#include "engine.hpp"
#include "memory/memory_errors.hpp"
#include "model/rules.hpp"

namespace weft {
namespace {

void require(bool holds, const char* rule, double value) {
  if (!holds) throw ConfigError(std::string(rule) + ", not " + detail::number_text(value));
}

template <class Enum>
void require_named(Enum value, const char* name) {
  if (static_cast<unsigned>(value) >= detail::enumerator_count<Enum>()) {
    throw ConfigError(std::string(name) + " is none of its type's values");
  }
}

using detail::is_finite_amount;

void validate_lookaheads(const Config& config) {
  const detail::Grid grid(config.resolution);
  const std::string rounding =
      grid.exists() ? " after rounding to the resolution of " + detail::number_text(config.resolution) : "";
  if (config.lookahead > grid.latest()) throw ConfigError("the lookahead is " + too_large_for(grid));
  const bool needs_more =
      (config.sync == Sync::null_message || config.sync == Sync::window) && grid.round(config.lookahead) == 0;
  if (needs_more && config.links.empty()) {
    throw ConfigError(
        "a conservative sync mode needs a lookahead above 0" + rounding +
        ": set lookahead (--lookahead) to the least delay between two LPs, or use optimistic sync");
  }
  for (const Link& link : config.links) {
    const auto reject = [&](const std::string& why) {
      throw ConfigError("the link from LP " + std::to_string(link.from) + " to LP " + std::to_string(link.to) +
                        " " + why);
    };
    if (std::max(link.from, link.to) >= config.lps)
      reject("names an LP beyond " + std::to_string(config.lps - 1));
    if (!is_finite_amount(link.lookahead)) reject("has a lookahead of " + detail::number_text(link.lookahead));
    if (link.lookahead > grid.latest()) reject("has a lookahead that is " + too_large_for(grid));
    if (needs_more && grid.round(link.lookahead) == 0) {
      reject("has no lookahead" + rounding +
             ", which a conservative sync mode needs: give it one above 0, or use optimistic sync");
    }
  }
}

void refuse_what_cannot_fit(const Config& config, const detail::ModelShape& shape, unsigned processes) {
  const LpId lps = config.lps / processes;
  const std::uint64_t events = config.initial_events / processes;
  const double for_lps = static_cast<double>(lps) * static_cast<double>(shape.lp_bytes);
  const double for_events = static_cast<double>(events) * static_cast<double>(shape.event_bytes);
  const auto limit = static_cast<double>(config.memory_limit);
  if (for_lps + for_events <= limit) return;
  using detail::bytes_text;
  std::string parts = bytes_text(for_lps) + " for " + std::to_string(lps) + " LPs";
  if (for_events > 0) parts += ", " + bytes_text(for_events) + " for " + std::to_string(events) + " events";
  throw MemoryError("the model needs at least " + bytes_text(for_lps + for_events) + " of memory" +
                    (processes > 1 ? " on each rank (" : " (") + parts + ") and the limit is " +
                    bytes_text(limit) + "; make the model smaller, or " +
                    detail::how_to_get_memory(for_lps + for_events));
}

// A tenth is reserved for memory that the simulation does not count, and for the rest of the program.
std::size_t limit_within(std::size_t available) { return std::max<std::size_t>(1, available / 10 * 9); }

}  // namespace

void validate(const Config& config) {
  require(config.lps > 0, "lps must be at least 1", config.lps);
  require(config.threads <= detail::Owners::most_workers, "threads must be at most 4096", config.threads);
  require(is_finite_amount(config.lookahead), "lookahead must be finite and not negative", config.lookahead);
  require(config.fanout >= 1, "fanout must be at least 1", config.fanout);
  require(is_finite_amount(config.gvt_period_ms), "gvt_period_ms must be finite and not negative",
          config.gvt_period_ms);
  if (config.virtual_machine) {
    const unsigned cores = config.virtual_machine->cores;
    require(cores <= detail::Owners::most_workers, "a virtual machine must have at most 4096 cores", cores);
    const Costs& costs = config.virtual_machine->costs;
    for (const double cost : {costs.event, costs.save, costs.undo, costs.message, costs.parcel, costs.step,
                              costs.latency, costs.crowding, costs.line}) {
      require(cost >= 0 && cost <= 1e12, "each cost of a virtual machine must be between 0 and 1e12 ns", cost);
    }
  }
  require_named(config.sync, "sync");
  require_named(config.gvt, "gvt");
  require_named(config.pin, "pin");
  require_named(config.inbox, "inbox");
  require_named(config.placement, "placement");
  require_named(config.barrier, "barrier");
  require_named(config.throttle, "throttle");
  require(is_finite_amount(config.throttle_window), "throttle_window must be finite and not negative",
          config.throttle_window);
  require(is_finite_amount(config.null_messages.interval),
          "the null-message interval must be finite and not negative", config.null_messages.interval);
  require(config.resolution == 0 || (config.resolution >= 1e-100 && config.resolution <= 1e100),
          "resolution must be 0, or between 1e-100 and 1e100", config.resolution);
  validate_lookaheads(config);
}

bool detail::has_automatic_worker_count(const Config& config) {
  const Config plain;
  return config.threads == 0 && config.sync == plain.sync && config.gvt == plain.gvt &&
         config.throttle == plain.throttle && !config.make_throttle && config.inbox == plain.inbox &&
         !config.exact_sync && !config.exact_inbox &&
         (!config.virtual_machine || config.virtual_machine->cores > 0) && !config.check;
}

unsigned detail::most_chosen_threads(const Config& config) {
  return config.max_threads > 0 ? std::min(config.max_threads, config.lps) : config.lps;
}

std::size_t detail::default_memory_limit(unsigned new_threads, unsigned sharers) {
  // A limit on address space applies to each process separately, so it is not divided among the processes.
  return limit_within(std::min(memory_beside_threads(new_threads), recent_physical_memory() / sharers));
}

std::size_t detail::bytes_for_gaps(const Config& config) {
  constexpr std::size_t most = 1 << 20;  // Larger gaps would cost a single worker more than 1%.
  constexpr std::size_t parts_of_limit = 64;
  const bool may_mix_lps =
      config.threads > 1 && !config.virtual_machine && (config.place || config.placement != Placement::block);
  return may_mix_lps ? std::min(most, config.memory_limit / parts_of_limit) : 0;
}

Config detail::resolve(Config config, const ModelShape& shape, unsigned processes) {
  validate(config);
  const Grid grid(config.resolution);
  config.lookahead = grid.round(config.lookahead);
  for (Link& link : config.links) link.lookahead = grid.round(link.lookahead);
  const bool caller_may_work = has_automatic_worker_count(config);
  if (config.check && !shape.may_speculate) {
    throw ConfigError(
        "check mode calls each handler twice, on a copy of its state, and this model forbids that: its State "
        "cannot be copied, or its speculate is false. Coroutine frames, such as those of processes, cannot be "
        "copied");
  }
  if (config.check) config.sync = Sync::sequential;
  if (config.sync == Sync::sequential) config.threads = 1;
  if (config.threads == 0 && config.virtual_machine)
    config.threads = std::min(config.virtual_machine->cores, most_chosen_threads(config));
  const auto space = config.threads == 0 || config.memory_limit == 0 ? address_space_left() : std::nullopt;
  if (config.threads == 0)
    config.threads = affordable_threads(std::min(usable_cores(), most_chosen_threads(config)), space);
  const unsigned new_threads = config.sync == Sync::sequential ? 0 : config.threads - (caller_may_work ? 1 : 0);
  if (config.memory_limit == 0) config.memory_limit = limit_within(memory_beside_threads(new_threads, space));
  refuse_what_cannot_fit(config, shape, processes);
  return config;
}

}  // namespace weft
