// How many null messages a run will take, by the model of Rizvi, Elleithy and Riasat (2008).
//
// The model assumes that every line (a channel between two processes) carries one null message per lookahead of
// simulated time. With a transmission frequency F, it carries one per sqrt(2F). Bad arguments throw
// `ConfigError`.
#pragma once

#include <cstdint>
#include <span>

#include "basics.hpp"

namespace weft {

/// For a total of `lines` lines (processes times output lines each) that all have the same `lookahead`.
/// `cancelled` is the share of null messages that are cancelled, in [0, 1).
double estimate_null_messages(Time run_length, std::uint64_t lines, Time lookahead, double cancelled = 0);

/// For lines with different lookaheads, one for each entry of `lookaheads`.
double estimate_null_messages(Time run_length, std::span<const Time> lookaheads, double cancelled = 0);

/// The `NullMessageOptions::interval` that the paper's transmission frequency stands for: sqrt(2F). To estimate
/// by frequency, give it to `estimate_null_messages` in place of a lookahead.
Time null_interval_for_frequency(double frequency);

/// The shortest `NullMessageOptions::interval` whose estimate is within `budget`. A blocked worker sends
/// regardless of the interval, so an interval above the lookahead saves no more messages.
Time null_interval_for_budget(Time run_length, std::uint64_t lines, double budget, double cancelled = 0);

}  // namespace weft
