// Compares evaluations of the net under several settings. They have the same seeds, and so the same jobs, so
// their times are compared run by run.
#pragma once

#include <cstddef>
#include <optional>
#include <span>

#include "evaluation.hpp"

namespace weft::detail::petri {

/// The time of `setting` divided by that of `base`, minus 1, over the seeds for which both runs finished. Empty
/// if there is no such seed.
std::optional<Estimate> time_change(const Evaluation& setting, const Evaluation& base);

struct Fastest {
  std::size_t index = 0;
  /// Whether the confidence intervals show it to be faster than every other setting whose runs all finished.
  bool is_clear = false;
};

/// The setting with the least mean time, of those whose runs all finished.
std::optional<Fastest> fastest_of(std::span<const Evaluation> settings);

}  // namespace weft::detail::petri
