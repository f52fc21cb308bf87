#include <weft/api/null_estimates.hpp>

#include <cmath>
#include <string>

#include <weft/api/errors.hpp>
#include "../base/text.hpp"

namespace weft {
namespace {

double above_zero(double value, const char* name) {
  if (value > 0 && std::isfinite(value)) return value;
  throw ConfigError(std::string(name) + " must be finite and above 0, not " + detail::number_text(value));
}

// The simulated time that null messages have to cover on one line, less the share that is cancelled.
double uncancelled(Time run_length, double cancelled) {
  if (cancelled >= 0 && cancelled < 1) return above_zero(run_length, "the run length") * (1 - cancelled);
  throw ConfigError("the cancelled share must be at least 0 and below 1, not " +
                    detail::number_text(cancelled));
}

}  // namespace

double estimate_null_messages(Time run_length, std::uint64_t lines, Time lookahead, double cancelled) {
  return uncancelled(run_length, cancelled) * static_cast<double>(lines) / above_zero(lookahead, "a lookahead");
}

double estimate_null_messages(Time run_length, std::span<const Time> lookaheads, double cancelled) {
  double per_unit_of_time = 0;
  for (const Time lookahead : lookaheads) per_unit_of_time += 1 / above_zero(lookahead, "a lookahead");
  return uncancelled(run_length, cancelled) * per_unit_of_time;
}

Time null_interval_for_frequency(double frequency) {
  return std::sqrt(2 * above_zero(frequency, "the frequency"));
}

Time null_interval_for_budget(Time run_length, std::uint64_t lines, double budget, double cancelled) {
  return uncancelled(run_length, cancelled) * static_cast<double>(lines) / above_zero(budget, "the budget");
}

}  // namespace weft
