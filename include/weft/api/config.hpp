// The settings of a simulation. Only `lps`, `seed`, `lookahead`, `links` and `resolution` affect its result.
// Users' designated initialisers depend on the order of the members, so a new one goes last.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "basics.hpp"
#include "choices.hpp"
#include "throttle.hpp"
#include "virtual_machine.hpp"

namespace weft {

/// Declares that `from` may send to `to`, with a delay of at least `lookahead`.
struct Link {
  LpId from = 0;
  LpId to = 0;
  Time lookahead = 0;
};

/// The options of `Sync::null_message`.
struct NullMessageOptions {
  /// The simulated time between a busy worker's null messages. 0: it sends them after every batch. A blocked
  /// worker always sends them.
  Time interval = 0;
  bool cancellation = true;    ///< A new null message replaces one that has not been read yet.
  bool skip_idle_time = true;  ///< Clocks jump to the next event, instead of advancing one lookahead at a time.
};

struct Config {
  LpId lps = 0;  ///< The number of logical processes. Must be set.
  /// Workers. 0: as many as make the run faster, up to the cores that this process may use.
  unsigned threads = 0;
  std::uint64_t seed = 1;
  Sync sync = Sync::optimistic;
  Gvt gvt = Gvt::wait_free;
  Time lookahead = 0;            ///< The least delay of any send to another LP.
  std::size_t memory_limit = 0;  ///< Bytes. 0: what the machine or its cgroup allows.

  /// If known: how many events `init` will send in all. A run that could never fit is then refused at once.
  std::uint64_t initial_events = 0;

  /// If there are any, an LP may send to another only over a link. A model can give them instead, through a
  /// function `std::vector<weft::Link> links(weft::LpId lp_count) const`.
  std::vector<Link> links{};
  NullMessageOptions null_messages{};

  Throttle throttle = Throttle::adaptive;
  Time throttle_window = 0;  ///< `Throttle::window`: how far past GVT. 0: the time of about 2,000 events.
  /// If set, replaces `throttle`: called once for each worker.
  std::function<std::unique_ptr<ThrottlePolicy>()> make_throttle{};

  Pin pin = Pin::automatic;
  Inbox inbox = Inbox::moodycamel;
  Placement placement = Placement::automatic;
  /// If set, replaces `placement`: returns the worker, below `workers`, that owns `lp`.
  std::function<unsigned(LpId lp, unsigned workers)> place{};

  std::uint32_t bulk = 0;      ///< LB-EBT: events in an event bulk. 0: tuned while running.
  unsigned fanout = 2;         ///< LB-EBT: children of a node in the tree of workers.
  double gvt_period_ms = 0.2;  ///< All but LB-EBT: the time between rounds.
  Barrier barrier = Barrier::tree;

  bool check = false;    ///< Run sequentially and handle each event twice, to find hidden inputs.
  bool profile = false;  ///< Measure where the workers' time goes, and how far GVT lags.

  /// If set, the workers run on this simulated machine instead of on threads. `Result::wall_seconds` is then
  /// its virtual time.
  std::optional<VirtualMachine> virtual_machine{};

  /// If above 0, every time, delay and lookahead is rounded to a multiple of this, and sums of times are exact.
  Time resolution = 0;

  /// If false, Weft may run `Sync::hybrid` instead of `Sync::optimistic`, which is the default.
  bool exact_sync = false;
  /// If false, Weft uses `Inbox::list` instead of the default, `Inbox::moodycamel`, above four workers.
  bool exact_inbox = false;

  /// If `threads` is 0, Weft chooses no more workers than this. 0: no limit but the usable cores.
  unsigned max_threads = 0;
};

/// Throws `ConfigError` unless a simulation can be built from `config`.
void validate(const Config& config);

}  // namespace weft
