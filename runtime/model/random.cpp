#include <weft/api/random.hpp>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <stdexcept>

#include "../../base/text.hpp"

namespace weft {
namespace {

// A bijection in which every bit of the input affects every bit of the output.
constexpr std::uint64_t scramble(std::uint64_t bits) {
  for (int round = 0; round < 2; ++round) bits = (bits ^ (bits >> 32)) * 0xD6E8FEB86659FD93;
  return bits ^ (bits >> 32);
}

void require_parameter(bool holds, const char* rule, double value) {
  if (!holds) detail::reject_parameter(rule, value);
}

bool is_positive(double value) { return value > 0 && std::isfinite(value); }

std::uint64_t to_count(double value) {
  return value < 0x1p64 ? static_cast<std::uint64_t>(value) : std::numeric_limits<std::uint64_t>::max();
}

}  // namespace

void detail::reject_parameter(const char* rule, double value) {
  throw std::invalid_argument(std::string(rule) + ", not " + number_text(value));
}

// Three Feistel rounds, so that distinct (seed, stream) pairs start at unrelated points of the period.
Random::Random(std::uint64_t seed, std::uint64_t stream) : low_(stream), high_(seed) {
  constexpr std::uint64_t odd = 0x9E3779B97F4A7C15;
  low_ ^= scramble(high_ + odd);
  high_ ^= scramble(low_ + 2 * odd);
  low_ ^= scramble(high_ + 3 * odd);
  low_ |= 3;  // The same seeding as `pcg64_fast`.
}

std::int64_t Random::integer(std::int64_t low, std::int64_t high) {
  require_parameter(low <= high, "integer: high must be at least low", static_cast<double>(high));
  const std::uint64_t count = static_cast<std::uint64_t>(high) - static_cast<std::uint64_t>(low) + 1;
  return static_cast<std::int64_t>(static_cast<std::uint64_t>(low) + (count == 0 ? (*this)() : below(count)));
}

double Random::exponential_slow_path(std::size_t layer, double x) {
  const auto& edges = detail::ziggurat_edges;
  if (layer == 0) return edges[1] + exponential(1);  // The exponential is memoryless.
  const double height = uniform(std::exp(-edges[layer]), std::exp(-edges[layer + 1]));
  return height < std::exp(-x) ? x : exponential(1);
}

// The Box-Muller transform. Its second value is discarded, because keeping it would add to the generator's
// state.
double Random::normal(double mean, double sd) {
  require_parameter(std::isfinite(mean), "normal: the mean must be finite", mean);
  require_parameter(detail::is_finite_amount(sd), "normal: sd must be finite and not negative", sd);
  const double radius = std::sqrt(exponential(2));
  return mean + sd * radius * std::cos(2 * std::numbers::pi * uniform());
}

double Random::log_normal(double mu, double sigma) {
  require_parameter(std::isfinite(mu), "log_normal: mu must be finite", mu);
  require_parameter(detail::is_finite_amount(sigma), "log_normal: sigma must be finite and not negative",
                    sigma);
  return std::exp(normal(mu, sigma));
}

// Marsaglia and Tsang's method: the cube of a normal value, with rejection. For a shape below 1, it draws with
// the shape plus 1, and scales the result down.
double Random::gamma(double shape, double scale) {
  require_parameter(is_positive(shape), "gamma: the shape must be finite and above 0", shape);
  require_parameter(is_positive(scale), "gamma: the scale must be finite and above 0", scale);
  if (shape < 1) {
    const double raised = gamma(shape + 1, scale);
    return raised * std::exp(-exponential(1) / shape);
  }
  const double centre = shape - 1.0 / 3;
  while (true) {
    const double z = normal(0, 1);
    const double root = 1 + z / std::sqrt(9 * centre);
    const double cube = root * root * root;
    if (root > 0 && -exponential(1) < z * z / 2 + centre * (1 - cube + std::log(cube)))
      return scale * centre * cube;
  }
}

double Random::weibull(double shape, double scale) {
  require_parameter(is_positive(shape), "weibull: the shape must be finite and above 0", shape);
  require_parameter(is_positive(scale), "weibull: the scale must be finite and above 0", scale);
  return scale * std::pow(exponential(1), 1 / shape);
}

double Random::pareto(double shape, double scale) {
  require_parameter(is_positive(shape), "pareto: the shape must be finite and above 0", shape);
  require_parameter(is_positive(scale), "pareto: the scale must be finite and above 0", scale);
  return scale * std::exp(exponential(1) / shape);
}

double Random::triangular(double low, double mode, double high) {
  require_parameter(low <= mode && mode <= high, "triangular: the mode must lie between low and high", mode);
  const double width = high - low;
  require_parameter(std::isfinite(width), "triangular: high - low must be finite", width);
  const double at = uniform() * width;
  // Takes the root of each factor separately, because their product could overflow or underflow.
  const double value = at < mode - low ? low + std::sqrt(at) * std::sqrt(mode - low)
                                       : high - std::sqrt(width - at) * std::sqrt(high - mode);
  return std::clamp(value, low, high);
}

// Counts the arrivals of a Poisson process of rate 1 within the time `mean`. While much time remains, one gamma
// draw skips as many arrivals as will almost surely fit, namely 10 standard deviations fewer than expected.
std::uint64_t Random::poisson(double mean) {
  require_parameter(mean >= 0 && mean <= 0x1p53, "poisson: the mean must be between 0 and 2^53", mean);
  std::uint64_t count = 0;
  while (mean > 120) {
    const double skipped = std::floor(mean - 10 * std::sqrt(mean));
    count += to_count(skipped);
    mean -= gamma(skipped, 1);
  }
  for (mean -= exponential(1); mean > 0; mean -= exponential(1)) ++count;
  return count;
}

std::uint64_t Random::geometric(double p) {
  require_parameter(p > 0 && p <= 1, "geometric: p must be above 0 and at most 1", p);
  return to_count(exponential(1) / -std::log1p(-p));
}

double Random::share_of(double total_weight) {
  require_parameter(is_positive(total_weight), "weighted: the sum of the weights must be finite and above 0",
                    total_weight);
  return uniform() * total_weight;
}

}  // namespace weft
