// What `run` does differently on several ranks. Without `Settings::ranks`, these functions do not communicate.
#pragma once

#include "../terminal/interrupt_guard.hpp"
#include "command.hpp"

namespace weft::detail {

/// Throws `ConfigError` for an option that needs one process.
void refuse_rank_conflicts(const ModelDescription& model, const Settings& settings);

/// Throws `ConfigError` if the ranks' input files differ.
void require_same_input(const ModelDescription& model, const Settings& settings);

/// Warns if the launcher has given a rank fewer CPUs than it has workers.
void warn_of_binding(const Program& program, const Settings& settings);

/// A signal that any rank has received, or 0.
int signal_of_any_rank(const Settings& settings, const InterruptGuard& guard);

/// Calls `ask` on the first rank, and returns its result on all ranks.
bool as_first_rank_finds(const Settings& settings, const std::function<bool()>& ask);

}  // namespace weft::detail
