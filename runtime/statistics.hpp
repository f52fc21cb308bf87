// Adds up what the workers have counted.
#pragma once

#include <weft/api/result.hpp>
#include "team.hpp"

namespace weft::detail {

/// All but those of GVT, whose rounds are common to the workers.
void add_counters(Counters& total, const Counters& part);

/// Between runs: the counters, the checksum, and what is known of GVT and of each worker.
Result gather_result(const Team& team, const Config& config);

/// During a run: GVT and the counters, as the workers last published them.
Progress gather_progress(const Team& team);

}  // namespace weft::detail
