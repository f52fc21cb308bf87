// Why a model stops scaling, and what would help. See docs/explain.md.
#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "basics.hpp"
#include "config.hpp"
#include "result.hpp"

namespace weft {

/// What keeps a run from using its threads well.
enum class Bottleneck {
  none,
  // These four are limits of the model itself, under any simulator.
  hot_lp,        ///< One LP has much of the work.
  few_lps,       ///< There are too few LPs to keep all the threads busy.
  serial_chain,  ///< Most events have to wait for an earlier one.
  observe,       ///< The model's `observe` takes long, or is called very often.
  // These keep Weft from using the parallelism that the model has.
  lookahead,         ///< The model allows no speculation, and its lookahead is too short.
  crossing,          ///< Too many events pass between workers.
  rollbacks,         ///< Too many events would be undone.
  expensive_states,  ///< The states take too long to copy.
  light_events,      ///< Events are so quick that synchronising costs more than it gains.
  uneven_load,       ///< The workers would not be equally busy.
};

/// What one sequential run shows of a model. Counts are exact, and times are measured. The *work* of an event
/// is the processor time for handling it, with its share of the time for the pending set.
struct Explanation {
  struct Lp {
    LpId lp = 0;
    std::string name{};  ///< From the model's `lp_name`. Empty if it has none.
    std::uint64_t events = 0;
    double work_share = 0;      ///< Of all the work.
    double critical_share = 0;  ///< Of the work on the costliest chain, estimated from samples.
  };

  /// An interval of simulated time.
  struct Interval {
    Time begin = 0;
    Time end = 0;
    std::uint64_t events = 0;
    double parallelism = 0;  ///< Its work, divided by its part of the costliest chain. 0 without events.
  };

  /// A range of consecutive LPs.
  struct Group {
    LpId first = 0;
    LpId last = 0;
    std::vector<std::uint64_t> sent{};  ///< For each group: how many of its events came from this one.
  };

  /// What to expect of a number of threads.
  struct Scaling {
    unsigned threads = 1;
    double ceiling = 1;   ///< The speed-up that the model allows, if running in parallel cost nothing.
    double estimate = 1;  ///< The speed-up that the tuner's cost model predicts. It is rough.
    double crossing = 0;  ///< The share of the events that would come from another worker.
    Bottleneck bottleneck = Bottleneck::none;
    std::string advice{};  ///< The bottleneck in words, and what would help. Empty if there is none.
  };

  StopReason reason = StopReason::drained;
  Time time = 0;             ///< As in `Result`.
  std::uint64_t events = 0;  ///< Committed.
  /// The longest chain in which each event follows the one that sent it, or the one before it at its LP.
  std::uint64_t critical_path_events = 0;
  double work_seconds = 0;
  double critical_path_seconds = 0;  ///< The work of the costliest such chain.
  double parallelism = 1;            ///< `work_seconds` divided by `critical_path_seconds`.
  double serial_seconds = 0;         ///< Spent in the model's `observe`, while no event is handled.

  // Each of these has up to ten LPs, in descending order.
  std::vector<Lp> hottest{};    ///< By `events`.
  std::vector<Lp> costliest{};  ///< By `work_share`.
  std::vector<Lp> critical{};   ///< By `critical_share`.

  std::vector<Interval> over_time{};  ///< Up to 32 of equal length, from time 0 on.
  std::vector<Group> groups{};        ///< Up to 8 of equal size.
  /// The least delay of a send to another LP in this run, rounded down. Empty if there was no such send.
  std::optional<Time> lookahead{};
  /// The mean time to copy the state of an LP that handles an event. Empty if the model forbids speculation.
  std::optional<double> copy_seconds{};

  std::vector<Scaling> scaling{};  ///< For 2, 4, ... 64 threads and for `Config::threads`, in ascending order.
  /// The one at `Config::threads` if that is above 1, or else the first in `scaling`.
  Bottleneck bottleneck = Bottleneck::none;
  std::string verdict{};  ///< A few sentences for people. Their wording may change.
};

/// Runs the model sequentially until `end`, and measures it. Throws the same errors as `Simulation`.
template <class Model>
Explanation explain(Model model, const Config& config, Time end = std::numeric_limits<Time>::infinity());

}  // namespace weft
